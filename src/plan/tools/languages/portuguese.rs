use super::table::Language;

#[rustfmt::skip]
pub const PORTUGUESE: Language = Language {
    name: "Portuguese",
    near_days: [&["ontem"], &["hoje"], &["amanhã"], &["depois de amanhã"]],
    weekdays: [
        &["segunda-feira", "segunda", "seg"], &["terça-feira", "terça", "ter"],
        &["quarta-feira", "quarta", "qua"], &["quinta-feira", "quinta", "qui"],
        &["sexta-feira", "sexta", "sex"], &["sábado", "sáb"], &["domingo", "dom"],
    ],
    months: [
        &["janeiro"], &["fevereiro", "fev"], &["março"], &["abril", "abr"], &["maio"], &["junho"],
        &["julho"], &["agosto"], &["setembro"], &["outubro"], &["novembro"], &["dezembro", "dez"],
    ],
    small: &["de", "na", "dia"],
    at: &["às", "à"],
    o_clock: &["horas", "hs"],
    minutes: &[],
    morning: &["da manhã", "de manhã"],
    afternoon: &["da tarde", "à tarde", "de tarde"],
    evening: &[],
    until: &["às", "até"],
    call: &[
        "chamada", "ligação", "telefonema", "videochamada", "videoconferência", "teleconferência",
        "telefone",
    ],
    cancelled: &["cancelado", "cancelada", "evento cancelado"],
    declined: &["recusado", "recusada"],
};
