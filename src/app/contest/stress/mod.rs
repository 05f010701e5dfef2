//! Finds, shrinks and explains a failure of someone's solution.

mod diagnosis;
mod judge;
mod languages;
mod program;
mod reaper;
pub mod report;
pub mod rounds;
mod shrink;
mod solution;

use crate::app::console::{Failure, show_status};
use diagnosis::diagnose;
use diagnosis::examination::{Diagnosis, Examination};
use judge::{Finding, Trial, Verdict};
use program::Program;
use rounds::Round;
use shrink::Shrinker;
use solution::Solution;
use std::ffi::OsString;
use std::time::Duration;

/// A time-out on this few streets is a hang, worth shrinking. On more it may be plain
/// slowness, and a smaller input would only make it harder to see.
const HANG_STREETS: usize = 3000;

/// While shrinking a hang, a run counts as hung after this long. The result is then
/// confirmed against the real limit.
const HANG_PROBE: Duration = Duration::from_millis(300);

pub struct Limits {
    pub time: Duration,
    pub memory_mebibytes: u32,
    pub shrinking: Duration,
}

pub struct Session<'a> {
    pub conclusion: Conclusion<'a>,
    /// On what it took to build the source.
    pub notes: Vec<String>,
}

pub enum Conclusion<'a> {
    Passed(Tally),
    Failed(Box<Failed<'a>>),
}

pub struct Failed<'a> {
    pub finding: Finding,
    pub round: Round<'a>,
    pub shrinking: Shrinking,
    pub diagnosis: Diagnosis,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shrinking {
    Complete,
    OutOfTime,
    NotTried,
}

/// What the rounds so far came to. The names are those of rounds.
#[derive(Default)]
pub struct Tally {
    pub inputs: usize,
    pub cases: usize,
    pub slowest: (Duration, String),
    pub largest: (u64, String),
}

pub fn test<'a>(
    command: &[OsString],
    own: Option<Round<'a>>,
    limits: &Limits,
    seed: u64,
) -> Result<Session<'a>, Failure> {
    let scratch = tempfile::tempdir()
        .map_err(|error| Failure::new(format!("cannot make a temporary folder: {error}")))?;
    let folder = scratch.path().to_owned();
    let tidy_up = move || {
        show_status("");
        let _ = std::fs::remove_dir_all(&folder);
    };
    reaper::install(tidy_up).map_err(|error| Failure::new(format!("cannot watch for Ctrl-C: {error}")))?;
    show_status("compiling");
    let program = &Program::prepare(command, scratch.path(), limits.memory_mebibytes)?;
    let solution = Solution {
        program,
        time_limit: limits.time,
        memory_limit_bytes: u64::from(limits.memory_mebibytes) << 20,
    };
    let notes = program.build.as_ref().map_or(Vec::new(), |build| build.notes.clone());
    let (rounds, mut tally) = (rounds::all(own, seed), Tally::default());
    for &round in &rounds {
        show_status(&format!("{}/{}: {}", tally.inputs + 1, rounds.len(), round.name()));
        let trial = Trial::new(solution, round.test_file()?)?;
        if let Some(fault) = trial.fault {
            let finding = Finding { problems: round.problems(), fault, trial };
            let (finding, shrinking) = shrink(solution, finding, limits, seed)?;
            show_status("looking for the cause");
            let diagnosis = diagnose(&Examination::new(solution, &finding, round, seed))?;
            let conclusion = Conclusion::Failed(Box::new(Failed { finding, round, shrinking, diagnosis }));
            return Ok(Session { conclusion, notes });
        }
        tally.inputs += 1;
        tally.cases += trial.expected.len();
        tally.slowest = tally.slowest.max((trial.run.time, round.name()));
        tally.largest = tally.largest.max((trial.run.peak_bytes, round.name()));
    }
    Ok(Session { conclusion: Conclusion::Passed(tally), notes })
}

fn shrink(
    solution: Solution,
    finding: Finding,
    limits: &Limits,
    seed: u64,
) -> Result<(Finding, Shrinking), Failure> {
    let is_slow = finding.fault == Verdict::TimeOut && finding.streets() > HANG_STREETS;
    if is_slow || finding.fault == Verdict::Memory {
        return Ok((finding, Shrinking::NotTried));
    }
    let shrunk = |solution, finding| {
        let (finding, is_complete) = Shrinker::new(solution, finding, limits.shrinking).finish(seed)?;
        Ok((finding, if is_complete { Shrinking::Complete } else { Shrinking::OutOfTime }))
    };
    if finding.fault != Verdict::TimeOut || limits.time <= HANG_PROBE {
        return shrunk(solution, finding);
    }
    let (small, shrinking) = shrunk(Solution { time_limit: HANG_PROBE, ..solution }, finding.clone())?;
    Ok(match Finding::seek(solution, small.problems)? {
        Some(confirmed) if confirmed.fault == Verdict::TimeOut => (confirmed, shrinking),
        _ => (finding, Shrinking::NotTried),
    })
}
