//! One case as plain numbers, which commands can build, change and print.

use crate::contest::{self, Case};
use crate::{Network, Street};
use std::fmt::Write;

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
