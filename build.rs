//! Sets `has_avx512` if the compiler knows those instructions, and on Linux with glibc, links the
//! release binary statically.
//!
//! Loading shared libraries is a tenth of a full-size solve. Relocating the binary takes a
//! few percent too, so it also has a fixed address.
//!
//! Cargo cannot ask for `+crt-static` for one package, and asking for all breaks procedural
//! macros, so this points the linker at stand-ins for the shared libraries instead. It does
//! so only if a trial program then links and runs, and never if `LEAVEBY_DYNAMIC` is set.
//! The library is not affected.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Each shared library that std links to, and the archives that replace it.
const STAND_INS: [(&str, &str); 3] = [
    ("libgcc_s.so", "-l:libgcc_eh.a -l:libgcc.a"),
    ("libm.so", "-l:libm.a"),
    ("libc.so", "-l:libc.a -l:libgcc_eh.a -l:libgcc.a"),
];

/// Uses what static linking could break: threads, unwinding and the maths library.
const TRIAL: &str = "fn main() {
    let angle = std::hint::black_box(1f64);
    let thread = std::thread::spawn(move || std::panic::resume_unwind(Box::new(angle.sin())));
    assert!(thread.join().map(|()| ()).is_err());
}";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=LEAVEBY_DYNAMIC");
    let setting = |name: &str| env::var(name).unwrap_or_default();
    println!("cargo::rustc-check-cfg=cfg(has_avx512)");
    if setting("CARGO_CFG_TARGET_ARCH") == "x86_64" && compiler_minor_version() >= Some(89) {
        println!("cargo::rustc-cfg=has_avx512");
    }
    // Custom flags or linkers may need shared libraries in ways that the trial cannot see.
    let is_plain = ["LEAVEBY_DYNAMIC", "CARGO_ENCODED_RUSTFLAGS", "RUSTC_LINKER"]
        .iter()
        .all(|name| setting(name).is_empty());
    let is_native = setting("TARGET").ends_with("-linux-gnu") && setting("TARGET") == setting("HOST");
    if is_plain && is_native && setting("PROFILE") == "release" && cfg!(feature = "cli") {
        for argument in static_arguments(&PathBuf::from(setting("OUT_DIR"))).unwrap_or_default() {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
}

/// The 95 of `rustc 1.95.0`. A nightly or beta may predate what its number made stable.
fn compiler_minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = str::from_utf8(&output.stdout).ok()?.split(' ').nth(1)?;
    version.split('.').nth(1)?.parse::<u32>().ok()?.checked_sub(u32::from(version.contains('-')))
}

fn static_arguments(folder: &Path) -> Option<[String; 3]> {
    for (library, archives) in STAND_INS {
        fs::write(folder.join(library), format!("GROUP({archives})")).ok()?;
    }
    let arguments = [format!("-L{}", folder.to_str()?), "-static".to_owned(), "-no-pie".to_owned()];
    fs::write(folder.join("trial.rs"), TRIAL).ok()?;
    let mut build = Command::new(env::var_os("RUSTC")?);
    build.arg(folder.join("trial.rs")).arg("-o").arg(folder.join("trial"));
    build.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|output| output.status.success());
    (succeeds(&mut build) && succeeds(&mut Command::new(folder.join("trial")))).then_some(arguments)
}
