//! Feeds that are loaded, and what a traveller should know of them.

use crate::plan::error::{Cause, Error, TripFault};
use crate::plan::model::timetable::{Coverage, FeedId, Tables, date_at};
use crate::plan::notes::{EmptyDay, FeedCaveat, Note, Uncovered};
use crate::plan::read::fault::ReadError;
use crate::plan::read::gtfs::{self, FeedReport};
use crate::plan::tools::{IdVec, memory};
use jiff::civil::Date;
use std::path::PathBuf;

pub struct Feeds {
    pub tables: Tables,
    pub reports: IdVec<FeedId, FeedReport>,
    pub coverages: IdVec<FeedId, Option<Coverage>>,
}

impl Feeds {
    pub fn read(files: &[(PathBuf, String)], progress: &dyn Fn(u64, u64)) -> Result<Feeds, Error> {
        let (tables, reports) = gtfs::read(files, progress)?;
        // A search's memory is counted too.
        memory::expect_to_use(300 * tables.stops.len() + 24 * tables.services.len())
            .map_err(ReadError::from)?;
        let coverages = tables.feeds.iter().map(|feed| Coverage::of(&tables, feed)).collect();
        let feeds = Feeds { tables, reports, coverages };
        if feeds.tables.patterns.is_empty() {
            return Err(Cause::NothingToPlanOn(feeds.notes()).into());
        }
        Ok(feeds)
    }

    pub fn note(&self, feed: FeedId, caveat: FeedCaveat) -> Note {
        Note::Feed { feed: self.tables.feeds[feed].name.clone(), caveat }
    }

    /// Those that hold for every trip.
    pub fn notes(&self) -> Vec<Note> {
        let mut notes = Vec::new();
        for (feed, report) in self.reports.entries() {
            if report.flaws.count > 0 {
                notes.push(self.note(feed, FeedCaveat::Flaws(report.flaws.clone())));
            }
            if report.on_demand_rows > 0 {
                notes.push(self.note(feed, FeedCaveat::OnDemandRows(report.on_demand_rows)));
            }
            if let Some(page) = report.code_page {
                notes.push(self.note(feed, FeedCaveat::CodePage(page)));
            }
        }
        notes
    }

    /// Refuses a deadline, as a Unix time, that no feed covers. Otherwise gives a note on each that
    /// does not, or whose publisher does not vouch for that date.
    pub fn check_dates(&self, deadline: i64) -> Result<Vec<Note>, TripFault> {
        let (mut gaps, mut notes) = (Vec::new(), Vec::new());
        for (id, feed) in self.tables.feeds.entries() {
            let zone = &self.tables.zones[feed.zone];
            let (coverage, date, validity) = (self.coverages[id], date_at(deadline, zone), feed.validity);
            notes.extend(date.and_then(|date| self.note_on_a_rival(id, date)));
            if !coverage.zip(date).is_some_and(|(coverage, date)| coverage.has(date, zone)) {
                gaps.push((feed.name.clone(), Uncovered { coverage, date }));
            } else if let Some((other, date)) =
                date.and_then(|date| Some((self.tables.superseded_by(id, date)?, date)))
            {
                notes
                    .push(self.note(id, FeedCaveat::Superseded(self.tables.feeds[other].name.clone(), date)));
            } else if let Some(first) = validity.first.filter(|&first| date < Some(first)) {
                notes.push(self.note(id, FeedCaveat::NotYetValid(first)));
            } else if let Some(last) = validity.last.filter(|&last| date > Some(last)) {
                notes.push(self.note(id, FeedCaveat::NoLongerValid(last)));
            }
        }
        if gaps.len() == self.tables.feeds.len() {
            return Err(TripFault::Uncovered(gaps, self.notes()));
        }
        notes.extend(
            gaps.into_iter().map(|(feed, gap)| Note::Feed { feed, caveat: FeedCaveat::Uncovered(gap) }),
        );
        Ok(notes)
    }

    /// If a feed and a later version of it are both used on a day.
    fn note_on_a_rival(&self, feed: FeedId, date: Date) -> Option<Note> {
        let tables = &self.tables;
        let is_a_rival = |&&other: &&FeedId| {
            other > feed && tables.is_current(feed, date) && tables.is_current(other, date)
        };
        let &other = tables.feeds[feed].versions.iter().find(is_a_rival)?;
        Some(self.note(feed, FeedCaveat::RunsBeside(tables.feeds[other].name.clone(), date)))
    }

    /// If no trip runs on the day of a Unix time, by the first feed's clock.
    pub fn empty_day_at(&self, time: i64) -> Option<EmptyDay> {
        let tables = &self.tables;
        let date = date_at(time, &tables.zones[tables.feeds[FeedId::default()].zone])?;
        if tables.feeds.entries().any(|(feed, _)| tables.has_service_on(feed, date)) {
            return None;
        }
        let services = tables.feeds.iter().flat_map(|feed| &feed.services).map(|&id| &tables.services[id]);
        let before = services.clone().filter_map(|service| service.last_day_until(date)).max();
        Some(EmptyDay {
            date,
            before,
            after: services.filter_map(|service| service.first_day_from(date)).min(),
        })
    }
}
