//! A plan for the terminal.

use super::choices::{self, Choice, Choices};
use super::live::{Bulletin, Notice};
use super::plan::Plan;
use super::words::Door;
use super::{following, notes, phrases};
use crate::app::console::inert;
use crate::app::question::reply::Reply;

pub fn render(plan: &Plan) -> String {
    let Bulletin { news, alerts, age } = plan.bulletin();
    let (on_access, alerts) = alerts.into_iter().partition(|alert| alert.is_about_access);
    let mut first = Vec::from_iter(plan.bad_news());
    let followed = [following::breach(plan.reply), following::lateness(plan.reply)];
    let mut last = Vec::from_iter(plan.call_cost());
    let Choices { preferred, others } = choices::besides(plan);
    let others = alternatives(others);
    // When it is too late, what can still be done matters more than what could have been.
    if !first.is_empty() {
        first.extend(others);
    } else {
        last.extend(others);
    }
    last.extend(
        age.map(|age| age.to_string()).into_iter().chain(plan.reply.sources.city.credit().map(str::to_owned)),
    );
    written(&[
        followed.into_iter().flatten().collect(),
        first,
        plan.advice(),
        phrases::appointment(&plan.reply.agenda)
            .into_iter()
            .chain([plan.headline(), plan.purpose()])
            .chain(alternatives(Vec::from_iter(preferred)))
            .collect(),
        news,
        notices(on_access),
        table(plan),
        notices(alerts),
        departures(plan),
        last,
    ])
}

pub fn render_nothing(reply: &Reply, door: Door) -> String {
    let Bulletin { news, alerts, age } = Bulletin::new(reply, door);
    let mut first =
        Vec::from_iter(following::breach(reply).into_iter().chain(phrases::appointment(&reply.agenda)));
    first.extend(notes::bad_news(reply).map(|reason| format!("No journey. {reason}")));
    first.extend(alternatives(choices::listed(reply, door)));
    written(&[first, news, notices(alerts), Vec::from_iter(age.map(|age| age.to_string()))])
}

/// What stays true once its time to leave has passed.
pub fn steps(plan: &Plan) -> Vec<String> {
    let Bulletin { news, alerts, .. } = plan.bulletin();
    let (on_access, alerts) = alerts.into_iter().partition(|alert| alert.is_about_access);
    [vec![plan.headline(), plan.purpose()], news, notices(on_access), table(plan), notices(alerts)].concat()
}

fn table(plan: &Plan) -> Vec<String> {
    let (rows, mut lines) = (plan.rows(), Vec::new());
    let width = rows.iter().map(|row| row.time.chars().count()).max().unwrap_or(0);
    let line = |time: &str, action: &str, detail: &str| format!("  {time:width$}  {action:6}  {detail}");
    for row in rows {
        lines.push(line(&row.time, row.action.word(), &row.detail.to_string()));
        lines.extend(row.be_there.into_iter().chain(row.running).map(|more| line("", "", &more)));
    }
    lines
}

fn departures(plan: &Plan) -> Vec<String> {
    let mut lines = Vec::new();
    for choice in choices::departures(plan) {
        lines.push(format!("{} {}", if choice.pick == plan.pick { ">" } else { " " }, choice.outline));
        lines.extend(choice.notes.iter().map(|note| format!("    {note}")));
    }
    lines.splice(..0, (!lines.is_empty()).then(|| "Departures:".to_owned()));
    lines
}

fn notices(alerts: Vec<Notice>) -> Vec<String> {
    let mut lines = Vec::new();
    for alert in alerts {
        lines.push(alert.headline());
        lines.extend(alert.description.into_iter().chain(alert.url).map(|text| format!("  {text}")));
    }
    lines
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

pub fn written(paragraphs: &[Vec<String>]) -> String {
    let written = |lines: &Vec<String>| lines.iter().map(|line| inert(line) + "\n").collect::<String>();
    Vec::from_iter(paragraphs.iter().filter(|lines| !lines.is_empty()).map(written)).join("\n")
}
