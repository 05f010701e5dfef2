//! `trips.txt`.

use super::cells;
use super::ids::{Added, check_repeat};
use super::rows::Column::{Optional, Required};
use super::rows::RowReader;
use crate::plan::model::timetable::ids::{BlockId, FeedIds, IdIndex, SequencesId, ServiceId, TripId};
use crate::plan::model::timetable::tables::{FeedTrip, Tables};
use crate::plan::read::fault::ReadError;
use crate::plan::tools::memory::{self, OutOfMemory};
use hashbrown::HashSet;

/// A trip under one of its services.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Listing {
    pub trip: TripId,
    pub service: ServiceId,
    pub block: Option<BlockId>,
}

pub struct Listings {
    /// In order.
    pub all: Vec<Listing>,
    /// The blocks that have a row which is left out.
    pub broken_blocks: HashSet<BlockId>,
    pub block_count: usize,
}

impl Listings {
    pub fn of(&self, trip: TripId) -> &[Listing] {
        let from_it_on = &self.all[self.all.partition_point(|listing| listing.trip < trip)..];
        &from_it_on[..from_it_on.iter().take_while(|listing| listing.trip == trip).count()]
    }
}

/// Blocks are numbered on from `blocks_before`.
pub fn read(
    reader: &mut RowReader,
    tables: &mut Tables,
    ids: &mut FeedIds,
    blocks_before: usize,
) -> Result<Listings, ReadError> {
    let (mut all, mut broken_blocks, mut blocks) =
        (Vec::new(), HashSet::new(), IdIndex::after(blocks_before));
    let columns = [
        Required("trip_id"),
        Required("route_id"),
        Required("service_id"),
        Optional("trip_headsign"),
        Optional("trip_short_name"),
        Optional("shape_id"),
        Optional("direction_id"),
        Optional("block_id"),
    ];
    reader.require(
        "trips.txt",
        columns,
        |[id, route, service, headsign, name, shape, direction, block], _| {
            let service = ids.services.known("service_id", service)?;
            let block = if block.is_empty() { None } else { Some(blocks.find_or_add(block)?) };
            if ids.routes.find(route).is_none() {
                broken_blocks.try_reserve(1).map_err(|_| OutOfMemory)?;
                broken_blocks.extend(block);
            }
            let row = FeedTrip {
                route: ids.routes.known("route_id", route)?,
                id: tables.texts.add(id)?,
                direction: cells::whole(direction).and_then(|direction| u8::try_from(direction).ok()),
                name: tables.texts.add(name)?,
                headsign: tables.texts.add(headsign)?,
                shape: tables.texts.add(shape)?,
                sequences: SequencesId::default(),
            };
            match ids.trips.add("trip_id", id)? {
                Added::New(trip) => {
                    memory::push(&mut all, Listing { trip, service, block })?;
                    Ok(memory::push(&mut tables.trips.0, row)?)
                }
                // It runs under this service too, as its first row describes it.
                Added::Again(trip) => {
                    memory::push(&mut all, Listing { trip, service, block })?;
                    check_repeat(tables.trips[trip] == row, "trip_id", id)
                }
            }
        },
    )?;
    all.sort_unstable();
    all.dedup_by_key(|listing| (listing.trip, listing.service));
    Ok(Listings { all, broken_blocks, block_count: blocks.len() })
}
