//! The rows of each language's table.

/// Ways to say one thing, each of one word or several.
pub type Phrases = &'static [&'static str];

pub struct Language {
    pub name: &'static str,
    /// From yesterday to the day after tomorrow.
    pub near_days: [Phrases; 4],
    /// From Monday.
    pub weekdays: [Phrases; 7],
    /// As they stand in a date.
    pub months: [Phrases; 12],
    /// They may stand in a date or a time, and add nothing to it.
    pub small: Phrases,
    /// Before an hour.
    pub at: Phrases,
    /// After an hour, and perhaps before its minutes.
    pub o_clock: Phrases,
    /// After those minutes.
    pub minutes: Phrases,
    /// They put a time before noon.
    pub morning: Phrases,
    /// These two put it after noon. Words for the night would not, so they are left out.
    pub afternoon: Phrases,
    pub evening: Phrases,
    /// Between two times.
    pub until: Phrases,
    /// In an event's title or location, they show a call. With a `*` first, one may end a longer word.
    pub call: Phrases,
    /// What calendar programs put before a colon and the title of an event that is off.
    pub cancelled: Phrases,
    /// The same, for one that the traveller has declined.
    pub declined: Phrases,
}
