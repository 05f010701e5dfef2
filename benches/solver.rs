//! Times whole processes in alternating runs: `cargo bench --bench solver`.
//! It needs `g++`, `rustc` and `cat`, and prints a Markdown table.
//! With `-- BINARY` it compares with that other build of leaveby instead.

mod support;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use support::{LEAVEBY, measure, median, run};

const MAIN_SHAPES: [&str; 7] = ["many", "path", "tree", "star", "sparse", "dense", "grid"];
const OTHER_SHAPES: [&str; 6] = ["tiny", "extreme", "medium", "equal", "bellman-ford", "stale-entries"];

/// From a line's number and its text to what is written in its place.
type Edit = fn(usize, &str) -> String;

const EDITED_SHAPES: [(&str, &str, Edit); 3] = [
    ("sparse", "CRLF", |_, line| format!("{line}\r\n")),
    ("sparse", "blank lines", |_, line| format!("{line}\n\n")),
    ("path", "late at once", |number, line| format!("{}\n", if number == 3 { "3 1 2" } else { line })),
];

fn main() {
    let other_build = std::env::args().skip(1).find(|word| !word.starts_with("--"));
    let other_build =
        other_build.map(|path| fs::canonicalize(&path).unwrap_or_else(|error| panic!("{path}: {error}")));
    let scratch = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&scratch).unwrap();
    match other_build {
        Some(other) => beside_other_build(&other),
        None => beside_baseline(),
    }
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
}

fn beside_other_build(other: &Path) {
    // Both are copied, since how a file was written changes how soon it starts.
    fs::copy(LEAVEBY, "ours").and_then(|_| fs::copy(other, "other")).unwrap();
    println!("| Input | leaveby, ms | Other build, ms | Speed-up |\n| --- | ---: | ---: | ---: |");
    each_input("", |name, input, runs| {
        assert!(answers("./ours", input) == answers("./other", input), "{name}: the answers differ");
        let timed = |program| measure(Command::new(program).stdin(File::open(input).unwrap())).0;
        let rounds: Vec<_> = (0..3 * runs).map(|_| ["./ours", "./other"].map(timed)).collect();
        let [ours, other] = [0, 1].map(|program| median(rounds.iter().map(|round| round[program])));
        println!("| {name} | {ours:.1} | {other:.1} | {:.2} |", other / ours);
        other / ours
    });
}

fn beside_baseline() {
    let baseline = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baseline.cpp");
    run(Command::new("g++").args(["-O2", "-o", "baseline", baseline]));
    run(Command::new(LEAVEBY).arg("bundle").stdout(File::create("bundle.rs").unwrap()));
    run(Command::new("rustc").args(["-O", "bundle.rs"]));

    println!("| Input | leaveby, ms | C++, ms | Speed-up | × `cat` | Peak MiB | Bundle ÷ leaveby |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    each_input(" | | |", row);
}

/// `row` is given a name, an input and a count of runs, and returns a speed-up.
fn each_input(empty_cells: &str, row: impl Fn(&str, &Path, usize) -> f64) {
    let mut speed_ups = Vec::new();
    for shape in MAIN_SHAPES.into_iter().chain(OTHER_SHAPES) {
        speed_ups.push(row(shape, generate(shape, "100000"), 31));
    }
    for (shape, name, edit) in EDITED_SHAPES {
        speed_ups.push(row(&format!("{shape}, {name}"), edited(generate(shape, "100000"), edit), 31));
    }
    for shape in MAIN_SHAPES {
        speed_ups.push(row(&format!("{shape}, 10^6 streets"), generate(shape, "1000000"), 7));
    }
    for (rows, speed_ups) in [("the first seven", &speed_ups[..MAIN_SHAPES.len()]), ("all", &speed_ups)] {
        let mean = speed_ups.iter().product::<f64>().powf(1.0 / speed_ups.len() as f64);
        println!("| **Geometric mean of {rows}** | | | **{mean:.2}** |{empty_cells}");
    }
}

// Inputs go from file to file: our own peak memory would count towards each child's.
fn generate(shape: &str, streets: &str) -> &'static Path {
    let arguments = ["gen", "--seed", "1", "--shape", shape, "--streets", streets];
    run(Command::new(LEAVEBY).args(arguments).stdout(File::create("input").unwrap()).stderr(Stdio::null()));
    Path::new("input")
}

fn edited(input: &Path, edit: Edit) -> &'static Path {
    let mut output = BufWriter::new(File::create("edited").unwrap());
    for (line, number) in BufReader::new(File::open(input).unwrap()).lines().zip(1..) {
        output.write_all(edit(number, &line.unwrap()).as_bytes()).unwrap();
    }
    output.flush().unwrap();
    Path::new("edited")
}

fn answers(program: &str, input: &Path) -> Vec<u8> {
    run(Command::new(program).stdin(File::open(input).unwrap()).stdout(File::create("answers").unwrap()));
    fs::read("answers").unwrap()
}

/// Prints one row, and returns its speed-up.
fn row(name: &str, input: &Path, runs: usize) -> f64 {
    // Both of our solvers follow the same two programs, so neither finds warmer caches.
    let programs = [LEAVEBY, "./baseline", "cat", "./bundle", "./baseline", "cat"];
    let expected = answers("./baseline", input);
    assert!(
        answers(LEAVEBY, input) == expected && answers("./bundle", input) == expected,
        "{name}: the answers differ"
    );

    let timed = |program| measure(Command::new(program).stdin(File::open(input).unwrap()));
    let rounds: Vec<_> = (0..runs).map(|_| programs.map(timed)).collect();
    let [ours, baseline, cat, bundle] =
        [0, 1, 2, 3].map(|program| median(rounds.iter().map(|round| round[program].0)));
    let peak = rounds.iter().map(|round| round[0].1).fold(0.0, f64::max);
    let (speed_up, to_cat, to_ours) = (baseline / ours, ours / cat, bundle / ours);
    println!(
        "| {name} | {ours:.1} | {baseline:.1} | {speed_up:.1} | {to_cat:.1} | {peak:.1} | {to_ours:.2} |"
    );
    speed_up
}
