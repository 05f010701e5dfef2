//! What `stress` tells people and programs, and the files that it saves.

use super::diagnosis::examination::Diagnosis;
use super::judge::{Finding, Verdict};
use super::languages::has_extension;
use super::program::is_executable;
use super::rounds::Round;
use super::solution::{Ending, MOST_OUTPUT_BYTES};
use super::{Conclusion, Failed, Limits, Session, Shrinking, Tally};
use crate::app::console::{self, Failure, counted, inert};
use crate::app::contest::explain::{self, Explanation};
use crate::app::contest::input_text;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::{fs, iter};

const MOST_LINES: usize = 40;
const MOST_ANSWERS: usize = 12;
const MEBIBYTE: f64 = (1 << 20) as f64;

pub fn as_text(session: &Session, limits: &Limits, seed: u64) -> String {
    let report = match &session.conclusion {
        Conclusion::Passed(tally) => success(tally, limits, seed),
        Conclusion::Failed(failed) => failure(failed, limits, seed),
    };
    report + &paragraph(session.notes.iter().cloned())
}

fn success(tally: &Tally, limits: &Limits, seed: u64) -> String {
    let ((time, slowest), (bytes, largest)) = (&tally.slowest, &tally.largest);
    format!(
        "No failure in {} inputs with {} cases (seed {seed}).\n\
         Tried: the sample, batches of tiny, boundary and extreme cases, and every shape at full size.\n\
         Slowest: {:.2} s of {} s, on {slowest}.\n\
         Peak memory: {:.0} MiB of {} MiB, on {largest}.\n",
        tally.inputs,
        tally.cases,
        time.as_secs_f64(),
        limits.time.as_secs_f64(),
        *bytes as f64 / MEBIBYTE,
        limits.memory_mebibytes,
    )
}

fn failure(
    &Failed { ref finding, round, shrinking, ref diagnosis }: &Failed,
    limits: &Limits,
    seed: u64,
) -> String {
    let mut report = format!("{}, on {} (seed {seed}).\n", headline(finding, limits), round.name());
    report += &input(finding, round, shrinking);
    let Finding { problems, fault, trial } = finding;
    if !matches!(fault, Verdict::TimeOut | Verdict::Memory) {
        let wrong = trial.first_wrong_case().unwrap_or(0);
        let skipped = if problems.len() > MOST_ANSWERS { wrong } else { 0 };
        if skipped > 0 {
            report += &format!("\nFrom case {} on:", skipped + 1);
        }
        let expected = listed(trial.expected[skipped..].iter().map(i64::to_string));
        let printed = listed(trial.tokens().skip(skipped).map(|token| excerpt(token, 40)));
        report += &format!("\nExpected: {expected}\nPrinted:  {printed}\n");
        let journey = explain::as_text(&Explanation::new(wrong + 1, &problems[wrong]));
        report += &section("The right journey", journey.lines());
    }
    let error_lines: Vec<&[u8]> = trial.run.error_tail.trim_ascii().split(|&byte| byte == b'\n').collect();
    if !trial.run.error_tail.trim_ascii().is_empty() {
        let tail = &error_lines[error_lines.len().saturating_sub(15)..];
        report += &section(
            "The end of its standard error",
            tail.iter().map(|line| excerpt(line.trim_ascii_end(), 200)),
        );
    }
    report + &paragraph(findings(diagnosis))
}

fn findings(diagnosis: &Diagnosis) -> impl Iterator<Item = String> {
    let labels = ["Likely mistake"].into_iter().chain(iter::repeat("Also"));
    let named = labels.zip(&diagnosis.causes).map(|(label, cause)| format!("{label}: {}.", cause.advice));
    let near = diagnosis.close_to.iter().map(|cause| {
        format!("No known mistake fits it exactly, but it is close to this one: {}.", cause.advice)
    });
    named.chain(near).chain(diagnosis.notes.iter().cloned())
}

/// It is empty if there are no lines.
fn paragraph(lines: impl Iterator<Item = String>) -> String {
    let text = String::from_iter(lines.map(|line| line + "\n"));
    if text.is_empty() { text } else { format!("\n{text}") }
}

fn headline(finding: &Finding, limits: &Limits) -> String {
    let run = &finding.trial.run;
    let (printed, cases) = (finding.trial.tokens().count() as u64, finding.problems.len() as u64);
    let counts = format!("{} for {}", counted(printed, "token"), counted(cases, "case"));
    match (finding.fault, &run.ending) {
        (Verdict::WrongAnswer, _) => "Wrong answer".to_owned(),
        (Verdict::MissingOutput, _) => format!("Missing output: {counts}"),
        (Verdict::ExtraOutput, Ending::Flooded) => {
            format!("Extra output: over {} MiB", MOST_OUTPUT_BYTES >> 20)
        }
        (Verdict::ExtraOutput, _) => format!("Extra output: {counts}"),
        (Verdict::Crash, Ending::Exited(status)) => format!("Crash ({status})"),
        (Verdict::Crash | Verdict::TimeOut, _) => {
            format!("Time-out: still running after {} s", limits.time.as_secs_f64())
        }
        (Verdict::Memory, Ending::Exited(status)) if !status.success() => {
            format!("Over the memory limit: a heap of {} MiB ran out", limits.memory_mebibytes)
        }
        (Verdict::Memory, _) => {
            format!(
                "Over the memory limit: {:.0} MiB of {} MiB",
                run.peak_bytes as f64 / MEBIBYTE,
                limits.memory_mebibytes
            )
        }
    }
}

fn input(finding: &Finding, round: Round, shrinking: Shrinking) -> String {
    let size = [(finding.problems.len(), "case"), (finding.streets(), "street")];
    let size = size.map(|(count, noun)| counted(count as u64, noun)).join(", ");
    let title = match shrinking {
        Shrinking::Complete => format!("Input, shrunk to {size}"),
        Shrinking::OutOfTime => format!("Input, shrunk to {size} before --shrink-time ran out"),
        Shrinking::NotTried => format!("Input, {size}"),
    };
    let text = input_text(&finding.problems);
    if text.lines().count() <= MOST_LINES {
        return section(&title, text.lines());
    }
    let mut lines = vec!["It is too long to show; `--save FILE` writes it.".to_owned()];
    let origin = if shrinking == Shrinking::NotTried { "So does" } else { "It was shrunk from" };
    lines.extend(round.recipe().map(|recipe| format!("{origin}: leaveby {}", recipe.join(" "))));
    section(&title, lines.iter())
}

fn section(title: &str, lines: impl Iterator<Item = impl AsRef<str>>) -> String {
    let body: String = lines.map(|line| format!("    {}\n", line.as_ref())).collect();
    format!("\n{title}:\n{body}")
}

fn listed(answers: impl Iterator<Item = String>) -> String {
    let mut answers: Vec<String> = answers.take(MOST_ANSWERS + 1).collect();
    if let Some(beyond) = answers.get_mut(MOST_ANSWERS) {
        *beyond = "...".to_owned();
    }
    if answers.is_empty() { "(nothing)".to_owned() } else { answers.join(" ") }
}

fn excerpt(bytes: &[u8], most: usize) -> String {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(most)])
        .replace('\t', "    ")
        .replace('\u{FEFF}', "\\u{feff}");
    inert(&start) + if bytes.len() > most { "..." } else { "" }
}

pub fn as_json(Session { conclusion, notes }: &Session, seed: u64) -> String {
    let Conclusion::Failed(failed) = conclusion else {
        return console::json_line(&json!({
            "verdict": "passed",
            "input": null,
            "expected": null,
            "printed": null,
            "causes": [],
            "close_to": [],
            "notes": notes,
            "seed": seed,
        }));
    };
    let verdict = match failed.finding.fault {
        Verdict::WrongAnswer | Verdict::MissingOutput | Verdict::ExtraOutput => "wrong-answer",
        Verdict::Crash => "crash",
        Verdict::TimeOut => "time-out",
        Verdict::Memory => "memory",
    };
    console::json_line(&json!({
        "verdict": verdict,
        "input": input_text(&failed.finding.problems),
        "expected": failed.finding.trial.expected_text(),
        "printed": String::from_utf8_lossy(&failed.finding.trial.run.output),
        "causes": Vec::from_iter(failed.diagnosis.causes.iter().map(|cause| cause.id)),
        "close_to": Vec::from_iter(failed.diagnosis.close_to.iter().map(|cause| cause.id)),
        "notes": Vec::from_iter(failed.diagnosis.notes.iter().chain(notes)),
        "seed": seed,
    }))
}

// `--save`: the failing input and its right answers, never over someone's work.

#[rustfmt::skip]
const SOURCE_EXTENSIONS: [&str; 32] = [
    "c", "c++", "cc", "cjs", "class", "cpp", "cs", "cxx", "d", "dpr", "fs", "go", "h", "hpp", "hs", "jar", "java", "jl", "js",
    "kt", "mjs", "ml", "pas", "php", "pl", "py", "rb", "rs", "scala", "sh", "swift", "ts",
];

fn answers_path(input: &Path) -> PathBuf {
    input.with_extension(if has_extension(input, &["ans"]) { "ans.ans" } else { "ans" })
}

/// Refuses before any time is spent. `in_use` are the files that the run itself names.
pub fn check<'a>(path: &Path, in_use: impl Iterator<Item = &'a Path> + Clone) -> Result<(), Failure> {
    for target in [path, &answers_path(path)].into_iter().filter(|target| target.is_file()) {
        let real = fs::canonicalize(target).unwrap_or_else(|_| target.to_owned());
        let head = fs::File::open(target)
            .and_then(|file| std::io::Read::bytes(std::io::BufReader::new(file)).next().transpose());
        // Some disks mark every file as executable.
        let is_no_test =
            head.is_ok_and(|byte| byte.is_some_and(|byte| !byte.is_ascii_digit() && byte != b'-'));
        let what = if in_use.clone().any(|used| is_same_file(used, target)) {
            "a file that this run uses"
        } else if [target, &real].iter().any(|name| has_extension(name, &SOURCE_EXTENSIONS)) {
            "a source file"
        } else if is_executable(target) && is_no_test {
            "a program"
        } else {
            continue;
        };
        let name = inert(&target.to_string_lossy());
        return Err(Failure::new(format!(
            "--save would overwrite {name}, which is {what}\nhint: give it a name of its own, as in `--save failing.in`"
        )));
    }
    Ok(())
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        path.metadata().map(|file| {
            (std::os::unix::fs::MetadataExt::dev(&file), std::os::unix::fs::MetadataExt::ino(&file))
        })
    };
    #[cfg(not(unix))]
    let identity = fs::canonicalize;
    identity(a).is_ok_and(|a| identity(b).is_ok_and(|b| a == b))
}

pub fn save(path: &Path, finding: &Finding) -> Result<(), Failure> {
    let write = |path: &Path, text: String| {
        let name = inert(&path.to_string_lossy());
        fs::write(path, text)
            .map_err(|error| Failure::new(format!("{name}: cannot write it: {error}")))
            .map(|()| name)
    };
    let mut remark =
        format!("leaveby: the input is saved in {}", write(path, input_text(&finding.problems))?);
    // `/dev/stdout` may lead to a regular file, but has no place beside it.
    if path.is_file() && !path.starts_with("/dev") && !path.starts_with("/proc") {
        remark +=
            &format!(", and its answers in {}", write(&answers_path(path), finding.trial.expected_text())?);
    }
    console::remark(&remark);
    Ok(())
}
