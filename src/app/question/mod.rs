//! A question as it is typed, and the [`Trip`] that it means.

pub mod agenda;
pub mod events;
pub mod options;
pub mod remarks;
pub mod reply;
pub mod typed;

use super::sources::Sources;
use crate::plan::{Error, Subject, Trip};
use agenda::Agenda;
use events::Events;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use options::{ARRIVE, BETWEEN, CALL, DATE, DEPART, FIT_CALL, FROM, Field, Needs, TALK_ON, TO, Typed};
use remarks::{Fault, Remark};
use std::ops::Range;
use std::time::{Duration, SystemTime};
use typed::time::When;

/// With a feed, no walk is longer unless the question says so, or no journey keeps to it.
const USUAL_WALK_LIMIT: Duration = Duration::from_secs(2 * 3600);

/// With no window given, a call is fitted into this long before the deadline, less what has passed.
const USUAL_WINDOW: SignedDuration = SignedDuration::from_hours(2);

pub struct Question {
    typed: Typed,
    format: Format,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// A timetable
    Text,
    /// One object
    Json,
    /// The legs as features; not for a street table
    Geojson,
    /// One page that loads nothing
    Html,
    /// An event for your calendar
    Ics,
}

struct Meaning<'a> {
    /// By the timetable, with only the fixed calls.
    trip: Trip,
    /// Its length and its window.
    movable_call: Option<(Duration, Range<SystemTime>)>,
    /// The times as they were understood.
    agenda: Agenda,
    /// `None` with no calendars.
    events: Option<Events<'a>>,
}

/// Refuses any of these options that no question could have.
pub fn read_each<'a>(given: impl IntoIterator<Item = (Field, &'a str)>) -> Result<Typed, Fault> {
    let (mut typed, mut seen) = (Typed::default(), Vec::new());
    for (field, text) in given {
        if seen.contains(&field) {
            return Err(Fault::Repeated(field));
        }
        if !field.may_repeat {
            seen.push(field);
        }
        typed.take(field, text).map_err(|why| Fault::Unreadable { field, text: text.to_owned(), why })?;
    }
    Ok(typed)
}

impl Needs {
    pub fn are_met_by(self, sources: &Sources) -> bool {
        match self {
            Needs::Nothing => true,
            Needs::Coordinates => !sources.city.is_table(),
            Needs::Feed => sources.city.timetable().is_some(),
            Needs::LiveData => sources.live.is_some(),
            Needs::Calendar => !sources.calendars.is_empty(),
        }
    }
}

impl Question {
    /// Refuses all that can be told to be wrong without the files.
    pub fn read<'a>(
        given: impl IntoIterator<Item = (Field, &'a str)>,
        format: Format,
    ) -> Result<Question, Fault> {
        let typed = read_each(given)?;
        if typed.has(BETWEEN) && !typed.has(FIT_CALL) {
            return Err(Fault::OnlyWith { field: BETWEEN, other: FIT_CALL });
        }
        for (field, other) in [(DEPART, ARRIVE), (FIT_CALL, DEPART)] {
            if typed.has(field) && typed.has(other) {
                return Err(Fault::NotWith { field, other });
            }
        }
        if !typed.has(FROM) {
            return Err(Fault::Missing(FROM));
        }
        if (typed.has(ARRIVE) || typed.has(DEPART)) && !typed.has(TO) {
            return Err(Fault::Missing(TO));
        }
        Ok(Question { typed, format })
    }

    pub fn now(&self, clock: Timestamp) -> Timestamp {
        self.typed.now.unwrap_or(clock)
    }

    /// The time to arrive or to leave, with the option that gives it. Without it, it is the appointment's start.
    fn when(&self) -> Option<(Field, When)> {
        self.typed.arrive.map(|when| (ARRIVE, when)).or(self.typed.depart.map(|when| (DEPART, when)))
    }

    fn blame(&self, error: Error, agenda: &Agenda) -> Fault {
        match &agenda.appointment {
            Some(appointment) if !self.typed.has(TO) && error.subject() == Some(Subject::To) => {
                Fault::PlaceOfAppointment { title: appointment.title.clone(), error: Some(error) }
            }
            _ if self.typed.has(DATE) => Fault::Planner { error, day: DATE },
            _ => Fault::Planner { error, day: self.when().map_or(ARRIVE, |(field, _)| field) },
        }
    }

    /// What it means on these files when the clock reads so.
    fn meaning<'a>(&'a self, sources: &'a Sources, clock: Timestamp) -> Result<Meaning<'a>, Fault> {
        let (typed, on_idle_options) = (&self.typed, self.check(sources)?);
        let mut agenda = Agenda::new(self.zone(sources)?, self.now(clock));
        let events = Events::new(&sources.calendars, &typed.ignored, &agenda.zone);
        let to = self.settle_the_goal(sources, events.as_ref(), &mut agenda)?;
        for call in &typed.calls {
            let call = agenda.resolve(call, CALL)?;
            agenda.add_call(call);
        }
        if let Some(events) = &events {
            events.add_calls(&mut agenda)?;
        }
        let from = typed.from.clone().unwrap_or_default();
        let mut trip = match agenda.leaves_from {
            Some(depart) => Trip::leaving(from, to, system_time(depart)),
            None => Trip::new(from, to, system_time(agenda.deadline)),
        };
        for call in agenda.calls.iter().chain(&agenda.later_calls) {
            trip = trip.call(system_times(call.span.clone()));
        }
        let mut movable_call = None;
        if let Some(length) = typed.fit_call {
            let window = match &typed.between {
                Some(window) => agenda.resolve(window, BETWEEN)?,
                None if agenda.now < agenda.deadline => {
                    (agenda.deadline - USUAL_WINDOW).max(agenda.now)..agenda.deadline
                }
                None => agenda.deadline - USUAL_WINDOW..agenda.deadline,
            };
            movable_call = Some((length, system_times(window)));
        }
        let trip = typed.applied_to(trip.now(system_time(agenda.now)).max_walk(USUAL_WALK_LIMIT));
        agenda.remarks.extend(on_idle_options);
        if typed.zone.as_ref().is_some_and(|zone| zone.is_posix_offset) {
            agenda.remarks.push(Remark::PosixZone(agenda.zone.to_offset(agenda.deadline)));
        }
        Ok(Meaning { trip, movable_call, agenda, events })
    }

    /// Sets the deadline, or the time of leaving, and gives the place to go to.
    fn settle_the_goal(
        &self,
        sources: &Sources,
        events: Option<&Events>,
        agenda: &mut Agenda,
    ) -> Result<String, Fault> {
        let typed = &self.typed;
        if let Some((when, to)) = self.when().zip(typed.to.clone()) {
            agenda.set(when, typed.date, &Vec::from_iter(typed.calls.iter().chain(&typed.between)))?;
            return Ok(to);
        }
        let Some(events) = events else {
            return Err(if typed.has(TO) {
                Fault::MissingEither(ARRIVE, DEPART)
            } else {
                Fault::Missing(TO)
            });
        };
        let next = events::take_next(events, typed.date, agenda)?;
        match &typed.to {
            Some(to) => Ok(to.clone()),
            None => events::place_of(&next, sources, &mut agenda.remarks),
        }
    }

    /// Refuses what these files cannot honour, and remarks on options that do nothing.
    fn check(&self, sources: &Sources) -> Result<Vec<Remark>, Fault> {
        if sources.city.is_table() && self.format == Format::Geojson {
            return Err(Fault::GeojsonNeedsCoordinates);
        }
        let is_idle = |field: Field| self.typed.has(field) && !field.needs.are_met_by(sources);
        if is_idle(TALK_ON) {
            return Err(Fault::VehiclesNeedAFeed);
        }
        Ok(options::ALL.into_iter().filter(|field| is_idle(field)).map(Remark::NoEffect).collect())
    }

    /// The one that is given, or else the first feed's, the deadline's, or the system's.
    fn zone(&self, sources: &Sources) -> Result<TimeZone, Fault> {
        let given = self.typed.zone.as_ref().map(|given| given.zone.clone());
        let of_feed = || TimeZone::get(sources.city.timetable()?.time_zone()).ok();
        let offset = if let Some((_, When::At(time))) = self.when() { time.offset } else { None };
        given.or_else(of_feed).or(offset.map(TimeZone::fixed)).map_or_else(system_zone, Ok)
    }
}

fn system_zone() -> Result<TimeZone, Fault> {
    TimeZone::try_system().or_else(|_| match std::env::var_os("TZ") {
        Some(name) => Err(Fault::UnknownSystemZone(name)),
        // A system without a zone keeps UTC.
        None => Ok(TimeZone::UTC),
    })
}

fn system_time(time: Timestamp) -> SystemTime {
    SystemTime::try_from(time).expect("a date is checked to be within range")
}

fn system_times(span: Range<Timestamp>) -> Range<SystemTime> {
    system_time(span.start)..system_time(span.end)
}
