//! `leaveby bundle`: the solver's own source files, nested into one.

use crate::console;
use crate::failure::{Failure, Outcome};

macro_rules! sources {
    ($room:literal: $($module:literal),+) => {
        ($room, &[$(($module, include_str!(concat!("../../../", $room, "/", $module, ".rs")))),+])
    };
}

/// Each room's modules, in the order in which a reader would want them.
const ROOMS: [(&str, &[(&str, &str)]); 2] = [
    sources!("engine": "crossing", "search", "queue", "graph", "city", "skeleton", "hamlet", "words"),
    sources!("contest": "solver", "reader", "scanner", "lines", "vector", "decode", "arena",
        "limits", "record", "token", "layout", "error"),
];

const OPENING: &str = concat!(
    "// Codeforces 2000G, \"Call During the Journey\": one search backwards from the deadline.\n",
    "// Printed by `leaveby bundle` ",
    env!("CARGO_PKG_VERSION"),
    " (MIT licence). Build it with `rustc -O`, 1.88 or later.\n",
    r#"
fn main() {
    if let Err(error) = contest::solver::run(std::io::stdin(), std::io::stdout(), false) {
        eprintln!("{error}");
        std::process::exit(2);
    }
}
"#
);

pub fn run() -> Result<Outcome, Failure> {
    let mut text = OPENING.to_owned();
    for (room, modules) in ROOMS {
        text += &format!("\npub mod {room} {{\n");
        for (module, source) in modules {
            text += &format!("\npub mod {module} {{\n{source}}}\n");
        }
        text += &format!("\n}} // {room}\n");
    }
    console::print(&text.lines().map(indent_with_tabs).collect::<String>())?;
    Ok(Outcome::Success)
}

/// Spaces would cost a sixth of the size that judges allow.
fn indent_with_tabs(line: &str) -> String {
    let code = line.trim_start_matches("    ");
    format!("{}{code}\n", "\t".repeat((line.len() - code.len()) / 4))
}
