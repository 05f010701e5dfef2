//! Moves each change of a journey to where there is most time in hand, between the same two vehicles.
//!
//! A search keeps whichever change it meets first, and that may be past the stop where the two lines part. Moving one
//! alters neither the departure nor the arrival.

use super::footpaths::Node;
use super::query::{Connection, Constraints, PlannedChange, Ride, TransitJourney, TransitQuery};
use crate::plan::model::timetable::{StopId, Transfer, Visit};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{Moment, NEVER, SECOND};
use crate::plan::tools::Ends;
use std::cmp::Reverse;

/// No walk along streets or hops is shorter than this share of the straight line. The rest allows for rounding.
const STRAIGHTEST: f64 = 0.99;

/// A way to get off the first vehicle, or on the second: one of the journey's rides, made longer or shorter.
struct End {
    /// Which of the journey's rides it stands in for.
    index: usize,
    ride: Ride,
    stop: StopId,
}

struct Change {
    transfer: Transfer,
    walk: Moment,
    in_hand: Moment,
}

struct Changer<'a> {
    query: &'a TransitQuery<'a>,
    constraints: &'a Constraints<'a>,
}

pub fn improve(
    query: &TransitQuery,
    constraints: &Constraints,
    journey: &mut TransitJourney,
) -> Result<(), Interrupted> {
    let (changer, rides) = (Changer { query, constraints }, &mut journey.rides);
    let mut change = 0;
    loop {
        let is_boarded = |&index: &usize| rides[index].connection != Connection::StayAboard;
        let vehicles = Vec::from_iter((0..rides.len()).filter(is_boarded).chain([rides.len()]));
        let Some(&[first, second, end]) = vehicles.get(change..change + 3) else { return Ok(()) };
        match changer.better_change(&rides[first..end], second - first)? {
            // The change before may now have more stops to choose from. Each move is a gain, so this ends.
            Some(better) => {
                rides.splice(first..end, better);
                change = change.saturating_sub(1);
            }
            None => change += 1,
        }
    }
}

impl Changer<'_> {
    /// `rides` are those on two vehicles, of which the second starts at the index `second`. `None` if no change between
    /// them is better. Otherwise the rides with the best.
    fn better_change(&self, rides: &[Ride], second: usize) -> Result<Option<Vec<Ride>>, Interrupted> {
        let (offs, ons) = (self.ways_off(&rides[..second]), self.ways_on(rides, second));
        let is_present =
            |end: &End| (end.ride.on, end.ride.off) == (rides[end.index].on, rides[end.index].off);
        let present_off = offs.iter().position(|off| off.index + 1 == second && is_present(off));
        let present_on = ons.iter().position(|on| on.index == second && is_present(on));
        let Some((mut best_off, mut best_on)) = present_off.zip(present_on) else { return Ok(None) };
        let whole_walk = |from, to| self.query.footpaths.walk_time(from, to);
        let Some(mut best) = self.change(&offs[best_off], &ons[best_on], NEVER, whole_walk) else {
            return Ok(None);
        };

        // The likeliest come first, so that few walks need be worked out.
        let (longest_walk, mut pairs) = (best.walk, Vec::new());
        for (off_index, off) in offs.iter().enumerate() {
            let may_be_near = self.test_of_nearness(off.stop, longest_walk);
            for (on_index, on) in ons.iter().enumerate().filter(|(_, on)| may_be_near(on.stop)) {
                let at_best = self.most_in_hand(off, on, longest_walk, best.in_hand.max(0));
                pairs.extend(at_best.map(|in_hand| (Reverse(in_hand), off_index, on_index)));
            }
            self.query.interrupt.check()?;
        }
        pairs.sort_unstable();
        let mut within_reach = vec![None; offs.len()];
        for (at_best, off, on) in pairs {
            // Among equals it is the first that one comes to.
            let to_beat = (Reverse(best.in_hand), best_off, best_on);
            if (at_best, off, on) >= to_beat {
                break;
            }
            self.query.interrupt.check()?;
            let short_walk = |from, to| {
                let near = within_reach[off]
                    .get_or_insert_with(|| self.query.footpaths.places_within(from, longest_walk));
                let &(_, in_the_graph) = near.iter().find(|&&(place, _)| place == to)?;
                self.query.footpaths.allowed_walk(from, to, in_the_graph)
            };
            if let Some(change) = self.change(&offs[off], &ons[on], longest_walk, short_walk)
                && change.in_hand >= 0
                && (Reverse(change.in_hand), off, on) < to_beat
            {
                (best, best_off, best_on) = (change, off, on);
            }
        }
        if (Some(best_off), Some(best_on)) == (present_off, present_on) {
            return Ok(None);
        }
        let (off, on) = (&offs[best_off], &ons[best_on]);
        let boarded = Ride { connection: Connection::Change(best.transfer), ..on.ride.clone() };
        Ok(Some([&rides[..off.index], &[off.ride.clone(), boarded], &rides[on.index + 1..]].concat()))
    }

    fn visits(&self, ride: &Ride) -> &[Visit] {
        &self.query.schedule.pattern(ride.run.pattern).visits
    }

    /// In order. One may stay on past the last of the vehicle's `rides`.
    fn ways_off(&self, rides: &[Ride]) -> Vec<End> {
        let (tables, avoided, mut ends) = (self.query.tables, self.constraints.avoided, Vec::new());
        for (index, ride) in rides.iter().enumerate() {
            let visits = self.visits(ride);
            let last = if index + 1 == rides.len() { visits.len() - 1 } else { ride.off };
            for off in (ride.on + 1..=last).filter(|&off| avoided.can_get_off(tables, &visits[off])) {
                ends.extend(self.altered(ride, ride.on, off).map(|ride| End {
                    index,
                    ride,
                    stop: visits[off].stop,
                }));
            }
        }
        ends
    }

    /// In order, for the vehicle whose rides are those from `second` on.
    fn ways_on(&self, rides: &[Ride], second: usize) -> Vec<End> {
        let (tables, avoided, mut ends) = (self.query.tables, self.constraints.avoided, Vec::new());
        for (index, ride) in rides.iter().enumerate().skip(second) {
            let visits = self.visits(ride);
            let first = if index == second { 0 } else { ride.on };
            for on in (first..ride.off).filter(|&on| avoided.can_get_on(tables, &visits[on])) {
                ends.extend(self.altered(ride, on, ride.off).map(|ride| End {
                    index,
                    ride,
                    stop: visits[on].stop,
                }));
            }
        }
        ends
    }

    /// The same run between two other positions, if that is allowed.
    fn altered(&self, ride: &Ride, on: usize, off: usize) -> Option<Ride> {
        let times = self.query.schedule.times(ride.run);
        let start = ride.aboard.start + SECOND * Moment::from(times[on].depart - times[ride.on].depart);
        let end = ride.aboard.end + SECOND * Moment::from(times[off].arrive - times[ride.off].arrive);
        let is_clear = self.query.allows_calls(ride.run.pattern)
            || self.constraints.calls.all.iter().all(|call| end <= call.start || call.end <= start);
        let is_allowed = is_clear && !self.query.is_too_fast(ride.run, Ends { start: on, goal: off });
        is_allowed.then(|| Ride { on, off, aboard: start..end, ..ride.clone() })
    }

    /// A quick test of whether a change from one stop to another may walk no further.
    fn test_of_nearness(&self, from: StopId, longest_walk: Moment) -> impl Fn(StopId) -> bool {
        let tables = self.query.tables;
        // A rule or a pathway may take any time.
        let is_plain =
            !tables.transfers.getting_off.at[from].has_any && tables.pathways.leaving.are_all_empty();
        let metres = self.query.footpaths.metres_in(longest_walk + SECOND) / STRAIGHTEST;
        let measure = tables.stops[from].point.filter(|_| is_plain).map(|here| here.measure_within(metres));
        move |to| {
            measure
                .as_ref()
                .zip(tables.stops[to].point)
                .is_none_or(|(measure, there)| measure(there).is_some())
        }
    }

    /// A bound that needs no search. `None` if the change surely has less than `least`, or walks further.
    fn most_in_hand(&self, off: &End, on: &End, longest_walk: Moment, least: Moment) -> Option<Moment> {
        if on.ride.aboard.start - off.ride.aboard.end < least {
            return None;
        }
        let footpaths = &self.query.footpaths;
        let straight_walk = |from, to| match footpaths.point(from).zip(footpaths.point(to)) {
            // A pathway may take any time.
            Some((from, to)) if self.query.tables.pathways.leaving.are_all_empty() => {
                Some(footpaths.time(STRAIGHTEST * from.metres_to(to)))
            }
            _ => Some(0),
        };
        Some(self.change(off, on, longest_walk, straight_walk)?.in_hand).filter(|&in_hand| in_hand >= least)
    }

    /// `None` if it is forbidden, or walks further. `ordinary_walk` is asked only where no rule says otherwise.
    fn change(
        &self,
        off: &End,
        on: &End,
        longest_walk: Moment,
        ordinary_walk: impl FnOnce(Node, Node) -> Option<Moment>,
    ) -> Option<Change> {
        let PlannedChange { transfer, walk, takes } =
            self.query.change(&off.ride, &on.ride, self.constraints.change_time, ordinary_walk)?;
        let in_hand = on.ride.aboard.start - off.ride.aboard.end - takes;
        (walk <= longest_walk).then_some(Change { transfer, walk, in_hand })
    }
}
