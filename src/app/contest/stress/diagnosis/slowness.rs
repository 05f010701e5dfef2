//! How far a time-out is from passing, and what the time goes into.

use super::causes as cause;
use super::examination::{Diagnosis, Examination, SMALL_CITY};
use crate::app::console::Failure;
use crate::app::contest::Problem;
use crate::app::contest::generate::Shape;
use crate::app::contest::stress::judge::{Trial, Verdict};
use crate::app::contest::stress::rounds::Round;
use crate::app::contest::stress::solution::{Ending, Solution};
use crate::contest::statement::MAX_STREETS;
use std::time::Duration;

/// A solution that finishes within so many times the limit is only slightly slow.
const SLIGHTLY: u32 = 3;

/// A city with more streets is large.
const LARGE_CITY: usize = 3000;

/// One large city is held against so many small ones with as many streets in all. Quadratic work is that many
/// times as slow on the large one. Caches and a logarithm make it about 3 times as slow, and at worst 8.
const SMALL_CITIES: u32 = 64;
const PAST_ANY_CACHE: u32 = 12;

/// Small times make any binary search about three times as quick, and a loop over minutes far more.
const FAR_QUICKER: u32 = 10;

pub fn examine(it: &Examination) -> Result<Diagnosis, Failure> {
    let patient = Solution { time_limit: SLIGHTLY * it.solution.time_limit, ..it.solution };
    let trial = Trial::on(patient, &it.finding.problems)?;
    let finished_in = (trial.fault != Some(Verdict::TimeOut)).then_some(trial.run.time);
    let streets = it.finding.streets();
    let mut diagnosis = if streets <= LARGE_CITY && is_quick_with_small_times(it, finished_in)? {
        let note = "It is quick on the same cities with small times, so look for a loop over minutes, or an overflow.";
        Diagnosis::default().noting(note.to_owned())
    } else if streets <= 10 * SMALL_CITY {
        Diagnosis::named_if(finished_in.is_none(), cause::NEVER_ENDS)
    } else if it.finding.problems.len() < 100 {
        Diagnosis::named_if(is_quadratic(it, finished_in)?, cause::QUADRATIC)
    } else {
        Diagnosis::named_if(is_slow_for_each_case(it)?, cause::WORK_PER_CASE)
    };
    let is_too_slow_later = finished_in.is_some() && times_out_at_full_size(it, patient)?;
    diagnosis.notes.insert(0, how_slow(it, &trial, is_too_slow_later));
    Ok(diagnosis)
}

/// Just missing the limit on a small input says little of a large one. False if the input was at full size.
fn times_out_at_full_size(it: &Examination, patient: Solution) -> Result<bool, Failure> {
    let shape = match it.round {
        Round::Generated { streets: MAX_STREETS, .. } => return Ok(false),
        Round::Generated { shape, .. } => shape,
        Round::Own(..) | Round::Sample => Shape::Many,
    };
    Ok(Trial::on(patient, &shape.generate(it.seed, MAX_STREETS))?.fault == Some(Verdict::TimeOut))
}

/// `trial` had the longer limit.
fn how_slow(it: &Examination, trial: &Trial, is_too_slow_at_full_size: bool) -> String {
    let limit = it.solution.time_limit.as_secs_f64();
    // One that sleeps uses the clock, but no processor.
    let was_idle = matches!(it.finding.trial.run.ending, Ending::Stalled);
    let seconds = if was_idle { trial.run.clock_time } else { trial.run.time }.as_secs_f64();
    let finishes = format!("finishes in {seconds:.2} s, which is {:.1} times the limit", seconds / limit);
    let longer = f64::from(SLIGHTLY) * limit;
    match (trial.fault, trial.run.ending) {
        _ if is_too_slow_at_full_size => format!(
            "It is hopeless as it is: on this input it {finishes}, but on a full-size one it is still running after {longer:.1} s."
        ),
        (None, _) => format!(
            "It is slightly slow: given longer, it {finishes}. Tuning it, or a quicker judge, may be enough."
        ),
        (Some(Verdict::TimeOut), Ending::Stalled) => format!(
            "It is hopeless as it is: after {longer:.1} s, {SLIGHTLY} times the limit, it still sits idle, waiting for something."
        ),
        (Some(Verdict::TimeOut), _) => format!(
            "It is hopeless as it is: after {longer:.1} s, {SLIGHTLY} times the limit, it is still running."
        ),
        (Some(_), _) => {
            format!(
                "It is slightly slow, but that is not all: given longer, it {finishes}, and fails in another way."
            )
        }
    }
}

/// False if the times are small already. `finished_in` is with the times as they are.
fn is_quick_with_small_times(it: &Examination, finished_in: Option<Duration>) -> Result<bool, Failure> {
    let Some(smaller) = it.with_small_times() else { return Ok(false) };
    let trial = Trial::on(it.solution, &smaller)?;
    let as_they_are = finished_in.unwrap_or(SLIGHTLY * it.solution.time_limit);
    Ok(trial.fault != Some(Verdict::TimeOut) && FAR_QUICKER * trial.run.time < as_they_are)
}

/// Whether its streets take far longer in one city than in many. `finished_in` is on the whole input.
///
/// How the time grows from one size to the next says too little: where a city outgrows a cache, four times the
/// streets can take nine times as long. But that is one step of a bounded size.
fn is_quadratic(it: &Examination, finished_in: Option<Duration>) -> Result<bool, Failure> {
    if it.finding.problems.iter().all(|problem| problem.roads.len() <= LARGE_CITY) {
        return Ok(false);
    }
    // The user's own city is held against grids, of which no search can skip a part.
    let (shape, seed, mut streets) = match it.round {
        Round::Generated { shape, seed, streets } => (shape, seed, streets),
        Round::Own(..) | Round::Sample => (Shape::Grid, it.seed, it.finding.streets() as u32),
    };
    let time_on = |problems: &[Problem]| -> Result<_, Failure> {
        let trial = Trial::on(it.solution, problems)?;
        Ok((trial.fault != Some(Verdict::TimeOut)).then_some(trial.run.time))
    };
    let start_up = time_on(&shape.generate(seed, SMALL_CITY as u32))?.unwrap_or_default();
    let (mut on_one, mut at_least) = (finished_in, SLIGHTLY * it.solution.time_limit);
    loop {
        // A street less in each keeps the intersections within the statement's limit too.
        let small = |index| shape.generate(seed.wrapping_add(u64::from(index)), streets / SMALL_CITIES - 1);
        let on_many = time_on(&Vec::from_iter((0..SMALL_CITIES).flat_map(small)))?;
        let work = |time: Duration| time.saturating_sub(start_up);
        if on_many.is_some_and(|on_many| work(on_one.unwrap_or(at_least)) > PAST_ANY_CACHE * work(on_many)) {
            return Ok(true);
        }
        // If the large city did not finish, its time is too little known. A smaller one may finish.
        streets /= 4;
        if on_one.is_some() || streets <= LARGE_CITY as u32 || !matches!(it.round, Round::Generated { .. }) {
            return Ok(false);
        }
        (on_one, at_least) = (time_on(&shape.generate(seed, streets))?, it.solution.time_limit);
    }
}

/// Whether a tenth of the cases are slow too, and far slower than one city with as many streets.
/// A hang is in one case, and a solution that is slow all round is as slow on the city.
fn is_slow_for_each_case(it: &Examination) -> Result<bool, Failure> {
    let tenth = &it.finding.problems[..it.finding.problems.len() / 10];
    let streets = tenth.iter().map(|problem| problem.roads.len() as u32).sum();
    let start_up = Trial::on(it.solution, &tenth[..1])?.run.time;
    let on_the_cases = Trial::on(it.solution, tenth)?;
    let on_one_city = Trial::on(it.solution, &Shape::Sparse.generate(it.seed, streets))?;
    let [many, one] = [&on_the_cases, &on_one_city].map(|trial| trial.run.time.saturating_sub(start_up));
    Ok(on_the_cases.fault.is_none() && 25 * many > it.solution.time_limit && many > 3 * one)
}
