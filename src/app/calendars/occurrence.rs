//! One time that an event takes place, and whether it is a call or an appointment.

use super::event::{Event, Standing};
use super::time::after;
use jiff::{SignedDuration, Timestamp};
use std::ops::Range;

/// How long a call with no length is taken to last.
pub const USUAL_CALL: SignedDuration = SignedDuration::from_mins(30);

#[derive(Clone)]
pub struct Occurrence<'a> {
    pub event: &'a Event,
    pub span: Range<Timestamp>,
    pub is_length_a_guess: bool,
}

impl<'a> Occurrence<'a> {
    pub(super) fn new(event: &'a Event, span: Range<Timestamp>) -> Occurrence<'a> {
        let is_length_a_guess = span.is_empty() && event.sign.is_some();
        let end = if is_length_a_guess { after(span.start, USUAL_CALL) } else { span.end };
        Occurrence { event, span: span.start..end, is_length_a_guess }
    }

    /// One with no length does if it starts in the window.
    pub fn overlaps(&self, window: &Range<Timestamp>) -> bool {
        window.contains(&self.span.start) || (self.span.start < window.end && window.start < self.span.end)
    }

    pub fn lasts_all_day(&self) -> bool {
        self.event.is_all_day || self.span.end.duration_since(self.span.start).as_hours() >= 24
    }

    fn counts(&self) -> bool {
        self.event.standing == Standing::Holds && !self.lasts_all_day()
    }

    pub fn is_call(&self) -> bool {
        self.counts() && self.event.sign.is_some()
    }

    pub fn can_be_the_appointment(&self) -> bool {
        self.counts() && self.event.location.is_a_place()
    }

    /// What the traveller knows it by. Copies of it in other files have the same.
    pub fn identity(&self) -> (Timestamp, Timestamp, &'a str) {
        (self.span.start, self.span.end, &self.event.title)
    }
}
