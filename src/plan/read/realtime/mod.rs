//! Reads GTFS-Realtime messages, and fits them to a timetable as a [`Layer`].

mod alerts;
pub mod decode;
mod matching;
pub mod message;
mod runs;

use super::fault::ReadError;
use super::gtfs::cells;
use crate::plan::model::live::{FileReport, Layer, LiveRun, RunIdentity, RunKey};
use crate::plan::model::timetable::{Feed, FeedId, Seconds, Tables, Times, UnixTime, day_start};
use crate::plan::tools::Id;
use hashbrown::{HashMap, HashSet};
use jiff::civil::Date;
use matching::{BYTE, DatedRun, Matcher, WorkLimit};
use message::{Message, RawId, TripRelationship, TripUpdate};
use std::borrow::Cow;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub struct File<'a> {
    pub name: &'a str,
    pub message: &'a Message,
    /// How many feeds were named before it.
    pub feeds_before: usize,
}

/// A file with no stamp counts as made `now`.
pub fn read(tables: &Tables, files: &[File], now: UnixTime) -> Result<Layer, ReadError> {
    let (mut layer, effort) = (Layer::default(), &WorkLimit::default());
    let feeds = Vec::from_iter(files.iter().map(|file| feed_of(tables, file)));
    for (file, &feed) in files.iter().zip(&feeds) {
        layer.files.push(FileReport {
            name: file.name.to_owned(),
            stamp: file.message.stamp,
            is_differential: file.message.is_differential,
            is_empty: file.message.updates.is_empty() && file.message.alerts.is_empty(),
            left_out: None,
        });
        for alert in &file.message.alerts {
            alerts::add(tables, feed, alert, &mut layer, effort).map_err(|error| error.within(file.name))?;
        }
    }

    // The newest comes last, so that its updates take the place of any others for the same runs.
    let stamp = |file: usize| files[file].message.stamp.unwrap_or(now);
    let mut by_age = Vec::from_iter(0..files.len());
    by_age.sort_by_key(|&file| stamp(file));
    let mut updates = Updates::default();
    for file in by_age {
        let matcher = Matcher::new(tables, feeds[file], stamp(file), effort);
        for update in &files[file].message.updates {
            if !updates.take(&matcher, file, update) {
                let first = || (0, String::from_utf8_lossy(&update.trip.trip_id).into_owned());
                layer.files[file].left_out.get_or_insert_with(first).0 += 1;
            }
            effort.check().map_err(|error| error.within(files[file].name))?;
        }
    }
    updates.add_to(&mut layer);
    alerts::close_live_runs(tables, &mut layer, effort)?;
    Ok(layer)
}

/// The one that knows most of its ids. Among equals, the last that was named before it, or else the first.
fn feed_of(tables: &Tables, file: &File) -> FeedId {
    if tables.feeds.len() == 1 {
        return FeedId::default();
    }
    let [mut trips, mut routes, mut stops]: [HashSet<&[u8]>; 3] = Default::default();
    let selectors = || file.message.alerts.iter().flat_map(|alert| &alert.selectors);
    let descriptors = file.message.updates.iter().map(|update| &update.trip);
    for trip in descriptors.chain(selectors().map(|selector| &selector.trip)) {
        trips.insert(&trip.trip_id);
        routes.insert(&trip.route_id);
    }
    routes.extend(selectors().map(|selector| &*selector.route_id));
    stops.extend(selectors().map(|selector| &*selector.stop_id));
    stops.extend(file.message.updates.iter().flat_map(|update| &update.stops).map(|stop| &*stop.stop_id));
    let agencies: HashSet<&[u8]> = selectors().map(|selector| &*selector.agency_id).collect();

    let merit = |(id, feed): &(FeedId, &Feed)| {
        let known = trips.iter().filter(|id| feed.ids.trips.find(id).is_some()).count()
            + routes.iter().filter(|id| feed.ids.routes.find(id).is_some()).count()
            + stops.iter().filter(|id| feed.ids.stops.find(id).is_some()).count();
        // Alerts for a whole agency name nothing else.
        let has_agency = tables.routes.0[feed.routes.clone()]
            .iter()
            .map(|route| tables.texts.bytes(route.agency))
            .any(|agency| known == 0 && !agency.is_empty() && agencies.contains(agency));
        let place = id.position() as i64;
        (known, has_agency, if id.position() < file.feeds_before { place } else { -1 - place })
    };
    tables.feeds.entries().max_by_key(merit).map_or(FeedId::default(), |(id, _)| id)
}

// What each trip update comes to: a run that is cancelled, changed or added.

/// What a live run keeps for each stop.
const VISIT_BYTES: usize = 28;

/// The last update for each run.
#[derive(Default)]
struct Updates {
    updated: HashMap<RunKey, Option<LiveRun>>,
    /// An ordered map, so that equal runs are always searched in one order.
    extra: BTreeMap<ExtraKey, LiveRun>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ExtraKey {
    /// With its id, date and start, as they are given.
    Named(FeedId, [RawId; 3]),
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
                [&name.trip_id, &name.start_date, &name.start_time].map(RawId::clone),
            ),
        };
        match relationship {
            TripRelationship::Other => false,
            TripRelationship::New => self.add(own_key, runs::run(matcher, file, update, None)),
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
        self.add(ExtraKey::Replacing(key), runs::run(matcher, file, update, Some(original)))
    }

    fn add(&mut self, key: ExtraKey, run: Option<LiveRun>) -> bool {
        let Some(run) = run else { return false };
        self.extra.insert(key, run);
        true
    }

    fn add_to(self, layer: &mut Layer) {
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
    let at_each_visit = runs::place(matcher, &run, &update.stops);
    runs::change(matcher, &mut run.visits, &at_each_visit);
    run.expected = runs::expected_times(&run, &at_each_visit, update.delay);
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
