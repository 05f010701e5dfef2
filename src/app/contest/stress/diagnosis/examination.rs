//! What every probe is given, and what it may conclude.

use super::causes::Cause;
use crate::app::console::Failure;
use crate::app::contest::generate::tiny_cases;
use crate::app::contest::stress::judge::{Finding, Trial};
use crate::app::contest::stress::rounds::Round;
use crate::app::contest::stress::shrink::scaled_down;
use crate::app::contest::stress::solution::Solution;
use crate::app::contest::{Problem, Random};
use std::cell::OnceCell;

/// No time in the batch is larger.
const SMALL_TIME: u32 = 1000;

/// No city in the batch has more streets.
pub const SMALL_CITY: usize = 8;

/// Fewer wrong answers than this could fit a mistake by chance.
pub const ENOUGH: usize = 3;

#[derive(Default)]
pub struct Diagnosis {
    /// The outputs fit these exactly. The likeliest comes first.
    pub causes: Vec<&'static Cause>,
    /// They fit these nearly.
    pub close_to: Vec<&'static Cause>,
    /// Sentences on what else the runs showed.
    pub notes: Vec<String>,
}

impl Diagnosis {
    pub fn named(cause: &'static Cause) -> Diagnosis {
        Diagnosis { causes: vec![cause], ..Diagnosis::default() }
    }

    pub fn named_if(holds: bool, cause: &'static Cause) -> Diagnosis {
        if holds { Diagnosis::named(cause) } else { Diagnosis::default() }
    }

    pub fn near(close_to: Vec<&'static Cause>) -> Diagnosis {
        Diagnosis { close_to, ..Diagnosis::default() }
    }

    pub fn noting(mut self, note: String) -> Diagnosis {
        self.notes.push(note);
        self
    }
}

pub struct Examination<'a> {
    pub solution: Solution<'a>,
    pub finding: &'a Finding,
    /// The one that it failed, before that was shrunk.
    pub round: Round<'a>,
    pub seed: u64,
    batch: OnceCell<(Vec<Problem>, Trial)>,
}

impl<'a> Examination<'a> {
    pub fn new(solution: Solution<'a>, finding: &'a Finding, round: Round<'a>, seed: u64) -> Examination<'a> {
        Examination { solution, finding, round, seed, batch: OnceCell::new() }
    }

    /// About 2,000 fresh tiny cases, and the run on them.
    pub fn batch(&self) -> Result<&(Vec<Problem>, Trial), Failure> {
        if let Some(batch) = self.batch.get() {
            return Ok(batch);
        }
        let mut problems = tiny_cases(self.seed.wrapping_add(1), 8000, SMALL_CITY as u32);
        let random = &mut Random::new(self.seed);
        // Those calls all fall in the journey. These fall anywhere.
        for problem in problems.iter_mut().step_by(3) {
            problem.call_start = random.between(1, 25);
            problem.call_end = problem.call_start + random.between(1, 20);
            problem.deadline = problem.call_end + random.between(1, 30);
        }
        let trial = Trial::on(self.solution, &problems)?;
        Ok(self.batch.get_or_init(|| (problems, trial)))
    }

    pub fn passes_small_cases(&self) -> Result<bool, Failure> {
        Ok(self.batch()?.1.fault.is_none())
    }

    /// The failing cases, with their times scaled down. `None` if those are small already.
    pub fn with_small_times(&self) -> Option<Vec<Problem>> {
        let problems = &self.finding.problems;
        let largest = problems.iter().map(Problem::largest_time).max()?;
        if largest <= SMALL_TIME {
            return None;
        }
        Some(problems.iter().map(|problem| scaled_down(problem, largest / SMALL_TIME + 1)).collect())
    }

    /// How many of these cases fail, each run alone.
    pub fn failures(&self, problems: &[Problem]) -> Result<usize, Failure> {
        let fails = |alone| Ok(usize::from(Trial::on(self.solution, alone)?.fault.is_some()));
        problems.chunks(1).map(fails).sum()
    }
}
