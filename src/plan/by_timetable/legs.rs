//! From the rides of a journey to its legs, with the walks and waits between them.

use super::feeds::Feeds;
use super::rides::RideDetails;
use crate::engine::journey::Mode;
use crate::plan::itinerary::{Leg, Lift};
use crate::plan::model::streets::{Fixture, JoinedStreets, Piece, Position};
use crate::plan::model::timetable::{StopKind, Transfer, Traversal, doubts};
use crate::plan::notes::{Barrier, Note};
use crate::plan::search::clock::{MINUTE, Moment, SECOND};
use crate::plan::search::raptor::footpaths::{DETOUR, FootpathKind, Node, Walk};
use crate::plan::search::raptor::query::{Connection, Pause, Ride, TransitJourney, TransitQuery};
use crate::plan::search::raptor::walking;
use crate::plan::step_free::Steps;
use crate::plan::tools::geo::length;
use crate::plan::tools::{Ends, Point};
use crate::plan::trip::Trip;
use std::time::Duration;

const LONG_WAIT: Moment = 120 * MINUTE;

/// Writes legs one after another. Its methods give `None` if the journey cannot be followed.
pub struct LegWriter<'a> {
    feeds: &'a Feeds,
    query: &'a TransitQuery<'a>,
    trip: &'a Trip,
    places: &'a Ends<String>,
    max_walk: Moment,
    now: Moment,
    legs: Vec<Leg>,
    notes: Vec<Note>,
}

impl<'a> LegWriter<'a> {
    pub fn new(
        feeds: &'a Feeds,
        query: &'a TransitQuery,
        trip: &'a Trip,
        places: &'a Ends<String>,
        max_walk: Moment,
        depart: Moment,
    ) -> Self {
        LegWriter { feeds, query, trip, places, max_walk, now: depart, legs: Vec::new(), notes: Vec::new() }
    }

    pub fn follow(mut self, journey: &TransitJourney) -> Option<(Vec<Leg>, Vec<Note>)> {
        let mut here = journey.ends.start;
        let pauses =
            |rides_before| journey.pauses.iter().filter(move |pause| pause.rides_before == rides_before);
        for (index, ride) in journey.rides.iter().enumerate() {
            let details = RideDetails::new(self.query, ride, journey.rides.get(index + 1));
            let stop = Node::of(details.on.stop);
            let walked = self.go_through(&mut here, pauses(index), stop)?;
            match ride.connection {
                Connection::StayAboard => self.wait(here, stop, ride.aboard.start)?,
                Connection::Change(transfer) => {
                    match walked.is_empty() {
                        true => self.change(here, stop, transfer, ride.aboard.start)?,
                        false => {
                            self.walk([walked, self.query.footpaths.quickest_walk(here, stop)?].concat())?
                        }
                    }
                    self.wait(stop, stop, ride.aboard.start)?;
                }
            }
            self.ride(ride, &details)?;
            here = Node::of(details.off.stop);
        }
        let walked = self.go_through(&mut here, pauses(journey.rides.len()), journey.ends.goal)?;
        self.walk([walked, self.query.footpaths.quickest_walk(here, journey.ends.goal)?].concat())?;
        if -self.now > LONG_WAIT {
            self.notes.push(Note::LongWait { length: -self.now, stop: None });
        }
        Some((self.legs, self.notes))
    }

    /// Moves `here` to the last of the pauses on the way to `next`. It gives the walk that is under way there, which
    /// is yet to be written.
    fn go_through<'p>(
        &mut self,
        here: &mut Node,
        pauses: impl Iterator<Item = &'p Pause>,
        next: Node,
    ) -> Option<Walk> {
        let (mut walked, mut pauses) = (Walk::new(), pauses.peekable());
        while let Some(&Pause { node, until, .. }) = pauses.next() {
            walked.extend(self.query.footpaths.quickest_walk(*here, node)?);
            *here = node;
            // A wait that another follows is part of that one.
            let moves_on = pauses.peek().map_or(next, |later| later.node) != node;
            if moves_on && until > self.now + walking::duration(&walked) {
                self.walk(std::mem::take(&mut walked))?;
                self.wait(node, node, until)?;
            }
        }
        Some(walked)
    }

    fn name(&self, node: Node) -> &'a str {
        match self.query.footpaths.stop(node) {
            Some(stop) => self.query.tables.stop_name(stop),
            None if self.query.ends.start.contains(&node) => &self.places.start,
            None if self.query.footpaths.is_a_place(node) => &self.places.goal,
            None => "the corner",
        }
    }

    fn names(&self, from: Node, to: Node) -> Ends<String> {
        Ends { start: from, goal: to }.map(|&node| self.name(node).to_owned())
    }

    /// The positions of those of the two that have one.
    fn line(&self, from: Node, to: Node) -> Vec<Point> {
        [from, to].into_iter().filter_map(|node| self.query.footpaths.point(node)).collect()
    }

    /// A leg from now until `end`, which is then the new now.
    fn begin(&mut self, mode: Mode, from: Node, to: Node, end: Moment) -> Option<Leg> {
        let places = self.names(from, to);
        let start = std::mem::replace(&mut self.now, end);
        Some(Leg::new(mode, places, self.trip.time(start)?, self.trip.time(end)?))
    }

    /// A leg that is drawn along a path, and follows no street.
    fn add(&mut self, mode: Mode, from: Node, to: Node, end: Moment, path: &[Point]) -> Option<&mut Leg> {
        let mut leg = self.begin(mode, from, to, end)?;
        leg.extend(None, Duration::ZERO, path);
        if self.line(from, to).len() < 2 {
            leg.metres = None;
        }
        self.legs.push(leg);
        self.legs.last_mut()
    }

    /// Two rides are parted by one even if it takes no time.
    fn wait(&mut self, from: Node, to: Node, until: Moment) -> Option<()> {
        let time = until - self.now;
        if time > LONG_WAIT {
            self.notes.push(Note::LongWait { length: time, stop: Some(self.name(to).to_owned()) });
        }
        if time > 0 || self.legs.last().is_some_and(|leg| leg.mode == Mode::Ride) {
            let (point, is_only_boarding) = (self.query.footpaths.point(to), time == self.query.boarding);
            self.add(Mode::Wait, from, to, until, point.as_slice())?.is_only_boarding = is_only_boarding;
        }
        Some(())
    }

    /// The way to the stop of a ride that leaves at `departure`.
    fn change(&mut self, from: Node, to: Node, transfer: Transfer, departure: Moment) -> Option<()> {
        if from == to {
            return Some(());
        }
        let (footpaths, line) = (&self.query.footpaths, self.line(from, to));
        if transfer != Transfer::Ordinary && footpaths.may_know_the_way(from, to) {
            if self.trip.is_step_free()
                && let Some(walk) = footpaths.quickest_walk(from, to)
            {
                return self.walk(walk);
            }
            self.notes.extend(self.trip.steps.note_on(Barrier::Change(self.names(from, to))));
        }
        let least = footpaths.least_walk_by_rule(from, to)?;
        let time_left = match transfer {
            Transfer::Minimum(seconds) => {
                self.note_a_straight_walk();
                let time = least.max(SECOND * Moment::from(seconds));
                return self.add(Mode::Walk, from, to, self.now + time, &line).map(drop);
            }
            Transfer::Ordinary | Transfer::Forbidden => return self.walk(footpaths.quickest_walk(from, to)?),
            Transfer::Recommended(_) => (departure - self.query.boarding - self.now).max(0),
            Transfer::Timed => departure - self.now,
        };
        // Where hops would lead too far round, the rule's straight way is meant.
        let walk = footpaths.quickest_walk(from, to).filter(|walk| walking::duration(walk) <= self.max_walk);
        let known_time = walk.as_ref().map(walking::duration);
        if known_time.is_some_and(|time| time <= time_left) {
            return self.walk(walk?);
        }
        // Only the rule joins the two in time.
        let straight_time = match line[..] {
            [from, to] => footpaths.hop_time(from.metres_to(to)),
            _ => time_left.min(self.max_walk),
        };
        let needed =
            if transfer == Transfer::Timed { known_time.unwrap_or(straight_time) } else { straight_time };
        if needed > time_left {
            self.notes.push(Note::VehicleWaits(self.names(from, to)));
        }
        let mut leg = self.begin(Mode::Walk, from, to, self.now + needed.max(least).min(time_left))?;
        self.hop(&mut leg, &line);
        self.legs.push(leg);
        Some(())
    }

    fn ride(&mut self, ride: &Ride, details: &RideDetails) -> Option<()> {
        let mut path = details.path_through_stops();
        if self.trip.follows_shapes {
            match details.path_along_shape(self.feeds) {
                Ok(along_shape) => path = along_shape.unwrap_or(path),
                Err(note) => self.notes.push(note),
            }
        }
        let steps = self.trip.steps;
        self.notes.extend(details.notes());
        self.notes.extend(details.notes_on_steps(steps));
        let leg = self.add(
            Mode::Ride,
            Node::of(details.on.stop),
            Node::of(details.off.stop),
            ride.aboard.end,
            &path,
        )?;
        leg.via = details.via();
        leg.transit = Some(details.transit(steps));
        if steps == Steps::Barred {
            leg.stations = details.stations();
        }
        Some(())
    }

    fn walk(&mut self, walk: Walk) -> Option<()> {
        let (Some(&(start, _)), Some((_, last))) = (walk.first(), walk.last()) else { return Some(()) };
        let mut leg = self.begin(Mode::Walk, start, last.to, self.now + walking::duration(&walk))?;
        leg.entrances = self.entrances(&walk);
        if self.trip.steps != Steps::Ignored {
            self.heed_stations(&mut leg, &walk);
        }
        for (node, footpath) in walk {
            match footpath.kind {
                FootpathKind::Hop => self.hop(&mut leg, &self.line(node, footpath.to)),
                FootpathKind::Pathway(effort, fixture) => {
                    self.follow_pathway(&mut leg, &self.line(node, footpath.to), effort);
                    match (fixture, self.trip.steps) {
                        (Some(Fixture::Lift), Steps::Barred) => {
                            leg.lifts.push(Lift::InAStation(self.names(node, footpath.to)))
                        }
                        (Some(fixture), Steps::Listed) if fixture.is_a_barrier() => self
                            .notes
                            .push(Note::InTheWay(Barrier::Pathway(fixture, self.names(node, footpath.to)))),
                        _ => {}
                    }
                }
                FootpathKind::Street { piece, from, to } => {
                    let (time, streets) =
                        (Duration::from_millis(footpath.time as u64), self.query.footpaths.streets.as_ref()?);
                    self.follow_street(
                        &mut leg,
                        time,
                        streets,
                        piece,
                        Ends { start: (node, from), goal: (footpath.to, to) },
                    );
                }
            }
        }
        self.legs.push(leg);
        Some(())
    }

    /// Those at which a walk comes out of a station's pathways, and goes into some.
    fn entrances(&self, walk: &Walk) -> Ends<Option<String>> {
        let (tables, mut found) = (self.query.tables, Ends { start: None, goal: None });
        for ((_, before), &(node, after)) in walk.iter().zip(&walk[1..]) {
            let entrance =
                self.query.footpaths.stop(node).filter(|&stop| tables.stops[stop].kind == StopKind::Entrance);
            let Some(name) = entrance.map(|stop| tables.stop_name(stop).to_owned()) else { continue };
            match [before.kind, after.kind].map(|kind| matches!(kind, FootpathKind::Pathway(..))) {
                [true, false] => found.start = found.start.or(Some(name)),
                [false, true] => found.goal = Some(name),
                _ => {}
            }
        }
        found
    }

    /// Adds the stations that a walk goes through, and notes what is unknown or in the way there.
    fn heed_stations(&mut self, leg: &mut Leg, walk: &Walk) {
        let (tables, steps) = (self.query.tables, self.trip.steps);
        let is_a_pathway = |index: usize| matches!(walk[index].1.kind, FootpathKind::Pathway(..));
        let nodes = walk.iter().map(|&(node, _)| node).chain(walk.last().map(|(_, last)| last.to));
        for (index, node) in nodes.enumerate() {
            let Some(stop) = self.query.footpaths.stop(node) else { continue };
            // Any other stop is only passed in the street.
            let is_used = index == 0 || index == walk.len() || is_a_pathway(index - 1) || is_a_pathway(index);
            if is_used && steps == Steps::Barred {
                leg.stations.push(tables.station_of(stop));
            }
            if (is_used || steps == Steps::Listed) && !tables.stops[stop].kind.is_inner() {
                self.notes.extend(steps.note_on_stop(tables, stop));
            }
        }
    }

    fn note_a_straight_walk(&mut self) {
        self.notes.extend(self.trip.is_step_free().then_some(Note::StepsUnknownOffTheMap));
    }

    fn hop(&mut self, leg: &mut Leg, line: &[Point]) {
        self.note_a_straight_walk();
        leg.extend(None, Duration::ZERO, line);
        leg.metres = leg.metres.map(|metres| metres + (DETOUR - 1.0) * length(line));
        if length(line) > 0.0 {
            self.notes.push(Note::EstimatedWalks { has_map: self.query.footpaths.streets.is_some() });
            let tables = self.query.tables;
            if let Some(sailing) =
                doubts::sailings(tables).iter().find(|sailing| sailing.spans(line[0], line[line.len() - 1]))
            {
                let ferry = tables.text(tables.routes[sailing.route].name).to_owned();
                self.notes.push(Note::WalkForFerry { places: leg.places.clone(), ferry });
            }
        }
    }

    fn follow_pathway(&mut self, leg: &mut Leg, line: &[Point], effort: Traversal) {
        leg.extend(None, Duration::ZERO, line);
        match effort {
            Traversal::Metres(given) => {
                leg.metres = Some(leg.metres.unwrap_or(0.0) - length(line) + f64::from(given))
            }
            Traversal::Guessed { .. } => self.notes.push(Note::EstimatedPathways),
            Traversal::Seconds(_) | Traversal::Unknown => {}
        }
    }

    fn follow_street(
        &mut self,
        leg: &mut Leg,
        time: Duration,
        streets: &JoinedStreets,
        piece: Piece,
        ends: Ends<(Node, Position)>,
    ) {
        // From a stop or door to its anchor. A junction has no such way.
        let mut approaches = ends.map(|&(node, position)| {
            let Position::Anchor(anchor) = position else { return Vec::new() };
            let snap = streets.snap(anchor);
            self.notes.extend(Note::on_approach(
                streets.map,
                snap,
                self.name(node),
                self.trip.is_step_free(),
            ));
            let off_the_street = self.query.footpaths.point(node).filter(|_| snap.distance > 0.0);
            off_the_street.into_iter().chain([snap.point]).collect()
        });
        approaches.goal.reverse();
        let mut path = [approaches.start, piece.path(streets.map), approaches.goal].concat();
        path.dedup();
        let name = streets.map.street_name(piece.course.stretch()).filter(|_| piece.metres() > 0.0);
        leg.extend(name, time, &path);
        self.trip.steps.heed_street(streets.map, piece, leg, &mut self.notes);
    }
}
