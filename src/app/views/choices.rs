//! The alternatives, in words.

use super::lines::full_line_name;
use super::live::Notice;
use super::plan::{Journey, Plan};
use super::times::{Times, instant};
use crate::Mode;
use crate::app::question::reply::Comparison;
use crate::plan::{Alert, Alternative, Answer, Leg, Transit, Why};
use std::collections::HashSet;
use std::time::Duration;

/// Hardly anyone who has a ride would rather walk all the way for longer than this.
const LONGEST_STROLL: Duration = Duration::from_secs(40 * 60);

pub struct Choice {
    /// Its `why`. Empty for the journey that leaves last.
    pub key: String,
    pub title: &'static str,
    /// When to leave, the lines, and when it arrives.
    pub outline: String,
    /// Its caveats and alerts that the plan does not have too.
    pub notes: Vec<String>,
}

/// Those that a person might take.
pub fn listed(answer: &Answer, comparison: Option<&Comparison>, times: Times) -> Vec<Choice> {
    let agenda = times.agenda();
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
            .map(|alert| format!("Alert: {}", Notice::of(alert).header))
    };
    let choice = |other: &Alternative| Choice {
        key: other.why().to_string(),
        title: title(other.why()),
        outline: outline(Journey::Other(other), times),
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
    let shown = plan.journey.other().map(|other| other.why().to_string());
    listed(plan.answer, plan.comparison, plan.times)
        .into_iter()
        .filter(|choice| Some(&choice.key) != shown.as_ref())
        .collect()
}

/// The way back from an alternative, if it can still be taken.
pub fn latest(answer: &Answer, times: Times) -> Option<Choice> {
    let latest = answer.itinerary().filter(|latest| !times.agenda().is_too_late_for(latest.depart()))?;
    let outline = outline(Journey::Latest(latest), times);
    Some(Choice { key: String::new(), title: "Latest", outline, notes: Vec::new() })
}

pub fn title(why: Why) -> &'static str {
    match why {
        Why::Soonest => "Soonest",
        Why::LessWalking => "Less walking",
        Why::FewerRides => "Fewer rides",
        _ => "Earlier",
    }
}

/// For when it is too late, or there is no journey.
pub fn soonest(answer: &Answer, times: Times) -> Option<String> {
    let soonest = answer.alternatives().iter().find(|other| other.why() == Why::Soonest)?;
    let (arrival, deadline) = (times.arrival(soonest.arrive()), times.agenda().deadline);
    let is_late = instant(soonest.arrive()) > deadline && times.agenda().leaves_from.is_none();
    let lateness =
        if is_late { format!(", {} late", times.between(deadline, arrival)) } else { String::new() };
    Some(format!("The soonest you can arrive is {}{lateness}.", times.clock(arrival)))
}

fn outline(other: Journey, times: Times) -> String {
    let rides = other.legs().iter().filter_map(Leg::transit).filter(|ride| !ride.stays_aboard());
    let mut way = Vec::from_iter(rides.map(full_line_name)).join(" then ");
    let minutes = longest_walk(other.legs()).as_secs().div_ceil(60);
    if is_on_foot(other.legs()) {
        way = format!("{minutes} min on foot");
    } else if way.is_empty() {
        way = "ride".to_owned();
    } else if minutes >= 10 {
        way += &format!(", with a walk of {minutes} min");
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
