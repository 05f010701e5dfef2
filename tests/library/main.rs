//! Tests of the library, through its public interface.

#[path = "../support/certify.rs"]
#[allow(dead_code)]
mod certify;
#[path = "../support/naive.rs"]
mod naive;
#[path = "../support/oracle.rs"]
mod oracle;
#[path = "../../src/seeded.rs"]
mod seeded;
#[path = "../support/towns.rs"]
mod towns;

mod answers;
mod imports;
mod large_cities;
mod networks;
mod reading;
mod validating;

fn solve(input: &str) -> String {
    let mut answers = Vec::new();
    leaveby::contest::solve(input.as_bytes(), &mut answers).unwrap();
    String::from_utf8(answers).unwrap()
}
