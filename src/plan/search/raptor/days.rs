//! The service days that bear on one trip.

use crate::plan::model::timetable::calendar::{date_at, day_start};
use crate::plan::model::timetable::ids::{ServiceId, ZoneId};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::tools::index::IdVec;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::ops::Range;

const DAY_SECONDS: i64 = 24 * 3600;

pub struct ServiceDay {
    pub date: Date,
    /// Where its times count from, in each zone.
    pub starts: IdVec<ZoneId, Moment>,
    pub is_running: IdVec<ServiceId, bool>,
}

/// Every day, in order, whose vehicles may run in a window, whose moments count from `deadline`, a Unix time.
pub fn around(tables: &Tables, window: Range<Moment>, deadline: i64) -> Vec<ServiceDay> {
    // A day on each side allows for every zone and clock change, and for an alternative that leaves sooner.
    let first = date_at(
        deadline + window.start / SECOND - DAY_SECONDS - i64::from(tables.longest_day),
        &TimeZone::UTC,
    );
    let last = date_at(deadline + window.end / SECOND + DAY_SECONDS, &TimeZone::UTC);
    let service_day = |date| {
        let starts = tables.zones.iter().map(|zone| Some(SECOND * (day_start(date, zone)? - deadline)));
        let is_running = tables.services.iter().map(|service| service.runs_on(date)).collect();
        Some(ServiceDay { date, starts: starts.collect::<Option<_>>()?, is_running })
    };
    let dates = std::iter::successors(first, |date| date.tomorrow().ok());
    dates.take_while(|&date| Some(date) <= last).filter_map(service_day).collect()
}
