//! Measurements, and the ways they are shown.

pub mod chart;
pub mod machine;
pub mod manual;
pub mod markdown;

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result};

use crate::timing;

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    Aot,
    /// `regex-aot grep`, which takes its pattern at run time.
    AotCli,
    Regex,
    Pcre2,
    Fancy,
    Logos,
    Ripgrep,
    GnuGrep,
}

impl Engine {
    pub fn is_peer(self) -> bool {
        !matches!(self, Engine::Aot | Engine::AotCli)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Engine::Aot => "regex-aot",
            Engine::AotCli => "regex-aot grep",
            Engine::Regex => "regex",
            Engine::Pcre2 => "PCRE2",
            Engine::Fancy => "fancy-regex",
            Engine::Logos => "logos",
            Engine::Ripgrep => "ripgrep",
            Engine::GnuGrep => "GNU grep",
        })
    }
}

/// Parses the name of an engine that runs inside this process.
impl FromStr for Engine {
    type Err = anyhow::Error;

    fn from_str(name: &str) -> Result<Self> {
        [
            Engine::Aot,
            Engine::Regex,
            Engine::Pcre2,
            Engine::Fancy,
            Engine::Logos,
        ]
        .into_iter()
        .find(|engine| engine.to_string().eq_ignore_ascii_case(name))
        .with_context(|| format!("unknown engine `{name}`"))
    }
}

/// One workload's results.
pub struct Row {
    pub name: String,
    /// MB/s or the reason for having none, in the order of [`Comparison::engines`].
    speeds: Vec<Result<f64>>,
}

impl Row {
    pub fn new(name: &str, bytes: usize, seconds: Vec<Result<f64>>) -> Self {
        let speed = |seconds| timing::megabytes_per_second(bytes, seconds);
        Row {
            name: name.to_owned(),
            speeds: seconds.into_iter().map(|s| s.map(speed)).collect(),
        }
    }
}

/// One suite's results.
pub struct Comparison {
    pub suite: &'static str,
    pub engines: &'static [Engine],
    pub rows: Vec<Row>,
}

/// What a speed is divided by.
#[derive(Clone, Copy, PartialEq)]
enum Baseline {
    Peer(Engine),
    FastestPeer,
}

impl fmt::Display for Baseline {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Baseline::Peer(engine) => engine.fmt(f),
            Baseline::FastestPeer => f.write_str("fastest peer"),
        }
    }
}

impl Comparison {
    /// The workloads on which one of our own engines gave a wrong answer, or none.
    pub fn own_failures(&self) -> impl Iterator<Item = String> {
        self.failures()
            .filter(|(_, engine, _)| !engine.is_peer())
            .map(|(row, ..)| format!("{}/{}", self.suite, row.name))
    }

    fn failures(&self) -> impl Iterator<Item = (&Row, Engine, &anyhow::Error)> {
        self.rows.iter().flat_map(|row| {
            let results = self.engines.iter().zip(&row.speeds);
            results.filter_map(move |(&engine, speed)| Some((row, engine, speed.as_ref().err()?)))
        })
    }

    fn peers(&self) -> impl Iterator<Item = Engine> {
        self.engines
            .iter()
            .copied()
            .filter(|engine| engine.is_peer())
    }

    fn baselines(&self) -> Vec<Baseline> {
        let fastest = (self.peers().count() > 1).then_some(Baseline::FastestPeer);
        self.peers().map(Baseline::Peer).chain(fastest).collect()
    }

    fn speed(&self, row: &Row, engine: Engine) -> Option<f64> {
        let column = self.engines.iter().position(|&other| other == engine)?;
        row.speeds[column].as_ref().ok().copied()
    }

    fn fastest_peer(&self, row: &Row) -> Option<Engine> {
        let speeds = self
            .peers()
            .filter_map(|peer| Some((peer, self.speed(row, peer)?)));
        speeds
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(peer, _)| peer)
    }

    fn ratio(&self, row: &Row, engine: Engine, baseline: Baseline) -> Option<f64> {
        let peer = match baseline {
            Baseline::Peer(peer) => peer,
            Baseline::FastestPeer => self.fastest_peer(row)?,
        };
        Some(self.speed(row, engine)? / self.speed(row, peer)?)
    }
}
