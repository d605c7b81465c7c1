//! `regex-aot grep -c -f` on long lists of words, beside GNU grep.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use aho_corasick::AhoCorasick;
use anyhow::{Context, Result, bail, ensure};

use crate::options::Options;
use crate::report::markdown::{figure, table};
use crate::report::{Comparison, Engine, Row};
use crate::search::definition::selects;
use crate::survey::dice::Dice;
use crate::survey::domain::Domain;
use crate::survey::language::capitalise;
use crate::{paths, process, scratch, timing, words};

const ENGINES: [Engine; 2] = [Engine::AotCli, Engine::GnuGrep];
const FLAGS: [&str; 8] = ["", "-w", "-i", "-wi", "-F", "-Fw", "-Fi", "-Fwi"];
const TEXT_BYTES: usize = 16_000_000;
const TIME_LIMIT: Duration = Duration::from_secs(20);

/// The exit status of `timeout` when it has stopped its command.
const TIMED_OUT: i32 = 124;

pub struct Report {
    pub speeds: Comparison,
    /// A table of each program's peak memory.
    pub memory: String,
}

pub fn run(options: &Options) -> Result<Report> {
    let cli = scratch::cli(options.build)?;
    let (mut rows, mut memory) = (Vec::new(), Vec::new());
    for &size in &options.list_sizes {
        let name = |flags| format!("{size}/c{}", str::trim_start_matches(flags, '-'));
        let wanted =
            |flags: &&'static str| selects(&options.filter, &format!("word-lists/{}", name(flags)));
        let wanted: Vec<_> = FLAGS.into_iter().filter(wanted).collect();
        if wanted.is_empty() {
            continue;
        }
        let list = words::list(size);
        let text = text(&list);
        fs::write(
            paths::scratch().join("word-list.txt"),
            list.join("\n") + "\n",
        )?;
        fs::write(paths::scratch().join("word-text.txt"), &text)?;
        for flags in wanted {
            let name = name(flags);
            eprintln!("word-lists/{name}");
            let expected = matching_lines(&list, &text, flags)?;
            let mut cells = vec![name.clone()];
            let tasks = [
                grep(&cli, &["grep"], flags),
                grep(Path::new("grep"), &[], flags),
            ];
            let tasks = tasks.into_iter().map(|mut command| {
                let peak = peak_megabytes(&command, expected);
                cells.push(
                    peak.as_ref()
                        .map_or("failed".to_owned(), |&peak| figure(peak)),
                );
                peak?;
                Ok(move || {
                    process::output(&mut command).expect("the same search has succeeded before");
                })
            });
            let seconds = timing::interleave(tasks.collect(), options.quick);
            rows.push(Row::new(&name, text.len(), seconds));
            memory.push(cells);
        }
    }
    Ok(Report {
        speeds: Comparison {
            suite: "word-lists",
            engines: &ENGINES,
            rows,
        },
        memory: table(&["Peak memory", "regex-aot grep MB", "GNU grep MB"], memory),
    })
}

/// Lines of common and made-up words, of which one in two hundred is from the list.
fn text(list: &[String]) -> String {
    let dice = &mut Dice::new(&[2]);
    let word = |dice: &mut Dice| {
        let word = match dice.below(200) {
            0 => list[dice.below(list.len())].clone(),
            1..50 => words::made_up(dice),
            _ => Domain::English.word(dice).to_owned(),
        };
        if dice.percent(10) {
            capitalise(&word)
        } else {
            word
        }
    };
    let mut text = String::new();
    while text.len() < TEXT_BYTES {
        text += &dice.join(4..=16, " ", word);
        text.push('\n');
    }
    text
}

/// The right count. It cannot be GNU grep's, since that does not finish every row.
fn matching_lines(list: &[String], text: &str, flags: &str) -> Result<usize> {
    let finder = AhoCorasick::builder()
        .ascii_case_insensitive(flags.contains('i'))
        .build(list)?;
    let matches = |line: &&str| {
        finder.find_overlapping_iter(line).any(|found| {
            let joined = line[..found.start()].ends_with(char::is_alphabetic)
                || line[found.end()..].starts_with(char::is_alphabetic);
            !(joined && flags.contains('w'))
        })
    };
    Ok(text.lines().filter(matches).count())
}

fn grep(program: &Path, subcommand: &[&str], flags: &str) -> Command {
    let mut command = Command::new(program);
    command.args(subcommand).args(flags.split_whitespace());
    command.args(["-c", "-f", "word-list.txt", "word-text.txt"]);
    in_place(command)
}

/// Sets the folder and the locale.
fn in_place(mut command: Command) -> Command {
    command
        .current_dir(paths::scratch())
        .env("LC_ALL", "C.UTF-8");
    command.stdin(Stdio::null());
    command
}

/// Runs a search once under GNU time, and checks its count.
fn peak_megabytes(search: &Command, expected: usize) -> Result<f64> {
    let limit = TIME_LIMIT.as_secs();
    let mut command = in_place(Command::new("time"));
    command.args(["--format=%M", "timeout", "--foreground", &limit.to_string()]);
    command.arg(search.get_program()).args(search.get_args());
    let output = command.output().context("cannot start GNU time")?;
    let errors = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        Some(0) => {}
        Some(TIMED_OUT) => bail!("takes over {limit} s"),
        _ => bail!("{}", errors.trim()),
    }
    let count = str::from_utf8(&output.stdout)?.trim();
    ensure!(
        count == expected.to_string(),
        "counts {count}, not {expected}"
    );
    let kibibytes: f64 = errors.lines().last().context("no peak memory")?.parse()?;
    Ok(kibibytes * 1024.0 / 1e6)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_reference_count_follows_the_flags() {
        let list = ["tor".to_owned(), "torpen".to_owned()];
        let text = "a torpen b\nmotor\nTor\nMOTOR\nTOR b\nnone\n";
        let count = |flags| super::matching_lines(&list, text, flags).unwrap();
        assert_eq!(["-F", "-w", "-i", "-Fwi"].map(count), [2, 1, 5, 3]);
    }
}
