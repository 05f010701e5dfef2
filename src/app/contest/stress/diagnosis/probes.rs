//! Further runs, each of which can show one kind of mistake.

use super::causes as cause;
use super::examination::{Diagnosis, ENOUGH, Examination, SMALL_CITY};
use crate::app::console::{Failure, inert};
use crate::app::contest::generate::tiny_cases;
use crate::app::contest::stress::judge::{Trial, Verdict};
use crate::app::contest::{Problem, Random, Road};
use crate::contest::statement::MAX_MINUTES;

const MOST_CHARACTERS_QUOTED: usize = 30;

pub fn byte_order_mark(it: &Examination) -> Result<Diagnosis, Failure> {
    let is_marked = it.finding.trial.run.output.starts_with("\u{FEFF}".as_bytes());
    Ok(Diagnosis::named_if(is_marked, cause::BYTE_ORDER_MARK))
}

pub fn answers_run_together(it: &Examination) -> Result<Diagnosis, Failure> {
    let (problems, trial) = it.batch()?;
    let printed = Vec::from_iter(trial.tokens().flatten().copied());
    if trial.fault == Some(Verdict::MissingOutput)
        && printed == trial.expected_text().replace('\n', "").as_bytes()
    {
        return Ok(Diagnosis::named(cause::RUN_TOGETHER));
    }
    // With a second mistake the digits differ, but there is still one for each case at least.
    let is_close =
        trial.tokens().count() == 1 && trial.odd_token().is_none() && printed.len() >= problems.len();
    Ok(Diagnosis::near(Vec::from_iter(is_close.then_some(cause::RUN_TOGETHER))))
}

pub fn no_output(it: &Examination) -> Result<Diagnosis, Failure> {
    let is_silent =
        |trial: &Trial| trial.fault == Some(Verdict::MissingOutput) && trial.tokens().next().is_none();
    // A buffer that is never flushed still spills over on a long output, so this input is short.
    let holds =
        is_silent(&it.finding.trial) && is_silent(&Trial::on(it.solution, &tiny_cases(it.seed, 100, 8))?);
    Ok(Diagnosis::named_if(holds, cause::NO_OUTPUT))
}

pub fn extra_output(it: &Examination) -> Result<Diagnosis, Failure> {
    let trial = &Trial::on(it.solution, &tiny_cases(it.seed, 400, 8))?;
    let mut numbers = trial.run.output.split(|byte| !byte.is_ascii_digit() && *byte != b'-');
    let holds =
        trial.expected.iter().all(|answer| numbers.any(|number| number == answer.to_string().as_bytes()));
    Ok(Diagnosis::named_if(holds, cause::EXTRA_OUTPUT))
}

pub fn odd_output(it: &Examination) -> Result<Diagnosis, Failure> {
    let Some(token) = it.finding.trial.odd_token() else { return Ok(Diagnosis::default()) };
    let start =
        inert(&String::from_iter(String::from_utf8_lossy(token).chars().take(MOST_CHARACTERS_QUOTED)));
    Ok(Diagnosis::default().noting(format!(
        "It prints `{start}`. A judge wants whole numbers in plain digits, with only spaces or line breaks between them."
    )))
}

pub fn stale_state(it: &Examination) -> Result<Diagnosis, Failure> {
    let problems = &it.finding.problems[..];
    let wrong = it.finding.trial.first_wrong_case().filter(|_| it.finding.fault == Verdict::WrongAnswer);
    let suspects = wrong.map_or(problems, |wrong| &problems[wrong..=wrong]);
    if problems.len() == 1 || suspects.len() > 8 || it.failures(suspects)? > 0 {
        return Ok(Diagnosis::default());
    }
    // A solution that joins its answers, or stops early, is right on one case alone too.
    if it.finding.fault == Verdict::MissingOutput {
        let (_, batch) = it.batch()?;
        let printed = batch.tokens().count();
        if batch.tokens().any(is_several_answers) {
            return Ok(Diagnosis::default());
        }
        if batch.fault == Some(Verdict::MissingOutput) && batch.first_wrong_case() == Some(printed) {
            let note = "Its answers are right as far as they go. It may stop early, as by a `return` from the loop over the cases.";
            return Ok(Diagnosis::near(vec![cause::STALE_STATE]).noting(note.to_owned()));
        }
    }
    Ok(Diagnosis::named(cause::STALE_STATE))
}

/// It is longer than any number that a program prints, or has a minus sign inside.
fn is_several_answers(token: &[u8]) -> bool {
    token.len() > i64::MIN.to_string().len() || token[1..].contains(&b'-')
}

/// The batch again, but later, so that its answers are of every size.
pub fn fixed_cap(it: &Examination) -> Result<Diagnosis, Failure> {
    let (mut problems, random) = (it.batch()?.0.clone(), &mut Random::new(it.seed));
    for problem in &mut problems {
        let most = (MAX_MINUTES - problem.deadline) >> random.between(0, 20);
        let delay = random.between(0, most);
        for time in [&mut problem.deadline, &mut problem.call_start, &mut problem.call_end] {
            *time += delay;
        }
    }
    let trial = Trial::on(it.solution, &problems)?;
    let printed = trial.numbers().unwrap_or_default();
    let Some(&cap) = printed.iter().max().filter(|&&cap| cap > 0) else { return Ok(Diagnosis::default()) };
    let is_capped =
        trial.expected.iter().zip(&printed).all(|(&expected, &printed)| printed == expected.min(cap));
    if !is_capped || trial.expected.iter().filter(|&&expected| expected > cap).count() < ENOUGH {
        return Ok(Diagnosis::default());
    }
    Ok(Diagnosis::named(cause::RANGE_TOO_SMALL).noting(format!("It never prints more than {cap}.")))
}

pub fn array_too_small(it: &Examination) -> Result<Diagnosis, Failure> {
    if it.finding.streets() <= 4 * SMALL_CITY {
        return Ok(Diagnosis::default());
    }
    // Just past an array's end the damage may not show, so this takes the city before shrinking.
    let original = it.round.problems();
    let largest = original.iter().max_by_key(|problem| problem.roads.len());
    let Some(city) = largest else { return Ok(Diagnosis::default()) };
    let timed = |slowest: u32| {
        let road = |(road, index): (&Road, u32)| Road {
            ride: 1 + index % slowest,
            walk: 2 + index % slowest,
            ..*road
        };
        Problem {
            deadline: 1_000_000,
            call_start: 1,
            call_end: 2,
            roads: city.roads.iter().zip(0..).map(road).collect(),
            ..*city
        }
    };
    let holds = it.passes_small_cases()? && it.failures(&[timed(1), timed(7)])? == 2;
    Ok(Diagnosis::named_if(holds, cause::ARRAY_TOO_SMALL))
}

pub fn overflow(it: &Examination) -> Result<Diagnosis, Failure> {
    let [problem] = &it.finding.problems[..] else { return Ok(Diagnosis::default()) };
    // Large answers alone go wrong too if they are printed as `1e+06` or `1,000`.
    if it.finding.fault == Verdict::WrongAnswer && it.finding.trial.odd_token().is_some() {
        return Ok(Diagnosis::default());
    }
    let Some(smaller) = it.with_small_times() else { return Ok(Diagnosis::default()) };
    // Still larger times must fail too, or it is about one value and not about size.
    let heavier = |grow: fn(u32) -> u32| {
        let capped = |time: u32, room: u32| grow(time).min(MAX_MINUTES - room);
        let roads = problem
            .roads
            .iter()
            .map(|road| Road { ride: capped(road.ride, 1), walk: capped(road.walk, 0), ..*road })
            .collect();
        Problem {
            deadline: capped(problem.deadline, 0),
            call_start: capped(problem.call_start, 2),
            call_end: capped(problem.call_end, 1),
            roads,
            ..*problem
        }
    };
    let holds = it.passes_small_cases()?
        && it.failures(&smaller)? == 0
        && it.failures(&[heavier(|time| time + 1), heavier(|time| 2 * time)])? > 0;
    Ok(Diagnosis::named_if(holds, cause::OVERFLOW))
}
