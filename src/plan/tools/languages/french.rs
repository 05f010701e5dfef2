use super::table::Language;

#[rustfmt::skip]
pub const FRENCH: Language = Language {
    name: "French",
    near_days: [&["hier"], &["aujourd'hui"], &["demain"], &["après-demain"]],
    weekdays: [
        &["lundi", "lun"], &["mardi", "mar"], &["mercredi", "mer"], &["jeudi", "jeu"],
        &["vendredi", "ven"], &["samedi", "sam"], &["dimanche", "dim", "di"],
    ],
    months: [
        &["janvier", "janv"], &["février", "févr"], &["mars"], &["avril", "avr"], &["mai"], &["juin"],
        &["juillet", "juil"], &["août"], &["septembre"], &["octobre"], &["novembre"], &["décembre"],
    ],
    small: &["le", "ce"],
    at: &["à"],
    o_clock: &["heures", "heure"],
    minutes: &[],
    morning: &["du matin", "matin"],
    afternoon: &["de l'après-midi", "après-midi"],
    evening: &["du soir", "soir"],
    until: &["à", "jusqu'à"],
    call: &["appel", "visio", "visioconférence", "téléconférence", "téléphone", "téléphonique", "en ligne"],
    cancelled: &["annulé", "annulée", "événement annulé"],
    declined: &["refusé", "refusée"],
};
