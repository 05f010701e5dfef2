//! A stay as it is typed: `Market @ 8:00-8:30`, or `Market @ 8:00-9:30 for 5 min`.

use super::time::{self, Span};
use super::{Misread, amounts};
use std::time::Duration;

pub struct Visit {
    pub place: String,
    pub span: Span,
    /// If there is one, the span is a window for a stay of this length.
    pub length: Option<Duration>,
}

pub fn visit(text: &str) -> Result<Visit, Misread> {
    let (place, times) = text.rsplit_once('@').ok_or(Misread::Visit)?;
    if place.trim().is_empty() {
        return Err(Misread::Visit);
    }
    let (place, times) = (place.trim().to_owned(), times.to_lowercase());
    if let Some((window, length)) = times.rsplit_once(" for ")
        && let Ok(span) = time::span(window)
    {
        return Ok(Visit { place, span, length: Some(amounts::minutes(length)?) });
    }
    Ok(Visit { place, span: time::span(&times)?, length: None })
}
