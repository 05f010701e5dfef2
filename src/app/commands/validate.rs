//! `leaveby validate`

use crate::app::console::{self, Failure, Input, Outcome};
use crate::app::contest::blame;
use crate::contest;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Exits 0 if the file is valid, and 1 with its first 20 violations if not.

Example:
  leaveby validate tests/01.in")]
pub struct Options {
    /// Input in the contest format; standard input if absent or `-`
    file: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let input = Input::open(options.file.as_deref())?;
    input.prompt("Paste it and press Ctrl-D");
    let report = contest::validate(&input).map_err(|error| blame(&input, &error))?;
    let (count, listed) = (report.count(), report.violations().len());
    let summary = match count {
        0 => "valid".to_owned(),
        _ if count == listed as u64 => console::counted(count, "violation"),
        _ => format!("{count} violations; the first {listed} are listed"),
    };
    let findings = report.violations().iter().map(ToString::to_string);
    let lines = findings.chain([summary]);
    let text: String = lines.map(|line| format!("{}: {line}\n", input.name)).collect();
    console::conclude(&text, if count == 0 { Outcome::Success } else { Outcome::Negative })
}
