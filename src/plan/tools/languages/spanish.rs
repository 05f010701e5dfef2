use super::table::Language;

#[rustfmt::skip]
pub const SPANISH: Language = Language {
    name: "Spanish",
    near_days: [&["ayer"], &["hoy"], &["mañana"], &["pasado mañana"]],
    weekdays: [
        &["lunes", "lun", "lu"], &["martes", "mar", "ma"], &["miércoles", "mié", "mi"],
        &["jueves", "jue", "ju"], &["viernes", "vie", "vi"], &["sábado", "sáb", "sa"],
        &["domingo", "dom", "do"],
    ],
    months: [
        &["enero", "ene"], &["febrero"], &["marzo"], &["abril", "abr"], &["mayo"], &["junio"], &["julio"],
        &["agosto"], &["septiembre", "setiembre"], &["octubre"], &["noviembre"], &["diciembre", "dic"],
    ],
    small: &["el", "de", "del", "este"],
    at: &["a las", "a la"],
    o_clock: &["horas", "hs"],
    minutes: &[],
    morning: &["de la mañana", "por la mañana", "en la mañana", "a la mañana"],
    afternoon: &["de la tarde", "por la tarde", "en la tarde"],
    evening: &[],
    until: &["a", "hasta"],
    call: &[
        "llamada", "llamadas", "llamar", "videollamada", "videoconferencia", "teleconferencia", "teléfono",
        "en línea",
    ],
    cancelled: &["cancelado", "cancelada", "evento cancelado"],
    declined: &["rechazado", "rechazada"],
};
