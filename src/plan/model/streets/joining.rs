//! The streets, with stops and a trip's ends joined to them at anchors along the way.

use super::graph::{Course, Island, JunctionId, Mainland, StretchId};
use super::map::{Access, Right, Roadside, StreetMap};
use super::terrain::Terrain;
use crate::plan::tools::geo::length;
use crate::plan::tools::{Id, IdVec, Lists, Plane, Point, ids};
use hashbrown::HashSet;
use std::collections::BTreeMap;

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

/// An anchor this many metres from another point of its stretch is at that point.
pub const SAME_POINT: f64 = 0.5;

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

    /// Whether its street's direction lets it be walked, or from its end to its start if `is_mirrored`.
    #[inline]
    pub fn goes_with(self, access: &Access, is_mirrored: bool) -> bool {
        access.walks(self.course.is_reversed() != is_mirrored) || self.metres() <= SAME_POINT
    }

    pub fn path(self, map: &StreetMap) -> Vec<Point> {
        map.part_of(self.course.stretch(), self.from, self.to)
    }
}

/// The streets as one trip may use them.
pub struct JoinedStreets<'a> {
    pub map: &'a StreetMap,
    terrain: Terrain<'a>,
    shared: &'a Anchors,
    /// Where the trip's ends join.
    own: Vec<Snap>,
    /// The private ways between the trip's ends and the public streets.
    opened: HashSet<StretchId>,
}

impl<'a> JoinedStreets<'a> {
    pub fn new(terrain: Terrain<'a>, shared: &'a Anchors, own: Vec<Snap>) -> Self {
        let map = terrain.map;
        let mut opened: HashSet<StretchId> = own.iter().map(|snap| snap.stretch).collect();
        open_private_ways(terrain, &own, |access| access.walk, terrain.foot_mainland, &mut opened);
        open_private_ways(terrain, &own, Access::ride, &map.ride_mainland, &mut opened);
        JoinedStreets { map, terrain, shared, own, opened }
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

    /// Whether the trip may walk along a piece, if its direction allows.
    #[inline]
    pub fn lets_walk(&self, piece: Piece) -> bool {
        let stretch = piece.course.stretch();
        self.grants(self.terrain.access_on(stretch).walk, stretch)
            && !self.terrain.has_a_barrier(stretch, piece.from, piece.to)
    }

    /// The junctions and shared anchors from which this trip can go where others cannot.
    pub fn positions_near_ends(&self) -> impl Iterator<Item = Position> {
        self.opened.iter().flat_map(|&id| {
            let (stretch, anchors) = (&self.map.stretches[id], self.shared.on.of(id).iter().copied());
            anchors.map(Position::Anchor).chain([stretch.from, stretch.to].map(Position::Junction))
        })
    }

    /// Whether no street at a position is one-way on foot.
    pub fn is_walked_both_ways_at(&self, position: Position) -> bool {
        let is_two_way = |stretch| self.map.access_on(stretch).is_walked_both_ways();
        match position {
            Position::Junction(junction) => {
                self.map.exits.of(junction).iter().all(|course| is_two_way(course.stretch()))
            }
            Position::Anchor(anchor) => is_two_way(self.snap(anchor).stretch),
        }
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
    terrain: Terrain,
    ends: &[Snap],
    right: fn(&Access) -> Right,
    mainland: &Mainland,
    opened: &mut HashSet<StretchId>,
) {
    let mut waiting: Vec<StretchId> = ends.iter().map(|snap| snap.stretch).collect();
    let (map, mut seen) = (terrain.map, HashSet::new());
    while let Some(stretch) = waiting.pop() {
        if right(terrain.access_on(stretch)) == Right::Private {
            opened.insert(stretch);
        }
        for junction in [map.stretches[stretch].from, map.stretches[stretch].to] {
            if !mainland.has(junction) && seen.insert(junction) {
                let onward = map.exits.of(junction).iter().map(|course| course.stretch());
                waiting.extend(onward.filter(|&next| right(terrain.access_on(next)) != Right::Closed));
            }
        }
    }
}

// Where a place joins the streets.

/// A stop is on the map if a public street that can be walked is within this many metres.
pub const ON_THE_MAP: f64 = 200.0;

/// A place must be within this many metres of a street.
pub const REACH: f64 = 1000.0;

/// A place within this many metres of a street's centre line counts as on the street.
const ON_THE_STREET: f64 = 20.0;

/// How many metres further is worth it to be able to go on walking during a call.
pub const WALKING_IS_WORTH: f64 = 50.0;

/// A private way must be this many metres nearer than a public one to be the place's own.
const PRIVACY: f64 = 30.0;

/// A stop joins a platform within this many metres, even if a road is nearer.
const ON_THE_PLATFORM: f64 = 30.0;

/// No station has so many stretches of platform, so they lead somewhere.
const MOST_PLATFORM_STRETCHES: usize = 500;

/// An island with fewer metres of street may be passed over for a clearly larger one.
const SMALL_ISLAND: f32 = 5000.0;
const CLEARLY_LARGER: f32 = 1.2;

/// The point of a stretch that is nearest to a place.
#[derive(Clone, Copy)]
pub struct Snap {
    pub stretch: StretchId,
    /// Metres from the stretch's start.
    pub along: f64,
    pub point: Point,
    /// Metres from the place; 0 for a trip's end that counts as on the street.
    pub distance: f64,
    /// The distance, plus penalties.
    pub cost: f64,
    pub crossing: Crossing,
    /// Its island on foot, if it can be walked.
    pub foot_island: Option<Island>,
    pub island: Island,
    /// Whether a nearer way is passed over because of steps, which the straight walk here may then meet too.
    pub skirts_steps: bool,
}

/// The worst that lies between a place and its snap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Crossing {
    Nothing,
    Fence,
    Water,
}

impl Crossing {
    /// Each is worse than any distance within reach.
    fn cost(self) -> f64 {
        match self {
            Crossing::Nothing => 0.0,
            Crossing::Fence => 3.0 * REACH,
            Crossing::Water => 6.0 * REACH,
        }
    }
}

/// What is to be joined to the streets.
#[derive(Clone, Copy, PartialEq)]
pub enum Joiner {
    /// An end of a trip by taxi.
    Passenger,
    /// An end of a trip on a timetable.
    Walker,
    /// A station's.
    Entrance,
    /// A stop that only has buses, say, is not on a platform below the street.
    Stop { may_be_underground: bool },
}

/// Where a point may join the streets, the best first. Empty if none is in reach.
pub fn snaps(terrain: Terrain, point: Point, joiner: Joiner) -> Vec<Snap> {
    let is_a_door = matches!(joiner, Joiner::Passenger | Joiner::Walker);
    let reach = if is_a_door { REACH } else { ON_THE_MAP };
    let mut snaps =
        candidates(terrain, point, reach, |stretch, metres| cost(terrain, stretch, metres, joiner));
    if snaps.is_empty() && joiner == Joiner::Passenger {
        snaps = candidates(terrain, point, reach, |stretch, metres| {
            let access = terrain.access_on(stretch);
            access.is_usable().then(|| metres + privacy(access))
        });
    }
    if terrain.is_step_free
        && let Some(usual) = self::snaps(terrain.map.terrain(false), point, joiner)
            .iter()
            .find(|snap| snap.foot_island.is_some())
    {
        let island = terrain.foot_island(usual.stretch, || usual.along).map(|(island, _)| island);
        for snap in snaps.iter_mut().filter(|snap| snap.cost > usual.cost) {
            snap.skirts_steps = island.is_none() || snap.foot_island != island;
        }
    }
    for snap in &mut snaps {
        if is_a_door && snap.distance <= ON_THE_STREET {
            snap.distance = 0.0;
        }
    }
    snaps
}

/// Of joining a stretch so many metres away. `None` if it will not do.
fn cost(terrain: Terrain, stretch: StretchId, metres: f64, joiner: Joiner) -> Option<f64> {
    let access = terrain.access_on(stretch);
    let is_usable = match joiner {
        Joiner::Passenger => access.is_usable(),
        Joiner::Walker => access.can_walk(),
        Joiner::Entrance | Joiner::Stop { .. } => access.walk == Right::Open,
    };
    let is_in_the_open = access.roadside == Roadside::Open;
    match joiner {
        _ if !is_usable || access.is_platform && !leads_somewhere(terrain, stretch) => None,
        Joiner::Stop { may_be_underground } if access.is_platform && metres <= ON_THE_PLATFORM => {
            (is_in_the_open || may_be_underground).then_some(metres - REACH)
        }
        _ => is_in_the_open.then(|| metres + privacy(access)),
    }
}

fn privacy(access: &Access) -> f64 {
    if access.walk.max(access.ride()) == Right::Private { PRIVACY } else { 0.0 }
}

/// Whether one can walk from a platform to an ordinary public way, and back. Many are mapped with no way on or off.
fn leads_somewhere(terrain: Terrain, platform: StretchId) -> bool {
    let map = terrain.map;
    [false, true].into_iter().all(|is_mirrored| {
        let (mut waiting, mut seen) =
            (vec![map.stretches[platform].from, map.stretches[platform].to], HashSet::new());
        while let Some(junction) = waiting.pop() {
            for course in map.exits.of(junction) {
                let (stretch, access) =
                    (&map.stretches[course.stretch()], terrain.access_on(course.stretch()));
                if access.walk != Right::Open || !access.walks(course.is_reversed() != is_mirrored) {
                    continue;
                }
                if !access.is_platform && access.is_walked_both_ways() || seen.len() > MOST_PLATFORM_STRETCHES
                {
                    return true;
                }
                if seen.insert(course.stretch()) {
                    waiting.push(if course.is_reversed() { stretch.from } else { stretch.to });
                }
            }
        }
        false
    })
}

/// The street within `reach` with the least `cost`, then others in case that one is stranded.
fn candidates(
    terrain: Terrain,
    point: Point,
    reach: f64,
    cost: impl Fn(StretchId, f64) -> Option<f64>,
) -> Vec<Snap> {
    let mut snaps = best_on_each_island(terrain, point, reach, cost);
    let Some(&best) = snaps.first() else { return snaps };
    let size = |snap: &Snap| match terrain.foot_island(snap.stretch, || snap.along) {
        Some((_, metres)) => metres,
        None => terrain.map.islands.metres(terrain.map.stretches[snap.stretch].from),
    };
    snaps.retain(|snap| {
        let is_mainland = size(&best) < SMALL_ISLAND && size(snap) >= CLEARLY_LARGER * size(&best);
        // Beside a road with no pavement, the street that was meant is close by.
        let is_beside = best.foot_island.is_none()
            && (snap.island == best.island || snap.cost <= best.cost + WALKING_IS_WORTH);
        // A fence round a stranded street has a gate somewhere, but water need not have a bridge.
        snap.stretch == best.stretch
            || is_mainland && snap.crossing <= best.crossing.max(Crossing::Fence)
            || is_beside && snap.crossing <= best.crossing
    });
    snaps
}

fn best_on_each_island(
    terrain: Terrain,
    point: Point,
    reach: f64,
    cost: impl Fn(StretchId, f64) -> Option<f64>,
) -> Vec<Snap> {
    let (map, plane) = (terrain.map, Plane::around(point));
    let (is_across_water, is_across_a_fence) =
        (map.water.test_around(point, reach), map.fences.test_around(point, reach));
    let mut best = BTreeMap::<_, Snap>::new();
    for id in map.grid.near(point, reach) {
        let stretch = &map.stretches[id];
        let path = map.path(stretch);
        let foot = plane.foot_on(path);
        if foot.metres_away > reach {
            continue;
        }
        let along = || {
            let within_its_segment = foot.share * length(&path[foot.segment..=foot.segment + 1]);
            (length(&path[..=foot.segment]) + within_its_segment).min(stretch.metres.into())
        };
        let foot_island = terrain.foot_island(id, along).map(|(island, _)| island);
        let island = map.islands.island(stretch.from);
        let to_beat = best.get(&(foot_island, island)).map_or(f64::INFINITY, |snap| snap.cost);
        let Some(cost) = cost(id, foot.metres_away).filter(|&cost| cost < to_beat) else { continue };
        let crossing = if foot.metres_away > ON_THE_STREET && is_across_water(foot.point(path)) {
            Crossing::Water
        } else if is_across_a_fence(foot.point(path)) {
            Crossing::Fence
        } else {
            Crossing::Nothing
        };
        let cost = cost + crossing.cost();
        if cost < to_beat {
            let snap = Snap {
                stretch: id,
                along: along(),
                point: foot.point(path),
                distance: point.metres_to(foot.point(path)),
                cost,
                crossing,
                foot_island,
                island,
                skirts_steps: false,
            };
            best.insert((foot_island, island), snap);
        }
    }
    let mut snaps = Vec::from_iter(best.into_values());
    snaps.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    snaps
}

/// In metres, however far it is.
pub fn distance_to_a_street(map: &StreetMap, point: Point) -> f64 {
    let plane = Plane::around(point);
    let paths = map.stretches.iter().map(|stretch| map.path(stretch));
    let feet = paths.map(|path| (plane.foot_on(path), path));
    let nearest = feet.min_by(|a, b| a.0.metres_away.total_cmp(&b.0.metres_away));
    nearest.map_or(0.0, |(foot, path)| point.metres_to(foot.point(path)))
}
