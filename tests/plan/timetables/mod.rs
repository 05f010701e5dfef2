//! Timetables.

mod any_town;
mod choices;
mod choosing;
mod choosing_towns;
mod command;
mod day_towns;
pub mod feed;
mod files;
mod following;
mod following_towns;
mod live;
mod live_files;
mod live_town;
pub mod message;
mod oracle;
mod overlaps;
mod published;
mod random_towns;
mod rules;
mod stations;
mod staying;
mod step_free;
mod town;
