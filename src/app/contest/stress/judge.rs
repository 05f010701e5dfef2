//! Compares a run with the right answers, token by token, as a judge does.

use super::running::solution::{Ending, Run, Solution};
use super::running::test_file::TestFile;
use crate::app::console::Failure;
use crate::app::contest::problem::{Problem, input_text};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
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
    pub fault: Option<Fault>,
}

/// A failed trial, with its input.
#[derive(Clone)]
pub struct Finding {
    pub problems: Vec<Problem>,
    pub fault: Fault,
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
            Ending::TimedOut | Ending::Stalled => Some(Fault::TimeOut),
            Ending::Flooded => Some(Fault::ExtraOutput),
            _ if is_out_of_heap => Some(Fault::Memory),
            Ending::Exited(status) if !status.success() => Some(Fault::Crash),
            _ if printed < trial.expected.len() => Some(Fault::MissingOutput),
            _ if printed > trial.expected.len() => Some(Fault::ExtraOutput),
            _ if trial.first_wrong_case().is_some() => Some(Fault::WrongAnswer),
            _ if is_too_large => Some(Fault::Memory),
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
