//! iCalendar files (RFC 5545), and what takes place in them when.
//!
//! A file passes through `text.rs`, `syntax.rs` and `event.rs` once. For each question, `diary.rs` then
//! asks each event's `schedule.rs` when it occurs. Nothing here knows of trips.

mod archive;
mod diary;
mod effort;
mod event;
mod fault;
mod file;
mod location;
mod occurrence;
mod repeats;
#[cfg(test)]
mod repeats_tests;
mod rule;
mod schedule;
mod signs;
mod syntax;
mod text;
mod time;
mod zones;

pub use archive::is_archive_of_calendars;
pub use diary::{Calendars, Diary, LeftOut, is_ignored_by};
pub use event::{OUR_OWN, Standing};
pub use file::CalendarFile;
pub use occurrence::{Occurrence, USUAL_CALL};
pub use signs::Sign;
pub use text::{is_calendar, is_web_page};
pub use time::after;
