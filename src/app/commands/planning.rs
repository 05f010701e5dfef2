//! What `plan`, `day` and `serve` share: the flags for the files, and those that come from options.

use crate::app::console::{self, Failure, Outcome};
use crate::app::question::options::{Field, Kind};
use crate::app::question::reply::Circumstances;
use crate::app::settings::Settings;
use crate::app::sources::Sources;
use crate::app::sources::faults::{Problem, SourceFault};
use crate::app::sources::files::Files;
use crate::app::views;
use crate::app::views::words::help;
use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};
use jiff::Timestamp;
use std::marker::PhantomData;
use std::path::PathBuf;

/// What to plan on.
#[derive(clap::Args)]
pub struct FileFlags {
    /// GTFS feeds (zip or folder), GTFS-Realtime messages, and at most one OpenStreetMap file; or one street table (CSV); and any calendars (iCalendar). Each may be a web address [default: those of the settings]
    #[arg(value_name = "FILE")]
    names: Vec<PathBuf>,
    /// Send this header, such as a key, to that host alone; may be repeated, or be a line of LEAVEBY_HEADERS
    #[arg(long = "header", value_name = "HOST=NAME:VALUE")]
    headers: Vec<String>,
    /// Your files, places and usual options [default: leaveby/settings.toml in your configuration folder]
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
}

impl FileFlags {
    /// With the files and the headers that the flags give in place of their own. There is one file at least.
    pub fn settings(&self) -> Result<Settings, Failure> {
        with_a_file(self.settings_or_none(false)?)
    }

    /// The same, though they may have no files.
    pub fn settings_or_none(&self, is_for_serving: bool) -> Result<Settings, Failure> {
        let mut settings = Settings::load(self.settings.as_deref())?;
        if let Some(warning) = views::settings::warning(&settings) {
            console::remark(&format!("leaveby: {warning}"));
        }
        if is_for_serving && !settings.serve.headers.is_empty() {
            settings.headers = settings.serve.headers.clone();
        }
        if !self.headers.is_empty() {
            settings.headers = self.headers.iter().filter(|header| !header.is_empty()).cloned().collect();
        }
        if !self.names.is_empty() {
            settings.files = self.names.clone();
        }
        Ok(settings)
    }
}

pub fn with_a_file(settings: Settings) -> Result<Settings, Failure> {
    if settings.files.is_empty() { Err(views::settings::no_files(&settings)) } else { Ok(settings) }
}

/// The files, read once for one question.
pub struct Loaded {
    sources: Sources,
    problems: Vec<Problem>,
    languages: Vec<String>,
}

impl Loaded {
    pub fn new(settings: Settings, now: Option<Timestamp>) -> Result<Loaded, SourceFault> {
        let mut files = Files::new(&settings.files, &settings.headers, now)?.with_places(settings.places);
        Ok(Loaded {
            sources: Sources::new(files.load()?, now.unwrap_or_else(Timestamp::now))?,
            problems: files.problems(),
            // The plain locale overrules any that comes after it.
            languages: sys_locale::get_locales().take_while(|tag| tag != "C" && tag != "POSIX").collect(),
        })
    }

    pub fn circumstances(&self) -> Circumstances<'_> {
        Circumstances {
            sources: &self.sources,
            problems: &self.problems,
            clock: Timestamp::now(),
            languages: &self.languages,
            interrupt: Default::default(),
        }
    }
}

/// Prints the notes apart from the answer. If what is asked cannot be done, that is a negative finding.
pub fn conclude(notes: &[String], answer: &str, can_be_done: bool) -> Result<Outcome, Failure> {
    for note in notes {
        console::remark(&format!("leaveby: {note}"));
    }
    console::conclude(answer, if can_be_done { Outcome::Success } else { Outcome::Negative })
}

/// A command that has a flag for each of some options.
pub trait Takes {
    fn fields() -> Vec<Field>;
}

/// The options that are given, as they were typed.
pub struct OptionFlags<C>(Vec<(Field, String)>, PhantomData<C>);

impl<C> OptionFlags<C> {
    pub fn values(&self) -> Vec<(Field, &str)> {
        self.0.iter().map(|(field, text)| (*field, &text[..])).collect()
    }
}

fn flag(field: Field) -> Arg {
    let flag = Arg::new(field.key).long(field.key).visible_aliases(field.alias).help(help(field));
    let flag = flag.action(if field.may_repeat { ArgAction::Append } else { ArgAction::Set });
    match field.kind {
        // Such as the coordinates -33.9,18.4 and the zone -03:00.
        Kind::Text {
            shape: shape @ ("PLACE" | "PLACE @ T1-T2" | "TITLE" | "ZONE" | "ID" | "UID"), ..
        } => flag.value_name(shape).allow_hyphen_values(true),
        Kind::Text { shape, .. } | Kind::Number { shape, .. } => {
            flag.value_name(shape).allow_negative_numbers(true)
        }
        Kind::Minutes(_) => flag.value_name("MINUTES").allow_negative_numbers(true),
        Kind::Count { .. } => flag.value_name("N").allow_negative_numbers(true),
        Kind::Name(_) => flag.value_name("WHAT"),
        Kind::Vehicles(_) => flag.value_name("VEHICLES"),
        Kind::Switch(_) => {
            flag.value_name("BOOL").num_args(0..=1).require_equals(true).default_missing_value("true")
        }
    }
}

impl<C: Takes> clap::Args for OptionFlags<C> {
    fn augment_args(command: Command) -> Command {
        command.args(C::fields().into_iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<C: Takes> FromArgMatches for OptionFlags<C> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for field in C::fields() {
            let values = matches.get_many::<String>(field.key).into_iter().flatten();
            given.extend(values.map(|text| (field, text.clone())));
        }
        Ok(OptionFlags(given, PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
