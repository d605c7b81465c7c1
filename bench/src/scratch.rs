//! Generated crates, built the way a user's would be.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;

use crate::options::Build;
use crate::{paths, process};

pub struct ScratchCrate {
    folder: PathBuf,
}

/// The keys of a dependency on this checkout's regex-aot.
pub fn regex_aot_dependency() -> String {
    format!(
        "package = 'regex-aot', path = {:?}",
        paths::workspace().join("regex-runtime")
    )
}

/// The `regex-aot` program in the release profile.
pub fn cli(build: Build) -> Result<PathBuf> {
    if build != Build::Skip {
        let mut cargo = Command::new("cargo");
        cargo.args(["build", "--release", "-p", "regex-aot-cli"]);
        cargo.args(["--quiet", "--target-dir", "target"]);
        process::output(cargo.current_dir(paths::workspace()))?;
    }
    Ok(paths::workspace().join("target/release/regex-aot"))
}

impl ScratchCrate {
    /// A crate with no programs yet, which keeps what earlier runs built of its dependencies.
    pub fn new(name: &str, dependency: &str) -> Result<Self> {
        let folder = paths::scratch().join(name);
        if folder.join("src").exists() {
            fs::remove_dir_all(folder.join("src"))?;
        }
        fs::create_dir_all(folder.join("src/bin"))?;
        let manifest = format!(
            "[package]\nname = 'scratch'\nedition = '2024'\n\n\
             [dependencies]\n{dependency}\n\n[workspace]\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        // The same versions as the rest of the benchmark, all of them downloaded already.
        fs::copy(
            paths::workspace().join("Cargo.lock"),
            folder.join("Cargo.lock"),
        )?;
        Ok(ScratchCrate { folder })
    }

    pub fn write(&self, program: &str, source: &str) -> Result<()> {
        Ok(fs::write(
            self.folder.join(format!("src/bin/{program}.rs")),
            source,
        )?)
    }

    /// Runs cargo on one program, and gives the seconds it took.
    pub fn cargo(&self, arguments: &[&str], program: &str) -> Result<f64> {
        let start = Instant::now();
        self.run(&mut Command::new("cargo"), arguments, program)?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// The same in seconds of CPU time, that of all the processes which cargo starts included.
    pub fn cargo_cpu(&self, arguments: &[&str], program: &str) -> Result<f64> {
        let script = r#"TIMEFORMAT='%3U %3S'; { time cargo "$@" 2>&3; } 3>&2 2>&1"#;
        let mut shell = Command::new("bash");
        shell.args(["-c", script, "bash"]).env("LC_ALL", "C");
        let times = self.run(&mut shell, arguments, program)?;
        times
            .split_whitespace()
            .map(|time| Ok(time.parse::<f64>()?))
            .sum()
    }

    fn run(&self, cargo: &mut Command, arguments: &[&str], program: &str) -> Result<String> {
        cargo.current_dir(&self.folder).args(arguments);
        cargo.args(["--bin", program, "--quiet", "--target-dir", "target"]);
        // A compiler cache would hide the work that is being measured.
        process::output(cargo.env("RUSTC_WRAPPER", ""))
    }

    /// Builds a program for release, and gives its path.
    pub fn build(&self, program: &str, source: &str) -> Result<PathBuf> {
        self.write(program, source)?;
        self.cargo(RELEASE, program)?;
        Ok(self.binary(program))
    }

    pub fn binary(&self, program: &str) -> PathBuf {
        self.folder.join("target/release").join(program)
    }

    pub fn debug_binary(&self, program: &str) -> PathBuf {
        self.folder.join("target/debug").join(program)
    }

    /// Removes all that was built.
    pub fn clean(&self) -> Result<()> {
        Ok(fs::remove_dir_all(self.folder.join("target"))?)
    }
}

pub const RELEASE: &[&str] = &["build", "--release"];
pub const DEBUG: &[&str] = &["build"];
pub const CHECK: &[&str] = &["check"];
