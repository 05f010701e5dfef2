//! Diagnoses of a forward search under a binary search.

use crate::harness::*;
use serde_json::Value;
use std::path::PathBuf;
use std::sync::LazyLock;

static FORWARD: LazyLock<PathBuf> =
    LazyLock::new(|| compile("forward", include_str!("../solutions/forward.rs"), "2024"));

fn report(command: &[&str]) -> Value {
    let reply = leaveby(
        &[&["stress", "--seed", "1", "--timeout", "60", "--format", "json", "--"], command].concat(),
        "",
    );
    assert_eq!(reply.code, Some(1), "{command:?}: {reply:?}");
    serde_json::from_str(&reply.out).unwrap()
}

fn joined(list: &Value) -> String {
    Vec::from_iter(list.as_array().unwrap().iter().map(|item| item.as_str().unwrap())).join(" ")
}

fn causes(command: &[&str]) -> String {
    joined(&report(command)["causes"])
}

#[test]
#[ignore = "slow"]
fn mistakes_are_named_alone_in_pairs_and_with_either_comparison() {
    for (mistakes, expected) in [
        ("walks", "never-waits"),
        ("walks strict-t1 strict-t2", "never-waits"),
        ("waits", "never-walks"),
        ("jumps", "no-walk-mid-call"),
        ("start-only", "checks-ride-start-only"),
        ("start-only strict-t2", "checks-ride-start-only"),
        ("end-only", "checks-ride-end-only"),
        ("end-only strict-t1", "checks-ride-end-only"),
        ("start-only end-only", "ride-spans-call"),
        ("no-call", "ignores-call"),
        ("before-only", "no-ride-after-call"),
        ("strict-t1", "call-start-off-by-one"),
        ("strict-t0", "deadline-off-by-one"),
        ("once", "fixed-duration"),
        ("up-to-t2", "search-range-too-small"),
        ("from-one", "zero-is-late"),
        ("at-least-zero", "missing-minus-one"),
        ("stops-short", "search-off-by-one"),
        ("marks-on-push", "settles-too-early"),
        ("waits from-one", "never-walks zero-is-late"),
        ("strict-t0 up-to-t2", "deadline-off-by-one search-range-too-small"),
        ("start-only marks-on-push", "checks-ride-start-only settles-too-early"),
        ("small-infinity", "overflow"),
        ("capped", "search-range-too-small"),
        ("duration", "prints-duration"),
        ("duration walks", "never-waits prints-duration"),
        ("no-break-after-minus-one", "answers-run-together"),
        // These are in no table, and must not be taken for something that is.
        ("t2-as-length", ""),
        ("slow-walks", ""),
    ] {
        assert_eq!(causes(&[FORWARD.to_str().unwrap(), mistakes]), expected, "{mistakes}");
    }
}

#[test]
fn mistakes_of_output_are_named() {
    for (script, expected) in [
        ("true", "no-output"),
        ("\"$0\" | sed 's/^/Case #1: /'", "extra-output"),
        ("\"$0\" | sed 's/.*/7 7/'", ""),
        ("\"$0\" | tr -d '\\n'", "answers-run-together"),
        ("printf '\\357\\273\\277'; \"$0\"", "byte-order-mark"),
    ] {
        assert_eq!(causes(&["sh", "-c", script, LEAVEBY]), expected, "{script}");
    }
}

#[test]
fn right_answers_in_another_notation_get_a_note_and_no_name() {
    for (filter, sign) in [
        (r#"awk '{ printf "%g\n", $1 }'"#, "e+0"),
        (r"sed -E 's/([0-9])([0-9]{6})$/\1,\2/'", ","),
        ("sed 's/$/.0/'", ".0"),
        ("paste -sd, -", ","),
    ] {
        let report = report(&["sh", "-c", &format!("\"$0\" | {filter}"), LEAVEBY]);
        assert_eq!([joined(&report["causes"]), joined(&report["close_to"])], ["", ""], "{filter}");
        let notes = joined(&report["notes"]);
        let quoted = notes.split('`').nth(1).unwrap_or_default();
        assert!(quoted.contains(sign) && notes.contains("plain digits"), "{filter}: {notes}");
    }
}

#[test]
fn misread_input_is_named_with_the_order_that_is_expected() {
    for (mistakes, expects) in [
        ("no-count", "one case, with no count of cases before it."),
        ("t0-last", "`t1 t2 t0` where the statement has `t0 t1 t2`."),
        // Its answers are exactly those of a search that ignores the call.
        ("t2-before-t1", "`t0 t2 t1` where the statement has `t0 t1 t2`."),
        ("walk-first", "`u v l2 l1` where the statement has `u v l1 l2`."),
        ("no-count walk-first", "one case, with no count of cases before it, and `u v l2 l1` where"),
    ] {
        let report = report(&[FORWARD.to_str().unwrap(), mistakes]);
        assert_eq!(joined(&report["causes"]), "misreads-input", "{mistakes}");
        assert!(joined(&report["notes"]).starts_with(&format!("It expects {expects}")), "{report}");
    }
}

#[test]
#[ignore = "slow"]
fn a_near_fit_is_said_but_is_no_cause() {
    let forward = FORWARD.to_str().unwrap();
    for (command, close_to) in [
        (&[forward, "no-call stray"][..], "ignores-call"),
        (&[forward, "no-count from-one"], "misreads-input"),
        (&[forward, "stops-at-minus-one"], "stale-state"),
        (&["sh", "-c", "\"$0\" walks | tr -d '\\n'", forward], "answers-run-together"),
    ] {
        let report = report(command);
        assert_eq!([joined(&report["causes"]), joined(&report["close_to"])], ["", close_to], "{command:?}");
    }
    let text = leaveby(&["stress", "--seed=1", "--timeout=60", "--", forward, "no-call stray"], "").out;
    assert!(text.contains("close to this one: it rides at any time") && !text.contains("Likely"), "{text}");
}
