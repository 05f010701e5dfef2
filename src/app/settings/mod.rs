//! Reads `settings.toml`: the traveller's files, places, usual options and regular trips.
//!
//! It is a stored format, which `docs/settings.md` describes: whatever one release takes, every later one must.

mod entry;
pub mod flaws;
mod trips;

use super::question::Format;
use super::question::options::{self, Defaults, FROM, ZONE};
use super::question::regular::RegularTrip;
use super::question::typed::amounts;
use super::sources::address::Address;
use crate::plan::model::places::saved::{SavedFault, SavedPlaces};
use crate::plan::tools::encoding;
use clap::ValueEnum;
use entry::{Entry, entries};
use etcetera::BaseStrategy;
use flaws::{Expected, Flaw, SettingsFault, unknown_key};
use std::fs::File;
use std::io::Read;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use toml::de::{DeArray, DeTable, DeValue};

pub const MOST_BYTES: u64 = 1 << 20;
pub const MOST_PLACES: usize = 1000;
pub const MOST_TRIPS: usize = 100;
pub const REFRESH_SECONDS: RangeInclusive<u64> = 1..=86_400;

/// The saved place at which a trip starts unless it says otherwise.
const HOME: &str = "Home";

#[derive(Default)]
pub struct Settings {
    /// Where they are, or where they were looked for.
    pub path: Option<PathBuf>,
    pub files: Vec<PathBuf>,
    pub places: Arc<SavedPlaces>,
    pub options: Defaults,
    pub format: Option<Format>,
    pub headers: Vec<String>,
    pub serve: ServeSettings,
    pub trips: Vec<RegularTrip>,
    /// They hold a secret, and other users can read them.
    pub is_exposed: bool,
}

#[derive(Default)]
pub struct ServeSettings {
    pub listen: Option<String>,
    pub refresh: Option<u64>,
    pub token: Option<String>,
    pub is_public: bool,
    /// These four are as their flags take them.
    pub notify: Vec<String>,
    pub webhooks: Vec<String>,
    pub warn: Option<String>,
    pub public_url: Option<String>,
    /// These two overrule those of `[options]`.
    pub options: Defaults,
    pub headers: Vec<String>,
}

impl Settings {
    /// From the file that is `given`, or else from the usual one if there is one.
    pub fn load(given: Option<&Path>) -> Result<Settings, SettingsFault> {
        let Some(path) = given.map(Path::to_owned).or_else(usual_path) else {
            return Ok(Settings::default());
        };
        let refuse = |flaw| SettingsFault { path: path.clone(), flaws: vec![(None, flaw)] };
        let mut bytes = Vec::new();
        match File::open(&path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes)) {
            Ok(length) if length as u64 > MOST_BYTES => return Err(refuse(Flaw::TooLarge)),
            Ok(_) => {}
            // A link to nothing is a mistake, where no file at all is none.
            Err(_) if given.is_none() && path.symlink_metadata().is_err() => {}
            Err(error) => return Err(refuse(Flaw::Unreadable(error))),
        }
        let text = match encoding::marked(&bytes) {
            Some(marked) => marked.decode(&bytes).0.into_owned(),
            None => encoding::decoded(&bytes),
        };
        let text = &text.replace("\r\n", "\n").replace('\r', "\n");
        let folder = path.parent().unwrap_or(&path);
        let mut reader = Reader { text, folder, settings: Settings::default(), flaws: Vec::new() };
        reader.read();
        let Reader { settings, flaws, .. } = reader;
        if !flaws.is_empty() {
            return Err(SettingsFault { path, flaws });
        }
        Ok(Settings {
            is_exposed: settings.has_a_secret() && is_open_to_others(&path),
            path: Some(path),
            ..settings
        })
    }

    /// The `options`, and the start at home if that is saved.
    pub fn defaults(&self) -> Defaults {
        let home = self.places.names().find(|name| name.eq_ignore_ascii_case(HOME));
        self.options.overruled_by(home.map(|home| (FROM, home)))
    }

    fn has_a_secret(&self) -> bool {
        self.serve.token.is_some()
            || !(self.headers.is_empty() && self.serve.headers.is_empty())
            || !(self.serve.notify.is_empty() && self.serve.webhooks.is_empty())
            || self.files.iter().any(|file| Address::recognise(file).is_some())
    }
}

pub fn is_a_token(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic())
}

fn usual_path() -> Option<PathBuf> {
    let given = std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = given.or_else(|| Some(etcetera::choose_base_strategy().ok()?.config_dir()))?;
    Some(folder.join("leaveby").join("settings.toml"))
}

#[cfg(unix)]
fn is_open_to_others(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|about| about.permissions().mode() & 0o044 != 0)
}

#[cfg(not(unix))]
fn is_open_to_others(_: &Path) -> bool {
    false
}

struct Reader<'a> {
    text: &'a str,
    folder: &'a Path,
    settings: Settings,
    flaws: Vec<(Option<u64>, Flaw)>,
}

impl Reader<'_> {
    fn read(&mut self) {
        let document = match DeTable::parse(self.text) {
            Ok(document) => document,
            Err(error) => {
                let Range { start, .. } = error.span().unwrap_or_default();
                let before = self.text.get(..start).unwrap_or_default();
                let has_a_backslash = before.rsplit('\n').next().is_some_and(|line| line.contains('\\'));
                return self.note(start, Flaw::NoToml { why: error.message().to_owned(), has_a_backslash });
            }
        };
        for entry in entries(document.get_ref()) {
            match (entry.key, entry.value) {
                ("files", _) => self.take(entry, Reader::take_files),
                ("places", DeValue::Table(table)) => self.read_places(&entries(table)),
                ("options", DeValue::Table(table)) => {
                    entries(table).into_iter().for_each(|entry| self.take(entry, Reader::take_option));
                }
                ("serve", DeValue::Table(table)) => {
                    entries(table).into_iter().for_each(|entry| self.take(entry, Reader::take_for_serving));
                }
                ("trips", DeValue::Array(tables)) => self.read_trips(entry, tables),
                ("trips", _) => self.note(entry.offset, entry.wrong_type(Expected::Trips)),
                ("places" | "options" | "serve", _) => {
                    self.note(entry.offset, entry.wrong_type(Expected::Table))
                }
                _ => self.note(entry.offset, unknown_key(entry.key, None)),
            }
        }
    }

    fn take(&mut self, entry: Entry, take: fn(&mut Self, Entry) -> Result<(), Flaw>) {
        if let Err(flaw) = take(self, entry) {
            self.note(entry.offset, flaw);
        }
    }

    fn note(&mut self, offset: usize, flaw: Flaw) {
        const MOST_FLAWS: usize = 20;
        if self.flaws.len() < MOST_FLAWS {
            let before = &self.text.as_bytes()[..offset.min(self.text.len())];
            self.flaws.push((Some(1 + encoding::line_ends(before)), flaw));
        }
    }

    fn take_files(&mut self, entry: Entry) -> Result<(), Flaw> {
        for name in entry.texts(Expected::Files)? {
            let in_home =
                name.strip_prefix("~/").and_then(|rest| Some(etcetera::home_dir().ok()?.join(rest)));
            self.settings.files.push(match Address::recognise(Path::new(&name)) {
                Some(Ok(_)) => name.into(),
                None if !name.trim().is_empty() => in_home.unwrap_or_else(|| self.folder.join(name)),
                _ => return Err(entry.wrong_value(Expected::Files)),
            });
        }
        Ok(())
    }

    fn read_places(&mut self, entries: &[Entry]) {
        if let Some(entry) = entries.get(MOST_PLACES) {
            return self.note(entry.offset, Flaw::TooManyPlaces);
        }
        let mut places = Vec::new();
        for &entry in entries {
            match entry.value.as_str() {
                Some(value) if !value.trim().is_empty() && !entry.key.trim().is_empty() => {
                    places.push((entry, value))
                }
                Some(_) => self.note(entry.offset, entry.wrong_value(Expected::Place)),
                // It is what one gets by adding `files` at the end of the file.
                None if entry.key == "files" => {
                    self.note(entry.offset, unknown_key(entry.key, Some("places")))
                }
                None => self.note(entry.offset, entry.wrong_type(Expected::Place)),
            }
        }
        let name = |index: usize| places[index].0.key.to_owned();
        match SavedPlaces::new(places.iter().map(|&(entry, value)| (entry.key.to_owned(), value.to_owned())))
        {
            Ok(saved) => self.settings.places = Arc::new(saved),
            Err(SavedFault::SameName { first, second }) => {
                self.note(places[second].0.offset, Flaw::SameName([first, second].map(name)));
            }
            Err(SavedFault::Circle(circle)) => {
                self.note(places[circle[0]].0.offset, Flaw::Circle(circle.into_iter().map(name).collect()));
            }
        }
    }

    fn read_trips(&mut self, entry: Entry, tables: &DeArray) {
        if let Some(table) = tables.get(MOST_TRIPS) {
            return self.note(table.span().start, Flaw::TooManyTrips);
        }
        for table in tables {
            let (offset, value) = (table.span().start, table.get_ref());
            let not_a_table = || vec![(offset, Entry { value, ..entry }.wrong_type(Expected::Trips))];
            match value
                .as_table()
                .ok_or_else(not_a_table)
                .and_then(|table| trips::read(&entries(table), offset))
            {
                Ok(trip) => self.settings.trips.push(trip),
                Err(flaws) => flaws.into_iter().for_each(|(offset, flaw)| self.note(offset, flaw)),
            }
        }
    }

    fn take_option(&mut self, entry: Entry) -> Result<(), Flaw> {
        match (entry.key, options::with_key(entry.key)) {
            ("format", _) => {
                let format = Format::from_str(&entry.text(Expected::Format)?, false);
                self.settings.format = Some(format.map_err(|_| entry.wrong_value(Expected::Format))?);
            }
            ("header", _) => self.settings.headers = entry.headers()?,
            (_, Some(field)) if field.is_of_one_trip => return Err(Flaw::OfOneTrip(field)),
            (_, Some(field)) => self.settings.options.0.extend(entry.values_of(field)?),
            (key, None) => return Err(unknown_key(key, Some("options"))),
        }
        Ok(())
    }

    fn take_for_serving(&mut self, entry: Entry) -> Result<(), Flaw> {
        let serve = &mut self.settings.serve;
        let checked = |expected, is_right: fn(&str) -> bool| {
            Some(entry.text(expected)?).filter(|text| is_right(text)).ok_or(entry.wrong_value(expected))
        };
        match entry.key {
            "listen" => serve.listen = Some(checked(Expected::Listen, can_be_listened_on)?),
            "token" => serve.token = Some(checked(Expected::Token, is_a_token)?),
            "refresh" => {
                let seconds =
                    entry.text(Expected::Refresh)?.parse().ok().filter(|time| REFRESH_SECONDS.contains(time));
                serve.refresh = Some(seconds.ok_or(entry.wrong_value(Expected::Refresh))?);
            }
            "public" => serve.is_public = entry.value.as_bool().ok_or(entry.wrong_type(Expected::Switch))?,
            "tz" => serve.options.0.extend(entry.values_of(ZONE)?),
            "notify" => serve.notify = entry.web_addresses()?,
            "webhook" => serve.webhooks = entry.web_addresses()?,
            "warn" => serve.warn = Some(checked(Expected::Minutes, |text| amounts::minutes(text).is_ok())?),
            "public-url" => {
                serve.public_url =
                    Some(checked(Expected::WebAddress, |text| Address::on_the_web(text).is_some())?);
            }
            "header" => serve.headers = entry.headers()?,
            key => return Err(unknown_key(key, Some("serve"))),
        }
        if serve.is_public && serve.token.is_some() && ["public", "token"].contains(&entry.key) {
            return Err(Flaw::TokenInPublic);
        }
        Ok(())
    }
}

/// A port, an address, or a host with a port. Whether it is this machine's is found out by trying.
fn can_be_listened_on(text: &str) -> bool {
    let port = text.rsplit(':').next().unwrap_or_default();
    let is_an_address = text.trim_matches(['[', ']']).parse::<std::net::IpAddr>().is_ok();
    !text.contains(['/', '@', ' ']) && (is_an_address || port.parse::<u16>().is_ok())
}
