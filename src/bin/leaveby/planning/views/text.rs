//! A plan for the terminal.

use super::choices::{self, Choice};
use super::plan::Plan;
use super::times::Times;
use crate::console::inert;
use leaveby::plan::Answer;

pub fn render(plan: &Plan) -> String {
    let rows = plan.rows();
    let width = rows.iter().map(|row| row.time.chars().count()).max().unwrap_or(0);
    let table = rows.iter().map(|row| format!("  {:width$}  {:6}  {}", row.time, row.action, row.detail));
    let mut first = Vec::from_iter(plan.bad_news.map(str::to_owned));
    let mut last = Vec::from_iter(plan.call_cost());
    let others = alternatives(choices::besides(plan));
    // When it is too late, what can still be done matters more than what could have been.
    if plan.bad_news.is_some() {
        first.extend(others);
    } else {
        last.extend(others);
    }
    last.extend(plan.credit().map(str::to_owned));
    written(&[first, plan.advice(), vec![plan.headline(), plan.purpose()], table.collect(), last])
}

pub fn render_nothing(reason: &str, answer: &Answer, times: Times) -> String {
    written(&[[format!("No journey. {reason}")]
        .into_iter()
        .chain(alternatives(choices::listed(answer, times)))
        .collect()])
}

fn alternatives(choices: Vec<Choice>) -> Vec<String> {
    let mut lines = Vec::new();
    for choice in choices {
        lines.push(format!("{}: {}.", choice.title, choice.outline));
        if !choice.notes.is_empty() {
            lines.push(format!("  {}", choice.notes.join(" ")));
        }
    }
    lines
}

fn written(paragraphs: &[Vec<String>]) -> String {
    let written = |lines: &Vec<String>| lines.iter().map(|line| inert(line) + "\n").collect::<String>();
    Vec::from_iter(paragraphs.iter().filter(|lines| !lines.is_empty()).map(written)).join("\n")
}
