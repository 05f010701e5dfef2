//! Finds the fewest mistakes with which the model prints what a solution does.

use super::causes::{self as cause, Cause};
use super::model::{Edges, Model, Moves, Overlap, Search, Streets};
use crate::contest::problem::Problem;

/// Fewer wrong answers than this could fit a mistake by chance.
const ENOUGH: usize = 3;

/// A single mistake may leave one case unexplained for so many wrong answers.
const WRONG_ANSWERS_FOR_A_MISS: usize = 25;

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
    Search,
}

#[rustfmt::skip]
const SWITCHES: [Switch; 23] = [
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

pub struct Evidence<'a> {
    pub problem: &'a Problem,
    pub expected: i64,
    pub printed: i64,
}

pub fn causes(mut cases: Vec<Evidence>) -> Vec<&'static Cause> {
    // A model that does not fit then fails on the first few.
    cases.sort_by_key(|case| case.printed == case.expected);
    if cases.get(ENOUGH - 1).is_none_or(|case| case.printed == case.expected) {
        return Vec::new();
    }
    let candidates = candidates();
    let fitting = |cases: &[&Evidence]| {
        // A second mistake is not named for the sake of a few cases. They may come of a harmless
        // difference from the model, such as leaving an intersection twice.
        let spare =
            cases.iter().filter(|case| case.printed != case.expected).count() / WRONG_ANSWERS_FOR_A_MISS;
        let fits = candidates.iter().filter_map(|(causes, model)| {
            // An answer that is a minute out fits too many mistakes to be given the benefit of a doubt.
            let is_loose = matches!(model.search, Search::SometimesOut(_));
            let allowed = if causes.len() == 1 && !is_loose { spare } else { 0 };
            let misses = cases
                .iter()
                .filter(|case| !model.could_print(case.problem, case.printed))
                .take(allowed + 1)
                .count();
            (misses <= allowed).then_some((causes, misses))
        });
        let mut best: Option<(&Vec<&Cause>, usize)> = None;
        for (causes, misses) in fits {
            best = best
                .filter(|best| (best.0.len(), best.1) <= (causes.len(), misses))
                .or(Some((causes, misses)));
            if misses == 0 {
                break;
            }
        }
        best
    };
    if let Some((causes, _)) = fitting(&Vec::from_iter(&cases)) {
        return causes.clone();
    }
    // What a search that settles too early prints depends on the order of its heap and lists.
    // So that is not modelled, but shows as a fit on just the cities with one route.
    let (trees, others): (Vec<_>, Vec<_>) =
        cases.iter().partition(|case| case.problem.roads.len() < case.problem.last as usize);
    match fitting(&trees) {
        Some((causes, _)) if causes.is_empty() && others.iter().any(|case| case.printed > case.expected) => {
            Vec::new()
        }
        Some((causes, _)) if causes.len() < 2 => [&causes[..], &[cause::SETTLES_TOO_EARLY]].concat(),
        _ => Vec::new(),
    }
}

/// Every model with up to two mistakes, in both directions, the simplest first.
fn candidates() -> Vec<(Vec<&'static Cause>, Model)> {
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
                candidates.push((causes, model));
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
