//! Where the benchmark reads and writes.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Result, ensure};

/// The folder of the project's own definitions.
pub fn bench() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn workspace() -> &'static Path {
    bench().parent().expect("bench/ lies in the workspace")
}

/// The folder with all the data and a `prepare` script that lays it out, if there is one.
pub fn source() -> Option<PathBuf> {
    let named = env::var_os("REGEX_AOT_BENCH_SOURCE").map(PathBuf::from);
    let folder = named.unwrap_or(workspace().join("../shared/bench"));
    folder.join("prepare").exists().then_some(folder)
}

/// The `benchmarks` folder of a checkout of rebar, which serves where there is no [`source`].
pub fn rebar() -> Option<PathBuf> {
    let checkout = env::var_os("REGEX_AOT_BENCH_REBAR").filter(|_| source().is_none())?;
    Some(Path::new(&checkout).join("benchmarks"))
}

/// Where the data is laid out.
pub static DATA: LazyLock<PathBuf> = LazyLock::new(|| {
    workspace().join(source().map_or("target/bench-made", |_| "target/bench-data"))
});

/// The data, once it is laid out.
pub fn data() -> Result<&'static Path> {
    ensure!(DATA.exists(), "no data yet; run without --no-build");
    Ok(&DATA)
}

/// The folder for generated crates and files.
pub fn scratch() -> PathBuf {
    workspace().join("target/bench-scratch")
}
