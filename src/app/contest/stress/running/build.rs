//! Compiles a source file, in the first way that works.

use super::languages::{Language, Launch};
use super::reaper;
use crate::app::console::{Failure, inert};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

/// Not every compiler has `bits/stdc++.h`, and newer ones leave some of these out of it.
const STANDARD_HEADERS: &str = "algorithm array bit bitset cassert cctype cfloat chrono cinttypes climits cmath \
    complex cstddef cstdint cstdio cstdlib cstring ctime deque fstream functional iomanip iostream iterator limits \
    list map memory numeric optional queue random ranges set sstream stack string string_view tuple unordered_map \
    unordered_set utility vector";

const MOST_LINES_OF_COMPLAINT: usize = 60;

/// A way to compile a source that has worked.
pub struct Build {
    pub language: &'static Language,
    /// Its whole path. It may be a copy.
    pub source: PathBuf,
    /// What the judge may do otherwise.
    pub notes: Vec<String>,
    /// The program, and any words that go with it.
    compiler: Vec<String>,
    /// What it took, beyond the language's usual options.
    remedies: Vec<OsString>,
    own_options: Vec<String>,
    scratch: PathBuf,
}

impl Build {
    /// What is compiled goes to `scratch`. `source` is a whole path.
    pub fn run(language: &'static Language, source: &Path, scratch: &Path) -> Result<Build, Failure> {
        let mut build = Build::planned(language, source, scratch)?;
        // A judge has no `package.json` above the file to say what kind of module it is.
        if language.launch == Launch::Node {
            build.copy_source_to(Path::new(source.file_name().unwrap_or_default()))?;
        }
        let Some(complaint) = build.try_every_way()? else { return Ok(build) };
        let name = source.file_name().unwrap_or_default().to_string_lossy();
        let complaint = complaint.replace('\t', "    ");
        let lines = Vec::from_iter(complaint.lines().take(MOST_LINES_OF_COMPLAINT)).join("\n");
        Err(Failure::new(format!("{name} does not compile. {} says:\n{lines}", build.compiler[0])))
    }

    fn planned(language: &'static Language, source: &Path, scratch: &Path) -> Result<Build, Failure> {
        let (mut notes, mut given) = (Vec::new(), [Vec::new(), Vec::new()]);
        for (variable, words) in language.variables.into_iter().flatten().zip(&mut given) {
            *words = words_of(variable)?;
            if !words.is_empty() {
                notes.push(format!(
                    "It is built with {variable}={}, which a judge is not.",
                    inert(&words.join(" "))
                ));
            }
        }
        let [compiler, own_options] = given;
        Ok(Build {
            language,
            source: source.to_owned(),
            notes,
            compiler: if compiler.is_empty() { vec![language.compiler.to_owned()] } else { compiler },
            remedies: Vec::new(),
            own_options,
            scratch: scratch.to_owned(),
        })
    }

    pub fn executable(&self) -> PathBuf {
        self.scratch.join("solution")
    }

    /// The first complaint, if no way works.
    fn try_every_way(&mut self) -> Result<Option<String>, Failure> {
        let dialects = self.dialects();
        self.remedies.extend(dialects.first().map(|(option, _)| option.into()));
        let Some(complaint) = self.compile_under_its_name()? else { return Ok(None) };

        for (option, name) in dialects.iter().skip(1) {
            if self.compiles_with(vec![option.into()])? {
                let usual = dialects[0].1;
                self.notes
                    .push(format!("It compiles as {name}, but not as {usual}, so a judge may refuse it."));
                return Ok(None);
            }
        }
        if self.language.may_lack_headers && self.compiles_with_headers()? {
            return Ok(None);
        }
        Ok(Some(complaint))
    }

    /// None is tried if the user has chosen one.
    fn dialects(&self) -> &'static [(&'static str, &'static str)] {
        let is_chosen = self.compiler.iter().chain(&self.own_options).any(|word| word.starts_with("-std="));
        if is_chosen { &[] } else { self.language.dialects }
    }

    fn compiles_with_headers(&mut self) -> Result<bool, Failure> {
        let include = |name| format!("#if __has_include(<{name}>)\n#include <{name}>\n#endif\n");
        let headers = self.scratch.join("standard-headers.h");
        fs::write(&headers, String::from_iter(STANDARD_HEADERS.split(' ').map(include)))
            .map_err(|error| Failure::new(format!("cannot write to a temporary folder: {error}")))?;
        let dialects = self.dialects();
        for index in 0..dialects.len().max(1) {
            let mut remedies = vec!["-include".into(), headers.clone().into()];
            remedies.extend(dialects.get(index).map(|(option, _)| option.into()));
            if self.compiles_with(remedies)? {
                let dialect =
                    if index == 0 { String::new() } else { format!(", and as {}", dialects[index].1) };
                self.notes.push(format!(
                    "It compiles only with the standard headers included{dialect}, so a judge may refuse it. \
                    Add the #include that it lacks."
                ));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn compiles_with(&mut self, remedies: Vec<OsString>) -> Result<bool, Failure> {
        self.remedies = remedies;
        Ok(self.compile(&[], &self.executable())?.is_none())
    }

    /// A judge names a Java file after its public class.
    fn compile_under_its_name(&mut self) -> Result<Option<String>, Failure> {
        let Some(complaint) = self.compile(&[], &self.executable())? else { return Ok(None) };
        let wanted = complaint.split_once("should be declared in a file named ").map(|(_, rest)| rest);
        let Some(name) = wanted.and_then(|rest| Path::new(rest.split_whitespace().next()?).file_name())
        else {
            return Ok(Some(complaint));
        };
        self.copy_source_to(Path::new(name))?;
        self.compile(&[], &self.executable())
    }

    fn copy_source_to(&mut self, name: &Path) -> Result<(), Failure> {
        let copy = self.scratch.join(name);
        fs::copy(&self.source, &copy).map_err(|error| {
            Failure::new(format!("cannot copy the source to a temporary folder: {error}"))
        })?;
        self.source = copy;
        Ok(())
    }

    /// What the compiler says, if it fails. The `last` options override all others.
    pub fn compile(&self, last: &[&str], executable: &Path) -> Result<Option<String>, Failure> {
        let mut command = Command::new(&self.compiler[0]);
        command.args(&self.compiler[1..]).args(self.language.options).args(&self.remedies);
        if self.language.launch == Launch::Compiled {
            command.arg("-o").arg(executable);
        }
        command.arg(&self.source).args(&self.own_options).args(last);
        // The user's own options may hold paths, such as `-I.`.
        if self.language.variables.is_none() {
            command.current_dir(&self.scratch);
        }
        command.env("TMPDIR", &self.scratch).stdin(Stdio::null()).stdout(Stdio::piped());
        let compiler = inert(&self.compiler[0]);
        let run = reaper::run_to_end(&mut command).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Failure::new(format!(
                "{compiler} is needed for this file, and is not on the PATH\n\
                hint: install it, or give a command: `leaveby stress -- ./a.out`"
            )),
            _ => Failure::new(format!("cannot start {compiler}: {error}")),
        })?;
        let said = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).into_owned();
        Ok((!run.status.success()).then_some(said))
    }
}

/// An environment variable, split as a shell would split it.
fn words_of(variable: &str) -> Result<Vec<String>, Failure> {
    let text = env::var_os(variable).unwrap_or_default().to_string_lossy().into_owned();
    // A compiler's path may hold spaces and backslashes.
    if Path::new(&text).is_file() {
        return Ok(vec![text]);
    }
    shlex::split(&text)
        .ok_or_else(|| Failure::new(format!("{variable}: found {text:?}, expected its quotes to be closed")))
}
