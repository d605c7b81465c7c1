//! Whole grep programs on a tree of source files.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::grep::{compiled_grep, run_time_grep, scratch_greps, search};
use crate::options::Options;
use crate::paths;
use crate::report::{Comparison, Engine, Row};
use crate::scratch::ScratchCrate;
use crate::search::definition;
use crate::timing::{self, Effort};

const ENGINES: [Engine; 3] = [Engine::Aot, Engine::AotCli, Engine::Ripgrep];

/// What people search code for, by name.
const PATTERNS: [(&str, &str); 11] = [
    ("literal", "ThreadPoolExecutor"),
    ("literal-common", "return"),
    ("literal-casei", "(?i)deprecated"),
    ("alternation", "TODO|FIXME|XXX|HACK"),
    ("two-literals", "raise.*timeout"),
    ("inner-literal", r"\w+Error\("),
    ("assignment", r"\bself\.\w+ = None\b"),
    ("anchored", r"^\s*class \w+\(.*Error\):$"),
    ("address", r"\b[0-9]{1,3}(\.[0-9]{1,3}){3}\b"),
    ("no-literal", "[A-Za-z]{20,}"),
    ("non-ascii", r"[^\x00-\x7F]"),
];

const TREE_BYTES: usize = 160_000_000;
/// Sizes that the files take in turn. As in real trees, most files are small and most bytes are in
/// large ones: the median is 5 kB and the mean 16 kB.
const FILE_BYTES: [usize; 19] = [
    200, 9_000, 1_500, 34_000, 3_000, 600, 13_000, 5_000, 2_000, 130_000, 1_000, 7_000, 24_000,
    400, 4_000, 50_000, 2_500, 17_000, 6_000,
];
const FILES_IN_A_FOLDER: usize = 12;
const SUBFOLDERS: usize = 8;

/// A run takes tens of milliseconds, in which the placing of threads on cores varies widely.
const EFFORT: Effort = Effort {
    fewest_rounds: 15,
    least_time: Duration::ZERO,
    ..Effort::FULL
};

pub fn run(options: &Options) -> Result<Comparison> {
    let greps = scratch_greps("tree-greps")?;
    let tree = Tree::write()?;
    let effort = if options.quick { Effort::QUICK } else { EFFORT };
    let rows = PATTERNS
        .into_iter()
        .filter(|(name, _)| definition::selects(&options.filter, &format!("grep-tree/{name}")))
        .map(|(name, pattern)| measure(name, pattern, &greps, &tree, effort))
        .collect::<Result<_>>()?;
    Ok(Comparison {
        suite: "grep-tree",
        engines: &ENGINES,
        rows,
    })
}

fn measure(
    name: &str,
    pattern: &str,
    greps: &ScratchCrate,
    tree: &Tree,
    effort: Effort,
) -> Result<Row> {
    eprintln!("grep-tree/{name}");
    let mut ripgrep = Command::new("rg");
    ripgrep.args(["--no-config", "-uu", "-e", pattern]);
    let mut commands = [
        compiled_grep(greps, name, pattern)?,
        run_time_grep(pattern)?,
        ripgrep,
    ];
    let output = &paths::scratch().join("grep-output.txt");
    let mut outputs = Vec::new();
    for (command, flags) in commands.iter_mut().zip(["-rn", "-rn", "-n"]) {
        search(command.arg(flags).arg(&tree.root), output)?;
        outputs.push(sorted_lines(output)?);
    }
    ensure!(
        outputs.iter().all(|lines| *lines == outputs[0]),
        "the programs print different lines for {pattern}"
    );
    let mut tasks = commands.map(|mut command| {
        move || search(&mut command, output).expect("the same search has succeeded before")
    });
    let seconds = timing::medians(&mut tasks, effort).into_iter().map(Ok);
    Ok(Row::new(name, tree.bytes, seconds.collect()))
}

/// ripgrep prints files in the order in which it finishes them.
fn sorted_lines(path: &Path) -> Result<Vec<String>> {
    let mut lines: Vec<_> = fs::read_to_string(path)?
        .lines()
        .map(String::from)
        .collect();
    lines.sort_unstable();
    Ok(lines)
}

struct Tree {
    root: PathBuf,
    bytes: usize,
}

impl Tree {
    /// Cuts Python's library, over and over, into files of whole lines.
    fn write() -> Result<Tree> {
        let mut source = definition::read(paths::data()?, "haystacks", "made/python-stdlib.txt")?;
        // The programs differ by design on CRLF, byte-order marks and binary files.
        source.retain(|c| !matches!(c, '\r' | '\0' | '\u{FEFF}'));
        let mut lines = source.lines().cycle();
        let root = paths::scratch().join("grep-tree");
        if root.exists() {
            fs::remove_dir_all(&root)?;
        }
        let mut files = Vec::new();
        let mut bytes = 0;
        for (index, size) in FILE_BYTES.into_iter().cycle().enumerate() {
            let mut text = String::new();
            while text.len() < size {
                text.extend([lines.next().context("the library has no lines")?, "\n"]);
            }
            let folder = folder(&root, index / FILES_IN_A_FOLDER);
            fs::create_dir_all(&folder)?;
            let path = folder.join(format!("module_{index}.py"));
            fs::write(&path, &text)?;
            files.push(path);
            bytes += text.len();
            if bytes >= TREE_BYTES {
                break;
            }
        }
        // Writing back to disk must not overlap the measurements.
        for path in files {
            File::open(path)?.sync_all()?;
        }
        Ok(Tree { root, bytes })
    }
}

/// Folders are numbered level by level, from 0 for the root.
fn folder(root: &Path, number: usize) -> PathBuf {
    match number {
        0 => root.to_owned(),
        _ => folder(root, (number - 1) / SUBFOLDERS).join(format!("package_{number}")),
    }
}
