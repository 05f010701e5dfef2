//! Compares a run with the right answers, token by token, as a judge does.

use super::reaper;
use super::solution::{Ending, Run, Solution};
use crate::app::console::Failure;
use crate::app::contest::{Problem, answers, input_text, parse_answers};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::process::{Command, Stdio};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    WrongAnswer,
    MissingOutput,
    ExtraOutput,
    Crash,
    TimeOut,
    Memory,
}

/// A run on some input, and what was wrong with it.
#[derive(Clone)]
pub struct Trial {
    pub expected: Vec<i64>,
    pub run: Run,
    pub fault: Option<Verdict>,
}

/// A failed trial, with its input.
#[derive(Clone)]
pub struct Finding {
    pub problems: Vec<Problem>,
    pub fault: Verdict,
    pub trial: Trial,
}

impl Trial {
    pub fn new(solution: Solution, TestFile { input, expected }: TestFile) -> Result<Trial, Failure> {
        let mut trial = Trial { expected, run: solution.run(input)?, fault: None };
        let printed = trial.tokens().count();
        let is_out_of_heap = String::from_utf8_lossy(&trial.run.error_tail)
            .contains("java.lang.OutOfMemoryError")
            && trial.first_wrong_case().is_some();
        let is_too_large =
            !solution.program.has_capped_heap && trial.run.peak_bytes > solution.memory_limit_bytes;
        trial.fault = match trial.run.ending {
            Ending::TimedOut | Ending::Stalled => Some(Verdict::TimeOut),
            Ending::Flooded => Some(Verdict::ExtraOutput),
            _ if is_out_of_heap => Some(Verdict::Memory),
            Ending::Exited(status) if !status.success() => Some(Verdict::Crash),
            _ if printed < trial.expected.len() => Some(Verdict::MissingOutput),
            _ if printed > trial.expected.len() => Some(Verdict::ExtraOutput),
            _ if trial.first_wrong_case().is_some() => Some(Verdict::WrongAnswer),
            _ if is_too_large => Some(Verdict::Memory),
            _ => None,
        };
        Ok(trial)
    }

    pub fn on(solution: Solution, problems: &[Problem]) -> Result<Trial, Failure> {
        Trial::ignoring_memory(solution, TestFile::of_text(&input_text(problems))?)
    }

    /// For cases that we hold in memory, which would count towards the solution's.
    pub fn ignoring_memory(solution: Solution, file: TestFile) -> Result<Trial, Failure> {
        Trial::new(Solution { memory_limit_bytes: u64::MAX, ..solution }, file)
    }

    pub fn expected_text(&self) -> String {
        self.expected.iter().map(|answer| format!("{answer}\n")).collect()
    }

    pub fn tokens(&self) -> impl Iterator<Item = &[u8]> {
        self.run.output.split(u8::is_ascii_whitespace).filter(|token| !token.is_empty())
    }

    /// The first case, from 0, whose answer is wrong or missing.
    pub fn first_wrong_case(&self) -> Option<usize> {
        let mut tokens = self.tokens();
        self.expected.iter().position(|answer| tokens.next() != Some(answer.to_string().as_bytes()))
    }

    /// The first that is no whole number in plain digits, such as `1e+06` or `5,7`.
    pub fn odd_token(&self) -> Option<&[u8]> {
        self.tokens().find(|token| !token.iter().all(|&byte| byte.is_ascii_digit() || byte == b'-'))
    }

    /// The printed answers, if there is one number for each case.
    pub fn numbers(&self) -> Option<Vec<i64>> {
        let number = |token| std::str::from_utf8(token).ok()?.parse().ok();
        let numbers: Vec<i64> = self.tokens().map(number).collect::<Option<_>>()?;
        (numbers.len() == self.expected.len()).then_some(numbers)
    }
}

impl Finding {
    /// Runs the solution on `problems`. `None` if it gets them right.
    pub fn seek(solution: Solution, problems: Vec<Problem>) -> Result<Option<Finding>, Failure> {
        let trial = Trial::on(solution, &problems)?;
        Ok(trial.fault.map(|fault| Finding { problems, fault, trial }))
    }

    pub fn streets(&self) -> usize {
        self.problems.iter().map(|problem| problem.roads.len()).sum()
    }
}

// An input in a temporary file, with its right answers.

pub struct TestFile {
    pub input: File,
    pub expected: Vec<i64>,
}

impl TestFile {
    pub fn of_text(text: &str) -> Result<TestFile, Failure> {
        TestFile::with_answers(text, answers(text))
    }

    pub fn with_answers(text: &str, expected: Vec<i64>) -> Result<TestFile, Failure> {
        let input = filled(|file| file.write_all(text.as_bytes())).map_err(cannot_prepare)?;
        Ok(TestFile { input, expected })
    }

    /// Has other processes generate and solve it. A child's peak memory starts at its
    /// parent's, so doing that here would inflate the solution's figure.
    pub fn generated(arguments: &[String]) -> Result<TestFile, Failure> {
        let prepare = || {
            let mut input =
                filled(|file| ourselves(arguments, Stdio::null(), file.try_clone()?.into()).map(drop))?;
            let output = ourselves(&[], input.try_clone()?.into(), Stdio::piped())?;
            input.rewind()?;
            Ok(TestFile { input, expected: parse_answers(&output) })
        };
        prepare().map_err(cannot_prepare)
    }
}

fn filled(fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<File> {
    let mut file = tempfile::tempfile()?;
    fill(&mut file)?;
    file.rewind()?;
    Ok(file)
}

fn ourselves(arguments: &[String], input: Stdio, output: Stdio) -> io::Result<Vec<u8>> {
    let mut command = Command::new(std::env::current_exe()?);
    let run = reaper::run_to_end(command.args(arguments).stdin(input).stdout(output))?;
    match run.status.success() {
        true => Ok(run.stdout),
        false => Err(io::Error::other(format!("{}; {}", run.status, String::from_utf8_lossy(&run.stderr)))),
    }
}

fn cannot_prepare(error: io::Error) -> Failure {
    Failure::new(format!("cannot put an input in a temporary file: {error}"))
}
