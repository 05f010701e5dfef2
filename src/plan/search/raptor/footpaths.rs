//! The graph that is walked on: along a map's streets, in straight hops where there are none, and
//! along a station's pathways.

use super::direction::Direction;
use super::kept_footpaths::{KeptFootpaths, Stride};
use super::node::Node;
use super::walker::Walker;
use crate::plan::model::places::ends::Door;
use crate::plan::model::streets::graph::JunctionId;
use crate::plan::model::streets::joining::{AnchorId, JoinedStreets, Piece, Position};
use crate::plan::model::streets::map::StreetMap;
use crate::plan::model::streets::snap::{ON_THE_MAP, Snap};
use crate::plan::model::timetable::ids::StopId;
use crate::plan::model::timetable::locations::StopLocations;
use crate::plan::model::timetable::pathways::{Effort, StopAccess};
use crate::plan::model::timetable::stops::StopKind;
use crate::plan::model::timetable::tables::Tables;
use crate::plan::search::clock::{Moment, SECOND};
use crate::plan::tools::ends::Ends;
use crate::plan::tools::geo::Point;
use crate::plan::tools::index::Id;
use hashbrown::HashMap;
use std::cell::{Ref, RefCell};

/// How much longer than the straight line a walk off the map is taken to be.
pub const DETOUR: f64 = 1.3;

/// For a pathway whose feed gives only its stairs.
const SECONDS_PER_STAIR: f64 = 1.0;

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
    Pathway(Effort),
    /// Along a piece of street. If either of its ends is an anchor, the way between that and its
    /// stop or door counts too.
    Street {
        piece: Piece,
        from: Position,
        to: Position,
    },
}

/// The footpaths of one trip.
pub struct Footpaths<'a> {
    pub(super) tables: &'a Tables,
    locations: &'a StopLocations,
    pub streets: Option<JoinedStreets<'a>>,
    doors: Vec<(Node, Point)>,
    /// The door of each of the trip's own anchors.
    door_anchors: Vec<(AnchorId, Node)>,
    walker: Walker,
    kept: &'a RefCell<KeptFootpaths>,
    /// The times of the walks between two nodes that have been asked for.
    pub(super) known_walks: RefCell<HashMap<(Node, Node), Option<Moment>>>,
}

impl<'a> Footpaths<'a> {
    pub fn new(
        tables: &'a Tables,
        locations: &'a StopLocations,
        map: Option<&'a StreetMap>,
        ends: Ends<Option<&Door>>,
        walker: Walker,
        kept: &'a RefCell<KeptFootpaths>,
    ) -> Self {
        let (mut doors, mut snaps, mut snap_doors) = (Vec::new(), Vec::<Snap>::new(), Vec::new());
        for (&node, door) in Footpaths::door_nodes(tables).both().into_iter().zip(ends.both()) {
            let Some(door) = door else { continue };
            doors.push((node, door.point));
            snaps.extend(&door.snaps);
            snap_doors.resize(snaps.len(), node);
        }
        let streets = map.map(|map| JoinedStreets::new(map, &locations.anchors, snaps));
        let anchors = streets.iter().flat_map(|streets| (0..).map(|index| streets.own_anchor(index)));
        let door_anchors = anchors.zip(snap_doors).collect();
        let known_walks = RefCell::default();
        let footpaths =
            Footpaths { tables, locations, streets, doors, door_anchors, walker, kept, known_walks };
        kept.borrow_mut().begin_trip(walker, footpaths.node_count(), footpaths.nodes_near_doors());
        footpaths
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

    /// What `leave` gives, but only where each footpath leads and its time, and worked out only once.
    /// They must be dropped before any more are asked for.
    #[inline(always)]
    pub fn strides(&self, node: Node, direction: Direction) -> Ref<'a, [Stride]> {
        // Only pathways can be one way.
        let direction =
            if self.tables.pathways.leaving.are_all_empty() { Direction::Forward } else { direction };
        if let Ok(strides) = Ref::filter_map(self.kept.borrow(), |kept| kept.get(node, direction)) {
            return strides;
        }
        self.find_strides(node, direction)
    }

    #[cold]
    fn find_strides(&self, node: Node, direction: Direction) -> Ref<'a, [Stride]> {
        let mut strides = Vec::new();
        self.leave(node, direction, |footpath| strides.push(Stride::new(footpath.to, footpath.time)));
        self.kept.borrow_mut().keep(node, direction, strides);
        Ref::map(self.kept.borrow(), KeptFootpaths::last_found)
    }

    /// Gives `visit` each footpath from a node; or backwards, each to it.
    pub fn leave(&self, node: Node, direction: Direction, mut visit: impl FnMut(Footpath)) {
        self.follow_pathways(node, direction, &mut visit);
        if !self.opens(node, direction) {
            return;
        }
        let mut visit_if_open = |footpath: Footpath| {
            if self.opens(footpath.to, direction.opposite()) {
                visit(footpath);
            }
        };
        if let Some(junction) = node.position().checked_sub(self.place_count()) {
            self.follow_streets(Position::Junction(JunctionId::new(junction)), &mut visit_if_open);
            return;
        }
        for (to, time) in self.hops(node) {
            visit_if_open(Footpath { to, time, kind: FootpathKind::Hop });
        }
        for anchor in self.anchors(node) {
            self.follow_streets(Position::Anchor(anchor), &mut visit_if_open);
        }
    }

    #[inline]
    pub(super) fn follow_pathways(&self, node: Node, direction: Direction, visit: &mut impl FnMut(Footpath)) {
        let (Some(stop), pathways) = (self.stop(node), &self.tables.pathways) else { return };
        for pathway in direction.order(&pathways.leaving, &pathways.reaching).0.of(stop) {
            let seconds = |seconds: f64| (seconds * SECOND as f64).round() as Moment;
            let time = match pathway.effort {
                Effort::Seconds(time) => seconds(time.into()),
                Effort::Metres(metres) => self.time(metres.into()),
                Effort::Guessed { metres, stairs } => {
                    self.hop_time(metres.into()) + seconds(SECONDS_PER_STAIR * f64::from(stairs))
                }
                Effort::Unknown => continue,
            };
            let to = Node::of(direction.order(pathway.to, pathway.from).0);
            visit(Footpath { to, time, kind: FootpathKind::Pathway(pathway.effort) });
        }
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

    /// For a straight line of this length.
    pub fn hop_time(&self, metres: f64) -> Moment {
        self.time(DETOUR * metres)
    }

    #[inline]
    fn time(&self, metres: f64) -> Moment {
        let milliseconds_per_metre = 3600.0 / self.walker.kilometres_per_hour;
        (metres * milliseconds_per_metre + 0.5) as Moment
    }

    #[inline]
    fn follow_streets(&self, from: Position, visit: &mut impl FnMut(Footpath)) {
        let Some(streets) = &self.streets else { return };
        let off_the_street = |position| match position {
            Position::Junction(_) => 0.0,
            Position::Anchor(anchor) => streets.snap(anchor).distance,
        };
        streets.leave(from, |to, piece| {
            let stretch = piece.course.stretch();
            if streets.grants(streets.map.access_on(stretch).walk, stretch) {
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

    /// To all within the radius, unless the map knows better, and to the rest of a station.
    fn hops(&self, node: Node) -> Vec<(Node, Moment)> {
        let Some(here) = self.point(node) else { return Vec::new() };
        let (radius, mut others) = (self.walker.radius, Vec::new());
        if radius > 0.0 {
            let stops = self.locations.grid.near(here, radius).into_iter().map(Node::of);
            let (is_near, is_here_on_the_map) = (here.test_within(radius), self.is_on_the_map(node));
            others.extend(stops.chain(self.doors.iter().map(|&(door, _)| door)).filter(|&other| {
                self.point(other).is_some_and(&is_near) && !(is_here_on_the_map && self.is_on_the_map(other))
            }));
        }
        if let Some(stop) = self.stop(node)
            && let Some(station) = self.tables.stops[stop].parent
        {
            let (platforms, entrances) =
                (self.tables.platforms.of(station), self.tables.entrances.of(station));
            let entrances = if platforms.contains(&stop) { entrances } else { &[] };
            others.extend(platforms.iter().chain(entrances).map(|&other| Node::of(other)));
        }
        // From one entrance to another, the way is outside.
        let is_inside =
            |other| self.share_pathways(node, other) && !(self.is_entrance(node) && self.is_entrance(other));
        others.retain(|&other| other != node && !is_inside(other));
        let timed = |other| Some((other, self.hop_time(here.metres_to(self.point(other)?))));
        others.into_iter().filter_map(timed).collect()
    }
}
