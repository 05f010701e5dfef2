//! Seeded inputs, each named for its shape.

use super::{full_size, small};
use crate::app::contest::problem::Problem;
use crate::app::contest::random::Random;
use crate::contest::statement::{MAX_CASES, MAX_INTERSECTIONS, MAX_STREETS};
use clap::ValueEnum;

/// The comments are the help text.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Shape {
    /// Very small cities and times; catches most mistakes of logic
    Tiny,
    /// Rides that touch the call, and answers of 0 and -1; catches off-by-one errors
    Boundary,
    /// Times at and near 10^9; catches overflow and too small an infinity
    Extreme,
    /// As many cases as allowed; catches slow input and clearing full-size arrays for each case
    Many,
    /// Cities of about 200 streets; catches searches that settle intersections too early
    Medium,
    /// One long chain; catches deep recursion and quadratic searches
    Path,
    /// A random tree and one more street; catches slow graph building
    Tree,
    /// One hub with every street; catches linear-time queues and scanning the hub again
    Star,
    /// Three streets for each intersection, and home far off; catches slow queues
    Sparse,
    /// A street between every pair; catches slow reading of many streets
    Dense,
    /// A square grid; catches slow searches on long routes
    Grid,
    /// A grid whose streets all take the same time; catches queueing again on ties
    Equal,
    /// Every intersection keeps improving; defeats queue-based Bellman-Ford (SPFA)
    BellmanFord,
    /// A hub is queued again and again; defeats Dijkstra without a stale-entry check
    StaleEntries,
    /// One chain of the longest rides; catches sums and packed keys that wrap near 10^14
    HeavyPath,
    /// A full-size city in which even time 0 is too late; catches a missing -1
    TooLate,
}

impl Shape {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    /// Cases with at most `streets` streets in all, and at least one. They are valid
    /// if that many streets are.
    pub fn generate(self, seed: u64, streets: u32) -> Vec<Problem> {
        let random = &mut Random::new(seed ^ name_hash(&self.name()));
        let one_case = match self {
            Shape::Tiny => return fill(streets, |most| small::tiny(random, most)),
            Shape::Boundary => return fill(streets, |most| small::boundary(random, most)),
            Shape::Extreme => return fill(streets, |most| small::extreme(random, most)),
            Shape::Many => {
                return fill(streets, |most| full_size::random_city(random, 8, most.min(10)));
            }
            Shape::Medium => {
                return fill(streets, |most| full_size::random_city(random, 100, most.min(200)));
            }
            Shape::HeavyPath => full_size::heavy_path,
            Shape::TooLate => full_size::too_late,
            // Too few streets to have any other shape.
            _ if streets < 8 => full_size::path,
            Shape::Path => full_size::path,
            Shape::Tree => full_size::tree,
            Shape::Star => full_size::star,
            Shape::Sparse => full_size::sparse,
            Shape::Dense => full_size::dense,
            Shape::Grid => full_size::grid,
            Shape::Equal => full_size::equal,
            Shape::BellmanFord => full_size::bellman_ford,
            Shape::StaleEntries => full_size::stale_entries,
        };
        vec![one_case(random, streets)]
    }
}

/// Cases of one to `most_each` streets, as many as fit `streets`.
pub fn tiny_cases(seed: u64, streets: u32, most_each: u32) -> Vec<Problem> {
    let random = &mut Random::new(seed);
    fill(streets, |most| {
        let make = if random.one_in(2) { small::tiny } else { small::boundary };
        make(random, most.min(most_each))
    })
}

/// Keeps shapes with the same seed apart.
fn name_hash(name: &str) -> u64 {
    name.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(257).wrapping_add(byte.into()))
}

/// Adds cases, each told how many streets are left, until a limit is reached.
fn fill(streets: u32, mut make: impl FnMut(u32) -> Problem) -> Vec<Problem> {
    let scale = streets.div_ceil(MAX_STREETS);
    let (mut streets_left, mut intersections_left) = (streets, scale * MAX_INTERSECTIONS);
    let mut problems = Vec::new();
    while streets_left > 0 && intersections_left > 1 && problems.len() < (scale * MAX_CASES) as usize {
        let problem = make(streets_left.min(intersections_left - 1));
        streets_left -= problem.roads.len() as u32;
        intersections_left -= problem.last;
        problems.push(problem);
    }
    problems
}
