//! Whether the answers come right when the input is laid out another way.

use super::causes as cause;
use super::examination::{Diagnosis, Examination, SMALL_CITY};
use crate::app::console::Failure;
use crate::app::contest::generate::{Shape, tiny_cases};
use crate::app::contest::stress::judge::{TestFile, Trial, Verdict};
use crate::app::contest::stress::solution::Solution;
use crate::app::contest::{Problem, answers, input_text};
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
            self.spent += if trial.fault == Some(Verdict::TimeOut) {
                2 * self.solution.time_limit
            } else {
                trial.run.time
            };
            match trial.numbers().filter(|_| matches!(trial.fault, None | Some(Verdict::WrongAnswer))) {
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

// The ways in which an input's numbers could be laid out.

/// The lines of a case as the statement has them. The last is repeated for each street.
const LINES: [&[&str]; 3] = [&["n", "m"], &["t0", "t1", "t2"], &["u", "v", "l1", "l2"]];

#[derive(Clone)]
pub struct Layout {
    /// Without the count of cases, an input has one case.
    pub has_count: bool,
    has_times_first: bool,
    /// For each of the [`LINES`], where the statement has each of its numbers.
    orders: [Vec<usize>; 3],
}

impl Layout {
    fn of_the_statement() -> Layout {
        Layout {
            has_count: true,
            has_times_first: false,
            orders: LINES.map(|line| (0..line.len()).collect()),
        }
    }

    /// Every other one, those with the fewest differences first.
    pub fn others() -> Vec<Layout> {
        // A street is the same from either end, so `u` stays before `v`.
        let mut of_streets = permutations(4);
        of_streets.retain(|order| order.iter().find(|&&place| place < 2) == Some(&0));
        let mut all = Vec::new();
        for street in of_streets {
            for times in permutations(3) {
                for sizes in permutations(2) {
                    all.push(Layout {
                        orders: [sizes, times.clone(), street.clone()],
                        ..Layout::of_the_statement()
                    });
                }
            }
        }
        all.extend(all.clone().into_iter().map(|layout| Layout { has_times_first: true, ..layout }));
        all.extend(all.clone().into_iter().map(|layout| Layout { has_count: false, ..layout }));
        // A missing count is the commonest slip.
        all.sort_by_cached_key(|layout| (layout.differences().len(), layout.has_count));
        all.retain(|layout| !layout.differences().is_empty());
        all
    }

    /// From the statement's, in words.
    pub fn differences(&self) -> Vec<String> {
        let mut differences = Vec::new();
        if !self.has_count {
            differences.push("one case, with no count of cases before it".to_owned());
        }
        if self.has_times_first {
            differences.push("the line of times before the line with n and m".to_owned());
        }
        for (names, order) in LINES.iter().zip(&self.orders).filter(|(_, order)| !order.is_sorted()) {
            let expected = Vec::from_iter(order.iter().map(|&place| names[place]));
            differences.push(format!(
                "`{}` where the statement has `{}`",
                expected.join(" "),
                names.join(" ")
            ));
        }
        differences
    }

    pub fn text(&self, problems: &[Problem]) -> String {
        let line = |kind: usize, numbers: &[u32]| {
            Vec::from_iter(self.orders[kind].iter().map(|&place| numbers[place].to_string())).join(" ") + "\n"
        };
        let mut text = if self.has_count { format!("{}\n", problems.len()) } else { String::new() };
        for problem in problems {
            let sizes = line(0, &[problem.last, problem.roads.len() as u32]);
            let times = line(1, &[problem.deadline, problem.call_start, problem.call_end]);
            text.extend(if self.has_times_first { [times, sizes] } else { [sizes, times] });
            text.extend(
                problem.roads.iter().map(|road| line(2, &[road.from, road.to, road.ride, road.walk])),
            );
        }
        text
    }
}

/// Of the numbers below `count`.
fn permutations(count: usize) -> Vec<Vec<usize>> {
    let Some(last) = count.checked_sub(1) else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for shorter in permutations(last) {
        for place in (0..=last).rev() {
            all.push([&shorter[..place], &[last], &shorter[place..]].concat());
        }
    }
    all
}
