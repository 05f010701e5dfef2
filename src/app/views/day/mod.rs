//! A day as text, JSON, HTML, GeoJSON or iCalendar.

pub mod html;
pub mod notes;
pub mod outline;
mod text;

use super::words::Door;
use super::{calendar, json};
use crate::app::console::json_line;
use crate::app::question::Format;
use crate::app::question::day::chain::DayTrip;
use crate::app::question::day::stays::Stay;
use crate::app::question::day::{Day, Days};
use serde_json::{Value, json};

pub fn render(days: &Days, format: Format, door: Door) -> String {
    match format {
        Format::Text => text::render(&outline::Outline::new(days, door)),
        Format::Html => html::render(&outline::Outline::new(days, door)),
        Format::Json => json_line(&object(days, door)),
        Format::Geojson => json_line(&features(days, door)),
        Format::Ics => calendar::render_days(days, door),
    }
}

fn object(days: &Days, door: Door) -> Value {
    let of_day = |day: &Day| {
        let mut stays = Vec::from_iter(&day.stays);
        stays.sort_by_key(|stay| stay.span.start);
        json!({
            "date": day.date.to_string(),
            "stays": Value::from_iter(stays.into_iter().map(|stay| stay_object(day, stay))),
            "trips": Value::from_iter(day.trips.iter().map(|trip| trip_object(day, trip, door))),
            "notes": notes::of_day(days, day, door),
        })
    };
    json!({
        "days": Value::from_iter(days.days.iter().map(of_day)),
        "next": days.next().map(|(day, trip)| trip_object(day, trip, door)),
    })
}

fn stay_object(day: &Day, stay: &Stay) -> Value {
    json!({
        "title": stay.title,
        "start": json::time(stay.span.start, &day.agenda),
        "end": json::time(stay.span.end, &day.agenda),
        "place": stay.site.as_ref().ok().map(|site| json::place(&site.name, site.point)),
    })
}

fn trip_object(day: &Day, trip: &DayTrip, door: Door) -> Value {
    let mut object = json::object(&trip.reply, door);
    object["for"] = day.stay_of(trip).map(|stay| &stay.title[..]).into();
    object["clash"] = trip
        .clash
        .map(|clash| json!({"leave_by": clash.leave_by.map(|time| json::time(time, &day.agenda))}))
        .into();
    object
}

/// The legs of all its trips.
fn features(days: &Days, door: Door) -> Value {
    let features = Value::from_iter(days.trips().flat_map(|(_, trip)| json::features(&trip.reply)));
    let mut collection =
        json!({"type": "FeatureCollection", "features": features, "notes": notes::all(days, door)});
    if let Some(credit) = days.sources.city.credit() {
        collection["attribution"] = credit.into();
    }
    collection
}
