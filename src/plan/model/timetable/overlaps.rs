//! Where several feeds say the same: versions of one feed, and one vehicle in two.

use super::calendar::day_start;
use super::ids::{FeedId, PatternId, RouteId, RunId, StopId};
use super::patterns::{Pattern, Seconds};
use super::tables::{DatedRun, Feed, Tables};
use crate::plan::tools::Id;
use jiff::civil::Date;

/// A stop may move this many metres from one version to the next.
const SAME_STOP_IN_A_VERSION: f64 = 500.0;

/// Two publishers may put one stop this many metres apart.
const SAME_STOP_OF_A_VEHICLE: f64 = 50.0;

impl Tables {
    /// To be called once every feed is read.
    pub fn index_overlaps(&mut self) {
        if self.feeds.len() == 1 {
            return;
        }
        for later in (0..self.feeds.len()).map(FeedId::new) {
            for earlier in (0..later.position()).map(FeedId::new) {
                if self.are_versions(&self.feeds[earlier], &self.feeds[later]) {
                    self.feeds[earlier].versions.push(later);
                    self.feeds[later].versions.push(earlier);
                }
            }
        }
        for (id, pattern) in self.patterns.entries().filter(|(_, pattern)| !pattern.is_loose) {
            let line = (self.routes[pattern.route].name, pattern.visits.len());
            self.patterns_by_line.entry(line).or_default().push(id);
        }
    }

    fn are_versions(&self, one: &Feed, other: &Feed) -> bool {
        let size = |feed: &Feed| (feed.ids.routes.len(), feed.ids.stops.len());
        let (smaller, larger) =
            if size(one) <= size(other) { (&one.ids, &other.ids) } else { (&other.ids, &one.ids) };
        let has_route = |&route: &RouteId| larger.routes.find(smaller.routes.spelling(route)).is_some();
        let has_stop = |&stop: &StopId| {
            let namesake = larger.stops.find(smaller.stops.spelling(stop));
            namesake.is_some_and(|namesake| self.are_within(stop, namesake, SAME_STOP_IN_A_VERSION))
        };
        2 * smaller.routes.all().filter(has_route).count() > smaller.routes.len()
            && 2 * smaller.stops.all().filter(has_stop).count() > smaller.stops.len()
    }

    /// Two stops with no position are in one place if they have one id.
    fn are_within(&self, one: StopId, other: StopId, metres: f64) -> bool {
        let (one, other) = (&self.stops[one], &self.stops[other]);
        match one.point.zip(other.point) {
            Some((here, there)) => here.metres_to(there) <= metres,
            None => one.id == other.id,
        }
    }

    /// Whether two stops with one id are the same stop, in two versions of a feed.
    pub fn is_one_stop_in_two_versions(&self, one: StopId, other: StopId) -> bool {
        self.feeds[self.stops[one].feed].versions.contains(&self.stops[other].feed)
            && self.are_within(one, other, SAME_STOP_IN_A_VERSION)
    }

    /// The version that is used in place of a feed on a day, if there is one.
    pub fn superseded_by(&self, feed: FeedId, date: Date) -> Option<FeedId> {
        let vouches = |feed: FeedId| self.feeds[feed].validity.vouches_for(date);
        let mut versions = self.feeds[feed].versions.iter().copied();
        versions.find(|&other| !vouches(feed) && vouches(other) && self.has_service_on(other, date))
    }

    /// False if a feed has other versions, and it is for those to run on a day.
    pub fn is_current(&self, feed: FeedId, date: Date) -> bool {
        self.feeds[feed].versions.is_empty()
            || self.has_service_on(feed, date) && self.superseded_by(feed, date).is_none()
    }

    /// The patterns of other feeds with the same line name and the same stops. Only those can have twins of its runs.
    pub fn patterns_alongside(&self, pattern: &Pattern) -> Vec<PatternId> {
        let line = (self.routes[pattern.route].name, pattern.visits.len());
        let is_alongside = |&id: &PatternId| {
            let other = &self.patterns[id];
            let mut visits = pattern.visits.iter().zip(&other.visits);
            self.feed_of(other) != self.feed_of(pattern)
                && visits.all(|(own, other)| self.are_within(own.stop, other.stop, SAME_STOP_OF_A_VEHICLE))
        };
        self.patterns_by_line.get(&line).into_iter().flatten().copied().filter(is_alongside).collect()
    }

    /// The runs of other feeds that are the same vehicle.
    pub fn twins(&self, dated: DatedRun) -> Vec<DatedRun> {
        self.twins_among(&self.patterns_alongside(&self.patterns[dated.run.pattern]), dated)
    }

    /// The same, given the patterns alongside its own.
    pub fn twins_among(&self, alongside: &[PatternId], dated: DatedRun) -> Vec<DatedRun> {
        let mut twins = Vec::new();
        for &pattern in alongside {
            // Another feed may count a night run from the day before, or in another zone.
            let dates = [dated.date.yesterday().ok(), Some(dated.date), dated.date.tomorrow().ok()];
            for date in dates.into_iter().flatten() {
                let Some(origin) = day_start(date, self.zone_of(self.patterns[pattern].route)) else {
                    continue;
                };
                let start = self.first_departure(self.run(dated.run)) + (dated.day_start - origin) as Seconds;
                let runs =
                    self.runs_starting_at(pattern, start).filter(|&run| self.keep_pace(run, dated.run));
                twins.extend(runs.filter_map(|run| self.dated(run, date)));
            }
        }
        twins
    }

    /// Whether two runs take the same time from their start to each visit.
    fn keep_pace(&self, one: RunId, other: RunId) -> bool {
        let since_the_start = |run: RunId| {
            let times = self.all_times(&self.patterns[run.pattern], self.run(run));
            times.iter().map(|at| (at.arrive - times[0].depart, at.depart - times[0].depart))
        };
        since_the_start(one).eq(since_the_start(other))
    }
}
