//! What every command needs: input, output, progress and failures.

#[cfg(feature = "cli")]
pub mod loading;

pub use crate::inert::inert;
use std::fmt;

use crate::inert::is_active;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

pub enum Outcome {
    Success,
    /// The command worked, and its finding is "no".
    Negative,
}

#[derive(Debug)]
pub enum Failure {
    /// Input or usage that cannot be worked with.
    Unusable(String),
    /// Whoever was reading the results has had enough.
    PipeClosed,
}

impl Failure {
    pub fn new(message: impl ToString) -> Failure {
        Failure::Unusable(message.to_string())
    }

    pub fn writing(error: &io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::PipeClosed,
            _ => Failure::new(format!("cannot write the results: {error}")),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Unusable(message) => f.write_str(message),
            Failure::PipeClosed => f.write_str("the output is closed"),
        }
    }
}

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

/// JSON allows some control characters as they are, but a terminal would act on them.
pub fn json_line(value: &serde_json::Value) -> String {
    let mut text = String::new();
    for character in value.to_string().chars() {
        match is_active(character) {
            true => text += &format!("\\u{:04x}", u32::from(character)),
            false => text.push(character),
        }
    }
    text + "\n"
}

/// Such as `1 case` or `7 cases`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A command's `FILE`: a path, or standard input.
pub struct Input {
    pub name: String,
    /// Whether a person is typing it.
    pub is_terminal: bool,
    file: Option<File>,
}

impl Input {
    /// Standard input if `path` is absent or `-`.
    pub fn open(path: Option<&Path>) -> Result<Input, Failure> {
        let path = path.unwrap_or(Path::new("-"));
        Input::open_as(path, &path.to_string_lossy())
    }

    /// With another name for messages than its path.
    pub fn open_as(path: &Path, name: &str) -> Result<Input, Failure> {
        if path == Path::new("-") {
            return Ok(Input {
                name: "standard input".to_owned(),
                is_terminal: io::stdin().is_terminal(),
                file: None,
            });
        }
        let name = inert(name);
        if path.is_dir() {
            let message = format!("{name}: found a directory, expected a file");
            return Err(Failure::new(message));
        }
        let file = File::open(path);
        let file = file.map_err(|error| Failure::new(format!("{name}: cannot open it: {error}")))?;
        Ok(Input { name, is_terminal: false, file: Some(file) })
    }

    /// Another handle on it, where the system has those for standard input too.
    pub fn as_file(&self) -> Option<File> {
        #[cfg(unix)]
        if self.file.is_none() {
            return std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().ok().map(File::from);
        }
        self.file.as_ref()?.try_clone().ok()
    }

    /// In bytes; 0 if it is not known.
    pub fn length(&self) -> u64 {
        self.file.as_ref().and_then(|file| file.metadata().ok()).map_or(0, |metadata| metadata.len())
    }

    /// Tells a person at a terminal why nothing seems to happen.
    pub fn prompt(&self, what_to_do: &str) {
        if self.is_terminal {
            remark(&format!("leaveby: waiting for input. {what_to_do}, or see `leaveby --help`."));
        }
    }
}

impl Read for &Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.file.as_ref() {
            Some(mut file) => file.read(buffer),
            None => io::stdin().read(buffer),
        }
    }
}

/// Says on standard error what is being done, if that is a terminal. The empty text clears it.
///
/// The crate that draws the planner's bars needs the maths library, and loading that slows every solve.
pub fn show_status(text: &str) {
    const WIDTH: usize = 60;
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{:WIDTH$.WIDTH$}\r", inert(text));
    }
}
