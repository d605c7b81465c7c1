//! Leaves AVX-512 out for the compilers that lack it. Stable Rust has no `cfg` for its own version.

use std::env;
use std::process::Command;

/// The first release with AVX-512's intrinsics and target features.
const AVX512_MINOR_VERSION: u32 = 89;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let has_kernels = env::var_os("CARGO_FEATURE_SEARCH").is_some();
    let is_x86 = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64");
    if has_kernels && is_x86 && minor_version().is_none_or(|minor| minor < AVX512_MINOR_VERSION) {
        println!("cargo::rustc-cfg=regex_aot_no_avx512");
    }
}

/// A nightly compiler counts as the release before it, because it may predate its own features.
fn minor_version() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?)
        .arg("--version")
        .output()
        .ok()?;
    let version = String::from_utf8(output.stdout).ok()?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub(version.contains("nightly").into())
}
