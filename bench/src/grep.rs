//! Whole grep programs on a large file.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::options::Options;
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

    fn compiled_grep(&self, greps: &ScratchCrate) -> Result<Command> {
        let regex = format!("regex_aot::bytes::regex!({:?})", self.own_pattern());
        let main =
            format!("fn main() -> std::process::ExitCode {{ regex_aot::grep::main({regex}) }}");
        Ok(Command::new(greps.build(self.name, &main)?))
    }

    fn run_time_grep(&self) -> Result<Command> {
        let mut command = Command::new(build_cli()?);
        command.args(["grep", &self.own_pattern()]);
        Ok(command)
    }

    fn ripgrep(&self) -> Command {
        let mut command = self.peer("rg");
        command
            .arg("--no-config")
            .args((!self.has(Unicode)).then_some("--no-unicode"));
        command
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
    let dependency = format!(
        "regex-aot = {{ {}, features = ['grep'] }}",
        scratch::regex_aot_dependency()
    );
    let greps = ScratchCrate::new("greps", &dependency)?;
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
    // GNU grep stops at the first match when it writes to /dev/null.
    let output = &paths::scratch().join("grep-output.txt");
    let search = |command: &mut Command| {
        process::output_within(command.stdout(File::create(output)?), TIME_LIMIT)
    };
    search(case.gnu_grep().arg(file)).context("GNU grep gives no reference output")?;
    let expected = fs::read(output)?;

    let commands = [
        case.compiled_grep(greps),
        case.run_time_grep(),
        Ok(case.ripgrep()),
        Ok(case.gnu_grep()),
    ];
    let tasks = commands.into_iter().map(|command| {
        let mut command = command?;
        search(command.arg(file))?;
        ensure!(
            fs::read(output)? == expected,
            "its output differs from GNU grep's"
        );
        Ok(move || _ = search(&mut command).expect("the same search has succeeded before"))
    });
    let seconds = timing::interleave(tasks.collect(), quick);
    Ok(Row::new(
        case.name,
        fs::metadata(file)?.len().try_into()?,
        seconds,
    ))
}

fn build_cli() -> Result<PathBuf> {
    let mut cargo = Command::new("cargo");
    cargo.args([
        "build",
        "--quiet",
        "--release",
        "-p",
        "regex-aot-cli",
        "--target-dir",
        "target",
    ]);
    process::output(cargo.current_dir(paths::workspace()))?;
    Ok(paths::workspace().join("target/release/regex-aot"))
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
