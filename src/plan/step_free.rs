//! What a step-free trip is told of its way: the lifts on it, what is not known of it, and what bars it.

use super::itinerary::{Itinerary, Leg, Lift};
use super::model::streets::{Piece, StreetMap};
use super::model::timetable::{StopId, Tables};
use super::notes::{Barrier, Note, Obstacle, Unknown};

/// Each stretch that is a lift, or that meets one, tells of it. Two within this many metres are the same.
const ONE_SHAFT: f64 = 5.0;

/// What a trip does about the things that a wheelchair cannot use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Steps {
    Ignored,
    Barred,
    /// They are used, and each has a note. That tells a step-free trip with no journey what is in its way.
    Listed,
}

impl Steps {
    /// Adds the lifts on a piece of street to its walk, or notes its barriers.
    pub fn heed_street(self, map: &StreetMap, piece: Piece, walk: &mut Leg, notes: &mut Vec<Note>) {
        if self == Steps::Ignored {
            return;
        }
        let stretch = piece.course.stretch();
        let street = || map.street_name(stretch).map(str::to_owned);
        let nodes = map.fixtures_between(stretch, piece.from, piece.to);
        // Each with where it starts and ends.
        let mut met = Vec::from_iter(nodes.iter().map(|node| (node.fixture, [node.point; 2])));
        if piece.course.is_reversed() {
            met.reverse();
        }
        if let Some(fixture) = map.access_on(stretch).fixture
            && let [first, .., last] = piece.path(map)[..]
        {
            met.push((fixture, [first, last]));
        }
        for (fixture, [start, end]) in met {
            if fixture.is_a_barrier() {
                notes.extend(self.note_on(Barrier::OnTheMap(fixture, street())));
                continue;
            }
            match walk.lifts.last_mut() {
                Some(Lift::OnTheMap { at, .. }) if at.metres_to(start) <= ONE_SHAFT => *at = end,
                _ => walk.lifts.push(Lift::OnTheMap { street: street(), at: end }),
            }
        }
    }

    /// For a stop or an entrance that is used.
    pub fn note_on_stop(self, tables: &Tables, stop: StopId) -> Option<Note> {
        let name = || tables.stop_name(stop).to_owned();
        match tables.stops[stop].is_step_free {
            None if self == Steps::Barred => Some(Note::StepsUnknown(Unknown::Stop(name()))),
            Some(false) if self == Steps::Listed && tables.has_steps(stop) => {
                Some(Note::InTheWay(Barrier::Stop(name())))
            }
            _ => None,
        }
    }

    /// Only if they are listed.
    pub fn note_on(self, barrier: Barrier) -> Option<Note> {
        (self == Steps::Listed).then_some(Note::InTheWay(barrier))
    }
}

/// Why a step-free trip has no journey, given its `own` obstacle and what it comes to if steps are listed.
pub fn obstacle(own: Obstacle, with_steps: Result<Itinerary, Obstacle>) -> Obstacle {
    let is_a_limit = matches!(
        own,
        Obstacle::Calls | Obstacle::TooFewRides { .. } | Obstacle::WalkLimit(_) | Obstacle::Limits(_)
    );
    let journey = match with_steps {
        Ok(journey) => journey,
        Err(other) => return Obstacle::EvenWithSteps(Box::new(if is_a_limit { own } else { other })),
    };
    let mut in_the_way = Vec::new();
    for note in journey.notes.on_journey {
        if let Note::InTheWay(barrier) = note
            && !in_the_way.contains(&barrier)
        {
            in_the_way.push(barrier);
        }
    }
    let is_certain = |barrier: &Barrier| !matches!(barrier, Barrier::Change(_));
    if in_the_way.iter().any(is_certain) {
        in_the_way.retain(is_certain);
    }
    Obstacle::Steps { in_the_way, limit: is_a_limit.then(|| Box::new(own)) }
}
