//! Generated crates for other targets, which `.ci/cross-cargo` builds and runs.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::launcher::update;
use crate::{paths, process};

pub struct Target {
    /// Names its folder, so that each set of flags keeps its own build.
    name: &'static str,
    triple: &'static str,
    flags: &'static [&'static str],
}

pub const WASM_SIMD: Target = Target {
    name: "wasm-simd128",
    triple: "wasm32-unknown-unknown",
    flags: &["-Ctarget-feature=+simd128"],
};
pub const WASM_SCALAR: Target = Target {
    name: "wasm-scalar",
    triple: "wasm32-unknown-unknown",
    flags: &[],
};
pub const AARCH64: Target = Target {
    name: "aarch64",
    triple: "aarch64-unknown-linux-gnu",
    flags: &[],
};
pub const CORTEX_M: Target = Target {
    name: "cortex-m",
    triple: "thumbv7em-none-eabi",
    flags: &[concat!(
        "-Clink-arg=-T",
        env!("CARGO_MANIFEST_DIR"),
        "/targets/cortex_m.ld"
    )],
};

/// `stripped` is `release` without the names of functions. `small` is the usual profile where
/// size matters.
const PROFILES: &str = "\
[profile.stripped]
inherits = 'release'
strip = true

[profile.small]
inherits = 'stripped'
opt-level = 's'
lto = true
codegen-units = 1
";

/// A file of `bench/` as a module of a generated program.
pub fn module(name: &str, path: &str) -> String {
    format!("#[path = {:?}]\nmod {name};\n", paths::bench().join(path))
}

impl Target {
    fn folder(&self) -> PathBuf {
        paths::scratch().join(self.name)
    }

    /// Writes a program, and gives the cargo command for it.
    pub fn cargo(
        &self,
        command: &str,
        profile: &str,
        program: &str,
        source: &str,
    ) -> Result<Command> {
        let folder = self.folder();
        let runtime = paths::workspace().join("regex-runtime");
        let dependencies = if self.triple.contains("-none-") {
            format!("regex-aot = {{ path = {runtime:?}, default-features = false }}")
        } else {
            format!("regex-aot = {{ path = {runtime:?} }}\nregex = '1'")
        };
        fs::create_dir_all(folder.join("src/bin"))?;
        let manifest = format!(
            "[package]\nname = 'programs'\nedition = '2024'\n\n\
             [dependencies]\n{dependencies}\n\n{PROFILES}\n[workspace]\n"
        );
        update(&folder.join("Cargo.toml"), &manifest)?;
        update(&folder.join(format!("src/bin/{program}.rs")), source)?;
        fs::copy(
            paths::workspace().join("Cargo.lock"),
            folder.join("Cargo.lock"),
        )?;

        let mut cargo = Command::new(paths::workspace().join(".ci/cross-cargo"));
        cargo
            .current_dir(folder)
            .args([self.triple, command, "--quiet"]);
        cargo.args(["--profile", profile, "--bin", program, "--target-dir"]);
        cargo
            .arg(paths::scratch().join("cross-target"))
            .arg("--config");
        cargo.arg(format!(
            "target.{}.rustflags = {:?}",
            self.triple, self.flags
        ));
        Ok(cargo)
    }

    /// Builds a program, and gives the path of a copy that other builds leave alone.
    pub fn build(&self, profile: &str, program: &str, source: &str) -> Result<PathBuf> {
        process::output(&mut self.cargo("build", profile, program, source)?)?;
        let copy = self.copy_of(program);
        let mut built = paths::scratch().join(format!("cross-target/{}/{profile}", self.triple));
        built.extend(copy.file_name());
        fs::copy(built, &copy)?;
        Ok(copy)
    }

    /// What [`Target::build`] last gave, if that was for this source.
    pub fn built(&self, program: &str, source: &str) -> Option<PathBuf> {
        let written = fs::read_to_string(self.folder().join(format!("src/bin/{program}.rs")));
        Some(self.copy_of(program))
            .filter(|copy| copy.exists() && written.is_ok_and(|old| old == source))
    }

    fn copy_of(&self, program: &str) -> PathBuf {
        let ending = if self.triple.starts_with("wasm") {
            ".wasm"
        } else {
            ""
        };
        self.folder().join(format!("{program}{ending}"))
    }
}
