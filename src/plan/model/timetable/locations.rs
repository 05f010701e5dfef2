//! Where stops lie, and where they join the map.

use super::ids::StopId;
use super::tables::Tables;
use crate::plan::model::streets::joining::{AnchorId, Anchors};
use crate::plan::model::streets::map::StreetMap;
use crate::plan::model::streets::snap::{self, Joiner};
use crate::plan::tools::geo::Point;
use crate::plan::tools::grid::Grid;
use crate::plan::tools::index::{IdVec, Lists};
use crate::plan::tools::threads::side_by_side;

#[derive(Default)]
pub struct StopLocations {
    /// The stops that can be walked to.
    pub grid: Grid<StopId>,
    pub anchors: Anchors,
    pub anchors_of: Lists<StopId, AnchorId>,
    pub stop_at: IdVec<AnchorId, StopId>,
}

impl StopLocations {
    pub fn new(tables: &Tables, map: Option<&StreetMap>) -> StopLocations {
        let is_open =
            |id| tables.pathways.access[id].opens_inwards || tables.pathways.access[id].opens_outwards;
        let walkable = tables.stops.entries().filter(|&(id, _)| is_open(id));
        let stops: Vec<(StopId, Point)> = walkable.filter_map(|(id, stop)| Some((id, stop.point?))).collect();
        let grid = Grid::new(stops.iter().map(|(id, point)| (*id, std::slice::from_ref(point))));
        let Some(map) = map else { return StopLocations { grid, ..StopLocations::default() } };

        let snap_every_other = |first: usize| {
            let mut snaps = Vec::new();
            for &(stop, point) in stops.iter().skip(first).step_by(2) {
                snaps.extend(snap::snaps(map, point, Joiner::Stop).into_iter().map(|snap| (stop, snap)));
            }
            snaps
        };
        let (even, odd) = side_by_side(|| snap_every_other(0), || snap_every_other(1));
        let stop_at: IdVec<AnchorId, StopId> = even.iter().chain(&odd).map(|&(stop, _)| stop).collect();
        StopLocations {
            grid,
            anchors: Anchors::new(map, even.iter().chain(&odd).map(|&(_, snap)| snap).collect()),
            anchors_of: Lists::new(
                tables.stops.len(),
                stop_at.entries().map(|(anchor, &stop)| (stop, anchor)),
            ),
            stop_at,
        }
    }
}
