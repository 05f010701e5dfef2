//! Staying aboard: rules of type 4, and blocks.

use super::flaws::{Flaw, Flaws};
use super::headways::Headways;
use super::transfers::{self, RowSide, TransferRow};
use super::trips::Listings;
use crate::plan::model::timetable::blocks::{BlockTrip, Blocks};
use crate::plan::model::timetable::ids::TripId;
use crate::plan::model::timetable::patterns::{Seconds, Times};
use crate::plan::model::timetable::stays::{ListedStay, Stays, TripPoint};
use crate::plan::model::timetable::tables::Tables;
use crate::plan::tools::ends::Ends;
use crate::plan::tools::memory::{self, OutOfMemory};
use hashbrown::HashSet;

const DAY: Seconds = 24 * 3600;

/// A loop calls at a stop twice. More than this many calls are not paired up.
const MOST_CALLS: usize = 16;

/// Gathers the stays of one feed after another.
#[derive(Default)]
pub struct StayCollector {
    listed: Vec<ListedStay>,
    block_trips: Vec<BlockTrip>,
    overruled: HashSet<(TripId, TripId)>,
    pub block_count: usize,
}

/// What is known of a feed's trips once they are sorted into patterns.
pub struct SortedTrips<'a> {
    pub tables: &'a Tables,
    pub headways: &'a Headways,
    /// Those that have lost an end, or more.
    pub damaged: &'a HashSet<TripId>,
}

impl StayCollector {
    pub fn add_rules(&mut self, rows: &[TransferRow], trips: &SortedTrips, flaws: &mut Flaws) {
        for row in rows {
            let Some((first, second)) = row.off.trip().zip(row.on.trip()) else { continue };
            self.overruled.insert((first, second));
            // A trip with no run has been noted already, or has nowhere to go.
            let both_run = [first, second].iter().all(|&trip| !trips.tables.runs_of.of(trip).is_empty());
            if row.transfer.is_none() && both_run {
                match trips.stay(row) {
                    Some(stay) => self.listed.push(stay),
                    None => flaws.add(transfers::TABLE, row.line, Flaw::ImpossibleStay),
                }
            }
        }
    }

    pub fn add_blocks(&mut self, listings: Listings, trips: &SortedTrips) -> Result<(), OutOfMemory> {
        // Where one trip's whereabouts are not known, nor is which of the others follow each other.
        let mut broken = listings.broken_blocks;
        let is_unsure = |trip| trips.damaged.contains(&trip) || !trips.headways.of(trip).is_empty();
        broken.extend(
            listings.all.iter().filter_map(|listing| listing.block.filter(|_| is_unsure(listing.trip))),
        );
        let tables = trips.tables;
        for listings in listings.all.chunk_by(|a, b| a.trip == b.trip) {
            for &id in tables.runs_of.of(listings[0].trip) {
                let (run, visits) = (tables.run(id), &tables.patterns[id.pattern].visits);
                let listing = listings[listings.partition_point(|listing| listing.service < run.service)];
                let Some(block) = listing.block.filter(|block| !broken.contains(block)) else { continue };
                let block = (block, tables.routes[tables.trips[run.trip].route].zone);
                let last = visits.len() - 1;
                let stops = Ends { start: visits[0].stop, goal: visits[last].stop };
                let times = Ends { start: tables.times(run, 0).depart, goal: tables.times(run, last).arrive };
                memory::push(
                    &mut self.block_trips,
                    BlockTrip { block, trip: run.trip, service: run.service, run: id, stops, times },
                )?;
            }
        }
        self.block_count += listings.block_count;
        Ok(())
    }

    pub fn finish(self, tables: &Tables) -> Result<Stays, OutOfMemory> {
        memory::expect_to_use(
            40 * self.block_trips.len() + 200 * self.listed.len() + 12 * tables.trips.len(),
        )?;
        let blocks = Blocks::new(self.block_trips, self.overruled, tables.trips.len());
        Ok(Stays::new(&self.listed, blocks, &tables.patterns, &tables.runs_of, tables.trips.len()))
    }
}

impl SortedTrips<'_> {
    /// Of the calls that a rule of type 4 could mean, the two with the shortest pause between them.
    fn stay(&self, row: &TransferRow) -> Option<ListedStay> {
        let mut best: Option<(Seconds, ListedStay)> = None;
        let departures = self.calls(row.on, false)?;
        for (here, arrival) in self.calls(row.off, true)? {
            for &(there, departure) in &departures {
                // A second trip that leaves over 12 hours before the first arrives is the next day's.
                let days_apart = usize::from(departure.depart - arrival.arrive < -DAY / 2);
                let pause = departure.depart + DAY * days_apart as Seconds - arrival.arrive;
                if pause >= 0 && best.is_none_or(|(shortest, _)| pause < shortest) {
                    best = Some((pause, ListedStay { here, there, days_apart }));
                }
            }
        }
        best.map(|(_, stay)| stay)
    }

    /// Where along its trip one side of a rule may be, for someone who is arriving there, or else leaving.
    fn calls(&self, side: RowSide, is_arriving: bool) -> Option<Vec<(TripPoint, Times)>> {
        let (tables, trip) = (self.tables, side.trip().filter(|&trip| self.headways.of(trip).is_empty())?);
        let run = *tables.runs_of.of(trip).first()?;
        let visits = &tables.patterns[run.pattern].visits;
        let (positions, end) =
            if is_arriving { (1..visits.len(), visits.len() - 1) } else { (0..visits.len() - 1, 0) };
        let fits = |&position: &usize| match side.stop {
            Some(stop) => {
                visits[position].stop == stop || tables.stops[visits[position].stop].parent == Some(stop)
            }
            None => position == end && !self.damaged.contains(&trip),
        };
        let call = |position| (TripPoint { trip, position }, tables.times(tables.run(run), position));
        Some(positions.filter(fits).take(MOST_CALLS).map(call).collect())
    }
}
