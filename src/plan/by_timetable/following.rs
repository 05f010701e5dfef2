//! A chosen journey on a timetable: retracing it step by step, and going on from wherever it breaks.
//!
//! Nobody tells us where the traveller is. They are taken to have left in time, and to have done as the plan said.

use super::journeys::{Settled, TimetableTrip};
use super::marks::Found;
use super::others::early_by_choice;
use super::rides::RideDetails;
use crate::engine::journey::Mode;
use crate::plan::answer::Breach;
use crate::plan::chosen::{RideMark, Step, system_time, unix_millis};
use crate::plan::error::Error;
use crate::plan::itinerary::{Itinerary, Leg};
use crate::plan::live::Disruption;
use crate::plan::model::timetable::{Halting, Transfer};
use crate::plan::router::{Following, Kept};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{CallTimes, DAY, Moment, SECOND};
use crate::plan::search::raptor::footpaths::Node;
use crate::plan::search::raptor::query::{Connection, Constraints, Pause, Ride, TransitJourney};
use crate::plan::search::raptor::resuming::Origin;
use crate::plan::tools::Ends;
use crate::plan::trip::milliseconds;

/// As much of a journey as can still be made.
#[derive(Clone)]
struct Way {
    depart: Moment,
    /// `None` until it is known which node of the start it leaves from.
    start: Option<Node>,
    rides: Vec<Ride>,
    pauses: Vec<Pause>,
    /// Where its last step was to lead, if that is known.
    heading: Option<Node>,
}

impl<'a> TimetableTrip<'a> {
    pub fn keep_to(&mut self, following: &Following) -> Result<Kept, Error> {
        let (calls, now) = (&self.trip.call_times(), self.moment(unix_millis(following.now)));
        let depart = self.moment(following.chosen.depart);
        let mut way = Way { depart, start: None, rides: Vec::new(), pauses: Vec::new(), heading: None };
        let whole = self.retrace(&mut way, following, now);
        let flaw = match &whole {
            Ok(whole) => self.flaw_of(whole, calls, self.moment(following.chosen.arrive), now),
            Err(breach) => Some(breach.clone()),
        };
        let breach = match (&flaw, following.upset.clone().or(flaw.clone())) {
            (Some(Breach::Unknown), _) => return Ok(following.lost()),
            (_, Some(breach)) => breach,
            (_, None) => return self.as_it_stands(&whole.expect("it has no flaw"), calls, now),
        };
        if !following.may_go_on {
            return Ok(Kept::Broken(breach));
        }
        if matches!(breach, Breach::AppointmentMoved { is_elsewhere: true }) && whole.is_ok() {
            way.heading = None;
        }
        let is_sound = flaw.is_none_or(|flaw| matches!(flaw, Breach::Late(_)));
        let best = match (whole.ok().filter(|_| is_sound), self.best_way_on(&way, calls, now)?) {
            (Some(whole), Some(other)) if other.journey.time < whole.journey.time => other,
            (Some(whole), _) if way.heading.is_some() => whole,
            (_, Some(other)) => other,
            (_, None) => return Ok(Kept::Stranded(breach)),
        };
        Ok(Kept::GoesOn(early_by_choice(self.write(&best)?), breach))
    }

    fn as_it_stands(&mut self, whole: &Settled, calls: &CallTimes, now: Moment) -> Result<Kept, Error> {
        let itinerary: Itinerary = early_by_choice(self.write(whole)?);
        let departures = match self.trip.listed.filter(|_| now <= whole.depart) {
            Some(count) => self.departures_around(&self.constraints(calls), (whole, &itinerary), count)?,
            None => Vec::new(),
        };
        Ok(Kept::Holds { itinerary, departures })
    }

    fn moment(&self, time: i64) -> Moment {
        time - unix_millis(self.trip.deadline)
    }

    /// Adds the steps to `way` until one cannot be made.
    fn retrace(&self, way: &mut Way, following: &Following, now: Moment) -> Result<Settled, Breach> {
        let steps = &following.chosen.steps;
        if way.depart < -3 * DAY {
            return Err(Breach::Unknown);
        }
        for (index, step) in steps.iter().enumerate() {
            let stays_on = matches!(steps.get(index + 1), Some(Step::Ride(next)) if next.stays_aboard);
            match *step {
                Step::Ride(ref mark) => self.retrace_ride(way, mark, stays_on, now)?,
                Step::Pause { spot, until } => {
                    let node = self.marker().node(spot).ok_or(Breach::Unknown)?;
                    let until = self.walk_to(way, &[node]).ok_or(Breach::Unknown)?.1.max(self.moment(until));
                    way.pauses.push(Pause { rides_before: way.rides.len(), node, until });
                }
                Step::Taxi(_) => return Err(Breach::Unknown),
            }
        }
        let goal = &self.searcher.query.ends.goal;
        // If the goal has moved, no walk need lead there.
        let (goal, arrival) =
            self.walk_to(way, goal).ok_or(following.upset.clone().unwrap_or(Breach::Unknown))?;
        way.heading = Some(goal);
        // Only an id that was made up has a pause at the goal, or one that lasts for days.
        if arrival > 2 * DAY || way.pause().is_some_and(|pause| pause.node == goal) {
            return Err(Breach::Unknown);
        }
        Ok(self.settled(way.clone(), goal, arrival))
    }

    /// `stays_on` says that the next ride is on the same vehicle.
    fn retrace_ride(
        &self,
        way: &mut Way,
        mark: &RideMark,
        stays_on: bool,
        now: Moment,
    ) -> Result<(), Breach> {
        let query = self.searcher.query;
        let Some(Found { timetabled, running }) = self.marker().find(mark) else {
            // If it should have left by now, nobody knows where the traveller is.
            let is_ahead = way.depart < now && now < self.moment(mark.leaves);
            return Err(if is_ahead { Breach::RideGone(system_time(mark.leaves)) } else { Breach::Unknown });
        };
        let disrupted = |what| Breach::Ride(Box::new(self.leg_of(&timetabled)), what);
        let known = running.as_ref().unwrap_or(&timetabled);
        let pattern = query.schedule.pattern(known.run.pattern);
        if self.avoided.routes.contains(&pattern.route) {
            return Err(Breach::Unknown);
        }
        way.heading = Some(query.boarded_at(known));
        let mut ride = running.ok_or_else(|| disrupted(Disruption::Cancelled))?;
        if self.avoided.steps && RideDetails::new(query, &ride, None).has_a_step_free_vehicle() == Some(false)
        {
            return Err(disrupted(Disruption::HasSteps));
        }
        let on = &pattern.visits[ride.on];
        if !mark.stays_aboard && !self.avoided.can_get_on(query.tables, on) {
            let is_closed = on.pickup == Halting::Never;
            return Err(disrupted(if is_closed { Disruption::NoWayOn } else { Disruption::StepsToGetOn }));
        }
        if !self.connect(way, &mut ride, now) {
            let next = self.leg_of(&timetabled);
            return Err(match way.rides.last() {
                Some(last) => Breach::ChangeLost(Box::new([self.leg_of(last), next])),
                None => Breach::OutOfReach(Box::new(next)),
            });
        }
        way.heading = None;
        let lets_off = |position: &usize| self.avoided.can_get_off(query.tables, &pattern.visits[*position]);
        if stays_on || lets_off(&ride.off) {
            way.rides.push(ride);
            return Ok(());
        }
        let is_closed = pattern.visits[ride.off].drop_off == Halting::Never;
        // Whoever is carried past their stop gets off at the next.
        let instead =
            (ride.off..pattern.visits.len()).find(lets_off).or((ride.on + 1..ride.off).rfind(lets_off));
        if let Some(off) = instead {
            let times = query.schedule.times(ride.run);
            let end = ride.aboard.end + SECOND * Moment::from(times[off].arrive - times[ride.off].arrive);
            way.rides.push(Ride { off, aboard: ride.aboard.start..end, ..ride });
        }
        Err(disrupted(if is_closed { Disruption::NoWayOff } else { Disruption::StepsToGetOff }))
    }

    /// Whether a ride can be caught after `way`. It is given its connection, and the first one sets the time to leave.
    ///
    /// The boarding time and the time for a change are slack, to be planned with and then used up. So once one is
    /// making for a ride, it is enough to reach it.
    fn connect(&self, way: &mut Way, ride: &mut Ride, now: Moment) -> bool {
        let query = self.searcher.query;
        let stop = query.boarded_at(ride);
        if ride.connection == Connection::StayAboard {
            return way.pause().is_none()
                && way.rides.last().is_some_and(|last| query.goes_on_as(last, ride));
        }
        let (reached, ready) = if let Some(last) = self.ride_just_left(way) {
            let change_time = milliseconds(self.trip.change_time);
            let Some(change) =
                query.change(last, ride, change_time, |from, to| query.footpaths.walk_time(from, to))
            else {
                return false;
            };
            ride.connection = Connection::Change(change.transfer);
            let (since, is_under_way) = (way.free_from(), last.aboard.end <= now);
            let reached = since + if change.transfer == Transfer::Timed { change.takes } else { change.walk };
            (if is_under_way { reached } else { since + change.takes }, since + change.takes)
        } else {
            let Some((_, reached)) = self.walk_to(way, &[stop]) else { return false };
            if now <= way.depart && way.rides.is_empty() && way.pauses.is_empty() {
                way.depart += ride.aboard.start - query.boarding - reached;
                return now <= way.depart;
            }
            (reached, reached + query.boarding)
        };
        // With a loose headway, whoever comes later takes a later vehicle.
        let (run, times) = (query.schedule.run(ride.run), query.schedule.times(ride.run));
        if query.schedule.pattern(ride.run.pattern).is_loose {
            let last_start =
                self.day_start(ride) + SECOND * Moment::from(times[ride.on].depart + run.last_shift);
            let later = (ready.min(last_start) - ride.aboard.start).max(0);
            ride.aboard = ride.aboard.start + later..ride.aboard.end + later;
        }
        reached <= ride.aboard.start
    }

    fn day_start(&self, ride: &Ride) -> Moment {
        let query = self.searcher.query;
        let zone = query.tables.routes[query.schedule.pattern(ride.run.pattern).route].zone;
        query.days.iter().find(|day| day.date == ride.service_day).map_or(0, |day| day.starts[zone])
    }

    /// The last ride, if one has not walked on from its stop.
    fn ride_just_left<'w>(&self, way: &'w Way) -> Option<&'w Ride> {
        let last = way.rides.last()?;
        let stop = self.searcher.query.left_at(last);
        way.pauses
            .iter()
            .all(|pause| pause.rides_before < way.rides.len() || pause.node == stop)
            .then_some(last)
    }

    /// Where its last step ends. `None` if it has none.
    fn end_of(&self, way: &Way) -> Option<Node> {
        let off = way.rides.last().map(|last| self.searcher.query.left_at(last));
        way.pause().map(|pause| pause.node).or(off).or(way.start)
    }

    /// Which of these nodes is reached first from the end of `way`, and when. A first walk settles where `way` starts.
    fn walk_to(&self, way: &mut Way, nodes: &[Node]) -> Option<(Node, Moment)> {
        let query = self.searcher.query;
        let starts = self.end_of(way).map_or(query.ends.start.clone(), |here| vec![here]);
        let pairs = starts.iter().flat_map(|&from| nodes.iter().map(move |&to| (from, to)));
        // Mostly a ride calls at one of a station's platforms, and no walk need be sought from the others.
        let (walk, from, to) = match pairs.clone().find(|(from, to)| from == to) {
            Some((from, to)) => (0, from, to),
            None => {
                pairs.filter_map(|(from, to)| Some((query.footpaths.walk_time(from, to)?, from, to))).min()?
            }
        };
        way.start = way.start.or(Some(from));
        Some((to, way.free_from() + walk))
    }

    /// What is wrong with a journey that can be made. It may arrive by the deadline, or as late as was `promised`.
    fn flaw_of(&self, whole: &Settled, calls: &CallTimes, promised: Moment, now: Moment) -> Option<Breach> {
        let (query, journey) = (self.searcher.query, &whole.journey);
        for (index, ride) in journey.rides.iter().enumerate() {
            let before = journey.rides[..index].last().filter(|_| ride.connection == Connection::StayAboard);
            let is_quiet = |ride: &Ride| !query.allows_calls(ride.run.pattern);
            let in_the_pause = before.is_some_and(|before| {
                (is_quiet(before) || is_quiet(ride))
                    && calls.bar_ride(&(before.aboard.end..ride.aboard.start), now)
            });
            if in_the_pause || (is_quiet(ride) && calls.bar_ride(&ride.aboard, now)) {
                return Some(Breach::Call(Some(Box::new(self.leg_of(ride)))));
            }
        }
        if calls.bar_journey(&(whole.depart..journey.time), now) {
            return Some(Breach::Call(None));
        }
        let arrival = self.trip.time(journey.time).filter(|_| journey.time > promised.max(0));
        arrival.map(Breach::Late)
    }

    /// The legs so far, and then the soonest arrival. It is clear of the seated calls if that can be done.
    fn best_way_on(
        &mut self,
        way: &Way,
        calls: &CallTimes,
        now: Moment,
    ) -> Result<Option<Settled>, Interrupted> {
        let free = calls
            .free_parts(&(now..DAY))
            .into_iter()
            .next()
            .filter(|part| part.start == now && part.end < DAY);
        match free {
            Some(part) => match self.best_way_on_by(way, calls, now, part.end)? {
                None => self.best_way_on_by(way, calls, now, DAY),
                found => Ok(found),
            },
            None => self.best_way_on_by(way, calls, now, DAY),
        }
    }

    fn best_way_on_by(
        &mut self,
        way: &Way,
        calls: &CallTimes,
        now: Moment,
        last: Moment,
    ) -> Result<Option<Settled>, Interrupted> {
        let done = way.rides.iter().take_while(|ride| ride.aboard.end <= now).count();
        let (mut so_far, next) = (way.clone(), way.rides.get(done));
        so_far.rides.truncate(done);
        so_far.pauses.retain(|pause| pause.rides_before <= done);
        let mut found = Vec::new();
        if let Some(next) = next {
            found.extend(self.go_on(so_far.clone(), &Origin::Aboard(next), calls, now..last)?);
            so_far.heading = Some(self.searcher.query.boarded_at(next));
        }
        let is_aboard = next.is_some_and(|next| self.is_aboard(next, now));
        for (node, time) in if is_aboard { Vec::new() } else { self.whereabouts(&mut so_far, now) } {
            let mut so_far = so_far.clone();
            if Some(node) != self.end_of(&so_far) || time > so_far.free_from() {
                so_far.pauses.push(Pause { rides_before: done, node, until: time });
            }
            let origin = self.ride_just_left(&so_far).map_or(Origin::OnFoot(node), Origin::GotOff);
            found.extend(self.go_on(so_far.clone(), &origin, calls, time..last)?);
        }
        Ok(found.into_iter().min_by_key(|found| (found.journey.time, found.journey.ride_count())))
    }

    /// A vehicle that is late is still waited for after the departure that is counted on.
    fn is_aboard(&self, ride: &Ride, now: Moment) -> bool {
        let schedule = &self.searcher.query.schedule;
        let expected = schedule.expected(ride.run);
        let delay =
            expected.map_or(0, |times| times[ride.on].depart - schedule.times(ride.run)[ride.on].depart);
        ride.connection == Connection::StayAboard || ride.aboard.start + SECOND * Moment::from(delay) < now
    }

    /// Where one can go on from, and when: the first node of the walk from the end of `way` that is not behind by `now`.
    /// That walk's end is given too if walks start there that cannot pass through it, as pathways may forbid.
    fn whereabouts(&self, way: &mut Way, now: Moment) -> Vec<(Node, Moment)> {
        let query = self.searcher.query;
        let end = way.heading.and_then(|heading| self.walk_to(way, &[heading]));
        way.start = way.start.or(query.ends.start.first().copied());
        let Some(mut node) = self.end_of(way) else { return Vec::new() };
        let mut time = way.free_from();
        for (_, footpath) in
            end.and_then(|(end, _)| query.footpaths.quickest_walk(node, end)).unwrap_or_default()
        {
            if time >= now {
                break;
            }
            (node, time) = (footpath.to, time + footpath.time);
        }
        let opens_more = |end| !query.footpaths.is_thoroughfare(end) || query.footpaths.has_pathways(node);
        let end = end.filter(|&(end, _)| end != node && opens_more(end));
        [(node, time.max(now))].into_iter().chain(end).collect()
    }

    /// `way`, and then the soonest arrival from an origin at its end.
    fn go_on(
        &mut self,
        mut way: Way,
        origin: &Origin,
        calls: &CallTimes,
        window: std::ops::Range<Moment>,
    ) -> Result<Option<Settled>, Interrupted> {
        let next = if let Origin::Aboard(ride) = origin { Some(*ride) } else { None };
        let taken =
            way.rides.iter().chain(next).filter(|ride| ride.connection != Connection::StayAboard).count();
        let max_rides = self.trip.max_rides.saturating_sub(taken);
        let constraints = Constraints { window, max_rides, ..self.constraints(calls) };
        let Some(rest) = self.searcher.earliest_arrival_from(origin, &constraints)? else { return Ok(None) };
        let new_rides = &rest.rides[usize::from(matches!(origin, Origin::GotOff(_)))..];
        let mut arrival = rest.time;
        // Whoever has come to the goal by now has no more to do.
        if new_rides.is_empty() && way.pause().is_some_and(|pause| pause.node == rest.ends.goal) {
            way.pauses.pop();
            arrival = self.walk_to(&mut way, &[rest.ends.goal]).map_or(arrival, |(_, time)| time);
        }
        way.rides.extend_from_slice(new_rides);
        Ok(Some(self.settled(way, rest.ends.goal, arrival)))
    }

    fn settled(&self, way: Way, goal: Node, arrival: Moment) -> Settled {
        let Way { depart, start, rides, pauses, .. } = way;
        let ends = Ends { start: start.unwrap_or(goal), goal };
        let journey = TransitJourney { time: arrival, ends, rides, longest_walk: 0, pauses };
        Settled { depart, journey, max_walk: self.trip.walk_limit() }
    }

    /// To name a ride by.
    fn leg_of(&self, ride: &Ride) -> Leg {
        let query = self.searcher.query;
        let places = Ends { start: ride.on, goal: ride.off }
            .map(|&position| query.tables.stop_name(query.stop_of(ride, position)).to_owned());
        let time = |moment| self.trip.time(moment).unwrap_or(self.trip.deadline);
        let leg = Leg::new(Mode::Ride, places, time(ride.aboard.start), time(ride.aboard.end));
        Leg { transit: Some(RideDetails::new(query, ride, None).transit(self.trip.steps)), ..leg }
    }
}

impl Way {
    /// The last pause, if no ride follows it.
    fn pause(&self) -> Option<&Pause> {
        self.pauses.last().filter(|pause| pause.rides_before == self.rides.len())
    }

    /// When its last step ends.
    fn free_from(&self) -> Moment {
        self.pause()
            .map(|pause| pause.until)
            .or(self.rides.last().map(|last| last.aboard.end))
            .unwrap_or(self.depart)
    }
}
