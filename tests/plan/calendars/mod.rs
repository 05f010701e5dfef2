//! `plan` with calendars. Unless a test says otherwise, one is due at the office at 9:00 on Friday 15 January 2027.

mod appointments;
mod calls;
pub mod day;
mod files;
mod times;
mod whereabouts;

use crate::harness::{Reply, leaveby};
use serde_json::Value;

const TABLE: &str = "examples/streets.csv";
const COMMUTE: [&str; 4] = ["--to=Office", "--arrive=9:00", "--date=2027-01-15", TABLE];
pub const MEET: &str = "X-GOOGLE-CONFERENCE:https://meet.google.com/aaa-bbbb-ccc";

/// `lines` are parted by `|`. What they leave out is that of "Budget", from 8:30 to 8:45 in UTC.
pub fn event(lines: &str) -> String {
    let mut usual =
        vec!["DTSTAMP:20270114T120000Z", "SUMMARY:Budget", "DTSTART:20270115T083000Z", "DURATION:PT15M"];
    usual.retain(|line| !lines.contains(line.split(':').next().unwrap()));
    format!("BEGIN:VEVENT\n{}\n{}\nEND:VEVENT\n", usual.join("\n"), lines.replace('|', "\n"))
}

fn call(lines: &str) -> String {
    event(&format!("{MEET}|{lines}"))
}

pub fn calendar(parts: &str) -> String {
    format!("BEGIN:VCALENDAR\n{parts}END:VCALENDAR\n").replace('\n', "\r\n")
}

/// The files are called `work0.ics` and so on. It is 6:00 in UTC, unless the arguments say otherwise.
fn plan(files: &[impl AsRef<[u8]>], arguments: &[&str]) -> Reply {
    let folder = tempfile::tempdir().unwrap();
    let mut all = Vec::from_iter(arguments.iter().map(|&argument| argument.to_owned()));
    for (index, bytes) in files.iter().enumerate() {
        let path = folder.path().join(format!("work{index}.ics"));
        std::fs::write(&path, bytes).unwrap();
        all.push(path.to_str().unwrap().to_owned());
    }
    for usual in ["--from=Home", "--tz=UTC", "--now=2027-01-15T06:00:00Z", "--format=json"] {
        if !arguments.iter().any(|given| given.starts_with(usual.split('=').next().unwrap())) {
            all.push(usual.to_owned());
        }
    }
    leaveby(&Vec::from_iter(["plan"].into_iter().chain(all.iter().map(String::as_str))), "")
}

#[derive(Debug)]
struct Planned(Value);

#[track_caller]
fn planned(files: &[impl AsRef<[u8]>], arguments: &[&str]) -> Planned {
    let reply = plan(files, arguments);
    Planned(serde_json::from_str(&reply.out).unwrap_or_else(|_| panic!("{reply:?}")))
}

#[track_caller]
fn commute(parts: &str) -> Planned {
    planned(&[calendar(parts)], &COMMUTE)
}

impl Planned {
    /// Such as `07:00-07:15 08:30-08:45`.
    fn calls(&self) -> String {
        let clock = |time: &Value| time.as_str().unwrap()[11..16].to_owned();
        let calls = self.0["calls"].as_array().unwrap().iter();
        Vec::from_iter(calls.map(|call| format!("{}-{}", clock(&call["start"]), clock(&call["end"]))))
            .join(" ")
    }

    /// There is one note for each of `notes`, which holds it.
    #[track_caller]
    fn has(&self, calls: &str, notes: &[&str]) -> &Planned {
        let said = self.0["notes"].as_array().unwrap();
        let holds = |(said, part): (&Value, &&str)| said.as_str().unwrap().contains(part);
        let is_right =
            self.calls() == calls && said.len() == notes.len() && said.iter().zip(notes).all(holds);
        assert!(is_right, "expected {calls:?} and {notes:?}, found {:?} and {said:#?}", self.calls());
        self
    }
}
