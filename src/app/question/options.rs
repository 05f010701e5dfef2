//! The parts of a question.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    From,
    To,
    Arrive,
    Depart,
    Now,
    Margin,
    Call,
    FitCall,
    Between,
    Date,
    Zone,
    Boarding,
    WalkSpeed,
    WalkRadius,
    MaxRides,
    MaxWalk,
    TalkOn,
    TrustDelays,
    Ignore,
}

/// Each door makes its own names of these keys. A field's first one is its usual one.
pub const KEYS: [(&str, Field); 20] = [
    ("from", Field::From),
    ("to", Field::To),
    ("arrive", Field::Arrive),
    ("by", Field::Arrive),
    ("depart", Field::Depart),
    ("now", Field::Now),
    ("margin", Field::Margin),
    ("call", Field::Call),
    ("fit-call", Field::FitCall),
    ("between", Field::Between),
    ("date", Field::Date),
    ("tz", Field::Zone),
    ("boarding", Field::Boarding),
    ("walk-speed", Field::WalkSpeed),
    ("walk-radius", Field::WalkRadius),
    ("max-rides", Field::MaxRides),
    ("max-walk", Field::MaxWalk),
    ("talk-on", Field::TalkOn),
    ("trust-delays", Field::TrustDelays),
    ("ignore", Field::Ignore),
];

impl Field {
    pub fn with_key(key: &str) -> Option<Field> {
        KEYS.iter().find(|(known, _)| *known == key).map(|(_, field)| *field)
    }

    pub fn key(self) -> &'static str {
        KEYS.iter().find(|(_, field)| *field == self).expect("every field has a key").0
    }

    pub fn may_repeat(self) -> bool {
        matches!(self, Field::Call | Field::TalkOn | Field::Ignore)
    }
}

/// What a door calls each field, in a message.
pub type Naming = fn(Field) -> String;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// A timetable
    Text,
    /// One object
    Json,
    /// The legs as features; not for a street table
    Geojson,
    /// One page that loads nothing
    Html,
    /// An event for your calendar
    Ics,
}
