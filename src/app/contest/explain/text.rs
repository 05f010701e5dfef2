//! An explanation as a timetable.

use super::explanation::{Explanation, Verdict};
use crate::Mode;
use crate::app::console::counted;

/// Longer runs of one mode become one row.
const LONGEST_RUN: usize = 3;

pub fn render(explanation: &Explanation) -> String {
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
