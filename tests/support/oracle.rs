//! The statement, followed minute by minute. It shares no logic with the engine.

use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Road {
    pub from: usize,
    pub to: usize,
    pub ride: Option<u32>,
    pub walk: Option<u32>,
    pub one_way: bool,
}

/// A trip from intersection 0 to the last one.
#[derive(Clone, Debug)]
pub struct Town {
    pub size: usize,
    pub roads: Vec<Road>,
    pub calls: Vec<Range<u64>>,
}

impl Town {
    pub fn on_the_phone(&self, mut minutes: Range<u64>) -> bool {
        minutes.any(|minute| self.calls.iter().any(|call| call.contains(&minute)))
    }

    pub fn earliest_arrival(&self, departure: u64, horizon: u64) -> Option<u64> {
        let mut can_be = vec![vec![false; self.size]; horizon as usize + 1];
        can_be.get_mut(departure as usize)?[0] = true;
        for now in departure..=horizon {
            let here = can_be[now as usize].clone();
            if here[self.size - 1] {
                return Some(now);
            }
            let mut go = |to: usize, minutes: u32| {
                if let Some(then) = can_be.get_mut(now as usize + minutes as usize) {
                    then[to] = true;
                }
            };
            (0..self.size).filter(|&at| here[at]).for_each(|at| go(at, 1));
            for road in &self.roads {
                let ways = [(road.from, road.to, true), (road.to, road.from, !road.one_way)];
                for (_, to, _) in ways.into_iter().filter(|&(at, _, open)| open && here[at]) {
                    let ride = road.ride.filter(|&ride| !self.on_the_phone(now..now + u64::from(ride)));
                    ride.into_iter().chain(road.walk).for_each(|minutes| go(to, minutes));
                }
            }
        }
        None
    }

    pub fn latest_departure(&self, deadline: u64) -> Option<u64> {
        (0..=deadline).rev().find(|&departure| self.earliest_arrival(departure, deadline).is_some())
    }
}
