//! The journey behind one case's answer.

use crate::app::contest::problem::Problem;
use crate::{Calls, Journey, Mode, Search};

/// A leg, with intersections numbered as in the file.
#[derive(Clone, Copy)]
pub struct Step {
    pub mode: Mode,
    pub from: u32,
    pub to: u32,
    pub start: u64,
    pub end: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    InTime,
    /// The steps are those of a start at time 0.
    Late,
    NoRoute,
}

pub struct Explanation<'a> {
    /// The case's number, from 1.
    pub case: usize,
    pub problem: &'a Problem,
    pub verdict: Verdict,
    pub depart: u64,
    pub arrive: u64,
    pub steps: Vec<Step>,
    /// The answer if there were no call.
    pub without_call: Option<u64>,
}

impl<'a> Explanation<'a> {
    pub fn new(case: usize, problem: &'a Problem) -> Self {
        Self::search(case, problem).expect("a case is within the library's limits")
    }

    fn search(case: usize, problem: &'a Problem) -> Result<Self, crate::Error> {
        let places = problem.places();
        let network = problem.network(&places);
        let (goal, deadline) = (places.len() - 1, problem.deadline.into());
        let calls = Calls::new(std::iter::once(problem.call_start.into()..problem.call_end.into()))?;
        let mut search = Search::new(&network);
        let latest = search.latest_departure(0, goal, deadline, &calls)?;
        let depart = latest.unwrap_or(0);
        let journey = search.journey_leaving_at(0, goal, depart, &calls)?;
        let steps = journey.iter().flat_map(Journey::legs).map(|leg| Step {
            mode: leg.mode(),
            from: places[leg.from()],
            to: places[leg.to()],
            start: leg.start(),
            end: leg.end(),
        });
        Ok(Explanation {
            case,
            problem,
            verdict: match (latest, &journey) {
                (Some(_), _) => Verdict::InTime,
                (None, Some(_)) => Verdict::Late,
                (None, None) => Verdict::NoRoute,
            },
            depart,
            arrive: journey.as_ref().map_or(0, Journey::arrive),
            steps: steps.collect(),
            without_call: search.latest_departure(0, goal, deadline, &Calls::default())?,
        })
    }

    /// The steps, with each run of more than `longest` of one mode folded into one.
    /// Beside each is how many streets it stands for.
    pub fn folded(&self, longest: usize) -> Vec<(Step, usize)> {
        let mut folded = Vec::new();
        for run in self.steps.chunk_by(|a, b| a.mode == b.mode) {
            match run {
                [first, .., last] if run.len() > longest => {
                    folded.push((Step { to: last.to, end: last.end, ..*first }, run.len()));
                }
                _ => folded.extend(run.iter().map(|&step| (step, 1))),
            }
        }
        folded
    }
}
