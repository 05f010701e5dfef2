//! What the contest's commands do, less their flags.

pub mod bundle;
pub mod explain;
pub mod generate;
pub mod stress;

use super::console::{Failure, Input};
use crate::contest::{self, Case, Error, ErrorKind};
use crate::{Network, Street};
use std::error::Error as _;
use std::fmt::Write;
use std::hash::{BuildHasher, RandomState};

/// Puts an input's name to a fault in it.
pub fn blame(input: &Input, error: &Error) -> Failure {
    match error.source().and_then(|source| source.downcast_ref()) {
        Some(source) if error.kind() == ErrorKind::Write => Failure::writing(source),
        _ => Failure::new(format!("{}: {error}", input.name)),
    }
}

// One case as plain numbers, which commands can build, change and print.

/// Intersections are numbered from 1, as in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Road {
    pub from: u32,
    pub to: u32,
    pub ride: u32,
    pub walk: u32,
}

/// A case within the solver's limits: a trip from 1 to `last`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub last: u32,
    pub deadline: u32,
    pub call_start: u32,
    pub call_end: u32,
    pub roads: Vec<Road>,
}

impl From<Case> for Problem {
    fn from(case: Case) -> Problem {
        let road = |street: Street| Road {
            from: street.from() as u32 + 1,
            to: street.to() as u32 + 1,
            ride: street.ride().expect("a contest street has a ride"),
            walk: street.walk().expect("a contest street has a walk"),
        };
        Problem {
            last: case.intersections() as u32,
            deadline: case.deadline() as u32,
            call_start: case.call().start as u32,
            call_end: case.call().end as u32,
            roads: case.streets().map(road).collect(),
        }
    }
}

impl Problem {
    pub fn largest_time(&self) -> u32 {
        self.roads.iter().map(|road| road.walk).fold(self.deadline, u32::max)
    }

    /// Home, the goal and every intersection with a street, in order.
    pub fn places(&self) -> Vec<u32> {
        let ends = self.roads.iter().flat_map(|road| [road.from, road.to]);
        let mut places: Vec<u32> = ends.chain([1, self.last]).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The city, with each intersection numbered by its position in `places`.
    pub fn network(&self, places: &[u32]) -> Network {
        let position = |at: u32| places.partition_point(|&other| other < at);
        let street = |road: &Road| Street::new(position(road.from), position(road.to), road.ride, road.walk);
        Network::new(places.len(), self.roads.iter().map(street))
            .expect("a case is within the library's limits")
    }
}

/// The contest format.
pub fn input_text(problems: &[Problem]) -> String {
    let mut text = format!("{}\n", problems.len());
    for Problem { last, deadline, call_start, call_end, roads } in problems {
        let _ = writeln!(text, "{last} {}\n{deadline} {call_start} {call_end}", roads.len());
        for Road { from, to, ride, walk } in roads {
            let _ = writeln!(text, "{from} {to} {ride} {walk}");
        }
    }
    text
}

/// The right answers to an input of our own making.
pub fn answers(input: &str) -> Vec<i64> {
    let mut output = Vec::new();
    contest::solve(input.as_bytes(), &mut output).expect("our own input is well formed");
    parse_answers(&output)
}

pub fn parse_answers(output: &[u8]) -> Vec<i64> {
    String::from_utf8_lossy(output).lines().flat_map(str::parse).collect()
}

// Seeded random numbers. Written out (it is SplitMix64) so that no crate's upgrade,
// and no platform's word size, can change what a seed generates.

pub struct Random(u64);

/// A different seed each run, short enough to retype.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(0) % 1_000_000_000
}

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// Both ends are possible.
    pub fn between(&mut self, least: u32, most: u32) -> u32 {
        least + (self.next() % (u64::from(most - least) + 1)) as u32
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.between(1, count) == 1
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.between(0, items.len() as u32 - 1) as usize]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 1..items.len() {
            items.swap(index, self.between(0, index as u32) as usize);
        }
    }
}
