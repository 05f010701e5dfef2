//! A plan for the terminal.

use super::plan::Plan;
use crate::console::inert;

pub fn render(plan: &Plan) -> String {
    let rows = plan.rows();
    let width = rows.iter().map(|row| row.time.chars().count()).max().unwrap_or(0);
    let table = rows.iter().map(|row| format!("  {:width$}  {:6}  {}", row.time, row.action, row.detail));
    let footer = [plan.call_cost(), plan.alternative(), plan.credit().map(str::to_owned)];
    let paragraphs = [
        plan.advice(),
        vec![plan.headline(), plan.purpose()],
        table.collect(),
        footer.into_iter().flatten().collect(),
    ];
    let written = |lines: &Vec<String>| lines.iter().map(|line| inert(line) + "\n").collect::<String>();
    Vec::from_iter(paragraphs.iter().filter(|lines| !lines.is_empty()).map(written)).join("\n")
}

/// For a trip with no journey, whose first note says why.
pub fn render_nothing(notes: &[String]) -> String {
    format!("No journey. {}\n", notes[0])
}
