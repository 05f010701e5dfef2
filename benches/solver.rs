//! Times whole processes in alternating runs: `cargo bench --bench solver`.
//! It needs `g++`, `rustc` and `cat`, and prints a Markdown table.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

const LEAVEBY: &str = env!("CARGO_BIN_EXE_leaveby");
const HEADLINE_SHAPES: [&str; 7] = ["many", "path", "tree", "star", "sparse", "dense", "grid"];
const OTHER_SHAPES: [&str; 6] =
    ["tiny", "extreme", "medium", "equal", "bellman-ford", "stale-entries"];

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&scratch).unwrap();
    let baseline = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baseline.cpp");
    run(Command::new("g++").args(["-O2", "-o", "baseline", baseline]));
    run(Command::new(LEAVEBY).arg("bundle").stdout(File::create("bundle.rs").unwrap()));
    run(Command::new("rustc").args(["-O", "bundle.rs"]));

    println!(
        "| Input | leaveby, ms | C++, ms | Speed-up | × `cat` | Peak MiB | Bundle ÷ leaveby |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    let speed_ups = HEADLINE_SHAPES.map(|shape| row(shape, generate(shape, "100000"), 31));
    let mean = speed_ups.iter().product::<f64>().powf(1.0 / 7.0);
    println!("| **Geometric mean of these** | | | **{mean:.1}** | | | |");
    for shape in OTHER_SHAPES {
        row(shape, generate(shape, "100000"), 31);
    }
    row("sparse, CRLF", with_crlf(generate("sparse", "100000")), 31);
    for shape in HEADLINE_SHAPES {
        row(&format!("{shape}, 10^6 streets"), generate(shape, "1000000"), 7);
    }
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
}

fn run(command: &mut Command) {
    assert!(command.status().is_ok_and(|status| status.success()), "{command:?} failed");
}

// Inputs go from file to file: our own peak memory would count towards each child's.
fn generate(shape: &str, streets: &str) -> &'static Path {
    let arguments = ["gen", "--seed", "1", "--shape", shape, "--streets", streets];
    run(Command::new(LEAVEBY)
        .args(arguments)
        .stdout(File::create("input").unwrap())
        .stderr(Stdio::null()));
    Path::new("input")
}

fn with_crlf(input: &Path) -> &'static Path {
    let mut output = BufWriter::new(File::create("crlf").unwrap());
    for line in BufReader::new(File::open(input).unwrap()).lines() {
        write!(output, "{}\r\n", line.unwrap()).unwrap();
    }
    output.flush().unwrap();
    Path::new("crlf")
}

/// Prints one row, and returns its speed-up.
fn row(name: &str, input: &Path, runs: usize) -> f64 {
    let programs = [LEAVEBY, "./baseline", "./bundle", "cat"];
    let answers = |program| {
        run(Command::new(program)
            .stdin(File::open(input).unwrap())
            .stdout(File::create("answers").unwrap()));
        fs::read("answers").unwrap()
    };
    assert!(
        programs[..3].windows(2).all(|pair| answers(pair[0]) == answers(pair[1])),
        "{name}: the answers differ"
    );

    let rounds: Vec<_> =
        (0..runs).map(|_| programs.map(|program| measure(program, input))).collect();
    let [ours, baseline, bundle, cat] = [0, 1, 2, 3].map(|program| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[program].0).collect();
        times.sort_by(f64::total_cmp);
        times[runs / 2]
    });
    let peak = rounds.iter().map(|round| round[0].1).fold(0.0, f64::max);
    let (speed_up, to_cat, to_ours) = (baseline / ours, ours / cat, bundle / ours);
    println!(
        "| {name} | {ours:.1} | {baseline:.1} | {speed_up:.1} | {to_cat:.1} | {peak:.1} | {to_ours:.2} |"
    );
    speed_up
}

/// Milliseconds from start to exit, and peak resident MiB.
fn measure(program: &str, input: &Path) -> (f64, f64) {
    let mut command = Command::new(program);
    command.stdin(File::open(input).unwrap()).stdout(Stdio::null());
    let start = Instant::now();
    let usage = command.spawn().unwrap().wait4().unwrap();
    (start.elapsed().as_secs_f64() * 1e3, usage.rusage.maxrss as f64 / f64::from(1 << 20))
}
