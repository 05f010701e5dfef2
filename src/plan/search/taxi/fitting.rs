//! The latest departure for each start of a call to be fitted.
//!
//! From the deadline back to the call's end, every one of those searches would be the one without the call. And once it is
//! past every call, the rest is the quickest way from the start. Both are found once. What is left for each start is the
//! part in between, by A* with those quickest times as its guide. All times here are on the mirrored clock.

use super::moves::{Moves, TaxiNetwork, Traveller};
use super::{DEADLINE, TaxiJourney, TaxiSearch, engine_calls, mirrored, unmirrored};
use crate::engine::calls::Calls;
use crate::engine::journey::Mode;
use crate::plan::search::Interrupted;
use crate::plan::search::clock::{CallTimes, Moment, Outline, Spans, YEAR};
use crate::plan::tools::{Id, Sparse, ids};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

ids!(Node);

#[derive(PartialEq)]
struct Soonest(u64);

impl Default for Soonest {
    fn default() -> Self {
        Soonest(u64::MAX)
    }
}

/// What the searches for all the starts share.
struct Shared {
    /// The time between seated calls in which the journey without the call lies.
    part: Range<Moment>,
    /// For each node, how soon the search without the call has reached it.
    reached: Vec<u64>,
    /// For each node, the least time from the start, with no calls. Only those below the horizon are exact.
    from_start: Vec<u32>,
    horizon: u64,
    /// The most promising first.
    openings: Vec<Opening>,
}

/// A state from which the search without the call has gone on.
struct Opening {
    /// No journey through it does better.
    at_best: u64,
    node: Node,
    /// From when it is reached, until all that it leads to is.
    times: Range<u64>,
}

impl<N: TaxiNetwork> TaxiSearch<'_, N> {
    /// The latest departure with the `fixed` calls and each one of `options`.
    pub fn departures(
        &mut self,
        fixed: &CallTimes,
        options: &Spans,
    ) -> Result<Vec<Option<Moment>>, Interrupted> {
        let Some(TaxiJourney { depart, actions }) = self.journey(fixed)? else {
            return Ok(vec![None; options.len()]);
        };
        let rides = actions.iter().filter(|action| action.mode == Mode::Ride);
        let best = Outline { depart, aboard: rides.map(|ride| ride.start..ride.end).collect() };
        let mut departures = vec![Some(depart); options.len()];
        let in_the_way = Vec::from_iter(options.iter().enumerate().filter(|(_, call)| !best.bears(call)));
        let (Some((_, first)), Some((_, last))) = (in_the_way.first(), in_the_way.last()) else {
            return Ok(departures);
        };
        let shared = self.share(fixed, depart, first.end..last.end)?;
        let mut soonest = Sparse::default();
        for (option, call) in in_the_way {
            let calls = fixed.with(call.clone(), false);
            departures[option] = match self.departure_around(call, &calls, &shared, &mut soonest)? {
                // It may have to be before a seated call.
                None if shared.part.start > -YEAR => self.latest_departure(&calls)?,
                found => found,
            };
        }
        Ok(departures)
    }

    /// For calls that end within `ends`. The last search must be the one that found `depart`.
    fn share(
        &mut self,
        fixed: &CallTimes,
        depart: Moment,
        ends: Range<Moment>,
    ) -> Result<Shared, Interrupted> {
        let part = fixed.free_parts(&(-YEAR..0)).into_iter().rfind(|part| part.start <= depart);
        let part = part.expect("a journey lies in one");
        let halting_nodes = &self.memory.labels[..2 * self.network.junction_count()];
        let reached = Vec::from_iter(halting_nodes.iter().map(|label| label.best));

        let no_calls = Calls::default();
        let horizon =
            self.run(&self.moves(&no_calls, false), self.ends(), 0..DEADLINE + 1)?.min(u32::MAX.into());
        let from_start =
            Vec::from_iter(self.memory.labels.iter().map(|label| label.best.min(horizon) as u32));

        let (moves, mut openings) = (self.moves(&no_calls, true), Vec::new());
        let [soonest, latest] = [ends.end, ends.start].map(|end| mirrored(end.min(part.end)));
        for (node, &time) in reached.iter().enumerate().filter(|&(_, &time)| time <= latest) {
            self.interrupt.check()?;
            let (state, mut until) = (moves.state(node), time);
            // Where there is no halting, what is reached depends on the calls.
            moves.each(state, time, |next| {
                until = until.max(*reached.get(moves.node(next.to)).unwrap_or(&u64::MAX))
            });
            if until > soonest {
                openings.push(Opening {
                    at_best: time + u64::from(from_start[node]),
                    node: Node::new(node),
                    times: time..until,
                });
            }
        }
        openings.sort_unstable_by_key(|opening| opening.at_best);
        Ok(Shared { part, reached, from_start, horizon, openings })
    }

    /// Within the shared part. `calls` are the fixed ones and this one.
    fn departure_around(
        &self,
        call: &Range<Moment>,
        calls: &CallTimes,
        shared: &Shared,
        soonest: &mut Sparse<Node, Soonest>,
    ) -> Result<Option<Moment>, Interrupted> {
        let engine_calls = engine_calls(calls);
        let moves = self.moves(&engine_calls, true);
        let (known_until, last) = (mirrored(call.end.min(shared.part.end)), mirrored(shared.part.start));
        let starts = calls.all.iter().filter(|call| call.end > shared.part.start).map(|call| call.start);
        let clear_from = mirrored(starts.min().unwrap_or(0));
        let mut openings =
            shared.openings.iter().filter(|opening| opening.times.contains(&known_until)).peekable();

        let mut queue = BinaryHeap::new();
        soonest.reset(moves.node_count());
        loop {
            self.interrupt.check()?;
            let next_in_the_queue = queue.peek().map_or(u64::MAX, |&Reverse((at_best, _))| at_best);
            let opening = openings.next_if(|opening| opening.at_best <= next_in_the_queue);
            let next = opening.map(|opening| (opening.at_best, opening.node));
            let next = next.or_else(|| queue.pop().map(|Reverse(entry)| entry));
            let Some((at_best, node)) = next.filter(|&(at_best, _)| at_best <= last) else { return Ok(None) };
            let state = moves.state(node.position());
            let rest = shared.least_from_start(&moves, state);
            let time = at_best - rest;
            if time > soonest[node].0 {
                continue;
            }
            if time >= clear_from && rest < shared.horizon || state == self.ends().start {
                return Ok(Some(unmirrored(at_best)));
            }
            moves.each(state, time, |next| {
                let node = Node::new(moves.node(next.to));
                let is_known = shared.reached.get(node.position()).is_some_and(|&time| time <= known_until);
                if next.end < soonest[node].0 && !is_known {
                    *soonest.write(node) = Soonest(next.end);
                    queue.push(Reverse((next.end + shared.least_from_start(&moves, next.to), node)));
                }
            });
        }
    }
}

impl Shared {
    fn least_from_start<N: TaxiNetwork>(&self, moves: &Moves<N>, state: Traveller) -> u64 {
        // With no calls there is only one gap.
        let state =
            if let Traveller::Passing(junction, _) = state { Traveller::Passing(junction, 0) } else { state };
        self.from_start[moves.node(state)].into()
    }
}
