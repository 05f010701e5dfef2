//! The files to plan on: where they are, fetching those on the web, reading them, and noticing when they change.

mod address;
pub mod city;
pub mod contents;
pub mod copies;
mod download;
pub mod files;
mod keys;
mod local;
pub mod ready;
mod remote;
