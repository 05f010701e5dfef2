//! A journey's id: all that it takes to find the journey again, as text that is safe in an address.
//!
//! It is a list of numbers in base64, with a version first and a checksum last. It is no promise across releases.
//! Anyone can make one up, so each number is held to a range here, and the planner checks the rest against the files.

use crate::app::calendars::diary::Occurrence;
use crate::plan::chosen::{Chosen, RideMark, Spot, Step, UnixMillis, VisitMark, fingerprint};
use crate::plan::tools::wire::{Wire, write_step};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use jiff::civil::Date;
use std::ops::{Range, RangeInclusive};

/// Half of what the server takes for an address.
pub const MOST_CHARACTERS: usize = 4096;

/// It also makes an id start with a letter, and never with a dash as a flag does.
const VERSION: i64 = 2;

/// From 1980 to the year 9000.
const GIVEN_TIMES: RangeInclusive<UnixMillis> = 315_532_800_000..=221_845_392_000_000;

/// No journey lies further than a year and two days from the time that was given.
const OFFSETS: RangeInclusive<i64> = -368 * 86_400_000..=368 * 86_400_000;

const SMALL: RangeInclusive<i64> = 0..=u32::MAX as i64;

#[derive(Clone, Debug, PartialEq)]
pub struct JourneyId {
    /// The deadline, or the time of leaving.
    pub given: UnixMillis,
    /// The [`fingerprint`] of what the question says of its ends, and of which time it gives.
    pub question: u32,
    pub appointment: Option<AppointmentMark>,
    pub fitted_call: Option<Range<UnixMillis>>,
    pub chosen: Chosen,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AppointmentMark {
    /// The [`fingerprint`] of its key.
    pub event: u32,
    /// What the trip took for its place. It is empty if the question gives the goal.
    pub place: String,
}

impl AppointmentMark {
    pub fn of(found: &Occurrence, place: String) -> AppointmentMark {
        AppointmentMark { event: fingerprint(found.event.key().bytes()), place }
    }
}

impl JourneyId {
    pub fn written(&self) -> String {
        let mut writer = Writer { bytes: Vec::new(), given: self.given };
        writer.numbers([VERSION, self.given, self.question.into(), self.appointment.is_some().into()]);
        if let Some(AppointmentMark { event, place }) = &self.appointment {
            writer.numbers([(*event).into()]);
            writer.text(place.as_bytes());
        }
        writer.numbers([self.fitted_call.is_some().into()]);
        if let Some(call) = &self.fitted_call {
            writer.times([call.start, call.end]);
        }
        writer.times([self.chosen.depart, self.chosen.arrive]);
        for step in &self.chosen.steps {
            writer.step(step);
        }
        sealed(writer.bytes)
    }

    /// `None` unless it is one that [`written`](JourneyId::written) could give.
    pub fn read(text: &str) -> Option<JourneyId> {
        let text = Some(text.trim()).filter(|text| text.len() <= MOST_CHARACTERS)?;
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(text).ok()?;
        let (bytes, checksum) = bytes.split_last_chunk()?;
        if fingerprint(bytes.iter().copied()) != u32::from_le_bytes(*checksum) {
            return None;
        }
        let mut reader = Reader { rest: Wire(bytes), given: 0 };
        reader.number(VERSION..=VERSION)?;
        reader.given = reader.number(GIVEN_TIMES)?;
        let question = reader.small()?;
        let appointment = match reader.flag()? {
            true => Some(AppointmentMark {
                event: reader.small()?,
                place: String::from_utf8(reader.text()?).ok()?,
            }),
            false => None,
        };
        let fitted_call = if reader.flag()? { Some(reader.span()?) } else { None };
        let Range { start: depart, end: arrive } = reader.span()?;
        let mut steps = Vec::new();
        while !reader.rest.is_empty() {
            steps.push(reader.step()?);
        }
        Some(JourneyId {
            given: reader.given,
            question,
            appointment,
            fitted_call,
            chosen: Chosen { depart, arrive, steps },
        })
    }
}

/// With its checksum, by which a link that was cut short is known.
pub fn sealed(mut bytes: Vec<u8>) -> String {
    bytes.extend(fingerprint(bytes.iter().copied()).to_le_bytes());
    BASE64_URL_SAFE_NO_PAD.encode(bytes)
}

// The number that each kind of step starts with.
const RIDE: i64 = 0;
const TAXI: i64 = 1;
const PAUSE_AT_A_STOP: i64 = 2;
const PAUSE_ELSEWHERE: i64 = 3;

struct Writer {
    bytes: Vec<u8>,
    /// Times count from it, which keeps them short.
    given: UnixMillis,
}

impl Writer {
    fn numbers<const N: usize>(&mut self, numbers: [i64; N]) {
        numbers.into_iter().for_each(|number| write_step(&mut self.bytes, number));
    }

    fn times<const N: usize>(&mut self, times: [UnixMillis; N]) {
        self.numbers(times.map(|time| time - self.given));
    }

    fn text(&mut self, text: &[u8]) {
        self.numbers([text.len() as i64]);
        self.bytes.extend(text);
    }

    fn step(&mut self, step: &Step) {
        match *step {
            Step::Ride(RideMark { feed, ref trip_id, date, leaves, is_loose, stays_aboard, on, off }) => {
                self.numbers([RIDE, feed as i64]);
                self.text(trip_id);
                self.numbers([date.year().into(), date.month().into(), date.day().into()]);
                self.times([leaves]);
                self.numbers([is_loose.into(), stays_aboard.into()]);
                self.numbers([on.position as i64, on.stop.into(), off.position as i64, off.stop.into()]);
            }
            Step::Taxi(ref ride) => {
                self.numbers([TAXI]);
                self.times([ride.start, ride.end]);
            }
            Step::Pause { spot, until } => {
                match spot {
                    Spot::Stop(stop) => self.numbers([PAUSE_AT_A_STOP, stop.into()]),
                    Spot::Other { number, count } => {
                        self.numbers([PAUSE_ELSEWHERE, number as i64, count as i64])
                    }
                }
                self.times([until]);
            }
        }
    }
}

struct Reader<'a> {
    rest: Wire<'a>,
    given: UnixMillis,
}

impl Reader<'_> {
    fn number(&mut self, range: RangeInclusive<i64>) -> Option<i64> {
        self.rest.step(&mut 0).ok().filter(|number| range.contains(number))
    }

    fn small<T: TryFrom<i64>>(&mut self) -> Option<T> {
        self.number(SMALL)?.try_into().ok()
    }

    fn flag(&mut self) -> Option<bool> {
        Some(self.number(0..=1)? == 1)
    }

    fn time(&mut self) -> Option<UnixMillis> {
        Some(self.given + self.number(OFFSETS)?)
    }

    fn span(&mut self) -> Option<Range<UnixMillis>> {
        Some(self.time()?..self.time()?).filter(|span| span.start <= span.end)
    }

    fn text(&mut self) -> Option<Vec<u8>> {
        let length = self.small()?;
        let (text, rest) = self.rest.0.split_at_checked(length)?;
        self.rest = Wire(rest);
        Some(text.to_vec())
    }

    fn visit(&mut self) -> Option<VisitMark> {
        Some(VisitMark { position: self.small()?, stop: self.small()? })
    }

    fn step(&mut self) -> Option<Step> {
        Some(match self.number(RIDE..=PAUSE_ELSEWHERE)? {
            RIDE => Step::Ride(RideMark {
                feed: self.small()?,
                trip_id: self.text()?,
                date: Date::new(self.small()?, self.small()?, self.small()?).ok()?,
                leaves: self.time()?,
                is_loose: self.flag()?,
                stays_aboard: self.flag()?,
                on: self.visit()?,
                off: self.visit()?,
            }),
            TAXI => Step::Taxi(self.span()?),
            PAUSE_AT_A_STOP => Step::Pause { spot: Spot::Stop(self.small()?), until: self.time()? },
            _ => Step::Pause {
                spot: Spot::Other { number: self.small()?, count: self.small()? },
                until: self.time()?,
            },
        })
    }
}
