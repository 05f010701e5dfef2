//! Shrinks a failing input while it stays valid and fails in the same way.

use super::judge::{Finding, Verdict};
use super::solution::Solution;
use crate::app::console::{Failure, counted, show_status};
use crate::app::contest::generate::tiny_cases;
use crate::app::contest::{Problem, Road, input_text};
use crate::contest::statement::MAX_MINUTES;
use crate::contest::validate;
use crate::engine::union_find::UnionFind;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;
use std::time::{Duration, Instant};

pub struct Shrinker<'a> {
    solution: Solution<'a>,
    best: Finding,
    tried: HashSet<u64>,
    out_of_time_at: Instant,
}

/// Why shrinking ends early.
enum Stop {
    OutOfTime,
    Failed(Failure),
}

impl<'a> Shrinker<'a> {
    pub fn new(solution: Solution<'a>, finding: Finding, budget: Duration) -> Self {
        Shrinker { solution, best: finding, tried: HashSet::new(), out_of_time_at: Instant::now() + budget }
    }

    /// The smallest finding, and whether nothing is left to try on it.
    pub fn finish(mut self, seed: u64) -> Result<(Finding, bool), Failure> {
        match self.shrink(seed) {
            Ok(()) => Ok((self.best, true)),
            Err(Stop::OutOfTime) => Ok((self.best, false)),
            Err(Stop::Failed(failure)) => Err(failure),
        }
    }

    fn shrink(&mut self, seed: u64) -> Result<(), Stop> {
        self.drop_cases()?;
        // Small steps get stuck, so first see whether the fault shows in any tiny city.
        for most in 1..=3 {
            if most < self.best.streets() && self.best.fault != Verdict::TimeOut {
                self.try_tiny_cities(seed, most as u32)?;
            }
        }
        loop {
            let before = self.best.problems.clone();
            for case in 0..self.best.problems.len() {
                self.drop_streets(case)?;
                self.lower_times(case)?;
            }
            self.drop_cases()?;
            if self.best.problems == before {
                return Ok(());
            }
        }
    }

    /// It starts from thousands of cases, so what was known is put back unless they come down to as few.
    fn try_tiny_cities(&mut self, seed: u64, most_streets: u32) -> Result<(), Stop> {
        let before = self.best.clone();
        if !self.attempt(tiny_cases(seed, 3000, most_streets))? {
            return Ok(());
        }
        let dropping = self.drop_cases();
        if self.best.problems.len() > before.problems.len() {
            self.best = before;
            self.tried.clear();
        }
        dropping
    }

    fn drop_cases(&mut self) -> Result<(), Stop> {
        // The wrong case is nearly always enough: alone, after the one before, or before the one that it runs into.
        if let Some(wrong) = self.best.trial.first_wrong_case() {
            let next = (wrong + 1).min(self.best.problems.len() - 1);
            for kept in [wrong..=wrong, wrong.saturating_sub(1)..=wrong, wrong..=next, 0..=wrong] {
                if self.attempt(self.best.problems[kept].to_vec())? {
                    break;
                }
            }
        }
        self.in_halves(
            |best| best.problems.len(),
            |this, dropped| {
                let mut problems = this.best.problems.clone();
                problems.drain(dropped);
                this.attempt(problems)
            },
        )
    }

    fn drop_streets(&mut self, case: usize) -> Result<(), Stop> {
        self.in_halves(
            |best| best.problems[case].roads.len(),
            |this, streets| {
                let problem = &this.best.problems[case];
                let mut simpler = Vec::from_iter(without_streets(problem, streets.clone()));
                simpler.extend(contracted(problem, streets.clone()));
                if streets.len() == 1 {
                    simpler.extend(absorbed(problem, streets.start));
                }
                // Contracting a street from home to the goal changes nothing.
                simpler.retain(|other| other.roads.len() < problem.roads.len());
                this.attempt_any(case, simpler)
            },
        )
    }

    fn lower_times(&mut self, case: usize) -> Result<(), Stop> {
        for divisor in [1 << 30, 1 << 16, 1 << 8, 16, 4, 2] {
            while self.attempt_any(case, [scaled_down(&self.best.problems[case], divisor)])? {}
        }
        for minutes in (0..9).rev().flat_map(|power| [5, 2, 1].map(|digit| digit * 10u32.pow(power))) {
            for street in 0..self.best.problems[case].roads.len() {
                loop {
                    let problem = self.best.problems[case].clone();
                    if !self.attempt_any(case, shortened(&problem, street, minutes))? {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    /// Offers `remove` each half of some list, then each quarter, and so on to single items.
    fn in_halves(
        &mut self,
        length: impl Fn(&Finding) -> usize,
        remove: impl Fn(&mut Self, Range<usize>) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let mut size = length(&self.best);
        while size > 1 {
            size = size.div_ceil(2);
            let mut start = 0;
            while start < length(&self.best) {
                if !remove(self, start..length(&self.best).min(start + size))? {
                    start += size;
                }
                self.check_clock()?;
            }
        }
        Ok(())
    }

    /// Keeps the first of `replacements` for a case with which the solution still fails.
    fn attempt_any(
        &mut self,
        case: usize,
        replacements: impl IntoIterator<Item = Problem>,
    ) -> Result<bool, Stop> {
        for replacement in replacements {
            let mut problems = self.best.problems.clone();
            problems[case] = replacement;
            if self.attempt(problems)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps `problems` if they are new and valid, and the solution still fails on them.
    fn attempt(&mut self, problems: Vec<Problem>) -> Result<bool, Stop> {
        self.check_clock()?;
        let input = input_text(&problems);
        let is_new = problems != self.best.problems
            && self.tried.insert(BuildHasherDefault::<DefaultHasher>::new().hash_one(&input));
        if !is_new || !validate(input.as_bytes()).is_ok_and(|report| report.count() == 0) {
            return Ok(false);
        }
        let finding = Finding::seek(self.solution, problems).map_err(Stop::Failed)?;
        let Some(finding) = finding.filter(|finding| finding.fault == self.best.fault) else {
            return Ok(false);
        };
        show_status(&format!("shrinking: {}", counted(finding.streets() as u64, "street")));
        self.best = finding;
        Ok(true)
    }

    fn check_clock(&self) -> Result<(), Stop> {
        if Instant::now() < self.out_of_time_at { Ok(()) } else { Err(Stop::OutOfTime) }
    }
}

// Ways to make one case a little simpler. A result may be invalid; the caller checks.

/// Drops some streets, and whatever that cuts off from home.
fn without_streets(problem: &Problem, dropped: Range<usize>) -> Option<Problem> {
    let mut problem = problem.clone();
    problem.roads.drain(dropped);
    tidied(problem)
}

/// Shrinks some streets to points.
fn contracted(problem: &Problem, streets: Range<usize>) -> Option<Problem> {
    let mut merged = UnionFind::new(problem.last as usize + 1);
    for road in &problem.roads[streets] {
        let (ends, goal) = ([road.from, road.to].map(|end| merged.root(end)), merged.root(problem.last));
        if !(ends.contains(&1) && ends.contains(&goal)) {
            merged.join(road.from, road.to);
        }
    }
    // Home and the goal keep their numbers.
    let goal = merged.root(problem.last);
    let mut number = |at| Some(merged.root(at)).filter(|&root| root != goal).unwrap_or(problem.last);
    let moved = |road: &Road| Road { from: number(road.from), to: number(road.to), ..*road };
    tidied(Problem { roads: problem.roads.iter().map(moved).collect(), ..*problem })
}

/// Like contracting a street, but its minutes are added to the next one, or taken off the deadline.
fn absorbed(problem: &Problem, street: usize) -> Vec<Problem> {
    let gone = problem.roads[street];
    let touches = |road: &Road| [road.from, road.to].iter().any(|end| [gone.from, gone.to].contains(end));
    let mut changed =
        vec![Problem { deadline: problem.deadline.saturating_sub(gone.ride), ..problem.clone() }];
    for (index, road) in problem.roads.iter().enumerate().filter(|(_, road)| touches(road)).take(4) {
        let mut longer = problem.clone();
        longer.roads[index] = Road { ride: road.ride + gone.ride, walk: road.walk + gone.walk, ..*road };
        changed.push(longer);
    }
    // An overflow may need more minutes than the next street has room for.
    let slowest = |road: &Road| Road { ride: MAX_MINUTES - 1, walk: MAX_MINUTES, ..*road };
    changed.push(Problem { roads: problem.roads.iter().map(slowest).collect(), ..*problem });
    changed.iter().filter_map(|problem| contracted(problem, street..street + 1)).collect()
}

/// Divides every time, and nudges them apart again where the statement needs that.
pub fn scaled_down(problem: &Problem, divisor: u32) -> Problem {
    let above = |time: u32, floor: u32| (time / divisor).max(floor + 1);
    let call_start = above(problem.call_start, 0);
    let call_end = above(problem.call_end, call_start);
    let scaled = |road: &Road| {
        let ride = above(road.ride, 0);
        Road { ride, walk: above(road.walk, ride), ..*road }
    };
    let roads = problem.roads.iter().map(scaled).collect();
    Problem { last: problem.last, deadline: above(problem.deadline, call_end), call_start, call_end, roads }
}

/// Takes `minutes` off some of the clock times and some of one street's times, in every
/// combination: a fault often needs two of them to stay equal.
pub fn shortened(problem: &Problem, street: usize, minutes: u32) -> impl Iterator<Item = Problem> {
    // Sets of [t0, t1, t2, l1, l2] as bits, the largest first.
    let first_of_its_kind = move |set: &u32| street == 0 || *set > 0b111;
    (1..32u32).rev().filter(first_of_its_kind).filter_map(move |set| {
        let mut shorter = problem.clone();
        let Problem { deadline, call_start, call_end, roads, .. } = &mut shorter;
        let Road { ride, walk, .. } = &mut roads[street];
        for (bit, time) in [deadline, call_start, call_end, ride, walk].into_iter().enumerate() {
            *time = time.checked_sub(minutes * ((set >> bit) & 1))?;
        }
        Some(shorter)
    })
}

/// Keeps what can be reached from home, without loops or repeats, numbered in order.
fn tidied(mut problem: Problem) -> Option<Problem> {
    let mut pairs = BTreeSet::new();
    problem.roads.retain(|road| {
        road.from != road.to && pairs.insert((road.from, road.to)) && pairs.insert((road.to, road.from))
    });
    let (mut numbers, mut open) = (BTreeMap::from([(1, 0)]), vec![1]);
    while let Some(at) = open.pop() {
        let neighbours = pairs.range((at, 0)..(at + 1, 0)).map(|&(_, next)| next);
        open.extend(neighbours.filter(|&next| numbers.insert(next, 0).is_none()));
    }
    numbers.values_mut().zip(1..).for_each(|(number, next)| *number = next);
    let renumbered =
        |road: &Road| Some(Road { from: *numbers.get(&road.from)?, to: *numbers.get(&road.to)?, ..*road });
    let roads = problem.roads.iter().filter_map(renumbered).collect();
    Some(Problem { last: *numbers.get(&problem.last)?, roads, ..problem })
}
