//! The page of a whole day.

use crate::app::question::Format;
use crate::app::question::agenda::days_after;
use crate::app::question::day::{self, Days};
use crate::app::question::options::{self, DATE, NOW};
use crate::app::server::admission::{Admission, Token, is_encrypted};
use crate::app::server::parameters::{Parameters, TOKEN};
use crate::app::server::refusal::Refusals;
use crate::app::server::state::{Audience, Server};
use crate::app::views::day::html::DayHtml;
use crate::app::views::day::outline::Outline;
use crate::app::views::html;
use crate::app::views::words::Door;
use askama::Template;
use axum::extract::State;
use axum::http::{HeaderMap, Uri};
use axum::response::{Html, IntoResponse, Response};
use headers::{HeaderMapExt, Host};
use jiff::civil::Date;
use serde_json::{Value, json};
use std::sync::Arc;

#[derive(Template)]
#[template(path = "day_page.html")]
struct Page<'a> {
    edition: i64,
    question: &'a Parameters,
    outcome: &'a Result<Shown, Refusals>,
    /// The seconds after which an open page asks again.
    refresh: u64,
    subscription: Offer<'a>,
    /// Why messages may not be arriving.
    troubles: Vec<String>,
}

struct Shown {
    title: String,
    html: String,
    /// For the script: the server's `now`, and when the next trip will `leave`, in Unix milliseconds.
    facts: Value,
    neighbours: [(&'static str, Date); 2],
}

/// What the page says of the calendar that can be subscribed to.
enum Offer<'a> {
    Nothing,
    /// To the page that has the address. The bare one is on screen too often to show a token.
    Link,
    Address {
        relative: String,
        absolute: String,
        token: Option<&'a Token>,
    },
}

pub async fn page(State(server): State<Arc<Server>>, address: Uri, headers: HeaderMap) -> Response {
    let mut question = Parameters::of(&address);
    // A link that is shared may gain some, such as `utm_source`.
    let known = day::options::all();
    question.0.retain(|(name, _)| options::among(&known, name).is_some());
    let outcome =
        server.answer_day(&question, Vec::new(), Audience::browser(Format::Html, &headers), Shown::new).await;
    let subscription = match &*server.admission {
        _ if outcome.is_err() => Offer::Nothing,
        Admission::Anyone => Offer::Nothing,
        _ if address.path() == "/" => Offer::Link,
        admission => subscription(&question, admission.token(), &headers),
    };
    let (edition, refresh) = (server.snapshot().edition, server.seconds_between_page_updates());
    let body = Html(html::finished(&Page {
        edition,
        question: &question,
        outcome: &outcome,
        refresh,
        subscription,
        troubles: server.troubles.worded(),
    }));
    match &outcome {
        Ok(_) => body.into_response(),
        Err(Refusals(all)) => all[0].shown_as(body),
    }
}

fn subscription<'a>(question: &Parameters, token: Option<&'a Token>, request: &HeaderMap) -> Offer<'a> {
    let mut lasting =
        question.without(DATE.key).without(NOW.key).with("format", "ics").with(day::options::DAYS.key, "7");
    if let Some(token) = token {
        lasting = lasting.with(TOKEN, &token.text);
    }
    let relative = format!("api/day?{}", lasting.query());
    let scheme = if is_encrypted(request) { "https" } else { "http" };
    let host = request.typed_get::<Host>().map_or(String::new(), |host| host.to_string());
    Offer::Address { absolute: format!("{scheme}://{host}/{relative}"), relative, token }
}

impl Shown {
    fn new(days: &Days) -> Shown {
        let outline = Outline::new(days, Door::Page);
        let leave = days.next().and_then(|(_, trip)| trip.depart()).map(|time| time.as_millisecond());
        let (first, count) = (days.days[0].date, days.days.len() as i64);
        Shown {
            title: outline.title(),
            html: DayHtml::new(&outline, true).to_string(),
            facts: json!({"now": days.now().as_millisecond(), "leave": leave}),
            neighbours: [("prev", days_after(first, -count)), ("next", days_after(first, count))],
        }
    }
}

impl Page<'_> {
    fn assets(&self) -> String {
        format!("page/assets/{}/", self.edition)
    }

    /// The same page from another day on.
    fn on(&self, date: &Date) -> String {
        format!("day?{}", self.question.with(DATE.key, &date.to_string()).query())
    }
}
