//! What else the traveller could do, in words: other journeys, and other times for a call.

use super::live::Notice;
use super::plan::{Picked, Plan};
use super::words::{TimeStyle, line_name, long_name};
use crate::Mode;
use crate::app::question::agenda::instant;
use crate::app::question::reply::Reply;
use crate::plan::{Alert, Alternative, Answer, Leg, Transit, Why};
use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::time::{Duration, SystemTime};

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
            .map(|alert| format!("Alert: {}", Notice::of(alert).header))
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

// When to hold a call that can move, in words.

/// More ranges of starts than this are only counted.
const MOST_RANGES: usize = 6;

impl Plan<'_> {
    /// Sentences, of which the first is the advice itself. None if no call is fitted.
    pub fn advice(&self) -> Vec<String> {
        let (Some(fit), Some(latest)) = (self.reply.answer.fit(), self.reply.answer.itinerary()) else {
            return Vec::new();
        };
        let (clock, best) = (|time| self.times.clock(instant(time)), latest.depart());
        let mut advice =
            vec![format!("Hold the call from {} to {}", clock(fit.call().start), clock(fit.call().end))];
        // The other starts were tried only for the journey that leaves last.
        if self.journey.latest().is_none() {
            return advice;
        }
        let as_good = self.starts(|start, depart| depart == Some(best) && start != fit.call().start);
        advice.push(match self.listed(&as_good) {
            Some(starts) => format!("Just as good: a start {starts}."),
            None => "No other start is as good.".to_owned(),
        });
        let worst = fit
            .options()
            .filter_map(|(start, depart)| Some((depart?, start)))
            .min()
            .filter(|&(depart, _)| depart < best);
        advice.extend(worst.map(|(depart, start)| {
            format!(
                "The worst start, {}, costs {} more: you would leave by {}.",
                clock(start),
                self.loss(best, depart),
                clock(depart)
            )
        }));
        advice.extend(
            self.listed(&self.starts(|_, depart| depart.is_none()))
                .map(|starts| format!("There is no journey with a start {starts}.")),
        );
        advice
    }

    /// The runs of starts that pass a test on the start and its departure.
    pub fn starts(
        &self,
        test: impl Fn(SystemTime, Option<SystemTime>) -> bool,
    ) -> Vec<RangeInclusive<SystemTime>> {
        let options: Vec<_> = self
            .reply
            .answer
            .fit()
            .iter()
            .flat_map(|fit| fit.options())
            .map(|(start, depart)| (start, test(start, depart)))
            .collect();
        options
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|run| run[0].1)
            .map(|run| run[0].0..=run[run.len() - 1].0)
            .collect()
    }

    fn listed(&self, ranges: &[RangeInclusive<SystemTime>]) -> Option<String> {
        let words = ranges.iter().take(MOST_RANGES).map(|range| {
            match [range.start(), range.end()].map(|&time| self.times.clock(instant(time))) {
                [first, last] if first == last => format!("at {first}"),
                [first, last] => format!("from {first} to {last}"),
            }
        });
        let more =
            (ranges.len() > MOST_RANGES).then(|| format!("in {} more spans", ranges.len() - MOST_RANGES));
        Some(Vec::from_iter(words.chain(more)).join(", or ")).filter(|text| !text.is_empty())
    }
}
