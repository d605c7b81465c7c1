//! Whole grep programs on a large file.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::options::{Build, Options};
use crate::report::{Comparison, Engine, Row};
use crate::scratch::{self, ScratchCrate};
use crate::search::definition;
use crate::{paths, process, timing};

const ENGINES: [Engine; 4] = [
    Engine::Aot,
    Engine::AotCli,
    Engine::Ripgrep,
    Engine::GnuGrep,
];
const FILE_BYTES: usize = 200_000_000;
const TIME_LIMIT: Duration = Duration::from_secs(60);

const HAYSTACKS: [&str; 6] = [
    "made/python-stdlib.txt",
    "opensubtitles/en-sampled.txt",
    "opensubtitles/ru-sampled.txt",
    "opensubtitles/zh-sampled.txt",
    "made/access-log.txt",
    "wild/UnicodeData-15.0.0.txt",
];

#[derive(Clone, Copy, PartialEq)]
enum Switch {
    IgnoreCase,
    /// Without it, every program treats the text as ASCII, which is each peer's fastest mode.
    Unicode,
    /// The peers need PCRE2 for this pattern.
    Perl,
}
use Switch::{IgnoreCase, Perl, Unicode};

struct Case {
    name: &'static str,
    pattern: &'static str,
    switches: &'static [Switch],
}

const fn case(name: &'static str, pattern: &'static str, switches: &'static [Switch]) -> Case {
    Case {
        name,
        pattern,
        switches,
    }
}

const CASES: [Case; 10] = [
    case("literal", "Sherlock Holmes", &[]),
    case("literal-common", "return", &[]),
    case("literal-casei", "deprecated", &[IgnoreCase]),
    case(
        "alternation",
        "Watson|Lestrade|Moriarty|KeyError|TypeError|Firefox/99",
        &[],
    ),
    case("inner-literal", r"\w+\s+Holmes\s+\w+", &[]),
    case("address", r"\b[0-9]{1,3}(\.[0-9]{1,3}){3}\b", &[]),
    case("no-literal", "[A-Za-z]{20,}", &[]),
    case("anchored", r"^\s*class \w+\(.*Error\):$", &[]),
    case("unicode-casei", "шерлок холмс", &[IgnoreCase, Unicode]),
    case("backreference", r"\b(\w+) \1\b", &[Perl]),
];

impl Case {
    fn has(&self, switch: Switch) -> bool {
        self.switches.contains(&switch)
    }

    fn own_pattern(&self) -> String {
        let unicode = if self.has(Unicode) {
            ""
        } else {
            definition::NO_UNICODE
        };
        let ignore_case = if self.has(IgnoreCase) { "(?i)" } else { "" };
        format!("{unicode}{ignore_case}{}", self.pattern)
    }

    /// Absent if the pattern needs PCRE2, which ripgrep is built without by default.
    fn ripgrep(&self) -> Option<Command> {
        let has_pcre2 = || process::output(Command::new("rg").arg("--pcre2-version")).is_ok();
        let mut command = self.peer("rg");
        command
            .arg("--no-config")
            .args((!self.has(Unicode)).then_some("--no-unicode"));
        (!self.has(Perl) || has_pcre2()).then_some(command)
    }

    fn gnu_grep(&self) -> Command {
        let mut command = self.peer("grep");
        command.args((!self.has(Perl)).then_some("-E"));
        command.env("LC_ALL", if self.has(Unicode) { "C.UTF-8" } else { "C" });
        command
    }

    fn peer(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .args(self.has(IgnoreCase).then_some("-i"))
            .args(self.has(Perl).then_some("-P"));
        command.args(["-e", self.pattern]);
        command
    }
}

pub fn run(options: &Options) -> Result<Comparison> {
    let greps = scratch_greps("greps")?;
    let file = large_file()?;
    let rows = CASES
        .iter()
        .filter(|case| definition::selects(&options.filter, &format!("grep/{}", case.name)))
        .map(|case| measure(case, &greps, &file, options.quick))
        .collect::<Result<_>>()?;
    Ok(Comparison {
        suite: "grep",
        engines: &ENGINES,
        rows,
    })
}

fn measure(case: &Case, greps: &ScratchCrate, file: &Path, quick: bool) -> Result<Row> {
    eprintln!("grep/{}", case.name);
    let output = &paths::scratch().join("grep-output.txt");
    search(case.gnu_grep().arg(file), output).context("GNU grep gives no reference output")?;
    let expected = fs::read(output)?;

    let commands = [
        Some(compiled_grep(greps, case.name, &case.own_pattern())),
        Some(run_time_grep(&case.own_pattern())),
        case.ripgrep().map(Ok),
        Some(Ok(case.gnu_grep())),
    ];
    let runs = commands.each_ref().map(Option::is_some);
    let tasks = commands.into_iter().flatten().map(|command| {
        let mut command = command?;
        search(command.arg(file), output)?;
        ensure!(
            fs::read(output)? == expected,
            "its output differs from GNU grep's"
        );
        Ok(move || search(&mut command, output).expect("the same search has succeeded before"))
    });
    let mut seconds = timing::interleave(tasks.collect(), quick).into_iter();
    Ok(Row::new(
        case.name,
        fs::metadata(file)?.len().try_into()?,
        runs.map(|runs| if runs { seconds.next() } else { None })
            .into(),
    ))
}

/// Runs a grep that must find something. GNU grep would stop at its first match if `output` were
/// /dev/null.
pub fn search(command: &mut Command, output: &Path) -> Result<()> {
    process::output_within(command.stdout(File::create(output)?), TIME_LIMIT).map(drop)
}

/// A crate for [`compiled_grep`] to build in.
pub fn scratch_greps(name: &str) -> Result<ScratchCrate> {
    let keys = scratch::regex_aot_dependency();
    ScratchCrate::new(
        name,
        &format!("regex-aot = {{ {keys}, features = ['grep'] }}"),
    )
}

pub fn compiled_grep(greps: &ScratchCrate, name: &str, pattern: &str) -> Result<Command> {
    let regex = format!("regex_aot::bytes::regex!({pattern:?})");
    let main = format!("fn main() -> std::process::ExitCode {{ regex_aot::grep::main({regex}) }}");
    Ok(Command::new(greps.build(name, &main)?))
}

pub fn run_time_grep(pattern: &str) -> Result<Command> {
    let mut command = Command::new(scratch::cli(Build::ThenRun)?);
    command.args(["grep", "-e", pattern]);
    Ok(command)
}

/// Repeats the haystacks up to the last whole line within [`FILE_BYTES`].
fn large_file() -> Result<PathBuf> {
    let mut cycle = String::new();
    for name in HAYSTACKS {
        cycle += &definition::read(paths::data()?, "haystacks", name)?;
    }
    // The programs differ by design on CRLF and on binary files.
    cycle.retain(|c| !matches!(c, '\r' | '\0'));
    let text = cycle.repeat(FILE_BYTES.div_ceil(cycle.len())).into_bytes();
    let newline = text[..FILE_BYTES].iter().rposition(|&byte| byte == b'\n');
    let path = paths::scratch().join("grep-input.txt");
    fs::write(
        &path,
        &text[..=newline.context("the haystacks have no lines")?],
    )?;
    // Writing back to disk must not overlap the measurements.
    File::open(&path)?.sync_all()?;
    Ok(path)
}
