//! Shapes that test logic. Each is given how many streets it may use.

use super::parts::{connected_pairs, ride_ends, ride_time, road, shuffled};
use crate::app::contest::problem::{Problem, Road, answers, input_text};
use crate::app::contest::random::Random;
use crate::contest::statement::MAX_MINUTES;

pub fn tiny(random: &mut Random, streets: u32) -> Problem {
    let mut problem = city(random, streets);
    let trip = ride_time(&problem, 100);
    // Both are counted back from the deadline, and the call ends during the trip.
    let end = random.between(1, trip.max(2) - 1);
    let start = end + random.between(1, trip.max(4));
    problem.deadline = start + random.between(1, 2 * trip);
    (problem.call_start, problem.call_end) = (problem.deadline - start, problem.deadline - end);
    problem
}

pub fn boundary(random: &mut Random, streets: u32) -> Problem {
    let mut problem = city(random, streets);
    let mut ends: Vec<u32> = ride_ends(&problem).into_iter().map(|end| end as u32).collect();
    let trip = ends[ends.len() - 1];
    ends.insert(0, 0);
    // The call ends within a minute of where a ride starts, and lasts about one leg.
    let left = trip - random.pick(&ends);
    let end = (left + random.between(0, 2)).clamp(2, trip.max(2) + 1) - 1;
    let some_road = random.pick(&problem.roads);
    let length = random.pick(&[1, 2, some_road.ride, some_road.walk, some_road.walk - some_road.ride]);
    problem.deadline = 1000;
    (problem.call_start, problem.call_end) = (1000 - end - length, 1000 - end);

    // Moving every time together moves the answer to 1, 0 or just out of reach.
    let answer = answers(&input_text(std::slice::from_ref(&problem)))[0] as u32;
    let shift = (answer + random.between(0, 2) - 1).min(problem.call_start - 1);
    for time in [&mut problem.deadline, &mut problem.call_start, &mut problem.call_end] {
        *time -= shift;
    }
    problem
}

pub fn extreme(random: &mut Random, streets: u32) -> Problem {
    let last = random.between(2, streets.min(7) + 1);
    let is_hopeless = random.one_in(4);
    let mut roads = Vec::new();
    // A chain that is only just short enough or far too long, and the slowest shortcuts.
    for at in 2..=last {
        let most = if is_hopeless { MAX_MINUTES - 1 } else { MAX_MINUTES / last };
        let any = random.between(1, most);
        let ride = random.pick(&[most, most, most - 1, any]);
        let road = road(random, [at - 1, at], ride);
        roads.push(if random.one_in(3) { Road { walk: MAX_MINUTES, ..road } } else { road });
    }
    for at in 3..=last {
        if roads.len() < streets as usize && random.one_in(4) {
            let from = random.between(1, at - 2);
            roads.push(road(random, [from, at], MAX_MINUTES - 1));
        }
    }
    let mut problem = shuffled(random, last, roads);
    let trip = ride_time(&problem, MAX_MINUTES - 3).max(2);
    let some_way_back = random.between(1, trip - 1);
    problem.call_end = MAX_MINUTES - random.pick(&[1, some_way_back]);
    let any = random.between(1, problem.call_end - 1);
    problem.call_start = random.pick(&[1, any, problem.call_end - 1, problem.call_end - 1]);
    problem
}

fn city(random: &mut Random, streets: u32) -> Problem {
    let last = random.between(2, streets.min(5) + 1);
    let count = random.between(last - 1, streets.min(last + 2));
    let longest = random.pick(&[2, 4, 9]);
    let mut roads = Vec::new();
    for pair in connected_pairs(random, last, count) {
        let ride = random.between(1, longest);
        roads.push(road(random, pair, ride));
    }
    shuffled(random, last, roads)
}
