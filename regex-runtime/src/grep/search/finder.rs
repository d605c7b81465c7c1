//! Finding the next matching line in a buffer.

use std::ops::Range;

use super::Terminator;
use crate::grep::matcher::{Matcher, candidate_within};

/// After so many candidates in a row that skipped no line, asking for them is a waste.
const PATIENCE: u32 = 8;
/// The number of lines that are then tried directly, before asking again.
const DIRECT_RUN: u32 = 32;

pub(super) struct Finder<'a, M> {
    pub matcher: &'a M,
    terminator: Terminator,
    trusts_candidates: bool,
    useless_candidates: u32,
    direct_lines: u32,
}

impl<'a, M: Matcher> Finder<'a, M> {
    pub fn new(matcher: &'a M, terminator: Terminator) -> Self {
        Finder {
            matcher,
            terminator,
            trusts_candidates: true,
            useless_candidates: 0,
            direct_lines: 0,
        }
    }

    /// Prepares to search `lines`. A matcher's candidates take LF and CRLF as terminators, so
    /// they are no guide where either is text.
    pub fn prepare(&mut self, lines: &[u8]) {
        self.trusts_candidates = match self.terminator {
            Terminator::LfOrCrlf => true,
            Terminator::Lf => memchr::memchr(b'\r', lines).is_none(),
            Terminator::Nul => false,
        };
    }

    /// The first matching line at or after `start`, with its terminator.
    #[inline]
    pub fn next(&mut self, lines: &[u8], mut start: usize) -> Option<Range<usize>> {
        while start < lines.len() {
            let mut inside = start;
            if self.direct_lines > 0 {
                self.direct_lines -= 1;
            } else if self.trusts_candidates {
                let rest = &lines[start..];
                let offset = candidate_within(self.matcher, rest)?;
                let skipped = self.line_start(rest, offset);
                self.record_skip(skipped);
                (start, inside) = (start + skipped, start + offset);
            }
            let end = self.line_end(lines, inside);
            if self.matcher.matches_line(self.text(&lines[start..end])) {
                return Some(start..end);
            }
            start = end;
        }
        None
    }

    /// `line` without its terminator.
    #[inline]
    pub fn text<'l>(&self, line: &'l [u8]) -> &'l [u8] {
        match line {
            [text @ .., b'\r', b'\n'] if self.strips_cr() => text,
            _ => &line[..line.len() - 1],
        }
    }

    #[inline]
    pub fn strips_cr(&self) -> bool {
        self.terminator == Terminator::LfOrCrlf
    }

    /// The start of the line that holds `offset`.
    #[inline]
    pub fn line_start(&self, lines: &[u8], offset: usize) -> usize {
        memchr::memrchr(self.terminator.byte(), &lines[..offset]).map_or(0, |last| last + 1)
    }

    /// The end, after the terminator, of the line that holds `offset`.
    #[inline]
    pub fn line_end(&self, lines: &[u8], offset: usize) -> usize {
        let last = memchr::memchr(self.terminator.byte(), &lines[offset..]);
        last.map_or(lines.len(), |last| offset + last + 1)
    }

    #[inline]
    fn record_skip(&mut self, skipped: usize) {
        if skipped > 0 {
            self.useless_candidates = 0;
        } else if self.useless_candidates < PATIENCE {
            self.useless_candidates += 1;
        } else {
            self.direct_lines = DIRECT_RUN;
        }
    }
}
