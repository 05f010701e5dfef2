//! The service days that bear on one trip.

use crate::plan::model::timetable::calendar::{date_at, day_start};
use crate::plan::model::timetable::ids::{ServiceId, ZoneId};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::tools::index::IdVec;
use hashbrown::HashMap;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use std::ops::Range;
use std::sync::Arc;

const DAY_SECONDS: i64 = 24 * 3600;

const MOST_KEPT_DAYS: usize = 16;

pub struct ServiceDay {
    pub date: Date,
    /// Where its times count from, in each zone.
    pub starts: IdVec<ZoneId, Moment>,
    pub is_running: Arc<IdVec<ServiceId, bool>>,
}

/// Which services run on the dates that recent trips have asked for. A large feed has tens of thousands.
#[derive(Default)]
pub struct KeptDays(HashMap<Date, Arc<IdVec<ServiceId, bool>>>);

impl KeptDays {
    fn services_on(&mut self, date: Date, tables: &Tables) -> Arc<IdVec<ServiceId, bool>> {
        if self.0.len() >= MOST_KEPT_DAYS && !self.0.contains_key(&date) {
            self.0.clear();
        }
        let work_out = || Arc::new(tables.services.iter().map(|service| service.runs_on(date)).collect());
        self.0.entry(date).or_insert_with(work_out).clone()
    }
}

/// Every day, in order, whose vehicles may run in a window, whose moments count from `deadline`, a Unix time.
pub fn around(tables: &Tables, window: Range<Moment>, deadline: i64, kept: &mut KeptDays) -> Vec<ServiceDay> {
    // A day on each side allows for every zone and clock change, and for an alternative that leaves sooner.
    let first = date_at(
        deadline + window.start / SECOND - DAY_SECONDS - i64::from(tables.longest_day),
        &TimeZone::UTC,
    );
    let last = date_at(deadline + window.end / SECOND + DAY_SECONDS, &TimeZone::UTC);
    let service_day = |date| {
        let starts = tables.zones.iter().map(|zone| Some(SECOND * (day_start(date, zone)? - deadline)));
        let is_running = kept.services_on(date, tables);
        Some(ServiceDay { date, starts: starts.collect::<Option<_>>()?, is_running })
    };
    let dates = std::iter::successors(first, |date| date.tomorrow().ok());
    dates.take_while(|&date| Some(date) <= last).filter_map(service_day).collect()
}
