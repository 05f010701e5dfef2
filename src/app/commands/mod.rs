//! The command line's grammar. Each command has a file, with its flags and what it prints.

#[cfg(feature = "cli")]
mod day;
mod explain;
mod generate;
#[cfg(not(feature = "cli"))]
mod left_out;
mod manual;
#[cfg(feature = "cli")]
mod plan;
#[cfg(feature = "cli")]
mod planning;
#[cfg(feature = "cli")]
mod serve;
mod solve;
mod stress;
#[cfg(feature = "cli")]
mod telling;
mod validate;

#[cfg(not(feature = "cli"))]
use self::{left_out as day, left_out as plan, left_out as serve};
use super::console::{self, Failure, Outcome};
use super::contest::bundle;
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::path::Path;

const EXAMPLES: &str = "\
Examples:
  leaveby input.txt                    Print the answers, as a judge expects
  leaveby explain input.txt --case 3   Show the journey behind an answer
  leaveby validate input.txt           Check a test against the statement
  leaveby gen --shape grid             Write a full-size test
  leaveby stress sol.cpp               Find out why your solution is wrong
  leaveby bundle > main.rs             Get the solver as one file to submit
  leaveby plan gtfs.zip city.osm.pbf --from Home --to Office --arrive 9am --call 08:15-08:40
  leaveby day gtfs.zip work.ics --from Home
  leaveby serve gtfs.zip city.osm.pbf  Plan trips from a browser or a phone

Exit status: 0 for success, 1 for a negative finding, 2 for unusable input or usage.";

/// How late can I leave and still be on time, when I can't ride during a phone call?
///
/// Without a command, solves Codeforces 2000G, "Call During the Journey".
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: solve::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Print the answers, exactly as a judge expects
    Solve(solve::Options),
    /// Show the journey behind each answer
    Explain(explain::Options),
    /// Check a file against the statement, strictly
    Validate(validate::Options),
    /// Write a valid input
    Gen(generate::Options),
    /// Find the smallest input on which a solution fails
    Stress(stress::Options),
    /// Print the solver as one Rust file for a judge
    #[command(after_help = "Example:\n  leaveby bundle > main.rs && rustc -O main.rs")]
    Bundle,
    /// Plan a real trip on timetables, OpenStreetMap or a street table
    Plan(Box<plan::Options>),
    /// Plan a whole day from your calendar, and the way back
    Day(Box<day::Options>),
    /// Serve the planner as a web page and a JSON API
    Serve(Box<serve::Options>),
    /// Print a shell's script for completing these commands
    #[command(
        after_help = "Example:\n  leaveby completions bash > ~/.local/share/bash-completion/completions/leaveby"
    )]
    Completions {
        /// The shell that you use
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  leaveby man > ~/.local/share/man/man1/leaveby.1")]
    Man,
}

pub fn run() -> Result<Outcome, Failure> {
    match Cli::command_from_arguments()? {
        Command::Solve(options) => solve::run(&options),
        Command::Explain(options) => explain::run(&options),
        Command::Validate(options) => validate::run(&options),
        Command::Gen(options) => generate::run(&options),
        Command::Stress(options) => stress::run(&options),
        Command::Bundle => console::print(&bundle::source()).map(|()| Outcome::Success),
        Command::Plan(options) => plan::run(&options),
        Command::Day(options) => day::run(&options),
        Command::Serve(options) => serve::run(&options),
        Command::Completions { shell } => manual::completions(Cli::command(), shell),
        Command::Man => manual::man(Cli::command()),
    }
}

impl Cli {
    /// Exits on `--help` or `--version`.
    fn command_from_arguments() -> Result<Command, Failure> {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        // Building the grammar takes a measurable share of a full-size solve. No command has a dot.
        let is_solve = words.get(1).is_some_and(|first| first == "solve");
        match &words[usize::from(is_solve)..] {
            [] | [_] => return Ok(Command::Solve(solve::Options::default())),
            [_, file] if file.as_encoded_bytes().contains(&b'.') && file.as_encoded_bytes()[0] != b'-' => {
                return Ok(Command::Solve(solve::Options { file: Some(file.into()) }));
            }
            _ if is_solve => {}
            [_, first, ..] if first == "stress" => {
                let rest = stress::with_options_first(words.split_off(2));
                words.extend(rest);
            }
            [_, first, ..] if !Path::new(first).exists() => check_spelling(&first.to_string_lossy())?,
            _ => {}
        }
        let cli = Cli::try_parse_from(words).map_err(|error| match error.use_stderr() {
            // The message quotes what was typed, so it takes the same way out as ours.
            true => Failure::new(error.to_string().trim_start_matches("error: ").trim_end()),
            false => error.exit(),
        })?;
        Ok(cli.command.unwrap_or(Command::Solve(cli.solve)))
    }
}

fn check_spelling(word: &str) -> Result<(), Failure> {
    let grammar = Cli::command();
    let names = grammar.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let slips = |name: &str| match strsim::damerau_levenshtein(&word.to_lowercase(), name) {
        slips if slips > 1 && word.len() > 2 && (word.starts_with(name) || name.starts_with(word)) => 1,
        slips => slips,
    };
    match names
        .min_by_key(|name| slips(name))
        .filter(|&name| name != word && !word.starts_with('-') && slips(name) <= name.len() / 3)
    {
        Some(name) => Err(Failure::new(format!(
            "there is no command or file called {word:?}\nhint: did you mean `leaveby {name}`?"
        ))),
        None => Ok(()),
    }
}
