//! The `leaveby` command. It is no part of the library's API.

#[cfg(feature = "cli")]
mod calendars;
mod commands;
mod console;
mod contest;
#[cfg(feature = "cli")]
mod question;
#[cfg(feature = "cli")]
mod server;
#[cfg(feature = "cli")]
mod sources;
#[cfg(feature = "cli")]
mod views;

use console::{Failure, Outcome};
use std::process::ExitCode;

/// Does what the process's arguments ask for.
pub fn run() -> ExitCode {
    match commands::run() {
        Ok(Outcome::Success) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Ok(Outcome::Negative) => ExitCode::from(1),
        Err(Failure::Unusable(message)) => {
            console::remark(&format!("leaveby: {message}"));
            ExitCode::from(2)
        }
    }
}
