//! A message, as any receiver gets it.

use super::due::Kind;
use jiff::Timestamp;
use serde_json::Value;

#[derive(Clone)]
pub struct Message {
    pub kind: Kind,
    /// That of its trip.
    pub key: String,
    /// One line, which can be acted on alone.
    pub title: String,
    pub text: String,
    /// The page of its journey.
    pub url: Option<String>,
    /// What `plan` prints for it, or null.
    pub trip: Value,
    /// It is of no use after this.
    pub until: Timestamp,
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Kind::Soon => "soon",
            Kind::Leave => "leave",
            Kind::Changed => "changed",
            Kind::Clash => "clash",
            Kind::Trouble => "trouble",
            Kind::Test => "test",
        }
    }
}

impl Message {
    /// For trying out the receivers.
    pub fn test(url: Option<String>) -> Message {
        Message {
            kind: Kind::Test,
            key: String::new(),
            title: "leaveby can reach you".to_owned(),
            text: "This is a test. Real messages say when to leave.".to_owned(),
            url,
            trip: Value::Null,
            until: Timestamp::MAX,
        }
    }
}
