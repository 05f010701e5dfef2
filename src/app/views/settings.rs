//! What is said of the settings. No value is ever quoted, since any may be a secret.

use crate::app::console::Failure;
use crate::app::settings::flaws::{Expected, Flaw, Likely, SettingsFault};
use crate::app::settings::{MOST_BYTES, MOST_PLACES, MOST_TRIPS, REFRESH_SECONDS, Settings};
use crate::plan::wording::text::{Message, quoted};

impl From<SettingsFault> for Failure {
    fn from(SettingsFault { path, flaws }: SettingsFault) -> Failure {
        let worded = flaws.iter().map(|(line, flaw)| {
            let message =
                line.iter().fold(flaw.message(), |message, line| message.about(format!("line {line}")));
            message.about(path.display()).to_string()
        });
        Failure::new(Vec::from_iter(worded).join("\nleaveby: "))
    }
}

pub fn no_files(settings: &Settings) -> Failure {
    let path = settings.path.as_ref().map_or("the settings".into(), |path| path.to_string_lossy());
    let hint = format!("give a GTFS feed, a map or a street table, or list them as `files` in {path}");
    Failure::new(Message::new("no FILE is named, so there is nothing to plan on").with_hint(hint))
}

pub fn nothing_to_watch() -> Failure {
    let hint = "give a calendar, and save a place as Home under [places] in the settings; \
        or add a regular trip there, as [[trips]] with the lines to = \"Work\" and arrive = \"9:00\"";
    Failure::new(Message::new("there is somewhere to send messages, but no trip to watch").with_hint(hint))
}

pub fn warning(settings: &Settings) -> Option<String> {
    let path = settings.path.as_ref().filter(|_| settings.is_exposed)?.display();
    Some(format!(
        "warning: other users can read {path}, which holds a token, a key or a web address; `chmod 600` it"
    ))
}

impl Flaw {
    fn message(&self) -> Message {
        match self {
            Flaw::Unreadable(error) => Message::new(format!("cannot read it: {error}")),
            Flaw::TooLarge => Message::new(format!("it is past the limit of {} MiB", MOST_BYTES >> 20)),
            Flaw::NoToml { why, has_a_backslash } => Message::new(format!("this is not TOML: {why}")).with_hint(
                match has_a_backslash {
                    true => r"a path with backslashes goes in single quotes, as in 'C:\maps\city.osm.pbf'",
                    false => r#"text goes in straight quotes, and so does a name with spaces or accents: "Day care" = "Mill Street 4""#,
                },
            ),
            Flaw::UnknownKey { key, known, likely } => {
                let hint = match likely {
                    Some(Likely { key, is_in_another_table: false, .. }) => format!("did you mean {key}?"),
                    Some(Likely { key, table: Some(table), .. }) => format!("{key} goes under [{table}]"),
                    Some(Likely { key, table: None, .. }) => format!("{key} goes at the top, before any [table]"),
                    None => format!("the keys here are {}", known.join(", ")),
                };
                Message::new(format!("there is no setting called {} here", name(key))).with_hint(hint)
            }
            Flaw::OfOneTrip(field) => Message::new(format!("{} belongs to one trip, and cannot be saved", field.key))
                .with_hint(format!("give it as --{}, or under [[trips]]; a trip starts at the place that is saved as Home", field.key)),
            Flaw::WrongType { key, found, expected } => {
                let article = if found.starts_with(['a', 'i']) { "an" } else { "a" };
                let message = Message::new(format!("found {article} {found}, expected {}", expected.worded()));
                match (expected, *found) {
                    (Expected::Place, "table") => message.with_hint("a name with a dot goes in quotes"),
                    _ => message,
                }
                .about(name(key))
            }
            Flaw::WrongValue { key, expected } => Message::new(format!("expected {}", expected.worded())).about(name(key)),
            Flaw::Misread { field, why } => Message::new(why.worded()).about(name(field.key)),
            Flaw::TokenInPublic => Message::new("public lets anyone ask, but there is a token too; drop one of them"),
            Flaw::TripLacks(any) => {
                Message::new(format!("this trip needs {}", Vec::from_iter(any.iter().map(|field| field.key)).join(" or ")))
            }
            Flaw::TripHasBoth([one, other]) => Message::new(format!("this trip has both {} and {}; drop one of them", one.key, other.key)),
            Flaw::TooManyTrips => Message::new(format!("this is past the limit of {MOST_TRIPS} trips")),
            Flaw::TooManyPlaces => Message::new(format!("this is past the limit of {MOST_PLACES} places")),
            Flaw::SameName([first, second]) => {
                Message::new(format!("{} is saved already, as {}", name(second), name(first)))
                    .with_hint("letter case makes no difference")
            }
            Flaw::Circle(names) => {
                let circle = Vec::from_iter(names.iter().chain(&names[..1]).map(|key| name(key)));
                Message::new(format!("these names go in a circle: {}", circle.join(" → ")))
                    .with_hint("give one of them an address, a stop:ID or lat,lon")
            }
        }
    }
}

/// A web address that is pasted in the wrong place may end up as a key.
fn name(key: &str) -> String {
    if key.contains("://") { "a web address".to_owned() } else { quoted(key) }
}

impl Expected {
    fn worded(self) -> String {
        match self {
            Expected::Table => "a table, which starts with its name in square brackets",
            Expected::Files => {
                r#"paths, or addresses that start with http, https or webcal, such as ["gtfs.zip"]"#
            }
            Expected::Place => {
                r#"a name and a place in quotes, such as Home = "12 Mill Street" or "48.85,2.29""#
            }
            Expected::OneValue => "one value, as its flag takes it",
            Expected::Values => "a list of values, as its flag takes them",
            Expected::Format => "one of text, json, geojson, html and ics",
            Expected::Header => r#"HOST=NAME:VALUE, such as ["example.org=X-Api-Key: 123"]"#,
            Expected::Listen => r#"an address of this machine and a port, such as "0.0.0.0:8080""#,
            Expected::Refresh => {
                return format!(
                    "whole seconds from {} to {}",
                    REFRESH_SECONDS.start(),
                    REFRESH_SECONDS.end()
                );
            }
            Expected::Token => "ASCII letters, digits and signs, with no spaces",
            Expected::Switch => "true or false",
            Expected::WebAddresses => {
                r#"addresses that start with http or https, such as ["https://ntfy.example.org/my-topic"]"#
            }
            Expected::WebAddress => "an address that starts with http or https",
            Expected::Minutes => "minutes from 0 to 1440",
            Expected::Trips => "a table for each trip, which starts with [[trips]] in double brackets",
            Expected::Name => "a name in quotes",
            Expected::Weekdays => r#"days of the week, such as "mon-fri" or "sat,sun""#,
            Expected::TimeOfDay => r#"a time of day with no day, such as "9:00" or "0:00""#,
            Expected::Date => "a date with its year, such as 2027-01-15",
        }
        .to_owned()
    }
}
