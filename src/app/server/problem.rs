//! Why a request gets no answer, after RFC 9457.

use super::queue::Unfinished;
use crate::app::console::json_line;
use crate::app::question::options::Naming;
use crate::app::question::remarks::Fault;
use crate::plan::{Candidate, Point};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER};
use axum::response::{AppendHeaders, IntoResponse, Response};
use serde_json::{Value, json};

pub struct Problem {
    pub status: StatusCode,
    /// Any lines after the first are hints.
    pub detail: String,
    pub parameter: Option<String>,
    /// Only for a place.
    pub candidates: Option<Vec<Candidate>>,
}

impl Problem {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Problem {
        Problem { status, detail: detail.into(), parameter: None, candidates: None }
    }

    pub fn with_parameter(name: &str, detail: impl Into<String>) -> Problem {
        Problem { parameter: Some(name.to_owned()), ..Problem::new(StatusCode::BAD_REQUEST, detail) }
    }

    pub fn of(fault: &Fault, naming: Naming) -> Problem {
        let detail = fault.worded(naming);
        match (fault.field(), fault) {
            (Some(field), _) => Problem {
                candidates: fault.candidates().map(<[Candidate]>::to_vec),
                ..Problem::with_parameter(field.key(), detail)
            },
            (None, Fault::TooManyEvents) => Problem::new(StatusCode::BAD_REQUEST, detail),
            (None, Fault::GeojsonNeedsCoordinates) => Problem::with_parameter("format", detail),
            (None, _) => Problem::new(StatusCode::INTERNAL_SERVER_ERROR, detail),
        }
    }

    /// With its status and headers, but with another body.
    pub fn shown_as(&self, body: impl IntoResponse) -> Response {
        let retry = (self.status == StatusCode::SERVICE_UNAVAILABLE).then_some((RETRY_AFTER, "2"));
        (self.status, AppendHeaders(retry), body).into_response()
    }
}

impl From<Unfinished> for Problem {
    fn from(unfinished: Unfinished) -> Problem {
        match unfinished {
            Unfinished::QueueIsFull => {
                Problem::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; ask again in a moment")
            }
            // Asking again would not help, so it is the question's fault.
            Unfinished::TookTooLong(limit) => Problem::new(
                StatusCode::BAD_REQUEST,
                format!(
                    "the search was stopped after {} seconds\nhint: try fewer calls, a narrower window or shorter walks",
                    limit.as_secs()
                ),
            ),
            Unfinished::Panicked => Problem::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "this ran into a fault of ours; please report it",
            ),
        }
    }
}

/// The first, for a reply that has room for one.
impl From<Vec<Problem>> for Problem {
    fn from(problems: Vec<Problem>) -> Problem {
        problems.into_iter().next().expect("a refusal has a reason")
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut object = json!({
            "title": self.status.canonical_reason(),
            "status": self.status.as_u16(),
            "detail": self.detail,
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
