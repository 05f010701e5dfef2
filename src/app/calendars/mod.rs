//! iCalendar files (RFC 5545), and what takes place in them when.
//!
//! A file passes through `text.rs`, `syntax.rs` and `event.rs` once. For each question, `diary.rs` then
//! asks each event's `schedule.rs` when it occurs. Nothing here knows of trips.

pub mod archive;
pub mod diary;
mod effort;
pub mod event;
mod fault;
pub mod file;
mod location;
pub mod occurrence;
mod repeats;
#[cfg(test)]
mod repeats_tests;
mod rule;
mod schedule;
pub mod signs;
mod syntax;
pub mod text;
pub mod time;
mod zones;
