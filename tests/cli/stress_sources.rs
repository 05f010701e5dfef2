//! `stress` with source files, the user's own input and `--save`, and as a fair judge.

use crate::harness::*;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use tempfile::TempDir;

/// Runs a shell script in a new folder with these files. In it, `$0` is `leaveby`.
fn in_folder(files: &[(&str, &str)], script: &str) -> (Reply, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
        let mode = if text.starts_with("#!") { 0o755 } else { 0o644 };
        fs::set_permissions(folder.path().join(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    (run(Command::new("bash").args(["-c", script, LEAVEBY]).current_dir(&folder), ""), folder)
}

#[test]
fn a_source_file_is_built_as_a_judge_would_and_leaves_nothing_behind() {
    let source = r#"fn depth(left: u32) -> u32 { if left == 0 { 0 } else { std::hint::black_box([depth(left - 1); 256])[9] + 1 } }
        fn main() { std::fs::write("litter", "").unwrap(); println!("{}", depth(100_000) + u32::from(cfg!(ONLINE_JUDGE))) }"#;
    let (reply, folder) = in_folder(
        &[("my sol.rs", source)],
        "TMPDIR=$PWD \"$0\" stress 'my sol.rs' --shrink-time 0.001 --seed 77",
    );
    assert!(
        reply.code == Some(1) && reply.out.contains("Printed:  100001") && reply.out.contains("seed 77"),
        "{reply:?}"
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_compilers_words_and_a_missing_compiler_are_shown() {
    in_folder(&[("sol.rs", "fn main() { lastest }")], "\"$0\" stress sol.rs")
        .0
        .refusal(&["does not compile", "lastest"]);
    in_folder(&[("Main.java", "")], "PATH= \"$0\" stress Main.java").0.refusal(&["javac is needed"]);
    in_folder(&[], "\"$0\" stress sol.cpp").0.refusal(&["sol.cpp", "cannot open"]);
}

#[test]
fn a_script_runs_as_it_is_and_gets_only_its_own_arguments() {
    for (words, printed) in [("./sol.py mine --seed 5", "mine"), ("-- ./sol.py --seed", "--seed")] {
        let (reply, _) = in_folder(
            &[("sol.py", "#!/bin/sh\necho \"$*\"\n")],
            &format!("\"$0\" stress --shrink-time 0.001 {words}"),
        );
        assert!(reply.out.contains(&format!("Printed:  {printed}\n")), "{reply:?}");
    }
}

#[test]
fn the_users_input_is_tried_first_and_shrunk() {
    let solution = (
        "sol",
        "#!/bin/sh\ninput=$(cat); case $input in *424243*) echo 1;; *) echo \"$input\" | \"$1\";; esac\n",
    );
    let own = |street| format!("1\r\n4 3\r\n5000 20 25\r\n1 2 5 9\r\n{street}\r\n3 4 5 9");
    let command = "\"$0\" stress --input own.in --format json -- ./sol \"$0\"";
    let report: serde_json::Value =
        serde_json::from_str(&in_folder(&[solution, ("own.in", &own("2 3 7 424243"))], command).0.out)
            .unwrap();
    let input = report["input"].as_str().unwrap();
    assert!(
        report["verdict"] == "wrong-answer" && input.lines().count() == 4 && input.contains("424243"),
        "{report}"
    );
    assert_eq!((&report["printed"], &report["causes"]), (&"1\n".into(), &serde_json::json!([])));
    in_folder(&[solution, ("own.in", &own("2 3 x 9"))], command).0.refusal(&["own.in", "line 5"]);
    in_folder(&[solution, ("own.in", &own("2 3 9 7"))], command).0.refusal(&["own.in", "rules out"]);
}

#[test]
fn saving_never_overwrites_someones_work() {
    let files =
        [("sol.cpp", "source"), ("run", "#!/bin/sh\n"), ("other", "#!/bin/sh\n"), ("own.ans", SAMPLE)];
    for target in ["sol.cpp", "run", "other", "link.in", "own.in"] {
        let (reply, folder) = in_folder(
            &files,
            &format!("ln -s sol.cpp link.in; \"$0\" stress --input own.ans --save {target} -- ./run"),
        );
        reply.refusal(&["--save would overwrite"]);
        assert!(
            files.iter().all(|(name, text)| fs::read_to_string(folder.path().join(name)).unwrap() == *text)
        );
    }
}

#[test]
fn being_held_up_once_is_no_time_out() {
    let solution = ("sol", "#!/bin/sh\n[ -e begun ] || { touch begun; sleep 600; }; echo 1\n");
    let (reply, _) = in_folder(&[solution], "\"$0\" stress --timeout 1 --shrink-time 0.001 ./sol");
    assert!(reply.out.starts_with("Missing output"), "{reply:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_tee_survives_and_nohup_protects_the_run() {
    let (reply, _) = in_folder(
        &[],
        "exec nohup \"$0\" stress --shrink-time 0.001 -- sh -c 'kill -HUP $PPID; sleep 0.1' > >(tee log)",
    );
    assert!(reply.code == Some(1) && reply.out.starts_with("Missing output"), "{reply:?}");
}

/// It prints 7, once it has these declarations and has run these statements.
fn cpp(declarations: &str, statements: &str) -> String {
    format!("#include <cstdio>\n{declarations}\nint main() {{\n{statements}\nputs(\"7\");\n}}\n")
}

fn stress_source(name: &str, source: &str, environment: &str) -> Reply {
    let files = [(name, source), ("seven.h", "#define SEVEN 7\n"), ("package.json", r#"{"type": "module"}"#)];
    let script = format!(
        "unset CXX CXXFLAGS CC CFLAGS; {environment} \"$0\" stress --timeout 60 --shrink-time 0.001 {name}"
    );
    let (reply, folder) = in_folder(&files, &script);
    assert_eq!(folder.path().read_dir().unwrap().count(), files.len());
    reply
}

/// `.ci/run` installs them all, but the tests need only Rust.
fn lacks(tool: &str) -> bool {
    let is_missing = Command::new(tool).arg("--help").output().is_err();
    if is_missing {
        eprintln!("{tool} is not installed, so what needs it is skipped");
    }
    is_missing
}

#[track_caller]
fn assert_says(reply: Reply, parts: &[&str]) {
    assert!(reply.code == Some(1) && parts.iter().all(|part| reply.out.contains(part)), "{reply:?}");
}

#[test]
fn cpp_that_a_judge_may_refuse_is_built_anyway_with_a_note() {
    if lacks("g++") {
        return;
    }
    let old = "void checked() throw(int) {}";
    for (declarations, note) in [
        (old.to_owned(), "It compiles as C++14, but not as C++20"),
        ("std::bitset<4> bits;".to_owned(), "only with the standard headers included, so"),
        (format!("std::bitset<4> bits; {old}"), "only with the standard headers included, and as C++14"),
    ] {
        assert_says(stress_source("sol.cpp", &cpp(&declarations, ""), ""), &["Printed:  7", note]);
    }
    assert!(!stress_source("sol.cpp", &cpp("", ""), "").out.contains("judge"));
    stress_source("sol.cpp", &cpp(old, ""), "CXXFLAGS=-std=c++17")
        .refusal(&["does not compile", "sol.cpp:2"]);
}

#[test]
fn the_users_compiler_and_its_options_are_used() {
    if lacks("g++") {
        return;
    }
    let source = cpp("#include <seven.h>", "printf(\"%s %d \", WORDS, SEVEN + ONE);");
    let environment = r#"CXX='env g++ -DONE=1' CXXFLAGS="-I. '-DWORDS=\"a b\"'""#;
    assert_says(stress_source("sol.cpp", &source, environment), &["Printed:  a b 8 7", "CXX=env g++"]);
    stress_source("sol.cpp", &source, "CXX=no-such-compiler").refusal(&["no-such-compiler is needed"]);
    stress_source("sol.cpp", &source, "CXXFLAGS='\"'").refusal(&["CXXFLAGS", "quotes"]);
}

#[test]
fn a_crash_in_c_or_cpp_is_traced_to_its_line() {
    if lacks("g++") {
        return;
    }
    let in_a_vector = cpp("#include <vector>", "std::vector<int> list(2);\nprintf(\"%d\", list[900000000]);");
    assert_says(
        stress_source("sol.cpp", &in_a_vector, ""),
        &["Crash", "sol.cpp:5: ", "\n    printf(\"%d\", list["],
    );
    let in_an_array = "int list[2];\nvolatile int far = 900000000;\nint main() {\nreturn list[far];\n}\n";
    assert_says(stress_source("sol.c", in_an_array, ""), &["sol.c:4: index 900000000 out of bounds"]);
    assert_says(stress_source("sol.c", "int main() { return 3; }\n", ""), &["shows no fault at any line"]);
}

#[test]
fn go_and_javascript_are_run_where_their_tools_are_installed() {
    let go = "package main\nimport \"fmt\"\nfunc main() { fmt.Println(100000) }\n";
    let script = "require('fs');\nconst depth = (left) => (left ? 1 + depth(left - 1) : 0);\nconsole.log(depth(1e5));\n";
    for (name, source, tool) in [("sol.go", go, "go"), ("sol.js", script, "node")] {
        stress_source(name, source, "PATH=").refusal(&[&format!("{tool} is needed")]);
        if lacks(tool) {
            continue;
        }
        assert_says(stress_source(name, source, ""), &["Printed:  100000\n"]);
        stress_source(name, &format!("{source})"), "").refusal(&["does not compile", name]);
    }
}

#[test]
fn a_source_in_another_language_is_told_how_to_run() {
    for name in ["sol.hs", "./sol.kt"] {
        let reply =
            stress_source(name, "main = return ()\n", "").refusal(&["language is not known", "stress -- "]);
        assert!(!reply.err.contains("No such file"), "{reply:?}");
    }
}
