//! From a source file or a command to something that can be run, with Codeforces's settings.

use super::languages::{LANGUAGES, Language, Launch, has_extension};
use super::reaper::{self, STACK_MEBIBYTES};
use crate::app::console::{Failure, inert};
use std::env;
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Program {
    /// The program, then its arguments.
    pub words: Vec<OsString>,
    /// Where a source file is built and run, so that it leaves nothing behind.
    pub folder: Option<PathBuf>,
    pub environment: &'static [(&'static str, &'static str)],
    /// `None` for a command.
    pub build: Option<Build>,
    /// Whether running out of heap, and not its size, shows that it needs too much memory.
    pub has_capped_heap: bool,
}

pub fn is_executable(path: &Path) -> bool {
    #[cfg(unix)]
    return path.metadata().is_ok_and(|file| {
        file.is_file() && std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 != 0
    });
    #[cfg(not(unix))]
    has_extension(path, &["exe", "bat", "cmd"])
}

impl Program {
    /// `scratch` is an empty folder.
    pub fn prepare(command: &[OsString], scratch: &Path, mebibytes: u32) -> Result<Program, Failure> {
        let (source, mut words) = (Path::new(&command[0]), command.to_vec());
        let language = LANGUAGES
            .iter()
            .find(|language| has_extension(source, language.extensions) && !is_a_command(source));
        let mut build = None;
        if let Some(language) = language {
            let found = File::open(source).and_then(|_| std::path::absolute(source));
            let source = found.map_err(|error| {
                Failure::new(format!("{}: cannot open it: {error}", inert(&source.to_string_lossy())))
            })?;
            let built = build.insert(Build::run(language, &source, scratch)?);
            words.splice(..1, launch(built, scratch)?);
        }
        let is_java = Path::new(&words[0]).file_stem() == Some(OsStr::new("java"));
        let has_capped_heap = is_java && !words.iter().any(|word| word.to_string_lossy().starts_with("-Xmx"));
        if is_java {
            // The command's own options come later, and so win.
            let options = [
                format!("-Xmx{}m", mebibytes.max(8)),
                format!("-Xss{STACK_MEBIBYTES}m"),
                "-XX:NewRatio=7".into(),
                "-DONLINE_JUDGE=true".into(),
            ];
            words.splice(1..1, options.map(OsString::from));
        }
        Ok(Program {
            words,
            folder: language.map(|_| scratch.to_owned()),
            environment: &[],
            build,
            has_capped_heap,
        })
    }

    pub fn cannot_start(&self, error: &io::Error) -> Failure {
        let path = Path::new(&self.words[0]);
        let (name, is_here) = (inert(&path.to_string_lossy()), path.is_file());
        if is_here && path.extension().is_some() && !head(path).contains(&0) && !is_script(path) {
            let known = Vec::from_iter(LANGUAGES.iter().map(|language| language.extensions[0])).join(" .");
            return Failure::new(format!(
                "{name}: its language is not known; expected one of .{known}\n\
                hint: give its interpreter, as in `leaveby stress -- INTERPRETER {name}`, \
                or build it and give the program, as in `leaveby stress -- ./a.out`"
            ));
        }
        let hint = match error.kind() {
            io::ErrorKind::NotFound if is_here && !name.contains('/') => {
                "\nhint: for a program in this folder, put ./ before its name"
            }
            io::ErrorKind::NotFound if name.contains(' ') => {
                "\nhint: no shell is used, so give the command as separate words, without quotes"
            }
            _ if is_here => {
                "\nhint: give a compiled program, or an interpreter first, as in `-- python3 sol.py`"
            }
            _ => "",
        };
        Failure::new(format!("cannot start {name}: {error}{hint}"))
    }
}

/// The words that run what was built.
fn launch(build: &Build, scratch: &Path) -> Result<Vec<OsString>, Failure> {
    let source = build.source.clone().into();
    Ok(match build.language.launch {
        Launch::Compiled => vec![build.executable().into()],
        Launch::Python => vec!["python3".into(), "-B".into(), source],
        // It is in KiB, and must leave Node some of the real stack.
        Launch::Node => {
            vec!["node".into(), format!("--stack-size={}", (STACK_MEBIBYTES - 8) << 10).into(), source]
        }
        Launch::Java => {
            let class = main_class(scratch, &build.source)?;
            ["java", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-cp", ".", &class].map(OsString::from).into()
        }
    })
}

/// Enough to tell a script or a compiled program from other text. It is empty if the file cannot be read.
fn head(path: &Path) -> Vec<u8> {
    let mut head = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(256).read_to_end(&mut head));
    head
}

fn is_script(path: &Path) -> bool {
    is_executable(path) && head(path).starts_with(b"#!")
}

/// An executable script with a path, or one that is not here and so may be on the `PATH`.
fn is_a_command(path: &Path) -> bool {
    // A whole command in quotes is left to fail with its own hint.
    if !path.exists() && path.to_string_lossy().contains(' ') {
        return true;
    }
    match path.parent().is_some_and(|folder| folder != Path::new("")) {
        true => is_script(path),
        false => {
            !path.exists()
                && std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
                    .any(|folder| is_script(&folder.join(path)))
        }
    }
}

/// Of the compiled classes with a `main` method, the one that is named for the file, or else `Main`, or any.
fn main_class(scratch: &Path, source: &Path) -> Result<String, Failure> {
    let (mut open, mut classes) = (vec![scratch.to_owned()], Vec::new());
    while let Some(path) = open.pop() {
        open.extend(fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path()));
        // The method's name, as a class file spells it.
        let has_main =
            || fs::read(&path).is_ok_and(|bytes| bytes.windows(7).any(|text| text == b"\x01\x00\x04main"));
        if has_extension(&path, &["class"]) && has_main() {
            classes.push(path.with_extension(""));
        }
    }
    let best = classes
        .iter()
        .min_by_key(|class| (class.file_name() != source.file_stem(), !class.ends_with("Main"), *class));
    let name = best
        .and_then(|class| class.strip_prefix(scratch).ok())
        .ok_or_else(|| Failure::new("found no class with a main method"))?;
    Ok(name.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "."))
}

// Compiles a source file, in the first way that works.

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
