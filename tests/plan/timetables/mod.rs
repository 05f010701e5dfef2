//! Timetables.

mod any_town;
mod choices;
pub mod feed;
mod files;
mod oracle;
mod published;
mod random_towns;
mod rules;
mod stations;
mod staying;
mod town;
