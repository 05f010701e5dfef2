//! The one way from a question to its reply.

use super::agenda::{Agenda, instant};
use super::journey_id::JourneyId;
use super::options::{MAX_WALK, TRUST_DELAYS};
use super::remarks::{CalendarRemark, Fault, Remark};
use super::{Format, Meaning, Question, USUAL_WALK_LIMIT, whereabouts};
use crate::app::sources::Sources;
use crate::app::sources::faults::Problem;
use crate::plan::answer::Stage;
use crate::plan::chosen::unix_millis;
use crate::plan::following::Keeping;
use crate::plan::{Alert, Answer, Error, Itinerary, Leg, Live, Trip};
use jiff::Timestamp;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, SystemTime};

/// What a question is asked in.
pub struct Circumstances<'a> {
    pub sources: &'a Sources,
    /// Why the sources may be out of date.
    pub problems: &'a [Problem],
    pub clock: Timestamp,
    /// Those that the traveller reads, the best first, as tags such as `pt-BR`.
    pub languages: &'a [String],
    /// Setting it stops the search.
    pub interrupt: Arc<AtomicBool>,
}

/// A question's answer, ready for any view. Nothing in it is worded yet.
pub struct Reply<'a> {
    pub sources: &'a Sources,
    pub problems: &'a [Problem],
    pub languages: &'a [String],
    pub answer: Answer,
    /// `None` with no live data.
    pub comparison: Option<Comparison>,
    pub agenda: Agenda,
}

/// What live data has done to an answer: the same question by the timetable, and if the delays hold.
pub struct Comparison {
    pub live: Live,
    pub by_timetable: Option<Itinerary>,
    pub if_delays_hold: Option<Itinerary>,
}

impl Reply<'_> {
    /// Of one of its journeys, on which any call that can move is held then.
    pub fn id_of(&self, journey: &Itinerary, fitted_call: Option<Range<SystemTime>>) -> String {
        let Agenda { leaves_from, deadline, question, appointment_mark, .. } = &self.agenda;
        let id = JourneyId {
            given: leaves_from.unwrap_or(*deadline).as_millisecond(),
            question: *question,
            appointment: appointment_mark.clone(),
            fitted_call: fitted_call.map(|call| unix_millis(call.start)..unix_millis(call.end)),
            chosen: journey.chosen.clone(),
        };
        id.written()
    }

    /// `None` unless a journey is followed.
    pub fn stage(&self) -> Option<Stage> {
        self.answer.followed.as_ref().map(|followed| followed.stage)
    }

    /// Whether it is a journey that is followed, and not the one that the question would get by itself.
    pub fn is_own_choice(&self) -> bool {
        self.answer.followed.as_ref().is_some_and(|followed| followed.is_another)
    }
}

/// Whether it is compared with the timetable's. A journey that has left, or that has broken, has its own news.
pub fn has_news(answer: &Answer) -> bool {
    answer
        .followed
        .as_ref()
        .is_none_or(|followed| followed.stage == Stage::Before && followed.breach.is_none())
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

impl Question {
    /// A question that is refused is refused with all of its faults.
    pub fn answer<'a>(mut self, given: &Circumstances<'a>) -> Result<Reply<'a>, Vec<Fault>> {
        let (sources, mut faults) = (given.sources, std::mem::take(&mut self.faults));
        let mut meaning = self.meaning(sources, given.clock, &mut faults);
        meaning.trip = meaning.trip.interrupt_on(given.interrupt.clone());
        let mut refusal = None;
        if faults.is_empty() {
            match self.plan(&mut meaning, sources) {
                Ok((answer, comparison)) => {
                    return reply(meaning, answer, comparison, given).map_err(|fault| vec![fault]);
                }
                Err(error) => refusal = Some(self.blame(error, &meaning.agenda)),
            }
        }
        self.add_faults_of(&meaning, sources, &mut faults);
        Err(if faults.is_empty() { Vec::from_iter(refusal) } else { faults })
    }

    /// All that is wrong with it, without planning it.
    pub fn faults_on(mut self, given: &Circumstances) -> Vec<Fault> {
        let mut faults = std::mem::take(&mut self.faults);
        let meaning = self.meaning(given.sources, given.clock, &mut faults);
        self.add_faults_of(&meaning, given.sources, &mut faults);
        faults
    }

    fn plan(&self, meaning: &mut Meaning, sources: &Sources) -> Result<(Answer, Option<Comparison>), Error> {
        let keeping = meaning.keeping.clone();
        let (answer, on_walking) =
            self.answer_trip(sources, self.in_full(sources, meaning.with_movable_call()), keeping.as_ref())?;
        meaning.agenda.remarks.extend(on_walking);
        // The comparisons are for the same calls, the one that was fitted included.
        let same_calls = match answer.fit().filter(|_| answer.itinerary().is_some()) {
            Some(fit) => meaning.trip.clone().call(fit.call()),
            None => meaning.with_movable_call(),
        };
        let keeping = keeping.map(|keeping| Keeping { wants_others: false, fitted_call: None, ..keeping });
        let comparison = self.compare(sources, same_calls.with_nothing_else(), keeping.as_ref(), &answer)?;
        Ok((answer, comparison))
    }

    /// With any live data, and all else that the format shows.
    fn in_full(&self, sources: &Sources, mut trip: Trip) -> Trip {
        if let Some(live) = &sources.live {
            trip = trip.live(live);
        }
        if self.is_bare {
            return trip.with_nothing_else();
        }
        if matches!(self.format, Format::Html | Format::Geojson) {
            trip = trip.follow_shapes();
        }
        if self.format != Format::Geojson {
            trip = trip.with_alternatives();
        }
        trip
    }

    /// `None` with no live data, or if it is bare.
    fn compare(
        &self,
        sources: &Sources,
        trip: Trip,
        keeping: Option<&Keeping>,
        answer: &Answer,
    ) -> Result<Option<Comparison>, Error> {
        let Some(live) = sources.live.clone().filter(|_| !self.is_bare) else { return Ok(None) };
        if !has_news(answer) {
            return Ok(Some(Comparison { live, by_timetable: None, if_delays_hold: None }));
        }
        let journey =
            |trip| self.answer_trip(sources, trip, keeping).map(|(answer, _)| answer.itinerary().cloned());
        let if_delays_hold = match self.typed.has(TRUST_DELAYS) {
            true => answer.itinerary().cloned(),
            false => journey(trip.clone().live(&live).trust_delays())?,
        };
        Ok(Some(Comparison { live, by_timetable: journey(trip)?, if_delays_hold }))
    }

    /// Lifts the usual limit on walking if no journey keeps to it, and then remarks on that.
    fn answer_trip(
        &self,
        sources: &Sources,
        trip: Trip,
        keeping: Option<&Keeping>,
    ) -> Result<(Answer, Option<Remark>), Error> {
        let answer = sources.city.answer(&trip, keeping)?;
        if answer.itinerary().is_some() || self.typed.has(MAX_WALK) || sources.city.timetable().is_none() {
            return Ok((answer, None));
        }
        let lifted = sources.city.answer(&trip.max_walk(Duration::MAX), keeping)?;
        if lifted.itinerary().is_none() {
            return Ok((answer, None));
        }
        Ok((lifted, Some(Remark::WalkLimitLifted(USUAL_WALK_LIMIT.as_secs() / 60))))
    }
}

impl Meaning<'_> {
    pub(super) fn with_movable_call(&self) -> Trip {
        match self.movable_call.clone() {
            Some((length, window)) => self.trip.clone().fit_call(length, window),
            None => self.trip.clone(),
        }
    }
}

/// Completes the agenda with what only the answer can tell.
fn reply<'a>(
    Meaning { mut agenda, events, goal, .. }: Meaning,
    answer: Answer,
    comparison: Option<Comparison>,
    given: &Circumstances<'a>,
) -> Result<Reply<'a>, Fault> {
    let depart = answer.itinerary().map(|found| instant(found.depart()));
    agenda.deadline = instant(answer.deadline());
    agenda.show_typed_calls(depart.map(|depart| agenda.leaves_from.unwrap_or(depart)..agenda.deadline));
    if let Some(fit) = answer.fit().filter(|_| depart.is_some()) {
        agenda.add_calls([agenda.fitted_call(fit.call())]);
    }
    if let Some(mut events) = events {
        if let Some(depart) = depart.filter(|_| !events.is_for_a_day)
            && let Some(other) = whereabouts::clashing(depart, &goal, &events, &given.sources.city, &agenda)?
        {
            let ends = other.span.end.to_zoned_datetime(agenda.zone.clone());
            agenda
                .remarks
                .push(Remark::Calendar(CalendarRemark::Clash { event: events.mention(&other), ends }));
            events.passed_over.extend((!other.is_call()).then(|| other.identity()));
        }
        let on_events = events.remarks(&agenda, depart)?;
        agenda.remarks.extend(on_events);
    }
    Ok(Reply {
        sources: given.sources,
        problems: given.problems,
        languages: given.languages,
        answer,
        comparison,
        agenda,
    })
}
