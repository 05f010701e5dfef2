//! Sets `has_avx512` if the compiler knows those instructions: on x86-64, from Rust 1.89.

use std::env;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(has_avx512)");
    let is_x86_64 = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|target| target == "x86_64");
    if is_x86_64 && compiler_minor_version() >= Some(89) {
        println!("cargo::rustc-cfg=has_avx512");
    }
}

/// The 95 of `rustc 1.95.0`. A nightly or beta may predate what its number made stable.
fn compiler_minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = str::from_utf8(&output.stdout).ok()?.split(' ').nth(1)?;
    version.split('.').nth(1)?.parse::<u32>().ok()?.checked_sub(u32::from(version.contains('-')))
}
