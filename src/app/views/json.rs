//! A plan for programs: JSON and GeoJSON.

use super::notes;
use super::plan::usual_fit;
use super::words::Door;
use crate::Mode;
use crate::app::console;
use crate::app::question::agenda::{Agenda, Appointment, Call, instant};
use crate::app::question::reply::Reply;
use crate::plan::answer::{Followed, Start};
use crate::plan::{Alert, Alternative, Fit, Itinerary, Leg, Point, Transit};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde_json::{Map, Value, json};
use std::ops::Range;
use std::time::SystemTime;

pub fn render(reply: &Reply, door: Door) -> String {
    console::json_line(&object(reply, door))
}

pub fn object(reply: &Reply, door: Door) -> Value {
    let Reply { sources, answer, agenda, .. } = reply;
    let mut object = match answer.itinerary() {
        Some(itinerary) => journey(itinerary, agenda),
        None => json!({"depart": null, "arrive": null, "legs": []}),
    };
    if let Some(found) = answer.itinerary() {
        object["id"] = reply.id_of(found, usual_fit(reply)).into();
    }
    object["notes"] = notes::all(reply, door).into();
    if let Some(arrival) = answer.arrival_without_calls {
        object["arrive_without_calls"] = time(instant(arrival), agenda).into();
    }
    object["from"] = place(answer.from().name(), answer.from().point());
    object["to"] = place(answer.to().name(), answer.to().point());
    if let Some(itinerary) = answer.itinerary().filter(|_| sources.city.timetable().is_some()) {
        let option = |(rides, depart)| json!({"rides": rides, "depart": time(instant(depart), agenda)});
        object["fewer_rides"] = itinerary.fewer_rides().map(option).collect();
    }
    if sources.city.timetable().is_some() || !answer.alternatives().is_empty() {
        object["alternatives"] =
            answer.alternatives().iter().map(|other| alternative(other, reply)).collect();
    }
    if answer.lists_departures() {
        let listed = |one: &Itinerary| other_journey(one, one.notes(), usual_fit(reply), reply);
        object["departures"] = answer.departures().iter().map(listed).collect();
    }
    completed(object, answer.fit(), reply)
}

pub fn render_geographic(reply: &Reply, door: Door) -> String {
    let collection =
        json!({"type": "FeatureCollection", "features": features(reply), "notes": notes::all(reply, door)});
    console::json_line(&completed(collection, reply.answer.itinerary().and(reply.answer.fit()), reply))
}

/// One for each leg: a line, or a point for a wait, or neither among stops with no position.
pub fn features(reply: &Reply) -> Vec<Value> {
    let feature = |leg: &Leg| {
        let position = |point: &Point| [point.lon(), point.lat()];
        let geometry = match leg.path() {
            [] => Value::Null,
            [point] => json!({"type": "Point", "coordinates": position(point)}),
            path => json!({"type": "LineString", "coordinates": Vec::from_iter(path.iter().map(position))}),
        };
        json!({"type": "Feature", "geometry": geometry, "properties": fields(leg, &reply.agenda)})
    };
    reply.answer.itinerary().into_iter().flat_map(Itinerary::legs).map(feature).collect()
}

/// With what both formats have.
fn completed(mut object: Value, fit: Option<&Fit>, reply: &Reply) -> Value {
    let Reply { sources, answer, comparison, agenda, .. } = reply;
    let has_journey = answer.itinerary().is_some();
    object["too_late"] = answer.is_too_late().into();
    if let Some(Followed { stage, breach, .. }) = &answer.followed {
        object["followed"] = json!({"holds": breach.is_none(), "stage": stage.word()});
    }
    if let Some(Appointment { title, location }) = &agenda.appointment {
        object["event"] =
            json!({"title": title, "start": time(agenda.deadline, agenda), "location": location});
    }
    if let Some(comparison) = comparison {
        let [by_timetable, if_delays_hold] =
            comparison.departures().map(|depart| Some(time(instant(depart?), agenda)));
        object["depart_by_timetable"] = by_timetable.into();
        object["depart_if_delays_hold"] = if_delays_hold.into();
        object["alerts"] = alerts(comparison.alerts(answer), reply);
    }
    if let Some(fit) = fit {
        object["fit"] = fitting(fit, has_journey, agenda);
    }
    if let Some(credit) = sources.city.credit().filter(|_| has_journey) {
        object["attribution"] = credit.into();
    }
    object
}

fn journey(itinerary: &Itinerary, agenda: &Agenda) -> Value {
    json!({
        "depart": time(instant(itinerary.depart()), agenda),
        "arrive": time(instant(itinerary.arrive()), agenda),
        "legs": Value::from_iter(itinerary.legs().iter().map(|leg| fields(leg, agenda))),
        "deadline": time(agenda.deadline, agenda),
        "calls": Value::from_iter(agenda.calls.iter().map(|given| call(given, agenda))),
        "depart_without_calls": time(instant(itinerary.depart() + itinerary.call_cost()), agenda),
    })
}

fn call(call: &Call, agenda: &Agenda) -> Value {
    let mut object = json!({"start": time(call.span.start, agenda), "end": time(call.span.end, agenda), "seated": call.is_seated});
    if let Some(title) = &call.title {
        object["title"] = title[..].into();
    }
    object
}

fn alternative(other: &Alternative, reply: &Reply) -> Value {
    let mut object = json!({"why": other.why().to_string()});
    object.as_object_mut().expect("it is one").extend(other_journey(
        &other.itinerary,
        other.notes(),
        other.fitted_call().or(usual_fit(reply)),
        reply,
    ));
    if let Some(fitted) = other.fitted_call() {
        object["fit"] = call(&reply.agenda.fitted_call(fitted), &reply.agenda);
    }
    object
}

fn other_journey(
    other: &Itinerary,
    notes: &[String],
    fitted_call: Option<Range<SystemTime>>,
    reply: &Reply,
) -> Map<String, Value> {
    let agenda = &reply.agenda;
    let mut fields = vec![
        ("id", reply.id_of(other, fitted_call).into()),
        ("depart", time(instant(other.depart()), agenda).into()),
        ("arrive", time(instant(other.arrive()), agenda).into()),
        ("legs", other.legs().iter().map(|leg| fields(leg, agenda)).collect()),
        ("notes", notes.iter().map(|note| console::inert(note)).collect()),
    ];
    if let Some(comparison) = &reply.comparison {
        fields.push(("alerts", alerts(comparison.alerts_on(other.legs()), reply)));
    }
    fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

fn alerts(alerts: Vec<&Alert>, reply: &Reply) -> Value {
    let alert = |alert: &Alert| {
        let [header, description, url] = alert.texts_in(reply.languages);
        json!({"header": header, "description": description, "url": url})
    };
    alerts.into_iter().map(alert).collect()
}

pub fn place(name: &str, point: Option<Point>) -> Value {
    match point {
        Some(point) => json!({"name": name, "lat": point.lat(), "lon": point.lon()}),
        None => json!({"name": name}),
    }
}

fn fitting(fit: &Fit, has_journey: bool, agenda: &Agenda) -> Value {
    let time = |at| time(instant(at), agenda);
    let option = |start: &Start| json!({"start": time(start.time), "depart": start.depart.map(time), "taken": start.is_taken});
    let options = Value::from_iter(fit.starts.iter().map(option));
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
    if leg.mode() == Mode::Ride {
        fields["step_free"] = leg.transit().and_then(Transit::is_step_free).into();
    }
    if let Some(transit) = leg.transit() {
        fields["route"] = transit.route().into();
        fields["long_name"] = transit.long_name().into();
        fields["colour"] = transit.colour.map(|colour| colour.to_string()).into();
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
        if let Some((scheduled, expected)) = transit.scheduled().zip(transit.expected()) {
            fields["live"] = true.into();
            fields["scheduled_start"] = time(instant(scheduled.start), agenda).into();
            fields["scheduled_end"] = time(instant(scheduled.end), agenda).into();
            fields["expected_start"] = time(instant(expected.start), agenda).into();
            fields["expected_end"] = time(instant(expected.end), agenda).into();
        }
    }
    fields
}

pub fn time(time: Timestamp, agenda: &Agenda) -> String {
    // RFC 3339 has no seconds in an offset.
    let zone =
        if agenda.zone.to_offset(time).seconds() % 60 == 0 { agenda.zone.clone() } else { TimeZone::UTC };
    time.to_zoned_datetime(zone).strftime("%Y-%m-%dT%H:%M:%S%:z").to_string()
}
