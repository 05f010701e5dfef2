//! A plan in HTML: the part that every page shares, and one whole page that loads nothing.
//!
//! No element has a `style` attribute, so that a server can forbid those.

use super::chart::Chart;
use super::choices::{self, Choice};
use super::lines::line_name;
use super::live::Bulletin;
use super::phrases::{self, Row};
use super::plan::Plan;
use super::sketch::Sketch;
use super::timeline::Timeline;
use crate::Mode;
use crate::app::console::inert;
use crate::plan::Leg;
use askama::Template;

/// For the answer and its sketch.
pub const STYLE: &str = include_str!("../../../templates/answer.css");

#[derive(Template)]
#[template(path = "plan.html")]
struct Page<'a> {
    answer: AnswerPart<'a>,
    sketch: Option<Sketch>,
}

#[derive(Template)]
#[template(path = "answer.html")]
pub struct AnswerPart<'a> {
    plan: &'a Plan<'a>,
    steps: Vec<Step<'a>>,
    bulletin: Bulletin,
    advice: Vec<String>,
    choices: Vec<Choice>,
    timeline: Timeline,
    chart: Option<Chart>,
    links: Option<&'a Links>,
}

/// Where a page that is served leads. Each address can take `&pick=` and a [`Choice::key`].
pub struct Links {
    pub page: String,
    pub event: String,
    pub ticks: Vec<Tick>,
}

/// A calendar's call, which the traveller can overrule.
pub struct Tick {
    pub title: String,
    pub times: String,
    pub is_ticked: bool,
    /// It has the appointment's title, so to ignore one is to ignore both.
    pub drops_the_appointment: bool,
    /// The page with it the other way.
    pub toggled: String,
}

struct Step<'a> {
    row: Row<'a>,
    /// That of its marker on the map. It may be empty.
    label: String,
    /// The row's detail: up to its line's name, that name, and the rest.
    parts: [String; 3],
}

pub fn render(plan: &Plan) -> String {
    let sketch = Sketch::new(plan).map(|sketch| sketch.over_streets(plan.sources));
    finished(&Page { answer: AnswerPart::new(plan, None), sketch })
}

/// With nothing left that a terminal would act on, or that would reorder the text around it.
pub fn finished(page: &impl Template) -> String {
    page.to_string().split('\n').map(|line| inert(line) + "\n").collect()
}

impl<'a> AnswerPart<'a> {
    pub fn new(plan: &'a Plan<'a>, links: Option<&'a Links>) -> Self {
        let mut choices = choices::besides(plan);
        if plan.journey.other().is_some() {
            choices.splice(..0, choices::latest(plan.answer, plan.times));
        }
        AnswerPart {
            plan,
            steps: steps(plan),
            bulletin: plan.bulletin(),
            advice: plan.advice(),
            choices,
            timeline: Timeline::new(plan),
            chart: Chart::new(plan),
            links,
        }
    }

    fn appointment(&self) -> Option<String> {
        phrases::appointment(self.plan.agenda)
    }

    fn picked(&self) -> Option<(String, &'static str)> {
        self.plan.journey.other().map(|other| (other.why().to_string(), choices::title(other.why())))
    }
}

fn steps<'a>(plan: &'a Plan) -> Vec<Step<'a>> {
    let (mut steps, mut moves) = (Vec::new(), 0);
    for row in plan.rows() {
        let label = match row.leg {
            Some(leg) if leg.mode() != Mode::Wait => {
                moves += 1;
                moves.to_string()
            }
            None if row.action == "arrive" => "★".to_owned(),
            _ => String::new(),
        };
        let line = row.leg.and_then(Leg::transit).map(line_name);
        let parts = match line.as_ref().and_then(|line| Some((line, row.detail.split_once(line)?))) {
            Some((line, (before, after))) => [before, line, after].map(str::to_owned),
            None => [&row.detail, "", ""].map(str::to_owned),
        };
        steps.push(Step { row, label, parts });
    }
    steps
}
