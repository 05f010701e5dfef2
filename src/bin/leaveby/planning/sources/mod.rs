//! The files to plan on: where they are, fetching those on the web, reading them, and noticing when they change.

mod address;
mod copies;
mod download;
mod files;
mod keys;
mod loaded;
mod local;
mod remote;

pub use files::Files;
pub use loaded::Sources;
