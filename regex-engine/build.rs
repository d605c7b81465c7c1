//! Sets the conditions that `cfg` cannot state by itself, and refuses a target that is too small.

use std::env;
use std::process::Command;

/// The first release with AVX-512's intrinsics and target features.
const AVX512_MINOR_VERSION: u32 = 89;

/// The systems that give a page of zeroed static memory only once it is touched.
const PAGING_SYSTEMS: &str = "linux android windows macos ios tvos watchos visionos freebsd netbsd \
    openbsd dragonfly solaris illumos aix fuchsia haiku redox hurd";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let var = |name: &str| env::var(name).unwrap_or_default();
    let has = |feature: &str| env::var_os(format!("CARGO_FEATURE_{feature}")).is_some();

    // After a `compile_error!`, rustc would go on to report each constant that overflows.
    if var("CARGO_CFG_TARGET_POINTER_WIDTH") == "16" {
        println!("cargo::error=regex-aot needs a target whose pointers have at least 32 bits");
    }

    // Cargo's resolver 1 gives the macro's `write` to the program's copy of this crate too, and
    // the writers need an allocator. A program without one cannot unwind, while Cargo builds a
    // macro's copy to unwind. So the writers exist under `write` with `panic = "unwind"`, which
    // only rustc knows, and in these cases, where the compiler may need them in any copy.
    let macros_abort = var("TARGET") == var("HOST") && var("CARGO_CFG_PANIC") == "abort";
    if has("WRITE") && (has("ALLOC") || !has("SEARCH") || macros_abort) {
        println!("cargo::rustc-cfg=regex_aot_write");
    }

    // `--cfg regex_aot_no_cache` lets tests run the other targets' way on the host.
    let has_paging = PAGING_SYSTEMS
        .split(' ')
        .any(|os| os == var("CARGO_CFG_TARGET_OS"));
    if has_paging
        && var("CARGO_CFG_TARGET_HAS_ATOMIC").contains("32")
        && !var("CARGO_CFG_TARGET_FAMILY").contains("wasm")
        && env::var_os("CARGO_CFG_REGEX_AOT_NO_CACHE").is_none()
    {
        println!("cargo::rustc-cfg=regex_aot_shared_cache");
    }

    if var("OPT_LEVEL") == "0" {
        println!("cargo::rustc-cfg=regex_aot_unoptimised");
    }

    let is_x86 = var("CARGO_CFG_TARGET_ARCH") == "x86_64";
    // Targets for kernels and firmware switch the vector registers off.
    let target_features = var("CARGO_CFG_TARGET_FEATURE");
    if is_x86 && !target_features.split(',').any(|name| name == "sse2") {
        println!("cargo::rustc-cfg=regex_aot_portable");
    }
    if has("SEARCH") && is_x86 && minor_version().is_none_or(|minor| minor < AVX512_MINOR_VERSION) {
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
