//! iCalendar files (RFC 5545), and what takes place in them when.
//!
//! A file passes through `file.rs`, `syntax.rs` and `event.rs` once. For each question, `diary.rs` then
//! asks each event's `schedule.rs` when it occurs. Nothing here knows of trips.

pub mod diary;
pub mod event;
pub mod fault;
pub mod file;
pub mod location;
mod rule;
#[cfg(test)]
mod rule_tests;
mod schedule;
pub mod signs;
pub mod syntax;
pub mod time;
mod zones;
