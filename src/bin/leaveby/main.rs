//! The `leaveby` command.

mod cli;
mod console;
mod contest;
mod manual;
mod plan;
mod planning;
mod serve;

use clap::CommandFactory;
use cli::{Cli, Command};
use console::{Failure, Outcome};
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
    match Cli::command_from_arguments()? {
        Command::Solve(options) => contest::solve::run(&options),
        Command::Explain(options) => contest::explain::run(&options),
        Command::Gen(options) => contest::generate::run(&options),
        Command::Stress(options) => contest::stress::run(&options),
        Command::Plan(options) => plan::run(&options),
        Command::Serve(options) => serve::run(&options),
        Command::Validate(options) => contest::validate::run(&options),
        Command::Bundle => contest::bundle::run(),
        Command::Completions { shell } => manual::completions(Cli::command(), shell),
        Command::Man => manual::man(Cli::command()),
    }
}
