//! An input in a temporary file, with its right answers.

use super::reaper;
use crate::app::console::Failure;
use crate::app::contest::problem::{answers, parse_answers};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::process::{Command, Stdio};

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
