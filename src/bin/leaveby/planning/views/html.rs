//! A plan as one page that loads nothing.

use super::chart::Chart;
use super::choices::{self, Choice};
use super::phrases::Row;
use super::plan::Plan;
use super::sketch::Sketch;
use super::times::instant;
use crate::console::inert;
use askama::Template;
use jiff::Timestamp;
use leaveby::Mode;
use std::ops::Range;

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    plan: &'a Plan<'a>,
    /// Each row, and the label of its marker on the map.
    rows: Vec<(Row<'a>, String)>,
    lanes: [(Mode, Vec<Bar>); 3],
    calls: Vec<Bar>,
    first_time: String,
    last_time: String,
    sketch: Option<Sketch>,
    advice: Vec<String>,
    chart: Option<Chart>,
    choices: Vec<Choice>,
}

/// A stretch of the timeline, in percent.
struct Bar {
    left: f64,
    width: f64,
}

pub fn render(plan: &Plan) -> String {
    let (first, last) = (instant(plan.itinerary.depart()), plan.agenda.deadline);
    let percent = |time: Timestamp| {
        100.0 * time.clamp(first, last).duration_since(first).as_secs_f64()
            / last.duration_since(first).as_secs_f64().max(1.0)
    };
    let bar = |span: &Range<Timestamp>| Bar {
        left: percent(span.start),
        width: percent(span.end) - percent(span.start),
    };
    let lanes = [Mode::Ride, Mode::Walk, Mode::Wait].map(|mode| {
        let legs = plan.itinerary.legs().iter().filter(|leg| leg.mode() == mode);
        (mode, legs.map(|leg| bar(&(instant(leg.start())..instant(leg.end())))).collect())
    });
    let mut moves = 0;
    let rows = plan.rows().into_iter().map(|row| {
        let label = match row.leg {
            Some(leg) if leg.mode() != Mode::Wait => {
                moves += 1;
                moves.to_string()
            }
            None if row.action == "arrive" => "★".to_owned(),
            _ => String::new(),
        };
        (row, label)
    });
    let page = Page {
        plan,
        rows: rows.collect(),
        lanes,
        calls: plan.agenda.calls.iter().map(bar).filter(|bar| bar.width > 0.0).collect(),
        first_time: plan.times.clock(first),
        last_time: plan.times.clock(last),
        sketch: Sketch::new(plan),
        advice: plan.advice(),
        chart: Chart::new(plan),
        choices: choices::listed(plan.answer, plan.times),
    };
    page.to_string().split('\n').map(|line| inert(line) + "\n").collect()
}
