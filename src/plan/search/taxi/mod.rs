//! Trips on streets where a ride can be caught anywhere, as questions for the engine.

mod fitting;
pub mod map_network;
pub mod moves;

use super::clock::{CallTimes, Moment, YEAR};
use super::{Interrupt, Interrupted};
use crate::engine::calls::Calls;
use crate::engine::error::MAX_TIME;
use crate::engine::journey::Mode;
use crate::engine::kernel::queue::Label;
use crate::engine::kernel::search::{Pace, Query, Scratch, search};
use crate::plan::tools::Ends;
use crate::plan::tools::dijkstra::Dijkstra;
use moves::{Interruptible, Move, Moves, TaxiNetwork, Traveller};
use std::cell::Cell;
use std::ops::Range;

/// What the engine's mirrored clock reads at the deadline.
const MIRRORED_DEADLINE: u64 = MAX_TIME - DEADLINE;

/// On that clock. A moment after the deadline counts as the deadline.
fn mirrored(moment: Moment) -> u64 {
    MIRRORED_DEADLINE + moment.min(0).unsigned_abs()
}

fn unmirrored(reading: u64) -> Moment {
    -((reading - MIRRORED_DEADLINE) as Moment)
}

/// A search's memory, which the next search may use again.
#[derive(Default)]
pub struct TaxiMemory {
    labels: Vec<Label<u64>>,
    waiting: Vec<u32>,
    batch: Vec<u32>,
}

/// Searches one network for one trip.
pub struct TaxiSearch<'a, N> {
    pub network: &'a N,
    pub memory: &'a mut TaxiMemory,
    pub boarding: Moment,
    pub interrupt: &'a Interrupt,
}

impl<'a, N: TaxiNetwork> TaxiSearch<'a, N> {
    pub fn latest_departure(&mut self, calls: &CallTimes) -> Result<Option<Moment>, Interrupted> {
        let engine_calls = engine_calls(calls);
        for part in calls.free_parts(&(-YEAR..0)).into_iter().rev() {
            let (ready, last) = (mirrored(part.end), mirrored(part.start));
            let arrival = self.run(&self.moves(&engine_calls, true), self.ends(), ready..last + 1)?;
            if arrival <= last {
                return Ok(Some(unmirrored(arrival)));
            }
        }
        Ok(None)
    }

    /// `None` if it would be after the deadline.
    pub fn earliest_arrival(
        &mut self,
        calls: &CallTimes,
        depart: Moment,
    ) -> Result<Option<Moment>, Interrupted> {
        let engine_calls = engine_calls(calls);
        for part in calls.free_parts(&(depart..0)) {
            let too_late = reading(part.end) + 1;
            let arrival =
                self.run(&self.moves(&engine_calls, false), self.ends(), reading(part.start)..too_late)?;
            if arrival < too_late {
                return Ok(Some(moment(arrival)));
            }
        }
        Ok(None)
    }

    /// The journey that leaves latest and, from there, arrives soonest.
    pub fn journey(&mut self, calls: &CallTimes) -> Result<Option<TaxiJourney<N::Way>>, Interrupted> {
        let Some(depart) = self.latest_departure(calls)? else { return Ok(None) };
        let (calls, labels) = (engine_calls(calls), &self.memory.labels);
        let actions = forwards(&self.moves(&calls, false), labels, self.ends(), depart..0, self.interrupt)?;
        Ok(actions.map(|actions| TaxiJourney { depart, actions }))
    }

    /// The soonest way between any two states, from the start of a window. It takes no call for a seated one.
    pub fn soonest_between(
        &mut self,
        ends: Ends<Traveller>,
        calls: &CallTimes,
        window: Range<Moment>,
    ) -> Result<Option<Vec<Action<N::Way>>>, Interrupted> {
        let (calls, too_late) = (engine_calls(calls), reading(window.end) + 1);
        let arrival = self.run(&self.moves(&calls, false), ends, reading(window.start)..too_late)?;
        if arrival == too_late {
            return Ok(None);
        }
        let mirrored = MAX_TIME - arrival..MAX_TIME - reading(window.start) + 1;
        self.run(&self.moves(&calls, true), ends, mirrored)?;
        let times = window.start..moment(arrival);
        forwards(&self.moves(&calls, false), &self.memory.labels, ends, times, self.interrupt)
    }

    pub fn ends(&self) -> Ends<Traveller> {
        self.network.ends().map(|&junction| Traveller::OnFoot(junction))
    }

    fn moves<'b>(&self, calls: &'b Calls, is_backward: bool) -> Moves<'b, N>
    where
        'a: 'b,
    {
        let calls = if is_backward { &calls.mirrored } else { &calls.forward };
        Moves { network: self.network, calls, boarding: self.boarding as u32, is_backward }
    }

    /// The earliest arrival within the engine's times, or else their end.
    fn run(
        &mut self,
        moves: &Moves<N>,
        ends: Ends<Traveller>,
        Range { start: ready, end: too_late }: Range<u64>,
    ) -> Result<u64, Interrupted> {
        let TaxiMemory { labels, waiting, batch } = &mut *self.memory;
        labels.resize(moves.node_count(), Label::default());
        if waiting.len() <= labels.len() {
            // Fresh zeroes cost no memory until they are used, and most never are.
            (*waiting, *batch) = (vec![0; labels.len() + 1], vec![0; labels.len() + 1]);
        }
        let ends = ends.map(|&state| moves.node(state) as u32);
        let (start, goal) = if moves.is_backward { (ends.goal, ends.start) } else { (ends.start, ends.goal) };
        let query = Query { start, goal, ready, too_late, last_street: Pace::default() };
        let graph = Interruptible { moves, interrupt: self.interrupt, progress: Cell::new(Ok(())) };
        let arrival = search(&graph, moves.calls, query, Scratch { labels, waiting, batch });
        graph.progress.get().map(|()| arrival)
    }
}

fn engine_calls(calls: &CallTimes) -> Calls {
    Calls::new(calls.all.iter().map(|call| reading(call.start)..reading(call.end)))
        .expect("the trip's calls are checked")
}

// From a latest departure to the journey itself.

/// The engine's clock counts milliseconds from 0, and reads this at the deadline.
pub(super) const DEADLINE: u64 = YEAR as u64;

pub(super) fn reading(moment: Moment) -> u64 {
    (YEAR + moment) as u64
}

pub(super) fn moment(reading: u64) -> Moment {
    reading as Moment - YEAR
}

pub struct TaxiJourney<Way> {
    pub depart: Moment,
    pub actions: Vec<Action<Way>>,
}

/// Following one link, or waiting. It takes some time.
#[derive(Clone)]
pub struct Action<Way> {
    pub mode: Mode,
    /// Of a wait: whether it is not the boarding of a ride, and so can be cut short.
    pub is_idle: bool,
    pub to: Traveller,
    pub way: Option<Way>,
    pub start: Moment,
    pub end: Moment,
}

impl<Way> Action<Way> {
    pub fn idle(state: Traveller, Range { start, end }: Range<Moment>) -> Self {
        Action { mode: Mode::Wait, is_idle: true, to: state, way: None, start, end }
    }
}

/// The fewest moves within these times that are each as soon as can be.
///
/// The backward search has left the latest time at each node in `labels`, so this one stays narrow.
pub(super) fn forwards<N: TaxiNetwork>(
    moves: &Moves<N>,
    labels: &[Label<u64>],
    ends: Ends<Traveller>,
    Range { start: depart, end: due }: Range<Moment>,
    interrupt: &Interrupt,
) -> Result<Option<Vec<Action<N::Way>>>, Interrupted> {
    let is_in_time = |state: Traveller, time: u64| match state {
        Traveller::Passing(..) => time <= reading(due),
        _ => time == reading(depart) || time <= MAX_TIME.saturating_sub(labels[moves.node(state)].best),
    };
    let mut search = Dijkstra::new(ends.start, (reading(depart), 0u32));
    while let Some((state, (now, count))) = search.settle_next() {
        interrupt.check()?;
        if state == ends.goal {
            return Ok(Some(actions(depart, search.path_to(state))));
        }
        moves.each(state, now, |next| {
            if is_in_time(next.to, next.end) {
                search.relax(state, next, next.to, (next.end, count + 1));
            }
        });
    }
    Ok(None)
}

fn actions<Way>(depart: Moment, path: Vec<(Traveller, Move<Way>)>) -> Vec<Action<Way>> {
    let (mut actions, mut now) = (Vec::new(), depart);
    for (from, next) in path {
        let (start, end) = (moment(next.start), moment(next.end));
        let mode = match (&next.way, from) {
            (None, _) => Mode::Wait,
            (_, Traveller::OnFoot(_)) => Mode::Walk,
            _ => Mode::Ride,
        };
        actions.push(Action::idle(from, now..start));
        actions.push(Action { mode, is_idle: false, to: next.to, way: next.way, start, end });
        now = end;
    }
    actions.retain(|action| action.start < action.end);
    actions
}
