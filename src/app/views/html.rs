//! A plan in HTML: the part that every page shares, and one whole page that loads nothing.
//!
//! No element has a `style` attribute, so that a server can forbid those.

use super::charts::{Chart, Timeline};
use super::choices::{self, Choice, Choices};
use super::colours;
use super::live::Bulletin;
use super::phrases::{self, Action, Row};
use super::plan::{Pick, Plan};
use super::sketch::Sketch;
use crate::app::console::inert;
use crate::app::question::agenda::instant;
use askama::Template;

/// For the answer and its sketch.
pub const STYLE: &str = include_str!("../../../templates/answer.css");

#[derive(Template)]
#[template(path = "plan.html")]
struct Page<'a> {
    answer: AnswerPart<'a>,
    sketch: Option<Sketch>,
    /// For the colours of its lines.
    style: String,
}

#[derive(Template)]
#[template(path = "answer.html")]
pub struct AnswerPart<'a> {
    plan: &'a Plan<'a>,
    steps: Vec<Step>,
    bulletin: Bulletin,
    advice: Vec<String>,
    preferred: Option<Choice>,
    choices: Vec<Choice>,
    departures: Vec<Choice>,
    /// The departures just before and after it, if the page is served.
    neighbours: [Option<Neighbour>; 2],
    timeline: Timeline,
    chart: Option<Chart>,
    links: Option<&'a Links>,
}

/// Where a page that is served leads.
pub struct Links {
    /// The question, less any pick.
    pub query: String,
    pub ticks: Vec<Checkbox>,
    /// Such a page always has some departures, to go on through.
    pub lists_departures: bool,
}

impl Links {
    /// That of a route which takes the question, for one of its journeys.
    pub fn address(&self, route: &str, pick: &Option<Pick>) -> String {
        format!("{route}?{}{}", self.query, pick.map_or(String::new(), |pick| format!("&pick={pick}")))
    }
}

struct Neighbour {
    pick: Option<Pick>,
    /// When it leaves.
    time: String,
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
    let style = colours::style_sheet(plan.moves().filter_map(|leg| leg.transit()?.colour));
    finished(&Page { answer: AnswerPart::new(plan, None), sketch, style })
}

/// With nothing left that a terminal would act on, or that would reorder the text around it.
pub fn finished(page: &impl Template) -> String {
    page.to_string().split('\n').map(|line| inert(line) + "\n").collect()
}

impl<'a> AnswerPart<'a> {
    pub fn new(plan: &'a Plan<'a>, links: Option<&'a Links>) -> Self {
        let Choices { preferred, others } = choices::besides(plan);
        let lists_departures = links.is_none_or(|links| links.lists_departures);
        AnswerPart {
            plan,
            steps: steps(plan),
            bulletin: plan.bulletin(),
            advice: plan.advice(),
            preferred,
            choices: others,
            departures: if lists_departures { choices::departures(plan) } else { Vec::new() },
            neighbours: neighbours(plan),
            timeline: Timeline::new(plan),
            chart: Chart::new(plan),
            links,
        }
    }

    fn appointment(&self) -> Option<String> {
        phrases::appointment(&self.plan.reply.agenda)
    }
}

fn neighbours(plan: &Plan) -> [Option<Neighbour>; 2] {
    let (all, depart) = (Plan::departures(plan.reply, plan.door), plan.journey.depart());
    let ahead = all.iter().filter(|other| !other.has_left());
    let earlier = ahead.clone().rfind(|other| other.journey.depart() < depart);
    let neighbour = |other: &Plan| Neighbour {
        pick: other.pick,
        time: plan.times.clock(instant(other.journey.depart())),
    };
    [earlier.map(neighbour), ahead.clone().find(|other| other.journey.depart() > depart).map(neighbour)]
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
