//! Why a request gets no answer, after RFC 9457.

use super::queue::Unfinished;
use crate::app::console::json_line;
use crate::app::question::remarks::Fault;
use crate::app::views::words::Door;
use crate::plan::wording::text::Message;
use crate::plan::{Candidate, Point};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER};
use axum::response::{AppendHeaders, IntoResponse, Response};
use serde_json::{Value, json};

pub struct Refusal {
    pub status: StatusCode,
    pub message: Box<Message>,
    pub parameter: Option<String>,
    /// Only for a place.
    pub candidates: Option<Vec<Candidate>>,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl Into<Message>) -> Refusal {
        Refusal { status, message: Box::new(message.into()), parameter: None, candidates: None }
    }

    pub fn with_parameter(name: &str, message: impl Into<Message>) -> Refusal {
        Refusal { parameter: Some(name.to_owned()), ..Refusal::new(StatusCode::BAD_REQUEST, message) }
    }

    pub fn of(fault: &Fault, door: Door) -> Refusal {
        let message = fault.message(door);
        match (fault.field(), fault) {
            (Some(field), _) => Refusal {
                candidates: fault.candidates().map(<[Candidate]>::to_vec),
                ..Refusal::with_parameter(field.key, message)
            },
            (None, Fault::TooManyEvents) => Refusal::new(StatusCode::BAD_REQUEST, message),
            (None, Fault::GeojsonNeedsCoordinates) => Refusal::with_parameter("format", message),
            (None, _) => Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, message),
        }
    }

    /// With its status and headers, but with another body.
    pub fn shown_as(&self, body: impl IntoResponse) -> Response {
        let retry = (self.status == StatusCode::SERVICE_UNAVAILABLE).then_some((RETRY_AFTER, "2"));
        (self.status, AppendHeaders(retry), body).into_response()
    }
}

impl From<Unfinished> for Refusal {
    fn from(unfinished: Unfinished) -> Refusal {
        match unfinished {
            Unfinished::QueueIsFull => {
                Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; ask again in a moment")
            }
            // Asking again would not help, so it is the question's fault.
            Unfinished::TookTooLong(limit) => Refusal::new(
                StatusCode::BAD_REQUEST,
                Message::new(format!("the search was stopped after {} seconds", limit.as_secs()))
                    .with_hint("try fewer calls, a narrower window or shorter walks"),
            ),
            Unfinished::Panicked => Refusal::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "this ran into a fault of ours; please report it",
            ),
        }
    }
}

/// The first, for a reply that has room for one.
impl From<Vec<Refusal>> for Refusal {
    fn from(refusals: Vec<Refusal>) -> Refusal {
        refusals.into_iter().next().expect("a refusal has a reason")
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut object = json!({
            "title": self.status.canonical_reason(),
            "status": self.status.as_u16(),
            "detail": self.message.to_string(),
            "parameter": self.parameter,
        });
        if let Some(candidates) = &self.candidates {
            object["candidates"] = places(candidates);
        }
        self.shown_as(([(CONTENT_TYPE, "application/problem+json")], json_line(&object)))
    }
}

pub fn places(candidates: &[Candidate]) -> Value {
    let place = |place: &Candidate| {
        json!({
            "name": place.name(),
            "detail": place.detail(),
            "kind": place.kind(),
            "lat": place.point().as_ref().map(Point::lat),
            "lon": place.point().as_ref().map(Point::lon),
            "value": place.value(),
        })
    };
    candidates.iter().map(place).collect()
}
