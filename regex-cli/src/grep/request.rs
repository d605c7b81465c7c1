//! The patterns that a command line asks for.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;

use regex_aot::grep::extension::Takes::{Nothing, Value};
use regex_aot::grep::extension::{Command, Flag, describe};
use regex_aot::grep::{Binary, Line, Matcher, Searcher, all_of};

#[rustfmt::skip]
pub const FLAGS: &[Flag] = &[
    Flag::new(Some('e'), &["regexp"], Value("PATTERN"), "search for PATTERN; may be repeated"),
    Flag::new(Some('f'), &["file"], Value("FILE"), "search for each line of FILE"),
    Flag::new(None, &["not"], Value("PATTERN"), "rule out the lines that match PATTERN"),
    Flag::new(Some('F'), &["fixed-strings"], Nothing, "take patterns as literal text"),
    Flag::new(Some('E'), &["extended-regexp"], Nothing, "take them as regexes, as by default"),
    Flag::new(Some('P'), &["perl-regexp"], Nothing, "the same"),
    Flag::new(Some('i'), &["ignore-case"], Nothing, "match letters in either case"),
    Flag::new(Some('w'), &["word-regexp"], Nothing, "allow no word character beside a match"),
    Flag::new(Some('x'), &["line-regexp"], Nothing, "match whole lines only"),
];

pub enum Mistake {
    Usage(&'static str),
    Input(String),
}

/// One pattern as the user wrote it.
pub struct Written {
    pub text: Vec<u8>,
    /// `FILE:LINE: ` for a line of a pattern file, and otherwise empty.
    pub origin: String,
}

/// What has to lie on either side of a match.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    #[default]
    Anywhere,
    Word,
    Line,
}

#[derive(Default)]
pub struct Request {
    pub wanted: Vec<Written>,
    pub unwanted: Vec<Written>,
    pub literal: bool,
    pub ignore_case: bool,
    pub extent: Extent,
}

impl Request {
    /// Takes the pattern flags out of `command`, and its first operand if that is the pattern.
    pub fn take_from(command: &mut Command<'_>) -> Result<Request, Mistake> {
        let mut request = Request::default();
        let (mut has_patterns, mut asks_for_regex) = (false, false);
        for (flag, value) in command.extra_flags.drain(..) {
            has_patterns |= matches!(flag, "regexp" | "file");
            match flag {
                "regexp" => request.wanted.extend(split_lines(&value)),
                "file" => request.wanted.extend(read_patterns(&value)?),
                "not" => request.unwanted.extend(split_lines(&value)),
                "fixed-strings" => request.literal = true,
                "extended-regexp" | "perl-regexp" => asks_for_regex = true,
                "ignore-case" => request.ignore_case = true,
                "word-regexp" => request.extent = request.extent.max(Extent::Word),
                "line-regexp" => request.extent = Extent::Line,
                _ => unreachable!("--{flag} is not in FLAGS"),
            }
        }
        if request.literal && asks_for_regex {
            return Err(Mistake::Usage("-F conflicts with -E and -P"));
        }
        if !has_patterns {
            if command.operands.is_empty() {
                return Err(Mistake::Usage("no pattern given"));
            }
            request
                .wanted
                .extend(split_lines(&command.operands.remove(0)));
        }
        Ok(request)
    }

    /// Whether every line matches or none does, in the two cases that GNU grep notices.
    pub fn verdict_on_every_line(&self) -> Option<bool> {
        if self.wanted.is_empty() {
            return Some(false);
        }
        let unrestricted = self.extent == Extent::Anywhere && self.unwanted.is_empty();
        let all_empty = self.wanted.iter().all(|pattern| pattern.text.is_empty());
        (unrestricted && all_empty).then_some(true)
    }
}

fn split_lines(argument: &OsStr) -> impl Iterator<Item = Written> {
    let lines = argument.as_encoded_bytes().split(|&byte| byte == b'\n');
    lines.map(|line| Written {
        text: line.to_vec(),
        origin: String::new(),
    })
}

/// The searcher reads the file, so that its byte-order mark and CRLFs stay out of the patterns.
fn read_patterns(path: &OsStr) -> Result<Vec<Written>, Mistake> {
    let name = path.display();
    let unreadable = |error| Mistake::Input(format!("{name}: {}", describe(&error)));
    let mut bytes = Vec::new();
    let read = if path == "-" {
        io::stdin().read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|mut file| file.read_to_end(&mut bytes))
    };
    read.map_err(unreadable)?;

    let every_line = all_of::<&dyn Matcher>([]);
    // Only this policy refuses unmarked UTF-16, whose patterns would silently match nothing.
    let mut first_line = Searcher::new().binary(Binary::Skip).max_count(1);
    first_line.count(&every_line, &bytes[..]).map_err(|_| {
        Mistake::Input(format!(
            "{name}: looks like UTF-32 or unmarked UTF-16; save it as UTF-8"
        ))
    })?;

    let mut patterns = Vec::new();
    let mut collect = |line: Line<'_>| {
        patterns.push(Written {
            text: line.text.to_vec(),
            origin: format!("{name}:{}: ", patterns.len() + 1),
        });
        ControlFlow::Continue(())
    };
    let mut searcher = Searcher::new().binary(Binary::Text);
    searcher
        .search(&every_line, &bytes[..], &mut collect)
        .map_err(unreadable)?;
    Ok(patterns)
}
