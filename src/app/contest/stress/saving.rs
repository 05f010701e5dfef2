//! `--save`: the failing input and its right answers, never over someone's work.

use super::judge::Finding;
use super::running::languages::has_extension;
use super::running::program::is_executable;
use crate::app::console::{self, Failure, inert};
use crate::app::contest::problem::input_text;
use std::fs;
use std::path::{Path, PathBuf};

#[rustfmt::skip]
const SOURCE_EXTENSIONS: [&str; 32] = [
    "c", "c++", "cc", "cjs", "class", "cpp", "cs", "cxx", "d", "dpr", "fs", "go", "h", "hpp", "hs", "jar", "java", "jl", "js",
    "kt", "mjs", "ml", "pas", "php", "pl", "py", "rb", "rs", "scala", "sh", "swift", "ts",
];

fn answers_path(input: &Path) -> PathBuf {
    input.with_extension(if has_extension(input, &["ans"]) { "ans.ans" } else { "ans" })
}

/// Refuses before any time is spent. `in_use` are the files that the run itself names.
pub fn check<'a>(path: &Path, in_use: impl Iterator<Item = &'a Path> + Clone) -> Result<(), Failure> {
    for target in [path, &answers_path(path)].into_iter().filter(|target| target.is_file()) {
        let real = fs::canonicalize(target).unwrap_or_else(|_| target.to_owned());
        let head = fs::File::open(target)
            .and_then(|file| std::io::Read::bytes(std::io::BufReader::new(file)).next().transpose());
        // Some disks mark every file as executable.
        let is_no_test =
            head.is_ok_and(|byte| byte.is_some_and(|byte| !byte.is_ascii_digit() && byte != b'-'));
        let what = if in_use.clone().any(|used| is_same_file(used, target)) {
            "a file that this run uses"
        } else if [target, &real].iter().any(|name| has_extension(name, &SOURCE_EXTENSIONS)) {
            "a source file"
        } else if is_executable(target) && is_no_test {
            "a program"
        } else {
            continue;
        };
        let name = inert(&target.to_string_lossy());
        return Err(Failure::new(format!(
            "--save would overwrite {name}, which is {what}\nhint: give it a name of its own, as in `--save failing.in`"
        )));
    }
    Ok(())
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        path.metadata().map(|file| {
            (std::os::unix::fs::MetadataExt::dev(&file), std::os::unix::fs::MetadataExt::ino(&file))
        })
    };
    #[cfg(not(unix))]
    let identity = fs::canonicalize;
    identity(a).is_ok_and(|a| identity(b).is_ok_and(|b| a == b))
}

pub fn save(path: &Path, finding: &Finding) -> Result<(), Failure> {
    let write = |path: &Path, text: String| {
        let name = inert(&path.to_string_lossy());
        fs::write(path, text)
            .map_err(|error| Failure::new(format!("{name}: cannot write it: {error}")))
            .map(|()| name)
    };
    let mut remark =
        format!("leaveby: the input is saved in {}", write(path, input_text(&finding.problems))?);
    // `/dev/stdout` may lead to a regular file, but has no place beside it.
    if path.is_file() && !path.starts_with("/dev") && !path.starts_with("/proc") {
        remark +=
            &format!(", and its answers in {}", write(&answers_path(path), finding.trial.expected_text())?);
    }
    console::remark(&remark);
    Ok(())
}
