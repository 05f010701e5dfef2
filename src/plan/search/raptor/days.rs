//! The service days that bear on one trip.

use crate::plan::model::timetable::{ServiceId, Tables, ZoneId, date_at, day_start};
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::tools::IdVec;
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
pub struct DayCache(HashMap<Date, Arc<IdVec<ServiceId, bool>>>);

impl DayCache {
    fn services_on(&mut self, date: Date, tables: &Tables) -> Arc<IdVec<ServiceId, bool>> {
        if self.0.len() >= MOST_KEPT_DAYS && !self.0.contains_key(&date) {
            self.0.clear();
        }
        let work_out = || {
            let mut is_running = IdVec::filled(false, tables.services.len());
            let in_use =
                tables.feeds.entries().filter(|&(feed, _)| tables.superseded_by(feed, date).is_none());
            for &service in in_use.flat_map(|(_, feed)| &feed.services) {
                is_running[service] = tables.services[service].runs_on(date);
            }
            Arc::new(is_running)
        };
        self.0.entry(date).or_insert_with(work_out).clone()
    }
}

/// Every day, in order, whose vehicles may run in a window, whose moments count from `deadline`, a Unix time.
pub fn around(tables: &Tables, window: Range<Moment>, deadline: i64, kept: &mut DayCache) -> Vec<ServiceDay> {
    // A day on each side allows for every zone and clock change.
    let first = date_at(
        deadline + window.start / SECOND - DAY_SECONDS - i64::from(tables.longest_day),
        &TimeZone::UTC,
    );
    let last = date_at(deadline + window.end / SECOND + DAY_SECONDS, &TimeZone::UTC);
    let service_day = |date| {
        let starts = tables.zones.iter().map(|zone| Some(SECOND * (day_start(date, zone)? - deadline)));
        let starts: IdVec<ZoneId, Moment> = starts.collect::<Option<_>>()?;
        let (&earliest, &latest) = starts.iter().min().zip(starts.iter().max())?;
        let overlaps =
            earliest <= window.end && window.start <= latest + SECOND * Moment::from(tables.longest_day);
        overlaps.then(|| ServiceDay { date, starts, is_running: kept.services_on(date, tables) })
    };
    let dates = std::iter::successors(first, |date| date.tomorrow().ok());
    dates.take_while(|&date| Some(date) <= last).filter_map(service_day).collect()
}
