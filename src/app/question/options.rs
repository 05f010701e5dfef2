//! The options of a trip, each declared once.
//!
//! The flag, the API's parameter, the OpenAPI entry, the page's field and the key in the settings all come from the
//! declaration. To add an option that a [`Trip`] has a builder for, declare it here and list it in [`ALL`].

use super::typed::{Misread, amounts, date, time, visit};
use crate::plan::error::{MOST_LISTED, WALK_RADII, WALK_SPEEDS};
use crate::plan::{Subject, Trip, Vehicle};
use jiff::Timestamp;
use std::fmt;
use std::ops::RangeInclusive;
use std::time::Duration;

pub type Field = &'static Declaration;

pub struct Declaration {
    pub key: &'static str,
    pub alias: Option<&'static str>,
    /// What the page calls it.
    pub label: &'static str,
    /// It names no other option, since each door has its own names for those.
    pub help: &'static str,
    /// What holds if it is not given.
    pub usual: Option<&'static str>,
    /// A value for the example town.
    pub example: Option<&'static str>,
    pub kind: Kind,
    pub may_repeat: bool,
    /// It is an end, a time or a call, and so cannot be saved.
    pub is_of_one_trip: bool,
    pub needs: Needs,
    /// What the planner's errors call it.
    pub subject: Option<Subject>,
}

/// What an option's value is, and where it goes. All but the first go straight to a builder of the trip.
pub enum Kind {
    /// What it means depends on the rest of the question. `shape` stands for it in the help.
    Text {
        shape: &'static str,
        take: fn(&mut Typed, &str) -> Result<(), Misread>,
    },
    Minutes(fn(Trip, Duration) -> Trip),
    Number {
        shape: &'static str,
        unit: &'static str,
        limits: RangeInclusive<f64>,
        set: fn(Trip, f64) -> Trip,
    },
    Count {
        most: Option<usize>,
        set: fn(Trip, usize) -> Trip,
    },
    /// The name of something that the files have.
    Name(fn(Trip, String) -> Trip),
    Vehicles(fn(Trip, Vehicle) -> Trip),
    Switch(fn(Trip) -> Trip),
}

/// Among the files, for an option to have any effect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Needs {
    Nothing,
    /// Anything but a street table.
    Coordinates,
    Feed,
    LiveData,
    Calendar,
}

/// In the order of the help and of the page.
#[rustfmt::skip]
pub const ALL: [Field; 28] = [
    FROM, TO, ARRIVE, DEPART, CALL, BUSY, SEATED, IGNORE, NO_CALL, FIT_CALL, BETWEEN, DATE, ZONE, MARGIN, BOARDING,
    WALK_SPEED, MAX_WALK, MAX_RIDES, CHANGE_COST, CHANGE_TIME, WALK_RADIUS, LIST, AVOID, STEP_FREE, TALK_ON,
    TRUST_DELAYS, FOLLOW, NOW,
];

/// Those that each give one call.
pub const CALLS: [Field; 2] = [CALL, BUSY];

/// What a declaration says where it is silent.
pub(super) const PLAIN: Declaration = Declaration {
    key: "",
    alias: None,
    label: "",
    help: "",
    usual: None,
    example: None,
    kind: Kind::Switch(|trip| trip),
    may_repeat: false,
    is_of_one_trip: false,
    needs: Needs::Nothing,
    subject: None,
};

pub const FROM: Field = &Declaration {
    key: "from",
    label: "From",
    help: "Where the trip starts: a name, an address, lat,lon or stop:ID",
    usual: Some("where a calendar has you before the appointment, or else the place that is saved as Home"),
    example: Some("Home"),
    kind: Kind::Text { shape: "PLACE", take: |typed, text| set(&mut typed.from, text.to_owned()) },
    subject: Some(Subject::From),
    is_of_one_trip: true,
    ..PLAIN
};

pub const TO: Field = &Declaration {
    key: "to",
    label: "To",
    help: "Where it ends",
    usual: Some("with a calendar, the next appointment's place"),
    example: Some("Office"),
    kind: Kind::Text { shape: "PLACE", take: |typed, text| set(&mut typed.to, text.to_owned()) },
    subject: Some(Subject::To),
    is_of_one_trip: true,
    ..PLAIN
};

pub const ARRIVE: Field = &Declaration {
    key: "arrive",
    alias: Some("by"),
    label: "Arrive by",
    help: "When you are due, such as 9:00, 9am, \"tomorrow 9am\", \"in 2 hours\" or 2027-01-15T09:00",
    usual: Some("with a calendar, the next appointment's start"),
    example: Some("9:00"),
    kind: Kind::Text { shape: "TIME", take: |typed, text| set(&mut typed.arrive, time::when(text)?) },
    is_of_one_trip: true,
    ..PLAIN
};

pub const DEPART: Field = &Declaration {
    key: "depart",
    label: "Leave at",
    help: "With no time to be due: leave then or later, such as now or 8:15, and arrive as soon as can be",
    kind: Kind::Text { shape: "TIME", take: |typed, text| set(&mut typed.depart, time::when(text)?) },
    is_of_one_trip: true,
    ..PLAIN
};

pub const CALL: Field = &Declaration {
    key: "call",
    label: "Call",
    help: "When you cannot ride, such as 08:15-08:40 or \"8:30 for 15 min\"",
    example: Some("8:40-8:50"),
    kind: Kind::Text { shape: "T1-T2", take: |typed, text| add_call(&mut typed.calls, text) },
    may_repeat: true,
    subject: Some(Subject::Call),
    is_of_one_trip: true,
    ..PLAIN
};

pub const BUSY: Field = &Declaration {
    key: "busy",
    label: "Seated call",
    help: "A call to sit down for, or any time in which you cannot travel; the journey lies wholly before or after it",
    kind: Kind::Text { shape: "T1-T2", take: |typed, text| add_call(&mut typed.seated_calls, text) },
    may_repeat: true,
    is_of_one_trip: true,
    ..PLAIN
};

pub const SEATED: Field = &Declaration {
    key: "seated",
    label: "Sit down for every call",
    help: "Travel during no call at all: typed, fitted, or from a calendar",
    kind: Kind::Switch(Trip::seated),
    ..PLAIN
};

pub const IGNORE: Field = &Declaration {
    key: "ignore",
    label: "Ignore",
    help: "Drop the events whose title holds this text, or is this text less its double quotes",
    kind: Kind::Text { shape: "TITLE", take: |typed, text| add(&mut typed.ignored, amounts::title(text)?) },
    may_repeat: true,
    needs: Needs::Calendar,
    ..PLAIN
};

pub const NO_CALL: Field = &Declaration {
    key: "no-call",
    label: "No call",
    help: "Take the event with this UID for no call, and change nothing else about it",
    kind: Kind::Text { shape: "UID", take: |typed, text| add(&mut typed.no_calls, text.to_owned()) },
    may_repeat: true,
    needs: Needs::Calendar,
    ..PLAIN
};

pub const FIT_CALL: Field = &Declaration {
    key: "fit-call",
    label: "Length",
    help: "Find the best time for one more call of this many minutes, such as 20 or 1h",
    kind: Kind::Text {
        shape: "MINUTES",
        take: |typed, text| set(&mut typed.fit_call, amounts::minutes(text)?),
    },
    subject: Some(Subject::FitCall),
    is_of_one_trip: true,
    ..PLAIN
};

pub const BETWEEN: Field = &Declaration {
    key: "between",
    label: "Between",
    help: "The window in which the call to fit must lie, such as 8:00-9:00",
    usual: Some("the two hours before you are due"),
    kind: Kind::Text { shape: "T1-T2", take: |typed, text| set(&mut typed.between, time::span(text)?) },
    is_of_one_trip: true,
    ..PLAIN
};

pub const DATE: Field = &Declaration {
    key: "date",
    label: "Day",
    help: "The day on which you are due, or leave, such as 2027-01-15 or friday",
    usual: Some("the next time it comes round"),
    kind: Kind::Text { shape: "DATE", take: |typed, text| set(&mut typed.date, date::day(text)?) },
    subject: Some(Subject::Date),
    is_of_one_trip: true,
    ..PLAIN
};

pub const ZONE: Field = &Declaration {
    key: "tz",
    label: "Time zone",
    help: "Your clock's zone, such as Europe/Berlin or UTC+1",
    usual: Some("the first feed's, or else the system's"),
    kind: Kind::Text { shape: "ZONE", take: |typed, text| set(&mut typed.zone, amounts::zone(text)?) },
    ..PLAIN
};

pub const MARGIN: Field = &Declaration {
    key: "margin",
    label: "Time in hand",
    help: "Arrive this many minutes early, and keep rides as far from each call",
    usual: Some("0"),
    kind: Kind::Minutes(Trip::margin),
    subject: Some(Subject::Margin),
    ..PLAIN
};

pub const BOARDING: Field = &Declaration {
    key: "boarding",
    label: "Boarding time",
    help: "Minutes that catching a ride takes; in a street table, none unless this is given",
    usual: Some("2"),
    kind: Kind::Minutes(Trip::boarding),
    subject: Some(Subject::Boarding),
    ..PLAIN
};

const WALK_SPEED: Field = &Declaration {
    key: "walk-speed",
    label: "Walking speed",
    help: "Walking speed in km/h",
    usual: Some("5"),
    kind: Kind::Number { shape: "KMH", unit: "km/h", limits: WALK_SPEEDS, set: Trip::walk_speed },
    needs: Needs::Coordinates,
    subject: Some(Subject::WalkSpeed),
    ..PLAIN
};

pub const MAX_WALK: Field = &Declaration {
    key: "max-walk",
    label: "Longest walk",
    help: "The longest walk in minutes; unless this is given, a longer one is taken if nothing else works",
    usual: Some("120"),
    kind: Kind::Minutes(Trip::max_walk),
    needs: Needs::Feed,
    ..PLAIN
};

const MAX_RIDES: Field = &Declaration {
    key: "max-rides",
    label: "Most rides",
    help: "The most rides to take",
    usual: Some("any"),
    kind: Kind::Count { most: None, set: Trip::max_rides },
    needs: Needs::Feed,
    ..PLAIN
};

pub const CHANGE_COST: Field = &Declaration {
    key: "change-cost",
    label: "One less change",
    help: "How many minutes sooner you would leave to spare one change",
    usual: Some("0"),
    kind: Kind::Minutes(Trip::change_cost),
    needs: Needs::Feed,
    ..PLAIN
};

const CHANGE_TIME: Field = &Declaration {
    key: "change-time",
    label: "Extra to change",
    help: "More minutes in hand at each change, unless the next vehicle waits",
    usual: Some("0"),
    kind: Kind::Minutes(Trip::change_time),
    needs: Needs::Feed,
    subject: Some(Subject::ChangeTime),
    ..PLAIN
};

pub const LIST: Field = &Declaration {
    key: "list",
    label: "List before and after",
    help: "List up to this many departures before the answer, and as many after it; at most 10",
    usual: Some("none"),
    kind: Kind::Count { most: Some(MOST_LISTED), set: Trip::list },
    needs: Needs::Feed,
    subject: Some(Subject::List),
    ..PLAIN
};

pub const AVOID: Field = &Declaration {
    key: "avoid",
    label: "Avoid",
    help: "Take no ride on this line, by its short or long name, or on this kind of vehicle",
    kind: Kind::Name(Trip::avoid),
    may_repeat: true,
    needs: Needs::Feed,
    subject: Some(Subject::Avoid),
    ..PLAIN
};

const STEP_FREE: Field = &Declaration {
    key: "step-free",
    alias: Some("wheelchair"),
    label: "Step-free",
    help: "Use no vehicle, stop or way that the data says a wheelchair cannot",
    kind: Kind::Switch(Trip::step_free),
    ..PLAIN
};

const WALK_RADIUS: Field = &Declaration {
    key: "walk-radius",
    label: "Walk off the map",
    help: "The longest straight walk where there is no map, in metres; 0 for none",
    usual: Some("500"),
    kind: Kind::Number { shape: "METRES", unit: "m", limits: WALK_RADII, set: Trip::walk_radius },
    needs: Needs::Feed,
    subject: Some(Subject::WalkRadius),
    ..PLAIN
};

pub const TALK_ON: Field = &Declaration {
    key: "talk-on",
    label: "I can talk on",
    help: "Vehicles on which you can talk, of tram, subway (or metro), rail (or train), bus, ferry and other",
    kind: Kind::Vehicles(Trip::talk_on),
    may_repeat: true,
    needs: Needs::Feed,
    ..PLAIN
};

pub const TRUST_DELAYS: Field = &Declaration {
    key: "trust-delays",
    label: "Trust delays",
    help: "Count on the predictions alone, though a late vehicle may catch up",
    kind: Kind::Switch(Trip::trust_delays),
    needs: Needs::LiveData,
    ..PLAIN
};

pub const FOLLOW: Field = &Declaration {
    key: "follow",
    label: "Journey",
    help: "Keep to the journey with this id, from an earlier answer to the same question",
    kind: Kind::Text { shape: "ID", take: |typed, text| set(&mut typed.follow, text.to_owned()) },
    is_of_one_trip: true,
    ..PLAIN
};

pub const NOW: Field = &Declaration {
    key: "now",
    label: "Now",
    help: "The time to take as now, such as 2027-01-15T08:00:00Z",
    usual: Some("the clock's"),
    kind: Kind::Text { shape: "TIME", take: |typed, text| set(&mut typed.now, time::instant(text)?) },
    is_of_one_trip: true,
    ..PLAIN
};

pub fn with_key(key: &str) -> Option<Field> {
    among(&ALL, key)
}

pub fn among(fields: &[Field], key: &str) -> Option<Field> {
    fields.iter().copied().find(|field| field.key == key || field.alias == Some(key))
}

/// The one of `known` that `name` may be a slip for.
pub fn spelt_nearly<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name = String::from_iter(name.to_lowercase().chars().take(100));
    let slips = |key: &&str| strsim::damerau_levenshtein(&name, key);
    known.iter().copied().min_by_key(slips).filter(|key| slips(key) <= 1 + key.len() / 5)
}

/// Values for the options that a question leaves out.
#[derive(Clone, Default)]
pub struct Defaults(pub Vec<(Field, String)>);

impl Defaults {
    pub fn iter(&self) -> impl Iterator<Item = (Field, &str)> {
        self.0.iter().map(|(field, text)| (*field, &text[..]))
    }

    pub fn of(&self, wanted: Field) -> Vec<&str> {
        self.iter().filter(|(field, _)| *field == wanted).map(|(_, text)| text).collect()
    }

    /// An option that is `given` takes the place of all its values here. If it is given blank, it has none.
    pub fn overruled_by<'a>(&self, given: impl IntoIterator<Item = (Field, &'a str)>) -> Defaults {
        let given = Vec::from_iter(given);
        let only_clears = |field: Field, text: &str| {
            text.is_empty() && !matches!(field.kind, Kind::Switch(_)) && !self.of(field).is_empty()
        };
        let own = given.iter().copied().filter(|&(field, text)| !only_clears(field, text));
        let kept = self.iter().filter(|(field, _)| given.iter().all(|(other, _)| other != field));
        Defaults(own.chain(kept).map(|(field, text)| (field, text.to_owned())).collect())
    }
}

impl PartialEq for Declaration {
    fn eq(&self, other: &Declaration) -> bool {
        self.key == other.key
    }
}

impl fmt::Debug for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.key)
    }
}

/// The options of one question, each read by itself.
#[derive(Default)]
pub struct Typed {
    pub from: Option<String>,
    pub to: Option<String>,
    pub arrive: Option<time::When>,
    pub depart: Option<time::When>,
    /// In these two, one that cannot be read keeps its place.
    calls: Vec<Option<time::Span>>,
    seated_calls: Vec<Option<time::Span>>,
    /// Parts of the titles of events.
    pub ignored: Vec<String>,
    /// The keys of events.
    pub no_calls: Vec<String>,
    pub follow: Option<String>,
    pub fit_call: Option<Duration>,
    pub between: Option<time::Span>,
    pub date: Option<date::Day>,
    pub zone: Option<amounts::Zone>,
    pub now: Option<Timestamp>,
    /// These three are a day's.
    pub days: Option<usize>,
    pub visits: Vec<visit::Visit>,
    pub back: Option<String>,
    /// All that are given, readable or not, less any switch that is off.
    given: Vec<Field>,
    builders: Vec<Box<dyn Fn(Trip) -> Trip + Send>>,
}

impl Typed {
    pub fn take(&mut self, field: Field, text: &str) -> Result<(), Misread> {
        self.given.push(field);
        match field.kind {
            Kind::Text { take, .. } => take(self, text)?,
            Kind::Minutes(set) => self.build(set, amounts::minutes(text)?),
            Kind::Number { set, ref limits, unit, .. } => {
                self.build(set, amounts::number(text, limits, unit)?)
            }
            Kind::Count { most, set } => {
                let count = text.parse().ok().filter(|&count| most.is_none_or(|most| count <= most));
                self.build(set, count.ok_or(Misread::Count(most))?)
            }
            Kind::Name(set) => self.build(set, text.to_owned()),
            Kind::Vehicles(set) => {
                for vehicle in amounts::vehicles(text)? {
                    self.build(set, vehicle);
                }
            }
            Kind::Switch(set) if amounts::switch(text)? => self.builders.push(Box::new(set)),
            Kind::Switch(_) => drop(self.given.pop()),
        }
        Ok(())
    }

    fn build<T: Clone + Send + 'static>(&mut self, set: fn(Trip, T) -> Trip, value: T) {
        self.builders.push(Box::new(move |trip| set(trip, value.clone())));
    }

    /// Those that could be read, each with its option and its place among that option's values.
    pub fn calls(&self) -> impl Iterator<Item = (Field, usize, &time::Span)> {
        CALLS.into_iter().zip([&self.calls, &self.seated_calls]).flat_map(|(field, calls)| {
            calls.iter().enumerate().filter_map(move |(index, call)| Some((field, index, call.as_ref()?)))
        })
    }

    /// The time to arrive or to leave, with the option that gives it. Without it, it is the appointment's start.
    pub fn when(&self) -> Option<(Field, time::When)> {
        self.arrive.map(|when| (ARRIVE, when)).or(self.depart.map(|when| (DEPART, when)))
    }

    pub fn has(&self, field: Field) -> bool {
        self.given.contains(&field)
    }

    /// With every option that goes straight to a builder.
    pub fn applied_to(&self, trip: Trip) -> Trip {
        self.builders.iter().fold(trip, |trip, build| build(trip))
    }
}

pub(super) fn set<T>(slot: &mut Option<T>, value: T) -> Result<(), Misread> {
    *slot = Some(value);
    Ok(())
}

fn add_call(calls: &mut Vec<Option<time::Span>>, text: &str) -> Result<(), Misread> {
    let span = time::span(text);
    calls.push(span.as_ref().ok().cloned());
    span.map(drop)
}

pub(super) fn add<T>(list: &mut Vec<T>, value: T) -> Result<(), Misread> {
    list.push(value);
    Ok(())
}
