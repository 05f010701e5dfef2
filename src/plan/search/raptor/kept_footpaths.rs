//! The footpaths that searches have worked out, kept from one trip to the next.
//!
//! A node's are worked out when a walk first leaves it, so a first trip pays only for the part of town
//! that it searches.

use super::direction::Direction;
use super::node::Node;
use super::walker::Walker;
use crate::plan::search::clock::Moment;
use crate::plan::tools::index::IdVec;

/// As much of a footpath as a search needs.
#[derive(Clone, Copy)]
pub struct Stride {
    pub to: Node,
    milliseconds: u32,
}

impl Stride {
    pub fn new(to: Node, time: Moment) -> Stride {
        // A time that does not fit is weeks, and no journey lasts as long.
        Stride { to, milliseconds: time.try_into().unwrap_or(u32::MAX) }
    }

    #[inline]
    pub fn time(self) -> Moment {
        self.milliseconds.into()
    }
}

#[derive(Default)]
pub struct KeptFootpaths {
    walker: Option<Walker>,
    node_count: usize,
    forward: IdVec<Node, Span>,
    backward: IdVec<Node, Span>,
    strides: Vec<Stride>,
    /// How many of those no span leads to any more.
    stale_count: usize,
    /// The nodes whose footpaths the last trip's doors changed.
    near_doors: Vec<Node>,
    last_found: Vec<Stride>,
}

/// Where a node's strides are.
#[derive(Clone, Copy, Default)]
struct Span {
    first: u32,
    /// `None` if they are not kept. A node with more than fit has them found anew each time, to save memory.
    count: Option<u8>,
}

impl KeptFootpaths {
    /// Forgets whatever does not hold for a new trip.
    pub fn begin_trip(&mut self, walker: Walker, node_count: usize, near_doors: Vec<Node>) {
        if self.walker != Some(walker) || self.stale_count > self.strides.len() / 2 {
            *self = KeptFootpaths { walker: Some(walker), node_count, ..KeptFootpaths::default() };
        }
        for spans in [&mut self.forward, &mut self.backward].into_iter().filter(|spans| !spans.is_empty()) {
            for &node in self.near_doors.iter().chain(&near_doors) {
                self.stale_count += spans[node].count.take().map_or(0, usize::from);
            }
        }
        self.near_doors = near_doors;
    }

    #[inline]
    pub fn get(&self, node: Node, direction: Direction) -> Option<&[Stride]> {
        let span = direction.order(&self.forward, &self.backward).0.find(node)?;
        Some(&self.strides[span.first as usize..][..usize::from(span.count?)])
    }

    pub fn keep(&mut self, node: Node, direction: Direction, strides: Vec<Stride>) {
        if let (Ok(first), Ok(count)) = (self.strides.len().try_into(), strides.len().try_into()) {
            let spans = direction.order(&mut self.forward, &mut self.backward).0;
            spans.0.resize(self.node_count, Span::default());
            spans[node] = Span { first, count: Some(count) };
            self.strides.extend(&strides);
        }
        self.last_found = strides;
    }

    /// Those that `keep` was last given, even if they were too many.
    pub fn last_found(&self) -> &[Stride] {
        &self.last_found
    }
}
