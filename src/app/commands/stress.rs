//! `leaveby stress`

use crate::app::console::{self, Failure, Input, Outcome};
use crate::app::contest::stress::rounds::Round;
use crate::app::contest::stress::{self, Conclusion, Limits, report};
use crate::app::contest::{Problem, blame, fresh_seed, input_text};
use crate::contest::{Cases, validate};
use clap::Args;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
#[command(after_help = "Exits 0 if the solution passes, and 1 with a small failing input if not.
C++ is built with CXX and CXXFLAGS if they are set, and C with CC and CFLAGS.

Examples:
  leaveby stress sol.cpp
  leaveby stress --input mine.in --save failing.in Main.java
  leaveby stress --timeout 10 -- pypy3 sol.py")]
pub struct Options {
    /// The same seed tries the same inputs; by default a new one
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Try this input first, and shrink it if the solution fails on it
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Write the failing input to this file, and the right answers beside it as .ans
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// How long one run may take
    #[arg(long, value_name = "SECONDS", default_value = "4", value_parser = seconds)]
    timeout: Duration,
    /// How much memory one run may use
    #[arg(long, value_name = "MIB", default_value_t = 256)]
    memory_limit: u32,
    /// How long to spend on shrinking a failure
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    shrink_time: Duration,
    /// A source file (.cpp, .c, .py, .java, .rs, .go, .js), or a command and its arguments, run without a shell
    #[arg(required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One object
    Json,
}

/// Moves options of ours that follow the solution to before it. After `--`, no word is ours.
pub fn with_options_first(words: Vec<OsString>) -> Vec<OsString> {
    let grammar = Options::augment_args(clap::Command::new("stress"));
    let (mut words, mut ours, mut command) = (words.into_iter(), Vec::new(), Vec::new());
    while let Some(word) = words.next() {
        let text = word.to_string_lossy().into_owned();
        let name = text.strip_prefix("--").and_then(|option| option.split('=').next());
        if text == "--" {
            command.extend([word].into_iter().chain(words.by_ref()));
        } else if name.is_some() && grammar.get_arguments().any(|option| option.get_long() == name) {
            ours.extend([word].into_iter().chain(words.by_ref().take(usize::from(!text.contains('=')))));
        } else if text == "--help" {
            ours.push(word);
        } else {
            command.push(word);
        }
    }
    [ours, command].concat()
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=86_400.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number of seconds from 0.001 to 86400")
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let limits = Limits {
        time: options.timeout,
        memory_mebibytes: options.memory_limit,
        shrinking: options.shrink_time,
    };
    if let Some(path) = &options.save {
        report::check(path, options.command.iter().map(Path::new).chain(options.input.as_deref()))?;
    }
    let (own, seed) =
        (options.input.as_deref().map(own_input).transpose()?, options.seed.unwrap_or_else(fresh_seed));
    let own = own.as_ref().map(|(problems, name)| Round::Own(problems, name));
    let session = stress::test(&options.command, own, &limits, seed);
    console::show_status("");
    let session = session?;
    let report = match options.format {
        Format::Text => report::as_text(&session, &limits, seed),
        Format::Json => report::as_json(&session, seed),
    };
    let Conclusion::Failed(failed) = session.conclusion else {
        return console::conclude(&report, Outcome::Success);
    };
    // The report comes out even if the file cannot be written, and the other way round.
    let printed = console::conclude(&report, Outcome::Negative);
    options.save.iter().try_for_each(|path| report::save(path, &failed.finding))?;
    printed
}

/// Its cases and its name. A solution may count on the statement, so the cases must keep to it.
fn own_input(path: &Path) -> Result<(Vec<Problem>, String), Failure> {
    let input = Input::open(Some(path))?;
    input.prompt("Paste it and press Ctrl-D");
    let cases = Cases::new(&input).and_then(|cases| cases.map(|case| case.map(Problem::from)).collect());
    let problems: Vec<Problem> = cases.map_err(|error| blame(&input, &error))?;
    let report = validate(input_text(&problems).as_bytes()).map_err(Failure::new)?;
    match report.violations().first() {
        Some(violation) => Err(Failure::new(format!(
            "{}: {violation}\nhint: a right solution may fail on what the statement rules out",
            input.name
        ))),
        None => Ok((problems, input.name)),
    }
}
