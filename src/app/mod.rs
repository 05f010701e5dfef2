//! The `leaveby` command. It is no part of the library's API.
// The unit tests leave out `run`, which spares them building the whole command a second time.
#![cfg_attr(test, allow(dead_code))]

#[cfg(feature = "cli")]
mod calendars;
mod commands;
mod console;
mod contest;
#[cfg(all(fuzzing, feature = "cli"))]
pub mod fuzzing;
#[cfg(feature = "cli")]
mod question;
#[cfg(feature = "cli")]
mod server;
#[cfg(feature = "cli")]
mod settings;
#[cfg(feature = "cli")]
mod sources;
#[cfg(feature = "cli")]
mod telling;
#[cfg(feature = "cli")]
mod views;

/// Does what the process's arguments ask for.
#[cfg(not(test))]
pub fn run() -> std::process::ExitCode {
    use console::{Failure, Outcome};
    use std::process::ExitCode;

    match commands::run() {
        Ok(Outcome::Success) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Ok(Outcome::Negative) => ExitCode::from(1),
        Err(Failure::Unusable(message)) => {
            console::remark(&format!("leaveby: {message}"));
            ExitCode::from(2)
        }
    }
}
