//! `leaveby serve`

use super::plan::{HeaderFlag, TripFlags};
use crate::app::console::Failure;
use crate::app::console::Outcome;
use crate::app::question;
use crate::app::question::options::Typed;
use crate::app::server::{self, Setup};
use crate::app::sources::files::Files;
use crate::app::views::faults::refusal;
use std::env::{self, VarError};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
#[command(
    after_help = "The first line of output is the address to open. Beyond this machine, it holds a token.

Examples:
  leaveby serve gtfs.zip city.osm.pbf
  leaveby serve https://example.org/gtfs.zip city.osm.pbf --listen 0.0.0.0:8080"
)]
pub struct Options {
    /// The files or web addresses that `plan` takes
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to listen: 0.0.0.0:8080 lets a phone in, and port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:8080")]
    listen: String,
    /// How often to fetch live data, and to look for files that have changed
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    refresh: u64,
    /// What every request must give [default: LEAVEBY_TOKEN, or else a random one if it listens beyond this machine]
    #[arg(long, allow_hyphen_values = true)]
    token: Option<String>,
    /// Let anyone ask, with no token; not beside a calendar
    #[arg(long, conflicts_with = "token")]
    public: bool,
    #[command(flatten)]
    defaults: TripFlags<false>,
    #[command(flatten)]
    keys: HeaderFlag,
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let (Typed { now, .. }, faults) = question::read_each(options.defaults.values());
    if !faults.is_empty() {
        return Err(refusal(&faults, None));
    }
    let files = Files::new(&options.files, &options.keys.headers, now)?;
    let setup = Setup {
        listen: options.listen.clone(),
        token: options.token()?,
        is_public: options.public,
        refresh: Duration::from_secs(options.refresh),
        defaults: options.defaults.0.clone(),
        now,
    };
    server::run(files, setup).map(|()| Outcome::Success)
}

impl Options {
    fn token(&self) -> Result<Option<String>, Failure> {
        let token = match (&self.token, env::var("LEAVEBY_TOKEN")) {
            (Some(token), _) => token.clone(),
            (None, Err(VarError::NotPresent)) => return Ok(None),
            (None, _) if self.public => {
                return Err(Failure::new(
                    "--public lets anyone ask, but LEAVEBY_TOKEN is set; drop one of them",
                ));
            }
            (None, variable) => variable.unwrap_or_default(),
        };
        if token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(Failure::new("the token: expected ASCII letters, digits and signs, with no spaces"));
        }
        Ok(Some(token))
    }
}
