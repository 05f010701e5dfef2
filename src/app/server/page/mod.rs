//! The page, and the two files that it links to with its question.

pub mod assets;
mod form;
mod shown;
mod ticks;

use super::api;
use super::parameters::Parameters;
use super::problem::Problem;
use super::refreshing::Snapshot;
use super::server::Server;
use crate::app::question::options::{Field, Format};
use crate::app::question::reply::Reply;
use crate::app::views::sketch::Sketch;
use crate::app::views::{calendar, html};
use askama::Template;
use axum::extract::State;
use axum::http::Uri;
use axum::http::header::CONTENT_TYPE;
use axum::response::{Html, IntoResponse, Response};
use form::Form;
use serde_json::{Value, json};
use shown::Shown;
use std::sync::Arc;

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    snapshot: &'a Snapshot,
    form: Form<'a>,
    shown: Option<Shown>,
    /// With live data or a calendar, the seconds after which an open page asks again.
    refresh: Option<u64>,
    /// Where the map starts, with no journey to show. `None` if there is nothing to draw.
    home: Option<Value>,
}

#[derive(Template)]
#[template(path = "token.html")]
struct TokenPage<'a> {
    parameters: &'a Parameters,
}

pub async fn page(State(server): State<Arc<Server>>, address: Uri) -> Response {
    let (parameters, pick) = question_and_pick(&address);
    let places = [Field::From, Field::To].map(|field| parameters.all(field.key()).concat());
    let (mut shown, mut problems) = (None, Vec::new());
    let [has_from, has_to] = places.each_ref().map(|text| !text.is_empty());
    let has_a_calendar = !server.snapshot().sources.calendars.is_empty();
    if has_from && (has_to || has_a_calendar) {
        let question = parameters.clone();
        let view = move |reply: &Reply| Shown::new(reply, pick.as_deref(), &question);
        match server.answer(&parameters, Format::Html, naming, view).await {
            Ok(answer) => shown = Some(answer),
            Err(refusal) => problems = refusal,
        }
    }
    let details =
        server.look_up(move |snapshot| (places.map(|text| name_of(snapshot, &text)), home(snapshot)));
    let (place_names, home) = details.await.unwrap_or_default();

    let snapshot = &server.snapshot();
    let form = Form {
        parameters: &parameters,
        problems: &problems,
        sources: &snapshot.sources,
        place_names: &place_names,
    };
    let refresh =
        (has_a_calendar || snapshot.sources.live.is_some()).then(|| server.refresh.as_secs().min(60));
    let body = Html(html::finished(&Page { snapshot, form, shown, refresh, home }));
    match problems.first() {
        Some(problem) => problem.shown_as(body),
        None => body.into_response(),
    }
}

/// It keeps the question, and loads nothing, since everything else needs the token too.
pub fn asking_for_the_token(parameters: &Parameters) -> Response {
    Html(html::finished(&TokenPage { parameters })).into_response()
}

pub async fn event(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Problem> {
    let (parameters, pick) = question_and_pick(&address);
    let view = move |reply: &Reply| match shown::picked(reply, pick.as_deref()) {
        Some(plan) => Ok(api::event(calendar::render(&plan))),
        None => Err(api::no_event(reply)),
    };
    server.answer(&parameters, Format::Ics, naming, view).await?
}

/// Only a browser without scripts asks for these, so they are not part of the page.
pub async fn streets(State(server): State<Arc<Server>>, address: Uri) -> Result<Response, Problem> {
    let (parameters, pick) = question_and_pick(&address);
    let view = move |reply: &Reply| {
        let sketch = Sketch::new(&shown::picked(reply, pick.as_deref())?)?;
        Some(sketch.over_streets(reply.sources).picture_of_streets())
    };
    let picture = server.answer(&parameters, Format::Html, naming, view).await?;
    let picture =
        picture.ok_or_else(|| Problem::with_parameter(Field::To.key(), "there is no journey to draw"))?;
    Ok(([(CONTENT_TYPE, "image/svg+xml")], picture).into_response())
}

fn question_and_pick(address: &Uri) -> (Parameters, Option<String>) {
    let mut parameters = form::question(Parameters::of(address));
    let pick = parameters.take("pick").unwrap_or_default();
    (parameters, pick)
}

fn naming(field: Field) -> String {
    format!("“{}”", form::label(field))
}

/// Empty unless the text is a completion's value.
fn name_of(snapshot: &Snapshot, text: &str) -> String {
    let found = snapshot.sources.city.places(text, None, 1).unwrap_or_default();
    found.iter().find(|place| place.value() == text).map_or(String::new(), |place| place.name().to_owned())
}

fn home(snapshot: &Snapshot) -> Option<Value> {
    let (centre, metres) = snapshot.sources.city.heart()?;
    Some(json!({"lat": centre.lat(), "lon": centre.lon(), "metres": metres.round()}))
}
