//! A plan in HTML: the part that every page shares, and one whole page that loads nothing.
//!
//! No element has a `style` attribute, so that a server can forbid those.

use super::charts::{Chart, Timeline};
use super::choices::{self, Choice};
use super::live::Bulletin;
use super::phrases::{self, Action, Row};
use super::plan::Plan;
use super::sketch::Sketch;
use crate::app::console::inert;
use crate::plan::{Alternative, Why};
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
    steps: Vec<Step>,
    bulletin: Bulletin,
    advice: Vec<String>,
    choices: Vec<Choice>,
    timeline: Timeline,
    chart: Option<Chart>,
    links: Option<&'a Links>,
}

/// Where a page that is served leads. Each address can take `&pick=` and a [`Choice::why`].
pub struct Links {
    pub page: String,
    pub event: String,
    pub ticks: Vec<Checkbox>,
}

/// A calendar's call, which the traveller can overrule.
pub struct Checkbox {
    pub title: String,
    pub times: String,
    pub is_ticked: bool,
    /// It has the appointment's title, so to ignore one is to ignore both.
    pub drops_the_appointment: bool,
    /// The page with it the other way.
    pub toggled: String,
}

struct Step {
    row: Row,
    /// That of its marker on the map. It may be empty.
    label: String,
}

pub fn render(plan: &Plan) -> String {
    let sketch = Sketch::new(plan).map(|sketch| sketch.over_streets(plan.reply.sources));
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
            choices.splice(..0, choices::latest(&plan.reply.answer, plan.times));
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
        phrases::appointment(&self.plan.reply.agenda)
    }

    fn picked(&self) -> Option<Why> {
        self.plan.journey.other().map(Alternative::why)
    }
}

fn steps(plan: &Plan) -> Vec<Step> {
    let (mut steps, mut moves) = (Vec::new(), 0);
    for row in plan.rows() {
        let label = match row.action {
            Action::Walk | Action::Ride => {
                moves += 1;
                moves.to_string()
            }
            Action::Arrive => "★".to_owned(),
            _ => String::new(),
        };
        steps.push(Step { row, label });
    }
    steps
}
