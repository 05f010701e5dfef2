//! What one cell means.

use super::flaws::{BadRow, flaw};
use crate::plan::model::timetable::{Colour, Halting, IdIndex, Seconds, StopId, Vehicle};
use crate::plan::read::fault::Expected;
use crate::plan::tools::strings::is_same;
use crate::plan::tools::{Id, IdVec, OutOfMemory, Point, memory};
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::ops::RangeInclusive;

/// The basic route types, and the extended ones. The first range that fits decides.
#[rustfmt::skip]
const VEHICLES: [(RangeInclusive<u32>, Vehicle); 16] = [
    (0..=0, Vehicle::Tram), (1..=1, Vehicle::Subway), (2..=2, Vehicle::Rail), (3..=3, Vehicle::Bus),
    (4..=4, Vehicle::Ferry), (5..=5, Vehicle::Tram), (11..=11, Vehicle::Bus),
    (100..=199, Vehicle::Rail), (200..=299, Vehicle::Bus), (300..=399, Vehicle::Rail),
    // A monorail, as with the basic type 12.
    (405..=405, Vehicle::Other), (400..=699, Vehicle::Subway), (700..=899, Vehicle::Bus),
    (900..=999, Vehicle::Tram), (1000..=1099, Vehicle::Ferry), (1200..=1299, Vehicle::Ferry),
];

pub fn vehicle(route_type: &[u8]) -> Vehicle {
    let known =
        whole(route_type).and_then(|number| VEHICLES.iter().find(|(types, _)| types.contains(&number)));
    known.map_or(Vehicle::Other, |(_, vehicle)| *vehicle)
}

/// A bus on demand, or a taxi of any kind.
pub fn is_on_demand(route_type: &[u8]) -> bool {
    matches!(whole(route_type), Some(715 | 1500..=1599))
}

/// Six hexadecimal digits, which some publishers write after a `#`.
pub fn colour(cell: &[u8]) -> Option<Colour> {
    let digits = Some(cell.strip_prefix(b"#").unwrap_or(cell)).filter(|digits| digits.len() == 6)?;
    digits.iter().try_fold(0, |value, &digit| Some(16 * value + char::from(digit).to_digit(16)?)).map(Colour)
}

/// The first of them that is not blank.
pub fn first_filled<'a>(cells: &[&'a [u8]]) -> &'a [u8] {
    cells.iter().find(|cell| !cell.is_empty()).unwrap_or(&&[][..])
}

#[inline]
fn digits(cell: &[u8]) -> Option<u32> {
    let value = |value: u32, byte: &u8| value.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?);
    cell.iter().try_fold(0, value).filter(|_| !cell.is_empty())
}

/// Data tools write `3.0` in a column that has blanks.
#[inline]
pub fn whole(cell: &[u8]) -> Option<u32> {
    digits(cell).or_else(|| {
        decimal(cell)
            .filter(|value| value.fract() == 0.0 && (0.0..4e9).contains(value))
            .map(|value| value as u32)
    })
}

/// Some feeds number their stops with a date and a time.
#[inline]
pub fn sequence(cell: &[u8]) -> Option<i64> {
    whole(cell).map(i64::from).or_else(|| {
        let text = std::str::from_utf8(cell).ok()?;
        text.strip_suffix(".0").unwrap_or(text).parse().ok()
    })
}

/// A length or a time, which is not below 0.
pub fn amount(cell: &[u8]) -> Option<f64> {
    decimal(cell).filter(|&value| value >= 0.0)
}

/// With a decimal point or comma.
#[inline]
pub fn decimal(cell: &[u8]) -> Option<f64> {
    if cell.is_empty() { None } else { plain_decimal(cell).or_else(|| any_decimal(cell)) }
}

/// Digits with at most a sign and a point. With so few, one division rounds as `parse` does.
#[inline]
fn plain_decimal(cell: &[u8]) -> Option<f64> {
    const POWERS: [f64; 15] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let (sign, number) = cell.strip_prefix(b"-").map_or((1.0, cell), |number| (-1.0, number));
    if number.len() > POWERS.len() || !number.last()?.is_ascii_digit() {
        return None;
    }
    let (mut value, mut decimals) = (0, None);
    for (index, &byte) in number.iter().enumerate() {
        match byte {
            b'0'..=b'9' => value = 10 * value + i64::from(byte - b'0'),
            b'.' if decimals.is_none() => decimals = Some(number.len() - index - 1),
            _ => return None,
        }
    }
    Some(sign * value as f64 / POWERS[decimals.unwrap_or(0)])
}

fn any_decimal(cell: &[u8]) -> Option<f64> {
    let text = std::str::from_utf8(cell).ok()?;
    let value = text.parse().or_else(|_| text.replace(',', ".").replace('\u{2212}', "-").parse());
    value.ok().filter(|value: &f64| value.is_finite())
}

pub fn point(lat: &[u8], lon: &[u8]) -> Option<Point> {
    Point::new(decimal(lat)?, decimal(lon)?)
}

/// `H:MM:SS` or `H:MM`, with up to three digits of hours.
#[inline]
pub fn time(cell: &[u8]) -> Option<Seconds> {
    let (hours, minutes, seconds) = match cell {
        [hours @ .., b':', m, n, b':', s, t] => (hours, [*m, *n], [*s, *t]),
        [hours @ .., b':', m, n] => (hours, [*m, *n], *b"00"),
        _ => return None,
    };
    let sixtieths = |[tens, ones]: [u8; 2]| {
        let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
        (tens < 6 && ones < 10).then(|| u32::from(10 * tens + ones))
    };
    Some(
        (digits(hours).filter(|&hours| hours < 1000)? * 3600 + sixtieths(minutes)? * 60 + sixtieths(seconds)?)
            as Seconds,
    )
}

/// `YYYYMMDD`, or the same with dashes or slashes.
pub fn date(cell: &[u8]) -> Option<Date> {
    let number = match cell {
        [_, _, _, _, b'-' | b'/', _, _, b'-' | b'/', _, _] => {
            digits(&[&cell[..4], &cell[5..7], &cell[8..]].concat())?
        }
        _ => whole(cell).filter(|number| (10_000_000..100_000_000).contains(number))?,
    };
    Date::new((number / 10_000) as i16, (number / 100 % 100) as i8, (number % 100) as i8).ok()
}

/// A blank cell is 0.
#[inline]
pub fn code(cell: &[u8]) -> Option<u32> {
    match cell {
        [] => Some(0),
        [digit @ b'0'..=b'9'] => Some(u32::from(digit - b'0')),
        _ => whole(cell),
    }
}

/// A `wheelchair_boarding` or a `wheelchair_accessible`. Any value but the two that answer says nothing.
pub fn is_step_free(cell: &[u8]) -> Option<bool> {
    match code(cell)? {
        1 => Some(true),
        2 => Some(false),
        _ => None,
    }
}

pub fn zone(cell: &[u8]) -> Option<TimeZone> {
    TimeZone::get(std::str::from_utf8(cell).ok()?).ok()
}

#[inline]
pub fn halting(cell: &[u8]) -> Option<Halting> {
    [Halting::Regular, Halting::Never, Halting::ByPhone, Halting::ByAskingTheDriver]
        .get(code(cell)? as usize)
        .copied()
}

/// NaN if the cell holds none.
#[inline]
pub fn distance(cell: &[u8]) -> f32 {
    decimal(cell).map(|value| value as f32).filter(|value| value.is_finite()).unwrap_or(f32::NAN)
}

// Looking up the ids in a feed's cells.

pub enum Added<I> {
    New(I),
    Again(I),
}

/// A row that is there twice is one row. Another under the same id is a flaw.
pub fn check_repeat(is_identical: bool, column: &'static str, id: &[u8]) -> Result<(), BadRow> {
    if is_identical { Ok(()) } else { Err(flaw(column, id, Expected::NewId)) }
}

impl<I: Id + Default> IdIndex<I> {
    #[inline]
    pub fn known(&self, column: &'static str, id: &[u8]) -> Result<I, BadRow> {
        self.find(id).ok_or_else(|| flaw(column, id, Expected::KnownId))
    }

    /// Adds an id, whose item the caller then adds. If an earlier row has it, gives that row's index.
    pub fn add(&mut self, column: &'static str, id: &[u8]) -> Result<Added<I>, BadRow> {
        if id.is_empty() {
            return Err(flaw(column, id, Expected::NewId));
        }
        let count = self.len();
        let index = self.find_or_add(id)?;
        Ok(if self.len() > count { Added::New(index) } else { Added::Again(index) })
    }
}

/// Finds the stops of `stop_times.txt`, which mostly come in an order seen before. Guessing the
/// next one saves hashing its id.
pub struct StopGuesser<'a> {
    ids: &'a IdIndex<StopId>,
    /// What last came after each stop, and its id; blank at first.
    followers: IdVec<StopId, (StopId, &'a [u8])>,
    latest: StopId,
}

impl<'a> StopGuesser<'a> {
    pub fn new(ids: &'a IdIndex<StopId>, stop_count: usize) -> Result<Self, OutOfMemory> {
        memory::expect_to_use(stop_count * size_of::<(StopId, &[u8])>())?;
        let followers = IdVec::filled(Default::default(), stop_count.max(1));
        Ok(StopGuesser { ids, followers, latest: StopId::default() })
    }

    #[inline]
    pub fn known(&mut self, id: &[u8]) -> Result<StopId, BadRow> {
        let (mut stop, spelling) = self.followers[self.latest];
        if id.is_empty() || !is_same(spelling, id) {
            stop = self.ids.known("stop_id", id)?;
            self.followers[self.latest] = (stop, self.ids.spelling(stop));
        }
        self.latest = stop;
        Ok(stop)
    }
}
