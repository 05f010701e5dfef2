//! A question as it is typed, and the [`Trip`] that it means.

pub mod agenda;
mod appointment;
pub mod events;
mod fields;
mod halves;
pub mod options;
pub mod remarks;
pub mod reply;
pub mod typed;

use super::sources::ready::Sources;
use crate::plan::{Error, Subject, Trip};
use agenda::Agenda;
use events::Events;
use fields::{Fields, Settings};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use options::{Field, Format};
use remarks::{Fault, Remark};
use std::ops::Range;
use std::time::{Duration, SystemTime};
use typed::{time, zone};

/// With a feed, no walk is longer unless the question says so, or no journey keeps to it.
pub const USUAL_WALK_LIMIT: Duration = Duration::from_secs(2 * 3600);

/// With no window given, a call is fitted into this long before the deadline, less what has passed.
const USUAL_WINDOW: SignedDuration = SignedDuration::from_hours(2);

pub struct Question {
    from: String,
    /// Without it, it is the appointment's place.
    to: Option<String>,
    /// With the field that gives it: the time to arrive, or to leave. Without it, it is the appointment's start.
    when: Option<(Field, time::When)>,
    settings: Settings,
    pub format: Format,
}

pub struct Meaning<'a> {
    /// By the timetable, with only the fixed calls.
    pub trip: Trip,
    /// Its length and its window.
    pub movable_call: Option<(Duration, Range<SystemTime>)>,
    /// The times as they were understood.
    pub agenda: Agenda,
    /// `None` with no calendars.
    pub events: Option<Events<'a>>,
}

impl Question {
    /// Refuses any of these fields that no question could have. Otherwise gives the time that they take as now.
    pub fn check_fields<'a>(
        typed: impl Iterator<Item = (Field, &'a str)>,
    ) -> Result<Option<Timestamp>, Fault> {
        Ok(Fields::read(typed)?.settings.now)
    }

    /// Refuses all that can be told to be wrong without the files.
    pub fn read<'a>(
        typed: impl Iterator<Item = (Field, &'a str)>,
        format: Format,
    ) -> Result<Question, Fault> {
        let Fields { from, to, arrive, depart, settings } = Fields::read(typed)?;
        if settings.between.is_some() && settings.fit_call.is_none() {
            return Err(Fault::OnlyWith { field: Field::Between, other: Field::FitCall });
        }
        let when = match (arrive, depart) {
            (Some(when), None) => Some((Field::Arrive, when)),
            (None, Some(when)) if settings.fit_call.is_none() => Some((Field::Depart, when)),
            (None, Some(_)) => return Err(Fault::NotWith { field: Field::FitCall, other: Field::Depart }),
            (Some(_), Some(_)) => return Err(Fault::NotWith { field: Field::Depart, other: Field::Arrive }),
            (None, None) => None,
        };
        let from = from.ok_or(Fault::Missing(Field::From))?;
        if when.is_some() && to.is_none() {
            return Err(Fault::Missing(Field::To));
        }
        Ok(Question { from, to, when, settings, format })
    }

    pub fn blame(&self, error: Error, agenda: &Agenda) -> Fault {
        match &agenda.appointment {
            Some(appointment) if self.to.is_none() && error.subject() == Some(Subject::To) => {
                Fault::PlaceOfAppointment { title: appointment.title.clone(), error: Some(error) }
            }
            _ if self.settings.date.is_some() => Fault::Planner { error, day: Field::Date },
            _ => Fault::Planner { error, day: self.when.map_or(Field::Arrive, |(field, _)| field) },
        }
    }

    pub fn now(&self, clock: Timestamp) -> Timestamp {
        self.settings.now.unwrap_or(clock)
    }

    pub fn trusts_delays(&self) -> bool {
        self.settings.trusts_delays
    }

    pub fn limits_walking(&self) -> bool {
        self.settings.max_walk.is_some()
    }

    /// What it means on these files when the clock reads so.
    pub fn meaning<'a>(&'a self, sources: &'a Sources, clock: Timestamp) -> Result<Meaning<'a>, Fault> {
        let (settings, on_idle_fields) = (&self.settings, self.check(sources)?);
        let mut agenda = Agenda::new(self.zone(sources)?, self.now(clock));
        let events = Events::new(&sources.calendars, &settings.ignored, &agenda.zone);
        let to = self.settle_the_goal(sources, events.as_ref(), &mut agenda)?;
        for call in &settings.calls {
            let call = agenda.resolve(call, Field::Call)?;
            agenda.add_call(call);
        }
        if let Some(events) = &events {
            events.add_calls(&mut agenda)?;
        }
        let mut trip = match agenda.leaves_from {
            Some(depart) => Trip::leaving(&self.from, to, system_time(depart)),
            None => Trip::new(&self.from, to, system_time(agenda.deadline)),
        };
        for call in agenda.calls.iter().chain(&agenda.later_calls) {
            trip = trip.call(system_times(call.span.clone()));
        }
        let mut movable_call = None;
        if let Some(length) = settings.fit_call {
            let window = match &settings.between {
                Some(window) => agenda.resolve(window, Field::Between)?,
                None if agenda.now < agenda.deadline => {
                    (agenda.deadline - USUAL_WINDOW).max(agenda.now)..agenda.deadline
                }
                None => agenda.deadline - USUAL_WINDOW..agenda.deadline,
            };
            movable_call = Some((length, system_times(window)));
        }
        trip = trip.now(system_time(agenda.now)).max_walk(settings.max_walk.unwrap_or(USUAL_WALK_LIMIT));
        trip = settings.margin.into_iter().fold(trip, Trip::margin);
        trip = settings.walk_speed.into_iter().fold(trip, Trip::walk_speed);
        trip = settings.walk_radius.into_iter().fold(trip, Trip::walk_radius);
        trip = settings.max_rides.into_iter().fold(trip, Trip::max_rides);
        trip = settings.boarding.into_iter().fold(trip, Trip::boarding);
        trip = settings.talk_on.iter().copied().fold(trip, Trip::talk_on);
        agenda.remarks.extend(on_idle_fields);
        if settings.zone.as_ref().is_some_and(|zone| zone.is_posix_offset) {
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
        let settings = &self.settings;
        if let Some((when, to)) = self.when.zip(self.to.clone()) {
            agenda.set(
                when,
                settings.date,
                &Vec::from_iter(settings.calls.iter().chain(&settings.between)),
            )?;
            return Ok(to);
        }
        let Some(events) = events else {
            let no_time = Fault::MissingEither(Field::Arrive, Field::Depart);
            return Err(if self.to.is_some() { no_time } else { Fault::Missing(Field::To) });
        };
        let next = appointment::take_next(events, settings.date, agenda)?;
        match &self.to {
            Some(to) => Ok(to.clone()),
            None => appointment::place_of(&next, sources, &mut agenda.remarks),
        }
    }

    /// Refuses what these files cannot honour, and remarks on fields that do nothing.
    fn check(&self, sources: &Sources) -> Result<Vec<Remark>, Fault> {
        let (settings, has_feed, mut remarks) =
            (&self.settings, sources.city.timetable().is_some(), Vec::new());
        if sources.city.is_table() && self.format == Format::Geojson {
            return Err(Fault::GeojsonNeedsCoordinates);
        }
        if !has_feed && !settings.talk_on.is_empty() {
            return Err(Fault::VehiclesNeedAFeed);
        }
        if sources.city.is_table() && settings.walk_speed.is_some() {
            remarks.push(Remark::NoEffectInATable(Field::WalkSpeed));
        }
        if settings.trusts_delays && sources.live.is_none() {
            remarks.push(Remark::NoEffectWithoutLiveData(Field::TrustDelays));
        }
        if !settings.ignored.is_empty() && sources.calendars.is_empty() {
            remarks.push(Remark::NoEffectWithoutACalendar(Field::Ignore));
        }
        let for_feeds = [
            (Field::WalkRadius, settings.walk_radius.is_some()),
            (Field::MaxRides, settings.max_rides.is_some()),
            (Field::MaxWalk, settings.max_walk.is_some()),
        ];
        for (field, _) in for_feeds.into_iter().filter(|&(_, is_given)| is_given && !has_feed) {
            remarks.push(Remark::NoEffectWithoutAFeed(field));
        }
        Ok(remarks)
    }

    /// The one that is given, or else the first feed's, the deadline's, or the system's.
    fn zone(&self, sources: &Sources) -> Result<TimeZone, Fault> {
        let given = self.settings.zone.as_ref().map(|given| given.zone.clone());
        let of_feed = || TimeZone::get(sources.city.timetable()?.time_zone()).ok();
        let offset = if let Some((_, time::When::At(time))) = self.when { time.offset } else { None };
        given.or_else(of_feed).or(offset.map(TimeZone::fixed)).map_or_else(zone::system_zone, Ok)
    }
}

fn system_time(time: Timestamp) -> SystemTime {
    SystemTime::try_from(time).expect("a date is checked to be within range")
}

fn system_times(span: Range<Timestamp>) -> Range<SystemTime> {
    system_time(span.start)..system_time(span.end)
}
