//! Standard output and standard error.

use crate::failure::{Failure, Outcome};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{self, Write};
use std::time::Duration;

/// Writes results to standard output.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    let written = output.write_all(text.as_bytes());
    written.and_then(|()| output.flush()).map_err(|error| Failure::writing(&error))
}

/// Prints a verdict. A closed pipe must not turn a negative one into success.
pub fn conclude(text: &str, outcome: Outcome) -> Result<Outcome, Failure> {
    match print(text) {
        Ok(()) | Err(Failure::PipeClosed) => Ok(outcome),
        Err(failure) => Err(failure),
    }
}

/// Writes lines to standard error. If that fails there is nobody left to tell.
pub fn remark(text: &str) {
    let lines: Vec<String> = text.lines().map(inert).collect();
    let _ = writeln!(io::stderr(), "{}", lines.join("\n"));
}

/// One line of someone's text, with nothing left that a terminal would act on.
pub fn inert(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        let reorders = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Such as `1 case` or `7 cases`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A spinner with a message, on standard error. It shows only on a terminal.
pub fn spinner() -> ProgressBar {
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(100));
    }
    spinner
}

/// A bar for reading `bytes`, unless they are too few to wait for. It shows only on a terminal.
pub fn loading_bar(bytes: u64) -> ProgressBar {
    if bytes < 1 << 20 {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("reading the map {wide_bar} {bytes} of {total_bytes}");
    let style = style.expect("the template is valid");
    ProgressBar::new(bytes).with_style(style).with_finish(ProgressFinish::AndClear)
}
