//! The patterns that a command line asks for.

use std::ffi::OsStr;
use std::fmt;
use std::sync::Arc;

use regex_aot::grep::extension::Takes::{Nothing, Value};
use regex_aot::grep::extension::{Command, Flag, Mentions};
use regex_aot_core::syntax::Error;

use super::posix::{basic, extended};
use super::translation::{self, Translation};

#[rustfmt::skip]
pub const FLAGS: &[Flag] = &[
    Flag::new(Some('e'), &["regexp"], Value("PATTERN"), "search for PATTERN; may be repeated"),
    Flag::new(Some('f'), &["file"], Value("FILE"), "search for each line of FILE"),
    Flag::new(None, &["not"], Value("PATTERN"), "rule out the lines that match PATTERN"),
    Flag::new(Some('F'), &["fixed-strings"], Nothing, "take patterns as literal text"),
    Flag::new(Some('G'), &["basic-regexp"], Nothing, r"take them in GNU's basic syntax: a\|b, a\{2\}"),
    Flag::new(Some('E'), &["extended-regexp"], Nothing, "take them in its extended syntax"),
    Flag::new(Some('P'), &["perl-regexp"], Nothing, "take them in the default syntax, like Perl's"),
    Flag::new(Some('i'), &["ignore-case"], Nothing, "match letters in either case"),
    Flag::new(None, &["no-ignore-case"], Nothing, "undo an earlier -i"),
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
    pub origin: Origin,
}

/// Shown as `FILE:LINE: ` for a line of a pattern file, and otherwise as nothing.
#[derive(Clone)]
pub enum Origin {
    Argument,
    List { name: Arc<str>, line: usize },
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Argument => Ok(()),
            Origin::List { name, line } => write!(formatter, "{name}:{line}: "),
        }
    }
}

/// How patterns that are not literal are read.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Syntax {
    /// This crate's, for want of a flag.
    #[default]
    Unstated,
    Basic,
    Extended,
    /// This crate's.
    Perl,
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
    pub syntax: Syntax,
    pub ignore_case: bool,
    pub dot_matches_lf: bool,
    pub extent: Extent,
}

impl Request {
    /// Takes the pattern flags out of `command`, and its first operand if that is the pattern.
    pub fn take_from(command: &mut Command<'_>) -> Result<Request, Mistake> {
        let mut request = Request::default();
        let (mut has_patterns, mut is_basic) = (false, false);
        for (flag, value) in std::mem::take(&mut command.extra_flags) {
            has_patterns |= matches!(flag, "regexp" | "file");
            match flag {
                "regexp" => request.wanted.extend(split_lines(&value)),
                "file" => request.read_list(command, &value)?,
                "not" => request.unwanted.extend(split_lines(&value)),
                "fixed-strings" => request.literal = true,
                "basic-regexp" => is_basic = true,
                "extended-regexp" => request.syntax = request.syntax.max(Syntax::Extended),
                "perl-regexp" => request.syntax = Syntax::Perl,
                "ignore-case" => request.ignore_case = true,
                "no-ignore-case" => request.ignore_case = false,
                "word-regexp" => request.extent = request.extent.max(Extent::Word),
                "line-regexp" => request.extent = Extent::Line,
                _ => unreachable!("--{flag} is not in FLAGS"),
            }
        }
        match (is_basic, request.literal, request.syntax) {
            (true, false, Syntax::Unstated) => request.syntax = Syntax::Basic,
            (true, ..) => return Err(Mistake::Usage("-G conflicts with -E, -F and -P")),
            (_, true, Syntax::Extended | Syntax::Perl) => {
                return Err(Mistake::Usage("-F conflicts with -E and -P"));
            }
            _ => {}
        }
        request.dot_matches_lf = command.has_null_data() && request.syntax != Syntax::Perl;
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

    /// The text that `written` stands for, if it is plain text in the syntax in force. `-i`, `-w`
    /// and `-x` still apply to it.
    pub fn as_literal<'w>(&self, written: &'w Written) -> Option<&'w [u8]> {
        let special = match self.syntax {
            Syntax::Basic => basic::SPECIAL,
            _ => translation::SPECIAL,
        };
        let is_special =
            |byte: &u8| byte.is_ascii_punctuation() && special.as_bytes().contains(byte);
        let text = &written.text;
        let is_plain = || !text.iter().any(is_special) && std::str::from_utf8(text).is_ok();
        (self.literal || is_plain()).then_some(text)
    }

    /// `written` in this crate's syntax, without the flags that apply to it.
    pub fn translate(&self, written: &Written) -> Result<Translation, Error> {
        if let Some(literal) = self.as_literal(written) {
            return Ok(Translation::of_literal(literal));
        }
        let pattern = std::str::from_utf8(&written.text).map_err(|error| {
            let at = error.valid_up_to();
            let help = match self.syntax {
                Syntax::Basic => "use -F, or write it in UTF-8 and use --encoding".to_owned(),
                _ => format!(
                    r"write `(?-u:\x{:02X})` for this byte, or use -F",
                    written.text[at]
                ),
            };
            Error::new(at..at + 1, "the pattern is not UTF-8").with_help(help)
        })?;
        match self.syntax {
            Syntax::Basic => basic::translate(pattern, self.ignore_case),
            Syntax::Extended => extended::translate(pattern, self.ignore_case),
            Syntax::Unstated | Syntax::Perl => {
                let mut translation = Translation::default();
                translation.copy(pattern);
                Ok(translation)
            }
        }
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

    pub fn mentions(&self) -> Mentions {
        let each = self
            .wanted
            .iter()
            .map(|written| match self.as_literal(written) {
                Some(literal) => Mentions::in_literal(literal),
                None => Mentions::in_pattern(&String::from_utf8_lossy(&written.text)),
            });
        each.fold(Mentions::default(), Mentions::or)
    }

    /// A warning about the first likely slip in the patterns.
    pub fn warning(&self) -> Option<String> {
        self.regexes().find_map(|written| {
            let warning = self.translate(written).ok()?.warnings.into_iter().next()?;
            Some(format!("{}warning: {warning}", written.origin))
        })
    }

    /// Whether no flag names a syntax, and a pattern seems to be in GNU grep's default one.
    pub fn seems_basic(&self) -> bool {
        let mut patterns = self
            .regexes()
            .map(|written| String::from_utf8_lossy(&written.text));
        self.syntax == Syntax::Unstated
            && patterns.any(|pattern| basic::has_backslashed_operator(&pattern))
    }

    fn regexes(&self) -> impl Iterator<Item = &Written> {
        let all = self.wanted.iter().chain(&self.unwanted);
        all.filter(|written| self.as_literal(written).is_none())
    }

    fn read_list(&mut self, command: &Command<'_>, path: &OsStr) -> Result<(), Mistake> {
        let name = Arc::from(path.to_string_lossy());
        let mut line = 0;
        let add = |text: &[u8]| {
            line += 1;
            let name = Arc::clone(&name);
            self.wanted.push(Written {
                text: text.to_vec(),
                origin: Origin::List { name, line },
            });
        };
        command.read_list(path, add).map_err(Mistake::Input)
    }
}

fn split_lines(argument: &OsStr) -> impl Iterator<Item = Written> {
    let lines = argument.as_encoded_bytes().split(|&byte| byte == b'\n');
    lines.map(|line| Written {
        text: line.to_vec(),
        origin: Origin::Argument,
    })
}
