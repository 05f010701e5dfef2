//! The graph that is walked on: along a map's streets, in straight hops where there are none, and
//! along a station's pathways.

use super::contraction::{Contraction, Edge};
use super::direction::Direction;
pub use super::footpath_cache::Node;
use super::footpath_cache::{CachedFootpath, FootpathCache, Walker};
use crate::plan::model::places::ends::Door;
use crate::plan::model::streets::{
    AnchorId, Fixture, JoinedStreets, JunctionId, ON_THE_MAP, Piece, Position, Snap, Terrain,
};
use crate::plan::model::timetable::doubts;
use crate::plan::model::timetable::{
    Sailing, StopAccess, StopId, StopKind, StopLocations, Tables, Traversal,
};
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::search::{Interrupt, Interrupted};
use crate::plan::tools::{Ends, Id, Point};
use hashbrown::{HashMap, HashSet};
use std::cell::{Cell, Ref, RefCell};

/// How much longer than the straight line a walk off the map is taken to be.
pub const DETOUR: f64 = 1.3;

/// For a pathway whose feed gives only its stairs.
const SECONDS_PER_STAIR: f64 = 1.0;

/// The streets are contracted once trips have been over them this many times, each counting for once at most. So a single
/// question does not pay for it, nor do trips that keep to a corner of a large map.
const WORK_BEFORE_CONTRACTING: usize = 6;

/// More would hold up one trip for seconds.
const MOST_NODES_CONTRACTED: usize = 1_000_000;

/// An edge of the graph.
#[derive(Clone, Copy)]
pub struct Footpath {
    pub to: Node,
    pub time: Moment,
    pub kind: FootpathKind,
}

#[derive(Clone, Copy)]
pub enum FootpathKind {
    /// Straight and off the map, and so an estimate.
    Hop,
    Pathway(Traversal, Option<Fixture>),
    /// Along a piece of street. If either of its ends is an anchor, the way between that and its
    /// stop or door counts too.
    Street {
        piece: Piece,
        from: Position,
        to: Position,
    },
}

/// Each footpath, with the node that it leaves.
pub type Walk = Vec<(Node, Footpath)>;

/// What trips leave to those that come after.
#[derive(Default)]
pub struct FootpathMemory {
    whole: RefCell<FootpathCache>,
    contracted: RefCell<FootpathCache>,
    contraction: Option<(Walker, Contraction)>,
    /// How many nodes the searches of the last walker have reached, as long as they have had no contraction.
    work: Option<(Walker, Cell<usize>)>,
}

/// What the footpaths of every trip with one walker are made of.
#[derive(Clone, Copy)]
pub struct Ground<'a> {
    pub tables: &'a Tables,
    pub locations: &'a StopLocations,
    pub terrain: Option<Terrain<'a>>,
    pub walker: Walker,
}

impl FootpathMemory {
    /// Contracts the streets for a walker, if that is now worth it.
    pub fn prepare(&mut self, ground: Ground, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let is_contracted = self.contraction.as_ref().is_some_and(|(walker, _)| *walker == ground.walker);
        let Some(terrain) = ground.terrain.filter(|_| !is_contracted) else { return Ok(()) };
        let Some((_, work)) = self.work.as_ref().filter(|(walker, _)| *walker == ground.walker) else {
            self.work = Some((ground.walker, Cell::new(0)));
            return Ok(());
        };
        let size = ground.tables.stops.len() + terrain.map.junction_count();
        if size > MOST_NODES_CONTRACTED || work.get() < WORK_BEFORE_CONTRACTING * size {
            return Ok(());
        }
        // If this trip is stopped, the next does not start the same work again.
        work.set(0);
        let (unused, no_doors) = (FootpathMemory::default(), Ends { start: None, goal: None });
        let footpaths = Footpaths::new(ground, no_doors, &unused, false);
        let (nodes, mut edges) = ((0..footpaths.node_count()).map(Node::new), Vec::new());
        for node in nodes.clone() {
            interrupt.check()?;
            footpaths.leave(node, Direction::Forward, |next| edges.push((node, next.to, next.time)));
        }
        let is_thoroughfare = nodes.map(|node| footpaths.is_thoroughfare(node)).collect();
        let contraction = Contraction::new(edges, is_thoroughfare, footpaths.place_count(), interrupt)?;
        (self.contraction, self.contracted, self.work) =
            (Some((ground.walker, contraction)), RefCell::default(), None);
        Ok(())
    }
}

/// The footpaths of one trip.
pub struct Footpaths<'a> {
    pub(super) tables: &'a Tables,
    locations: &'a StopLocations,
    pub streets: Option<JoinedStreets<'a>>,
    doors: Vec<(Node, Point)>,
    /// The door of each of the trip's own anchors.
    door_anchors: Vec<(AnchorId, Node)>,
    pub(super) walker: Walker,
    /// No hop goes where one of these does.
    barred_sailings: &'a [Sailing],
    memory: &'a FootpathMemory,
    /// How much of the memory's is this trip's.
    work: Cell<usize>,
    /// That of the graph which the searches walk on.
    cache: &'a RefCell<FootpathCache>,
    /// If that is contracted: with the edges that this trip adds to the core, at both their ends.
    contraction: Option<(&'a Contraction, HashMap<Node, Vec<Edge>>)>,
    /// The walks between two nodes that have been asked for. A trip's journeys share many.
    pub(super) known_walks: RefCell<HashMap<(Node, Node), Option<Walk>>>,
}

impl<'a> Footpaths<'a> {
    /// A search that starts halfway along a walk needs every junction, and so cannot `use_the_core`.
    pub fn new(
        ground: Ground<'a>,
        ends: Ends<Option<&Door>>,
        memory: &'a FootpathMemory,
        use_the_core: bool,
    ) -> Self {
        let Ground { tables, locations, terrain, walker } = ground;
        let (mut doors, mut snaps, mut snap_doors) = (Vec::new(), Vec::<Snap>::new(), Vec::new());
        for (&node, door) in Footpaths::door_nodes(tables).both().into_iter().zip(ends.both()) {
            let Some(door) = door else { continue };
            doors.push((node, door.point));
            snaps.extend(&door.snaps);
            snap_doors.resize(snaps.len(), node);
        }
        let streets = terrain.map(|terrain| JoinedStreets::new(terrain, &locations.anchors, snaps));
        let anchors = streets.iter().flat_map(|streets| (0..).map(|index| streets.own_anchor(index)));
        let door_anchors = anchors.zip(snap_doors).collect();
        let known_walks = RefCell::default();
        let barred_sailings = if walker.shuns_ferries { doubts::sailings(tables) } else { &[] };
        let mut footpaths = Footpaths {
            tables,
            locations,
            streets,
            doors,
            door_anchors,
            walker,
            barred_sailings,
            memory,
            work: Cell::new(0),
            cache: &memory.whole,
            contraction: None,
            known_walks,
        };
        let near_doors = footpaths.nodes_near_doors();
        if let Some((_, contraction)) =
            memory.contraction.as_ref().filter(|(known, _)| use_the_core && *known == walker)
        {
            footpaths.join_the_core(contraction, &near_doors);
        }
        memory.whole.borrow_mut().begin_trip(walker, footpaths.node_count(), near_doors);
        footpaths
    }

    fn join_the_core(&mut self, contraction: &'a Contraction, near_doors: &[Node]) {
        let (mut edges, is_near) =
            (contraction.edges_to_restore(near_doors), HashSet::<_>::from_iter(near_doors));
        for &&node in &is_near {
            self.leave(node, Direction::Forward, |next| {
                edges.extend(is_near.contains(&next.to).then_some((node, next.to, next.time)))
            });
        }
        let mut at_each_end = HashMap::<_, Vec<_>>::new();
        for edge @ (from, to, _) in edges {
            [from, to].into_iter().for_each(|end| at_each_end.entry(end).or_default().push(edge));
        }
        self.cache = &self.memory.contracted;
        self.cache.borrow_mut().begin_trip(
            self.walker,
            self.node_count(),
            at_each_end.keys().copied().collect(),
        );
        self.contraction = Some((contraction, at_each_end));
    }

    /// Notes that a search has reached so many nodes.
    pub fn count_work(&self, nodes: usize) {
        if let Some((_, work)) = self.memory.work.as_ref().filter(|_| self.contraction.is_none()) {
            let counted = nodes.min(self.node_count() - self.work.get());
            self.work.set(self.work.get() + counted);
            work.set(work.get() + counted);
        }
    }

    /// Among them is every node whose footpaths would be others on another trip.
    fn nodes_near_doors(&self) -> Vec<Node> {
        let mut nodes = Vec::new();
        for &(door, _) in &self.doors {
            nodes.push(door);
            nodes.extend(self.hops(door).into_iter().map(|(to, _)| to));
        }
        let positions = self.streets.iter().flat_map(JoinedStreets::positions_near_ends);
        nodes.extend(positions.map(|position| self.node_at(position)));
        nodes
    }

    pub fn door_nodes(tables: &Tables) -> Ends<Node> {
        Ends { start: Node::new(tables.stops.len()), goal: Node::new(tables.stops.len() + 1) }
    }

    /// How many nodes are stops or doors.
    #[inline]
    pub fn place_count(&self) -> usize {
        self.tables.stops.len() + 2
    }

    #[inline]
    pub fn is_a_place(&self, node: Node) -> bool {
        node.position() < self.place_count()
    }

    pub fn node_count(&self) -> usize {
        self.place_count() + self.streets.as_ref().map_or(0, |streets| streets.map.junction_count())
    }

    #[inline]
    pub fn stop(&self, node: Node) -> Option<StopId> {
        (node.position() < self.tables.stops.len()).then(|| StopId::new(node.position()))
    }

    /// `None` for a junction, or a stop with no position.
    pub fn point(&self, node: Node) -> Option<Point> {
        match self.stop(node) {
            Some(stop) => self.tables.stops[stop].point,
            None => self.doors.iter().find(|(door, _)| *door == node).map(|&(_, point)| point),
        }
    }

    /// Whether a walk may go through it, and not only start or end there.
    #[inline]
    pub fn is_thoroughfare(&self, node: Node) -> bool {
        self.access(node).is_none_or(|access| access.is_thoroughfare)
    }

    #[inline]
    pub fn has_pathways(&self, node: Node) -> bool {
        self.access(node).is_some_and(|access| access.network.is_some())
    }

    /// Whether they are two stops that pathways join, in whichever direction.
    pub fn share_pathways(&self, one: Node, other: Node) -> bool {
        let network = |node| self.access(node)?.network;
        one != other && network(one).is_some() && network(one) == network(other)
    }

    /// Where the footpaths of a search lead from a node, and their times. They may be shortcuts past junctions. They are
    /// worked out only once, and must be dropped before any more are asked for.
    #[inline(always)]
    pub fn cached(&self, node: Node, direction: Direction) -> Ref<'a, [CachedFootpath]> {
        let known = Ref::filter_map(self.cache.borrow(), |cache| cache.get(node, direction)).ok();
        known.unwrap_or_else(|| self.fill_cache(node, direction))
    }

    /// The same with every junction, and so just what `leave` gives.
    pub(super) fn cached_in_full(&self, node: Node) -> Ref<'a, [CachedFootpath]> {
        let known =
            Ref::filter_map(self.memory.whole.borrow(), |cache| cache.get(node, Direction::Forward)).ok();
        known.unwrap_or_else(|| self.fill_in_full(node, Direction::Forward))
    }

    #[cold]
    fn fill_cache(&self, node: Node, direction: Direction) -> Ref<'a, [CachedFootpath]> {
        let Some((contraction, added)) = &self.contraction else { return self.fill_in_full(node, direction) };
        let mut footpaths = contraction.in_the_core(node, direction).to_vec();
        for &(from, to, time) in added.get(&node).into_iter().flatten() {
            let (here, there) = direction.order(from, to);
            footpaths.extend((here == node).then(|| CachedFootpath::new(there, time)));
        }
        self.cache.borrow_mut().keep(node, &[direction], footpaths);
        Ref::map(self.cache.borrow(), FootpathCache::last_found)
    }

    fn fill_in_full(&self, node: Node, direction: Direction) -> Ref<'a, [CachedFootpath]> {
        let (cache, mut footpaths) = (&self.memory.whole, Vec::new());
        self.leave(node, direction, |footpath| {
            footpaths.push(CachedFootpath::new(footpath.to, footpath.time))
        });
        let both = [direction, direction.opposite()];
        cache.borrow_mut().keep(
            node,
            if self.is_alike_both_ways(node) { &both } else { &both[..1] },
            footpaths,
        );
        Ref::map(cache.borrow(), FootpathCache::last_found)
    }

    /// Whether the footpaths to a node are surely those from it. Only pathways and some streets are one-way.
    fn is_alike_both_ways(&self, node: Node) -> bool {
        let is_two_way =
            |position| self.streets.as_ref().is_none_or(|streets| streets.is_walked_both_ways_at(position));
        self.tables.pathways.leaving.are_all_empty()
            && self.junction(node).is_none_or(is_two_way)
            && self.anchors(node).map(Position::Anchor).all(is_two_way)
    }

    fn junction(&self, node: Node) -> Option<Position> {
        Some(Position::Junction(JunctionId::new(node.position().checked_sub(self.place_count())?)))
    }

    /// Gives `visit` each footpath from a node; or backwards, each to it.
    pub fn leave(&self, node: Node, direction: Direction, mut visit: impl FnMut(Footpath)) {
        self.follow_pathways(node, direction, &mut visit);
        if !self.opens(node, direction) || self.is_barred(node) {
            return;
        }
        let mut visit_if_open = |footpath: Footpath| {
            if self.opens(footpath.to, direction.opposite()) && !self.is_barred(footpath.to) {
                visit(footpath);
            }
        };
        if let Some(junction) = self.junction(node) {
            self.follow_streets(junction, direction, &mut visit_if_open);
            return;
        }
        for (to, time) in self.hops(node) {
            visit_if_open(Footpath { to, time, kind: FootpathKind::Hop });
        }
        for anchor in self.anchors(node) {
            self.follow_streets(Position::Anchor(anchor), direction, &mut visit_if_open);
        }
    }

    #[inline]
    pub(super) fn follow_pathways(&self, node: Node, direction: Direction, visit: &mut impl FnMut(Footpath)) {
        let (Some(stop), pathways) = (self.stop(node), &self.tables.pathways) else { return };
        for pathway in direction.order(&pathways.leaving, &pathways.reaching).0.of(stop) {
            let has_steps = || {
                pathway.fixture.is_some_and(Fixture::is_a_barrier)
                    || self.tables.has_steps(pathway.from)
                    || self.tables.has_steps(pathway.to)
            };
            if self.walker.is_step_free && has_steps() {
                continue;
            }
            let seconds = |seconds: f64| (seconds * SECOND as f64).round() as Moment;
            let time = match pathway.effort {
                Traversal::Seconds(time) => seconds(time.into()),
                Traversal::Metres(metres) => self.time(metres.into()),
                Traversal::Guessed { metres, stairs } => {
                    self.hop_time(metres.into()) + seconds(SECONDS_PER_STAIR * f64::from(stairs))
                }
                Traversal::Unknown => continue,
            };
            let to = Node::of(direction.order(pathway.to, pathway.from).0);
            visit(Footpath { to, time, kind: FootpathKind::Pathway(pathway.effort, pathway.fixture) });
        }
    }

    #[inline]
    fn is_barred(&self, node: Node) -> bool {
        self.walker.is_step_free && self.stop(node).is_some_and(|stop| self.tables.has_steps(stop))
    }

    #[inline]
    fn access(&self, node: Node) -> Option<&StopAccess> {
        self.tables.pathways.access.get(node.position())
    }

    /// Whether it can be left for the street or a hop; or backwards, reached from those.
    #[inline]
    pub(super) fn opens(&self, node: Node, direction: Direction) -> bool {
        self.access(node).is_none_or(|access| direction.order(access.opens_outwards, access.opens_inwards).0)
    }

    pub(super) fn is_entrance(&self, node: Node) -> bool {
        self.stop(node).is_some_and(|stop| self.tables.stops[stop].kind == StopKind::Entrance)
    }

    /// How far one walks in a time.
    pub(super) fn metres_in(&self, time: Moment) -> f64 {
        time as f64 * self.walker.kilometres_per_hour / 3600.0
    }

    /// For a straight line of this length.
    pub fn hop_time(&self, metres: f64) -> Moment {
        self.time(DETOUR * metres)
    }

    #[inline]
    pub(super) fn time(&self, metres: f64) -> Moment {
        let milliseconds_per_metre = 3600.0 / self.walker.kilometres_per_hour;
        (metres * milliseconds_per_metre + 0.5) as Moment
    }

    #[inline]
    fn follow_streets(&self, from: Position, direction: Direction, visit: &mut impl FnMut(Footpath)) {
        let Some(streets) = &self.streets else { return };
        let off_the_street = |position| match position {
            Position::Junction(_) => 0.0,
            Position::Anchor(anchor) => streets.snap(anchor).distance,
        };
        streets.leave(from, |to, piece| {
            let access = streets.map.access_on(piece.course.stretch());
            if streets.lets_walk(piece) && piece.goes_with(access, direction == Direction::Backward) {
                let time = self.time(piece.metres() + (off_the_street(from) + off_the_street(to)));
                visit(Footpath {
                    to: self.node_at(to),
                    time,
                    kind: FootpathKind::Street { piece, from, to },
                });
            }
        });
    }

    #[inline]
    fn node_at(&self, position: Position) -> Node {
        match position {
            Position::Junction(junction) => Node::new(self.place_count() + junction.position()),
            Position::Anchor(anchor) => match anchor.position().checked_sub(self.locations.stop_at.len()) {
                Some(own) => self.door_anchors[own].1,
                None => Node::of(self.locations.stop_at[anchor]),
            },
        }
    }

    fn anchors(&self, node: Node) -> impl Iterator<Item = AnchorId> {
        let of_stop = self.stop(node).map_or(&[][..], |stop| self.locations.anchors_of.of(stop));
        let of_door = self.door_anchors.iter().filter(move |(_, door)| *door == node);
        of_stop.iter().copied().chain(of_door.map(|&(anchor, _)| anchor))
    }

    pub(super) fn is_on_the_map(&self, node: Node) -> bool {
        let Some(streets) = &self.streets else { return false };
        self.anchors(node).any(|anchor| streets.snap(anchor).distance <= ON_THE_MAP)
    }

    /// Whether both are on the map, and its streets join them for whoever can take steps.
    pub(super) fn are_on_one_island(&self, one: Node, other: Node) -> bool {
        let Some(streets) = &self.streets else { return false };
        let island = |anchor| {
            streets.map.foot_islands.island(streets.map.stretches[streets.snap(anchor).stretch].from)
        };
        self.anchors(one).any(|here| self.anchors(other).any(|there| island(here) == island(there)))
    }

    /// To all within the radius, unless the map knows better, and to the rest of a station.
    fn hops(&self, node: Node) -> Vec<(Node, Moment)> {
        let Some(here) = self.point(node) else { return Vec::new() };
        let (radius, mut others) = (self.walker.radius, Vec::new());
        if radius > 0.0 {
            let stops = self.locations.grid.near(here, radius).into_iter().map(Node::of);
            let (metres_if_near, is_here_on_the_map) =
                (here.measure_within(radius), self.is_on_the_map(node));
            for other in stops.chain(self.doors.iter().map(|&(door, _)| door)) {
                if let Some(metres) = self.point(other).and_then(&metres_if_near)
                    && !(is_here_on_the_map && self.is_on_the_map(other))
                {
                    others.push((other, metres));
                }
            }
        }
        if let Some(stop) = self.stop(node)
            && let Some(station) = self.tables.stops[stop].parent
        {
            let (platforms, entrances) =
                (self.tables.platforms.of(station), self.tables.entrances.of(station));
            let entrances = if platforms.contains(&stop) { entrances } else { &[] };
            for &other in platforms.iter().chain(entrances) {
                others.extend(
                    self.tables.stops[other].point.map(|point| (Node::of(other), here.metres_to(point))),
                );
            }
        }
        // From one entrance to another, the way is outside.
        let is_inside =
            |other| self.share_pathways(node, other) && !(self.is_entrance(node) && self.is_entrance(other));
        let is_across_water = |other| {
            self.barred_sailings
                .iter()
                .any(|sailing| self.point(other).is_some_and(|there| sailing.spans(here, there)))
        };
        others.retain(|&(other, _)| other != node && !is_inside(other) && !is_across_water(other));
        others.into_iter().map(|(other, metres)| (other, self.hop_time(metres))).collect()
    }
}
