//! The file for a judge: the solver's own source files, nested into one.

use std::str::Lines;

macro_rules! sources {
    ($($path:literal),+ $(,)?) => {
        &[$(($path, include_str!(concat!("../../", $path, ".rs")))),+]
    };
}

/// Each room, and its folder that is printed.
const FOLDERS: [(&str, &str); 2] = [("engine", "kernel"), ("contest", "solver")];

/// Every file of those folders but the tests and `wide`.
const SOURCES: &[(&str, &str)] = sources![
    "engine/kernel/mod",
    "engine/kernel/crossing",
    "engine/kernel/graph",
    "engine/kernel/queue",
    "engine/kernel/search",
    "contest/solver/mod",
    "contest/solver/answers",
    "contest/solver/arena",
    "contest/solver/city/mod",
    "contest/solver/city/hamlet",
    "contest/solver/city/leaves",
    "contest/solver/city/shortcuts",
    "contest/solver/city/skeleton",
    "contest/solver/error",
    "contest/solver/limits",
    "contest/solver/read/mod",
    "contest/solver/read/decode",
    "contest/solver/read/line_breaks",
    "contest/solver/read/lines",
    "contest/solver/read/record",
    "contest/solver/read/scanner",
    "contest/solver/read/token",
    "contest/solver/read/vector",
    "contest/solver/words",
];

/// What follows one of these lines is not printed.
const LEFT_OUT: [&str; 2] = ["#[cfg(test)]", "#[cfg(has_avx512)]"];

const OPENING: &str = concat!(
    "// Codeforces 2000G, \"Call During the Journey\": one search backwards from the deadline.\n",
    "// Printed by `leaveby bundle` ",
    env!("CARGO_PKG_VERSION"),
    " (MIT licence). Build it with `rustc -O`, 1.88 or later.\n",
    "// The comments, and the safety argument for each use of `unsafe`, are in leaveby's source.\n",
    r#"
fn main() {
    if let Err(error) = contest::solver::run(std::io::stdin(), std::io::stdout(), false) {
        eprintln!("{error}");
        std::process::exit(2);
    }
}
"#
);

pub fn source() -> String {
    let mut text = OPENING.to_owned();
    for (room, folder) in FOLDERS {
        text += &format!("\npub mod {room} {{{}}}\n", module(room, folder));
    }
    text.lines().map(indent_with_tabs).collect()
}

/// A module's own code and then its children's, less comments and blank lines.
fn module(parent: &str, name: &str) -> String {
    let path = format!("{parent}/{name}");
    let file = SOURCES.iter().find(|(file, _)| file.strip_suffix("/mod").unwrap_or(file) == path);
    let mut lines = file.expect("every printed file is listed").1.lines();
    let (mut code, mut children) = (String::new(), String::new());
    while let Some(line) = lines.next() {
        let declared = line.trim_start_matches("pub ").strip_prefix("mod ");
        let is_comment = line.trim_start().starts_with("//");
        let is_idle = line.is_empty() || line == "#![allow(unsafe_code)]";
        if LEFT_OUT.contains(&line.trim_start()) {
            skip_item(&mut lines);
        } else if let Some(child) = declared.and_then(|rest| rest.strip_suffix(';')) {
            children += &module(&path, child);
        } else if !is_comment && !is_idle {
            append_unwrapped(&mut code, line);
        }
    }
    format!("\npub mod {name} {{\n{code}{children}}}\n")
}

/// A line that goes on from the one before joins it, so that each statement takes one.
fn append_unwrapped(code: &mut String, line: &str) {
    let starts_afresh = code.is_empty() || code.trim_end().ends_with([';', '{', '}', '\\']);
    if line.trim_start().starts_with('}') {
        close_block(code, line);
    } else if starts_afresh {
        code.push_str(line);
    } else {
        code.pop();
        if !code.ends_with('(') && !line.trim_start().starts_with(['.', ')']) {
            code.push(' ');
        }
        code.push_str(line.trim_start());
    }
    code.push('\n');
}

/// A block of one line joins the line that opens it. Within an item, a lone brace joins the line before.
fn close_block(code: &mut String, closing: &str) {
    match code.trim_end().rsplit_once('\n') {
        Some((before, body)) if before.ends_with('{') && !body.ends_with('{') => {
            *code = format!("{before} {} {}", body.trim_start().trim_end_matches(','), closing.trim_start());
        }
        _ if closing != "}" && closing.trim_start() == "}" => *code = format!("{}}}", code.trim_end()),
        _ => code.push_str(closing),
    }
}

/// Skips an item, a field or a statement: up to a line that ends one, with no bracket open.
fn skip_item(lines: &mut Lines<'_>) {
    let mut open = 0;
    for line in lines {
        open = open + line.matches(['(', '{']).count() - line.matches([')', '}']).count();
        if open == 0 && line.ends_with([';', ',', '}']) {
            break;
        }
    }
}

/// Spaces would cost a sixth of the size that judges allow.
fn indent_with_tabs(line: &str) -> String {
    let code = line.trim_start_matches("    ");
    format!("{}{code}\n", "\t".repeat((line.len() - code.len()) / 4))
}
