use crate::harness::*;
use std::process::Command;

fn check(name: &str, source: &str, edition: &str) {
    let program = compile(name, source, edition);
    assert_eq!(run(&mut Command::new(&program), SAMPLE).success(), ANSWERS);
    for shape in SHAPES {
        let input = generated(shape, 2, 30_000).replace('\n', if edition == "2021" { "\r\n" } else { "\n" });
        assert!(
            run(&mut Command::new(&program), &input).success() == leaveby(&[], &input).success(),
            "{shape}"
        );
    }
    run(&mut Command::new(&program), "1\n2 1\n9 2 x\n").refusal(&["line 3"]);
}

fn bundle() -> String {
    leaveby(&["bundle"], "").success()
}

#[test]
fn it_fits_a_judge_with_8_kib_to_spare() {
    let source = bundle();
    // Codeforces takes 64 KiB, and a browser's form sends CRLF.
    let sent = source.replace('\n', "\r\n").len();
    assert!(sent <= 56 << 10 && source.len() <= 56_000, "{} bytes, and {sent} as sent", source.len());
    assert!(source.is_ascii() && !["///", "cfg(test)", "avx512"].iter().any(|text| source.contains(text)));
}

#[test]
fn it_builds_and_answers_in_each_edition() {
    for edition in ["2015", "2021", "2024"] {
        check(&format!("bundle-{edition}"), &bundle(), edition);
    }
}

#[test]
fn it_builds_and_answers_without_linux_or_x86() {
    let source = bundle();
    let portable =
        source.replace(r#"target_os = "linux""#, "any()").replace(r#"target_arch = "x86_64""#, "any()");
    assert!(portable != source && !portable.contains("target_os") && !portable.contains("target_arch"));
    check("bundle-portable", &portable, "2021");
}
