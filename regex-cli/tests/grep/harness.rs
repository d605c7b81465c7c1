//! Running the greps in a scratch folder.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

/// The pattern of the example `grep`.
pub const DOUBLED_WORD: &str = r"\b(\w+) \1\b";

#[derive(Clone, Copy, Debug)]
pub enum Grep {
    /// The example, whose pattern is compiled in.
    Compiled,
    RunTime,
    Gnu,
}

impl Grep {
    pub const OURS: [Grep; 2] = [Grep::Compiled, Grep::RunTime];

    pub fn command(self) -> Command {
        let mut command = match self {
            Grep::Compiled => Command::new(&*EXAMPLE),
            Grep::RunTime => Command::new(env!("CARGO_BIN_EXE_regex-aot")),
            Grep::Gnu => Command::new("grep"),
        };
        if let Grep::RunTime = self {
            command.arg("grep");
        }
        command.env("LC_ALL", "C");
        for setting in ["GREP_COLOR", "GREP_COLORS", "POSIXLY_CORRECT"] {
            command.env_remove(setting);
        }
        command
    }

    /// A command that searches for [`DOUBLED_WORD`].
    pub fn doubled_words(self) -> Command {
        let mut command = self.command();
        if !matches!(self, Grep::Compiled) {
            command.args(["-E", "-e", DOUBLED_WORD]);
        }
        command
    }
}

/// Cargo builds no other package's examples for a test, so this asks for it. With the features of the whole
/// workspace, `cargo test --workspace` has built it already.
static EXAMPLE: LazyLock<PathBuf> = LazyLock::new(|| {
    let build = "build --workspace --example grep --message-format json";
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo
        .args(build.split(' '))
        .stderr(Stdio::inherit())
        .output()
        .unwrap();
    let messages = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{messages}");
    let (_, rest) = messages.rsplit_once(r#""executable":""#).unwrap();
    rest[..rest.find('"').unwrap()].into()
});

/// Whether `grep` is GNU's, in a version that reports binary files on standard error.
pub fn has_gnu_grep() -> bool {
    let output = Grep::Gnu.command().arg("--version").output();
    let text = String::from_utf8(output.map_or(Vec::new(), |output| output.stdout)).unwrap();
    let version = text
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("grep (GNU grep) "));
    let numbers = version.into_iter().flat_map(|version| version.split('.'));
    let found = numbers
        .map_while(|number| number.parse::<u32>().ok())
        .ge([3, 5]);
    found || skip("GNU grep 3.5 or later is not installed")
}

/// Whether GNU grep is there, and reads UTF-8 when [`Folder::in_utf8`] runs it.
pub fn has_gnu_grep_in_utf8() -> bool {
    let folder = Folder::new();
    folder.write("stdin", "é\n");
    has_gnu_grep()
        && (folder.in_utf8(Grep::Gnu, &["^.$"]).status == 0
            || skip("the locale C.UTF-8 is missing"))
}

fn skip(reason: &str) -> bool {
    // Not `eprintln!`, which the test harness hides.
    let notice = format!("skipped: {reason}\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    false
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// With each byte that is not UTF-8 as `\xNN`.
    pub stdout: String,
    /// Without the program's name.
    pub stderr: String,
    pub status: i32,
}

impl Outcome {
    pub fn quiet(stdout: &str, status: i32) -> Outcome {
        Outcome {
            stdout: stdout.to_owned(),
            stderr: String::new(),
            status,
        }
    }
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder with the file `stdin`, which every run gets as its standard input.
    pub fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        folder.write("stdin", "in in\nout\n");
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn run(&self, command: &mut Command) -> Outcome {
        let stdin = File::open(self.path().join("stdin")).unwrap();
        let output = command
            .current_dir(self.path())
            .stdin(stdin)
            .output()
            .unwrap();
        let show = |chunk: std::str::Utf8Chunk<'_>| {
            format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())
        };
        let stderr = String::from_utf8_lossy(&output.stderr);
        Outcome {
            stdout: output.stdout.utf8_chunks().map(show).collect(),
            stderr: stderr.replace("regex-aot grep: ", "").replace("grep: ", ""),
            status: output.status.code().unwrap(),
        }
    }

    /// Searches for doubled words, with arguments that are separated by blanks.
    pub fn search(&self, grep: Grep, arguments: &str) -> Outcome {
        self.run(grep.doubled_words().args(arguments.split_whitespace()))
    }

    /// Runs `grep` in a UTF-8 locale.
    pub fn in_utf8(&self, grep: Grep, arguments: &[&str]) -> Outcome {
        self.run(grep.command().env("LC_ALL", "C.UTF-8").args(arguments))
    }

    /// Runs `regex-aot grep`.
    pub fn grep(&self, arguments: &[&str]) -> Outcome {
        self.run(Grep::RunTime.command().args(arguments))
    }
}
