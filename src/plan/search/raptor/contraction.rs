//! The graph of footpaths with most of its junctions taken out, after Geisberger and others, "Contraction Hierarchies" (2008).
//!
//! A junction is removed by joining its neighbours with shortcuts. What is left is the core: every stop, and the junctions
//! that would have needed too many. All times between those are as before, to the millisecond, so a search finds the same
//! and settles far fewer nodes. A trip puts back the few junctions that lead from its doors to the core.

use super::direction::Direction;
use super::footpath_cache::{CachedFootpath, Node};
use crate::plan::search::clock::Moment;
use crate::plan::search::{Interrupt, Interrupted};
use crate::plan::tools::{Id, IdVec, Lists};
use hashbrown::HashSet;

/// In each pass, removing a junction may add this many footpaths. The cheap ones go first, or the others would grow.
const GROWTH_BY_PASS: [isize; 6] = [-4, -2, 0, 0, 2, 2];

const MOST_NEIGHBOURS: usize = 12;

/// From one node to another.
pub type Edge = (Node, Node, Moment);

pub struct Contraction {
    /// Those of the core; and of a junction that is removed, those that it had at that time.
    leaving: Lists<Node, CachedFootpath>,
    reaching: Lists<Node, CachedFootpath>,
    is_removed: IdVec<Node, bool>,
}

/// The graph as it shrinks.
struct Graph {
    leaving: IdVec<Node, Vec<CachedFootpath>>,
    reaching: IdVec<Node, Vec<CachedFootpath>>,
    is_thoroughfare: IdVec<Node, bool>,
}

impl Contraction {
    /// The nodes from `first_junction` on may be removed.
    pub fn new(
        edges: Vec<Edge>,
        is_thoroughfare: IdVec<Node, bool>,
        first_junction: usize,
        interrupt: &Interrupt,
    ) -> Result<Contraction, Interrupted> {
        let count = is_thoroughfare.len();
        let no_footpaths = || IdVec::filled(Vec::new(), count);
        let mut graph = Graph { leaving: no_footpaths(), reaching: no_footpaths(), is_thoroughfare };
        edges.into_iter().for_each(|edge| graph.add(edge));
        let (mut is_removed, mut shortcuts) = (IdVec::filled(false, count), Vec::new());
        for growth in GROWTH_BY_PASS {
            for node in (first_junction..count).map(Node::new) {
                interrupt.check()?;
                if !is_removed[node] && graph.can_spare(node, growth, &mut shortcuts) {
                    graph.remove(node);
                    shortcuts.drain(..).for_each(|edge| graph.add(edge));
                    is_removed[node] = true;
                }
            }
        }
        let listed = |all: &IdVec<Node, Vec<CachedFootpath>>| {
            Lists::new(count, all.entries().flat_map(|(node, own)| own.iter().map(move |&one| (node, one))))
        };
        Ok(Contraction { leaving: listed(&graph.leaving), reaching: listed(&graph.reaching), is_removed })
    }

    /// A junction that is removed has none.
    pub fn in_the_core(&self, node: Node, direction: Direction) -> &[CachedFootpath] {
        if self.is_removed[node] { &[] } else { direction.order(&self.leaving, &self.reaching).0.of(node) }
    }

    /// What must be put back for every quickest way between these nodes, and between them and the core.
    pub fn edges_to_restore(&self, nodes: &[Node]) -> Vec<Edge> {
        let (mut waiting, mut seen, mut edges) = (nodes.to_vec(), HashSet::new(), Vec::new());
        while let Some(node) = waiting.pop() {
            if !self.is_removed[node] || !seen.insert(node) {
                continue;
            }
            let (leaving, reaching) = (self.leaving.of(node), self.reaching.of(node));
            edges.extend(leaving.iter().map(|next| (node, next.to, next.time())));
            edges.extend(reaching.iter().map(|before| (before.to, node, before.time())));
            waiting.extend(leaving.iter().chain(reaching).map(|footpath| footpath.to));
        }
        edges
    }
}

impl Graph {
    /// Of two between the same nodes, the quicker is kept.
    fn add(&mut self, (from, to, time): Edge) {
        if from == to {
            return;
        }
        for (list, other) in [(&mut self.leaving[from], to), (&mut self.reaching[to], from)] {
            match list.iter_mut().find(|known| known.to == other) {
                Some(known) => *known = CachedFootpath::new(other, time.min(known.time())),
                None => list.push(CachedFootpath::new(other, time)),
            }
        }
    }

    /// It keeps its own footpaths.
    fn remove(&mut self, node: Node) {
        for next in &self.leaving[node] {
            self.reaching[next.to].retain(|footpath| footpath.to != node);
        }
        for before in &self.reaching[node] {
            self.leaving[before.to].retain(|footpath| footpath.to != node);
        }
    }

    /// Whether removing it would add no more footpaths than that. If so, `shortcuts` has what must stand in for it.
    fn can_spare(&self, node: Node, growth: isize, shortcuts: &mut Vec<Edge>) -> bool {
        let (leaving, reaching) = (&self.leaving[node], &self.reaching[node]);
        let Some(most) = (leaving.len() + reaching.len()).checked_add_signed(growth) else { return false };
        if leaving.len().max(reaching.len()) > MOST_NEIGHBOURS {
            return false;
        }
        shortcuts.clear();
        for before in reaching {
            for next in leaving.iter().filter(|next| next.to != before.to) {
                let shortcut = (before.to, next.to, before.time() + next.time());
                if !self.has_a_witness(shortcut, node) {
                    shortcuts.push(shortcut);
                }
            }
            if shortcuts.len() > most {
                return false;
            }
        }
        true
    }

    /// Whether one or two footpaths are as quick, without a node. A longer way is not sought, which only leaves a shortcut too many.
    fn has_a_witness(&self, (from, to, time): Edge, without: Node) -> bool {
        self.leaving[from].iter().filter(|first| first.to != without && first.time() <= time).any(|first| {
            let goes_on = |second: &CachedFootpath| second.to == to && first.time() + second.time() <= time;
            first.to == to || self.is_thoroughfare[first.to] && self.leaving[first.to].iter().any(goes_on)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::search::clock::NEVER;
    use proptest::prelude::*;

    const NODES: usize = 16;
    const STOPS: usize = 5;

    /// By Floyd and Warshall.
    fn quickest(edges: &[Edge], is_thoroughfare: &IdVec<Node, bool>) -> [[Moment; NODES]; NODES] {
        let mut times = [[NEVER; NODES]; NODES];
        for &(from, to, time) in edges {
            times[from.position()][to.position()] = time.min(times[from.position()][to.position()]);
        }
        for via in (0..NODES).filter(|&via| is_thoroughfare[Node::new(via)]) {
            for (from, to) in (0..NODES * NODES).map(|pair| (pair / NODES, pair % NODES)) {
                times[from][to] = times[from][to].min(times[from][via].saturating_add(times[via][to]));
            }
        }
        times
    }

    proptest! {
        #![proptest_config(crate::seeded::seeded(1000))]

        #[test]
        fn the_times_between_stops_and_restored_junctions_are_as_before(
            edges in prop::collection::vec((0..NODES, 0..NODES, 0..9i64), 0..60),
            lets_through: [bool; STOPS],
            doors in [STOPS..NODES, STOPS..NODES],
        ) {
            let edges = Vec::from_iter(edges.iter().map(|&(from, to, time)| (Node::new(from), Node::new(to), time)));
            let is_thoroughfare = || (0..NODES).map(|node| node >= STOPS || lets_through[node]).collect();
            let contraction = Contraction::new(edges.clone(), is_thoroughfare(), STOPS, &Interrupt::default()).ok().unwrap();
            for direction in [Direction::Forward, Direction::Backward] {
                let mut left = contraction.edges_to_restore(&doors.map(Node::new));
                for node in (0..NODES).map(Node::new) {
                    for footpath in contraction.in_the_core(node, direction) {
                        let (from, to) = direction.order(node, footpath.to);
                        left.push((from, to, footpath.time()));
                    }
                }
                let [before, after] = [&edges, &left].map(|edges| quickest(edges, &is_thoroughfare()));
                for from in (0..STOPS).chain(doors) {
                    for to in (0..STOPS).chain(doors).filter(|&to| to != from) {
                        prop_assert_eq!(after[from][to], before[from][to]);
                    }
                }
            }
        }
    }
}
