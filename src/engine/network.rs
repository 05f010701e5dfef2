//! A street network that is built once and searched many times.

use super::error::{Error, MAX_SIZE, MAX_TRAVEL_TIME, check_intersection};
use super::kernel::crossing::IMPOSSIBLE;
use super::kernel::graph::{Adjacency, Arc, group_by_tail};
use std::iter;

/// Intersections and the streets between them.
///
/// Loops, parallel streets and separate islands are all allowed.
#[derive(Clone, Debug)]
pub struct Network {
    pub(super) forward: Arcs,
    pub(super) backward: Arcs,
    /// For each forward arc, its street's position among those given.
    pub(super) street_of_arc: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Arcs {
    first_out: Vec<u32>,
    arcs: Vec<Arc>,
}

impl Network {
    /// Builds a network of the intersections `0..intersections`. O(n + m).
    ///
    /// # Errors
    ///
    /// If a street has an end outside that range or a time outside 1 to 4·10^9, or if
    /// there are more than 10^8 intersections or streets.
    pub fn new(intersections: usize, streets: impl IntoIterator<Item = Street>) -> Result<Network, Error> {
        if intersections > MAX_SIZE {
            return Err(Error::NetworkTooLarge);
        }
        let mut checked = Vec::new();
        for (index, street) in streets.into_iter().enumerate() {
            check_intersection(street.from.max(street.to), intersections)?;
            let mut times = street.ride.into_iter().chain(street.walk);
            if let Some(found) = times.find(|time| !(1..=MAX_TRAVEL_TIME).contains(time)) {
                return Err(Error::TravelTimeOutOfRange { street: index, found });
            }
            if index == MAX_SIZE {
                return Err(Error::NetworkTooLarge);
            }
            checked.push(street);
        }
        Ok(Network::of_valid(intersections, &checked))
    }

    fn of_valid(intersections: usize, streets: &[Street]) -> Network {
        let directions = streets.iter().zip(0..).flat_map(|(street, index)| {
            let (from, to) = (street.from as u32, street.to as u32);
            let [ride, walk] = [street.ride, street.walk].map(|time| time.unwrap_or(IMPOSSIBLE));
            let back = (!street.one_way).then_some((to, from, ride, walk, index));
            iter::once((from, to, ride, walk, index)).chain(back)
        });
        let count = directions.clone().count();
        let arcs = |backward: bool| {
            let (mut first_out, mut arcs) = (vec![0; intersections + 1], vec![Arc::default(); count]);
            let items = directions.clone().map(|(from, to, ride, walk, _)| {
                let (tail, head) = if backward { (to, from) } else { (from, to) };
                (tail, Arc { head, ride, walk })
            });
            group_by_tail(items, &mut first_out, &mut arcs);
            Arcs { first_out, arcs }
        };
        let (mut forward, backward) = (arcs(false), arcs(true));
        let mut street_of_arc = vec![0; count];
        let indices = directions.map(|(from, _, _, _, index)| (from, index));
        group_by_tail(indices, &mut forward.first_out, &mut street_of_arc);
        Network { forward, backward, street_of_arc }
    }

    /// How many intersections there are.
    pub fn intersections(&self) -> usize {
        self.forward.first_out.len() - 1
    }
}

impl Arcs {
    pub fn adjacency(&self) -> Adjacency<'_> {
        Adjacency { first_out: &self.first_out, arcs: &self.arcs }
    }
}

/// A street between two intersections, which are numbered from 0.
///
/// Times are whole numbers from 1 to 4·10^9, in any unit that deadlines and calls share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Street {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) ride: Option<u32>,
    pub(crate) walk: Option<u32>,
    pub(crate) one_way: bool,
}

impl Street {
    /// A two-way street that can be ridden or walked.
    pub fn new(from: usize, to: usize, ride: u32, walk: u32) -> Street {
        Street { from, to, ride: Some(ride), walk: Some(walk), one_way: false }
    }

    /// A two-way street with no ride.
    pub fn walk_only(from: usize, to: usize, walk: u32) -> Street {
        Street { ride: None, ..Street::new(from, to, walk, walk) }
    }

    /// A two-way street that cannot be walked.
    pub fn ride_only(from: usize, to: usize, ride: u32) -> Street {
        Street { walk: None, ..Street::new(from, to, ride, ride) }
    }

    /// Allows travel only from `from` to `to`, in both modes.
    ///
    /// To let walkers go back, add a [`walk_only`](Street::walk_only) street beside it.
    #[must_use]
    pub fn one_way(self) -> Street {
        Street { one_way: true, ..self }
    }

    /// The intersection at the first end.
    pub fn from(&self) -> usize {
        self.from
    }

    /// The intersection at the second end.
    pub fn to(&self) -> usize {
        self.to
    }

    /// How long a ride takes, if there is one.
    pub fn ride(&self) -> Option<u32> {
        self.ride
    }

    /// How long the walk takes, if it is allowed.
    pub fn walk(&self) -> Option<u32> {
        self.walk
    }
}
