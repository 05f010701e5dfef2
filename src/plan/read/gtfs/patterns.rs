//! Sorts trips into patterns, in which no run overtakes another.

use super::flaws::{Flaw, Flaws, TripFlaw, shown};
use super::stop_times::{self, BLANK, Batches, NO_STOP, StopTime, UNREADABLE};
use super::trips::{Headways, Listings, exact_runs, loose_runs};
use crate::plan::model::timetable::{
    Pattern, RouteId, Run, Seconds, SequencesId, Tables, Times, TripId, Visit,
};
use crate::plan::tools::{OutOfMemory, memory};
use hashbrown::{HashMap, HashSet};

/// A run is tried behind so many others before it starts a pattern of its own.
const MOST_TRIES: usize = 16;

const MOST_PACES_TRIED: usize = 8;

/// What the runs of a pattern have in common.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct PatternKey {
    route: RouteId,
    named_trip: Option<TripId>,
    visits: Vec<Visit>,
}

/// Runs with one key.
#[derive(Default)]
struct Family {
    /// How many keys were met before it.
    order: usize,
    runs: Vec<Run>,
    /// That of its latest trip, which the next is likely to share.
    sequences: Option<SequencesId>,
    /// Where the times of its trips start, for each pace that they keep.
    paces: Vec<u32>,
}

impl Family {
    /// Where a trip's times start, and its shift. Most trips keep the pace of another, and then share its times. That
    /// spares memory, and the search far more time in fetching it.
    fn share_times(&mut self, rows: &[StopTime], times: &mut Vec<Times>) -> (u32, Seconds) {
        for &first in self.paces.iter().rev().take(MOST_PACES_TRIED) {
            let known = &times[first as usize..][..rows.len()];
            let shift = rows[0].times.depart - known[0].depart;
            // Two trips mostly differ most at their end.
            let mut pairs = known.iter().zip(rows).rev();
            if pairs.all(|(known, row)| {
                row.times == Times { arrive: known.arrive + shift, depart: known.depart + shift }
            }) {
                return (first, shift);
            }
        }
        let first = add_times(rows, times);
        self.paces.push(first);
        (first, 0)
    }
}

fn add_times(rows: &[StopTime], times: &mut Vec<Times>) -> u32 {
    times.extend(rows.iter().map(|row| row.times));
    (times.len() - rows.len()) as u32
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
                settle(&mut rows, batches.iter().any(|batch| batch.has_lost_row), tables)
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
        tables.times.shrink_to_fit();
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

        self.families.try_reserve(1).map_err(|_| OutOfMemory)?;
        let order = self.families.len();
        let family = self.families.entry_ref(&*key).or_insert(Family { order, ..Family::default() });
        let sequences = rows.iter().map(|row| row.sequence);
        let shared =
            family.sequences.filter(|&known| tables.sequences[known].iter().copied().eq(sequences.clone()));
        tables.trips[trip].sequences = shared.unwrap_or_else(|| tables.sequences.push(sequences.collect()));
        family.sequences = Some(tables.trips[trip].sequences);

        tables.trips[trip].has_headways = !spans.is_empty();
        let (first_times, shift) = match spans {
            [] => family.share_times(rows, &mut tables.times),
            _ => (add_times(rows, &mut tables.times), 0),
        };
        let mut loose = Vec::new();
        for listing in self.listings.of(trip) {
            let run =
                Run { trip, service: listing.service, first_times, shift, last_shift: shift, headway: 0 };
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
    let departure = |run: &Run, position| tables.times(run, position).depart;
    runs.sort_unstable_by_key(|run| {
        (departure(run, 0), departure(run, stop_count - 1), run.trip, run.service)
    });
    let times = |run: &Run| &tables.times[run.first_times as usize..][..stop_count];
    let follows = |before: &Run, after: &Run| {
        let lead = after.shift - before.shift;
        let mut pairs = times(before).iter().zip(times(after));
        before.first_times == after.first_times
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

// From one trip's rows to stops in order, each with its times.
//
// A row that cannot be used never changes what the others mean. Whatever would have to be worked
// out from it is left out too.

const MOST_STOPS: usize = 10_000;

const DAY: Seconds = 24 * 3600;

/// No time that a cell can hold is later.
const LATEST: Seconds = 1000 * 3600;

pub struct Timing {
    /// From the trip's real first stop, which headways count from. `None` if that is not known.
    pub first_departure: Option<Seconds>,
    /// Whether the rows that are left start and end where the trip does.
    pub has_its_ends: bool,
    /// Whether a stop is left out for having no time before or after it.
    pub has_untimed_ends: bool,
}

/// Leaves the rows that can be used. `has_lost_row` says that one is missing, at an unknown place.
pub fn settle(rows: &mut Vec<StopTime>, has_lost_row: bool, tables: &Tables) -> Result<Timing, TripFlaw> {
    if !rows.is_sorted_by(|a, b| a.sequence < b.sequence) {
        rows.sort_by_key(|row| row.sequence);
        rows.dedup_by(|a, b| (a.sequence, a.visit, a.times) == (b.sequence, b.visit, b.times));
        if !rows.is_sorted_by(|a, b| a.sequence < b.sequence) {
            return Err(TripFlaw::RepeatedSequence);
        }
    }
    let [first, .., last] = &mut rows[..] else {
        // One stop is no way to get anywhere, so nothing is lost.
        rows.clear();
        return Ok(Timing { first_departure: None, has_its_ends: !has_lost_row, has_untimed_ends: false });
    };
    first.times.arrive = first.times.depart;
    last.times.depart = last.times.arrive;
    run_past_midnight(rows)?;

    let is_untimed =
        |row: &StopTime| !is_timed(row) && row.visit.stop != NO_STOP && row.times.arrive == BLANK;
    let has_untimed_ends = rows.iter().take_while(|row| !is_timed(row)).any(is_untimed)
        || rows.iter().rev().take_while(|row| !is_timed(row)).any(is_untimed);
    let is_usable = |row: &StopTime| is_timed(row) && row.visit.stop != NO_STOP;
    let timing = Timing {
        first_departure: (is_timed(&rows[0]) && !has_lost_row).then_some(rows[0].times.depart),
        has_its_ends: is_usable(&rows[0]) && is_usable(&rows[rows.len() - 1]) && !has_lost_row,
        has_untimed_ends,
    };
    if !rows.iter().all(is_usable) {
        if !has_lost_row {
            fill_blanks(rows, tables);
        }
        rows.retain(is_usable);
    }
    Ok(timing)
}

#[inline]
fn is_timed(row: &StopTime) -> bool {
    row.times.arrive >= 0 && row.times.depart >= 0
}

/// A clock that goes back by over 12 hours has started again at midnight.
fn run_past_midnight(rows: &mut [StopTime]) -> Result<(), TripFlaw> {
    let mut now = 0;
    for row in rows.iter_mut().filter(|row| is_timed(row)) {
        for time in [&mut row.times.arrive, &mut row.times.depart] {
            while *time < now - DAY / 2 {
                *time += DAY;
            }
            if *time < now {
                return Err(TripFlaw::GoesBackInTime);
            }
            now = *time;
        }
        if now > LATEST {
            return Err(TripFlaw::TooLong);
        }
    }
    Ok(())
}

/// Spreads the time between each two timed rows over those between them.
fn fill_blanks(rows: &mut [StopTime], tables: &Tables) {
    let timed = Vec::from_iter((0..rows.len()).filter(|&index| is_timed(&rows[index])));
    for ends in timed.windows(2) {
        let span = &mut rows[ends[0]..=ends[1]];
        let is_unreadable = |row: &StopTime| row.times.arrive == UNREADABLE || row.times.depart == UNREADABLE;
        if span.len() == 2 || span.iter().any(is_unreadable) {
            continue;
        }
        let (start, end, blanks) = (span[0].times.depart, span[span.len() - 1].times.arrive, span.len() - 2);
        let steps = step_lengths(span, tables);
        let (total, mut passed) = (steps.iter().sum::<f64>(), 0.0);
        for (row, step) in span[1..=blanks].iter_mut().zip(steps) {
            passed += step;
            let time = start + (f64::from(end - start) * passed / total).round() as Seconds;
            row.times = Times { arrive: time, depart: time };
        }
    }
}

/// From each stop to the next: along the shape, or else in a straight line. Their sum is above 0.
fn step_lengths(span: &[StopTime], tables: &Tables) -> Vec<f64> {
    if span.is_sorted_by(|a, b| a.distance <= b.distance) && span[0].distance < span[span.len() - 1].distance
    {
        return span
            .windows(2)
            .map(|pair| f64::from(pair[1].distance) - f64::from(pair[0].distance))
            .collect();
    }
    let point =
        |row: &StopTime| if row.visit.stop == NO_STOP { None } else { tables.stops[row.visit.stop].point };
    let placed =
        Vec::from_iter(span.iter().enumerate().filter_map(|(index, row)| Some((index, point(row)?))));
    // Stops with no position share the way between their neighbours. Past those, a step is an average one.
    let mut known = Vec::new();
    for pair in placed.windows(2) {
        let count = pair[1].0 - pair[0].0;
        // The millimetre spreads the time evenly among stops that are all in one place.
        known.resize(known.len() + count, pair[0].1.metres_to(pair[1].1) / count as f64 + 1e-3);
    }
    let average = if known.is_empty() { 1.0 } else { known.iter().sum::<f64>() / known.len() as f64 };
    let mut steps = vec![average; placed.first().map_or(0, |&(index, _)| index)];
    steps.extend(known);
    steps.resize(span.len() - 1, average);
    steps
}
