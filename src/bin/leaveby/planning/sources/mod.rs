//! The files to plan on: where they are, fetching those on the web, reading them, and noticing when they change.

mod address;
mod contents;
mod copies;
mod download;
mod files;
mod keys;
mod local;
mod ready;
mod remote;

pub use contents::Contents;
pub use files::{Files, Part};
pub use ready::Sources;
