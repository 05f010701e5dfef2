//! What stands in for `plan`, `day` and `serve` in a build with the contest's tools alone.

use crate::app::console::{Failure, Outcome};
use std::ffi::OsString;

#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Options {
    #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
    _words: Vec<OsString>,
}

pub fn run(_options: &Options) -> Result<Outcome, Failure> {
    Err(Failure::new(
        "this build has the contest's tools alone, without `plan`, `day` and `serve`\n\
        hint: to add them, run this in leaveby's folder: cargo install --locked --path .",
    ))
}
