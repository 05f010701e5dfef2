use super::table::Language;

#[rustfmt::skip]
pub const ENGLISH: Language = Language {
    name: "English",
    near_days: [
        &["yesterday"], &["today"], &["tomorrow"], &["day after tomorrow", "the day after tomorrow"],
    ],
    weekdays: [
        &["monday", "mon"], &["tuesday", "tue"], &["wednesday", "wed"], &["thursday", "thu"],
        &["friday", "fri"], &["saturday", "sat"], &["sunday", "sun"],
    ],
    months: [
        &["january", "jan"], &["february", "feb"], &["march", "mar"], &["april", "apr"], &["may"],
        &["june", "jun"], &["july", "jul"], &["august", "aug"], &["september", "sep"], &["october", "oct"],
        &["november", "nov"], &["december", "dec"],
    ],
    small: &["of", "the", "on", "this"],
    at: &["at"],
    o_clock: &["h", "hrs", "o'clock"],
    minutes: &["min"],
    morning: &["morning", "a.m."],
    afternoon: &["afternoon", "p.m."],
    evening: &["evening"],
    until: &["to", "until", "till", "and"],
    call: &["call", "phone", "online", "zoom", "teams", "google meet", "skype", "webex", "facetime"],
    cancelled: &["canceled", "cancelled", "canceled event", "cancelled event"],
    declined: &["declined"],
};
