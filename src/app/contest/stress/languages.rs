//! The languages whose source files can be given, with Codeforces's settings.

use std::path::Path;

pub struct Language {
    pub extensions: &'static [&'static str],
    pub compiler: &'static str,
    /// The source comes after these.
    pub options: &'static [&'static str],
    /// Each is tried as one more option until one compiles, and has a name for the report.
    pub dialects: &'static [(&'static str, &'static str)],
    /// The variables that may name another compiler, and add options. Such a language has sanitizers too.
    pub variables: Option<[&'static str; 2]>,
    /// Whether it is tried with the standard headers included, if nothing else works.
    pub may_lack_headers: bool,
    pub launch: Launch,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Launch {
    Compiled,
    Python,
    Java,
    Node,
}

const CHECK_PYTHON: &str =
    "import sys; sys.tracebacklimit = 0; compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')";

const USUAL: Language = Language {
    extensions: &[],
    compiler: "",
    options: &[],
    dialects: &[],
    variables: None,
    may_lack_headers: false,
    launch: Launch::Compiled,
};

pub static LANGUAGES: [Language; 7] = [
    Language {
        extensions: &["cpp", "cc", "cxx", "c++"],
        compiler: "g++",
        options: &["-O2", "-DONLINE_JUDGE"],
        dialects: &[
            ("-std=gnu++20", "C++20"),
            ("-std=gnu++17", "C++17"),
            ("-std=gnu++23", "C++23"),
            ("-std=gnu++14", "C++14"),
        ],
        variables: Some(["CXX", "CXXFLAGS"]),
        may_lack_headers: true,
        ..USUAL
    },
    Language {
        extensions: &["c"],
        compiler: "gcc",
        options: &["-O2", "-DONLINE_JUDGE", "-Wl,--no-as-needed", "-lm"],
        dialects: &[("-std=gnu11", "C11")],
        variables: Some(["CC", "CFLAGS"]),
        ..USUAL
    },
    Language {
        extensions: &["rs"],
        compiler: "rustc",
        options: &["-O", "--cfg", "ONLINE_JUDGE", "--crate-name", "solution"],
        dialects: &[("--edition=2021", "Rust 2021"), ("--edition=2024", "Rust 2024")],
        ..USUAL
    },
    Language { extensions: &["go"], compiler: "go", options: &["build"], ..USUAL },
    Language {
        extensions: &["java"],
        compiler: "javac",
        options: &["-encoding", "UTF-8", "-d", ".", "-nowarn"],
        launch: Launch::Java,
        ..USUAL
    },
    Language {
        extensions: &["py"],
        compiler: "python3",
        options: &["-c", CHECK_PYTHON],
        launch: Launch::Python,
        ..USUAL
    },
    Language {
        extensions: &["js", "cjs", "mjs"],
        compiler: "node",
        options: &["--check"],
        launch: Launch::Node,
        ..USUAL
    },
];

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|known| found.eq_ignore_ascii_case(known)))
}
