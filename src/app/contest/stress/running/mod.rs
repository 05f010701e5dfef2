//! Building someone's solution, and running it as a judge would.

pub mod build;
pub mod languages;
mod processes;
pub mod program;
pub mod reaper;
pub mod solution;
pub mod test_file;
