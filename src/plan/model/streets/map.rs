//! A map as it is kept: flat tables, built once and shared by every trip.

use super::access::{Access, Halt};
use super::graph::{Course, JunctionId, StretchId};
use super::islands::{Island, Mainland, Partition};
use super::water::Water;
use crate::plan::tools::geo::{Plane, Point, length};
use crate::plan::tools::grid::Grid;
use crate::plan::tools::index::{IdVec, Lists, ids};
use crate::plan::tools::strings::Strings;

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
    /// Each `addr:city`, and where it is given.
    pub postal_towns: Vec<(NamesId, Point)>,
    pub ferry_landings: Vec<Landing>,
    pub water: Water,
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
