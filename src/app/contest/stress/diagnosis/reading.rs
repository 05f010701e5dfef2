//! Whether the answers come right when the input is laid out another way.

use super::causes as cause;
use super::examination::{Diagnosis, Examination, SMALL_CITY};
use super::layout::Layout;
use crate::app::console::Failure;
use crate::app::contest::generate::shape::{Shape, tiny_cases};
use crate::app::contest::problem::{Problem, answers, input_text};
use crate::app::contest::stress::judge::{Fault, Trial};
use crate::app::contest::stress::running::solution::Solution;
use crate::app::contest::stress::running::test_file::TestFile;
use std::slice;
use std::time::Duration;

/// Each layout is tried on so many cases. It is a near fit if at most a quarter of them are wrong.
const CASES: usize = 24;
const NEAR: usize = CASES / 4;

/// One that gets all of those right must then get every case among so many streets right.
const STREETS_TO_CONFIRM: u32 = 2000;

/// The wrong layout can send a solution into a loop, and there are hundreds. These bound a run, and all of them.
const PATIENCE: Duration = Duration::from_millis(500);
const BUDGET: Duration = Duration::from_secs(4);

pub fn one_slip(it: &Examination) -> Result<Diagnosis, Failure> {
    examine(it, Layout::others().into_iter().filter(|layout| layout.differences().len() == 1), NEAR)
}

/// There are so many of these that a near fit could be chance.
pub fn several_slips(it: &Examination) -> Result<Diagnosis, Failure> {
    examine(it, Layout::others().into_iter().filter(|layout| layout.differences().len() > 1), 0)
}

fn examine(
    it: &Examination,
    layouts: impl Iterator<Item = Layout>,
    allowed: usize,
) -> Result<Diagnosis, Failure> {
    let solution = Solution { time_limit: PATIENCE.min(it.solution.time_limit), ..it.solution };
    let (mut runs, cases) = (Runs { solution, spent: Duration::ZERO }, telling_cases(it.seed));
    let wrong_as_given = runs.wrong_answers(&Layout::of_the_statement(), &cases, CASES)?;
    if wrong_as_given == 0 {
        return Ok(Diagnosis::default());
    }
    let mut diagnosis = Diagnosis::default();
    for layout in layouts {
        if runs.spent > BUDGET {
            break;
        }
        let wrong = runs.wrong_answers(&layout, &cases, allowed)?;
        let expects = layout.differences().join(", and ");
        if wrong == 0 && is_confirmed(it, &layout)? {
            return Ok(Diagnosis::named(cause::MISREADS_INPUT).noting(format!("It expects {expects}.")));
        }
        if wrong <= allowed && wrong_as_given >= CASES - NEAR && diagnosis.close_to.is_empty() {
            let note = format!("Most of its answers come right if it is given {expects}.");
            diagnosis = Diagnosis::near(vec![cause::MISREADS_INPUT]).noting(note);
        }
    }
    Ok(diagnosis)
}

/// With no count, each case costs a run, so fewer are tried.
fn is_confirmed(it: &Examination, layout: &Layout) -> Result<bool, Failure> {
    let mut problems = tiny_cases(it.seed.wrapping_add(3), STREETS_TO_CONFIRM, SMALL_CITY as u32);
    if !layout.has_count {
        problems.truncate(CASES);
    }
    Ok(Runs { solution: it.solution, spent: Duration::ZERO }.wrong_answers(layout, &problems, 0)? == 0)
}

/// In each, there is a time to leave and the call changes it. So few are got right by luck.
fn telling_cases(seed: u64) -> Vec<Problem> {
    let answer = |problem: &Problem| answers(&input_text(slice::from_ref(problem)))[0];
    let is_telling = |problem: &Problem| {
        let free = Problem { call_start: problem.deadline, call_end: problem.deadline, ..problem.clone() };
        (1..answer(&free)).contains(&answer(problem))
    };
    let candidates = Shape::Tiny.generate(seed.wrapping_add(2), 2000);
    candidates.into_iter().filter(is_telling).take(CASES).collect()
}

struct Runs<'a> {
    solution: Solution<'a>,
    spent: Duration,
}

impl Runs<'_> {
    /// It may stop counting once there are more than `allowed`.
    fn wrong_answers(
        &mut self,
        layout: &Layout,
        problems: &[Problem],
        allowed: usize,
    ) -> Result<usize, Failure> {
        let mut wrong = 0;
        for part in problems.chunks(if layout.has_count { problems.len().max(1) } else { 1 }) {
            let file = TestFile::with_answers(&layout.text(part), answers(&input_text(part)))?;
            let trial = Trial::ignoring_memory(self.solution, file)?;
            // One that sits idle is run twice.
            self.spent += if trial.fault == Some(Fault::TimeOut) {
                2 * self.solution.time_limit
            } else {
                trial.run.time
            };
            match trial.numbers().filter(|_| matches!(trial.fault, None | Some(Fault::WrongAnswer))) {
                Some(printed) => {
                    wrong += printed.iter().zip(&trial.expected).filter(|(one, other)| one != other).count()
                }
                None => return Ok(problems.len()),
            }
            if wrong > allowed {
                break;
            }
        }
        Ok(wrong)
    }
}
