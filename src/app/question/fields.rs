//! Reads each field of a question by itself.

use super::options::Field;
use super::remarks::{Fault, Misread};
use super::typed::{amounts, date, time, zone};
use crate::plan::Vehicle;
use jiff::Timestamp;
use std::time::Duration;

/// The fields that may be left out.
#[derive(Default)]
pub struct Settings {
    pub calls: Vec<time::Span>,
    pub fit_call: Option<Duration>,
    pub between: Option<time::Span>,
    pub date: Option<date::Day>,
    pub zone: Option<zone::Zone>,
    pub boarding: Option<Duration>,
    pub walk_speed: Option<f64>,
    pub walk_radius: Option<f64>,
    pub max_rides: Option<usize>,
    pub max_walk: Option<Duration>,
    pub margin: Option<Duration>,
    pub now: Option<Timestamp>,
    pub talk_on: Vec<Vehicle>,
    pub trusts_delays: bool,
    /// Parts of the titles of events.
    pub ignored: Vec<String>,
}

/// Each field by itself, before they are held against each other.
#[derive(Default)]
pub struct Fields {
    pub from: Option<String>,
    pub to: Option<String>,
    pub arrive: Option<time::When>,
    pub depart: Option<time::When>,
    pub settings: Settings,
}

impl Fields {
    pub fn read<'a>(typed: impl Iterator<Item = (Field, &'a str)>) -> Result<Fields, Fault> {
        let (mut fields, mut given) = (Fields::default(), Vec::new());
        for (field, text) in typed {
            if given.contains(&field) {
                return Err(Fault::Repeated(field));
            }
            if !field.may_repeat() {
                given.push(field);
            }
            fields.take(field, text).map_err(|why| Fault::Unreadable {
                field,
                text: text.to_owned(),
                why,
            })?;
        }
        Ok(fields)
    }

    fn take(&mut self, field: Field, text: &str) -> Result<(), Misread> {
        let settings = &mut self.settings;
        match field {
            Field::From => self.from = Some(text.to_owned()),
            Field::To => self.to = Some(text.to_owned()),
            Field::Arrive => self.arrive = Some(time::when(text)?),
            Field::Depart => self.depart = Some(time::when(text)?),
            Field::Now => settings.now = Some(time::instant(text)?),
            Field::Margin => settings.margin = Some(amounts::minutes(text)?),
            Field::MaxWalk => settings.max_walk = Some(amounts::minutes(text)?),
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
            Field::TrustDelays => settings.trusts_delays = amounts::switch(text)?,
            // Every title holds the empty text, so it would drop every call.
            Field::Ignore if text.trim().is_empty() => return Err(Misread::Title),
            Field::Ignore => settings.ignored.push(text.to_owned()),
        }
        Ok(())
    }
}
