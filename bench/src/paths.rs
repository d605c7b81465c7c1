//! Where the benchmark reads and writes.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("bench/ lies in the workspace")
}

/// The prepared data that this build took its workloads from.
pub fn data() -> Result<&'static Path> {
    option_env!("REGEX_AOT_BENCH_DATA").map(Path::new).context(
        "this build has no workloads: start it with bench/run, with the benchmark data in \
         ../shared/bench or in the folder that REGEX_AOT_BENCH_SOURCE names",
    )
}

/// The folder for generated crates and files.
pub fn scratch() -> PathBuf {
    workspace().join("target/bench-scratch")
}
