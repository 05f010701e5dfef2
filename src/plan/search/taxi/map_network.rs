//! The map with one trip's two ends joined to it, and timed.

use super::moves::{Link, TaxiNetwork};
use crate::engine::kernel::crossing::IMPOSSIBLE;
use crate::plan::model::streets::{Halt, JoinedStreets, JunctionId, Piece, Position, Riding, SAME_POINT};
use crate::plan::tools::{Ends, Id, Point};

/// Four junctions are numbered on from the map's: the anchors of the start and the goal, and then
/// their doors.
pub struct MapNetwork<'a> {
    /// Its own anchors are the start's and the goal's.
    pub streets: JoinedStreets<'a>,
    doors: [Point; 2],
    /// In milliseconds for a metre.
    walking_pace: f64,
}

#[derive(Clone, Copy)]
pub enum MapWay {
    Street(Piece),
    /// In a straight line between a door and the street.
    Approach(Point, Point),
}

/// What a junction of the network stands for. An end is 0 for the start, and 1 for the goal.
#[derive(Clone, Copy)]
enum Role {
    OfTheMap,
    Anchor { end: usize },
    Door { end: usize },
}

impl<'a> MapNetwork<'a> {
    pub fn new(streets: JoinedStreets<'a>, doors: Ends<Point>, kilometres_per_hour: f64) -> Self {
        MapNetwork { streets, doors: [doors.start, doors.goal], walking_pace: 3600.0 / kilometres_per_hour }
    }

    #[inline]
    fn role(&self, junction: JunctionId) -> Role {
        match junction.position().checked_sub(self.streets.map.junction_count()) {
            None => Role::OfTheMap,
            Some(end @ ..2) => Role::Anchor { end },
            Some(added) => Role::Door { end: added - 2 },
        }
    }

    fn anchor_junction(&self, end: usize) -> JunctionId {
        JunctionId::new(self.streets.map.junction_count() + end)
    }

    /// An end that is on the street has no door of its own, and nor has a trip that goes nowhere.
    fn door_junction(&self, end: usize) -> Option<JunctionId> {
        let is_apart =
            self.streets.snap(self.streets.own_anchor(end)).distance > 0.0 && self.doors[0] != self.doors[1];
        is_apart.then(|| JunctionId::new(self.streets.map.junction_count() + 2 + end))
    }

    #[inline(always)]
    fn follow_streets(&self, junction: JunctionId, from: Position, visit: &mut impl FnMut(Link<MapWay>)) {
        self.streets.leave(from, |position, piece| {
            let to = match position {
                Position::Junction(to) => to,
                Position::Anchor(anchor) => {
                    self.anchor_junction(usize::from(anchor != self.streets.own_anchor(0)))
                }
            };
            let is_whole = matches!((from, position), (Position::Junction(_), Position::Junction(_)));
            if is_whole || piece.metres() > SAME_POINT {
                visit(self.link_along(piece, to));
            } else if to != junction {
                let has_rides = self.halt(junction) != Halt::NoRides && self.halt(to) != Halt::NoRides;
                let ride = if has_rides { 0 } else { IMPOSSIBLE };
                visit(Link { to, walk: 0, walk_back: 0, ride, ride_back: ride, way: MapWay::Street(piece) });
            }
        });
    }

    /// A search uses one of its four times, and inlining spares it the others.
    #[inline(always)]
    fn link_along(&self, piece: Piece, to: JunctionId) -> Link<MapWay> {
        let stretch = piece.course.stretch();
        let access = self.streets.map.access_on(stretch);
        let time = |is_allowed, pace| if is_allowed { time(piece.metres(), pace) } else { IMPOSSIBLE };
        let ride = |riding: Riding| {
            time(self.streets.grants(riding.right, stretch), 3.6e9 / f64::from(riding.millimetres_per_hour))
        };
        let (there, back) = if piece.course.is_reversed() {
            (access.backward, access.forward)
        } else {
            (access.forward, access.backward)
        };
        let walk = time(self.streets.lets_walk(piece), self.walking_pace);
        let [walk, walk_back] = [false, true]
            .map(|is_mirrored| if piece.goes_with(access, is_mirrored) { walk } else { IMPOSSIBLE });
        Link { to, walk, walk_back, ride: ride(there), ride_back: ride(back), way: MapWay::Street(piece) }
    }

    fn approach(&self, end: usize, to: JunctionId) -> Link<MapWay> {
        let (door, snap) = (self.doors[end], self.streets.snap(self.streets.own_anchor(end)));
        let way = match self.role(to) {
            Role::Door { .. } => MapWay::Approach(snap.point, door),
            _ => MapWay::Approach(door, snap.point),
        };
        let walk = time(snap.distance, self.walking_pace);
        Link { to, walk, walk_back: walk, ride: IMPOSSIBLE, ride_back: IMPOSSIBLE, way }
    }
}

/// Rounded once for a whole piece, to the nearest millisecond, so errors cancel. One that would
/// take over 49 days saturates to the engine's "impossible".
#[inline]
fn time(metres: f64, pace: f64) -> u32 {
    ((metres.max(1e-9) * pace + 0.5) as u32).max(1)
}

impl TaxiNetwork for MapNetwork<'_> {
    type Way = MapWay;

    #[inline]
    fn junction_count(&self) -> usize {
        self.streets.map.junction_count() + 4
    }

    fn ends(&self) -> Ends<JunctionId> {
        Ends { start: 0, goal: 1 }.map(|&end| self.door_junction(end).unwrap_or(self.anchor_junction(end)))
    }

    #[inline(always)]
    fn leave(&self, junction: JunctionId, mut visit: impl FnMut(Link<MapWay>)) {
        match self.role(junction) {
            Role::OfTheMap => self.follow_streets(junction, Position::Junction(junction), &mut visit),
            Role::Anchor { end } => {
                self.follow_streets(junction, Position::Anchor(self.streets.own_anchor(end)), &mut visit);
                if let Some(door) = self.door_junction(end) {
                    visit(self.approach(end, door));
                }
            }
            Role::Door { end } => visit(self.approach(end, self.anchor_junction(end))),
        }
    }

    #[inline]
    fn halt(&self, junction: JunctionId) -> Halt {
        let has_rides = |end| {
            self.streets.map.access_on(self.streets.snap(self.streets.own_anchor(end)).stretch).has_rides()
        };
        match self.role(junction) {
            Role::OfTheMap => self.streets.map.halts[junction],
            Role::Anchor { end } if has_rides(end) => Halt::Allowed,
            Role::Anchor { .. } | Role::Door { .. } => Halt::NoRides,
        }
    }

    fn through_junctions(&self) -> &[JunctionId] {
        &self.streets.map.through_junctions
    }
}
