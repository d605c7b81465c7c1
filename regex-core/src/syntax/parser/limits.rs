//! The limits that keep the compiler's stack and time bounded.

use std::ops::Range;

use super::{Error, Parser, Result};

/// How deep groups, repetitions, brackets and negations may nest. The regex crate has the same
/// number, but counts alternations and concatenations as well.
pub const MAX_NESTING: u32 = 250;

/// By how many classes, assertions and groups a pattern may grow when its counted repetitions are
/// written out. The regex crate's default of 10 MiB holds about 330,000.
pub const MAX_EXPANDED_SIZE: u64 = 500_000;

/// What a part of the pattern counts towards the limits.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub size: u64,
    pub depth: u32,
    /// Whether it is regular and reads no text, so that repeating it achieves nothing.
    pub idle: bool,
}

impl Extent {
    pub const NOTHING: Extent = Extent {
        size: 0,
        depth: 0,
        idle: true,
    };
    pub const LEAF: Extent = Extent {
        size: 1,
        depth: 0,
        idle: false,
    };

    /// Counts a sibling too.
    pub fn add(&mut self, other: Extent) {
        self.size = self.size.saturating_add(other.size);
        self.depth = self.depth.max(other.depth);
        self.idle &= other.idle;
    }

    /// The extent inside one more construct, which is written at `span`.
    pub fn nested(mut self, span: Range<usize>) -> Result<Extent> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(span));
        }
        Ok(self)
    }
}

fn too_deep(span: Range<usize>) -> Error {
    let message = format!("the pattern is nested too deeply: the limit is {MAX_NESTING} levels");
    Error::new(span, message).with_help("each group, repetition, bracket and `!` is one level")
}

impl Parser<'_> {
    /// Runs `parse` one level further in, for the construct that opens at `start`.
    pub(super) fn descend<T>(
        &mut self,
        start: usize,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(too_deep(start..start + 1));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    /// Remembers the first repetition that passes the limit, or else the largest.
    pub(super) fn note_repeat(&mut self, size: u64, quantifier: Range<usize>) {
        if self.largest_repeat.0 <= MAX_EXPANDED_SIZE && size > self.largest_repeat.0 {
            self.largest_repeat = (size, quantifier);
        }
    }

    pub(super) fn check_size(&self, whole: Extent) -> Result<()> {
        if whole.size <= MAX_EXPANDED_SIZE + self.source.len() as u64 {
            return Ok(());
        }
        let message = format!(
            "the pattern is too large: its repetitions expand past the limit of \
             {MAX_EXPANDED_SIZE} elements"
        );
        Err(Error::new(self.largest_repeat.1.clone(), message)
            .with_help("lower the counts, or use `+` and check the length of the match"))
    }
}
