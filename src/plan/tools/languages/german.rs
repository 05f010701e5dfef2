use super::table::Language;

#[rustfmt::skip]
pub const GERMAN: Language = Language {
    name: "German",
    near_days: [&["gestern"], &["heute"], &["morgen"], &["übermorgen", "uebermorgen"]],
    weekdays: [
        &["montag", "mo", "am montag"], &["dienstag", "di", "am dienstag"],
        &["mittwoch", "mi", "am mittwoch"], &["donnerstag", "do", "am donnerstag"],
        &["freitag", "fr", "am freitag"], &["samstag", "sonnabend", "sa", "am samstag"],
        &["sonntag", "so", "am sonntag"],
    ],
    months: [
        &["januar", "jänner"], &["februar"], &["märz"], &["april"], &["mai"], &["juni"], &["juli"],
        &["august"], &["september"], &["oktober", "okt"], &["november"], &["dezember", "dez"],
    ],
    small: &["den"],
    at: &["um"],
    o_clock: &["uhr"],
    minutes: &[],
    morning: &["morgens", "am morgen", "früh", "vormittag", "vormittags"],
    afternoon: &["nachmittag", "nachmittags", "am nachmittag"],
    evening: &["abend", "abends", "am abend"],
    until: &["bis"],
    call: &[
        "*telefonat", "*anruf", "rückruf", "telefon", "telefonisch", "telefontermin", "telefonkonferenz",
        "telko", "videokonferenz", "videocall",
    ],
    cancelled: &["abgesagt", "storniert", "abgesagter termin", "termin abgesagt"],
    declined: &["abgelehnt"],
};
