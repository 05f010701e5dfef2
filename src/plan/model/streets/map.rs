//! A map as it is kept: flat tables, built once and shared by every trip.

use super::graph::{Course, Island, JunctionId, Mainland, Partition, StretchId};
use crate::plan::tools::geo::{Grid, Offset, length};
use crate::plan::tools::strings::Strings;
use crate::plan::tools::{IdVec, Lists, Plane, Point, ids};
use std::sync::OnceLock;

ids! {
    AccessId,
    /// All the names of one thing. The default is none.
    NamesId,
}

/// It stands between the names of one thing, of which the first is the one to show.
pub const NAME_SEPARATOR: char = '\0';

#[derive(Default)]
pub struct StreetMap {
    /// The points of every stretch. Neighbours along a way share one.
    pub points: Vec<Point>,
    pub stretches: IdVec<StretchId, Stretch>,
    pub accesses: IdVec<AccessId, Access>,
    pub names: Strings<NamesId>,
    pub features: Vec<Feature>,
    pub addresses: Vec<Address>,
    pub house_rows: Vec<HouseRow>,
    /// Each `addr:postcode`, and where it is given.
    pub postcodes: Vec<(NamesId, Point)>,
    /// Each `iata` and `ref` of a feature, with that feature's place in its list.
    pub codes: Vec<(NamesId, u32)>,
    /// Each `addr:city`, and where it is given.
    pub postal_towns: Vec<(NamesId, Point)>,
    pub ferry_landings: Vec<Landing>,
    /// Those of nodes.
    pub fixtures: Vec<(Point, Fixture)>,
    /// Rivers, shores and coasts.
    pub water: Obstacles,
    /// With walls and hedges.
    pub fences: Obstacles,
    pub exits: Lists<JunctionId, Course>,
    pub halts: IdVec<JunctionId, Halt>,
    /// In order, those where halting is forbidden.
    pub through_junctions: Vec<JunctionId>,
    pub grid: Grid<StretchId>,
    /// Counting only the streets that can be walked.
    pub foot_islands: Partition,
    /// Counting every street, whatever its direction.
    pub islands: Partition,
    pub foot_mainland: Mainland,
    pub ride_mainland: Mainland,
    pub step_free: OnceLock<StepFreeStreets>,
}

/// The part of a way from one junction to the next.
pub struct Stretch {
    pub from: JunctionId,
    pub to: JunctionId,
    pub metres: f32,
    pub access: AccessId,
    pub names: NamesId,
    pub first_point: u32,
    pub last_point: u32,
}

/// Something with a name that is not a usable street.
pub struct Feature {
    pub names: NamesId,
    pub point: Point,
    pub rank: Rank,
    /// The tag's value that says what it is, such as `hotel` or `bus_stop`.
    pub category: NamesId,
}

/// Among namesakes, the first of these is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Settlement,
    Square,
    Street,
    Landmark,
    /// A named spot where nobody need live.
    Locality,
}

/// Where a ferry meets a street.
pub struct Landing {
    pub junction: JunctionId,
    pub point: Point,
    pub ferry: NamesId,
}

pub struct Address {
    pub street: NamesId,
    pub number: NamesId,
    pub point: Point,
}

/// Houses that are not mapped one by one, but lie evenly along a line between two that are.
pub struct HouseRow {
    pub street: NamesId,
    /// At the start of the path and at its end. They differ.
    pub numbers: [u32; 2],
    /// From one number to the next.
    pub step: u32,
    pub path: Vec<Point>,
}

impl HouseRow {
    /// `None` unless the row has that number.
    pub fn point_of(&self, number: u32) -> Option<Point> {
        let [first, last] = self.numbers;
        if !(first.min(last)..=first.max(last)).contains(&number)
            || !number.abs_diff(first).is_multiple_of(self.step)
        {
            return None;
        }
        let mut metres =
            length(&self.path) * f64::from(number.abs_diff(first)) / f64::from(last.abs_diff(first));
        for pair in self.path.windows(2) {
            let piece = pair[0].metres_to(pair[1]);
            if metres < piece {
                return Some(pair[0].towards(pair[1], metres / piece));
            }
            metres -= piece;
        }
        self.path.last().copied()
    }
}

impl StreetMap {
    pub fn junction_count(&self) -> usize {
        self.halts.len()
    }

    #[inline]
    pub fn access_on(&self, stretch: StretchId) -> &Access {
        self.access(&self.stretches[stretch])
    }

    pub fn street_name(&self, stretch: StretchId) -> Option<&str> {
        self.name(self.stretches[stretch].names)
    }

    pub fn path(&self, stretch: &Stretch) -> &[Point] {
        &self.points[stretch.first_point as usize..=stretch.last_point as usize]
    }

    #[inline]
    pub fn access(&self, stretch: &Stretch) -> &Access {
        &self.accesses[stretch.access]
    }

    pub fn name(&self, names: NamesId) -> Option<&str> {
        self.names.text(names).split(NAME_SEPARATOR).next().filter(|name| !name.is_empty())
    }

    /// Each value, and each item of a value that is a list.
    pub fn spellings(&self, names: NamesId) -> impl Iterator<Item = &str> {
        let values = self.names.text(names).split(NAME_SEPARATOR);
        let items = values
            .flat_map(|value| [value].into_iter().chain(value.split(';').filter(move |item| *item != value)));
        items.map(str::trim).filter(|name| !name.is_empty())
    }

    /// The name, which may be empty, of a ferry that lands on another island, about so many metres from a point on this one.
    pub fn ferry_to(&self, island: Island, point: Point, metres: f64) -> Option<&str> {
        let is_across = |landing: &&Landing| {
            self.islands.island(landing.junction) != island && landing.point.metres_to(point) <= 2.0 * metres
        };
        self.ferry_landings.iter().find(is_across).map(|landing| self.name(landing.ferry).unwrap_or_default())
    }

    /// The name of the nearest street that has one.
    pub fn named_street_near(&self, point: Point, most_metres: f64) -> Option<&str> {
        let nearby = self.grid.near(point, most_metres).into_iter().filter_map(|stretch| {
            let metres = Plane::around(point).foot_on(self.path(&self.stretches[stretch])).metres_away;
            Some((metres, self.street_name(stretch)?)).filter(|_| metres <= most_metres)
        });
        nearby.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
    }

    /// A stretch's line between two distances from its start, in either order.
    pub fn part_of(&self, stretch: StretchId, from: f64, to: f64) -> Vec<Point> {
        let stretch = &self.stretches[stretch];
        let (path, low, high) = (self.path(stretch), from.min(to), from.max(to));
        let (mut part, mut passed) = (Vec::new(), 0.0);
        if low == 0.0 && high >= f64::from(stretch.metres) {
            part = path.to_vec();
        } else {
            for pair in path.windows(2) {
                let metres = length(pair);
                let at = |along: f64| pair[0].towards(pair[1], ((along - passed) / metres).clamp(0.0, 1.0));
                if metres > 0.0 && passed < high && passed + metres > low {
                    if part.is_empty() {
                        part.push(at(low));
                    }
                    part.push(at(high));
                }
                passed += metres;
            }
        }
        if from > to {
            part.reverse();
        }
        part
    }
}

// Who may use a street, in which direction, and how fast.

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Right {
    Closed,
    /// Only to leave a place or to reach it.
    Private,
    Open,
}

/// Whether a trip can join a way from beside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Roadside {
    Open,
    Tunnel,
    Motorway,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Access {
    pub walk: Right,
    /// An escalator goes only one way.
    pub walks_forward: bool,
    pub walks_backward: bool,
    pub forward: Riding,
    pub backward: Riding,
    pub roadside: Roadside,
    pub fixture: Option<Fixture>,
    /// The edge of a square, whose name stands for its middle.
    pub is_area: bool,
    pub is_platform: bool,
    /// It only matters to drawing.
    pub is_main_road: bool,
}

/// Riding in one direction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Riding {
    pub right: Right,
    pub millimetres_per_hour: u32,
}

/// Whether a ride can stop at a junction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Halt {
    NoRides,
    /// On a motorway or in a tunnel.
    Forbidden,
    Allowed,
}

impl Access {
    pub fn can_walk(&self) -> bool {
        self.walk != Right::Closed
    }

    /// Whether its direction lets it be walked so.
    #[inline]
    pub fn walks(&self, is_reversed: bool) -> bool {
        if is_reversed { self.walks_backward } else { self.walks_forward }
    }

    pub fn is_walked_both_ways(&self) -> bool {
        self.walks_forward && self.walks_backward
    }

    pub fn ride(&self) -> Right {
        self.forward.right.max(self.backward.right)
    }

    pub fn has_rides(&self) -> bool {
        self.ride() != Right::Closed
    }

    pub fn is_usable(&self) -> bool {
        self.can_walk() || self.has_rides()
    }
}

// What a wheelchair meets.

/// What a way or a node is to a wheelchair. All but a lift bar it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixture {
    Lift,
    Stairs,
    Escalator,
    Slope,
    RoughGround,
    Kerb,
    /// Also a turnstile or a kissing gate.
    Stile,
    /// The data says so, and not why.
    NoWheelchairs,
}

/// Steeper than this is a `Slope`.
pub const STEEPEST_RAMP: f64 = 1.0 / 12.0;

impl Fixture {
    pub fn is_a_barrier(self) -> bool {
        self != Fixture::Lift
    }
}

/// A node's fixture on one of its stretches. Stretches are not cut there, so that no other trip is changed by it.
#[derive(Clone, Copy)]
pub struct PlacedFixture {
    pub stretch: StretchId,
    /// Metres from the stretch's start.
    pub along: f64,
    pub point: Point,
    pub fixture: Fixture,
}

/// What a step-free trip needs besides the map. The first that asks for it works it out.
pub struct StepFreeStreets {
    /// The map's, with every barrier closed to walking.
    pub accesses: IdVec<AccessId, Access>,
    /// Both are in order, by stretch and then along it.
    pub fixtures: Vec<PlacedFixture>,
    pub barriers: Vec<PlacedFixture>,
    pub foot_islands: Partition,
    pub foot_mainland: Mainland,
}

// Lines that a straight walk must not cross.

/// A line this many metres from an end of a walk only touches it. Ways often share their nodes with a wall.
const TOUCHING: f64 = 0.5;

ids!(Edge);

#[derive(Default)]
pub struct Obstacles {
    edges: IdVec<Edge, [Point; 2]>,
    grid: Grid<Edge>,
}

impl Obstacles {
    pub fn new(edges: Vec<[Point; 2]>) -> Obstacles {
        let edges = IdVec::from_iter(edges);
        Obstacles { grid: Grid::new(edges.entries().map(|(id, edge)| (id, &edge[..]))), edges }
    }

    /// Every edge within `metres` of a point, and some others.
    pub fn edges_near(&self, point: Point, metres: f64) -> impl Iterator<Item = &[Point]> {
        self.grid.near(point, metres).into_iter().map(|edge| &self.edges[edge][..])
    }

    /// A test of whether any lies between `from` and a point within `metres` of it.
    pub fn test_around(&self, from: Point, metres: f64) -> impl Fn(Point) -> bool {
        let plane = Plane::around(from);
        let near =
            self.grid.near(from, metres).into_iter().map(|edge| self.edges[edge].map(|end| plane.place(end)));
        let near: Vec<[Offset; 2]> = near.collect();
        move |to| {
            let share = TOUCHING / from.metres_to(to).max(2.0 * TOUCHING);
            let (from, to) = (plane.place(from.towards(to, share)), plane.place(to.towards(from, share)));
            near.iter().any(|&[a, b]| {
                is_left(from, to, a) != is_left(from, to, b) && is_left(a, b, from) != is_left(a, b, to)
            })
        }
    }
}

fn is_left(a: Offset, b: Offset, point: Offset) -> bool {
    (b.east - a.east) * (point.north - a.north) > (b.north - a.north) * (point.east - a.east)
}
