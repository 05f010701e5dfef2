//! What every view is given.

use super::live::Bulletin;
use super::times::{Times, instant};
use crate::app::question::agenda::{Agenda, Call};
use crate::app::question::reply::Comparison;
use crate::app::sources::ready::Sources;
use crate::plan::{Alternative, Answer, Itinerary, Leg};
use jiff::SignedDuration;
use std::time::SystemTime;

/// A calendar's call that ends longer than this before one leaves is not listed among the steps.
const LONG_BEFORE: SignedDuration = SignedDuration::from_hours(2);

pub struct Plan<'a> {
    pub sources: &'a Sources,
    pub answer: &'a Answer,
    /// `None` with no live data.
    pub comparison: Option<&'a Comparison>,
    pub journey: Journey<'a>,
    pub agenda: &'a Agenda,
    pub times: Times<'a>,
    pub notes: &'a [String],
    /// If there is no journey in time, or the time to leave has passed: the first of the notes, which says so.
    pub bad_news: Option<&'a str>,
}

/// The one of an answer's journeys that is shown.
#[derive(Clone, Copy)]
pub enum Journey<'a> {
    Latest(&'a Itinerary),
    Other(&'a Alternative),
}

impl<'a> Journey<'a> {
    pub fn legs(self) -> &'a [Leg] {
        match self {
            Journey::Latest(itinerary) => itinerary.legs(),
            Journey::Other(other) => other.legs(),
        }
    }

    pub fn depart(self) -> SystemTime {
        match self {
            Journey::Latest(itinerary) => itinerary.depart(),
            Journey::Other(other) => other.depart(),
        }
    }

    pub fn arrive(self) -> SystemTime {
        self.legs().last().map_or(self.depart(), Leg::end)
    }

    pub fn latest(self) -> Option<&'a Itinerary> {
        if let Journey::Latest(itinerary) = self { Some(itinerary) } else { None }
    }

    pub fn other(self) -> Option<&'a Alternative> {
        if let Journey::Other(other) = self { Some(other) } else { None }
    }
}

impl Plan<'_> {
    /// Those that are typed, and those of a calendar that are near the journey.
    pub fn calls(&self) -> Vec<&Call> {
        let (depart, end) =
            (instant(self.journey.depart()), instant(self.journey.arrive()).max(self.agenda.deadline));
        let is_near =
            |call: &Call| depart.duration_since(call.span.end) < LONG_BEFORE && call.span.start < end;
        let all = self.agenda.calls.iter().chain(&self.agenda.later_calls);
        all.filter(|call| call.title.is_none() || is_near(call)).collect()
    }

    /// Those that are not told ahead of the plan. An alternative's own come first.
    pub fn other_notes(&self) -> Vec<&str> {
        let own = self.journey.other().map_or(&[][..], Alternative::notes);
        let own = own.iter().filter(|note| !self.notes.contains(note));
        own.chain(&self.notes[usize::from(self.bad_news.is_some())..]).map(String::as_str).collect()
    }

    pub fn bulletin(&self) -> Bulletin {
        match self.journey {
            Journey::Latest(_) => Bulletin::new(self.sources, self.comparison, self.answer, self.times),
            Journey::Other(other) => {
                Bulletin::of_alternative(self.sources, self.comparison, other.legs(), self.times)
            }
        }
    }
}
