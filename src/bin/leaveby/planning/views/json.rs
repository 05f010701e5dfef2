//! A plan for programs: JSON and GeoJSON.

use super::plan::Plan;
use super::times::instant;
use crate::console;
use crate::planning::question::agenda::Agenda;
use crate::planning::sources::Sources;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use leaveby::plan::{Alternative, Answer, Fit, Itinerary, Leg, Place, Point};
use serde_json::{Value, json};

pub fn render(plan: &Plan, itinerary: &Itinerary) -> String {
    let agenda = plan.agenda;
    let calls = agenda
        .calls
        .iter()
        .map(|call| json!({"start": time(call.start, agenda), "end": time(call.end, agenda)}));
    let mut object = json!({
        "depart": time(instant(itinerary.depart()), agenda),
        "arrive": time(instant(itinerary.arrive()), agenda),
        "legs": Value::from_iter(itinerary.legs().iter().map(|leg| fields(leg, agenda))),
        "deadline": time(agenda.deadline, agenda),
        "calls": Value::from_iter(calls),
        "depart_without_calls": time(instant(itinerary.depart() + itinerary.call_cost()), agenda),
        "notes": plan.notes,
        "from": place(plan.answer.from()),
        "to": place(plan.answer.to()),
    });
    if plan.sources.timetable().is_some() {
        let option = |(rides, depart)| json!({"rides": rides, "depart": time(instant(depart), agenda)});
        object["fewer_rides"] = itinerary.fewer_rides().map(option).collect();
    }
    add_alternatives(&mut object, plan.answer, plan.sources, agenda);
    written(object, plan.answer.fit().map(|fit| fitting(fit, true, agenda)), plan.credit())
}

/// For a trip with no journey.
pub fn render_nothing(notes: &[String], answer: &Answer, sources: &Sources, agenda: &Agenda) -> String {
    let (from, to) = (place(answer.from()), place(answer.to()));
    let mut object =
        json!({"depart": null, "arrive": null, "legs": [], "notes": notes, "from": from, "to": to});
    add_alternatives(&mut object, answer, sources, agenda);
    written(object, answer.fit().map(|fit| fitting(fit, false, agenda)), None)
}

/// One feature for each leg: a line, or a point for a wait, or neither among stops with no position.
pub fn render_geographic(plan: &Plan) -> String {
    let feature = |leg: &Leg| {
        let position = |point: &Point| [point.lon(), point.lat()];
        let geometry = match leg.path() {
            [] => Value::Null,
            [point] => json!({"type": "Point", "coordinates": position(point)}),
            path => json!({"type": "LineString", "coordinates": Vec::from_iter(path.iter().map(position))}),
        };
        json!({"type": "Feature", "geometry": geometry, "properties": fields(leg, plan.agenda)})
    };
    let features = Value::from_iter(plan.journey.legs().iter().map(feature));
    let collection = json!({"type": "FeatureCollection", "features": features, "notes": plan.notes});
    written(collection, plan.answer.fit().map(|fit| fitting(fit, true, plan.agenda)), plan.credit())
}

pub fn render_no_features(notes: &[String]) -> String {
    written(json!({"type": "FeatureCollection", "features": [], "notes": notes}), None, None)
}

fn written(mut object: Value, fit: Option<Value>, credit: Option<&str>) -> String {
    if let Some(fit) = fit {
        object["fit"] = fit;
    }
    if let Some(credit) = credit {
        object["attribution"] = credit.into();
    }
    console::json_line(&object)
}

fn add_alternatives(object: &mut Value, answer: &Answer, sources: &Sources, agenda: &Agenda) {
    let journey = |other: &Alternative| {
        json!({
            "why": other.why().to_string(),
            "depart": time(instant(other.depart()), agenda),
            "arrive": time(instant(other.arrive()), agenda),
            "legs": Value::from_iter(other.legs().iter().map(|leg| fields(leg, agenda))),
            "notes": Value::from_iter(other.notes().iter().map(|note| console::inert(note))),
        })
    };
    if sources.timetable().is_some() || !answer.alternatives().is_empty() {
        object["alternatives"] = answer.alternatives().iter().map(journey).collect();
    }
}

fn place(place: &Place) -> Value {
    match place.point() {
        Some(point) => json!({"name": place.name(), "lat": point.lat(), "lon": point.lon()}),
        None => json!({"name": place.name()}),
    }
}

fn fitting(fit: &Fit, has_journey: bool, agenda: &Agenda) -> Value {
    let time = |at| time(instant(at), agenda);
    let options = Value::from_iter(
        fit.options().map(|(start, depart)| json!({"start": time(start), "depart": depart.map(time)})),
    );
    let [start, end] = [fit.call().start, fit.call().end].map(|at| has_journey.then(|| time(at)));
    json!({"start": start, "end": end, "options": options})
}

fn fields(leg: &Leg, agenda: &Agenda) -> Value {
    let mut fields = json!({
        "mode": leg.mode().to_string(),
        "from": leg.from(),
        "to": leg.to(),
        "start": time(instant(leg.start()), agenda),
        "end": time(instant(leg.end()), agenda),
        "streets": Value::from_iter(leg.streets().map(|(name, _)| name)),
    });
    if let Some(metres) = leg.metres() {
        fields["metres"] = (metres.round() as u64).into();
    }
    if leg.metres().is_none() || leg.transit().is_some() {
        fields["via"] = leg.via().collect();
    }
    if let Some(transit) = leg.transit() {
        fields["route"] = transit.route().into();
        fields["long_name"] = transit.long_name().into();
        fields["headsign"] = transit.headsign().into();
        fields["vehicle"] = transit.vehicle().to_string().into();
        fields["trip_id"] = transit.trip_id().into();
        fields["from_stop_id"] = transit.from_stop_id().into();
        fields["to_stop_id"] = transit.to_stop_id().into();
        fields["estimated"] = transit.is_estimated().into();
        fields["stays_aboard"] = transit.stays_aboard().into();
        fields["trip_name"] = transit.trip_name().into();
        fields["from_platform"] = transit.from_platform().into();
        fields["to_platform"] = transit.to_platform().into();
    }
    fields
}

fn time(time: Timestamp, agenda: &Agenda) -> String {
    // RFC 3339 has no seconds in an offset.
    let zone =
        if agenda.zone.to_offset(time).seconds() % 60 == 0 { agenda.zone.clone() } else { TimeZone::UTC };
    time.to_zoned_datetime(zone).strftime("%Y-%m-%dT%H:%M:%S%:z").to_string()
}
