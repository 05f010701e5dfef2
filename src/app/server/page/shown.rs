//! The parts of the page that come from a reply.

use super::ticks;
use crate::Mode;
use crate::app::question::reply::Reply;
use crate::app::server::parameters::Parameters;
use crate::app::views::choices::Choice;
use crate::app::views::html::{AnswerPart, Links};
use crate::app::views::lines::line_name;
use crate::app::views::live::Bulletin;
use crate::app::views::plan::Plan;
use crate::app::views::sketch::Sketch;
use crate::app::views::times::instant;
use crate::plan::{Leg, Point};
use askama::Template;
use serde_json::{Value, json};

pub struct Shown {
    pub title: String,
    /// In HTML.
    pub answer: String,
    /// In HTML, for a browser without scripts.
    pub sketch: Option<String>,
    /// For the script's map: the legs that move, in order.
    pub legs: Value,
    /// From now until it leaves, and until it arrives.
    pub seconds_ahead: Option<[i64; 2]>,
}

#[derive(Template)]
#[template(path = "no_journey.html")]
struct NoJourney<'a> {
    reply: &'a Reply<'a>,
    bulletin: Bulletin,
    choices: Vec<Choice>,
    links: Option<&'a Links>,
}

/// A bookmark may pick an alternative that today's answer lacks, or that has left. It then gets the usual journey.
pub fn picked<'a>(reply: &'a Reply, pick: Option<&str>) -> Option<Plan<'a>> {
    let other = pick.and_then(|why| reply.other_plan(why));
    other.filter(|plan| !reply.agenda.is_too_late_for(plan.journey.depart())).or_else(|| reply.plan())
}

impl Shown {
    pub fn new(reply: &Reply, pick: Option<&str>, question: &Parameters) -> Shown {
        let (query, ticks) = (question.query(), ticks::of(reply, question));
        let links = &Links { page: format!("?{query}"), event: format!("page/event.ics?{query}"), ticks };
        let Some(plan) = &picked(reply, pick) else {
            let answer =
                NoJourney { reply, bulletin: reply.bulletin(), choices: reply.choices(), links: Some(links) }
                    .to_string();
            return Shown {
                title: "No journey".into(),
                answer,
                sketch: None,
                legs: json!([]),
                seconds_ahead: None,
            };
        };
        let pick = plan.journey.other().map_or(String::new(), |other| format!("&pick={}", other.why()));
        let sketch =
            Sketch::new(plan).map(|sketch| sketch.over_picture(format!("page/streets.svg?{query}{pick}")));
        let moving = plan.journey.legs().iter().filter(|leg| leg.mode() != Mode::Wait);
        let purpose = reply.agenda.appointment.as_ref().map_or(plan.answer.to().name(), |event| &event.title);
        Shown {
            title: format!("{} for {}", plan.headline(), purpose),
            answer: AnswerPart::new(plan, Some(links)).to_string(),
            sketch: sketch.map(|sketch| sketch.to_string()),
            legs: moving.map(drawn).collect(),
            seconds_ahead: Some(
                [plan.journey.depart(), plan.journey.arrive()]
                    .map(|time| instant(time).duration_since(plan.agenda.now).as_secs()),
            ),
        }
    }
}

fn drawn(leg: &Leg) -> Value {
    let rounded =
        |point: &Point| json!([point.lat(), point.lon()].map(|degrees| (degrees * 1e5).round() / 1e5));
    json!({
        "mode": leg.mode().to_string(),
        "line": leg.transit().map(line_name),
        "from": leg.from(),
        "to": leg.to(),
        "path": Value::from_iter(leg.path().iter().map(rounded)),
    })
}
