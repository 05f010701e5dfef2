//! All that planning a trip comes to.

use super::itinerary::Itinerary;
use super::notes::{Note, Obstacle};
use super::place::Place;
use super::tools::ends::Ends;
use std::ops::Range;
use std::time::SystemTime;

/// An itinerary, or the reason that there is none.
#[derive(Clone, Debug)]
pub struct Answer {
    /// `Err` holds notes, the reason first.
    pub(super) outcome: Result<Itinerary, Vec<String>>,
    pub(super) fit: Option<Fit>,
    places: Ends<Place>,
}

impl Answer {
    /// `None` if there is no journey.
    pub fn itinerary(&self) -> Option<&Itinerary> {
        self.outcome.as_ref().ok()
    }

    /// Every guess and caveat, as sentences. With no journey, the first says why.
    pub fn notes(&self) -> &[String] {
        self.outcome.as_ref().map_or_else(|notes| &notes[..], Itinerary::notes)
    }

    /// The start, as it was understood.
    pub fn from(&self) -> &Place {
        &self.places.start
    }

    /// The goal, as it was understood.
    pub fn to(&self) -> &Place {
        &self.places.goal
    }

    /// When to hold the call, if the trip has [one to fit](super::Trip::fit_call).
    pub fn fit(&self) -> Option<&Fit> {
        self.fit.as_ref()
    }

    pub(super) fn found(places: &Ends<Place>, itinerary: Itinerary) -> Answer {
        Answer { outcome: Ok(itinerary), fit: None, places: places.clone() }
    }

    pub(super) fn none(places: &Ends<Place>, obstacle: Obstacle) -> Answer {
        let reason = Note::NoJourney(places.map(|place| place.name.clone()), obstacle);
        Answer { outcome: Err(vec![reason.to_string()]), fit: None, places: places.clone() }
    }

    /// Adds those that it does not have yet.
    pub(super) fn noting(mut self, more: impl IntoIterator<Item = Note>) -> Answer {
        let notes = match &mut self.outcome {
            Ok(itinerary) => &mut itinerary.notes,
            Err(notes) => notes,
        };
        for sentence in more.into_iter().map(|note| note.to_string()) {
            if !notes.contains(&sentence) {
                notes.push(sentence);
            }
        }
        self
    }
}

/// When to hold a call that can move.
#[derive(Clone, Debug)]
pub struct Fit {
    pub(super) call: Range<SystemTime>,
    pub(super) options: Vec<(SystemTime, Option<SystemTime>)>,
}

impl Fit {
    /// The call that allows the latest departure; the earliest among equals.
    pub fn call(&self) -> Range<SystemTime> {
        self.call.clone()
    }

    /// Every start in order, with the latest departure that it allows, if any.
    pub fn options(&self) -> impl ExactSizeIterator<Item = (SystemTime, Option<SystemTime>)> + '_ {
        self.options.iter().copied()
    }
}
