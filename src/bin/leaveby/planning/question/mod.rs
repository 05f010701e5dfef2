//! A question as it is typed, and the [`Trip`] that it means.

pub mod agenda;
mod halves;
mod typed;

use super::field::{Field, Format};
use super::remarks::{Fault, Misread, Remark};
use super::sources::Sources;
use agenda::Agenda;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use leaveby::plan::{Trip, Vehicle};
use std::ops::Range;
use std::time::{Duration, SystemTime};
use typed::{amounts, date, time, zone};

pub struct Question {
    from: String,
    to: String,
    arrive: time::Deadline,
    settings: Settings,
    pub format: Format,
}

/// The fields that may be left out.
#[derive(Default)]
struct Settings {
    calls: Vec<time::Span>,
    fit_call: Option<Duration>,
    between: Option<time::Span>,
    date: Option<date::Day>,
    zone: Option<zone::Zone>,
    boarding: Option<Duration>,
    walk_speed: Option<f64>,
    walk_radius: Option<f64>,
    max_rides: Option<usize>,
    talk_on: Vec<Vehicle>,
}

impl Question {
    /// Refuses all that can be told to be wrong without the files.
    pub fn read<'a>(
        typed: impl Iterator<Item = (Field, &'a str)>,
        format: Format,
    ) -> Result<Question, Fault> {
        let (mut from, mut to, mut arrive, mut settings) = (None, None, None, Settings::default());
        let mut take = |field, text: &str| -> Result<(), Misread> {
            match field {
                Field::From => from = Some(text.to_owned()),
                Field::To => to = Some(text.to_owned()),
                Field::Arrive => arrive = Some(time::deadline(text)?),
                Field::Call => settings.calls.push(time::span(text)?),
                Field::FitCall => settings.fit_call = Some(amounts::minutes(text)?),
                Field::Between => settings.between = Some(time::span(text)?),
                Field::Date => settings.date = Some(date::day(text)?),
                Field::Zone => settings.zone = Some(zone::zone(text)?),
                Field::Boarding => settings.boarding = Some(amounts::minutes(text)?),
                Field::WalkSpeed => settings.walk_speed = Some(text.parse().or(Err(Misread::Number))?),
                Field::WalkRadius => settings.walk_radius = Some(text.parse().or(Err(Misread::Number))?),
                Field::MaxRides => settings.max_rides = Some(text.parse().or(Err(Misread::Count))?),
                Field::TalkOn => settings.talk_on.extend(amounts::vehicles(text)?),
            }
            Ok(())
        };
        for (field, text) in typed {
            take(field, text).map_err(|why| Fault::Unreadable { field, text: text.to_owned(), why })?;
        }
        match (&settings.fit_call, &settings.between) {
            (Some(_), None) => return Err(Fault::OnlyWith { field: Field::FitCall, other: Field::Between }),
            (None, Some(_)) => return Err(Fault::OnlyWith { field: Field::Between, other: Field::FitCall }),
            _ => {}
        }
        Ok(Question {
            from: from.ok_or(Fault::Missing(Field::From))?,
            to: to.ok_or(Fault::Missing(Field::To))?,
            arrive: arrive.ok_or(Fault::Missing(Field::Arrive))?,
            settings,
            format,
        })
    }

    pub fn has_a_date(&self) -> bool {
        self.settings.date.is_some() || self.arrive.date.is_some()
    }

    /// What it means on these files at this time, and its times as they were understood.
    pub fn trip(&self, sources: &Sources, now: Timestamp) -> Result<(Trip, Agenda), Fault> {
        let (settings, on_idle_fields) = (&self.settings, self.check(sources)?);
        let mut agenda = Agenda::new(self.zone(sources)?, self.arrive, settings.date, now)?;
        let mut trip = Trip::new(&self.from, &self.to, system_time(agenda.deadline));
        for call in &settings.calls {
            let call = agenda.resolve(call, Field::Call)?;
            agenda.add_call(call.clone());
            trip = trip.call(system_times(call));
        }
        if let (Some(length), Some(window)) = (settings.fit_call, &settings.between) {
            trip = trip.fit_call(length, system_times(agenda.resolve(window, Field::Between)?));
        }
        trip = settings.walk_speed.into_iter().fold(trip, Trip::walk_speed);
        trip = settings.walk_radius.into_iter().fold(trip, Trip::walk_radius);
        trip = settings.max_rides.into_iter().fold(trip, Trip::max_rides);
        trip = settings.boarding.into_iter().fold(trip, Trip::boarding);
        trip = settings.talk_on.iter().copied().fold(trip, Trip::talk_on);
        if matches!(self.format, Format::Html | Format::Geojson) {
            trip = trip.follow_shapes();
        }
        agenda.remarks.extend(on_idle_fields);
        if settings.zone.as_ref().is_some_and(|zone| zone.is_posix_offset) {
            agenda.remarks.push(Remark::PosixZone(agenda.zone.to_offset(agenda.deadline)));
        }
        Ok((trip, agenda))
    }

    /// Refuses what these files cannot honour, and remarks on fields that do nothing.
    fn check(&self, sources: &Sources) -> Result<Vec<Remark>, Fault> {
        let (settings, has_feed, mut remarks) = (&self.settings, sources.timetable().is_some(), Vec::new());
        if sources.is_table() && self.format == Format::Geojson {
            return Err(Fault::GeojsonNeedsCoordinates);
        }
        if !has_feed && !settings.talk_on.is_empty() {
            return Err(Fault::VehiclesNeedAFeed);
        }
        if sources.is_table() && settings.walk_speed.is_some() {
            remarks.push(Remark::NoEffectInATable(Field::WalkSpeed));
        }
        if !has_feed && settings.walk_radius.is_some() {
            remarks.push(Remark::NoEffectWithoutAFeed(Field::WalkRadius));
        }
        if !has_feed && settings.max_rides.is_some() {
            remarks.push(Remark::NoEffectWithoutAFeed(Field::MaxRides));
        }
        Ok(remarks)
    }

    /// The one that is given, or else the first feed's, the deadline's, or the system's.
    fn zone(&self, sources: &Sources) -> Result<TimeZone, Fault> {
        let given = self.settings.zone.as_ref().map(|given| given.zone.clone());
        let of_feed = || TimeZone::get(sources.timetable()?.time_zone()).ok();
        given.or_else(of_feed).or(self.arrive.offset.map(TimeZone::fixed)).map_or_else(zone::system_zone, Ok)
    }
}

fn system_time(time: Timestamp) -> SystemTime {
    SystemTime::try_from(time).expect("a date is checked to be within range")
}

fn system_times(span: Range<Timestamp>) -> Range<SystemTime> {
    system_time(span.start)..system_time(span.end)
}
