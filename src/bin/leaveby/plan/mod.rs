//! `leaveby plan`: the planner's door from a terminal.

mod options;

pub use options::Options;

use crate::console::{self, Failure, Outcome};
use crate::planning::{Circumstances, Fault, Files, Question, Sources};
use jiff::Timestamp;
use options::flag;

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let refusal = |fault: Fault| Failure::new(fault.worded(flag));
    let question = Question::read(options.typed(), options.format).map_err(refusal)?;
    let mut files = Files::new(&options.files, &options.headers)?;
    let (contents, clock) = (files.load()?, Timestamp::now());
    let circumstances = Circumstances {
        sources: &Sources::new(contents, question.now(clock))?,
        problems: &files.problems(),
        clock,
        naming: flag,
        interrupt: Default::default(),
    };
    let reply = question.answer(&circumstances).map_err(refusal)?;
    for note in reply.remarks() {
        console::remark(&format!("leaveby: {note}"));
    }
    console::conclude(&reply.text(), if reply.has_journey() { Outcome::Success } else { Outcome::Negative })
}
