//! Shrinks a failing input while it stays valid and fails in the same way.

use super::judge::{Fault, Finding};
use super::running::solution::Solution;
use super::simplify::{absorbed, contracted, scaled_down, shortened, without_streets};
use crate::app::console::Failure;
use crate::app::console::counted;
use crate::app::contest::generate::shape::tiny_cases;
use crate::app::contest::problem::{Problem, input_text};
use crate::contest::validate;
use indicatif::ProgressBar;
use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;
use std::time::{Duration, Instant};

pub struct Shrinker<'a> {
    solution: Solution<'a>,
    best: Finding,
    tried: HashSet<u64>,
    out_of_time_at: Instant,
    progress: &'a ProgressBar,
}

/// Why shrinking ends early.
enum Stop {
    OutOfTime,
    Failed(Failure),
}

impl<'a> Shrinker<'a> {
    pub fn new(
        solution: Solution<'a>,
        finding: Finding,
        budget: Duration,
        progress: &'a ProgressBar,
    ) -> Self {
        Shrinker {
            solution,
            best: finding,
            tried: HashSet::new(),
            out_of_time_at: Instant::now() + budget,
            progress,
        }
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
            if most < self.best.streets() && self.best.fault != Fault::TimeOut {
                let before = self.best.problems.clone();
                if self.attempt(tiny_cases(seed, 3000, most as u32))? {
                    self.drop_cases()?;
                    if self.best.problems.len() > before.len() {
                        self.tried.clear();
                        self.attempt(before)?;
                    }
                }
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

    fn drop_cases(&mut self) -> Result<(), Stop> {
        // The wrong case is nearly always enough, alone or with the one before.
        if let Some(wrong) = self.best.trial.first_wrong_case() {
            for first in [wrong, wrong.saturating_sub(1), 0] {
                if self.attempt(self.best.problems[first..=wrong].to_vec())? {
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
        self.progress.set_message(format!("shrinking: {}", counted(finding.streets() as u64, "street")));
        self.best = finding;
        Ok(true)
    }

    fn check_clock(&self) -> Result<(), Stop> {
        if Instant::now() < self.out_of_time_at { Ok(()) } else { Err(Stop::OutOfTime) }
    }
}
