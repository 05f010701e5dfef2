//! One small solver, with a switch for each mistake of logic. It is meant for tiny cases.

use crate::app::contest::problem::{Problem, Road};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NEVER: i64 = i64::MAX / 4;

#[derive(Clone, Copy, Default)]
pub struct Model {
    /// From the deadline, or else forwards under a binary search.
    pub is_backward: bool,
    pub overlap: Overlap,
    pub moves: Moves,
    pub edges: Edges,
    pub streets: Streets,
    pub search: Search,
    pub deadline_is_late: bool,
    pub zero_is_late: bool,
    pub lacks_minus_one: bool,
    pub prints_duration: bool,
    pub style: Style,
}

/// How the search is written. That changes no right answer, but it can change a wrong one.
#[derive(Clone, Copy, Default)]
pub struct Style {
    /// It goes on from an intersection each time that it was queued, and not only from the best.
    pub follows_stale_entries: bool,
    /// Of two intersections with one time, it takes the higher number first.
    pub takes_higher_first: bool,
}

/// Which rides count as clashing with the call.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Overlap {
    #[default]
    Right,
    None,
    StartInside,
    EndInside,
    EitherInside,
    NotOverByTheCall,
}

/// What is weighed in place of a ride that clashes.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Moves {
    #[default]
    Both,
    Walk,
    WalkMidCall,
    Wait,
    WaitMidCall,
}

/// Minutes added to the call's ends in each comparison, as by `<` in place of `<=`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Edges {
    pub t1_for_ends: i64,
    pub t1_for_starts: i64,
    pub t2_for_starts: i64,
    pub t2_for_ends: i64,
    /// Added to a wait for the call to pass.
    pub wait: i64,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Streets {
    #[default]
    TwoWay,
    AsWritten,
    Reversed,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Search {
    #[default]
    Right,
    /// The answer, or the answer plus this.
    SometimesOut(i64),
    /// No departure after t1, or t2, plus this.
    UpToT1(i64),
    UpToT2(i64),
    OnceFromZero,
    /// Rides all the way before the call, or walks all the way.
    TwoPlans,
}

impl Model {
    /// A wrong forward search is not monotone, so a binary search over it has no one result.
    /// It can stop at any departure that is in time when the next minute is not.
    pub fn could_print(&self, problem: &Problem, printed: i64) -> bool {
        let (t0, t1, t2) = (
            i64::from(problem.deadline - u32::from(self.deadline_is_late)),
            i64::from(problem.call_start),
            i64::from(problem.call_end),
        );
        let is_a_duration = self.prints_duration && printed != -1;
        let printed =
            if is_a_duration { i64::from(problem.deadline).saturating_sub(printed) } else { printed };
        let arrival =
            |departure| self.earliest(problem, departure, |now, road| self.cross(now, road, t1, t2));
        let shortest =
            |time: fn(&Road) -> u32| self.earliest(problem, 0, |now, road| now + i64::from(time(road)));
        let exact = match self.search {
            Search::TwoPlans => Some(
                (t1 + self.edges.t1_for_ends - shortest(|road| road.ride))
                    .max(t0 - shortest(|road| road.walk)),
            ),
            _ if self.is_backward => Some(-arrival(-t0)),
            Search::OnceFromZero => Some(t0 - arrival(0)),
            _ => None,
        };
        let is_in_time =
            |departure| exact.map_or_else(|| arrival(departure) <= t0, |latest| departure <= latest);
        let lowest = i64::from(self.zero_is_late);
        let highest = match self.search {
            Search::UpToT1(more) => t1 + more,
            Search::UpToT2(more) => t2 + more,
            _ => t0,
        };
        let could_find = |answer: i64| match answer {
            -1 => highest < lowest || !is_in_time(lowest),
            _ => {
                (lowest..=highest).contains(&answer)
                    && is_in_time(answer)
                    && (answer == highest || !is_in_time(answer + 1))
            }
        };
        could_find(printed)
            || self.lacks_minus_one && printed <= 0 && could_find(-1)
            || matches!(self.search, Search::SometimesOut(by) if printed >= -1 && could_find(printed.saturating_sub(by)))
    }

    /// Dijkstra's search. Backwards, times are negated.
    fn earliest(&self, problem: &Problem, ready: i64, cross: impl Fn(i64, &Road) -> i64) -> i64 {
        let (start, goal) = if self.is_backward { (problem.last, 1) } else { (1, problem.last) };
        let mut best = vec![NEVER; problem.last as usize + 1];
        best[start as usize] = ready;
        let entry =
            |time: i64, at: u32| Reverse((time, if self.style.takes_higher_first { !at } else { at }, at));
        let mut queue = BinaryHeap::from([entry(ready, start)]);
        while let Some(Reverse((now, _, at))) = queue.pop() {
            if at == goal {
                return now;
            }
            if now > best[at as usize] && !self.style.follows_stale_entries {
                continue;
            }
            for road in problem.roads.iter().filter(|road| road.from == at || road.to == at) {
                let barred = if (road.from == at) == self.is_backward {
                    Streets::AsWritten
                } else {
                    Streets::Reversed
                };
                let (next, time) = (road.from + road.to - at, cross(now, road));
                if self.streets != barred && time < best[next as usize] {
                    best[next as usize] = time;
                    queue.push(entry(time, next));
                }
            }
        }
        NEVER
    }

    fn cross(&self, now: i64, road: &Road, t1: i64, t2: i64) -> i64 {
        let (ride, walk, edges) = (i64::from(road.ride), i64::from(road.walk), self.edges);
        let starts_inside = |start| (t1 + edges.t1_for_starts..t2 + edges.t2_for_starts).contains(&start);
        let ends_inside = |end| t1 + edges.t1_for_ends < end && end <= t2 + edges.t2_for_ends;
        let is_mid_call = if self.is_backward { ends_inside(-now) } else { starts_inside(now) };
        let call_passed = edges.wait + if self.is_backward { -t1 } else { t2 };
        let now = if is_mid_call && self.moves == Moves::WaitMidCall { call_passed.max(now) } else { now };
        let start = if self.is_backward { -now - ride } else { now };
        let is_late_for_the_call = start + ride > t1 + edges.t1_for_ends;
        let clashes = match self.overlap {
            Overlap::Right => is_late_for_the_call && start < t2 + edges.t2_for_starts,
            Overlap::None => false,
            Overlap::StartInside => starts_inside(start),
            Overlap::EndInside => ends_inside(start + ride),
            Overlap::EitherInside => starts_inside(start) || ends_inside(start + ride),
            Overlap::NotOverByTheCall => is_late_for_the_call,
        };
        let has_nothing_to_wait_for = self.overlap == Overlap::NotOverByTheCall && !self.is_backward;
        match self.moves {
            _ if !clashes => now + ride,
            _ if has_nothing_to_wait_for => now + walk,
            Moves::Walk => now + walk,
            Moves::WalkMidCall if is_mid_call => now + walk,
            Moves::Wait => call_passed.max(now) + ride,
            _ => (now + walk).min(call_passed.max(now) + ride),
        }
    }
}
