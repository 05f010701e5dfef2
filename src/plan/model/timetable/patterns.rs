//! Patterns and their runs, which the RAPTOR paper calls routes and trips.

use super::ids::{RouteId, ServiceId, StopId, TextId, TripId};
use crate::plan::tools::{Id, Plane, Point};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

/// Counted from noon less 12 hours of a service day.
pub type Seconds = i32;

/// Runs of one route that visit the same stops in the same way.
pub struct Pattern {
    pub route: RouteId,
    /// A trip that a rule for changes names has patterns to itself.
    pub named_trip: Option<TripId>,
    pub visits: Box<[Visit]>,
    /// In order, none overtaking another. If `is_loose`, they are the spans of one trip.
    pub runs: Box<[Run]>,
    /// Whether it has a headway and no fixed times.
    pub is_loose: bool,
    /// From its first departure to its last arrival.
    pub hours: Range<Seconds>,
}

/// A pattern's call at one stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Visit {
    pub stop: StopId,
    pub headsign: TextId,
    pub pickup: Halting,
    pub drop_off: Halting,
    /// Whether its times are interpolated, or are no timepoint.
    pub is_estimated: bool,
}

/// Every stop of every trip is hashed, and one write is quicker than five.
impl Hash for Visit {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let manner = self.pickup as u64 | (self.drop_off as u64) << 2 | u64::from(self.is_estimated) << 4;
        state.write_u64(self.stop.position() as u64 ^ (self.headsign.position() as u64) << 27 ^ manner << 59);
    }
}

/// A `pickup_type` or a `drop_off_type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halting {
    Regular,
    Never,
    ByPhone,
    ByAskingTheDriver,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Times {
    pub arrive: Seconds,
    pub depart: Seconds,
}

/// One vehicle's way along a pattern. A trip with headways has many.
///
/// Its times are those at `first_times`, shifted by `shift`. With a loose headway, a ride may have any shift
/// up to `last_shift`, and lasts `headway` longer.
#[derive(Clone, Copy)]
pub struct Run {
    pub trip: TripId,
    pub service: ServiceId,
    /// Where its times start in `Tables::times`.
    pub first_times: u32,
    pub shift: Seconds,
    pub last_shift: Seconds,
    pub headway: Seconds,
}

// The part of a trip's shape that one ride follows.

/// A shape that passes a stop further off than this many metres is not that trip's.
const OFF_THE_SHAPE: f64 = 500.0;

const MOST_PAIRINGS: usize = 20_000_000;

/// The line from `stops[on]` to `stops[off]`. `None` if the shape does not fit them.
pub fn cut(shape: &[Point], stops: &[Point], on: usize, off: usize) -> Option<Vec<Point>> {
    if shape.len() < 2 || shape.len() * stops.len() > MOST_PAIRINGS {
        return None;
    }
    let segments = pair_with_segments(shape, stops)?;
    let foot = |stop: usize| {
        let ends = &shape[segments[stop]..segments[stop] + 2];
        let foot = Plane::around(stops[stop]).foot_on(ends);
        (foot.metres_away <= OFF_THE_SHAPE).then(|| foot.point(ends))
    };
    let between = &shape[segments[on] + 1..=segments[off]];
    let mut line = [&[stops[on], foot(on)?], between, &[foot(off)?, stops[off]]].concat();
    line.dedup();
    (line.len() > 1).then_some(line)
}

/// Pairs all the stops with the shape's segments, in order and as closely as can be, so that a
/// line which passes a place twice is cut at the right pass.
fn pair_with_segments(shape: &[Point], stops: &[Point]) -> Option<Vec<usize>> {
    // The least sum of distances up to a stop, if that stop is at a segment.
    let mut costs: Vec<Vec<f32>> = Vec::new();
    for &stop in stops {
        let plane = Plane::around(stop);
        let (mut row, mut best_before) = (Vec::with_capacity(shape.len()), f32::INFINITY);
        for (segment, ends) in shape.windows(2).enumerate() {
            best_before = best_before.min(costs.last().map_or(0.0, |before| before[segment]));
            row.push(best_before + plane.foot_on(ends).metres_away as f32);
        }
        costs.push(row);
    }
    let mut segments = vec![shape.len() - 2; stops.len() + 1];
    for (stop, row) in costs.iter().enumerate().rev() {
        segments[stop] = (0..=segments[stop + 1]).min_by(|&a, &b| row[a].total_cmp(&row[b]))?;
    }
    Some(segments)
}

/// A line's, as `0xRRGGBB`. It displays as `#RRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub u32);

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06X}", self.0)
    }
}

/// A kind of vehicle. It displays as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Vehicle {
    /// A tram or light rail, also on a cable.
    Tram,
    /// A subway or metro.
    Subway,
    /// A train.
    Rail,
    /// A bus, coach or trolleybus.
    Bus,
    /// A boat.
    Ferry,
    /// Anything else, such as a funicular or a cable car.
    Other,
}

const OTHER_NAMES: [(&str, Vehicle); 10] = [
    ("train", Vehicle::Rail),
    ("railway", Vehicle::Rail),
    ("metro", Vehicle::Subway),
    ("underground", Vehicle::Subway),
    ("tube", Vehicle::Subway),
    ("streetcar", Vehicle::Tram),
    ("light rail", Vehicle::Tram),
    ("coach", Vehicle::Bus),
    ("buses", Vehicle::Bus),
    ("boat", Vehicle::Ferry),
];

impl Vehicle {
    pub(crate) const ALL: [Vehicle; 6] =
        [Vehicle::Tram, Vehicle::Subway, Vehicle::Rail, Vehicle::Bus, Vehicle::Ferry, Vehicle::Other];

    /// By the name that it displays as, or another for it, in any case and number.
    pub(crate) fn called(text: &str) -> Option<Vehicle> {
        let text = text.trim().to_lowercase();
        let is_it = |name: &str| text == name || text.strip_suffix('s') == Some(name);
        let by_another_name =
            OTHER_NAMES.into_iter().find(|(name, _)| is_it(name)).map(|(_, vehicle)| vehicle);
        Vehicle::ALL.into_iter().find(|vehicle| is_it(&vehicle.to_string())).or(by_another_name)
    }

    /// In km/h, with room to spare. "Anything else" may fly.
    pub(crate) fn top_speed(self) -> f64 {
        match self {
            Vehicle::Ferry => 110.0,
            Vehicle::Tram | Vehicle::Subway | Vehicle::Bus => 150.0,
            Vehicle::Rail => 500.0,
            Vehicle::Other => 1000.0,
        }
    }
}

impl fmt::Display for Vehicle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Vehicle::Tram => "tram",
            Vehicle::Subway => "subway",
            Vehicle::Rail => "rail",
            Vehicle::Bus => "bus",
            Vehicle::Ferry => "ferry",
            Vehicle::Other => "other",
        })
    }
}
