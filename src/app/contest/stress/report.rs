//! What `stress` tells its user.

use super::diagnosis::examination::Diagnosis;
use super::judge::{Fault, Finding};
use super::rounds::Round;
use super::running::solution::{Ending, MOST_OUTPUT_BYTES};
use super::session::{Conclusion, Failed, Limits, Session, Shrinking, Tally};
use crate::app::console::{counted, inert};
use crate::app::contest::explain::explanation::Explanation;
use crate::app::contest::explain::text;
use crate::app::contest::problem::input_text;
use std::iter;

const MOST_LINES: usize = 40;
const MOST_ANSWERS: usize = 12;
const MEBIBYTE: f64 = (1 << 20) as f64;

pub fn render(session: &Session, limits: &Limits, seed: u64) -> String {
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
    if !matches!(fault, Fault::TimeOut | Fault::Memory) {
        let wrong = trial.first_wrong_case().unwrap_or(0);
        let skipped = if problems.len() > MOST_ANSWERS { wrong } else { 0 };
        if skipped > 0 {
            report += &format!("\nFrom case {} on:", skipped + 1);
        }
        let expected = listed(trial.expected[skipped..].iter().map(i64::to_string));
        let printed = listed(trial.tokens().skip(skipped).map(|token| excerpt(token, 40)));
        report += &format!("\nExpected: {expected}\nPrinted:  {printed}\n");
        let journey = text::render(&Explanation::new(wrong + 1, &problems[wrong]));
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
        (Fault::WrongAnswer, _) => "Wrong answer".to_owned(),
        (Fault::MissingOutput, _) => format!("Missing output: {counts}"),
        (Fault::ExtraOutput, Ending::Flooded) => {
            format!("Extra output: over {} MiB", MOST_OUTPUT_BYTES >> 20)
        }
        (Fault::ExtraOutput, _) => format!("Extra output: {counts}"),
        (Fault::Crash, Ending::Exited(status)) => format!("Crash ({status})"),
        (Fault::Crash | Fault::TimeOut, _) => {
            format!("Time-out: still running after {} s", limits.time.as_secs_f64())
        }
        (Fault::Memory, Ending::Exited(status)) if !status.success() => {
            format!("Over the memory limit: a heap of {} MiB ran out", limits.memory_mebibytes)
        }
        (Fault::Memory, _) => {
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
