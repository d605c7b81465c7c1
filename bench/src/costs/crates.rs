//! What a program with all the patterns of `crates` costs to build, and how fast it searches in each profile.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::stripped_kilobytes;
use crate::report::markdown::{figure, table, times};
use crate::scratch::{self, CHECK, DEBUG, RELEASE, ScratchCrate};
use crate::search::definition::{self, Definition, selects};
use crate::search::spec::{Model, Patterns};
use crate::{paths, process, timing};

const PROGRAM: &str = "crates";
/// Each figure is the median of so many builds, or for a search the fastest of so many runs.
const RUNS: usize = 3;

const OPTIMISED_DEPENDENCIES: &str = "[profile.dev.package.'*']\nopt-level = 3";
const OPTIMISED_MACROS: &str = "[profile.dev.build-override]\nopt-level = 3";

/// Prints each row's count, and the least nanoseconds that it took, on the files that it is given.
const MAIN: &str = r#"#[path = "../rows.rs"]
mod rows;

fn main() {
    std::hint::black_box(EDITS);
    for (path, &(is_by_line, row)) in std::env::args().skip(1).zip(rows::ROWS) {
        let text = std::fs::read_to_string(path).unwrap();
        let parts = if is_by_line { Vec::from_iter(text.lines()) } else { vec![&text[..]] };
        let run = || std::hint::black_box(&parts).iter().map(|part| row(part)).sum::<usize>();
        let (count, start) = (run(), std::time::Instant::now());
        let (mut repeats, mut least) = (1, f64::MAX);
        while start.elapsed().as_millis() < 5 {
            let round = std::time::Instant::now();
            (0..repeats).for_each(|_| _ = std::hint::black_box(run()));
            least = least.min(round.elapsed().as_nanos() as f64 / f64::from(repeats));
            repeats *= 2;
        }
        println!("{count} {least}");
    }
}
"#;

/// The program's source, but for the line that each edit changes, and what it searches.
struct Program {
    workloads: Vec<Definition>,
    rows: String,
    haystacks: Vec<PathBuf>,
}

/// The table of the rows that pass the filter, if any does and the suite's data is here.
pub fn run(filter: &str) -> Result<Option<String>> {
    let wants = |name: &str| selects(filter, &format!("costs/crates-{name}"));
    let workloads = definition::load("crates", "")?.workloads;
    if workloads.is_empty() {
        eprintln!("costs/crates: skipped, for want of the suite `crates`");
        return Ok(None);
    }
    let (program, mut rows) = (Program::new(workloads)?, Vec::new());
    let mut record = |title: &str, cells: [String; 2]| {
        let row = [&[title.to_owned()][..], &cells].concat();
        eprintln!("{}", row.join(" | "));
        rows.push(row);
    };
    let seconds = |figures: [f64; 2]| figures.map(|value| figure(value) + " s");

    for (name, title, profile) in [
        ("debug", "", ""),
        (
            "dependencies",
            ", dependencies optimised",
            OPTIMISED_DEPENDENCIES,
        ),
        ("macros", ", macros optimised", OPTIMISED_MACROS),
    ] {
        if !wants(name) {
            continue;
        }
        let crates = program.crates(name, "", profile)?;
        if wants(&format!("{name}-clean")) {
            let clean = both(&crates, |own| {
                // The first build does any downloading.
                own.cargo(CHECK, PROGRAM)?;
                own.clean()?;
                own.cargo_cpu(DEBUG, PROGRAM)
            })?;
            record(&format!("Clean debug build{title}"), seconds(clean));
        }
        record(
            &format!("`cargo check`{title}"),
            seconds(after_an_edit(&crates, CHECK)?),
        );
        record(
            &format!("Debug build{title}"),
            seconds(after_an_edit(&crates, DEBUG)?),
        );
        if profile != OPTIMISED_MACROS {
            let speed = program.speed(crates.each_ref().map(|own| own.debug_binary(PROGRAM)))?;
            record(&format!("Search in debug{title}"), speed);
        }
    }
    for (name, title, features) in [("release", "", ""), ("compact", ", `compact`", "'compact'")] {
        if !wants(name) {
            continue;
        }
        let crates = program.crates("release", features, "")?;
        record(
            &format!("Release build{title}"),
            seconds(after_an_edit(&crates, RELEASE)?),
        );
        let sizes = both(&crates, |own| stripped_kilobytes(&own.binary(PROGRAM)))?;
        record(
            &format!("Stripped program{title}"),
            sizes.map(|size| figure(size) + " kB"),
        );
        let speed = program.speed(crates.each_ref().map(|own| own.binary(PROGRAM)))?;
        record(&format!("Search in release{title}"), speed);
    }
    let title = format!("The {} patterns of `crates`", program.workloads.len());
    Ok((!rows.is_empty()).then(|| table(&[&title[..], "regex-aot", "regex"], rows)))
}

impl Program {
    fn new(workloads: Vec<Definition>) -> Result<Program> {
        let (mut functions, mut list, mut haystacks) = (String::new(), String::new(), Vec::new());
        let folder = paths::scratch().join("crates-haystacks");
        fs::create_dir_all(&folder)?;
        for (index, workload) in workloads.iter().enumerate() {
            let search = &workload.search;
            let (Patterns::One(pattern), true) = (&search.patterns, search.unicode) else {
                bail!("{} is not one pattern on text", workload.id());
            };
            let call = match search.model {
                Model::Grep => "is_match(text).into()",
                Model::LoopCaptures => "captures_iter(text).map(lengths).sum()",
                _ => bail!("{} has a model that `costs` lacks", workload.id()),
            };
            functions += &format!(
                "fn row{index}(text: &str) -> usize {{ engine::regex!({pattern:?}).{call} }}\n"
            );
            list += &format!("({}, row{index}),", search.model == Model::Grep);
            haystacks.push(folder.join(index.to_string()));
            fs::write(&haystacks[index], workload.haystack()?)?;
        }
        let rows = format!(
            "{functions}pub const ROWS: &[(bool, fn(&str) -> usize)] = &[{list}];\n\
             fn lengths(found: engine::Captures) -> usize {{ found.iter().flatten().map(|group| group.len()).sum() }}\n"
        );
        Ok(Program {
            workloads,
            rows,
            haystacks,
        })
    }

    /// The program on regex-aot with some `features`, and on regex.
    fn crates(&self, name: &str, features: &str, profile: &str) -> Result<[ScratchCrate; 2]> {
        let own = format!(
            "{}, features = [{features}]",
            scratch::regex_aot_dependency()
        );
        let make = |engine: &str, keys: &str| {
            let manifest = format!("engine = {{ {keys} }}\n{profile}");
            let scratch = ScratchCrate::new(&format!("crates-{name}-{engine}"), &manifest)?;
            scratch.write("../rows", &self.rows)?;
            edit(&scratch, 0)?;
            anyhow::Ok(scratch)
        };
        Ok([
            make("regex-aot", &own)?,
            make("regex", "package = 'regex', version = '1'")?,
        ])
    }

    /// The median and the worst ratio of the two programs' speeds, as the cells of a row.
    fn speed(&self, programs: [PathBuf; 2]) -> Result<[String; 2]> {
        let mut least = vec![[f64::MAX; 2]; self.workloads.len()];
        let mut counts = vec![None; self.workloads.len()];
        for engine in (0..2 * RUNS).map(|run| run % 2) {
            let output = process::output(Command::new(&programs[engine]).args(&self.haystacks))?;
            for (row, line) in output.lines().enumerate() {
                let (count, nanoseconds) = line.split_once(' ').context("a row has no time")?;
                let agreed = counts[row].get_or_insert(count.to_owned());
                ensure!(
                    agreed == count,
                    "the engines disagree on {}",
                    self.workloads[row].id()
                );
                least[row][engine] = least[row][engine].min(nanoseconds.parse()?);
            }
        }
        let ratios = Vec::from_iter(least.iter().map(|[own, peer]| peer / own));
        let rows = ratios.iter().zip(&self.workloads);
        let (&worst, row) = rows
            .min_by(|one, other| one.0.total_cmp(other.0))
            .context("no rows")?;
        let median = times(timing::median(ratios.clone()));
        Ok([
            format!("{median}, worst {} ({})", times(worst), row.name),
            "1x".to_owned(),
        ])
    }
}

/// Changes one line of a file that has no pattern.
fn edit(scratch: &ScratchCrate, edits: usize) -> Result<()> {
    scratch.write(PROGRAM, &format!("{MAIN}const EDITS: usize = {edits};\n"))
}

/// The CPU seconds of a build after an [`edit`].
fn after_an_edit(crates: &[ScratchCrate; 2], arguments: &[&str]) -> Result<[f64; 2]> {
    both(crates, |own| own.cargo(arguments, PROGRAM))?;
    let build = |edits| {
        both(crates, |own| {
            edit(own, edits).and_then(|()| own.cargo_cpu(arguments, PROGRAM))
        })
    };
    let builds = (1..=RUNS).map(build).collect::<Result<Vec<_>>>()?;
    Ok([0, 1].map(|engine| timing::median(builds.iter().map(|build| build[engine]).collect())))
}

fn both(
    crates: &[ScratchCrate; 2],
    measure: impl Fn(&ScratchCrate) -> Result<f64>,
) -> Result<[f64; 2]> {
    Ok([measure(&crates[0])?, measure(&crates[1])?])
}
