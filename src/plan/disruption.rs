//! What live data means for the rides of a journey: which alerts touch them, and what has become of them.

use super::itinerary::Leg;
use super::model::live::alerts::{AlertScope, Halt, Selector};
use super::model::live::layer::Layer;
use super::model::timetable::calendar::UnixTime;
use super::model::timetable::patterns::Halting;
use super::search::clock::unix_time;
use super::tools::ends::Ends;
use super::transit::{RideFacts, Transit};

/// What has become of a ride that was planned by the timetable. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Disruption {
    Cancelled,
    /// Its first stop is skipped or closed.
    NoWayOn,
    NoWayOff,
    OtherPlatform,
    LeavesEarly(u32),
    ArrivesLate(u32),
}

pub struct Ride<'a> {
    pub leg: &'a Leg,
    facts: &'a RideFacts,
    /// Where one gets on and off. One who stays aboard does neither.
    halts: Ends<Option<Halt>>,
}

pub fn rides(legs: &[Leg]) -> Vec<Ride<'_>> {
    let rides = Vec::from_iter(legs.iter().filter_map(|leg| Some((leg, leg.transit()?))));
    let stays_aboard = |index: usize| rides.get(index).is_some_and(|(_, transit)| transit.stays_aboard());
    let mut found = Vec::new();
    for (index, &(leg, Transit { facts, .. })) in rides.iter().enumerate() {
        let start = (!stays_aboard(index)).then_some(facts.halts.start);
        let goal = (!stays_aboard(index + 1)).then_some(facts.halts.goal);
        found.push(Ride { leg, facts, halts: Ends { start, goal } });
    }
    found
}

impl Ride<'_> {
    fn times(&self) -> Ends<UnixTime> {
        Ends { start: unix_time(self.leg.start), goal: unix_time(self.leg.end) }
    }

    pub fn is_touched_by(&self, alert: &AlertScope) -> bool {
        let fits = |selector: &Selector| {
            let mut halts = self.halts.both().into_iter().flatten();
            selector.fits_run(&self.facts.identity)
                && (selector.stop.is_none() || halts.any(|&halt| selector.fits_halt(halt)))
        };
        alert.is_active(self.times().start, self.times().goal) && alert.selectors.iter().any(fits)
    }

    /// The gravest. The ride must have been planned without live data.
    pub fn disruption(&self, layer: &Layer, now: UnixTime) -> Option<Disruption> {
        let RideFacts { identity, run, positions, .. } = self.facts;
        let Some(update) = layer.updated.get(run.as_ref()?) else {
            let is_barred = |halt: Option<Halt>, time: UnixTime| {
                let mut closures =
                    layer.all_closures.iter().filter(|&&closure| layer.selector(closure).fits_run(identity));
                halt.is_some_and(|halt| closures.any(|&closure| layer.bars(closure, halt, time)))
            };
            return no_way(
                is_barred(self.halts.start, self.times().start),
                is_barred(self.halts.goal, self.times().goal),
            );
        };
        let Some(live) = update else { return Some(Disruption::Cancelled) };
        let (on, off) = (live.visits.get(positions.start)?, live.visits.get(positions.goal)?);
        let is_barred = |halt: Option<Halt>, halting: Halting| halt.is_some() && halting == Halting::Never;
        if let Some(barred) =
            no_way(is_barred(self.halts.start, on.pickup), is_barred(self.halts.goal, off.drop_off))
        {
            return Some(barred);
        }
        if (on.stop, off.stop) != (self.facts.halts.start.stop, self.facts.halts.goal.stop) {
            return Some(Disruption::OtherPlatform);
        }
        let expected = live.expected.as_ref().filter(|_| layer.files[live.file].is_fresh(now))?;
        let early = live.scheduled[positions.start].depart - expected[positions.start].depart;
        let late = expected[positions.goal].arrive - live.scheduled[positions.goal].arrive;
        match early.max(late) {
            ..=0 => None,
            _ if late >= early => Some(Disruption::ArrivesLate(late as u32)),
            _ => Some(Disruption::LeavesEarly(early as u32)),
        }
    }
}

fn no_way(on: bool, off: bool) -> Option<Disruption> {
    on.then_some(Disruption::NoWayOn).or(off.then_some(Disruption::NoWayOff))
}
