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
}

/// What a door calls each field, in a message.
pub type Naming = fn(Field) -> &'static str;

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
