//! The one way from a question to what is shown.

use super::agenda::Agenda;
use super::options::{Field, Format, Naming};
use super::remarks::{Fault, Remark};
use super::{Meaning, Question, USUAL_WALK_LIMIT};
use crate::app::console::inert;
use crate::app::sources::ready::Sources;
use crate::app::views::choices::{self, Choice};
use crate::app::views::live::Bulletin;
use crate::app::views::plan::{Journey, Plan};
use crate::app::views::times::{Times, instant};
use crate::app::views::{calendar, html, json, phrases, text};
use crate::plan::{Alert, Answer, Error, Itinerary, Leg, Live, Trip};
use jiff::Timestamp;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, SystemTime};

/// What a question is asked in.
pub struct Circumstances<'a> {
    pub sources: &'a Sources,
    /// Why the sources may be out of date.
    pub problems: &'a [String],
    pub clock: Timestamp,
    pub naming: Naming,
    /// Setting it stops the search.
    pub interrupt: Arc<AtomicBool>,
}

/// A question's answer, ready for any view.
pub struct Reply<'a> {
    pub sources: &'a Sources,
    pub answer: Answer,
    /// `None` with no live data.
    pub comparison: Option<Comparison>,
    pub agenda: Agenda,
    pub notes: Vec<String>,
    /// Whether the first note is why there is no journey, or that it is too late.
    has_bad_news: bool,
    format: Format,
}

impl Question {
    pub fn answer<'a>(&self, given: &Circumstances<'a>) -> Result<Reply<'a>, Fault> {
        let sources = given.sources;
        let Meaning { trip, movable_call, mut agenda, events } = self.meaning(sources, given.clock)?;
        let trip = trip.interrupt_on(given.interrupt.clone());
        let fitting = |trip: Trip| match movable_call.clone() {
            Some((length, window)) => trip.fit_call(length, window),
            None => trip,
        };
        let (answer, on_walking) = self
            .answer_trip(sources, self.in_full(sources, fitting(trip.clone())))
            .map_err(|error| self.blame(error, &agenda))?;
        agenda.remarks.extend(on_walking);
        // The comparisons are for the same calls, the one that was fitted included.
        let same_calls = match answer.fit().filter(|_| answer.itinerary().is_some()) {
            Some(fit) => trip.call(fit.call()),
            None => fitting(trip),
        };
        let comparison =
            self.compare(given, same_calls, &answer).map_err(|error| self.blame(error, &agenda))?;
        agenda.deadline = instant(answer.deadline());
        if let Some(fit) = answer.fit() {
            agenda.add_call(instant(fit.call().start)..instant(fit.call().end));
        }
        if let Some(events) = events {
            let on_events =
                events.remarks(&agenda, answer.itinerary().map(|found| instant(found.depart())))?;
            agenda.remarks.extend(on_events);
        }
        let remarks = agenda.remarks.iter().map(|remark| remark.worded(given.naming));
        let notes = answer.notes().iter().cloned().chain(remarks).chain(given.problems.iter().cloned());
        let mut notes = Vec::from_iter(notes.map(|note| inert(&note)));

        let has_bad_news = answer.itinerary().is_none_or(|found| agenda.is_too_late_for(found.depart()));
        if has_bad_news && let Some(soonest) = choices::soonest(&answer, Times::of(&agenda)) {
            notes[0] = format!("{} {soonest}", notes[0]);
        }
        Ok(Reply { sources, answer, comparison, agenda, notes, has_bad_news, format: self.format })
    }

    /// With any live data, and all else that the format shows.
    fn in_full(&self, sources: &Sources, mut trip: Trip) -> Trip {
        if let Some(live) = &sources.live {
            trip = trip.live(live);
        }
        if self.trusts_delays() {
            trip = trip.trust_delays();
        }
        if matches!(self.format, Format::Html | Format::Geojson) {
            trip = trip.follow_shapes();
        }
        if self.format != Format::Geojson {
            trip = trip.with_alternatives();
        }
        trip
    }

    /// `None` with no live data.
    fn compare(
        &self,
        given: &Circumstances,
        trip: Trip,
        answer: &Answer,
    ) -> Result<Option<Comparison>, Error> {
        let Some(live) = given.sources.live.clone() else { return Ok(None) };
        let journey =
            |trip| self.answer_trip(given.sources, trip).map(|(answer, _)| answer.itinerary().cloned());
        let if_delays_hold = match self.trusts_delays() {
            true => answer.itinerary().cloned(),
            false => journey(trip.clone().live(&live).trust_delays())?,
        };
        let trusting = (given.naming)(Field::TrustDelays);
        Ok(Some(Comparison { live, by_timetable: journey(trip)?, if_delays_hold, trusting }))
    }

    /// Lifts the usual limit on walking if no journey keeps to it, and then remarks on that.
    fn answer_trip(&self, sources: &Sources, trip: Trip) -> Result<(Answer, Option<Remark>), Error> {
        let answer = sources.city.answer(&trip)?;
        if answer.itinerary().is_some() || self.limits_walking() || sources.city.timetable().is_none() {
            return Ok((answer, None));
        }
        let lifted = sources.city.answer(&trip.max_walk(Duration::MAX))?;
        if lifted.itinerary().is_none() {
            return Ok((answer, None));
        }
        Ok((lifted, Some(Remark::WalkLimitLifted(USUAL_WALK_LIMIT.as_secs() / 60))))
    }
}

impl Reply<'_> {
    pub fn has_journey(&self) -> bool {
        self.answer.itinerary().is_some()
    }

    pub fn bad_news(&self) -> Option<&str> {
        self.notes.first().filter(|_| self.has_bad_news).map(String::as_str)
    }

    pub fn other_notes(&self) -> &[String] {
        &self.notes[usize::from(self.has_bad_news)..]
    }

    /// The notes, but for any that a person reads in the [text](Reply::text).
    pub fn remarks(&self) -> &[String] {
        if self.format == Format::Text { self.other_notes() } else { &self.notes }
    }

    pub fn bulletin(&self) -> Bulletin {
        Bulletin::new(self.sources, self.comparison.as_ref(), &self.answer, Times::of(&self.agenda))
    }

    pub fn appointment(&self) -> Option<String> {
        phrases::appointment(&self.agenda)
    }

    pub fn choices(&self) -> Vec<Choice> {
        choices::listed(&self.answer, self.comparison.as_ref(), Times::of(&self.agenda))
    }

    /// Of the journey that leaves last, if there is one.
    pub fn plan(&self) -> Option<Plan<'_>> {
        Some(self.plan_of(Journey::Latest(self.answer.itinerary()?)))
    }

    /// Of the alternative with this `why`, if there is one.
    pub fn other_plan(&self, why: &str) -> Option<Plan<'_>> {
        let other = self.answer.alternatives().iter().find(|other| other.why().to_string() == why)?;
        Some(self.plan_of(Journey::Other(other)))
    }

    fn plan_of<'a>(&'a self, journey: Journey<'a>) -> Plan<'a> {
        Plan {
            sources: self.sources,
            answer: &self.answer,
            comparison: self.comparison.as_ref(),
            journey,
            agenda: &self.agenda,
            times: Times::of(&self.agenda),
            notes: &self.notes,
            bad_news: self.bad_news(),
        }
    }

    /// In the question's format.
    pub fn text(&self) -> String {
        let Reply { sources, answer, comparison, agenda, notes, .. } = self;
        let facts = json::Facts { sources, answer, comparison: comparison.as_ref(), agenda, notes };
        match (self.format, self.plan()) {
            (Format::Json, _) => json::render(&facts),
            (Format::Geojson, _) => json::render_geographic(&facts),
            (Format::Text, Some(plan)) => text::render(&plan),
            (Format::Text, None) => {
                text::render_nothing(self.appointment(), &notes[0], self.choices(), self.bulletin())
            }
            (Format::Html, Some(plan)) => html::render(&plan),
            (Format::Ics, Some(plan)) => calendar::render(&plan),
            (Format::Html | Format::Ics, None) => String::new(),
        }
    }
}

// What live data has done to an answer: the same question by the timetable, and if the delays hold.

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
