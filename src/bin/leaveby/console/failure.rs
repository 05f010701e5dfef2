//! How a command can end.

use std::{fmt, io};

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

    /// Without any hint.
    pub fn first_line(&self) -> String {
        self.to_string().lines().next().unwrap_or_default().to_owned()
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
