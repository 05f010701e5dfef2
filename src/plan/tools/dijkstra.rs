//! Dijkstra's search over a small part of a large graph, with memory in step with that part.

use hashbrown::HashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

/// The caller drives it: settle a node, relax its edges, and stop when it has seen enough.
pub struct Dijkstra<Node, Cost, Edge> {
    reached: HashMap<Node, Reached<Node, Cost, Edge>>,
    queue: BinaryHeap<Reverse<(Cost, Node)>>,
}

struct Reached<Node, Cost, Edge> {
    cost: Cost,
    /// `None` at the start.
    by: Option<(Node, Edge)>,
}

impl<Node: Ord, Cost: Ord, Edge> Default for Dijkstra<Node, Cost, Edge> {
    fn default() -> Self {
        Dijkstra { reached: HashMap::new(), queue: BinaryHeap::new() }
    }
}

impl<Node: Copy + Ord + Hash, Cost: Copy + Ord, Edge: Copy> Dijkstra<Node, Cost, Edge> {
    pub fn new(start: Node, cost: Cost) -> Self {
        let mut search = Dijkstra::default();
        search.restart(start, cost);
        search
    }

    /// Like `new`, in the memory that it already has.
    pub fn restart(&mut self, start: Node, cost: Cost) {
        self.reached.clear();
        // Clearing takes as long as the table is large, so one large search must not slow all the small ones.
        self.reached.shrink_to(64);
        self.reached.insert(start, Reached { cost, by: None });
        self.queue.clear();
        self.queue.push(Reverse((cost, start)));
    }

    /// The cheapest node that is not settled yet; the least among equals.
    pub fn settle_next(&mut self) -> Option<(Node, Cost)> {
        while let Some(Reverse((cost, node))) = self.queue.pop() {
            if cost == self.reached[&node].cost {
                return Some((node, cost));
            }
        }
        None
    }

    /// Offers a way to `to` whose whole cost is `cost`.
    pub fn relax(&mut self, from: Node, edge: Edge, to: Node, cost: Cost) {
        if self.reached.get(&to).is_none_or(|known| cost < known.cost) {
            self.reached.insert(to, Reached { cost, by: Some((from, edge)) });
            self.queue.push(Reverse((cost, to)));
        }
    }

    /// The edges that lead to a settled node, in order, each with the node that it leaves.
    pub fn path_to(&self, mut node: Node) -> Vec<(Node, Edge)> {
        let mut path = Vec::new();
        while let Some((from, edge)) = self.reached[&node].by {
            path.push((from, edge));
            node = from;
        }
        path.reverse();
        path
    }
}
