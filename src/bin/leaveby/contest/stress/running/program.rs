//! From a source file or a command to something that can be run, with Codeforces's settings.

use super::reaper::{self, STACK_MEBIBYTES};
use crate::console::{Failure, inert};
use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

struct Language {
    extensions: &'static [&'static str],
    /// The compiler and its options. The source comes after them.
    compile: &'static [&'static str],
    /// Each is tried as one more option, until one compiles.
    dialects: &'static [&'static str],
    run: Launch,
}

enum Launch {
    Compiled,
    Python,
    Java,
}

const CHECK_PYTHON: &str =
    "import sys; sys.tracebacklimit = 0; compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')";

const LANGUAGES: [Language; 5] = [
    Language {
        extensions: &["cpp", "cc", "cxx", "c++"],
        compile: &["g++", "-O2", "-DONLINE_JUDGE", "-o", "solution"],
        dialects: &["-std=gnu++20", "-std=gnu++17", "-std=gnu++23"],
        run: Launch::Compiled,
    },
    Language {
        extensions: &["c"],
        compile: &["gcc", "-O2", "-DONLINE_JUDGE", "-o", "solution", "-Wl,--no-as-needed", "-lm"],
        dialects: &["-std=gnu11"],
        run: Launch::Compiled,
    },
    Language {
        extensions: &["rs"],
        compile: &["rustc", "-O", "--cfg", "ONLINE_JUDGE", "--crate-name", "solution"],
        dialects: &["--edition=2021", "--edition=2024"],
        run: Launch::Compiled,
    },
    Language {
        extensions: &["java"],
        compile: &["javac", "-encoding", "UTF-8", "-d", "."],
        dialects: &["-nowarn"],
        run: Launch::Java,
    },
    Language {
        extensions: &["py"],
        compile: &["python3", "-c", CHECK_PYTHON],
        dialects: &[""],
        run: Launch::Python,
    },
];

pub struct Program {
    /// The program, then its arguments.
    pub words: Vec<OsString>,
    /// Where a source file is built and run, so that it leaves nothing behind.
    pub folder: Option<PathBuf>,
    /// Whether running out of heap, and not its size, shows that it needs too much memory.
    pub has_capped_heap: bool,
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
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
        if let Some(language) = language {
            let found = File::open(source).and_then(|_| std::path::absolute(source));
            let source = found.map_err(|error| {
                Failure::new(format!("{}: cannot open it: {error}", inert(&source.to_string_lossy())))
            })?;
            language.build(&source, scratch)?;
            let launch: Vec<OsString> = match language.run {
                Launch::Compiled => vec![scratch.join("solution").into()],
                Launch::Python => vec!["python3".into(), "-B".into(), source.into()],
                Launch::Java => [
                    "java",
                    "-XX:+UseSerialGC",
                    "-XX:-UsePerfData",
                    "-cp",
                    ".",
                    &main_class(scratch, &source)?,
                ]
                .map(OsString::from)
                .into(),
            };
            words.splice(..1, launch);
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
        Ok(Program { words, folder: language.map(|_| scratch.to_owned()), has_capped_heap })
    }
}

/// An executable script with a path, or one that is not here and so may be on the `PATH`.
fn is_a_command(path: &Path) -> bool {
    // A whole command in quotes is left to fail with its own hint.
    if !path.exists() && path.to_string_lossy().contains(' ') {
        return true;
    }
    let is_script = |path: &Path| {
        let mut head = [0; 2];
        is_executable(path)
            && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
            && head == *b"#!"
    };
    match path.parent().is_some_and(|folder| folder != Path::new("")) {
        true => is_script(path),
        false => {
            !path.exists()
                && std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
                    .any(|folder| is_script(&folder.join(path)))
        }
    }
}

impl Language {
    fn build(&self, source: &Path, scratch: &Path) -> Result<(), Failure> {
        let mut first_complaint = None;
        for dialect in self.dialects {
            let Some(complaint) = self.complaint(source, dialect, scratch)? else { return Ok(()) };
            // A judge names a Java file after its public class.
            let wanted = complaint
                .split_once("should be declared in a file named ")
                .and_then(|(_, rest)| rest.split_whitespace().next());
            if let Some(renamed) = wanted
                .and_then(|name| Path::new(name).file_name())
                .map(|name| scratch.join(name))
                .filter(|renamed| !renamed.exists())
                && fs::copy(source, &renamed).is_ok()
            {
                return self.build(&renamed, scratch);
            }
            first_complaint.get_or_insert(complaint);
        }
        let complaint = first_complaint.unwrap_or_default().replace('\t', "    ");
        let (name, lines) = (
            source.file_name().unwrap_or_default().to_string_lossy(),
            Vec::from_iter(complaint.lines().take(60)),
        );
        Err(Failure::new(format!("{name} does not compile. {} says:\n{}", self.compile[0], lines.join("\n"))))
    }

    /// What the compiler says, if it fails.
    fn complaint(&self, source: &Path, dialect: &str, scratch: &Path) -> Result<Option<String>, Failure> {
        let (compiler, mut command) = (self.compile[0], Command::new(self.compile[0]));
        command
            .args(&self.compile[1..])
            .args(Some(dialect).filter(|dialect| !dialect.is_empty()))
            .arg(source);
        command.current_dir(scratch).env("TMPDIR", scratch).stdin(Stdio::null()).stdout(Stdio::piped());
        let run = reaper::run_to_end(&mut command).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Failure::new(format!("{compiler} is needed for this file, and is not on the PATH\nhint: install it, or give a command: `leaveby stress -- ./a.out`")),
            _ => Failure::new(format!("cannot start {compiler}: {error}")),
        })?;
        Ok((!run.status.success())
            .then(|| String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).into_owned()))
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
