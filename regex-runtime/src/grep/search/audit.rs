//! Noticing matches that are lost to the way a file is read.
//!
//! Where it can, the audit asks the matcher about the line as it would read with another flag, so
//! that a warning comes only if that flag would find more.

use std::vec::Vec;

use encoding_rs::{GBK, WINDOWS_1252};
use memchr::{memchr, memmem};

use super::finder::Finder;
use crate::grep::Matcher;
use crate::grep::matcher::Parts;
use crate::grep::mentions::{BeyondAscii, Mentions};

/// Trying other readings is tens of times slower than searching. After so many bytes of invalid
/// lines, the rest are presumed to hide a match.
const TRIAL_BYTES: usize = 512 * 1024;

/// What to look for. The default is nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::grep) struct Audit {
    pub mentions: Mentions,
    /// Each match is printed, so a line that matches can still lose some.
    pub each_match: bool,
    /// A pattern that finds a CR inside a line is taken to ask for just those.
    pub allows_inner_cr: bool,
}

/// What a search noticed besides its lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    /// A line matched, whether or not that selected it.
    pub(in crate::grep) matched: bool,
    hidden_by_encoding: bool,
    /// The bytes of invalid lines that other readings were tried on.
    tried: usize,
    pub(in crate::grep) hidden_by_crlf: bool,
    pub(in crate::grep) hidden_mark: bool,
    pub(in crate::grep) lines_end_in_cr: bool,
}

impl Notes {
    pub(in crate::grep) fn add(&mut self, other: Notes) {
        self.matched |= other.matched;
        self.hidden_by_encoding |= other.hidden_by_encoding;
        self.tried = self.tried.saturating_add(other.tried);
        self.hidden_by_crlf |= other.hidden_by_crlf;
        self.hidden_mark |= other.hidden_mark;
        self.lines_end_in_cr |= other.lines_end_in_cr;
    }

    /// Whether invalid UTF-8 could hide a match.
    pub(in crate::grep) fn doubts_encoding(&self) -> bool {
        self.hidden_by_encoding || self.tried > TRIAL_BYTES
    }

    /// What to add to `earlier` to get these notes.
    pub(in crate::grep) fn since(self, earlier: Notes) -> Notes {
        Notes {
            tried: self.tried.saturating_sub(earlier.tried),
            ..self
        }
    }

    /// Only whether a line matched.
    pub(in crate::grep) fn without_doubts(self) -> Notes {
        Notes {
            matched: self.matched,
            ..Notes::default()
        }
    }
}

impl Audit {
    pub fn trust_encoding(&mut self) {
        self.mentions.beyond_ascii = BeyondAscii::Nothing;
    }

    /// Looks at `lines`, which are whole and are text.
    #[inline]
    pub(super) fn inspect<M: Matcher>(
        &self,
        finder: &Finder<'_, M>,
        lines: &[u8],
        notes: &mut Notes,
    ) {
        if self.mentions.beyond_ascii != BeyondAscii::Nothing {
            self.inspect_encoding(finder, lines, notes);
        }
        if self.mentions.carriage_return && finder.strips_cr() && !notes.hidden_by_crlf {
            notes.hidden_by_crlf = memmem::find_iter(lines, b"\r\n").any(|cr| {
                self.needs_its_cr(finder.matcher, &lines[finder.line_start(lines, cr)..=cr])
            });
        }
    }

    fn needs_its_cr(&self, matcher: &impl Matcher, line: &[u8]) -> bool {
        matcher.matches_line(line)
            && !matcher.matches_line(&line[..line.len() - 1])
            && !(self.allows_inner_cr && matcher.matches_line(&[line, b" "].concat()))
    }

    fn inspect_encoding<M: Matcher>(
        &self,
        finder: &Finder<'_, M>,
        mut lines: &[u8],
        notes: &mut Notes,
    ) {
        while !notes.doubts_encoding() {
            let Err(error) = simdutf8::compat::from_utf8(lines) else {
                return;
            };
            let fault = error.valid_up_to();
            let end = finder.line_end(lines, fault);
            let line = finder.text(&lines[finder.line_start(lines, fault)..end]);
            lines = &lines[end..];
            if !finder.matcher.matches_line(line) {
                notes.tried += line.len();
                // Particular characters could be in any of dozens of code pages.
                notes.hidden_by_encoding = self.mentions.beyond_ascii == BeyondAscii::Characters
                    || readings(line).any(|reading| finder.matcher.matches_line(&reading));
            } else if self.each_match {
                notes.tried += line.len();
                let found = wide_bytes_matched(finder.matcher, line);
                notes.hidden_by_encoding = readings(line)
                    .any(|reading| wide_bytes_matched(finder.matcher, &reading) > found);
            }
        }
    }
}

/// Stand-ins for the code pages, as far as broad classes can tell those apart: a letter for each
/// invalid byte, punctuation and spaces among the letters, and two bytes to a character.
fn readings(line: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mut letters = Vec::new();
    for chunk in line.utf8_chunks() {
        letters.extend(chunk.valid().bytes());
        letters.extend(chunk.invalid().iter().flat_map(|_| "é".bytes()));
    }
    let decoded = [WINDOWS_1252, GBK].into_iter().map(|encoding| {
        let (text, _) = encoding.decode_without_bom_handling(line);
        text.into_owned().into_bytes()
    });
    [letters].into_iter().chain(decoded)
}

/// How many bytes outside ASCII the matches in `line` hold.
fn wide_bytes_matched(matcher: &impl Matcher, line: &[u8]) -> usize {
    let mut parts = Parts::default();
    parts.reset(matcher, line);
    let (mut start, mut count) = (0, 0);
    while let Some(found) = parts.find_non_empty(line, start) {
        start = found.end;
        count += line[found].iter().filter(|byte| !byte.is_ascii()).count();
    }
    count
}

/// Whether `input`, which holds no LF, is several lines that end in CR.
pub(in crate::grep) fn has_cr_lines(input: &[u8]) -> bool {
    memchr(b'\r', input).is_some_and(|cr| cr + 1 < input.len())
}
