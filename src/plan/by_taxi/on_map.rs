//! Trips on a map: which streets their ends join, and why there may be no journey.

use super::Described;
use super::following::follow;
use crate::engine::journey::Mode;
use crate::plan::by_taxi;
use crate::plan::error::Error;
use crate::plan::itinerary::Leg;
use crate::plan::model::places::ends;
use crate::plan::model::places::gazetteer::Gazetteer;
use crate::plan::model::places::outcome::PlaceGuess;
use crate::plan::model::streets::{Anchors, JoinedStreets, JunctionId, Snap, StreetMap, WALKING_IS_WORTH};
use crate::plan::notes::{Note, Obstacle, Unknown};
use crate::plan::place::Place;
use crate::plan::router::{Departures, Following, Kept, Router, Routing, Work};
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{CallTimes, MINUTE, Moment, Spans};
use crate::plan::search::taxi::map_network::{MapNetwork, MapWay};
use crate::plan::search::taxi::moves::TaxiNetwork;
use crate::plan::search::taxi::{TaxiMemory, TaxiSearch};
use crate::plan::step_free::Steps;
use crate::plan::tools::{Ends, Point};
use crate::plan::trip::Trip;

/// Each pair of streets that is tried costs a search.
const MOST_PAIRS: usize = 6;

/// A junction with no name of its own is called after a street within this many metres.
const NEAR_A_STREET: f64 = 50.0;

pub fn with_router<R>(
    map: &StreetMap,
    gazetteer: Gazetteer,
    trip: &Trip,
    memory: &mut TaxiMemory,
    work: impl Work<R>,
) -> Result<R, Error> {
    let terrain = map.terrain(trip.is_step_free());
    let found = trip
        .places
        .try_map(|text| gazetteer.find_then(text, |place| Ok((ends::for_taxi(terrain, &place)?, place))))?;
    let places = &found.map(|(door, place)| Place { name: place.name.clone(), point: Some(door.point) });
    let (points, snaps) = (found.map(|(door, _)| door.point), found.map(|(door, _)| &door.snaps[..]));
    let guesses = found.both().into_iter().flat_map(|(_, place)| place.guesses.clone()).collect();
    work(&mut MapTrip { map, trip, places, guesses, points, snaps, memory }, trip)
}

struct MapTrip<'a> {
    map: &'a StreetMap,
    trip: &'a Trip,
    places: &'a Ends<Place>,
    guesses: Vec<PlaceGuess>,
    points: Ends<Point>,
    snaps: Ends<&'a [Snap]>,
    memory: &'a mut TaxiMemory,
}

impl Router for MapTrip<'_> {
    fn places(&self) -> Ends<Place> {
        self.places.clone()
    }

    fn notes(&self) -> Vec<Note> {
        self.guesses.iter().cloned().map(Note::Place).collect()
    }

    fn earliest_arrival(&mut self, calls: &CallTimes, depart: Moment) -> Result<Option<Moment>, Interrupted> {
        Ok(self
            .attempts(|search| search.earliest_arrival(calls, depart))?
            .into_iter()
            .map(|(_, arrival)| arrival)
            .min())
    }

    fn plan(&mut self, calls: &CallTimes) -> Result<Routing, Error> {
        let (trip, names) = (self.trip, self.places.map(|place| place.name.clone()));
        let attempts = self.attempts(|search| by_taxi::itinerary(search, trip, &names, calls))?;
        let without_calls = attempts.iter().map(|(_, found)| found.depart + found.call_cost).max();
        let Some((pair, mut itinerary)) = attempts.into_iter().rev().max_by_key(|(_, found)| found.depart)
        else {
            return Ok(Routing::none(self.obstacle()));
        };
        itinerary.call_cost =
            without_calls.and_then(|free| free.duration_since(itinerary.depart).ok()).unwrap_or_default();
        itinerary.notes.on_journey.extend(self.notes_on_approaches(&pair));
        Ok(Routing::found(itinerary))
    }

    fn follow(&mut self, following: &Following) -> Result<Kept, Error> {
        let (trip, names) = (self.trip, self.places.map(|place| place.name.clone()));
        let attempts = self.attempts(|search| follow(search, trip, &names, following))?;
        let Some((pair, mut kept)) = attempts.into_iter().next() else { return Ok(following.lost()) };
        if let Kept::Holds { itinerary, .. } | Kept::GoesOn(itinerary, _) = &mut kept {
            itinerary.notes.on_journey.extend(self.notes_on_approaches(&pair));
        }
        Ok(kept)
    }

    fn latest_departure(&mut self, calls: &CallTimes) -> Result<Option<Moment>, Interrupted> {
        Ok(self
            .attempts(|search| search.latest_departure(calls))?
            .into_iter()
            .map(|(_, depart)| depart)
            .max())
    }

    fn departures(&mut self, fixed: &CallTimes, options: &Spans) -> Result<Departures, Interrupted> {
        let attempts = self.attempts(|search| {
            let departures = search.departures(fixed, options)?;
            Ok(departures.iter().any(Option::is_some).then_some(departures))
        })?;
        Ok((0..options.len())
            .map(|option| attempts.iter().filter_map(|(_, all)| all[option]).max())
            .collect())
    }
}

fn is_walkable(pair: &Ends<Snap>) -> bool {
    pair.start.foot_island.is_some() && pair.start.foot_island == pair.goal.foot_island
}

impl MapTrip<'_> {
    /// The pairs of snaps that may have a route between them, the best first.
    fn pairs(&self) -> Vec<Ends<Snap>> {
        let mut pairs = Vec::new();
        for &start in self.snaps.start {
            let on_its_island = self.snaps.goal.iter().filter(|goal| goal.island == start.island);
            pairs.extend(on_its_island.map(|&goal| Ends { start, goal }));
        }
        let cost = |pair: &Ends<Snap>| {
            pair.start.cost + pair.goal.cost + if is_walkable(pair) { 0.0 } else { WALKING_IS_WORTH }
        };
        pairs.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        pairs
    }

    /// What `find` gives for the best pair with a route, and for a rival that can be walked.
    fn attempts<T>(
        &mut self,
        find: impl Fn(&mut TaxiSearch<MapNetwork>) -> Result<Option<T>, Interrupted>,
    ) -> Result<Vec<(Ends<Snap>, T)>, Interrupted> {
        let (pairs, no_stops) = (self.pairs(), Anchors::default());
        let mut attempt = |pair: Ends<Snap>| {
            let streets = JoinedStreets::new(
                self.map.terrain(self.trip.is_step_free()),
                &no_stops,
                vec![pair.start, pair.goal],
            );
            let network = &MapNetwork::new(streets, self.points, self.trip.walk_speed);
            let (boarding, interrupt) = (self.trip.boarding_or(2 * MINUTE), &self.trip.interrupt);
            Ok(find(&mut TaxiSearch { network, memory: self.memory, boarding, interrupt })?
                .map(|found| (pair, found)))
        };
        let best = pairs.iter().take(MOST_PAIRS).find_map(|&pair| attempt(pair).transpose()).transpose()?;
        // A place that is off the streets anyway need not use one that only a ride can leave.
        let may_move = |from: Snap, to: Snap| from.distance > 0.0 || to.distance == 0.0;
        let is_worth_trying = |rival: &Ends<Snap>| match &best {
            Some((pair, _)) => {
                !is_walkable(pair) && may_move(pair.start, rival.start) && may_move(pair.goal, rival.goal)
            }
            None => true,
        };
        let rival = match pairs.iter().find(|pair| is_walkable(pair)) {
            Some(rival) if is_worth_trying(rival) => attempt(*rival)?,
            _ => None,
        };
        Ok(best.into_iter().chain(rival).collect())
    }

    fn notes_on_approaches(&self, pair: &Ends<Snap>) -> Vec<Note> {
        let ends = pair.both().into_iter().zip(self.places.both());
        ends.flat_map(|(snap, place)| {
            Note::on_approach(self.map, snap, &place.name, self.trip.is_step_free())
        })
        .collect()
    }

    fn obstacle(&self) -> Obstacle {
        if !self.pairs().is_empty() {
            return Obstacle::AccessRules;
        }
        let (map, islands) = (self.map, self.snaps.map(|snaps| snaps[0].island));
        let landings = map
            .ferry_landings
            .iter()
            .filter(|landing| islands.both().contains(&&map.islands.island(landing.junction)));
        let on_the_smaller =
            landings.min_by(|a, b| map.islands.metres(a.junction).total_cmp(&map.islands.metres(b.junction)));
        Obstacle::NoStreets {
            ferry: on_the_smaller.map(|landing| map.name(landing.ferry).unwrap_or_default().to_owned()),
        }
    }
}

impl Described for MapNetwork<'_> {
    const NAMES_EVERY_JUNCTION: bool = false;

    /// The streets that meet there, or else one nearby, or else its coordinates.
    fn junction_name(&self, junction: JunctionId) -> String {
        let mut ways = Vec::new();
        self.leave(junction, |link| ways.push(link.way));
        ways.sort_by_key(|way| match way {
            MapWay::Street(piece) => Some(piece.course),
            MapWay::Approach(..) => None,
        });
        let mut names = Vec::new();
        for name in ways.iter().filter_map(|&way| self.street_name(way)) {
            if names.len() < 2 && !names.contains(&name) {
                names.push(name);
            }
        }
        match ways.iter().find_map(|&way| self.path(way).first().copied()) {
            Some(point) if names.is_empty() => match self.streets.map.named_street_near(point, NEAR_A_STREET)
            {
                Some(name) => format!("near {name}"),
                None => point.to_string(),
            },
            _ => names.join(" / "),
        }
    }

    fn street_name(&self, way: MapWay) -> Option<&str> {
        match way {
            MapWay::Street(piece) => self.streets.map.street_name(piece.course.stretch()),
            MapWay::Approach(..) => None,
        }
    }

    fn heed_steps(&self, steps: Steps, way: MapWay, leg: &mut Leg, notes: &mut Vec<Note>) {
        match (leg.mode, way) {
            (Mode::Walk, MapWay::Street(piece)) => steps.heed_street(self.streets.map, piece, leg, notes),
            (Mode::Ride, _) if steps == Steps::Barred => notes.push(Note::StepsUnknown(Unknown::Taxi)),
            _ => {}
        }
    }

    fn path(&self, way: MapWay) -> Vec<Point> {
        match way {
            MapWay::Street(piece) => piece.path(self.streets.map),
            MapWay::Approach(from, to) => vec![from, to],
        }
    }
}
