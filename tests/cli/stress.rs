use crate::certify::{certify, parse};
use crate::harness::*;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

static CONTESTANT: LazyLock<PathBuf> =
    LazyLock::new(|| compile("contestant", include_str!("../solutions/contestant.rs"), "2024"));

/// The report on a failing command, and the input that it saved.
fn failure(options: &[&str], command: &[&str]) -> (String, String) {
    let saved = tempfile::tempdir().unwrap();
    let saved = saved.path().join("failing.in");
    let start = ["stress", "--save", saved.to_str().unwrap()];
    let reply = leaveby(&[&start, options, &["--"], command].concat(), "");
    assert_eq!(reply.code, Some(1), "{reply:?}");
    let input = fs::read_to_string(&saved).unwrap();
    leaveby(&["validate"], &input).success();
    certify(&parse(&input), &fs::read_to_string(saved.with_extension("ans")).unwrap());
    (reply.out, input)
}

fn caught(mistake: &str, seed: &str) -> (String, String) {
    let options = ["--seed", seed, "--shrink-time", "600", "--timeout", "60"];
    failure(&options, &[CONTESTANT.to_str().unwrap(), mistake])
}

#[test]
#[ignore = "slow"]
fn each_fault_of_logic_shrinks_to_three_streets_and_is_named() {
    for (mistake, cause) in [
        ("never-waits", "never waits"),
        ("no-wait-in-call", "only walks once the call has begun"),
        ("never-walks", "never walks"),
        ("call-end", "may start exactly at t2"),
        ("one-way", "one direction"),
        ("overflow", "overflow"),
        ("zero-is-failure", "prints -1 when the answer is 0"),
    ] {
        for seed in ["1", "2", "3"] {
            let (report, input) = caught(mistake, seed);
            let cases = parse(&input);
            assert!(cases.len() == 1 && cases[0].streets.len() <= 3, "{report}");
            let field = |name| report.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim();
            certify(&cases, field("Expected:"));
            assert_eq!(run(Command::new(&*CONTESTANT).arg(mistake), &input).out.trim(), field("Printed:"));
            assert_ne!(field("Expected:"), field("Printed:"));
            assert!(field("Likely mistake:").contains(cause), "{report}");
            assert!(report.contains(&format!("seed {seed}")) && report.contains("The right journey"));
        }
    }
}

#[test]
fn stale_state_keeps_two_cases() {
    let (report, input) = caught("stale-state", "1");
    assert!(parse(&input).len() == 2 && report.contains("not cleared"), "{report}");
}

#[test]
fn a_crash_shrinks_to_its_threshold_and_shows_standard_error() {
    let (report, input) = caught("small-array", "1");
    assert!(report.starts_with("Crash") && report.contains("index 50 is out of bounds"), "{report}");
    assert!(parse(&input)[0].last == 50 && report.contains("array sizes"), "{report}");
}

#[test]
#[ignore = "slow"]
fn a_quadratic_solution_times_out() {
    let (report, _) =
        failure(&["--seed", "1", "--timeout", "2"], &[CONTESTANT.to_str().unwrap(), "bellman-ford"]);
    assert!(
        report.starts_with("Time-out")
            && report.contains("leaveby gen --shape")
            && report.contains("one large city"),
        "{report}"
    );
}

#[test]
#[ignore = "slow"]
fn one_that_only_outgrows_a_cache_is_not_called_quadratic() {
    let folder = tempfile::tempdir().unwrap();
    let own = folder.path().join("grid.in");
    fs::write(&own, generated("grid", 1, 100_000)).unwrap();
    let options = ["--seed", "1", "--timeout", "0.3", "--input", own.to_str().unwrap()];
    let (report, _) = failure(&options, &[CONTESTANT.to_str().unwrap(), "slow-past-a-cache"]);
    assert!(report.starts_with("Time-out") && !report.contains("Likely mistake"), "{report}");
}

#[test]
fn answers_that_run_together_shrink_in_as_few_runs_as_any_others() {
    let runs = tempfile::NamedTempFile::new().unwrap();
    // It says how many cases each input has.
    let script =
        "input=$(cat); echo \"$input\" | head -n 1 >> \"$1\"; echo \"$input\" | \"$0\" | tr -d '\\n'";
    let options = ["--seed", "1", "--shrink-time", "600", "--timeout", "60"];
    let (report, input) = failure(&options, &["sh", "-c", script, LEAVEBY, runs.path().to_str().unwrap()]);
    assert!(parse(&input).len() == 2 && report.contains("nothing between them"), "{report}");
    let runs = fs::read_to_string(runs.path()).unwrap();
    assert!(runs.lines().filter(|cases| cases.parse::<u32>().unwrap() > 2).count() < 10, "{runs}");
}

#[test]
#[ignore = "slow"]
fn work_for_each_case_is_told_from_being_slow_all_round() {
    for (mistake, is_named) in [("slow-for-each-case", true), ("slow-for-each-street", false)] {
        let options = ["--seed", "1", "--timeout", "1", "--shrink-time", "0.001"];
        let (report, _) = failure(&options, &[CONTESTANT.to_str().unwrap(), mistake]);
        assert!(report.starts_with("Time-out"), "{report}");
        assert_eq!(
            report.contains("Likely mistake: it is too slow on many small cases"),
            is_named,
            "{report}"
        );
        assert_eq!(report.contains("Likely mistake"), is_named, "{report}");
    }
}

#[test]
fn stale_entries_cost_quadratic_work_without_the_check() {
    let input = generated("stale-entries", 1, 10_000);
    let scans =
        |mistake| run(Command::new(&*CONTESTANT).arg(mistake), &input).err.trim().parse::<u64>().unwrap();
    assert!(scans("right") <= 20_000 && scans("no-stale-check") > 4000 * 4000);
}

#[test]
fn a_right_solution_passes_unless_memory_is_short() {
    let command = [CONTESTANT.to_str().unwrap(), "right"];
    let report =
        leaveby(&[&["stress", "--seed", "1", "--timeout", "60", "--"], &command[..]].concat(), "").success();
    assert!(["No failure", "Slowest", "of 256 MiB"].iter().all(|word| report.contains(word)), "{report}");
    assert!(failure(&["--memory-limit", "0"], &command).0.starts_with("Over the memory limit"));
}

#[test]
fn our_own_memory_is_not_counted_as_the_solutions() {
    // In the whole debug build it takes up to 19 MiB, and generating a full-size input 27.
    leaveby(&["stress", "--seed", "1", "--timeout", "60", "--memory-limit", "23", "--", LEAVEBY], "")
        .success();
}

#[test]
#[ignore = "slow"]
fn unruly_output_is_reported() {
    for (script, start) in [
        ("true", "Missing output"),
        ("\"$0\"; echo 5", "Extra output: 2 tokens for 1 case"),
        ("yes", "Extra output: over"),
        ("yes >&2", "Time-out"),
        ("\"$0\" | sed 's/^/\u{1B}[2J/'", "Wrong answer"),
        ("kill -SEGV $$", "Crash (signal: 11"),
    ] {
        let timeout = if start == "Time-out" { "0.2" } else { "60" };
        let (report, _) = failure(&["--timeout", timeout], &["sh", "-c", script, LEAVEBY]);
        assert!(report.starts_with(start) && !report.contains('\u{1B}'), "{script}: {report}");
    }
}

#[test]
#[ignore = "slow"]
fn a_hang_is_shrunk_and_confirmed() {
    let (report, input) = failure(&["--timeout", "0.5"], &["sleep", "600"]);
    assert!(report.starts_with("Time-out: still running after 0.5 s"), "{report}");
    assert!(report.contains("hopeless") && report.contains("sits idle"), "{report}");
    assert!(report.contains("does not finish") && !report.contains("binary search"), "{report}");
    assert_eq!(parse(&input).len(), 1);
}

#[test]
#[ignore = "slow"]
fn one_that_finishes_soon_after_the_limit_is_slightly_slow_and_no_hang() {
    let (report, _) =
        failure(&["--timeout", "1", "--shrink-time", "0.001"], &["sh", "-c", "sleep 1.5; \"$0\"", LEAVEBY]);
    assert!(report.starts_with("Time-out") && report.contains("slightly slow"), "{report}");
    assert!(!report.contains("Likely mistake") && !report.contains("hopeless"), "{report}");
}

#[test]
#[ignore = "slow"]
fn one_that_just_misses_a_small_input_is_hopeless_if_a_large_one_never_ends() {
    let script = "sleep 1.5; [ $(wc -c) -lt 100000 ] || sleep 600";
    let (report, _) = failure(&["--timeout", "1", "--shrink-time", "0.001"], &["sh", "-c", script]);
    assert!(report.contains("hopeless") && report.contains("on a full-size one"), "{report}");
}

#[test]
fn one_that_hangs_only_on_large_times_is_not_said_never_to_end() {
    let script = "input=$(cat); case $input in *[0-9][0-9][0-9][0-9][0-9][0-9]*) sleep 600;; esac; echo \"$input\" | \"$0\"";
    let (report, _) = failure(
        &["--timeout", "0.3", "--shrink-time", "0.001", "--seed", "1"],
        &["sh", "-c", script, LEAVEBY],
    );
    assert!(report.contains("with small times") && !report.contains("Likely mistake"), "{report}");
}

#[test]
fn a_command_that_cannot_start_is_unusable() {
    leaveby(&["stress", "--", "./no-such-program"], "").refusal(&["cannot start ./no-such-program"]);
    leaveby(&["stress", "--", "python3 sol.py"], "").refusal(&["no shell"]);
    leaveby(&["stress"], "").refusal(&["COMMAND"]);
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow"]
fn no_descendant_outlives_an_exit_a_time_out_or_ctrl_c() {
    for (ending, timeout, code) in [("exit", "60", 1), ("wait", "1", 1), ("kill -INT $PPID; wait", "60", 130)]
    {
        let ids = tempfile::NamedTempFile::new().unwrap();
        let script = format!(
            "sleep 600 & echo $! >> \"$0\"; setsid sleep 600 & echo $! $$ >> \"$0\"; sleep 0.1; {ending}"
        );
        let options = ["stress", "--timeout", timeout, "--shrink-time", "0.001", "--"];
        let reply =
            leaveby(&[&options[..], &["sh", "-c", &script, ids.path().to_str().unwrap()]].concat(), "");
        assert_eq!(reply.code, Some(code), "{reply:?}");
        let ids = fs::read_to_string(ids.path()).unwrap();
        assert!(ids.split_whitespace().count() >= 3);
        for id in ids.split_whitespace() {
            assert!(!fs::exists(format!("/proc/{id}")).unwrap(), "{ending}: {id} is still there");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_while_an_input_is_generated_is_no_failure() {
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;
    let mut command = Command::new(LEAVEBY);
    command
        .args(["stress", "--seed", "1", "--", LEAVEBY])
        .process_group(0)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut stress = command.spawn().unwrap();
    let id = stress.id();
    let is_generating = || {
        let children = fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap();
        let command_line = |child| fs::read_to_string(format!("/proc/{child}/cmdline")).unwrap_or_default();
        children.split_whitespace().any(|child| command_line(child).contains("100000"))
    };
    while !is_generating() {
        assert!(stress.try_wait().unwrap().is_none(), "no generator was seen");
    }
    // A terminal signals the whole group.
    run(Command::new("bash").args(["-c", &format!("kill -INT -- -{id}")]), "").success();
    let output = stress.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(130), &b""[..]));
}
