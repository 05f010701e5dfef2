//! What each trip update comes to: a run that is cancelled, changed or added.

use super::effort::BYTE;
use super::matching::{DatedRun, Matcher};
use super::message::{Id, TripRelationship, TripUpdate};
use super::{extra, predictions, stops};
use crate::plan::model::live::layer::Layer;
use crate::plan::model::live::runs::{LiveRun, RunIdentity, RunKey};
use crate::plan::model::timetable::calendar::day_start;
use crate::plan::model::timetable::ids::FeedId;
use crate::plan::model::timetable::patterns::{Seconds, Times};
use crate::plan::read::gtfs::cells;
use hashbrown::HashMap;
use jiff::civil::Date;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// What a live run keeps for each stop.
const VISIT_BYTES: usize = 28;

/// The last update for each run.
#[derive(Default)]
pub struct Updates {
    updated: HashMap<RunKey, Option<LiveRun>>,
    /// An ordered map, so that equal runs are always searched in one order.
    extra: BTreeMap<ExtraKey, LiveRun>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ExtraKey {
    /// With its id, date and start, as they are given.
    Named(FeedId, [Id; 3]),
    Replacing(RunKey),
    /// It has no id, so it is like no other.
    Numbered(usize),
}

impl Updates {
    /// False if it cannot be used, or only in part.
    pub fn take(&mut self, matcher: &Matcher, file: usize, update: &TripUpdate) -> bool {
        let relationship = update.trip.relationship;
        let name = if relationship == TripRelationship::Duplicated { &update.copy } else { &update.trip };
        let own_key = match name.trip_id[..] {
            [] => ExtraKey::Numbered(self.extra.len()),
            _ => ExtraKey::Named(
                matcher.feed,
                [&name.trip_id, &name.start_date, &name.start_time].map(Id::clone),
            ),
        };
        match relationship {
            TripRelationship::Other => false,
            TripRelationship::New => self.add(own_key, extra::run(matcher, file, update, None)),
            TripRelationship::Duplicated => self.add(own_key, copy(matcher, file, update)),
            TripRelationship::Canceled if self.extra.remove(&own_key).is_some() => true,
            _ => matcher.find(update).is_some_and(|dated| self.change(matcher, file, update, dated)),
        }
    }

    fn change(&mut self, matcher: &Matcher, file: usize, update: &TripUpdate, dated: DatedRun) -> bool {
        let key = RunKey::of(matcher.tables.run(dated.run), dated.date);
        self.extra.remove(&ExtraKey::Replacing(key));
        let still_runs = update.trip.relationship == TripRelationship::Scheduled;
        self.updated
            .insert(key, still_runs.then(|| updated(matcher, timetabled(matcher, file, dated, 0), update)));
        if update.trip.relationship != TripRelationship::Replacement {
            return true;
        }
        let original = timetabled(matcher, file, dated, 0);
        self.add(ExtraKey::Replacing(key), extra::run(matcher, file, update, Some(original)))
    }

    fn add(&mut self, key: ExtraKey, run: Option<LiveRun>) -> bool {
        let Some(run) = run else { return false };
        self.extra.insert(key, run);
        true
    }

    pub fn add_to(self, layer: &mut Layer) {
        (layer.updated, layer.extra) = (self.updated, self.extra.into_values().collect());
    }
}

/// As the timetable has it, but so many seconds later.
fn timetabled(matcher: &Matcher, file: usize, dated: DatedRun, later: Seconds) -> LiveRun {
    let tables = matcher.tables;
    let (pattern, run) = (&tables.patterns[dated.run.pattern], tables.run(dated.run));
    matcher.effort.spend(BYTE * VISIT_BYTES * pattern.visits.len());
    let shifted = |times: &Times| Times {
        arrive: times.arrive + run.shift + later,
        depart: times.depart + run.shift + later,
    };
    LiveRun {
        file,
        identity: RunIdentity::of(tables, pattern, run, dated.date).into_owned(),
        trip: Some(run.trip),
        named_trip: pattern.named_trip,
        day_start: dated.day_start,
        visits: pattern.visits.to_vec(),
        scheduled: tables.all_times(pattern, run).iter().map(shifted).collect(),
        expected: None,
    }
}

fn updated(matcher: &Matcher, mut run: LiveRun, update: &TripUpdate) -> LiveRun {
    let at_each_visit = stops::place(matcher, &run, &update.stops);
    stops::change(matcher, &mut run.visits, &at_each_visit);
    run.expected = predictions::expected_times(&run, &at_each_visit, update.delay);
    run
}

fn copy(matcher: &Matcher, file: usize, update: &TripUpdate) -> Option<LiveRun> {
    let run = *matcher.runs_of(&update.trip.trip_id).first()?;
    let (date, start): (Date, _) =
        (cells::date(&update.copy.start_date)?, cells::time(&update.copy.start_time)?);
    let day_start = day_start(date, matcher.zone(matcher.tables.patterns[run.pattern].route))?;
    let mut copy = timetabled(matcher, file, DatedRun { run, date, day_start }, start - matcher.start(run));
    (copy.identity.trip_id, copy.identity.start) = (Cow::Owned(update.copy.trip_id.to_vec()), Some(start));
    copy.named_trip = None;
    Some(updated(matcher, copy, update))
}
