//! `leaveby serve`

use super::planning::{FileFlags, OptionFlags, Takes, with_a_file};
use super::telling::TellingFlags;
use crate::app::console::Failure;
use crate::app::console::Outcome;
use crate::app::question;
use crate::app::question::options::{Field, NOW, Typed, ZONE};
use crate::app::server::{self, Setup};
use crate::app::settings::{REFRESH_SECONDS, ServeSettings, is_a_token};
use crate::app::sources::files::Files;
use crate::app::views::faults::refusal;
use std::env;
use std::time::Duration;

#[derive(clap::Args)]
#[command(
    after_help = "The first line of output is the address to open. Beyond this machine, it holds a token.

Examples:
  leaveby serve       (with your files and places in the settings)
  leaveby serve gtfs.zip city.osm.pbf
  leaveby serve --notify https://ntfy.example.org/my-topic
  leaveby serve https://example.org/gtfs.zip city.osm.pbf --listen 0.0.0.0:8080"
)]
pub struct Options {
    /// Where to listen: 0.0.0.0:8080 lets a phone in, and port 0 picks a free one [default: 127.0.0.1:8080]
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<String>,
    /// How often to fetch live data, and to look for files that have changed [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(REFRESH_SECONDS))]
    refresh: Option<u64>,
    /// What every request must give [default: LEAVEBY_TOKEN, or else a random one if it listens beyond this machine]
    #[arg(long, allow_hyphen_values = true)]
    token: Option<String>,
    /// Let anyone ask, with no token and no saved places; not beside a calendar
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    public: Option<bool>,
    #[command(flatten)]
    telling: TellingFlags,
    #[command(flatten)]
    defaults: OptionFlags<Options>,
    #[command(flatten)]
    files: FileFlags,
}

/// A server takes these for all its questions.
impl Takes for Options {
    fn fields() -> Vec<Field> {
        vec![ZONE, NOW]
    }
}

pub fn run(options: &Options) -> Result<Outcome, Failure> {
    let settings = options.files.settings_or_none(true)?;
    if options.telling.test_notify {
        return options.telling.send_a_test(&settings);
    }
    let mut settings = with_a_file(settings)?;
    let (token, is_public) = options.admission(&settings.serve)?;
    if is_public {
        settings.places = Default::default();
    }
    let defaults = settings
        .defaults()
        .overruled_by(settings.serve.options.iter())
        .overruled_by(options.defaults.values());
    let (Typed { now, .. }, faults) = question::read_each(defaults.iter());
    if !faults.is_empty() {
        return Err(refusal(&faults, None));
    }
    let telling = options.telling.telling(&settings, &defaults, is_public)?;
    let files = Files::new(&settings.files, &settings.headers, now)?.with_places(settings.places);
    let setup = Setup {
        listen: options.listen.clone().or(settings.serve.listen).unwrap_or("127.0.0.1:8080".to_owned()),
        token,
        is_public,
        refresh: Duration::from_secs(options.refresh.or(settings.serve.refresh).unwrap_or(30)),
        defaults,
        now,
        telling,
    };
    server::run(files, setup).map(|()| Outcome::Success)
}

impl Options {
    /// The token, and whether anyone may ask. The flags come first, then the environment, and then the settings.
    fn admission(&self, saved: &ServeSettings) -> Result<(Option<String>, bool), Failure> {
        let in_environment =
            env::var_os("LEAVEBY_TOKEN").map(|token| token.into_string().unwrap_or_default());
        let conflict =
            |other| Err(Failure::new(format!("--public lets anyone ask, but {other}; drop one of them")));
        match (self.public, self.token.clone().or(in_environment)) {
            (Some(true), Some(_)) if self.token.is_some() => conflict("--token is given"),
            (Some(true), Some(_)) => conflict("LEAVEBY_TOKEN is set"),
            (Some(true), None) => Ok((None, true)),
            (_, Some(token)) if is_a_token(&token) => Ok((Some(token), false)),
            (_, Some(_)) => {
                Err(Failure::new("the token: expected ASCII letters, digits and signs, with no spaces"))
            }
            (given, None) => Ok((saved.token.clone(), given.unwrap_or(saved.is_public))),
        }
    }
}
