//! From a latest departure to the journey itself.

use super::moves::{Move, Moves, Traveller};
use super::network::TaxiNetwork;
use crate::engine::error::MAX_TIME;
use crate::engine::journey::Mode;
use crate::engine::kernel::queue::Label;
use crate::plan::model::streets::graph::JunctionId;
use crate::plan::search::clock::{Moment, YEAR};
use crate::plan::search::interrupt::{Interrupt, Interrupted};
use crate::plan::tools::dijkstra::Dijkstra;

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
pub struct Action<Way> {
    pub mode: Mode,
    pub to: JunctionId,
    pub way: Option<Way>,
    pub start: Moment,
    pub end: Moment,
}

/// The fewest moves from `depart` on that are each as soon as can be.
///
/// The backward search has left the latest time at each node in `labels`, so this one stays narrow.
pub(super) fn forwards<N: TaxiNetwork>(
    moves: &Moves<N>,
    labels: &[Label<u64>],
    depart: Moment,
    interrupt: &Interrupt,
) -> Result<Option<TaxiJourney<N::Way>>, Interrupted> {
    let is_in_time = |state: Traveller, time: u64| match state {
        Traveller::Passing(..) => time <= DEADLINE,
        _ => time == reading(depart) || time <= MAX_TIME.saturating_sub(labels[moves.node(state)].best),
    };
    let ends = moves.network.ends().map(|&junction| Traveller::OnFoot(junction));
    let mut search = Dijkstra::new(ends.start, (reading(depart), 0u32));
    while let Some((state, (now, count))) = search.settle_next() {
        interrupt.check()?;
        if state == ends.goal {
            return Ok(Some(TaxiJourney { depart, actions: actions(depart, search.path_to(state)) }));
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
        actions.push(Action { mode: Mode::Wait, to: from.junction(), way: None, start: now, end: start });
        actions.push(Action { mode, to: next.to.junction(), way: next.way, start, end });
        now = end;
    }
    actions.retain(|action| action.start < action.end);
    actions
}
