//! Measurements on other targets. docs/targets.md describes the method.

mod aarch64;
mod cross;
mod footprint;
mod searches;
mod wasm;

use anyhow::{Result, bail};
use lexopt::prelude::*;

use crate::options::Build;

const USAGE: &str = "\
usage: bench/run-targets MEASUREMENT [OPTION...]

Measurements:
  wasm          speeds beside regex's under Node, with simd128
  wasm-scalar   the same without simd128
  wasm-size     the size of a module, beside regex's
  aarch64       instructions executed beside regex's, under qemu
  cortex-m      flash and stack of a program with no allocator, under qemu

Options:
  --filter TEXT[,TEXT]   in place of the usual rows, those whose `suite/name` contains one of the texts
  --build-only           build and stop, so that the timing can follow on a quiet machine
  --no-build             run what was last built, with the same --filter";

struct Options {
    filter: Option<String>,
    build: Build,
}

pub fn run() -> Result<()> {
    let mut measurement = String::new();
    let mut options = Options {
        filter: None,
        build: Build::ThenRun,
    };
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Value(name) if measurement.is_empty() => measurement = name.string()?,
            Long("filter") => options.filter = Some(parser.value()?.string()?),
            Long("build-only") => options.build = Build::Only,
            Long("no-build") => options.build = Build::Skip,
            Short('h') | Long("help") => {
                println!("{USAGE}");
                return Ok(());
            }
            other => bail!("{}; see --help", other.unexpected()),
        }
    }
    let report = match measurement.as_str() {
        "wasm" => wasm::speeds(&cross::WASM_SIMD, &options),
        "wasm-scalar" => wasm::speeds(&cross::WASM_SCALAR, &options),
        "aarch64" => aarch64::instructions(&options),
        "wasm-size" | "cortex-m" if options.filter.is_some() || options.build != Build::ThenRun => {
            bail!("`{measurement}` takes no options")
        }
        "wasm-size" => footprint::wasm(),
        "cortex-m" => footprint::cortex_m(),
        _ => bail!("unknown measurement `{measurement}`; see --help"),
    };
    print!("{}", report?);
    Ok(())
}
