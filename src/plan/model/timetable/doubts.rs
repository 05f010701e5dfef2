//! Rides and walks that may well be impossible: those at too high a speed, and those where a ferry sails.

use super::ids::StopId;
use super::patterns::{Pattern, Seconds, Times, Vehicle};
use super::tables::{Sailing, Tables};
use crate::plan::tools::{Ends, Point};

/// Times that are rounded to the minute can make a stretch seem this much quicker.
const ROUNDING: Seconds = 60;

/// The highest in km/h, over a whole ride or from one stop to the next, if its vehicle cannot reach it. It comes with
/// the stops that it is between. `times` are those of the whole run, and `ride` has two positions along it.
pub fn impossible_speed(
    tables: &Tables,
    pattern: &Pattern,
    times: &[Times],
    ride: Ends<usize>,
) -> Option<(f64, Ends<StopId>)> {
    let speed = |(from, to): (usize, usize)| {
        let stops = Ends { start: pattern.visits[from].stop, goal: pattern.visits[to].stop };
        let metres = tables.stops[stops.start].point?.metres_to(tables.stops[stops.goal].point?);
        Some((3.6 * metres / f64::from(times[to].arrive - times[from].depart + ROUNDING), stops))
    };
    let stretches = (ride.start..ride.goal).map(|from| (from, from + 1)).chain([(ride.start, ride.goal)]);
    let highest = stretches.filter_map(speed).max_by(|a, b| a.0.total_cmp(&b.0));
    highest.filter(|&(speed, _)| speed > tables.routes[pattern.route].vehicle.top_speed())
}

/// False only if no ride on any of these runs of a pattern has an impossible speed. It goes by the way through the
/// stops, which is never shorter than the straight line, and so looks at each time only once.
pub fn may_be_too_fast<'a>(
    tables: &Tables,
    pattern: &Pattern,
    mut runs: impl Iterator<Item = &'a [Times]>,
) -> bool {
    let seconds_per_metre = 3.6 / tables.routes[pattern.route].vehicle.top_speed();
    // For each visit with a position, when a vehicle at its top speed would be there.
    let (mut at_top_speed, mut seconds, mut before) = (Vec::new(), 0.0, None::<Point>);
    for (position, visit) in pattern.visits.iter().enumerate() {
        let Some(point) = tables.stops[visit.stop].point else { continue };
        seconds += before.replace(point).map_or(0.0, |before| seconds_per_metre * before.metres_to(point));
        at_top_speed.push((position, seconds));
    }
    runs.any(|times| {
        let mut most_behind = f64::NEG_INFINITY;
        at_top_speed.iter().any(|&(position, seconds)| {
            let gained = most_behind - (f64::from(times[position].arrive) - seconds);
            most_behind = most_behind.max(f64::from(times[position].depart) - seconds);
            // A second to spare allows for rounding in the sums.
            gained > f64::from(ROUNDING - 1)
        })
    })
}

pub fn sailings(tables: &Tables) -> &[Sailing] {
    tables.sailings.get_or_init(|| {
        let mut sailings = Vec::new();
        for pattern in
            tables.patterns.iter().filter(|pattern| tables.routes[pattern.route].vehicle == Vehicle::Ferry)
        {
            for pair in pattern.visits.windows(2) {
                let ends = tables.stops[pair[0].stop].point.zip(tables.stops[pair[1].stop].point);
                sailings.extend(ends.map(|ends| Sailing { route: pattern.route, ends: ends.into() }));
            }
        }
        sailings
    })
}

impl Sailing {
    /// Whether it goes from near one of two points to near the other.
    pub fn spans(&self, one: Point, other: Point) -> bool {
        let [from, to] = self.ends;
        let half_way = from.metres_to(to) / 2.0;
        let are_near = |a: Point, b: Point| from.metres_to(a) < half_way && to.metres_to(b) < half_way;
        are_near(one, other) || are_near(other, one)
    }
}
