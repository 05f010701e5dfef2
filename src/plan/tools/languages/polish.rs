use super::table::Language;

#[rustfmt::skip]
pub const POLISH: Language = Language {
    name: "Polish",
    near_days: [&["wczoraj"], &["dziś", "dzisiaj"], &["jutro"], &["pojutrze"]],
    weekdays: [
        &["poniedziałek", "pon"], &["wtorek", "wt"], &["środa", "środę", "śr"], &["czwartek", "czw"],
        &["piątek", "pt"], &["sobota", "sobotę", "sob", "so"], &["niedziela", "niedzielę", "niedz"],
    ],
    months: [
        &["stycznia"], &["lutego"], &["marca"], &["kwietnia"], &["maja"], &["czerwca"], &["lipca"],
        &["sierpnia"], &["września"], &["października"], &["listopada"], &["grudnia"],
    ],
    small: &["w", "we"],
    at: &["o", "godz.", "o godz.", "o godzinie"],
    o_clock: &[],
    minutes: &[],
    morning: &["rano"],
    afternoon: &["po południu"],
    evening: &["wieczorem"],
    until: &["do"],
    call: &[
        "telefon", "telefoniczna", "telefonicznie", "zadzwonić", "wideorozmowa", "wideokonferencja",
        "telekonferencja",
    ],
    cancelled: &["anulowano", "anulowane", "odwołano", "odwołane"],
    declined: &["odrzucono", "odrzucone"],
};
