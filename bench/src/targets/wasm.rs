//! Speeds in WebAssembly, under Node.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result};

use super::cross::Target;
use super::{Options, searches};
use crate::options::Build;
use crate::paths;
use crate::report::markdown::{figure, paragraphs, table, times};
use crate::search::definition::Definition;
use crate::timing::{self, Effort, Task};

/// The pipes of `targets/wasm.mjs`.
struct Node {
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

struct Answer {
    count: u64,
    seconds: f64,
}

/// One of the module's two engines.
struct Engine<'n> {
    node: &'n RefCell<Node>,
    number: usize,
}

impl Engine<'_> {
    fn run(&self, repeats: u32) -> Result<Answer> {
        let (node, mut line) = (&mut *self.node.borrow_mut(), String::new());
        writeln!(node.requests, "{} {repeats}", self.number)?;
        node.answers.read_line(&mut line)?;
        let (count, seconds) = line.trim().split_once(' ').context("Node has stopped")?;
        Ok(Answer {
            count: count.parse()?,
            seconds: seconds.parse()?,
        })
    }
}

impl Task for Engine<'_> {
    fn sample(&mut self, repeats: u32) -> f64 {
        let answer = self.run(repeats).expect("it has answered before");
        answer.seconds / f64::from(repeats)
    }
}

pub fn speeds(target: &Target, options: &Options) -> Result<String> {
    let rows = searches::select(options, 0)?;
    let module = searches::build(target, &rows, options.build)?;
    if options.build == Build::Only {
        return Ok(String::new());
    }
    let (mut lines, mut ratios) = (Vec::new(), Vec::new());
    for (number, row) in rows.iter().enumerate() {
        let [own, peer] = measure(&module, number, row)?;
        lines.push(vec![row.id(), figure(own), figure(peer), times(own / peer)]);
        ratios.push(own / peer);
    }
    Ok(paragraphs([
        searches::summary(&rows, &ratios, f64::min),
        table(&["Row", "regex-aot, MB/s", "regex, MB/s", "Ratio"], lines),
    ]))
}

/// The megabytes a second of regex-aot and of regex.
fn measure(module: &Path, number: usize, row: &Definition) -> Result<[f64; 2]> {
    let (haystack, bytes) = searches::lay_haystack(module, row)?;
    let mut command = Command::new("node");
    // Node optimises a function once it is hot, on another thread. These make it do so at once.
    command.args(["--no-liftoff", "--wasm-lazy-compilation"]);
    command.arg(paths::bench().join("targets/wasm.mjs"));
    command.arg(module).arg(number.to_string()).arg(haystack);
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.context("cannot start node")?;
    let node = RefCell::new(Node {
        requests: child.stdin.take().expect("it is piped"),
        answers: BufReader::new(child.stdout.take().expect("it is piped")),
    });
    let mut engines = [0, 1].map(|number| Engine {
        node: &node,
        number,
    });
    searches::check_counts(row, engines[0].run(1)?.count, engines[1].run(1)?.count)?;
    let seconds = timing::medians(&mut engines, Effort::FULL);
    drop(node);
    child.wait()?;
    Ok([0, 1].map(|engine| timing::megabytes_per_second(bytes, seconds[engine])))
}
