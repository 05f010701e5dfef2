//! What live data has done to an answer: the same question by the timetable, and if the delays hold.

use leaveby::plan::{Alert, Answer, Itinerary, Leg, Live};
use std::time::SystemTime;

pub struct Comparison {
    pub live: Live,
    pub by_timetable: Option<Itinerary>,
    pub if_delays_hold: Option<Itinerary>,
    /// What the door calls the option to trust delays.
    pub trusting: String,
}

impl Comparison {
    /// Those that touch the answer's journey, or the one by the timetable.
    pub fn alerts(&self, answer: &Answer) -> Vec<&Alert> {
        let journeys = answer.itinerary().into_iter().chain(&self.by_timetable);
        self.live.alerts(&Vec::from_iter(journeys.map(Itinerary::legs)))
    }

    pub fn alerts_on(&self, legs: &[Leg]) -> Vec<&Alert> {
        self.live.alerts(&[legs])
    }

    /// By the timetable, and if the delays hold.
    pub fn departures(&self) -> [Option<SystemTime>; 2] {
        [&self.by_timetable, &self.if_delays_hold].map(|journey| journey.as_ref().map(Itinerary::depart))
    }
}
