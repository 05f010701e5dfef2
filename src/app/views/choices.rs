//! What else the traveller could do, in words: the other journeys.

use super::live::Notice;
use super::plan::{Pick, Plan, usual_fit};
use super::words::{Door, line_name, long_name};
use crate::Mode;
use crate::app::question::agenda::instant;
use crate::app::question::reply::Reply;
use crate::plan::{Alternative, Leg, Transit, Why};
use std::time::Duration;

/// Hardly anyone who has a ride would rather walk all the way for longer than this.
const LONGEST_STROLL: Duration = Duration::from_secs(40 * 60);

/// Most people would leave this much sooner for fewer rides.
const WORTH_FEWER_RIDES: Duration = Duration::from_secs(5 * 60);

pub struct Choice {
    /// `None` for the answer's own journey.
    pub pick: Option<Pick>,
    pub selector: String,
    pub title: &'static str,
    /// When to leave, the lines, and when it arrives.
    pub outline: String,
    /// Its caveats and alerts that the answer does not have too.
    pub notes: Vec<String>,
}

/// The journeys to offer with one that is shown.
pub struct Choices {
    /// The one that most people would rather take, if there is one.
    pub preferred: Option<Choice>,
    pub others: Vec<Choice>,
}

/// The alternatives that a person might take.
pub fn listed(reply: &Reply, door: Door) -> Vec<Choice> {
    let all = Plan::alternatives(reply, door).into_iter().zip(reply.answer.alternatives());
    let shown = all.filter(|(plan, other)| !plan.has_left() && is_worth_showing(other, reply));
    shown.map(|(plan, other)| choice(&plan, other.notes())).collect()
}

pub fn besides(plan: &Plan) -> Choices {
    let mut others = listed(plan.reply, plan.door);
    others.retain(|choice| choice.pick != plan.pick);
    if plan.pick.is_some() {
        let way_back = Plan::of_answer(plan.reply, plan.door).filter(|answer| !answer.has_left());
        others.splice(..0, way_back.map(|answer| choice(&answer, &[])));
    }
    let is_hardly_sooner = |other: &&Alternative| {
        other.why() != Why::FewerRides || other.depart() + WORTH_FEWER_RIDES >= plan.journey.depart()
    };
    let place_of = |why: Why| {
        plan.reply.answer.alternatives().iter().filter(is_hardly_sooner).find(|other| other.why() == why)?;
        others.iter().position(|choice| choice.pick == Some(Pick::Alternative(why)))
    };
    let preferred = [Why::Late, Why::Surer, Why::FewerRides].into_iter().find_map(place_of);
    let preferred =
        preferred.filter(|_| plan.pick.is_none() && plan.bad_news().is_none() && !is_own_choice(plan));
    Choices { preferred: preferred.map(|place| others.remove(place)), others }
}

/// Those that have not left, in order. Their caveats are left to their own steps, but for those that cast doubt on them.
pub fn departures(plan: &Plan) -> Vec<Choice> {
    let listed = |other: &Plan| {
        let doubts = other.journey.notes.on_journey.iter().filter(|note| note.casts_doubt());
        choice(other, &Vec::from_iter(doubts.map(ToString::to_string)))
    };
    Plan::departures(plan.reply, plan.door).iter().filter(|other| !other.has_left()).map(listed).collect()
}

fn is_worth_showing(other: &Alternative, reply: &Reply) -> bool {
    if is_on_foot(other.legs()) && other.why() != Why::Soonest && longest_walk(other.legs()) > LONGEST_STROLL
    {
        return false;
    }
    let Some(answer) = reply.answer.itinerary().filter(|_| other.why() == Why::Earlier) else { return true };
    // A ride is no help if getting to it and from it takes as long as the whole answer does.
    let is_a_detour = answer.depart() + walks(other.legs()).sum::<Duration>() >= answer.arrive();
    let as_soon = reply.answer.alternatives().iter().filter(|rival| rival.arrive() <= other.arrive());
    let needed =
        as_soon.map(Alternative::legs).chain([answer.legs()]).map(|legs| rides(legs).count().max(1)).min();
    !is_a_detour && Some(rides(other.legs()).count()) <= needed
}

fn choice(plan: &Plan, own_notes: &[String]) -> Choice {
    let Reply { answer, comparison, .. } = plan.reply;
    let mut notes = Vec::from_iter(own_notes.iter().filter(|note| !answer.notes().contains(note)).cloned());
    if let Some(comparison) = comparison {
        let (own, shown) = (comparison.alerts_on(plan.journey.legs()), comparison.alerts(answer));
        let own = own.into_iter().filter(|alert| !shown.contains(alert));
        notes.extend(own.map(|alert| Notice::of(alert, plan.reply).headline()));
    }
    Choice { pick: plan.pick, selector: plan.selector(), title: title(plan), outline: outline(plan), notes }
}

pub fn title(plan: &Plan) -> &'static str {
    let spares_a_change = plan.reply.answer.alternatives().iter().any(|other| other.why() == Why::Latest);
    match plan.pick {
        None if is_own_choice(plan) => "Your choice",
        Some(Pick::Alternative(Why::Latest))
            if plan.reply.stage().is_some() && plan.reply.agenda.leaves_from.is_some() =>
        {
            "Soonest"
        }
        None if spares_a_change => "Best",
        None if plan.reply.agenda.leaves_from.is_some() => "Soonest",
        None | Some(Pick::Alternative(Why::Latest)) => "Latest",
        Some(Pick::Alternative(Why::Soonest)) => "Soonest",
        Some(Pick::Alternative(Why::LessWalking)) => "Less walking",
        Some(Pick::Alternative(Why::FewerRides)) => "Fewer rides",
        Some(Pick::Alternative(Why::Earlier)) => "Time in hand",
        Some(Pick::Before(_)) => "Earlier",
        Some(Pick::Alternative(Why::Late)) => "Much quicker",
        Some(Pick::Alternative(Why::Surer)) => "Surer",
        Some(Pick::After(_)) => "Later",
    }
}

/// Whether it is the traveller's own choice, and not one of those that are offered beside that.
pub fn is_own_choice(plan: &Plan) -> bool {
    plan.pick.is_none() && plan.reply.is_own_choice()
}

fn outline(plan: &Plan) -> String {
    let (journey, times) = (plan.journey, plan.times);
    let mut way =
        Vec::from_iter(rides(journey.legs()).map(|ride| line_name(ride) + &long_name(ride))).join(" then ");
    let minutes = longest_walk(journey.legs()).as_secs().div_ceil(60);
    if is_on_foot(journey.legs()) {
        way = format!("{minutes} min on foot");
    } else if way.is_empty() {
        way = "ride".to_owned();
    } else if minutes >= 10 {
        way += &format!(", with a walk of {minutes} min");
    }
    let usual_fit = usual_fit(plan.reply);
    if let Some(call) = plan.fitted_call.as_ref().filter(|&call| Some(call) != usual_fit.as_ref()) {
        way += &format!(", with the call at {}", times.clock(instant(call.start)));
    }
    let is_estimated = journey.legs().iter().filter_map(Leg::transit).any(Transit::is_estimated);
    let about = if is_estimated { "about " } else { "" };
    // The bad news has said how late the soonest is.
    let lateness = plan.lateness().filter(|_| plan.pick != Some(Pick::Alternative(Why::Soonest)));
    format!(
        "leave {}, {way}, arrive {about}{}{}",
        times.clock(instant(journey.depart())),
        times.clock(times.arrival(journey.arrive())),
        lateness.map_or(String::new(), |time| format!(", {time} late")),
    )
}

/// Staying aboard makes one of two.
fn rides(legs: &[Leg]) -> impl Iterator<Item = &Transit> {
    legs.iter().filter_map(Leg::transit).filter(|ride| !ride.stays_aboard())
}

pub fn is_on_foot(legs: &[Leg]) -> bool {
    legs.iter().all(|leg| leg.mode() != Mode::Ride)
}

fn longest_walk(legs: &[Leg]) -> Duration {
    walks(legs).max().unwrap_or_default()
}

fn walks(legs: &[Leg]) -> impl Iterator<Item = Duration> {
    let walks = legs.iter().filter(|leg| leg.mode() == Mode::Walk);
    walks.filter_map(|leg| leg.end().duration_since(leg.start()).ok())
}
