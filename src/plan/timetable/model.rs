//! Timetables as they are kept: flat tables, built once and shared by every trip.

use super::calendar::Service;
use super::rules::Rules;
use crate::plan::geo::Point;
use crate::plan::index::{Id, IdVec, Lists, ids};
use crate::plan::strings::Strings;
use crate::plan::transit::Vehicle;
use hashbrown::HashMap;
use jiff::tz::TimeZone;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::path::PathBuf;

ids! {
    FeedId, StopId, RouteId, TripId, ServiceId, PatternId, ZoneId,
    /// The default is the empty text.
    TextId,
}

/// Counted from noon less 12 hours of a service day.
pub type Seconds = i32;

#[derive(Default)]
pub struct Tables {
    pub feeds: IdVec<FeedId, Feed>,
    pub zones: IdVec<ZoneId, TimeZone>,
    pub stops: IdVec<StopId, Stop>,
    pub routes: IdVec<RouteId, Route>,
    pub trips: IdVec<TripId, FeedTrip>,
    pub services: IdVec<ServiceId, Service>,
    pub patterns: IdVec<PatternId, Pattern>,
    /// The times of every trip, one after another.
    pub times: Vec<Times>,
    pub rules: Rules,
    pub texts: Strings<TextId>,
    /// The texts that are not UTF-8.
    pub decoded: HashMap<TextId, String>,
    pub platforms: Lists<StopId, StopId>,
    /// The patterns that call at each stop, and where along them.
    pub patterns_at: Lists<StopId, (PatternId, u32)>,
    /// The latest time of any run.
    pub longest_day: Seconds,
}

pub struct Feed {
    pub path: PathBuf,
    pub zone: ZoneId,
    pub notes: Vec<String>,
    pub patterns: Range<usize>,
}

pub struct Stop {
    pub feed: FeedId,
    pub id: TextId,
    pub name: TextId,
    pub point: Point,
    pub parent: Option<StopId>,
    /// False for a station or an entrance.
    pub is_platform: bool,
}

pub struct Route {
    pub name: TextId,
    pub vehicle: Vehicle,
    pub zone: ZoneId,
}

pub struct FeedTrip {
    pub id: TextId,
    pub route: RouteId,
    pub service: ServiceId,
    pub headsign: TextId,
    pub shape: TextId,
}

/// Runs of one route that visit the same stops in the same way.
pub struct Pattern {
    pub route: RouteId,
    /// A trip that a rule for changes names has patterns to itself.
    pub named_trip: Option<TripId>,
    pub visits: Box<[Visit]>,
    /// In order, none overtaking another. If `is_loose`, they are the spans of one trip.
    pub runs: Box<[Run]>,
    pub is_loose: bool,
    pub hours: Range<Seconds>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Visit {
    pub stop: StopId,
    pub headsign: TextId,
    pub pickup: Halting,
    pub drop_off: Halting,
    pub is_interpolated: bool,
}

/// Every stop of every trip is hashed, and one write is quicker than five.
impl Hash for Visit {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let manner = self.pickup as u64 | (self.drop_off as u64) << 2 | u64::from(self.is_interpolated) << 4;
        state.write_u64(self.stop.position() as u64 ^ (self.headsign.position() as u64) << 27 ^ manner << 59);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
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

/// A vehicle's times are its trip's, shifted by `shift`. With a loose headway, a ride may have
/// any shift up to `last_shift`, and lasts `headway` longer.
#[derive(Clone, Copy)]
pub struct Run {
    pub trip: TripId,
    pub service: ServiceId,
    pub first_times: u32,
    pub shift: Seconds,
    pub last_shift: Seconds,
    pub headway: Seconds,
}

impl Tables {
    pub fn text(&self, id: TextId) -> &str {
        self.decoded.get(&id).map_or_else(|| self.texts.text(id), String::as_str)
    }

    pub fn stop_name(&self, stop: StopId) -> &str {
        self.text(self.stops[stop].name)
    }

    /// The latest that a run can be at a position.
    pub fn last_arrival(&self, run: &Run, position: usize) -> Seconds {
        self.times(run, position).arrive + run.last_shift + run.headway
    }

    #[inline]
    pub fn times(&self, run: &Run, position: usize) -> Times {
        self.times[run.first_times as usize + position]
    }
}

impl Feed {
    /// What to call it in a message.
    pub fn name(&self) -> String {
        crate::plan::error::quoted(&self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy())
    }
}
