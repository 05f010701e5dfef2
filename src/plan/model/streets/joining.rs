//! The streets, with stops and a trip's ends joined to them at anchors along the way.

use super::access::{Access, Right};
use super::graph::{Course, JunctionId, StretchId};
use super::islands::Mainland;
use super::map::StreetMap;
use super::snap::Snap;
use crate::plan::tools::geo::Point;
use crate::plan::tools::index::{Id, IdVec, Lists, ids};
use hashbrown::HashSet;

ids! {
    /// A point along a stretch where something joins it. A trip's own are numbered after the stops'.
    AnchorId,
}

/// The anchors that every trip shares.
#[derive(Default)]
pub struct Anchors {
    snaps: IdVec<AnchorId, Snap>,
    on: Lists<StretchId, AnchorId>,
}

impl Anchors {
    pub fn new(map: &StreetMap, snaps: IdVec<AnchorId, Snap>) -> Anchors {
        let on = Lists::new(map.stretches.len(), snaps.entries().map(|(id, snap)| (snap.stretch, id)));
        Anchors { snaps, on }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Position {
    Junction(JunctionId),
    Anchor(AnchorId),
}

/// A stretch, or a part of one, as it is travelled.
#[derive(Clone, Copy)]
pub struct Piece {
    pub course: Course,
    /// Metres from the stretch's start.
    pub from: f64,
    pub to: f64,
}

impl Piece {
    #[inline]
    pub fn metres(self) -> f64 {
        (self.to - self.from).abs()
    }

    pub fn path(self, map: &StreetMap) -> Vec<Point> {
        map.part_of(self.course.stretch(), self.from, self.to)
    }
}

/// The streets as one trip may use them.
pub struct JoinedStreets<'a> {
    pub map: &'a StreetMap,
    shared: &'a Anchors,
    /// Where the trip's ends join.
    own: Vec<Snap>,
    /// The private ways between the trip's ends and the public streets.
    opened: HashSet<StretchId>,
}

impl<'a> JoinedStreets<'a> {
    pub fn new(map: &'a StreetMap, shared: &'a Anchors, own: Vec<Snap>) -> Self {
        let mut opened: HashSet<StretchId> = own.iter().map(|snap| snap.stretch).collect();
        open_private_ways(map, &own, |access| access.walk, &map.foot_mainland, &mut opened);
        open_private_ways(map, &own, Access::ride, &map.ride_mainland, &mut opened);
        JoinedStreets { map, shared, own, opened }
    }

    /// The anchor of the trip's own snap at this index.
    #[inline]
    pub fn own_anchor(&self, index: usize) -> AnchorId {
        AnchorId::new(self.shared.snaps.len() + index)
    }

    #[inline]
    pub fn snap(&self, anchor: AnchorId) -> &Snap {
        match anchor.position().checked_sub(self.shared.snaps.len()) {
            Some(index) => &self.own[index],
            None => &self.shared.snaps[anchor],
        }
    }

    /// Whether the trip may use a stretch on which there is this right.
    #[inline]
    pub fn grants(&self, right: Right, stretch: StretchId) -> bool {
        right == Right::Open || right == Right::Private && self.opened.contains(&stretch)
    }

    /// The junctions and shared anchors from which this trip can go where others cannot.
    pub fn positions_near_ends(&self) -> impl Iterator<Item = Position> {
        self.opened.iter().flat_map(|&id| {
            let (stretch, anchors) = (&self.map.stretches[id], self.shared.on.of(id).iter().copied());
            anchors.map(Position::Anchor).chain([stretch.from, stretch.to].map(Position::Junction))
        })
    }

    /// Gives `visit` each junction and anchor that is on one stretch with `position`, and the way there.
    #[inline]
    pub fn leave(&self, position: Position, mut visit: impl FnMut(Position, Piece)) {
        match position {
            Position::Junction(junction) => {
                for &course in self.map.exits.of(junction) {
                    let metres = self.map.stretches[course.stretch()].metres.into();
                    let from = if course.is_reversed() { metres } else { 0.0 };
                    self.reach_the_end(course, from, &mut visit);
                    self.reach_anchors(course.stretch(), from, &mut visit);
                }
            }
            Position::Anchor(anchor) => {
                let Snap { stretch, along, .. } = *self.snap(anchor);
                self.reach_the_end(Course::new(stretch, true), along, &mut visit);
                self.reach_the_end(Course::new(stretch, false), along, &mut visit);
                self.reach_anchors(stretch, along, &mut visit);
            }
        }
    }

    #[inline]
    fn reach_the_end(&self, course: Course, from: f64, visit: &mut impl FnMut(Position, Piece)) {
        let stretch = &self.map.stretches[course.stretch()];
        let (end, to) =
            if course.is_reversed() { (stretch.from, 0.0) } else { (stretch.to, stretch.metres.into()) };
        visit(Position::Junction(end), Piece { course, from, to });
    }

    #[inline]
    fn reach_anchors(&self, stretch: StretchId, from: f64, visit: &mut impl FnMut(Position, Piece)) {
        let mut reach = |anchor: AnchorId, to: f64| {
            visit(Position::Anchor(anchor), Piece { course: Course::new(stretch, to < from), from, to });
        };
        for &anchor in self.shared.on.of(stretch) {
            reach(anchor, self.shared.snaps[anchor].along);
        }
        for (index, snap) in self.own.iter().enumerate() {
            if snap.stretch == stretch {
                reach(self.own_anchor(index), snap.along);
            }
        }
    }
}

/// Spreads from the trip's ends until it meets the mainland, by one mode's `right`.
fn open_private_ways(
    map: &StreetMap,
    ends: &[Snap],
    right: fn(&Access) -> Right,
    mainland: &Mainland,
    opened: &mut HashSet<StretchId>,
) {
    let mut waiting: Vec<StretchId> = ends.iter().map(|snap| snap.stretch).collect();
    let mut seen = HashSet::new();
    while let Some(stretch) = waiting.pop() {
        if right(map.access_on(stretch)) == Right::Private {
            opened.insert(stretch);
        }
        for junction in [map.stretches[stretch].from, map.stretches[stretch].to] {
            if !mainland.has(junction) && seen.insert(junction) {
                let onward = map.exits.of(junction).iter().map(|course| course.stretch());
                waiting.extend(onward.filter(|&next| right(map.access_on(next)) != Right::Closed));
            }
        }
    }
}
