//! `leaveby solve`

use crate::app::console::{Failure, Input, Outcome};
use crate::app::contest::blame;
use crate::contest;
use std::io;
use std::path::PathBuf;

#[derive(clap::Args, Default)]
#[command(after_help = "Examples:\n  leaveby solve input.txt\n  leaveby < input.txt > answers.txt")]
pub struct Options {
    /// Input in the contest format; standard input if absent or `-`
    pub file: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let input = Input::open(options.file.as_deref())?;
    input.prompt("Type or paste it");
    let output = io::stdout().lock();
    let solved = if input.is_terminal {
        contest::solve_interactive(&input, output)
    } else if let Some(file) = input.as_file() {
        contest::solve_file(&file, output)
    } else {
        contest::solve(&input, output)
    };
    solved.map_err(|error| blame(&input, &error))?;
    Ok(Outcome::Success)
}
