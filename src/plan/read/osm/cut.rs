//! Cuts the ways at their junctions and barriers.

use super::access::Passage;
use super::collect::{Accesses, Collector, Street};
use super::nodes::{NodeIndex, Nodes};
use crate::plan::model::streets::graph::JunctionId;
use crate::plan::model::streets::map::{Landing, StreetMap, Stretch};
use crate::plan::read::fault::ReadError;
use crate::plan::tools::geo::{Point, length};
use crate::plan::tools::index::{Id, IdVec};
use crate::plan::tools::memory;
use hashbrown::HashMap;

/// A barrier binds this many metres of each way beside it. They become stretches of their
/// own, so nothing else need know of barriers.
const BARRIER_METRES: f64 = 1.0;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    None,
    Once,
    Junction,
    Barrier,
}

struct Cutter<'a> {
    map: &'a mut StreetMap,
    accesses: &'a mut Accesses,
    junction_of_node: IdVec<NodeIndex, JunctionId>,
    junction_count: usize,
    /// Where the stretch that is being drawn starts.
    from: JunctionId,
    first_point: usize,
}

/// Fills in the points, the stretches and the ferries' landings. Returns how many junctions there are.
pub fn cut(collector: &mut Collector, nodes: &Nodes) -> Result<usize, ReadError> {
    let Collector { map, ways, streets, accesses, barriers, ferries, segments, .. } = collector;
    // A way is broken where a node is missing: the gap could be anything.
    let (mut found, mut runs) =
        (Vec::with_capacity(*segments + streets.len()), Vec::with_capacity(streets.len()));
    let mut uses = IdVec::filled(Use::None, nodes.list.len());
    for &(way, street) in streets.iter() {
        let mut start = found.len();
        for node in ways.nodes(way).map(|id| nodes.find(id)).chain([None]) {
            match node {
                Some(node) => found.push(node),
                None if found.len() - start < 2 => found.truncate(start),
                None => {
                    for &node in found[start..].iter().chain([&found[start], &found[found.len() - 1]]) {
                        uses[node] = if uses[node] == Use::None { Use::Once } else { Use::Junction };
                    }
                    runs.push(((found.len() - start) as u32, street));
                    start = found.len();
                }
            }
        }
    }
    let ferry_nodes = ferries
        .iter()
        .flat_map(|&(way, names)| ways.nodes(way).filter_map(move |id| Some((nodes.find(id)?, names))));
    let landings: Vec<_> = ferry_nodes.filter(|&(node, _)| uses[node] != Use::None).collect();
    landings.iter().for_each(|&(node, _)| uses[node] = Use::Junction);
    let passages: HashMap<_, _> =
        barriers.iter().filter_map(|&(id, passage)| Some((nodes.find(id)?, passage))).collect();
    passages.keys().for_each(|&node| uses[node] = Use::Barrier);
    (*ways, *streets) = Default::default();

    map.points.reserve_exact(found.len() + 4 * passages.len());
    let junction_of_node = IdVec::filled(JunctionId::new(u32::MAX as usize), nodes.list.len());
    let mut cutter = Cutter {
        map,
        accesses,
        junction_of_node,
        junction_count: 0,
        from: JunctionId::default(),
        first_point: 0,
    };
    let (mut rest, passage) =
        (&found[..], |node| if uses[node] == Use::Barrier { passages.get(&node).copied() } else { None });
    for (count, street) in runs {
        let run;
        (run, rest) = rest.split_at(count as usize);
        (cutter.from, cutter.first_point) = (cutter.junction(run[0]), cutter.map.points.len());
        cutter.map.points.push(nodes.list[run[0]].point);
        for pair in run.windows(2) {
            let (from, to) = (nodes.list[pair[0]].point, nodes.list[pair[1]].point);
            if let Some(behind) = passage(pair[0]) {
                cutter.end_beside(from, to, street, Some(behind))?;
            }
            if passage(pair[1]).is_some() {
                cutter.end_beside(to, from, street, None)?;
            }
            cutter.map.points.push(to);
            if uses[pair[1]] != Use::Once {
                let junction = cutter.junction(pair[1]);
                cutter.end_at(junction, street, passage(pair[1]))?;
            }
        }
    }
    cutter.map.ferry_landings = landings
        .into_iter()
        .map(|(node, ferry)| Landing {
            junction: cutter.junction(node),
            point: nodes.list[node].point,
            ferry,
        })
        .collect();
    Ok(cutter.junction_count)
}

impl Cutter<'_> {
    fn new_junction(&mut self) -> JunctionId {
        self.junction_count += 1;
        JunctionId::new(self.junction_count - 1)
    }

    fn junction(&mut self, node: NodeIndex) -> JunctionId {
        if self.junction_of_node[node].position() >= self.junction_count {
            self.junction_of_node[node] = self.new_junction();
        }
        self.junction_of_node[node]
    }

    fn end_beside(
        &mut self,
        barrier: Point,
        neighbour: Point,
        street: Street,
        passage: Option<Passage>,
    ) -> Result<(), ReadError> {
        self.map
            .points
            .push(barrier.towards(neighbour, (BARRIER_METRES / barrier.metres_to(neighbour)).min(0.4)));
        let junction = self.new_junction();
        self.end_at(junction, street, passage)
    }

    /// Ends the stretch at the last point, and starts the next one there.
    #[inline]
    fn end_at(
        &mut self,
        to: JunctionId,
        Street { mut access, names }: Street,
        passage: Option<Passage>,
    ) -> Result<(), ReadError> {
        if let Some(passage) = passage {
            access = self.accesses.id(passage.narrow(self.accesses.list[access]))?;
        }
        let last_point = self.map.points.len() - 1;
        if self.accesses.list[access].is_usable() {
            let metres = length(&self.map.points[self.first_point..]) as f32;
            let (first_point, last_point) = (self.first_point as u32, last_point as u32);
            memory::push(
                &mut self.map.stretches.0,
                Stretch { from: self.from, to, metres, access, names, first_point, last_point },
            )?;
        }
        (self.from, self.first_point) = (to, last_point);
        Ok(())
    }
}
