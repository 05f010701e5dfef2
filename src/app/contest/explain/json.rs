//! An explanation as one line of JSON.

use super::explanation::{Explanation, Step, Verdict};

pub fn render(explanation: &Explanation) -> String {
    let Explanation { case, depart, arrive, .. } = explanation;
    if explanation.verdict != Verdict::InTime {
        return format!("{{\"case\":{case},\"depart\":null,\"arrive\":null,\"legs\":[]}}\n");
    }
    let leg = |Step { mode, from, to, start, end }: &Step| {
        format!(r#"{{"mode":"{mode}","from":{from},"to":{to},"start":{start},"end":{end}}}"#)
    };
    let legs = explanation.steps.iter().map(leg).collect::<Vec<_>>().join(",");
    format!("{{\"case\":{case},\"depart\":{depart},\"arrive\":{arrive},\"legs\":[{legs}]}}\n")
}
