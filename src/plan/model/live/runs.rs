//! One vehicle's way on one day, as live data describes it.

use crate::plan::model::timetable::calendar::UnixTime;
use crate::plan::model::timetable::ids::{FeedId, RouteId, TripId};
use crate::plan::model::timetable::patterns::{Pattern, Run, Seconds, Times, Visit};
use crate::plan::model::timetable::tables::Tables;
use jiff::civil::Date;
use std::borrow::Cow;

/// One of the timetable's runs on one service day, under whichever of its trip's services.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RunKey {
    pub trip: TripId,
    pub shift: Seconds,
    pub date: Date,
}

/// All that an alert can name a run by.
#[derive(Clone, Debug)]
pub struct RunIdentity<'a> {
    pub feed: FeedId,
    pub route: RouteId,
    pub trip_id: Cow<'a, [u8]>,
    pub direction: Option<u8>,
    pub date: Date,
    /// Its first departure. A loose headway has none.
    pub start: Option<Seconds>,
}

pub struct LiveRun {
    /// An index into the layer's files.
    pub file: usize,
    pub identity: RunIdentity<'static>,
    /// The trip whose signs and shape it has.
    pub trip: Option<TripId>,
    /// Under which trip the rules for changes know it.
    pub named_trip: Option<TripId>,
    /// Where its times count from.
    pub day_start: UnixTime,
    pub visits: Vec<Visit>,
    pub scheduled: Vec<Times>,
    /// They never go back. `None` if nothing is predicted.
    pub expected: Option<Vec<Times>>,
}

impl RunKey {
    pub fn of(run: &Run, date: Date) -> RunKey {
        RunKey { trip: run.trip, shift: run.shift, date }
    }
}

impl<'a> RunIdentity<'a> {
    pub fn of(tables: &'a Tables, pattern: &Pattern, run: &Run, date: Date) -> Self {
        let trip = &tables.trips[run.trip];
        RunIdentity {
            feed: tables.stops[pattern.visits[0].stop].feed,
            route: pattern.route,
            trip_id: Cow::Borrowed(tables.texts.bytes(trip.id)),
            direction: trip.direction,
            date,
            start: (!pattern.is_loose).then(|| tables.first_departure(run)),
        }
    }

    pub fn into_owned(self) -> RunIdentity<'static> {
        RunIdentity { trip_id: Cow::Owned(self.trip_id.into_owned()), ..self }
    }
}

impl LiveRun {
    /// The worse of timetable and prediction: it leaves at the earlier, and arrives at the later.
    /// So a vehicle may arrive at a stop after it has left it, but never before it has left the one before.
    pub fn cautious_times(&self) -> Cow<'_, [Times]> {
        let Some(expected) = &self.expected else { return Cow::Borrowed(&self.scheduled) };
        let worse = |(scheduled, expected): (&Times, &Times)| Times {
            arrive: scheduled.arrive.max(expected.arrive),
            depart: scheduled.depart.min(expected.depart),
        };
        self.scheduled.iter().zip(expected).map(worse).collect()
    }
}
