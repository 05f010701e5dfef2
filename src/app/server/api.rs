//! The routes for programs. `web/openapi.json` describes them, but for the options of a trip and of a day.

use super::admission::Admission;
use super::parameters::Parameters;
use super::refreshing;
use super::refusal::{self, Refusal, Refusals};
use super::state::{Audience, MOST_CALLS, Server};
use crate::app::console::json_line;
use crate::app::question::Format;
use crate::app::question::day::{self, Days};
use crate::app::question::options::{self, Defaults, FROM, Field, Kind};
use crate::app::question::reply::Reply;
use crate::app::views::live::age_of;
use crate::app::views::words::{Door, help};
use crate::app::views::{self, notes};
use crate::plan::by_timetable::feeds::Feeds;
use crate::plan::{Point, Timetable};
use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};
use std::sync::Arc;

const USUAL_PLACES: usize = 10;
const MOST_PLACES: usize = 100;

pub async fn plan(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Refusals> {
    let (parameters, format, refusals) = question_and_format(&address);
    let view = move |reply: &Reply| match format {
        Format::Ics if reply.answer.itinerary().is_none() => Err(no_event(reply)),
        _ => Ok(typed(views::render(reply, format, Door::Api), format)),
    };
    Ok(server.answer(&parameters, refusals, Audience::program(format), view).await??)
}

pub async fn day(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Refusals> {
    let (parameters, format, mut refusals) = question_and_format(&address);
    if format == Format::Ics && matches!(*server.admission, Admission::Anyone) {
        refusals.push(Refusal::with_parameter("format", "a public server gives no calendar to subscribe to"));
    }
    let view = move |days: &Days| typed(views::day::render(days, format, Door::Api), format);
    server.answer_day(&parameters, refusals, Audience::program(format), view).await
}

/// With any refusal of the format.
fn question_and_format(address: &Uri) -> (Parameters, Format, Vec<Refusal>) {
    let mut parameters = Parameters::of(address);
    let format = parameters.take("format").and_then(|name| match name.as_deref() {
        None | Some("json") => Ok(Format::Json),
        Some("geojson") => Ok(Format::Geojson),
        Some("ics") => Ok(Format::Ics),
        Some(other) => {
            Err(Refusal::with_parameter("format", format!("format {other:?}: expected json, geojson or ics")))
        }
    });
    match format {
        Ok(format) => (parameters, format, Vec::new()),
        Err(refusal) => (parameters, Format::Json, vec![refusal]),
    }
}

fn typed(text: String, format: Format) -> Response {
    match format {
        Format::Ics => event(text),
        Format::Geojson => ([(CONTENT_TYPE, "application/geo+json")], text).into_response(),
        _ => ([(CONTENT_TYPE, "application/json")], text).into_response(),
    }
}

pub async fn places(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Refusal> {
    let mut parameters = Parameters::of(&address);
    let (text, near, limit) = (parameters.take("q")?, parameters.take("near")?, parameters.take("limit")?);
    parameters.expect_no_more(&["q", "near", "limit"])?;
    let text = text.ok_or_else(|| Refusal::with_parameter("q", "q is missing"))?;
    let near = near.filter(|text| !text.is_empty()).map(|text| point("near", &text)).transpose()?;
    let limit = limit.map_or(Ok(USUAL_PLACES), |text| {
        let refusal = format!("limit {text:?}: expected a whole number from 1 to {MOST_PLACES}");
        let limit = text.parse().ok().filter(|limit| (1..=MOST_PLACES).contains(limit));
        limit.ok_or_else(|| Refusal::with_parameter("limit", refusal))
    })?;
    let found = server.look_up(move |snapshot| snapshot.sources.city.places(&text, near, limit)).await?;
    let found = found.map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?;
    Ok(json(&refusal::places(&found)))
}

pub async fn status(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Refusal> {
    Parameters::of(&address).expect_no_more(&[])?;
    let snapshot = server.snapshot();
    let feeds = snapshot.sources.city.timetable().map_or(json!([]), feeds);
    let live = Value::from_iter(
        snapshot
            .sources
            .live_files
            .iter()
            .map(|live| json!({"name": live.name, "age": age_of(live.file.stamp(), server.now())})),
    );
    let calendars = Value::from_iter(snapshot.sources.calendars.iter().map(|file| {
        json!({"name": file.name, "age": file.stamp.map(|stamp| server.now().duration_since(stamp).as_secs())})
    }));
    let problems = [refreshing::worded(&snapshot.problems), server.troubles.worded()].concat();
    Ok(json(&json!({"feeds": feeds, "live": live, "calendars": calendars, "problems": problems})))
}

fn feeds(timetable: &Timetable) -> Value {
    let Feeds { tables, coverages, .. } = timetable.feeds();
    let described = tables.feeds.entries().map(|(id, feed)| {
        let first_day = coverages[id].map(|days| days.first.to_string());
        let last_day = coverages[id].map(|days| days.last.to_string());
        json!({"name": feed.name, "first_day": first_day, "last_day": last_day})
    });
    described.collect()
}

pub async fn description(State(server): State<Arc<Server>>) -> Response {
    let mut document: Value =
        serde_json::from_str(include_str!("../../../web/openapi.json")).expect("it is JSON");
    document["info"]["version"] = env!("CARGO_PKG_VERSION").into();
    for (route, fields) in [("/api/plan", options::ALL.into()), ("/api/day", day::options::all())] {
        let parameters =
            document["paths"][route]["get"]["parameters"].as_array_mut().expect("it lists `format`");
        parameters.splice(..0, fields.into_iter().flat_map(|field| described(field, &server.defaults)));
    }
    json(&document)
}

/// An option as a parameter, and its alias as another.
fn described(field: Field, defaults: &Defaults) -> Vec<Value> {
    let usual = defaults.of(field).first().copied().or(field.usual);
    let mut schema = match &field.kind {
        Kind::Number { limits, .. } => {
            json!({"type": "number", "minimum": limits.start(), "maximum": limits.end(), "default": usual.and_then(|usual| usual.parse::<serde_json::Number>().ok())})
        }
        Kind::Count { most: None, .. } => json!({"type": "integer", "minimum": 0}),
        Kind::Count { most, .. } => json!({"type": "integer", "minimum": 0, "maximum": most}),
        Kind::Switch(_) => json!({"type": "string", "default": usual.unwrap_or("false")}),
        Kind::Text { .. } | Kind::Minutes(_) | Kind::Name(_) | Kind::Vehicles(_) => json!({"type": "string"}),
    };
    if field.may_repeat {
        schema = json!({"type": "array", "items": schema});
    }
    if options::CALLS.contains(&field) {
        schema["maxItems"] = MOST_CALLS.into();
    }
    let mut own = json!({"name": field.key, "in": "query", "description": help(field), "schema": schema});
    own["required"] = (field == FROM && defaults.of(FROM).is_empty()).into();
    if let Some(example) = field.example {
        own["example"] = if field.may_repeat { json!([example]) } else { json!(example) };
    }
    let description = format!("Another name for `{}`", field.key);
    let alias = field
        .alias
        .map(|alias| json!({"name": alias, "in": "query", "description": description, "schema": schema}));
    [own].into_iter().chain(alias).collect()
}

pub fn json(value: &Value) -> Response {
    ([(CONTENT_TYPE, "application/json")], json_line(value)).into_response()
}

pub fn event(text: String) -> Response {
    let headers = [
        (CONTENT_TYPE, "text/calendar; charset=utf-8"),
        (CONTENT_DISPOSITION, "attachment; filename=\"trip.ics\""),
    ];
    (headers, text).into_response()
}

fn no_event(reply: &Reply) -> Refusal {
    let why = notes::bad_news(reply).unwrap_or_default();
    Refusal::with_parameter("format", format!("there is no journey to put in a calendar. {why}"))
}

pub fn point(name: &str, text: &str) -> Result<Point, Refusal> {
    let degrees = |text: &str| text.trim().parse().ok();
    let point = text.split_once(',').and_then(|(lat, lon)| Point::new(degrees(lat)?, degrees(lon)?));
    point.ok_or_else(|| {
        Refusal::with_parameter(name, format!("{name} {text:?}: expected lat,lon such as 48.8584,2.2945"))
    })
}
