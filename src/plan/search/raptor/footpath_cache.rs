//! The footpaths that searches have worked out, kept from one trip to the next.
//!
//! A node's are worked out when a walk first leaves it, so a first trip pays only for the part of town that it searches.

use super::direction::Direction;
use crate::plan::model::timetable::StopId;
use crate::plan::search::clock::Moment;
use crate::plan::tools::{Id, IdVec, ids};
use std::mem::take;

ids! {
    /// A stop, one of the trip's two doors, or a junction, numbered in that order.
    Node,
}

impl Node {
    #[inline]
    pub fn of(stop: StopId) -> Node {
        Node::new(stop.position())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Walker {
    pub kilometres_per_hour: f64,
    /// The longest straight hop, in metres.
    pub radius: f64,
    /// Whether no hop may go where a ferry sails.
    pub shuns_ferries: bool,
    pub is_step_free: bool,
}

/// With a wide radius a stop has thousands. Once 64 MiB are kept, a node with more than a few has them found anew each time.
const FEW_FOOTPATHS: usize = 255;
const ROOM_FOR_MANY: usize = 8 << 20;

/// As much of a footpath as a search needs.
#[derive(Clone, Copy, Default)]
pub struct CachedFootpath {
    pub to: Node,
    milliseconds: u32,
}

impl CachedFootpath {
    pub fn new(to: Node, time: Moment) -> CachedFootpath {
        // A time that does not fit is weeks, and no journey lasts as long.
        CachedFootpath { to, milliseconds: time.try_into().unwrap_or(u32::MAX) }
    }

    #[inline]
    pub fn time(self) -> Moment {
        self.milliseconds.into()
    }
}

#[derive(Default)]
pub struct FootpathCache {
    walker: Option<Walker>,
    node_count: usize,
    forward: IdVec<Node, Span>,
    backward: IdVec<Node, Span>,
    footpaths: Vec<CachedFootpath>,
    /// How many of those no span leads to any more.
    stale_count: usize,
    /// The nodes whose footpaths the last trip's doors changed.
    near_doors: Vec<Node>,
    last_found: Vec<CachedFootpath>,
}

/// Where a node's footpaths are.
#[derive(Clone, Copy, Default)]
struct Span {
    first: u32,
    /// `None` if they are not kept.
    count: Option<u16>,
}

impl FootpathCache {
    /// Forgets whatever does not hold for a new trip.
    pub fn begin_trip(&mut self, walker: Walker, node_count: usize, near_doors: Vec<Node>) {
        if self.walker != Some(walker) || self.stale_count > self.footpaths.len() / 2 {
            *self = FootpathCache { walker: Some(walker), node_count, ..FootpathCache::default() };
        }
        for &node in self.near_doors.iter().chain(&near_doors) {
            let [forward, backward] = [&mut self.forward, &mut self.backward]
                .map(|spans| spans.0.get_mut(node.position()).map(take).unwrap_or_default());
            let count = |span: Span| span.count.map_or(0, usize::from);
            // Mostly the two are one.
            self.stale_count +=
                count(forward) + if backward.first == forward.first { 0 } else { count(backward) };
        }
        self.near_doors = near_doors;
    }

    #[inline]
    pub fn get(&self, node: Node, direction: Direction) -> Option<&[CachedFootpath]> {
        let span = direction.order(&self.forward, &self.backward).0.find(node)?;
        Some(&self.footpaths[span.first as usize..][..usize::from(span.count?)])
    }

    pub fn keep(&mut self, node: Node, directions: &[Direction], footpaths: Vec<CachedFootpath>) {
        let has_room = footpaths.len() <= FEW_FOOTPATHS || self.footpaths.len() < ROOM_FOR_MANY;
        if has_room
            && let (Ok(first), Ok(count)) = (self.footpaths.len().try_into(), footpaths.len().try_into())
        {
            for direction in directions {
                let spans = direction.order(&mut self.forward, &mut self.backward).0;
                spans.0.resize(self.node_count, Span::default());
                spans[node] = Span { first, count: Some(count) };
            }
            self.footpaths.extend(&footpaths);
        }
        self.last_found = footpaths;
    }

    /// Those that `keep` was last given, even if they were too many.
    pub fn last_found(&self) -> &[CachedFootpath] {
        &self.last_found
    }
}
