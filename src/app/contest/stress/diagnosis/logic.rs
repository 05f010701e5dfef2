//! Finds the fewest mistakes with which the model prints what a solution does.

use super::causes::{self as cause, Cause};
use super::examination::{Diagnosis, ENOUGH, Examination};
use super::model::{Edges, Model, Moves, Overlap, Search, Streets, Style};
use crate::app::console::Failure;
use crate::app::contest::problem::Problem;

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
type Candidate = (Vec<&'static Cause>, Model);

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

fn exact_fit(candidates: &[Candidate], cases: &[&Evidence]) -> Option<Vec<&'static Cause>> {
    let (causes, _) = candidates.iter().find(|(_, model)| misses(model, cases, 0) == 0)?;
    // A second mistake that explains only a case or two may do so by chance.
    let mut singles = candidates.iter().filter(|(causes, _)| causes.len() == 1);
    let is_chance = causes.len() == 2 && singles.any(|(_, model)| misses(model, cases, ENOUGH) < ENOUGH);
    (!is_chance).then(|| causes.clone())
}

/// What such a search prints depends on the order of its heap and lists. So it is not modelled,
/// but shows as a fit on just the cities with one route.
fn settles_too_early(candidates: &[Candidate], cases: &[&Evidence]) -> Option<Vec<&'static Cause>> {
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

fn near_fit(candidates: &[Candidate], cases: &[&Evidence]) -> Diagnosis {
    let most = cases.iter().filter(|case| case.is_wrong()).count() / WRONG_ANSWERS_FOR_A_MISS;
    // An answer that is a minute out fits too many mistakes to be given the benefit of a doubt.
    let is_plain =
        |(causes, model): &&Candidate| causes.len() == 1 && !matches!(model.search, Search::SometimesOut(_));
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
fn candidates() -> Vec<Candidate> {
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
