//! The routes for programs. `web/openapi.json` describes them.

use super::parameters::Parameters;
use super::problem::{self, Problem};
use super::server::Server;
use crate::app::console::json_line;
use crate::app::question::options::Format;
use crate::app::question::reply::Reply;
use crate::app::views::live::age_of;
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

pub async fn plan(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Problem> {
    let mut parameters = Parameters::of(&address);
    let format = match parameters.take("format")?.as_deref() {
        None | Some("json") => Format::Json,
        Some("geojson") => Format::Geojson,
        Some("ics") => Format::Ics,
        Some(other) => {
            return Err(Problem::with_parameter(
                "format",
                format!("format {other:?}: expected json, geojson or ics"),
            ));
        }
    };
    let view = move |reply: &Reply| match format {
        Format::Ics if !reply.has_journey() => Err(no_event(reply)),
        Format::Ics => Ok(event(reply.text())),
        Format::Geojson => Ok(([(CONTENT_TYPE, "application/geo+json")], reply.text()).into_response()),
        _ => Ok(([(CONTENT_TYPE, "application/json")], reply.text()).into_response()),
    };
    server.answer(&parameters, format, |field| field.key().to_owned(), view).await?
}

pub async fn places(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Problem> {
    let mut parameters = Parameters::of(&address);
    let (text, near, limit) = (parameters.take("q")?, parameters.take("near")?, parameters.take("limit")?);
    parameters.expect_no_more(&["q", "near", "limit"])?;
    let text = text.ok_or_else(|| Problem::with_parameter("q", "q is missing"))?;
    let near = near.filter(|text| !text.is_empty()).map(|text| point("near", &text)).transpose()?;
    let limit = limit.map_or(Ok(USUAL_PLACES), |text| {
        let refusal = format!("limit {text:?}: expected a whole number from 1 to {MOST_PLACES}");
        let limit = text.parse().ok().filter(|limit| (1..=MOST_PLACES).contains(limit));
        limit.ok_or_else(|| Problem::with_parameter("limit", refusal))
    })?;
    let found = server.look_up(move |snapshot| snapshot.sources.city.places(&text, near, limit)).await?;
    let found = found.map_err(|error| Problem::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?;
    Ok(json(&problem::places(&found)))
}

pub async fn status(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Problem> {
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
    Ok(json(&json!({"feeds": feeds, "live": live, "calendars": calendars, "problems": snapshot.problems})))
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

pub async fn description() -> Response {
    let mut document: Value =
        serde_json::from_str(include_str!("../../../web/openapi.json")).expect("it is JSON");
    document["info"]["version"] = env!("CARGO_PKG_VERSION").into();
    json(&document)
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

pub fn no_event(reply: &Reply) -> Problem {
    let why = reply.bad_news().unwrap_or_default();
    Problem::with_parameter("format", format!("there is no journey to put in a calendar. {why}"))
}

pub fn point(name: &str, text: &str) -> Result<Point, Problem> {
    let degrees = |text: &str| text.trim().parse().ok();
    let point = text.split_once(',').and_then(|(lat, lon)| Point::new(degrees(lat)?, degrees(lon)?));
    point.ok_or_else(|| {
        Problem::with_parameter(name, format!("{name} {text:?}: expected lat,lon such as 48.8584,2.2945"))
    })
}
