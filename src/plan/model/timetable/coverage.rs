//! The dates that a feed covers.

use super::calendar::{date_at, day_start};
use super::tables::{Feed, Tables};
use crate::plan::tools::index::IdVec;
use jiff::civil::Date;
use jiff::tz::TimeZone;

#[derive(Clone, Copy, Debug)]
pub struct Coverage {
    /// The first and the last service day on which a trip runs.
    pub first: Date,
    pub last: Date,
    /// When the last trip ends, as a Unix time.
    end: i64,
}

impl Coverage {
    /// `None` if no trip of the feed ever runs.
    pub fn of(tables: &Tables, feed: &Feed) -> Option<Coverage> {
        let mut last_arrivals = IdVec::filled(None, tables.services.len());
        for pattern in &tables.patterns.0[feed.patterns.clone()] {
            for run in &pattern.runs {
                let arrival = tables.last_arrival(run, pattern.visits.len() - 1);
                last_arrivals[run.service] = last_arrivals[run.service].max(Some(arrival));
            }
        }
        let of_services = last_arrivals.entries().filter_map(|(service, &arrival)| {
            let arrival = i64::from(arrival?);
            let (first, last) = tables.services[service].extent()?;
            let end = day_start(last, &tables.zones[feed.zone]).map_or(i64::MAX, |start| start + arrival);
            Some(Coverage { first, last, end })
        });
        of_services.reduce(|a, b| Coverage {
            first: a.first.min(b.first),
            last: a.last.max(b.last),
            end: a.end.max(b.end),
        })
    }

    /// The day after the last counts too, if a trip runs on into it.
    pub fn has(&self, date: Date, zone: &TimeZone) -> bool {
        self.first <= date && (date <= self.last || date_at(self.end, zone) >= Some(date))
    }
}
