//! Finds the line of a crash in C or C++, by running the source again with sanitizers.

use crate::app::console::{Failure, inert};
use crate::app::contest::Problem;
use crate::app::contest::stress::judge::Trial;
use crate::app::contest::stress::program::{Build, Program};
use crate::app::contest::stress::solution::Solution;
use std::fs;

/// The assertions are for an index past a vector's size, which may still be within its memory.
const OPTIONS: [&str; 5] =
    ["-g", "-O0", "-fno-omit-frame-pointer", "-fsanitize=address,undefined", "-D_GLIBCXX_ASSERTIONS"];

const SETTINGS: [(&str, &str); 2] = [
    ("ASAN_OPTIONS", "detect_leaks=0:handle_abort=1:handle_sigill=1:color=never:print_legend=0"),
    ("UBSAN_OPTIONS", "print_stacktrace=1:color=never"),
];

/// Sanitizers and no optimisation make a program up to this much slower.
const SLOWDOWN: u32 = 5;

/// What starts a report of undefined behaviour, after which the program goes on; and one that ends it.
const UNDEFINED: &str = "runtime error: ";
const FATAL: &str = "ERROR: AddressSanitizer: ";

/// The sanitizer's terms, in plainer words.
const KINDS: [(&str, &str); 9] = [
    ("SEGV", "a bad address, as from an index that is far out of range"),
    (
        "ABRT",
        "an abort, as from a failed assertion, an index past a container's size or an uncaught exception",
    ),
    ("FPE", "a division by zero"),
    ("stack-overflow", "a stack overflow, as from endless recursion"),
    ("heap-buffer-overflow", "an index outside an array on the heap"),
    ("global-buffer-overflow", "an index outside a global array"),
    ("stack-buffer-overflow", "an index outside a local array"),
    ("dynamic-stack-buffer-overflow", "an index outside a local array"),
    ("heap-use-after-free", "a use of memory that is freed, as by a reference into a vector that has grown"),
];

/// Sentences for the report. There are none for a language that has no sanitizers.
pub fn trace(solution: Solution, problems: &[Problem]) -> Result<Vec<String>, Failure> {
    let Some(build) = solution.program.build.as_ref().filter(|build| build.language.variables.is_some())
    else {
        return Ok(Vec::new());
    };
    let executable = build.executable().with_file_name("sanitized");
    if build.compile(&OPTIONS, &executable)?.is_some() {
        return Ok(vec![
            "It could not be built with sanitizers, which would give the line of the crash.".to_owned(),
        ]);
    }
    let mut words = solution.program.words.clone();
    words[0] = executable.into();
    let folder = solution.program.folder.clone();
    let program = &Program { words, folder, environment: &SETTINGS, build: None, has_capped_heap: false };
    let trial =
        Trial::on(Solution { program, time_limit: SLOWDOWN * solution.time_limit, ..solution }, problems)?;

    let log = String::from_utf8_lossy(&trial.run.error_tail);
    let (before, fatal) = log.split_once(FATAL).unwrap_or((&log, ""));
    let kind = fatal.split_whitespace().next().unwrap_or_default();
    let what = KINDS.iter().find(|(term, _)| *term == kind).map_or(kind, |(_, words)| words);
    let fatal = line_in(fatal, build).map(|line| (line, what));
    let mut found = Vec::from_iter(last_undefined(before, build).into_iter().chain(fatal));
    found.dedup_by_key(|(line, _)| *line);
    if found.is_empty() {
        return Ok(vec!["Built with sanitizers, it shows no fault at any line on this input.".to_owned()]);
    }
    Ok(found.into_iter().map(|(line, what)| sentence(build, line, what)).collect())
}

/// The line that is nearest to the crash, and the first thing that is said of it. Earlier lines may be
/// harmless, as an overflow in a hash is.
fn last_undefined<'a>(log: &'a str, build: &Build) -> Option<(usize, &'a str)> {
    let mut reports = Vec::new();
    for (at, _) in log.match_indices(UNDEFINED) {
        let from_its_start = &log[log[..at].rfind('\n').unwrap_or(0)..];
        reports.extend(line_in(from_its_start, build).zip(log[at + UNDEFINED.len()..].lines().next()));
    }
    let (last, _) = *reports.last()?;
    reports.into_iter().find(|&(line, _)| line == last)
}

/// The first line of the source that a report names. Those before it are in the standard library.
fn line_in(report: &str, build: &Build) -> Option<usize> {
    let prefix = format!("{}:", build.source.file_name()?.to_string_lossy());
    let mut mentions =
        report.match_indices(&prefix).filter(|(at, _)| report[..*at].ends_with(['/', '\\', ' ']));
    mentions.find_map(|(at, _)| {
        report[at + prefix.len()..].split(|sign: char| !sign.is_ascii_digit()).next()?.parse().ok()
    })
}

fn sentence(build: &Build, line: usize, what: &str) -> String {
    let short = |text: &str| inert(&String::from_iter(text.trim().replace('\t', " ").chars().take(200)));
    let name = short(&build.source.file_name().unwrap_or_default().to_string_lossy());
    let source = fs::read(&build.source).unwrap_or_default();
    let code =
        String::from_utf8_lossy(&source).lines().nth(line.saturating_sub(1)).map(short).unwrap_or_default();
    format!("Built with sanitizers, it shows a fault at {name}:{line}: {}.\n    {code}", short(what))
}
