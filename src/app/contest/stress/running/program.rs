//! From a source file or a command to something that can be run, with Codeforces's settings.

use super::build::Build;
use super::languages::{LANGUAGES, Launch, has_extension};
use super::reaper::STACK_MEBIBYTES;
use crate::app::console::{Failure, inert};
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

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
