//! The instructions that a search executes on aarch64, counted by qemu.

use std::process::Command;

use anyhow::{Result, bail};

use super::cross::AARCH64;
use super::{Options, searches};
use crate::options::Build;
use crate::report::markdown::{figure, paragraphs, table, times};
use crate::{paths, process};

/// The most rows of each sampled suite.
const SAMPLE: usize = 4;

pub fn instructions(options: &Options) -> Result<String> {
    let rows = searches::select(options, SAMPLE)?;
    let program = searches::build(&AARCH64, &rows, options.build)?;
    let plugin = program.with_file_name("count.so");
    let mut cc = Command::new("cc");
    cc.args(["-O2", "-shared", "-fPIC", "-o"]).arg(&plugin);
    process::output(cc.arg(paths::bench().join("targets/count.c")))?;
    if options.build == Build::Only {
        return Ok(String::new());
    }

    let (mut lines, mut ratios) = (Vec::new(), Vec::new());
    for (number, row) in rows.iter().enumerate() {
        let (haystack, bytes) = searches::lay_haystack(&program, row)?;
        let mut qemu = Command::new("qemu-aarch64");
        // Graviton 2's core. The default has SVE, which the C library would use.
        qemu.args([
            "-cpu",
            "neoverse-n1",
            "-L",
            "/usr/aarch64-linux-gnu",
            "-plugin",
        ]);
        qemu.arg(&plugin)
            .arg(&program)
            .arg(number.to_string())
            .arg(haystack);
        let output = process::output(&mut qemu)?;
        let numbers = output.split_whitespace().map(str::parse);
        let [own, own_count, peer, peer_count] = numbers.collect::<Result<Vec<u64>, _>>()?[..]
        else {
            bail!("{}: expected four numbers, not {output:?}", row.id());
        };
        searches::check_counts(row, own_count, peer_count)?;
        let per_byte = |instructions: u64| figure(instructions as f64 / bytes as f64);
        let ratio = own as f64 / peer as f64;
        lines.push(vec![row.id(), per_byte(own), per_byte(peer), times(ratio)]);
        ratios.push(ratio);
    }
    Ok(paragraphs([
        searches::summary(&rows, &ratios, f64::max),
        table(
            &["Row", "regex-aot, a byte", "regex, a byte", "Ratio"],
            lines,
        ),
    ]))
}
