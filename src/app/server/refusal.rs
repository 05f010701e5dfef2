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
    /// Which of its values, if it may be repeated.
    pub index: Option<usize>,
    /// Only for a place.
    pub candidates: Option<Vec<Candidate>>,
}

/// All the faults of one request. There is one at least.
pub struct Refusals(pub Vec<Refusal>);

impl Refusal {
    pub fn new(status: StatusCode, message: impl Into<Message>) -> Refusal {
        Refusal { status, message: Box::new(message.into()), parameter: None, index: None, candidates: None }
    }

    pub fn with_parameter(name: &str, message: impl Into<Message>) -> Refusal {
        Refusal { parameter: Some(name.to_owned()), ..Refusal::new(StatusCode::BAD_REQUEST, message) }
    }

    pub fn of(fault: &Fault, door: Door) -> Refusal {
        let message = fault.message(door);
        match (fault.field(), fault) {
            (Some(field), _) => Refusal {
                index: fault.index(),
                candidates: fault.candidates().map(<[Candidate]>::to_vec),
                ..Refusal::with_parameter(field.key, message)
            },
            (None, Fault::TooManyEvents | Fault::TooManyStays { .. }) => {
                Refusal::new(StatusCode::BAD_REQUEST, message)
            }
            (None, Fault::GeojsonNeedsCoordinates) => Refusal::with_parameter("format", message),
            (None, _) => Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, message),
        }
    }

    fn fields(&self) -> Value {
        let mut object = json!({"detail": self.message.to_string(), "parameter": self.parameter});
        if let Some(index) = self.index {
            object["index"] = index.into();
        }
        if let Some(candidates) = &self.candidates {
            object["candidates"] = places(candidates);
        }
        object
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

impl From<Refusal> for Refusals {
    fn from(refusal: Refusal) -> Refusals {
        Refusals(vec![refusal])
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        Refusals::from(self).into_response()
    }
}

/// The first stands for all, and `errors` has each.
impl IntoResponse for Refusals {
    fn into_response(self) -> Response {
        let first = &self.0[0];
        let mut object = first.fields();
        object["title"] = first.status.canonical_reason().into();
        object["status"] = first.status.as_u16().into();
        object["errors"] = self.0.iter().map(Refusal::fields).collect();
        first.shown_as(([(CONTENT_TYPE, "application/problem+json")], json_line(&object)))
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
