//! Reads GTFS-Realtime messages, and fits them to a timetable as a [`Layer`].

mod alerts;
pub mod decode;
mod detours;
mod matching;
pub mod message;
mod runs;

use super::fault::ReadError;
use crate::plan::model::live::{FileReport, Layer, LiveRun, RunKey, Unused};
use crate::plan::model::timetable::{DatedRun, FeedId, Tables, UnixTime};
use detours::Diversion;
use hashbrown::HashMap;
use matching::{Matcher, Matchers, WorkLimit, first_found};
use message::{Message, RawId, TripModifications, TripRelationship, TripUpdate};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct File<'a> {
    pub name: &'a str,
    pub message: &'a Message,
    /// How many feeds were named before it.
    pub feeds_before: usize,
}

/// A file with no stamp counts as made `now`.
pub fn read(tables: &Tables, files: &[File], now: UnixTime) -> Result<Layer, ReadError> {
    let effort = &WorkLimit::default();
    let check_effort = |file: usize| effort.check().map_err(|error| error.within(files[file].name));
    let stamp = |file: usize| files[file].message.stamp.unwrap_or(now);
    let matchers = Vec::from_iter(files.iter().enumerate().map(|(index, file)| {
        let each =
            tables.feeds.entries().map(|(feed, _)| Matcher::new(tables, feed, index, stamp(index), effort));
        Matchers::ranked(each.collect(), file.message, file.feeds_before)
    }));
    let mut layer = Layer { files: files.iter().map(report).collect(), ..Layer::default() };

    // The newest comes last, so that what it says of a run takes the place of what others say.
    let mut by_age = Vec::from_iter(0..files.len());
    by_age.sort_by_key(|&file| stamp(file));
    let mut updates = Updates::default();
    // Detours come first, since predictions count from them.
    for &file in &by_age {
        for detour in &files[file].message.detours {
            for trip_id in &detour.trip_ids {
                if !updates.take_detour(&matchers[file], detour, trip_id) {
                    layer.files[file].unused_detours.add(trip_id);
                }
                check_effort(file)?;
            }
            if detour.trip_ids.is_empty() {
                layer.files[file].unused_detours.add(b"");
            }
        }
    }
    for &file in &by_age {
        for update in &files[file].message.updates {
            if !updates.take(&matchers[file], update) {
                layer.files[file].unused_updates.add(&update.trip.trip_id);
            }
            check_effort(file)?;
        }
    }
    layer.updated = updates.updated;
    layer.extra = updates.extra.into_values().map(Arc::new).collect();
    layer.dates.extend(layer.updated.keys().map(|key| key.date));
    layer.dates.extend(layer.extra.iter().map(|run| run.identity.date));

    for (file, matchers) in matchers.iter().enumerate() {
        for alert in &files[file].message.alerts {
            if !alerts::add(matchers, alert, &mut layer) {
                layer.files[file].unused_alerts.add(alert.header.best(&[]).unwrap_or_default().as_bytes());
            }
            check_effort(file)?;
        }
    }
    alerts::close_live_runs(tables, &mut layer, effort)?;
    Ok(layer)
}

fn report(file: &File) -> FileReport {
    let message = file.message;
    FileReport {
        name: file.name.to_owned(),
        stamp: message.stamp,
        is_differential: message.is_differential,
        is_empty: message.updates.is_empty() && message.detours.is_empty() && message.alerts.is_empty(),
        unused_updates: Unused::default(),
        unused_detours: Unused::default(),
        unused_alerts: Unused::default(),
    }
}

// What each trip update and detour comes to: a run that is cancelled, changed or added.

/// The last update for each run.
#[derive(Default)]
struct Updates {
    updated: HashMap<RunKey, Option<Arc<LiveRun>>>,
    /// An ordered map, so that equal runs are always searched in one order.
    extra: BTreeMap<ExtraKey, LiveRun>,
    /// With the file that they are from.
    diversions: HashMap<RunKey, (usize, Vec<Diversion>)>,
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
    /// For one of its trips. False if it cannot be used, or only in part.
    fn take_detour(&mut self, matchers: &Matchers, detour: &TripModifications, trip_id: &[u8]) -> bool {
        let found = detours::runs_on_detour(matchers, detour, trip_id);
        let mut is_whole = !found.is_empty();
        for (matcher, dated) in found {
            let fitted = detours::fit(matcher, &runs::timetabled(matcher, dated, 0), &detour.modifications);
            is_whole &= fitted.len() == detour.modifications.len();
            let vehicle = matcher.with_twins(dated);
            for (index, &dated) in vehicle.iter().enumerate() {
                let key = RunKey::of_dated(matcher.tables, dated);
                let (file, known) = self.diversions.entry(key).or_default();
                if std::mem::replace(file, matcher.file) != matcher.file {
                    known.clear();
                }
                if !matcher.effort.spend(known.len() * fitted.len()) {
                    return false;
                }
                let new =
                    Vec::from_iter(fitted.iter().filter(|diversion| !known.contains(diversion)).cloned());
                known.extend(new);
                self.updated.insert(key, Some(Arc::new(self.before_any_update(matcher, &vehicle, index))));
            }
        }
        is_whole
    }

    /// One of the runs that are the same `vehicle`, by the timetable and any detour.
    fn before_any_update(&self, matcher: &Matcher, vehicle: &[DatedRun], index: usize) -> LiveRun {
        let mut run = runs::timetabled(matcher, vehicle[index], 0);
        run.twins = [&vehicle[..index], &vehicle[index + 1..]].concat();
        if let Some(diversions) = self.diversions_of(matcher, vehicle[index])
            && matcher.effort.spend(4 * run.visits.len() * diversions.len())
        {
            detours::divert(&mut run, diversions);
        }
        run
    }

    fn diversions_of(&self, matcher: &Matcher, dated: DatedRun) -> Option<&[Diversion]> {
        self.diversions.get(&RunKey::of_dated(matcher.tables, dated)).map(|(_, diversions)| &diversions[..])
    }

    /// False if it cannot be used, or only in part.
    fn take(&mut self, matchers: &Matchers, update: &TripUpdate) -> bool {
        let candidates = &matchers.knowing(|named| named.add_update(update));
        let name = [&*update.trip.trip_id, &*update.trip.start_date, &*update.trip.start_time];
        match update.trip.relationship {
            TripRelationship::Other => false,
            TripRelationship::New => {
                let make = |matcher: &Matcher| runs::listed_run(matcher, update, None);
                let Some((_, run)) = first_found(candidates, make, |run| run.identity.date) else {
                    return false;
                };
                self.extra.insert(self.key(run.identity.feed, name), run);
                true
            }
            TripRelationship::Duplicated => {
                let found = first_found(
                    candidates,
                    |matcher| runs::copy(matcher, update),
                    |(run, _)| run.identity.date,
                );
                let Some((matcher, (run, any_fits))) = found else { return false };
                self.extra.insert(self.key(matcher.feed, runs::name_of_copy(update)), run);
                any_fits
            }
            TripRelationship::Canceled
                if candidates
                    .iter()
                    .any(|matcher| self.extra.remove(&self.key(matcher.feed, name)).is_some()) =>
            {
                true
            }
            _ => {
                let find = |matcher: &Matcher| matcher.find(&update.trip, update.first_time());
                let found = first_found(candidates, find, |dated| dated.date);
                found.is_some_and(|(matcher, dated)| self.change(matcher, update, dated))
            }
        }
    }

    /// For an extra run with this id, date and start.
    fn key(&self, feed: FeedId, name: [&[u8]; 3]) -> ExtraKey {
        match name {
            [[], ..] => ExtraKey::Numbered(self.extra.len()),
            _ => ExtraKey::Named(feed, name.map(RawId::from)),
        }
    }

    fn change(&mut self, matcher: &Matcher, update: &TripUpdate, dated: DatedRun) -> bool {
        let (tables, vehicle) = (matcher.tables, matcher.with_twins(dated));
        let keys = Vec::from_iter(vehicle.iter().map(|&dated| RunKey::of_dated(tables, dated)));
        for &key in &keys {
            self.extra.remove(&ExtraKey::Replacing(key));
            self.updated.insert(key, None);
        }
        let is_used = match update.trip.relationship {
            TripRelationship::Scheduled => self.predict(matcher, update, &vehicle),
            TripRelationship::Replacement => {
                let original = runs::timetabled(matcher, dated, 0);
                let Some(run) = runs::listed_run(matcher, update, Some(original)) else { return false };
                self.extra.insert(ExtraKey::Replacing(keys[0]), run);
                true
            }
            _ => true,
        };
        // What is said of a version that has yielded only counts through a twin.
        is_used && (vehicle.len() > 1 || tables.is_current(matcher.feed, dated.date))
    }

    /// The update's ids are those of the `vehicle`'s first run. False if none of its stops fits.
    fn predict(&mut self, matcher: &Matcher, update: &TripUpdate, vehicle: &[DatedRun]) -> bool {
        let all =
            Vec::from_iter((0..vehicle.len()).map(|index| self.before_any_update(matcher, vehicle, index)));
        let diversions = self.diversions_of(matcher, vehicle[0]);
        let sequences = match diversions {
            _ if !update.trip.is_modified => runs::sequences(matcher.tables, &all[0]),
            Some(diversions) => &detours::sequences(diversions, all[0].visits.len()),
            // They count along a detour that is not known.
            None => &[],
        };
        let mut news = runs::place(matcher, &all[0], sequences, &update.stops);
        let any_fits = runs::any_fits(update, &news);
        for (position, news) in news.iter_mut().enumerate() {
            news.take_if(|_| detours::is_replaced(diversions.unwrap_or_default(), position));
        }
        for (mut run, &dated) in all.into_iter().zip(vehicle) {
            runs::apply(&mut run, update, &news);
            self.updated.insert(RunKey::of_dated(matcher.tables, dated), Some(Arc::new(run)));
        }
        any_fits
    }
}
