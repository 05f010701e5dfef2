//! The source keeps to the rooms that `docs/code.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const KERNEL: &str = "lib::engine::kernel";
const ENGINE: &str = "lib::engine";
const CORES: &str = "lib::cores";
const INERT: &str = "lib::inert";
const SOLVER: &str = "lib::contest::solver";
const CONTEST: &str = "lib::contest";
const TOOLS: &str = "lib::plan::tools";
const MODEL: &str = "lib::plan::model";
const READ: &str = "lib::plan::read";
const SEARCH: &str = "lib::plan::search";
const PLAN: &str = "lib::plan";
const CONSOLE: &str = "lib::app::console";
const CALENDARS: &str = "lib::app::calendars";
const SOURCES: &str = "lib::app::sources";
const QUESTION: &str = "lib::app::question";
const SETTINGS: &str = "lib::app::settings";
const VIEWS: &str = "lib::app::views";
const TELLING: &str = "lib::app::telling";
const SERVER: &str = "lib::app::server";
const CONTEST_TOOLS: &str = "lib::app::contest";
const COMMANDS: &str = "lib::app::commands";

/// Each room, and the others that it may import. A module is in the first room that its name starts with.
const ROOMS: [(&str, &[&str]); 23] = [
    (KERNEL, &[]),
    (ENGINE, &[KERNEL]),
    (CORES, &[]),
    (INERT, &[]),
    (SOLVER, &[KERNEL]),
    (CONTEST, &[SOLVER, ENGINE, KERNEL, CORES]),
    (TOOLS, &[KERNEL, CORES]),
    (MODEL, &[TOOLS, ENGINE]),
    (READ, &[MODEL, TOOLS, KERNEL]),
    (SEARCH, &[MODEL, TOOLS, ENGINE, KERNEL]),
    (PLAN, &[SEARCH, READ, MODEL, TOOLS, ENGINE, KERNEL, INERT]),
    (CONSOLE, &[INERT]),
    (CALENDARS, &[MODEL, TOOLS]),
    (SOURCES, &[CALENDARS, CONSOLE, PLAN, MODEL]),
    (QUESTION, &[SOURCES, CALENDARS, PLAN, MODEL, TOOLS]),
    (SETTINGS, &[QUESTION, SOURCES, MODEL, TOOLS]),
    (VIEWS, &[SETTINGS, QUESTION, SOURCES, CALENDARS, CONSOLE, PLAN]),
    (TELLING, &[VIEWS, QUESTION, SOURCES, CONSOLE, PLAN]),
    (SERVER, &[TELLING, VIEWS, QUESTION, SOURCES, CALENDARS, CONSOLE, PLAN, MODEL]),
    (CONTEST_TOOLS, &[CONSOLE, CONTEST, ENGINE]),
    (COMMANDS, &[CONTEST_TOOLS, SERVER, TELLING, VIEWS, SETTINGS, QUESTION, SOURCES, CONSOLE, CONTEST]),
    ("lib::app::fuzzing", &[VIEWS, QUESTION, SOURCES, CALENDARS]),
    ("lib::app", &[COMMANDS, CONSOLE]),
];

/// A flag's name, printing, and the makings of a refusal's words.
const WORDS: &[&str] = &["\"--", " --", "(--", "console::print", "Message", "hint:"];

/// Words that a room's code must not hold.
const BANNED: [(&str, &[&str]); 10] = [
    (SEARCH, &["std::fs", "std::io", "thread", "format!"]),
    (PLAN, &["tools::threads", "std::thread"]),
    (CALENDARS, &["Trip"]),
    (CALENDARS, WORDS),
    (SOURCES, WORDS),
    (QUESTION, WORDS),
    (SETTINGS, WORDS),
    (VIEWS, &["console::print", "hint:", ".lines()"]),
    (TELLING, &["Timestamp::now", "SystemTime::now", "thread"]),
    (SERVER, &["hint:"]),
];

/// Every module by its name, with its code less comments and tests.
fn modules() -> BTreeMap<String, String> {
    let (mut modules, mut paths) = (BTreeMap::new(), vec![Path::new("src").to_owned()]);
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let name = Vec::from_iter(path.iter().map(|part| part.to_str().unwrap())).join("::");
        let name = name.replacen("src", "lib", 1);
        let Some(name) = ["::mod.rs", "::lib.rs", ".rs"].iter().find_map(|end| name.strip_suffix(end)) else {
            continue;
        };
        let text = std::fs::read_to_string(&path).unwrap();
        let code = ["#[cfg(test)]\nmod tests", "#[cfg(test)]\n#[test]"]
            .iter()
            .fold(&text[..], |code, tests| code.split(tests).next().unwrap());
        if !name.ends_with("_tests") {
            let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
            modules.insert(name.to_owned(), Vec::from_iter(lines).join("\n"));
        }
    }
    assert!(modules.len() > 100);
    modules
}

/// The other modules that a module's paths lead to.
fn imports<'a>(modules: &'a BTreeMap<String, String>, name: &str) -> BTreeSet<&'a str> {
    let is_in_a_path = |sign: char| sign.is_alphanumeric() || sign == '_' || sign == ':';
    let mut paths = Vec::new();
    for statement in modules[name].split(';') {
        let words = statement.split(|sign| !is_in_a_path(sign)).filter(|word| !word.is_empty());
        // In `use a::{b, c}`, each name is a path from `a`.
        let stem = words
            .clone()
            .find(|word| word.ends_with("::"))
            .filter(|_| words.clone().any(|word| word == "use"));
        for word in words.skip_while(|&word| stem.is_some_and(|stem| word != stem)) {
            match stem {
                Some(stem) if word != stem => paths.push(format!("{stem}{word}")),
                None if word.contains("::") => paths.push(word.to_owned()),
                _ => {}
            }
        }
    }
    let resolve = |path: &String| {
        let mut parts: Vec<&str> = name.split("::").collect();
        for part in path.split("::") {
            match part {
                "crate" => parts.truncate(1),
                "super" => drop(parts.pop()),
                _ => parts.push(part),
            }
        }
        (1..=parts.len())
            .rev()
            .find_map(|count| Some(&modules.get_key_value(&parts[..count].join("::"))?.0[..]))
    };
    // In a module within the file, `super` is the file itself.
    let has_inner_module = modules[name].lines().any(|line| line.starts_with("mod ") && line.ends_with('{'));
    let is_parent = |other: &str| name.rsplit_once("::").is_some_and(|(parent, _)| parent == other);
    paths
        .iter()
        .filter_map(resolve)
        .filter(|&other| other != name && !(has_inner_module && is_parent(other)))
        .collect()
}

fn room_of(module: &str) -> Option<&'static (&'static str, &'static [&'static str])> {
    ROOMS.iter().find(|(room, _)| format!("{module}::").starts_with(&format!("{room}::")))
}

#[test]
fn each_room_imports_only_what_it_may() {
    let (modules, mut faults) = (modules(), Vec::new());
    for (name, code) in &modules {
        let Some((room, allowed)) = room_of(name) else { continue };
        // The crate's root only passes on the engine's public types.
        for import in imports(&modules, name).into_iter().filter(|&import| import != "lib") {
            if !room_of(import).is_some_and(|(other, _)| other == room || allowed.contains(other)) {
                faults.push(format!("{name} imports {import}"));
            }
        }
        let banned = BANNED.iter().filter(|(other, _)| other == room).flat_map(|(_, words)| *words);
        faults.extend(banned.filter(|word| code.contains(*word)).map(|word| format!("{name} holds {word}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_imports_go_in_a_circle() {
    let modules = modules();
    let mut rest: BTreeMap<&str, _> =
        modules.keys().map(|name| (&name[..], imports(&modules, name))).collect();
    assert!(rest["lib::plan::search::raptor::rounds"].contains("lib::engine::calls"));
    // A module is in no circle if it imports none that are left, or none of them imports it.
    while let Some(&free) = rest.keys().find(|&name| {
        !rest[name].iter().any(|import| rest.contains_key(import))
            || !rest.values().any(|imports| imports.contains(name))
    }) {
        rest.remove(free);
    }
    let left = BTreeSet::from_iter(rest.keys().copied());
    let circles = Vec::from_iter(rest.iter().map(|(name, imports)| format!("{name}: {:?}", imports & &left)));
    assert!(circles.is_empty(), "{circles:#?}");
}
