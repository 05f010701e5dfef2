//! The `leaveby` command.

mod cli;
mod commands;
mod console;
mod explain;
mod failure;
mod generate;
mod input;
mod plan;
mod problem;
mod random;
mod stress;

use cli::{Cli, Command};
use failure::{Failure, Outcome};
use std::process::ExitCode;

fn main() -> ExitCode {
    match run() {
        Ok(Outcome::Success) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Ok(Outcome::Negative) => ExitCode::from(1),
        Err(Failure::Unusable(message)) => {
            console::remark(&format!("leaveby: {message}"));
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<Outcome, Failure> {
    match Cli::command_from_arguments() {
        Command::Solve(options) => commands::solve::run(&options),
        Command::Explain(options) => commands::explain::run(&options),
        Command::Gen(options) => commands::generate::run(&options),
        Command::Stress(options) => commands::stress::run(&options),
        Command::Plan(options) => commands::plan::run(&options),
        Command::Validate(options) => commands::validate::run(&options),
        Command::Bundle => commands::bundle::run(),
    }
}
