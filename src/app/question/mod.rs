//! A question as it is typed, and the [`Trip`] that it means.

pub mod agenda;
mod appointment;
pub mod day;
pub mod events;
mod following;
pub mod journey_id;
pub mod options;
pub mod regular;
pub mod remarks;
pub mod reply;
pub mod typed;
mod whereabouts;

use super::sources::Sources;
use super::sources::city::City;
use crate::app::calendars::diary::Occurrence;
use crate::plan::following::Keeping;
use crate::plan::{Error, Subject, Trip};
use agenda::{Agenda, Appointment, Call, TypedCall};
use events::Events;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use journey_id::AppointmentMark;
use options::{
    ARRIVE, AVOID, BETWEEN, DATE, DEPART, Defaults, FIT_CALL, FROM, Field, NOW, Needs, SEATED, TALK_ON, TO,
    Typed, ZONE,
};
use remarks::{Fault, Remark, Unplaced};
use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, SystemTime};
use typed::time::When;

/// With a feed, no walk is longer unless the question says so, or no journey keeps to it.
const USUAL_WALK_LIMIT: Duration = Duration::from_secs(2 * 3600);

/// With no window given, a call is fitted into this long before the deadline.
const USUAL_WINDOW: SignedDuration = SignedDuration::from_hours(2);

pub struct Question {
    typed: Typed,
    /// The options that it gives itself, and does not take from the defaults.
    own: Vec<Field>,
    format: Format,
    is_bookmarked: bool,
    is_bare: bool,
    /// `None` unless it is for a trip of a day.
    in_a_day: Option<InADay>,
    /// All that is known to be wrong with it so far. Each step goes on with what is left, so that they are told at once.
    faults: Vec<Fault>,
}

/// What a day knows of one of its trips, and no option can say.
#[derive(Clone, Default)]
struct InADay {
    /// The one that the deadline is the start of.
    appointment: Option<(Appointment, AppointmentMark)>,
    /// When the stays before it are over.
    free_from: Option<Timestamp>,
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
    /// An event for your calendar, for each trip
    Ics,
}

struct Meaning<'a> {
    /// By the timetable, with only the fixed calls.
    trip: Trip,
    /// What the trip is given for it.
    goal: String,
    /// Its length and its window.
    movable_call: Option<(Duration, Range<SystemTime>)>,
    /// The times as they were understood.
    agenda: Agenda,
    keeping: Option<Keeping>,
    /// `None` with no calendars.
    events: Option<Events<'a>>,
    /// If not, there is a fault, and the deadline only stands in for one.
    has_a_time: bool,
}

/// With a fault for each of these options that no question could have.
pub fn read_each<'a>(given: impl IntoIterator<Item = (Field, &'a str)>) -> (Typed, Vec<Fault>) {
    let (mut typed, mut seen, mut faults) = (Typed::default(), HashMap::new(), Vec::new());
    for (field, text) in given {
        let index = *seen.entry(field.key).and_modify(|index| *index += 1).or_insert(0);
        if index > 0 && !field.may_repeat {
            faults.extend((index == 1).then_some(Fault::Repeated(field)));
        } else if let Err(why) = typed.take(field, text) {
            faults.push(Fault::Unreadable { field, text: text.to_owned(), why }.at(index));
        }
    }
    (typed, faults)
}

/// The options of a trip or of a day, with the faults that either may have.
fn read_with_defaults(given: &[(Field, &str)], defaults: &Defaults) -> (Typed, Vec<Fault>) {
    let (typed, mut faults) = read_each(defaults.overruled_by(given.iter().copied()).iter());
    if typed.has(BETWEEN) && !typed.has(FIT_CALL) {
        faults.push(Fault::OnlyWith { field: BETWEEN, other: FIT_CALL });
    }
    (typed, faults)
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
    /// Any faults are kept, to be told with those that the files show.
    pub fn read(given: &[(Field, &str)], defaults: &Defaults, format: Format) -> Question {
        let (typed, mut faults) = read_with_defaults(given, defaults);
        for (field, other) in [(DEPART, ARRIVE), (FIT_CALL, DEPART)] {
            if typed.has(field) && typed.has(other) {
                faults.push(Fault::NotWith { field, other });
            }
        }
        // With no time, a calendar may give both ends.
        if typed.has(ARRIVE) || typed.has(DEPART) {
            faults.extend([FROM, TO].into_iter().filter(|&end| !typed.has(end)).map(Fault::Missing));
        }
        Question {
            typed,
            own: given.iter().map(|(field, _)| *field).collect(),
            format,
            is_bookmarked: false,
            is_bare: false,
            in_a_day: None,
            faults,
        }
    }

    /// As the address of a page, which may be opened on any day. A journey that is long over is then no longer
    /// followed; and on the page itself, one that has not left comes with others to choose from.
    pub fn bookmarked(self) -> Question {
        Question { is_bookmarked: true, ..self }
    }

    /// For its journey alone: with no other journeys, and no comparison with the timetable's.
    pub fn bare(self) -> Question {
        Question { is_bare: true, ..self }
    }

    /// Those that can be told without the files.
    pub fn into_faults(self) -> Vec<Fault> {
        self.faults
    }

    /// What stands in for the clock, if anything does.
    pub fn given_now(&self) -> Option<Timestamp> {
        self.typed.now
    }

    fn blame(&self, error: Error, agenda: &Agenda) -> Fault {
        match &agenda.appointment {
            Some(appointment) if !self.typed.has(TO) && error.subject() == Some(Subject::To) => {
                Fault::PlaceOfAppointment { title: appointment.title.clone(), why: Unplaced::Refused(error) }
            }
            _ if error.subject() == Some(Subject::Avoid) && !self.own.contains(&AVOID) => {
                Fault::InTheSettings(Box::new(Fault::Planner { error, day: DATE }))
            }
            _ if self.typed.has(DATE) => Fault::Planner { error, day: DATE },
            _ => Fault::Planner { error, day: self.typed.when().map_or(ARRIVE, |(field, _)| field) },
        }
    }

    /// What it means on these files when the clock reads so. If there are `faults`, it is only what could be made out.
    fn meaning<'a>(&'a self, sources: &'a Sources, clock: Timestamp, faults: &mut Vec<Fault>) -> Meaning<'a> {
        let (typed, on_idle_options) = (&self.typed, self.check(sources, faults));
        let zone = kept(zone(typed, sources), faults).unwrap_or(TimeZone::UTC);
        let mut agenda = Agenda::new(zone, typed.now.unwrap_or(clock));
        agenda.seats_every_call = typed.has(SEATED);
        let mut events = Events::new(sources, typed, &agenda.zone);
        if let Some(events) = &mut events {
            events.is_for_a_day = self.in_a_day.is_some();
        }
        let is_of_the_time = |fault: &Fault| {
            fault.field().is_some_and(|field| [ARRIVE, DEPART, DATE, ZONE, NOW].contains(&field))
        };
        let goal = match faults.iter().any(is_of_the_time) {
            true => None,
            false => kept(self.settle_the_goal(sources, events.as_mut(), &mut agenda), faults),
        };
        let (place, keeping) = goal.map_or((None, None), |goal| (goal.place, goal.keeping));
        let to = place.or(typed.to.clone());
        let from = kept(self.start(sources, events.as_ref(), &mut agenda), faults).flatten();
        if from.is_none() && !faults.iter().any(|fault| fault.field() == Some(FROM)) {
            faults.insert(0, Fault::Missing(FROM));
        }
        let has_a_time = !faults.iter().any(is_of_the_time);

        for (field, index, call) in typed.calls() {
            // With no deadline, nobody knows on which day a call is, or how the clocks go then.
            if let Err(fault) = agenda.add_typed_call(field, call)
                && (has_a_time || matches!(fault, Fault::Backwards { .. }))
            {
                faults.push(fault.at(index));
            }
        }
        if let Some(events) = events.as_ref().filter(|_| has_a_time) {
            faults.extend(events.add_calls(&mut agenda).err());
        }
        let window = if has_a_time { kept(self.window(&mut agenda), faults).flatten() } else { None };
        let goal = to.unwrap_or_default();
        let mut trip = self.trip(from.unwrap_or_default(), goal.clone(), &agenda);
        if let Some((events, window)) = events.as_ref().zip(window.as_ref()) {
            for busy in kept(events.busy_times(window), faults).unwrap_or_default() {
                trip = trip.engaged(system_times(busy));
            }
        }
        agenda.remarks.extend(on_idle_options);
        if typed.zone.as_ref().is_some_and(|zone| zone.is_posix_offset) {
            agenda.remarks.push(Remark::PosixZone(agenda.zone.to_offset(agenda.deadline)));
        }
        let movable_call = typed.fit_call.zip(window.map(system_times));
        Meaning { trip, goal, movable_call, agenda, keeping, events, has_a_time }
    }

    /// Its own, or else where the calendar has the traveller before the appointment, or else the saved one.
    fn start(
        &self,
        sources: &Sources,
        events: Option<&Events>,
        agenda: &mut Agenda,
    ) -> Result<Option<String>, Fault> {
        let by_the_calendar =
            match events.filter(|_| agenda.appointment_mark.is_some() && self.typed.when().is_none()) {
                Some(events) => {
                    let own = self.typed.from.as_deref().filter(|_| self.own.contains(&FROM));
                    whereabouts::start(own, events, &sources.city, agenda)?
                }
                None => None,
            };
        Ok(by_the_calendar.or(self.typed.from.clone()))
    }

    fn trip(&self, from: String, to: String, agenda: &Agenda) -> Trip {
        let mut trip = match agenda.leaves_from {
            Some(depart) => Trip::leaving(from, to, system_time(depart)),
            None => Trip::new(from, to, system_time(agenda.deadline)),
        };
        let of_calendars = agenda.calls.iter().chain(&agenda.later_calls).cloned();
        for Call { span, is_seated, .. } in
            of_calendars.chain(agenda.typed_calls.iter().flat_map(TypedCall::on_each_day))
        {
            trip = if is_seated { trip.busy(system_times(span)) } else { trip.call(system_times(span)) };
        }
        if let Some(time) = self.in_a_day.as_ref().and_then(|day| day.free_from) {
            trip = trip.free_from(system_time(time));
        }
        self.typed.applied_to(trip.now(system_time(agenda.now)).max_walk(USUAL_WALK_LIMIT))
    }

    /// That of the call to fit, if there is one and it could be read.
    fn window(&self, agenda: &mut Agenda) -> Result<Option<Range<Timestamp>>, Fault> {
        match &self.typed.between {
            Some(window) => agenda.resolve(window, BETWEEN).map(Some),
            None if self.typed.has(BETWEEN) || !self.typed.has(FIT_CALL) => Ok(None),
            None => Ok(Some(agenda.deadline - USUAL_WINDOW..agenda.deadline)),
        }
    }

    /// Sets the deadline, or the time of leaving, as it is meant now. It gives the place to go to, if that is an appointment's.
    fn settle_afresh(
        &self,
        sources: &Sources,
        events: Option<&mut Events>,
        agenda: &mut Agenda,
    ) -> Result<Option<String>, Fault> {
        let typed = &self.typed;
        if let Some(when) = self.typed.when() {
            agenda.set(
                when,
                typed.date,
                &Vec::from_iter(typed.calls().map(|(_, _, call)| call).chain(&typed.between)),
            )?;
            let appointment = self.in_a_day.as_ref().and_then(|day| day.appointment.clone());
            (agenda.appointment, agenda.appointment_mark) = appointment.unzip();
            return Ok(None);
        }
        let Some(events) = events else { return Err(Fault::MissingEither(ARRIVE, DEPART)) };
        let city = (!typed.has(TO)).then_some(&*sources.city);
        let next = appointment::take_next(events, typed.date, city, agenda)?;
        place_of_appointment(&next, typed.to.as_deref(), events, &sources.city, agenda)
    }

    /// Refuses what these files cannot honour, and remarks on options that do nothing.
    fn check(&self, sources: &Sources, faults: &mut Vec<Fault>) -> Vec<Remark> {
        let typed = &self.typed;
        if sources.city.is_table() && self.format == Format::Geojson {
            faults.push(Fault::GeojsonNeedsCoordinates);
        }
        // What is saved is for any files, and is passed over where it has no effect.
        let is_idle =
            |field: Field| self.own.contains(&field) && typed.has(field) && !field.needs.are_met_by(sources);
        if is_idle(TALK_ON) {
            faults.push(Fault::VehiclesNeedAFeed);
        }
        if sources.calendars.is_empty() && ![TO, ARRIVE, DEPART].into_iter().any(|field| typed.has(field)) {
            faults.push(Fault::Missing(TO));
        }
        options::ALL.into_iter().filter(|field| is_idle(field)).map(Remark::NoEffect).collect()
    }

    /// Adds what the planner finds wrong with the trip, but for what only follows from a fault that is known.
    fn add_faults_of(&self, meaning: &Meaning, sources: &Sources, faults: &mut Vec<Fault>) {
        for error in sources.city.faults(&meaning.with_movable_call()) {
            let is_made_up = match error.subject() {
                Some(Subject::Date) => !meaning.has_a_time,
                Some(Subject::To) => !self.typed.has(TO) && meaning.agenda.appointment.is_none(),
                _ => false,
            };
            let fault = self.blame(error, &meaning.agenda);
            if !is_made_up && faults.iter().all(|known| known.field() != fault.field()) {
                faults.push(fault);
            }
        }
    }
}

/// That of a question which gives none.
pub fn usual_zone(defaults: &Defaults, sources: &Sources) -> TimeZone {
    zone(&read_each(defaults.iter()).0, sources).unwrap_or(TimeZone::UTC)
}

/// The one that is given, or else the first feed's, the deadline's, or the system's.
fn zone(typed: &Typed, sources: &Sources) -> Result<TimeZone, Fault> {
    let given = typed.zone.as_ref().map(|given| given.zone.clone());
    let of_feed = || TimeZone::get(sources.city.timetable()?.time_zone()).ok();
    let offset = if let Some((_, When::At(time))) = typed.when() { time.offset } else { None };
    given.or_else(of_feed).or(offset.map(TimeZone::fixed)).map_or_else(system_zone, Ok)
}

/// `None` if a goal is `given` in its place.
fn place_of_appointment(
    found: &Occurrence,
    given: Option<&str>,
    events: &Events,
    city: &City,
    agenda: &mut Agenda,
) -> Result<Option<String>, Fault> {
    let mut place = None;
    if let Some(given) = given {
        agenda.remarks.extend(whereabouts::remark_on_the_goal(given, found, events, city));
    } else {
        let mut remarks = Vec::new();
        let placed = appointment::place_of(found, city, &mut remarks);
        agenda.remarks.extend(remarks.into_iter().map(Remark::Calendar));
        place =
            Some(placed.map_err(|why| Fault::PlaceOfAppointment { title: found.event.title.clone(), why })?);
    }
    agenda.appointment_mark = Some(AppointmentMark::of(found, place.clone().unwrap_or_default()));
    Ok(place)
}

/// Its value; or else its fault joins the others.
fn kept<T>(result: Result<T, Fault>, faults: &mut Vec<Fault>) -> Option<T> {
    result.map_err(|fault| faults.push(fault)).ok()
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
