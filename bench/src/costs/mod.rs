//! What a user pays: binary size, start-up time and build time, beside the regex crate's.

mod crates;
mod dynamic;
mod ordinary;
pub mod programs;
mod rules;

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::report::markdown::{figure, paragraphs, table};
use crate::scratch::{self, CHECK, RELEASE, ScratchCrate};
use crate::search::definition::{self, selects};
use crate::{paths, process, timing};
use programs::Program;

const START_UP_RUNS: usize = 31;

/// So many of the slowest patterns are built twice more, lest a disturbance choose the slowest.
const FINALISTS: usize = 5;

/// The same source is built twice, with the dependency `engine` renamed from each crate.
struct Costs<'f> {
    crates: [ScratchCrate; 2],
    filter: &'f str,
    rows: Vec<Vec<String>>,
}

/// The tables of the rows that pass the filter, if any does.
pub fn run(filter: &str) -> Result<Option<String>> {
    let own = format!("engine = {{ {} }}", scratch::regex_aot_dependency());
    let peer = "engine = { package = 'regex', version = '1' }";
    let crates = [
        ScratchCrate::new("regex-aot", &own)?,
        ScratchCrate::new("regex", peer)?,
    ];
    let mut costs = Costs {
        crates,
        filter,
        rows: Vec::new(),
    };
    costs.five_patterns()?;
    costs.ordinary_patterns()?;
    costs.hard_patterns()?;
    costs.rule_sets()?;
    costs.word_list()?;
    costs.slowest_real_pattern()?;
    let header = ["Measure", "regex-aot", "regex"];
    let dynamic = costs.wants("dynamic").then(dynamic::run).transpose()?;
    let beside_regex = (!costs.rows.is_empty()).then(|| table(&header, costs.rows));
    let tables = Vec::from_iter(
        [crates::run(filter)?, beside_regex, dynamic]
            .into_iter()
            .flatten(),
    );
    Ok((!tables.is_empty()).then(|| paragraphs(tables)))
}

impl Costs<'_> {
    fn five_patterns(&mut self) -> Result<()> {
        let five = programs::five_everyday();
        if self.wants("size") {
            self.both(|c| c.build(five.name, &five.source))?;
            let growth = self.growth(&five)?;
            self.check_answers(&five)?;
            let title = "Stripped binary growth, five everyday patterns";
            self.record(title, growth, "kB");
        }
        if self.wants("start-up") {
            self.both(|c| c.build(five.name, &five.source))?;
            self.check_answers(&five)?;
            let runs = (0..START_UP_RUNS).map(|_| self.both(|c| Ok(five.run(c)?.microseconds)));
            let runs = runs.collect::<Result<Vec<_>>>()?;
            let medians = [0, 1].map(|i| timing::median(runs.iter().map(|run| run[i]).collect()));
            self.record("Time to the first match of all five", medians, "µs");
        }
        if self.wants("clean-build") {
            let seconds = self.both(|c| {
                // The first build does any downloading.
                c.build(five.name, &five.source)?;
                c.clean()?;
                c.cargo(RELEASE, five.name)
            })?;
            self.record("Clean release build of that program", seconds, "s");
        }
        Ok(())
    }

    fn ordinary_patterns(&mut self) -> Result<()> {
        for (step, arguments, title) in [
            ("check", CHECK, "`cargo check`"),
            ("release", RELEASE, "release rebuild"),
        ] {
            for (size, count, label) in [("hundred", 100, "100"), ("thousand", 1000, "1,000")] {
                if self.wants(&format!("{size}-{step}")) {
                    let seconds = self.rebuild(&programs::ordinary(count), arguments)?;
                    self.record(&format!("{label} ordinary patterns: {title}"), seconds, "s");
                }
            }
        }
        Ok(())
    }

    fn hard_patterns(&mut self) -> Result<()> {
        for (title, program) in programs::hard() {
            if self.wants(program.name) {
                let seconds = self.rebuild(&program, RELEASE)?;
                self.record(&format!("Release rebuild: {title}"), seconds, "s");
            }
        }
        Ok(())
    }

    fn rule_sets(&mut self) -> Result<()> {
        for (name, count, label) in [("rules-200", 200, "200"), ("rules-2k", 2000, "2,000")] {
            if !self.wants(name) {
                continue;
            }
            for (form, program) in [
                ("as a set", programs::rule_set(count)),
                ("one by one", programs::separate_rules(count)),
            ] {
                let title = format!("{label} rules {form}");
                let seconds = self.rebuild(&program, RELEASE)?;
                self.record(&format!("{title}: release rebuild"), seconds, "s");
                self.record(&format!("{title}: growth"), self.growth(&program)?, "kB");
            }
        }
        Ok(())
    }

    fn word_list(&mut self) -> Result<()> {
        if self.wants("words-20k") {
            let program = programs::word_list(20_000);
            let seconds = self.rebuild(&program, RELEASE)?;
            self.record("20,000 words: release rebuild", seconds, "s");
            self.record("20,000 words: growth", self.growth(&program)?, "kB");
        }
        Ok(())
    }

    fn slowest_real_pattern(&mut self) -> Result<()> {
        if !self.wants("slowest-real") {
            return Ok(());
        }
        let own = &self.crates[0];
        let workloads = definition::load("real", "")?.workloads;
        own.build("real", "fn main() {}")?;
        let mut builds = Vec::new();
        for workload in &workloads {
            let source = programs::source_for(&workload.search)?;
            own.write("real", &source)?;
            builds.push((own.cargo(RELEASE, "real")?, workload, source));
        }
        builds.sort_by(|a, b| b.0.total_cmp(&a.0));
        builds.truncate(FINALISTS);
        for (seconds, workload, source) in &mut builds {
            let again = || rebuild(own, "real", source, RELEASE);
            *seconds = timing::median(vec![*seconds, again()?, again()?]);
            eprintln!("{}: {} s", workload.id(), figure(*seconds));
        }
        let slowest = builds.iter().max_by(|a, b| a.0.total_cmp(&b.0));
        let (seconds, workload, source) = slowest.context("`real` has no workloads")?;
        // The regex crate compiles a pattern at run time, so it builds even one that it refuses.
        let peer = rebuild(&self.crates[1], "real", source, RELEASE)?;
        let (count, name) = (workloads.len(), &workload.name);
        let title = format!("Release rebuild: the slowest of {count} in `real`, `{name}`");
        self.record(&title, [*seconds, peer], "s");
        Ok(())
    }

    /// How much larger the built program is than one without a regex, in kB.
    fn growth(&self, program: &Program) -> Result<[f64; 2]> {
        let bare = ScratchCrate::new("bare", "")?.build("bare", &programs::no_patterns())?;
        let base = stripped_kilobytes(&bare)?;
        self.both(|c| Ok(stripped_kilobytes(&c.binary(program.name))? - base))
    }

    fn rebuild(&self, program: &Program, arguments: &[&str]) -> Result<[f64; 2]> {
        let peer_source = program.peer_source.as_ref().unwrap_or(&program.source);
        let seconds = [
            rebuild(&self.crates[0], program.name, &program.source, arguments)?,
            rebuild(&self.crates[1], program.name, peer_source, arguments)?,
        ];
        if arguments == RELEASE {
            self.check_answers(program)?;
        }
        Ok(seconds)
    }

    fn check_answers(&self, program: &Program) -> Result<()> {
        let [own, peer] = self.both(|c| Ok(program.run(c)?.answers))?;
        ensure!(
            own == peer,
            "regex-aot and regex disagree in the program `{}`",
            program.name
        );
        Ok(())
    }

    fn both<T>(&self, measure: impl Fn(&ScratchCrate) -> Result<T>) -> Result<[T; 2]> {
        Ok([measure(&self.crates[0])?, measure(&self.crates[1])?])
    }

    fn wants(&self, name: &str) -> bool {
        selects(self.filter, &format!("costs/{name}"))
    }

    fn record(&mut self, title: &str, [own, peer]: [f64; 2], unit: &str) {
        let show = |value| format!("{} {unit}", figure(value));
        let row = vec![title.to_owned(), show(own), show(peer)];
        eprintln!("{}", row.join(" | "));
        self.rows.push(row);
    }
}

/// Times a build whose dependencies are built, but that can reuse nothing of the program.
fn rebuild(scratch: &ScratchCrate, name: &str, source: &str, arguments: &[&str]) -> Result<f64> {
    scratch.write(name, "fn main() {}")?;
    scratch.cargo(arguments, name)?;
    scratch.write(name, source)?;
    scratch.cargo(arguments, name)
}

fn stripped_kilobytes(binary: &Path) -> Result<f64> {
    let stripped = paths::scratch().join("stripped");
    process::output(Command::new("strip").arg("-o").arg(&stripped).arg(binary))?;
    Ok(fs::metadata(stripped)?.len() as f64 / 1e3)
}
