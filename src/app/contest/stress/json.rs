//! What `stress` tells programs.

use super::judge::Fault;
use super::session::{Conclusion, Session};
use crate::app::console;
use crate::app::contest::problem::input_text;
use serde_json::json;

pub fn render(Session { conclusion, notes }: &Session, seed: u64) -> String {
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
        Fault::WrongAnswer | Fault::MissingOutput | Fault::ExtraOutput => "wrong-answer",
        Fault::Crash => "crash",
        Fault::TimeOut => "time-out",
        Fault::Memory => "memory",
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
