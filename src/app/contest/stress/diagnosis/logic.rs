//! Finds the fewest mistakes with which the model prints what a solution does.

use super::causes as cause;
use super::causes::Cause;
use super::examination::{Diagnosis, ENOUGH, Examination};
use crate::app::console::Failure;
use crate::app::contest::{Problem, Road};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A single mistake is a near fit if it leaves one case unexplained for so many wrong answers.
const WRONG_ANSWERS_FOR_A_MISS: usize = 10;

const STYLES: [Style; 3] = [
    Style { follows_stale_entries: false, takes_higher_first: false },
    Style { follows_stale_entries: true, takes_higher_first: false },
    Style { follows_stale_entries: true, takes_higher_first: true },
];

/// A mistake: the part of the model that it changes, and how. Those that allow one output
/// come before those that allow several, and so are preferred.
type Switch = (&'static Cause, Part, fn(&mut Model));

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Overlap,
    Moves,
    Streets,
    Deadline,
    Zero,
    MinusOne,
    Printed,
    Search,
}

#[rustfmt::skip]
const SWITCHES: [Switch; 24] = [
    (cause::IGNORES_CALL, Part::Overlap, |model| model.overlap = Overlap::None),
    (cause::NO_RIDE_AFTER_CALL, Part::Overlap, |model| model.overlap = Overlap::NotOverByTheCall),
    (cause::CHECKS_START_ONLY, Part::Overlap, |model| model.overlap = Overlap::StartInside),
    (cause::CHECKS_END_ONLY, Part::Overlap, |model| model.overlap = Overlap::EndInside),
    (cause::SPANS_CALL, Part::Overlap, |model| model.overlap = Overlap::EitherInside),
    (cause::NEVER_WAITS, Part::Moves, |model| model.moves = Moves::Walk),
    (cause::NO_WAIT_MID_CALL, Part::Moves, |model| model.moves = Moves::WalkMidCall),
    (cause::NEVER_WALKS, Part::Moves, |model| model.moves = Moves::Wait),
    (cause::NO_WALK_MID_CALL, Part::Moves, |model| model.moves = Moves::WaitMidCall),
    (cause::ONE_WAY, Part::Streets, |model| model.streets = Streets::AsWritten),
    (cause::ONE_WAY, Part::Streets, |model| model.streets = Streets::Reversed),
    (cause::DEADLINE, Part::Deadline, |model| model.deadline_is_late = true),
    (cause::ZERO_IS_LATE, Part::Zero, |model| model.zero_is_late = true),
    (cause::PRINTS_DURATION, Part::Printed, |model| model.prints_duration = true),
    (cause::FIXED_DURATION, Part::Search, |model| model.search = Search::OnceFromZero),
    (cause::NO_RIDE_AFTER_CALL, Part::Search, |model| model.search = Search::TwoPlans),
    (cause::RANGE_TOO_SMALL, Part::Search, |model| model.search = Search::UpToT1(0)),
    (cause::RANGE_TOO_SMALL, Part::Search, |model| model.search = Search::UpToT1(-1)),
    (cause::RANGE_TOO_SMALL, Part::Search, |model| model.search = Search::UpToT2(0)),
    (cause::RANGE_TOO_SMALL, Part::Search, |model| model.search = Search::UpToT2(-1)),
    (cause::RANGE_TOO_SMALL, Part::Search, |model| model.search = Search::UpToT1(1)),
    (cause::MISSING_MINUS_ONE, Part::MinusOne, |model| model.lacks_minus_one = true),
    (cause::SEARCH_OFF_BY_ONE, Part::Search, |model| model.search = Search::SometimesOut(-1)),
    (cause::SEARCH_OFF_BY_ONE, Part::Search, |model| model.search = Search::SometimesOut(1)),
];

struct Evidence<'a> {
    problem: &'a Problem,
    expected: i64,
    printed: i64,
}

/// A model, and the mistakes that it makes.
type Hypothesis = (Vec<&'static Cause>, Model);

impl Evidence<'_> {
    fn is_wrong(&self) -> bool {
        self.printed != self.expected
    }
}

pub fn mistaken_logic(it: &Examination) -> Result<Diagnosis, Failure> {
    let (problems, trial) = it.batch()?;
    let outputs = problems.iter().zip(&trial.expected).zip(trial.numbers().unwrap_or_default());
    let mut cases = Vec::from_iter(outputs.map(|((problem, &expected), printed)| Evidence {
        problem,
        expected,
        printed,
    }));
    if cases.iter().filter(|case| case.is_wrong()).count() < ENOUGH {
        return Ok(Diagnosis::default());
    }
    // A model that does not fit then fails on the first few.
    cases.sort_by_key(|case| !case.is_wrong());
    let (candidates, all) = (candidates(), Vec::from_iter(&cases));
    let causes = exact_fit(&candidates, &all).or_else(|| settles_too_early(&candidates, &all));
    Ok(match causes {
        Some(causes) => Diagnosis { causes, ..Diagnosis::default() },
        None => near_fit(&candidates, &all),
    })
}

/// How many of the cases a model does not explain. It stops counting past `most`.
fn misses(model: &Model, cases: &[&Evidence], most: usize) -> usize {
    cases.iter().filter(|case| !model.could_print(case.problem, case.printed)).take(most + 1).count()
}

fn exact_fit(candidates: &[Hypothesis], cases: &[&Evidence]) -> Option<Vec<&'static Cause>> {
    let (causes, _) = candidates.iter().find(|(_, model)| misses(model, cases, 0) == 0)?;
    // A second mistake that explains only a case or two may do so by chance.
    let mut singles = candidates.iter().filter(|(causes, _)| causes.len() == 1);
    let is_chance = causes.len() == 2 && singles.any(|(_, model)| misses(model, cases, ENOUGH) < ENOUGH);
    (!is_chance).then(|| causes.clone())
}

/// What such a search prints depends on the order of its heap and lists. So it is not modelled,
/// but shows as a fit on just the cities with one route.
fn settles_too_early(candidates: &[Hypothesis], cases: &[&Evidence]) -> Option<Vec<&'static Cause>> {
    let (trees, others): (Vec<_>, Vec<_>) =
        cases.iter().partition(|case| case.problem.roads.len() < case.problem.last as usize);
    let causes = exact_fit(candidates, &trees)?;
    let holds = match causes[..] {
        [] => others.iter().all(|case| case.printed <= case.expected),
        // Beside another mistake, a few stray answers may come of how the search is written.
        [_] => near_fit(candidates, cases).close_to.is_empty(),
        _ => false,
    };
    holds.then(|| [&causes[..], &[cause::SETTLES_TOO_EARLY]].concat())
}

fn near_fit(candidates: &[Hypothesis], cases: &[&Evidence]) -> Diagnosis {
    let most = cases.iter().filter(|case| case.is_wrong()).count() / WRONG_ANSWERS_FOR_A_MISS;
    // An answer that is a minute out fits too many mistakes to be given the benefit of a doubt.
    let is_plain =
        |(causes, model): &&Hypothesis| causes.len() == 1 && !matches!(model.search, Search::SometimesOut(_));
    let fits = candidates.iter().filter(is_plain).map(|(causes, model)| (causes, misses(model, cases, most)));
    match fits.min_by_key(|&(_, misses)| misses) {
        Some((causes, misses)) if misses <= most => Diagnosis::near(causes.clone()).noting(format!(
            "That would explain all but {misses} of its answers to {} small cases.",
            cases.len()
        )),
        _ => Diagnosis::default(),
    }
}

/// Every model with up to two mistakes, in both directions and each style, the simplest first.
fn candidates() -> Vec<Hypothesis> {
    let singles = SWITCHES.iter().map(|switch| vec![switch]);
    let pairs = SWITCHES.iter().enumerate().flat_map(|(index, first)| {
        SWITCHES[index..].iter().filter(|second| second.1 != first.1).map(move |second| vec![first, second])
    });
    let mut candidates = Vec::new();
    for switches in [Vec::new()].into_iter().chain(singles).chain(pairs) {
        for (edges, is_backward) in every_edges().flat_map(|edges| [(edges, false), (edges, true)]) {
            let mut model = Model { is_backward, edges, ..Model::default() };
            switches.iter().for_each(|switch| (switch.2)(&mut model));
            let mut causes = Vec::from_iter(switches.iter().map(|switch| switch.0));
            // Beside a mistake in the crossing rule, a minute either way is part of that mistake.
            if model.overlap == Overlap::Right
                && model.moves == Moves::Both
                && model.search != Search::TwoPlans
            {
                let (at_start, at_end) = if is_backward { (edges.wait, 0) } else { (0, edges.wait) };
                if edges.t1_for_ends != 0 || at_start != 0 {
                    causes.push(cause::CALL_START);
                }
                if edges.t2_for_starts != 0 || at_end != 0 {
                    causes.push(cause::CALL_END);
                }
            }
            if causes.len() <= 2 && !(is_backward && model.search == Search::OnceFromZero) {
                candidates.extend(STYLES.map(|style| (causes.clone(), Model { style, ..model })));
            }
        }
    }
    candidates.sort_by_key(|(causes, model)| (causes.len(), matches!(model.search, Search::SometimesOut(_))));
    candidates
}

fn every_edges() -> impl Iterator<Item = Edges> {
    let shift = |digit: i64| [0, 1, -1][digit as usize % 3];
    (0..108).map(move |code| Edges {
        t1_for_ends: shift(code),
        t2_for_starts: shift(code / 3),
        wait: shift(code / 9),
        t1_for_starts: code / 27 % 2,
        t2_for_ends: -(code / 54),
    })
}

// One small solver, with a switch for each mistake of logic. It is meant for tiny cases.

const NEVER: i64 = i64::MAX / 4;

#[derive(Clone, Copy, Default)]
struct Model {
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
    fn could_print(&self, problem: &Problem, printed: i64) -> bool {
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
