//! What may be wrong with the settings. `views/settings.rs` has the sentences.

use crate::app::question::options::{self, FOLLOW, Field, NOW, spelt_nearly};
use crate::app::question::typed::Misread;
use std::io;
use std::path::PathBuf;

const TOP_KEYS: [&str; 5] = ["files", "places", "options", "serve", "trips"];
const SERVE_KEYS: [&str; 10] =
    ["listen", "refresh", "token", "public", "tz", "header", "notify", "webhook", "warn", "public-url"];

/// All that is wrong with a file, each with its line if it has one.
pub struct SettingsFault {
    pub path: PathBuf,
    pub flaws: Vec<(Option<u64>, Flaw)>,
}

/// None holds a value that may be a secret.
pub enum Flaw {
    Unreadable(io::Error),
    TooLarge,
    NoToml {
        why: String,
        has_a_backslash: bool,
    },
    UnknownKey {
        key: String,
        known: Vec<&'static str>,
        likely: Option<Likely>,
    },
    /// It is one trip's own, such as its time.
    OfOneTrip(Field),
    WrongType {
        key: String,
        found: &'static str,
        expected: Expected,
    },
    WrongValue {
        key: String,
        expected: Expected,
    },
    Misread {
        field: Field,
        why: Misread,
    },
    TokenInPublic,
    /// A regular trip lacks this, or one of these.
    TripLacks(&'static [Field]),
    TripHasBoth([Field; 2]),
    TooManyTrips,
    TooManyPlaces,
    SameName([String; 2]),
    Circle(Vec<String>),
}

/// What an unknown key may be meant as.
pub struct Likely {
    pub key: &'static str,
    /// `None` at the top of the file.
    pub table: Option<&'static str>,
    pub is_in_another_table: bool,
}

#[derive(Clone, Copy)]
pub enum Expected {
    Table,
    Files,
    Place,
    OneValue,
    Values,
    Format,
    Header,
    Listen,
    Refresh,
    Token,
    Switch,
    WebAddresses,
    WebAddress,
    Minutes,
    Trips,
    Name,
    Weekdays,
    TimeOfDay,
    Date,
}

fn keys_of(table: Option<&str>) -> Vec<&'static str> {
    match table {
        None => TOP_KEYS.into(),
        Some("serve") => SERVE_KEYS.into(),
        Some("options") => {
            let usual = options::ALL.into_iter().filter(|field| !field.is_of_one_trip);
            usual.map(|field| field.key).chain(["format", "header"]).collect()
        }
        Some("trips") => {
            let of_a_trip = options::ALL.into_iter().filter(|field| ![FOLLOW, NOW].contains(field));
            ["name", "days"].into_iter().chain(of_a_trip.map(|field| field.key)).collect()
        }
        Some(_) => Vec::new(),
    }
}

pub fn unknown_key(key: &str, table: Option<&'static str>) -> Flaw {
    let likely = [table, None, Some("options"), Some("serve")].into_iter().find_map(|other| {
        Some(Likely {
            key: spelt_nearly(key, &keys_of(other))?,
            table: other,
            is_in_another_table: other != table,
        })
    });
    Flaw::UnknownKey { key: key.to_owned(), known: keys_of(table), likely }
}
