//! What has been released must go on working. Add to these files, and change nothing in them.

mod client;

use serde_json::Value;
use sha2::{Digest, Sha256};
use std::process::{Command, Stdio};

/// Objects may gain fields. Nothing else may differ.
fn contains(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| contains(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| contains(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn released_commands_keep_their_status_and_output() {
    let records: Vec<Value> = serde_json::from_str(include_str!("commands.json")).unwrap();
    assert!(records.len() >= 49);
    for record in records {
        let command = record["command"].as_str().unwrap();
        let word = |word| if word == "leaveby" { env!("CARGO_BIN_EXE_leaveby") } else { word };
        let words: Vec<&str> = command.split(' ').map(word).collect();
        let mut run = Command::new(words[0]);
        let run = run.args(&words[1..]).current_dir("tests/released").stdin(Stdio::null()).output().unwrap();
        assert_eq!(run.status.code().map(i64::from), record["status"].as_i64(), "{command}");
        let output = match record["kind"].as_str().unwrap() {
            "json" => serde_json::Deserializer::from_slice(&run.stdout)
                .into_iter::<Value>()
                .map(Result::unwrap)
                .collect(),
            "bytes" => Sha256::digest(&run.stdout)[..8]
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .collect::<String>()
                .into(),
            _ => Value::Null,
        };
        assert!(contains(&output, &record["output"]), "{command}: {output}");
    }
}
