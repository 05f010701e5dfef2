//! What else the traveller could do, in words: the other journeys.

use super::live::Notice;
use super::plan::{Picked, Plan};
use super::words::{TimeStyle, line_name, long_name};
use crate::Mode;
use crate::app::question::agenda::instant;
use crate::app::question::reply::Reply;
use crate::plan::{Alert, Alternative, Answer, Leg, Transit, Why};
use std::collections::HashSet;
use std::time::Duration;

/// Hardly anyone who has a ride would rather walk all the way for longer than this.
const LONGEST_STROLL: Duration = Duration::from_secs(40 * 60);

pub struct Choice {
    /// `None` for the journey that leaves last.
    pub why: Option<Why>,
    pub title: &'static str,
    /// When to leave, the lines, and when it arrives.
    pub outline: String,
    /// Its caveats and alerts that the plan does not have too.
    pub notes: Vec<String>,
}

/// Those that a person might take.
pub fn listed(reply: &Reply) -> Vec<Choice> {
    let Reply { answer, comparison, agenda, .. } = reply;
    let (comparison, times) = (comparison.as_ref(), TimeStyle::of(agenda));
    let is_worth_showing = |other: &&Alternative| {
        let is_a_trek = is_on_foot(other.legs())
            && other.why() != Why::Soonest
            && longest_walk(other.legs()) > LONGEST_STROLL;
        // A ride is no help if getting to it and from it takes as long as the whole plan does.
        let plan_time = answer.itinerary().and_then(|plan| plan.arrive().duration_since(plan.depart()).ok());
        let is_a_detour = other.why() == Why::Earlier
            && plan_time.is_some_and(|time| walks(other.legs()).sum::<Duration>() >= time);
        !is_a_trek && !is_a_detour && !agenda.is_too_late_for(other.depart())
    };
    let shown: HashSet<&Alert> = comparison.iter().flat_map(|comparison| comparison.alerts(answer)).collect();
    let own_alerts = |other: &Alternative| {
        let own = comparison.map(|comparison| comparison.alerts_on(other.legs())).unwrap_or_default();
        own.into_iter()
            .filter(|alert| !shown.contains(alert))
            .map(|alert| format!("Alert: {}", Notice::of(alert, reply).header))
    };
    let choice = |other: &Alternative| Choice {
        why: Some(other.why()),
        title: title(other.why()),
        outline: outline(Picked::Other(other), times),
        notes: other
            .notes()
            .iter()
            .filter(|note| !answer.notes().contains(note))
            .cloned()
            .chain(own_alerts(other))
            .collect(),
    };
    answer.alternatives().iter().filter(is_worth_showing).map(choice).collect()
}

/// The same, less the one that is shown.
pub fn besides(plan: &Plan) -> Vec<Choice> {
    let shown = plan.journey.other().map(Alternative::why);
    listed(plan.reply).into_iter().filter(|choice| choice.why != shown).collect()
}

/// The way back from an alternative, if it can still be taken.
pub fn latest(answer: &Answer, times: TimeStyle) -> Option<Choice> {
    let latest = answer.itinerary().filter(|latest| !times.agenda().is_too_late_for(latest.depart()))?;
    let outline = outline(Picked::Latest(latest), times);
    Some(Choice { why: None, title: "Latest", outline, notes: Vec::new() })
}

pub fn title(why: Why) -> &'static str {
    match why {
        Why::Soonest => "Soonest",
        Why::LessWalking => "Less walking",
        Why::FewerRides => "Fewer rides",
        Why::Earlier => "Earlier",
    }
}

fn outline(other: Picked, times: TimeStyle) -> String {
    let rides = other.legs().iter().filter_map(Leg::transit).filter(|ride| !ride.stays_aboard());
    let mut way = Vec::from_iter(rides.map(|ride| line_name(ride) + &long_name(ride))).join(" then ");
    let minutes = longest_walk(other.legs()).as_secs().div_ceil(60);
    if is_on_foot(other.legs()) {
        way = format!("{minutes} min on foot");
    } else if way.is_empty() {
        way = "ride".to_owned();
    } else if minutes >= 10 {
        way += &format!(", with a walk of {minutes} min");
    }
    if let Some(call) = other.other().and_then(Alternative::fitted_call) {
        way += &format!(", with the call at {}", times.clock(instant(call.start)));
    }
    let is_estimated = other.legs().iter().filter_map(Leg::transit).any(Transit::is_estimated);
    let about = if is_estimated { "about " } else { "" };
    format!(
        "leave {}, {way}, arrive {about}{}",
        times.clock(instant(other.depart())),
        times.clock(times.arrival(other.arrive()))
    )
}

fn is_on_foot(legs: &[Leg]) -> bool {
    legs.iter().all(|leg| leg.mode() != Mode::Ride)
}

fn longest_walk(legs: &[Leg]) -> Duration {
    walks(legs).max().unwrap_or_default()
}

fn walks(legs: &[Leg]) -> impl Iterator<Item = Duration> {
    let walks = legs.iter().filter(|leg| leg.mode() == Mode::Walk);
    walks.filter_map(|leg| leg.end().duration_since(leg.start()).ok())
}
