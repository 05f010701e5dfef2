//! From what was collected to a map that is ready for trips.

use super::collect::{Collector, Shape, WayIndex};
use super::cut::cut;
use super::nodes::Nodes;
use crate::plan::model::streets::access::{Access, Halt, Right, Roadside};
use crate::plan::model::streets::graph;
use crate::plan::model::streets::islands::{Mainland, Partition};
use crate::plan::model::streets::map::StreetMap;
use crate::plan::model::streets::water::Water;
use crate::plan::read::fault::{MapFault, ReadError};
use crate::plan::tools::geo::Point;
use crate::plan::tools::grid::Grid;
use crate::plan::tools::index::IdVec;
use crate::plan::tools::memory;
use crate::plan::tools::threads::side_by_side;
use hashbrown::HashMap;
use std::mem::take;

pub fn assemble(mut collector: Collector) -> Result<StreetMap, ReadError> {
    memory::expect_to_use(8 * collector.nodes.len())?;
    let nodes = Nodes::new(take(&mut collector.nodes));
    place_outlines(&mut collector, &nodes)?;
    memory::expect_to_use(5 * nodes.list.len() + 36 * collector.segments + 100 * collector.barriers.len())?;
    let junction_count = cut(&mut collector, &nodes)?;
    drop(nodes);
    let map = StreetMap { accesses: collector.accesses.list, ..collector.map };
    if map.stretches.is_empty() {
        return Err(MapFault::NoStreets.into());
    }
    // A search's memory is counted too.
    memory::expect_to_use(60 * map.stretches.len() + 130 * junction_count)?;
    Ok(indexed(map, junction_count))
}

/// Finds the middles of buildings and areas, the edges of squares, and the water.
fn place_outlines(collector: &mut Collector, nodes: &Nodes) -> Result<(), ReadError> {
    let (outlines, mut members) = (take(&mut collector.outlines), HashMap::<i64, Option<WayIndex>>::new());
    for (shape, _) in &outlines {
        if let Shape::Multipolygon(ids) = shape {
            members.try_reserve(ids.len()).map_err(|_| memory::OutOfMemory)?;
            members.extend(ids.iter().map(|&id| (id, None)));
        }
    }
    for (way, (id, _)) in collector.ways.list.entries() {
        members.get_mut(id).into_iter().for_each(|member| *member = Some(way));
    }
    let (mut water, mut edges, mut ways) = (Vec::new(), Vec::new(), Vec::new());
    for (shape, meaning) in outlines {
        ways.clear();
        match shape {
            Shape::Way(way) => ways.push(way),
            Shape::Multipolygon(ids) => ways.extend(ids.iter().filter_map(|id| members[id])),
        }
        ways.sort_unstable();
        ways.dedup();
        edges.clear();
        let mut any_point = None;
        for &way in &ways {
            let (mut before, mut count) = (None, 0);
            for point in collector.ways.nodes(way).map(|id| nodes.point(id)) {
                before
                    .zip(point)
                    .map_or(Ok(()), |edge| memory::push(&mut edges, <[Point; 2]>::from(edge)))?;
                (before, any_point, count) = (point, any_point.or(point), count + 1);
            }
            meaning.edge.map_or(Ok(()), |street| collector.add_street(way, street, count))?;
        }
        if let Some(any_point) = any_point.filter(|_| meaning.is_a_place()) {
            let middles = edges.iter().map(|&[a, b]| (a.towards(b, 0.5), a.metres_to(b)));
            meaning.put_at(Point::centre(middles).unwrap_or(any_point), &mut collector.map)?;
        }
        if meaning.is_water && !is_a_pond(&edges) {
            memory::make_room(&mut water, edges.len())?;
            water.extend(&edges);
        }
    }
    memory::expect_to_use(40 * water.len())?;
    collector.map.water = Water::new(water);
    Ok(())
}

/// Whether these edges close round so little that it is walked round without a thought.
fn is_a_pond(edges: &[[Point; 2]]) -> bool {
    const MOST_METRES_ROUND: f64 = 150.0;
    let is_closed = edges.first().zip(edges.last()).is_some_and(|(first, last)| first[0] == last[1]);
    is_closed && edges.iter().map(|&[a, b]| a.metres_to(b)).sum::<f64>() <= MOST_METRES_ROUND
}

fn indexed(map: StreetMap, junction_count: usize) -> StreetMap {
    let partition = |counts: &dyn Fn(&Access) -> bool| {
        let counted: IdVec<_, bool> = map.accesses.iter().map(counts).collect();
        let stretches = map.stretches.iter().filter(|stretch| counted[stretch.access]);
        Partition::new(junction_count, stretches.map(|stretch| (stretch.from, stretch.to, stretch.metres)))
    };
    let mainland =
        |right: fn(&Access) -> Right| match map.accesses.iter().any(|access| right(access) == Right::Private)
        {
            true => Mainland::new(
                &partition(&|access| right(access) == Right::Open),
                &partition(&|access| right(access) != Right::Closed),
            ),
            false => Mainland::default(),
        };
    let connectivity = || {
        (
            partition(&Access::can_walk),
            partition(&|_| true),
            mainland(|access| access.walk),
            mainland(Access::ride),
        )
    };
    let lookups = || {
        let mut halts = IdVec::filled(Halt::NoRides, junction_count);
        for stretch in map.stretches.iter().filter(|stretch| map.access(stretch).has_rides()) {
            let halt =
                if map.access(stretch).roadside == Roadside::Open { Halt::Allowed } else { Halt::Forbidden };
            (halts[stretch.from], halts[stretch.to]) =
                (halts[stretch.from].max(halt), halts[stretch.to].max(halt));
        }
        let stretches = map.stretches.entries();
        let grid = Grid::new(stretches.clone().map(|(id, stretch)| (id, map.path(stretch))));
        (
            halts,
            grid,
            graph::exits(junction_count, stretches.map(|(id, stretch)| (id, stretch.from, stretch.to))),
        )
    };
    let ((foot_islands, islands, foot_mainland, ride_mainland), (halts, grid, exits)) =
        side_by_side(connectivity, lookups);
    let through_junctions =
        halts.entries().filter(|&(_, &halt)| halt == Halt::Forbidden).map(|(junction, _)| junction).collect();
    StreetMap {
        exits,
        halts,
        through_junctions,
        grid,
        foot_islands,
        islands,
        foot_mainland,
        ride_mainland,
        ..map
    }
}
