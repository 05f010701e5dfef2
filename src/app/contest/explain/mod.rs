//! The journey behind one case's answer, as a timetable or as a line of JSON.

pub mod picture;

use super::Problem;
use crate::app::console::counted;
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

/// Longer runs of one mode become one row.
const LONGEST_RUN: usize = 3;

pub fn as_text(explanation: &Explanation) -> String {
    let mut text = format!("{}\n", headline(explanation));
    if explanation.verdict != Verdict::NoRoute {
        let rows = rows(explanation);
        let width = rows.last().map_or(0, |(time, _)| time.to_string().len());
        text.extend(rows.iter().map(|(time, row)| format!("  {time:>width$}  {row}\n")));
        text += &format!("{}\n", call_cost(explanation));
    }
    text
}

pub fn headline(explanation: &Explanation) -> String {
    let Explanation { case, problem, depart, arrive, .. } = explanation;
    let deadline = u64::from(problem.deadline);
    match explanation.verdict {
        Verdict::InTime => format!("Case {case}: leave at {depart} to be there by {deadline}"),
        Verdict::Late => {
            let late = counted(arrive - deadline, "minute");
            format!("Case {case}: -1, since even leaving at 0 is {late} late")
        }
        Verdict::NoRoute => {
            format!("Case {case}: -1, since there is no route from 1 to {}", problem.last)
        }
    }
}

pub fn call_cost(explanation: &Explanation) -> String {
    match (explanation.verdict, explanation.without_call) {
        (Verdict::InTime, Some(free)) if free > explanation.depart => {
            let cost = counted(free - explanation.depart, "minute");
            format!("The call costs {cost}: without it you could leave at {free}.")
        }
        (Verdict::InTime, _) => "The call costs nothing.".to_owned(),
        (_, Some(free)) => format!("Without the call you could leave at {free}."),
        (_, None) => "You could not be in time without the call either.".to_owned(),
    }
}

fn rows(explanation: &Explanation) -> Vec<(u64, String)> {
    let problem = explanation.problem;
    let mut rows = Vec::new();
    if problem.call_start < problem.call_end {
        rows.push((problem.call_start.into(), "-- call starts".to_owned()));
        rows.push((problem.call_end.into(), "-- call ends".to_owned()));
    }
    let place = |mode, from, to| match mode {
        Mode::Wait => format!("at {from}"),
        _ => format!("{from} -> {to}"),
    };
    let steps = explanation.folded(LONGEST_RUN);
    let places: Vec<String> = steps.iter().map(|(step, _)| place(step.mode, step.from, step.to)).collect();
    let width = places.iter().map(String::len).max().unwrap_or(0);
    for ((step, streets), place) in steps.iter().zip(&places) {
        let streets = if *streets > 1 { format!(", {streets} streets") } else { String::new() };
        let minutes = step.end - step.start;
        rows.push((step.start, format!("{}  {place:width$}  {minutes} min{streets}", step.mode)));
    }
    rows.push((explanation.arrive, format!("arrive at {}", problem.last)));
    if explanation.verdict == Verdict::Late {
        rows.push((problem.deadline.into(), "-- deadline".to_owned()));
    }
    rows.sort_by_key(|&(time, _)| time);
    rows
}

pub fn as_json(explanation: &Explanation) -> String {
    let Explanation { case, depart, arrive, .. } = explanation;
    if explanation.verdict != Verdict::InTime {
        return format!("{{\"case\":{case},\"depart\":null,\"arrive\":null,\"legs\":[]}}\n");
    }
    let leg = |Step { mode, from, to, start, end }: &Step| {
        format!(r#"{{"mode":"{mode}","from":{from},"to":{to},"start":{start},"end":{end}}}"#)
    };
    let legs = explanation.steps.iter().map(leg).collect::<Vec<_>>().join(",");
    format!("{{\"case\":{case},\"depart\":{depart},\"arrive\":{arrive},\"legs\":[{legs}]}}\n")
}
