use crate::certify::parse;
use crate::harness::*;
use serde_json::Value;

fn explain(case: &str, format: &str) -> String {
    leaveby(&["explain", "--case", case, "--format", format], SAMPLE).success()
}

#[test]
fn json_has_the_documented_form() {
    let legs = r#"[{"mode":"ride","from":1,"to":3,"start":60,"end":80},{"mode":"ride","from":3,"to":4,"start":80,"end":100}]"#;
    assert_eq!(
        explain("3", "json"),
        format!("{{\"case\":3,\"depart\":60,\"arrive\":100,\"legs\":{legs}}}\n")
    );
    assert_eq!(explain("2", "json"), "{\"case\":2,\"depart\":null,\"arrive\":null,\"legs\":[]}\n");
}

#[test]
fn json_journeys_leave_at_the_answer_and_use_the_files_streets() {
    for input in [
        generated("boundary", 1, 3000),
        generated("path", 1, 1000),
        "1\n900 2\n9 2 6\n1 70 1 2\n900 70 1 9\n".into(),
    ] {
        let (answers, lines) =
            (leaveby(&[], &input).success(), leaveby(&["explain", "--format", "json"], &input).success());
        assert_eq!(lines.lines().count(), answers.lines().count());
        for ((case, answer), line) in parse(&input).iter().zip(answers.lines()).zip(lines.lines()) {
            let journey: Value = serde_json::from_str(line).unwrap();
            assert_eq!(journey["depart"].as_i64().unwrap_or(-1).to_string(), answer);
            let Some(mut now) = journey["depart"].as_u64() else { continue };
            let mut at = 1;
            for leg in journey["legs"].as_array().unwrap() {
                let [from, to, start, end] =
                    ["from", "to", "start", "end"].map(|key| leg[key].as_u64().unwrap());
                assert_eq!((from, start), (at, now));
                let street = case
                    .streets
                    .iter()
                    .find(|street| [[from, to], [to, from]].contains(&[street[0], street[1]]));
                match leg["mode"].as_str().unwrap() {
                    "wait" => assert_eq!((to, end), (from, case.times[2])),
                    mode => {
                        assert_eq!(end - start, street.unwrap()[if mode == "ride" { 2 } else { 3 }])
                    }
                }
                (at, now) = (to, end);
            }
            assert!(at == case.last && now == journey["arrive"] && now <= case.times[0]);
        }
    }
}

#[test]
fn text_marks_the_call_and_says_what_it_costs() {
    let expected = "\
Case 7: leave at 2 to be there by 8
  2  ride  1 -> 2  1 min
  3  ride  2 -> 4  2 min
  5  -- call starts
  5  wait  at 4    1 min
  6  -- call ends
  6  ride  4 -> 5  2 min
  8  arrive at 5
The call costs 1 minute: without it you could leave at 3.
";
    assert_eq!(explain("7", "text"), expected);
}

#[test]
fn text_says_why_there_is_no_answer() {
    assert!(explain("2", "text").starts_with("Case 2: -1, since even leaving at 0 is 10 minutes late\n"));
    let apart = leaveby(&["explain", "tests/cases/loose/disconnected.in"], "").success();
    assert_eq!(apart, "Case 1: -1, since there is no route from 1 to 3\n");
    let far: String = (1..7).map(|at| format!("{at} {} 1000000000 1000000000\n", at + 1)).collect();
    assert!(
        leaveby(&["explain"], format!("1\n7 6\n9 0 0\n{far}")).success().contains("5999999991 minutes late")
    );
}

#[test]
fn text_folds_a_long_journey() {
    let text = leaveby(&["explain"], generated("path", 1, 100_000)).success();
    assert!(text.lines().count() < 12 && text.contains(" streets\n"), "{text}");
}

#[test]
fn the_picture_in_the_docs_is_what_the_command_draws() {
    assert!(explain("7", "svg") == include_str!("../../docs/journey.svg"));
}

#[test]
fn odd_cases_are_drawn_with_finite_coordinates() {
    let loose = case_files("loose").into_iter().map(|path| std::fs::read_to_string(path).unwrap());
    for input in loose.chain([generated("grid", 1, 1000), generated("dense", 1, 15), "1 1 0 0 0 0".into()]) {
        let picture = leaveby(&["explain", "--format", "svg"], &input).success();
        assert!(
            picture.ends_with("</svg>\n") && !picture.contains("NaN") && !picture.contains("inf"),
            "{input}"
        );
    }
}

#[test]
fn the_case_must_exist_and_a_picture_needs_one() {
    leaveby(&["explain", "--case", "8"], SAMPLE).refusal(&["--case 8", "7 cases"]);
    leaveby(&["explain", "--case", "0"], SAMPLE).refusal(&["--case"]);
    leaveby(&["explain", "--format", "svg"], SAMPLE).refusal(&["--case N"]);
}
