//! The page, and the two files that it links to with its question.

pub mod assets;
pub mod day;
mod form;
mod shown;

use super::api;
use super::parameters::{Parameters, TOKEN};
use super::refreshing::{self, Snapshot};
use super::refusal::{Refusal, Refusals};
use super::state::{Audience, Server};
use crate::app::question::Format;
use crate::app::question::options::{self, Defaults, FOLLOW, Field, LIST, spelt_nearly};
use crate::app::question::reply::Reply;
use crate::app::views::plan::Pick;
use crate::app::views::sketch::Sketch;
use crate::app::views::{calendar, html};
use crate::plan::error::MOST_LISTED;
use askama::Template;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderMap, Uri};
use axum::response::{Html, IntoResponse, Redirect, Response};
use form::Form;
use serde_json::{Value, json};
use shown::{Shown, picked};
use std::sync::Arc;
use url::form_urlencoded;

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    snapshot: &'a Snapshot,
    form: Form<'a>,
    shown: Option<Shown>,
    /// Each parameter that is passed over though it is nearly one of ours, with that one.
    slips: Vec<(String, &'static str)>,
    /// With live data or a calendar, the seconds after which an open page asks again.
    refresh: Option<u64>,
    /// Where the map starts, with no journey to show. `None` if there is nothing to draw.
    home: Option<Value>,
    /// If so, the bare address is the day's.
    knows_the_day: bool,
}

#[derive(Template)]
#[template(path = "token.html")]
struct TokenPage {
    /// The page that was asked for, from the root.
    route: String,
    parameters: Parameters,
    is_wrong: bool,
}

pub async fn page(State(server): State<Arc<Server>>, address: Uri, headers: HeaderMap) -> Response {
    if server.knows_the_day() && is_bare(&address) {
        return day::page(State(server), address, headers).await;
    }
    let (asked, pick) = question_and_pick(&address, &server.defaults);
    let parameters = asked.without(FOLLOW.key);
    let places = [options::FROM, options::TO].map(|field| parameters.all(field.key).concat());
    let [has_from, has_to] = places.each_ref().map(|text| !text.is_empty());
    let has_a_calendar = !server.snapshot().sources.calendars.is_empty();
    let has_a_home = !server.defaults.of(options::FROM).is_empty();
    // Only the form sends this, and is then told what it lacks. Any other part of a question only fills the form in.
    let is_sent = !Parameters::of(&address).all("when").is_empty();
    let (mut shown, mut refusals) = (None, Vec::new());
    if is_sent || (has_from && has_a_calendar) || (has_to && (has_from || has_a_home)) {
        let mut outcome = show(&server, &asked, pick, &headers).await;
        if outcome.as_ref().is_ok_and(|shown| shown.is_spent) {
            outcome = show(&server, &parameters, pick, &headers).await;
        }
        match outcome {
            Ok(answer) => shown = Some(answer),
            Err(Refusals(all)) => refusals = all,
        }
    }
    let names = server.look_up(move |snapshot| places.map(|text| name_of(snapshot, &text)));
    let place_names = names.await.unwrap_or_default();

    let snapshot = &server.snapshot();
    let form = Form {
        parameters: &parameters,
        defaults: &server.defaults,
        refusals: &refusals,
        sources: &snapshot.sources,
        place_names: &place_names,
    };
    let home = snapshot
        .heart
        .map(|(centre, metres)| json!({"lat": centre.lat(), "lon": centre.lon(), "metres": metres.round()}));
    let refresh =
        (has_a_calendar || snapshot.sources.live.is_some()).then(|| server.seconds_between_page_updates());
    let body = Html(html::finished(&Page {
        snapshot,
        form,
        shown,
        slips: slips(&address),
        refresh,
        home,
        knows_the_day: server.knows_the_day(),
    }));
    match refusals.first() {
        Some(refusal) => refusal.shown_as(body),
        None => body.into_response(),
    }
}

/// Whether it has no part of a question, not even a blank one.
fn is_bare(address: &Uri) -> bool {
    let is_of_a_question = |name: &str| match options::with_key(name) {
        Some(field) => field != options::NOW,
        None => ["when", "time"].contains(&name),
    };
    !Parameters::of(address).0.iter().any(|(name, _)| is_of_a_question(name))
}

async fn show(
    server: &Server,
    asked: &Parameters,
    pick: Option<Pick>,
    headers: &HeaderMap,
) -> Result<Shown, Refusals> {
    let (question, defaults) = (asked.without(FOLLOW.key), server.defaults.clone());
    let view = move |reply: &Reply| Shown::new(reply, pick, &question, &defaults);
    server
        .answer(
            &with_departures(server, asked, pick),
            Vec::new(),
            Audience::browser(Format::Html, headers),
            view,
        )
        .await
}

/// It keeps the question.
pub fn asking_for_the_token(address: &Uri) -> Response {
    let is_wrong =
        form_urlencoded::parse(address.query().unwrap_or_default().as_bytes()).any(|(name, _)| name == TOKEN);
    Html(html::finished(&TokenPage {
        route: address.path().to_owned(),
        parameters: Parameters::of(address),
        is_wrong,
    }))
    .into_response()
}

/// From a route under `/page/`, to the page for the same question. That can tell a person what is wrong.
pub fn back_to_the_page(address: &Uri) -> Response {
    Redirect::to(&format!("../?{}", Parameters::of(address).query())).into_response()
}

/// It is of the journey that the page showed, or else there is none.
pub async fn event(State(server): State<Arc<Server>>, address: Uri, headers: HeaderMap) -> Response {
    let (parameters, pick) = question_and_pick(&address, &server.defaults);
    let is_followed = !parameters.all(FOLLOW.key).is_empty();
    let view = move |reply: &Reply| {
        let holds = reply.answer.followed.as_ref().is_some_and(|followed| followed.breach.is_none());
        picked(reply, pick).filter(|_| holds || !is_followed).map(|plan| api::event(calendar::render(&plan)))
    };
    let asked = if is_followed { parameters } else { with_departures(&server, &parameters, pick) };
    let event = server.answer(&asked, Vec::new(), Audience::browser(Format::Ics, &headers), view).await;
    event.ok().flatten().unwrap_or_else(|| back_to_the_page(&address))
}

/// Only a browser without scripts asks for these, so they are not part of the page.
pub async fn streets(
    State(server): State<Arc<Server>>,
    address: Uri,
    headers: HeaderMap,
) -> Result<Response, Refusals> {
    let (parameters, pick) = question_and_pick(&address, &server.defaults);
    let view = move |reply: &Reply| {
        let sketch = Sketch::new(&picked(reply, pick)?)?;
        Some(sketch.over_streets(reply.sources).picture_of_streets())
    };
    let asked = with_departures(&server, &parameters, pick);
    let picture = server.answer(&asked, Vec::new(), Audience::browser(Format::Html, &headers), view).await?;
    let picture =
        picture.ok_or_else(|| Refusal::with_parameter(options::TO.key, "there is no journey to draw"))?;
    Ok(([(CONTENT_TYPE, "image/svg+xml")], picture).into_response())
}

fn question_and_pick(address: &Uri, defaults: &Defaults) -> (Parameters, Option<Pick>) {
    let mut parameters = form::question(Parameters::of(address), defaults);
    let pick = parameters.take("pick").unwrap_or_default();
    // A link that is shared may gain some, such as `utm_source`.
    parameters.0.retain(|(name, _)| options::with_key(name).is_some());
    (parameters, pick.as_deref().and_then(Pick::parse))
}

/// The question, with as many departures as it takes to reach the pick and one more.
fn with_departures(server: &Server, question: &Parameters, pick: Option<Pick>) -> Parameters {
    let is_given = |field: Field| !question.or_saved(field, &server.defaults).is_empty();
    let needed = match pick {
        // Those that arrive sooner may then leave later, so any fewer might hold no earlier one.
        _ if is_given(options::CHANGE_COST) && !is_given(LIST) => MOST_LISTED,
        Some(Pick::Before(count) | Pick::After(count)) => (count + 1).min(MOST_LISTED),
        _ => 1,
    };
    // What cannot be read is left to be refused.
    let has_too_few = question
        .or_saved(LIST, &server.defaults)
        .iter()
        .all(|text| text.parse().is_ok_and(|given: usize| given < needed));
    match has_too_few && LIST.needs.are_met_by(&server.snapshot().sources) {
        true => question.with(LIST.key, &needed.to_string()),
        false => question.clone(),
    }
}

fn slips(address: &Uri) -> Vec<(String, &'static str)> {
    let names =
        form::question(Parameters::of(address), &Defaults::default()).0.into_iter().map(|(name, _)| name);
    let keys = options::ALL.map(|field| field.key);
    let unknown = names.filter(|name| options::with_key(name).is_none());
    unknown.filter_map(|name| spelt_nearly(&name, &keys).map(|key| (name, key))).collect()
}

/// Empty unless the text is a completion's value.
fn name_of(snapshot: &Snapshot, text: &str) -> String {
    let found = snapshot.sources.city.places(text, None, 1).unwrap_or_default();
    found.iter().find(|place| place.value() == text).map_or(String::new(), |place| place.name().to_owned())
}
