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
    "contest/solver/memory",
    "contest/solver/city/mod",
    "contest/solver/city/skeleton",
    "contest/solver/error",
    "contest/solver/limits",
    "contest/solver/read/mod",
    "contest/solver/read/lines",
    "contest/solver/read/record",
    "contest/solver/read/scanner",
    "contest/solver/read/vector",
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
        eprintln!("{}", error.0);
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
    let (mut code, mut children) = (Vec::new(), String::new());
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
    let code = String::from_iter(code.into_iter().map(|line| line + "\n"));
    format!("\npub mod {name} {{\n{code}{children}}}\n")
}

/// Each statement takes one line, and so does a block that holds only one.
fn append_unwrapped(code: &mut Vec<String>, line: &str) {
    let text = line.trim_start();
    let is_closing = text.starts_with('}');
    match &mut code[..] {
        [.., opening, body] if is_closing && opening.ends_with('{') && !body.ends_with('{') => {
            *opening += &format!(" {} {text}", body.trim_start().trim_end_matches(','));
            code.pop();
        }
        // Only an item's own closing brace, which is not indented, keeps a line.
        [.., last] if text == "}" && line != "}" => last.push('}'),
        [.., last] if !is_closing && !last.ends_with([';', '{', '}', '\\']) => {
            if !last.ends_with('(') && !text.starts_with(['.', ')']) {
                last.push(' ');
            }
            last.push_str(text);
        }
        _ => code.push(line.to_owned()),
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
