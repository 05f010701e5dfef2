//! Tells the traveller when to go.
//!
//! `watch.rs` asks `trips.rs` for the trips, `due.rs` which messages they call for, and `words.rs` what those say. Each
//! then waits in an `outbox.rs` for each of the `receivers.rs`. None of this reads a clock or starts a thread.

pub mod due;
#[cfg(test)]
mod due_tests;
pub mod message;
pub mod outbox;
pub mod receivers;
mod trips;
pub mod watch;
#[cfg(test)]
mod week_tests;
mod words;
