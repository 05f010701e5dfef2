//! Groups what bears one name into places, and chooses among them.

use super::outcome::{Candidate, PlaceFault, PlaceGuess};
use super::place::{Place, are_one_place};
use crate::plan::model::streets::map::Rank;
use crate::plan::tools::geo::Point;
use std::collections::BTreeMap;

/// Things of one name belong together if they lie in touching squares of this many metres.
const STREET_SQUARE: f64 = 600.0;
const FEATURE_SQUARE: f64 = 300.0;

/// A street this many times longer than any namesake is taken to be the one meant.
const CLEARLY_LONGER: f64 = 3.0;

/// A namesake within this many metres of a town's middle is as likely to be meant as the nearest.
const IN_TOWN: f64 = 2000.0;

/// Further than this many metres from a town's middle, a place may not be in that town.
const OUT_OF_TOWN: f64 = 15_000.0;

const MOST_CANDIDATES: usize = 8;

/// A point of something with the wanted name, and how much of that thing it stands for.
pub type Sighting = (Point, f64);

/// All that bears one name and is of one rank.
pub struct Namesakes {
    pub name: String,
    pub rank: Rank,
    pub guesses: Vec<PlaceGuess>,
    /// At least one, the heaviest first.
    groups: Vec<Group>,
}

struct Group {
    middle: Point,
    weight: f64,
    is_scattered: bool,
}

impl Namesakes {
    pub fn new(name: String, rank: Rank, sightings: &[Sighting]) -> Namesakes {
        Namesakes { name, rank, guesses: Vec::new(), groups: grouped(sightings, rank == Rank::Street) }
    }

    /// The one place that is meant, which is the nearest to `town` if that is given.
    pub fn settle(mut self, town: Option<&Namesakes>) -> Result<Place, PlaceFault> {
        match town {
            Some(town) => self.put_nearest_first(town),
            None => self.check_first_is_clear()?,
        }
        let Group { middle: point, is_scattered, .. } = self.groups[0];
        if is_scattered {
            self.guesses.push(PlaceGuess::MiddleOfChain { name: self.name.clone(), point });
        }
        Ok(Place { name: self.name, point, is_coordinates: false, guesses: self.guesses })
    }

    fn put_nearest_first(&mut self, town: &Namesakes) {
        let distance = |group: &Group| {
            town.groups.iter().map(|town| town.middle.metres_to(group.middle)).fold(f64::INFINITY, f64::min)
        };
        self.groups.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let (metres, point) = (distance(&self.groups[0]), self.groups[0].middle);
        let (name, town) = (self.name.clone(), town.name.clone());
        if metres > OUT_OF_TOWN {
            self.guesses.push(PlaceGuess::FarFromTown { name, town, metres, point });
        } else if self.groups.get(1).is_some_and(|next| distance(next) < IN_TOWN.max(2.0 * metres)) {
            self.guesses.push(PlaceGuess::NearestToTown { name, town, count: self.groups.len(), point });
        }
    }

    fn check_first_is_clear(&mut self) -> Result<(), PlaceFault> {
        let [first, second, ..] = &self.groups[..] else { return Ok(()) };
        let (name, count) = (self.name.clone(), self.groups.len());
        if self.rank == Rank::Street && first.weight >= CLEARLY_LONGER * second.weight {
            self.guesses.push(PlaceGuess::LongestStreet { name, count, point: first.middle });
            return Ok(());
        }
        let candidate = |group: &Group| Candidate {
            name: name.clone(),
            value: group.middle.to_string(),
            point: Some(group.middle),
        };
        let candidates = self.groups.iter().take(MOST_CANDIDATES).map(candidate).collect();
        Err(PlaceFault::Namesakes { name, count, candidates })
    }
}

/// Points along one straight piece of street, close enough together to be grouped.
pub fn along(ends: &[Point]) -> impl Iterator<Item = Sighting> {
    let metres = ends[0].metres_to(ends[1]);
    let count = (metres / 20.0).ceil().clamp(1.0, 1000.0);
    (0..count as u32)
        .map(move |step| (ends[0].towards(ends[1], (f64::from(step) + 0.5) / count), metres / count))
}

fn grouped(sightings: &[Sighting], is_street: bool) -> Vec<Group> {
    let is_one_place =
        |members: &[Sighting]| are_one_place(&Vec::from_iter(members.iter().map(|member| member.0)));
    let square = if is_street {
        STREET_SQUARE
    } else if is_one_place(sightings) {
        f64::INFINITY
    } else {
        FEATURE_SQUARE
    };
    let mut squares: BTreeMap<[i64; 2], Vec<Sighting>> = BTreeMap::new();
    for &sighting in sightings {
        let offset = sighting.0.offset_from(sightings[0].0);
        squares.entry(offset.map(|metres| (metres / square).floor() as i64)).or_default().push(sighting);
    }
    let mut groups = Vec::new();
    while let Some((first, mut members)) = squares.pop_first() {
        let mut open = vec![first];
        while let Some([x, y]) = open.pop() {
            for near in (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| [x + dx, y + dy])) {
                if let Some(more) = squares.remove(&near) {
                    members.extend(more);
                    open.push(near);
                }
            }
        }
        // The mean of a curved street is off it, so take the member nearest to the mean.
        let centre = Point::centre(members.iter().copied()).unwrap_or(members[0].0);
        let points = members.iter().map(|member| member.0);
        let middle =
            points.min_by(|a, b| centre.metres_to(*a).total_cmp(&centre.metres_to(*b))).unwrap_or(centre);
        let weight = members.iter().map(|member| member.1).sum();
        groups.push(Group { middle, weight, is_scattered: !is_street && !is_one_place(&members) });
    }
    groups.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    groups
}
