//! Sorts trips into patterns, in which no run overtakes another.

use super::batches::{Batches, StopTime};
use super::flaws::{Flaw, Flaws, TripFlaw, shown};
use super::headways::{Headways, exact_runs, loose_runs};
use super::stop_times;
use super::timing::{self, MOST_STOPS};
use super::trips::Listings;
use crate::plan::model::timetable::ids::{RouteId, SequencesId, TripId};
use crate::plan::model::timetable::patterns::{Pattern, Run, Seconds, Visit};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::tools::memory::{self, OutOfMemory};
use hashbrown::{HashMap, HashSet};

/// A run is tried behind so many others before it starts a pattern of its own.
const MOST_TRIES: usize = 16;

/// What the runs of a pattern have in common.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct PatternKey {
    route: RouteId,
    named_trip: Option<TripId>,
    visits: Vec<Visit>,
}

/// Runs with one key.
struct Family {
    /// How many keys were met before it.
    order: usize,
    runs: Vec<Run>,
    /// That of its latest trip, which the next is likely to share.
    sequences: Option<SequencesId>,
}

pub struct Sorter<'a> {
    headways: &'a Headways,
    listings: &'a Listings,
    named_trips: HashSet<TripId>,
    /// The runs at fixed times.
    families: HashMap<PatternKey, Family>,
    loose: Vec<Pattern>,
    /// Reused, since few trips bring a new key.
    key: PatternKey,
    /// Bytes taken in small allocations since memory was last checked.
    unchecked: usize,
}

impl<'a> Sorter<'a> {
    pub fn new(headways: &'a Headways, listings: &'a Listings, named_trips: HashSet<TripId>) -> Self {
        let (families, loose, key) = Default::default();
        Sorter { headways, listings, named_trips, families, loose, key, unchecked: 0 }
    }

    /// Adds the patterns and their times to the tables. Returns the trips that have lost an end, or more.
    pub fn sort(
        mut self,
        stop_times: Batches,
        tables: &mut Tables,
        flaws: &mut Flaws,
    ) -> Result<HashSet<TripId>, OutOfMemory> {
        let (mut rows, mut damaged) = (Vec::new(), HashSet::new());
        memory::make_room(&mut tables.times, stop_times.row_count())?;
        for batches in stop_times.by_trip() {
            let (trip, line) = (batches[0].trip, batches[0].line.into());
            let timing = if batches.iter().map(|batch| batch.row_count as usize).sum::<usize>() > MOST_STOPS {
                Err(TripFlaw::TooManyStops)
            } else {
                rows.clear();
                for batch in batches {
                    rows.extend(stop_times.rows_of(batch));
                }
                timing::settle(&mut rows, batches.iter().any(|batch| batch.has_lost_row), tables)
            };
            let flaw = match &timing {
                Ok(timing) => timing.has_untimed_ends.then_some(TripFlaw::UntimedEnds),
                Err(flaw) => Some(*flaw),
            };
            if let Some(flaw) = flaw {
                let id = shown(tables.texts.bytes(tables.trips[trip].id));
                flaws.add(stop_times::TABLE, line, Flaw::Trip { id, flaw });
            }
            if !timing.as_ref().is_ok_and(|timing| timing.has_its_ends) {
                damaged.try_reserve(1).map_err(|_| OutOfMemory)?;
                damaged.insert(trip);
            }
            if let Ok(timing) = timing
                && rows.len() >= 2
            {
                self.add(tables, trip, &rows, timing.first_departure)?;
            }
        }
        drop(stop_times);
        self.finish(tables)?;
        Ok(damaged)
    }

    fn add(
        &mut self,
        tables: &mut Tables,
        trip: TripId,
        rows: &[StopTime],
        first_departure: Option<Seconds>,
    ) -> Result<(), OutOfMemory> {
        let (key, spans) = (&mut self.key, self.headways.of(trip));
        key.route = tables.trips[trip].route;
        key.named_trip = self.named_trips.get(&trip).copied();
        key.visits.clear();
        key.visits.extend(rows.iter().map(|row| row.visit));
        let first_times = tables.times.len() as u32;
        tables.times.extend(rows.iter().map(|row| row.times));

        self.families.try_reserve(1).map_err(|_| OutOfMemory)?;
        let order = self.families.len();
        let family =
            self.families.entry_ref(&*key).or_insert(Family { order, runs: Vec::new(), sequences: None });
        let sequences = rows.iter().map(|row| row.sequence);
        let shared =
            family.sequences.filter(|&known| tables.sequences[known].iter().copied().eq(sequences.clone()));
        tables.trips[trip].sequences = shared.unwrap_or_else(|| tables.sequences.push(sequences.collect()));
        family.sequences = Some(tables.trips[trip].sequences);

        let mut loose = Vec::new();
        for listing in self.listings.of(trip) {
            let run =
                Run { trip, service: listing.service, first_times, shift: 0, last_shift: 0, headway: 0 };
            if spans.is_empty() {
                memory::push(&mut family.runs, run)?;
            } else if let Some(first) = first_departure {
                exact_runs(spans, run, first).try_for_each(|run| memory::push(&mut family.runs, run))?;
                loose_runs(spans, run, first)
                    .into_iter()
                    .try_for_each(|run| memory::push(&mut loose, run))?;
            }
        }
        if !loose.is_empty() {
            memory::push(&mut self.loose, pattern(tables, key, loose, true))?;
        }
        self.unchecked += size_of_val(rows) + 200;
        if self.unchecked > 8 << 20 {
            self.unchecked = 0;
            memory::expect_to_use(0)?;
        }
        Ok(())
    }

    fn finish(self, tables: &mut Tables) -> Result<(), OutOfMemory> {
        let mut families = Vec::from_iter(self.families);
        families.sort_unstable_by_key(|(_, family)| family.order);
        let bytes = |(key, family): &(PatternKey, Family)| {
            3 * size_of_val(&family.runs[..]) + size_of_val(&key.visits[..])
        };
        memory::expect_to_use(families.iter().map(bytes).sum())?;
        for (key, family) in families {
            let chains = chains(tables, family.runs, key.visits.len());
            if chains.len() > MOST_TRIES {
                memory::expect_to_use(chains.len() * size_of_val(&key.visits[..]))?;
            }
            for chain in chains {
                let pattern = pattern(tables, &key, chain, false);
                memory::push(&mut tables.patterns.0, pattern)?;
            }
        }
        self.loose.into_iter().try_for_each(|pattern| memory::push(&mut tables.patterns.0, pattern))
    }
}

/// Parts runs into lists that are in order at every stop.
fn chains(tables: &Tables, mut runs: Vec<Run>, stop_count: usize) -> Vec<Vec<Run>> {
    let departure = |run: &Run, position| tables.times(run, position).depart + run.shift;
    runs.sort_unstable_by_key(|run| {
        (departure(run, 0), departure(run, stop_count - 1), run.trip, run.service)
    });
    let times = |run: &Run| &tables.times[run.first_times as usize..][..stop_count];
    let follows = |before: &Run, after: &Run| {
        let lead = after.shift - before.shift;
        let mut pairs = times(before).iter().zip(times(after));
        before.trip == after.trip
            || pairs.all(|(a, b)| a.arrive <= b.arrive + lead && a.depart <= b.depart + lead)
    };
    let mut chains: Vec<Vec<Run>> = Vec::new();
    for run in runs {
        match chains.iter_mut().rev().take(MOST_TRIES).find(|chain| follows(&chain[chain.len() - 1], &run)) {
            Some(chain) => chain.push(run),
            None => chains.push(vec![run]),
        }
    }
    chains
}

fn pattern(tables: &Tables, key: &PatternKey, runs: Vec<Run>, is_loose: bool) -> Pattern {
    let first = runs.iter().map(|run| tables.first_departure(run)).min();
    let last = runs.iter().map(|run| tables.last_arrival(run, key.visits.len() - 1)).max();
    let (visits, hours) = (key.visits[..].into(), first.unwrap_or(0)..last.unwrap_or(0));
    Pattern { route: key.route, named_trip: key.named_trip, visits, runs: runs.into(), is_loose, hours }
}
