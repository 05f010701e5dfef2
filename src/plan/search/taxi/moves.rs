//! What the search needs of streets that are made ready for one trip, and what a traveller can do next on them.

use crate::engine::calls::Schedule;
use crate::engine::kernel::crossing::{IMPOSSIBLE, RideBan, Time};
use crate::engine::kernel::graph::Graph;
use crate::plan::model::streets::{Halt, JunctionId, StreetTable, StretchId};
use crate::plan::search::{Interrupt, Interrupted};
use crate::plan::tools::{Ends, Id};
use std::cell::Cell;

/// A way from one junction to another. Times are in milliseconds, or the engine's `IMPOSSIBLE`.
#[derive(Clone, Copy)]
pub struct Link<Way> {
    pub to: JunctionId,
    pub walk: u32,
    pub ride: u32,
    /// These two are from `to` to here.
    pub walk_back: u32,
    pub ride_back: u32,
    pub way: Way,
}

pub trait TaxiNetwork {
    /// What tells which street a link follows.
    type Way: Copy;

    fn junction_count(&self) -> usize;
    fn ends(&self) -> Ends<JunctionId>;
    fn leave(&self, junction: JunctionId, visit: impl FnMut(Link<Self::Way>));

    fn halt(&self, _junction: JunctionId) -> Halt {
        Halt::Allowed
    }

    /// In order, those where halting is forbidden.
    fn through_junctions(&self) -> &[JunctionId] {
        &[]
    }
}

pub struct TableNetwork<'a> {
    pub table: &'a StreetTable,
    pub ends: Ends<JunctionId>,
}

impl TaxiNetwork for TableNetwork<'_> {
    type Way = StretchId;

    fn junction_count(&self) -> usize {
        self.table.places.len()
    }

    fn ends(&self) -> Ends<JunctionId> {
        self.ends
    }

    fn leave(&self, junction: JunctionId, mut visit: impl FnMut(Link<StretchId>)) {
        for course in self.table.exits.of(junction) {
            let (way, street) = (course.stretch(), &self.table.streets[course.stretch()]);
            let (to, ride, ride_back) = if course.is_reversed() {
                (street.from, street.ride_back, street.ride)
            } else {
                (street.to, street.ride, street.ride_back)
            };
            visit(Link { to, walk: street.walk, walk_back: street.walk, ride, ride_back, way });
        }
    }
}

// What a traveller can do next, and that as a graph for the engine.
//
// The engine knows nothing of boarding, so each junction is given to it twice: on foot and
// aboard. It also lets a ride wait anywhere, which a motorway does not. Being there sooner
// is only better within one gap between calls, so such a junction is given once for each gap.

/// Later gaps share the last one's nodes. That can cost time, and never breaks a rule.
const MOST_GAPS: usize = 32;

/// Where the traveller is, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Traveller {
    OnFoot(JunctionId),
    Aboard(JunctionId),
    /// Aboard where there is no halting, in this gap between calls.
    Passing(JunctionId, usize),
}

impl Traveller {
    pub fn junction(self) -> JunctionId {
        let (Traveller::OnFoot(junction) | Traveller::Aboard(junction) | Traveller::Passing(junction, _)) =
            self;
        junction
    }
}

#[derive(Clone, Copy)]
pub struct Move<Way> {
    pub to: Traveller,
    /// After any wait.
    pub start: u64,
    pub end: u64,
    /// `None` for getting on or off.
    pub way: Option<Way>,
}

pub struct Moves<'a, N> {
    pub network: &'a N,
    pub calls: &'a Schedule,
    pub boarding: u32,
    /// Whether the journey is played from its end, on a mirrored clock.
    pub is_backward: bool,
}

impl<N: TaxiNetwork> Moves<'_, N> {
    #[inline]
    pub fn each(&self, state: Traveller, ready: u64, mut visit: impl FnMut(Move<N::Way>)) {
        let (junction, is_on_foot) = (state.junction(), matches!(state, Traveller::OnFoot(_)));
        if self.network.halt(junction) == Halt::Allowed {
            let to = if is_on_foot { Traveller::Aboard(junction) } else { Traveller::OnFoot(junction) };
            let is_getting_on = is_on_foot != self.is_backward;
            let time = if is_getting_on { self.boarding } else { 0 };
            visit(Move { to, start: ready, end: ready.plus(time), way: None });
        }
        if !is_on_foot {
            return self.network.leave(junction, |link| self.ride(state, ready, link, &mut visit));
        }
        self.network.leave(junction, |link| {
            let walk = if self.is_backward { link.walk_back } else { link.walk };
            if walk != IMPOSSIBLE {
                visit(Move {
                    to: Traveller::OnFoot(link.to),
                    start: ready,
                    end: ready.plus(walk),
                    way: Some(link.way),
                });
            }
        });
    }

    #[inline]
    fn ride(&self, state: Traveller, ready: u64, link: Link<N::Way>, visit: &mut impl FnMut(Move<N::Way>)) {
        let time = if self.is_backward { link.ride_back } else { link.ride };
        if time == IMPOSSIBLE {
            return;
        }
        let mut go = |to, start: u64| visit(Move { to, start, end: start.plus(time), way: Some(link.way) });
        let can_halt = self.network.halt(link.to) == Halt::Allowed;
        match state {
            // It can neither go on nor wait.
            Traveller::Passing(..) if self.calls.ride_start(ready, time) > ready => {}
            _ if can_halt => go(Traveller::Aboard(link.to), self.calls.ride_start(ready, time)),
            Traveller::Passing(_, gap) => go(Traveller::Passing(link.to, gap), ready),
            _ => {
                let gaps =
                    (self.calls.gap_index(ready)..).map_while(|index| Some((index, self.calls.gap(index)?)));
                for (index, gap) in gaps.filter(|(_, gap)| ready.max(gap.start).plus(time) <= gap.end) {
                    go(Traveller::Passing(link.to, index), ready.max(gap.start));
                }
            }
        }
    }

    pub fn node_count(&self) -> usize {
        let gaps = (self.calls.gap_index(u64::MAX) + 1).min(MOST_GAPS);
        2 * self.network.junction_count() + gaps * self.network.through_junctions().len()
    }

    #[inline]
    pub fn node(&self, state: Traveller) -> usize {
        match state {
            Traveller::OnFoot(junction) => 2 * junction.position(),
            Traveller::Aboard(junction) => 2 * junction.position() + 1,
            Traveller::Passing(junction, gap) => {
                let through = self.network.through_junctions();
                let rank = through.partition_point(|&other| other < junction);
                2 * self.network.junction_count() + gap.min(MOST_GAPS - 1) * through.len() + rank
            }
        }
    }

    #[inline]
    pub fn state(&self, node: usize) -> Traveller {
        let through = self.network.through_junctions();
        match node.checked_sub(2 * self.network.junction_count()) {
            Some(rest) => Traveller::Passing(through[rest % through.len()], rest / through.len()),
            None if node.is_multiple_of(2) => Traveller::OnFoot(JunctionId::new(node / 2)),
            None => Traveller::Aboard(JunctionId::new(node / 2)),
        }
    }
}

/// The moves, as the engine's graph.
pub struct Interruptible<'a, N> {
    pub moves: &'a Moves<'a, N>,
    pub interrupt: &'a Interrupt,
    /// From an interrupt on there are no moves, so that the engine's search runs dry.
    pub progress: Cell<Result<(), Interrupted>>,
}

impl<N: TaxiNetwork> Graph<Schedule> for Interruptible<'_, N> {
    fn size(&self) -> usize {
        4 * self.moves.node_count()
    }

    #[inline]
    fn leave(&self, at: u32, ready: u64, _: &Schedule, mut reach: impl FnMut(u32, u64)) -> usize {
        self.progress.set(self.progress.get().and(self.interrupt.check()));
        if self.progress.get().is_err() {
            return 0;
        }
        let mut work = 0;
        self.moves.each(self.moves.state(at as usize), ready, |step| {
            reach(self.moves.node(step.to) as u32, step.end);
            work += 1;
        });
        work
    }
}
