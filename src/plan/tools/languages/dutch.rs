use super::table::Language;

#[rustfmt::skip]
pub const DUTCH: Language = Language {
    name: "Dutch",
    near_days: [&["gisteren"], &["vandaag"], &["morgen"], &["overmorgen"]],
    weekdays: [
        &["maandag", "ma"], &["dinsdag", "di"], &["woensdag", "wo"], &["donderdag", "do"],
        &["vrijdag", "vr"], &["zaterdag", "za"], &["zondag", "zo"],
    ],
    months: [
        &["januari"], &["februari"], &["maart", "mrt"], &["april"], &["mei"], &["juni"], &["juli"],
        &["augustus"], &["september"], &["oktober", "okt"], &["november"], &["december"],
    ],
    small: &["op"],
    at: &["om"],
    o_clock: &["uur", "u"],
    minutes: &[],
    morning: &["'s morgens", "'s ochtends"],
    afternoon: &["'s middags"],
    evening: &["'s avonds"],
    until: &["tot"],
    call: &[
        "bellen", "videobellen", "terugbellen", "belafspraak", "telefoon", "telefoontje",
        "telefoongesprek", "telefonisch", "videogesprek", "videovergadering",
    ],
    cancelled: &["geannuleerd", "afgezegd", "geannuleerde afspraak"],
    declined: &["geweigerd", "afgewezen"],
};
