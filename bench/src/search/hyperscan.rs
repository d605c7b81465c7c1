//! Hyperscan, an optional peer. It runs in a small C program, `hyperscan.c`, so that nothing else
//! needs the library.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, bail};

use super::definition::NO_UNICODE;
use super::model::Input;
use super::spec::{Model, Patterns, Search};
use crate::timing::Task;
use crate::{paths, process};

fn program() -> PathBuf {
    paths::scratch().join("hyperscan")
}

fn pkg_config(arguments: &[&str]) -> Option<String> {
    let output = process::output(Command::new("pkg-config").args(arguments).arg("libhs"));
    Some(output.ok()?.trim().to_owned())
}

/// The installed library's version.
pub fn version() -> Option<String> {
    pkg_config(&["--modversion"])
}

pub fn is_built() -> bool {
    program().exists()
}

/// Builds the program if the library is installed.
pub fn build() -> Result<()> {
    if is_built() {
        fs::remove_file(program())?;
    }
    let Some(flags) = pkg_config(&["--cflags", "--libs"]) else {
        eprintln!("Hyperscan is left out: pkg-config finds no libhs");
        return Ok(());
    };
    let mut cc = Command::new("cc");
    cc.args(["-O2", "-o"]).arg(program());
    cc.arg(paths::bench().join("hyperscan.c"));
    process::output(cc.args(flags.split_whitespace())).map(drop)
}

/// The running program, with its patterns compiled and its haystacks read.
pub struct Hyperscan {
    child: Child,
    answers: BufReader<ChildStdout>,
    pub count: u64,
}

impl Hyperscan {
    pub fn start(search: &Search, input: &Input) -> Result<Self> {
        let Patterns::Set(patterns) = &search.patterns else {
            bail!("Hyperscan takes only sets");
        };
        let (whole, lines) = (&[input.bytes.whole][..], &input.bytes.lines[..]);
        let (enough, haystacks) = match search.model {
            Model::IsMatch => (1, whole),
            Model::Grep => (1, lines),
            Model::Which => (patterns.len(), whole),
            Model::GrepWhich => (patterns.len(), lines),
            ref other => bail!("Hyperscan lacks the model {other:?}"),
        };
        Hyperscan::launch(patterns, search.unicode, enough, haystacks)
    }

    /// In its streaming mode, with the start of each match.
    #[cfg(feature = "pieces")]
    pub fn streaming(search: &Search, chunks: &[&[u8]]) -> Result<Self> {
        let patterns = match &search.patterns {
            Patterns::One(pattern) => std::slice::from_ref(pattern),
            Patterns::Set(patterns) => patterns,
        };
        Hyperscan::launch(patterns, search.unicode, 0, chunks)
    }

    fn launch(
        patterns: &[String],
        unicode: bool,
        enough: usize,
        haystacks: &[&[u8]],
    ) -> Result<Self> {
        let patterns: Vec<_> = patterns
            .iter()
            .map(|p| p.strip_prefix(NO_UNICODE).unwrap_or(p).as_bytes())
            .collect();
        let mut request = format!("{} {enough}\n", u8::from(unicode)).into_bytes();
        for strings in [&patterns[..], haystacks] {
            writeln!(request, "{}", strings.len())?;
            for string in strings {
                writeln!(request, "{}", string.len())?;
                request.extend(*string);
            }
        }

        let mut command = Command::new(program());
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.context("cannot start Hyperscan's program")?;
        let answers = BufReader::new(child.stdout.take().context("no pipe")?);
        let mut peer = Hyperscan {
            child,
            answers,
            count: 0,
        };
        let answer = peer.ask(&request)?;
        peer.count = answer.parse().ok().context(if answer.is_empty() {
            "takes too long to compile".into()
        } else {
            answer
        })?;
        Ok(peer)
    }

    fn ask(&mut self, request: &[u8]) -> Result<String> {
        let pipe = self.child.stdin.as_mut().context("no pipe")?;
        pipe.write_all(request)?;
        let mut answer = String::new();
        self.answers.read_line(&mut answer)?;
        Ok(answer.trim().to_owned())
    }
}

impl Task for Hyperscan {
    fn sample(&mut self, repeats: u32) -> f64 {
        let answer = self.ask(format!("{repeats}\n").as_bytes());
        let seconds = answer.ok().and_then(|answer| answer.parse().ok());
        seconds.expect("the same search has succeeded before")
    }
}

impl Drop for Hyperscan {
    fn drop(&mut self) {
        // This closes the program's input, which ends it.
        let _ = self.child.wait();
    }
}
