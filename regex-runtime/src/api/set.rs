//! Several patterns searched at once.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Haystack, Match, SetMatches, raw};
use crate::engine::{Cursor, Entry, SetProgram, Span};
use crate::support::{Walk, first_position};

/// Patterns that were compiled together. The `regex_set!` macro makes one.
///
/// ```
/// use regex_aot::{RegexSet, regex_set};
///
/// static LEVELS: &RegexSet = regex_set!([r"(?i)error", r"(?i)warn", r"\d+ ms"]);
///
/// let matched: Vec<_> = LEVELS.matches("WARN: took 950 ms").into_iter().collect();
/// assert_eq!(matched, [1, 2]);
/// ```
#[derive(Clone)]
pub struct RegexSet {
    pub(super) program: SetProgram,
}

impl RegexSet {
    #[doc(hidden)]
    pub const fn from_program(program: SetProgram) -> RegexSet {
        assert!(
            SetMatches::can_hold(program.patterns.len()),
            "a set of more than 256 patterns needs the heap: enable the `alloc` feature of \
             regex-aot, or split the set"
        );
        RegexSet { program }
    }

    /// The set with no patterns, which matches nothing.
    ///
    /// ```
    /// assert!(!regex_aot::RegexSet::empty().is_match(""));
    /// ```
    pub const fn empty() -> RegexSet {
        RegexSet::from_program(SetProgram {
            patterns: &[],
            is_match: |_, _| false,
            matches: |_, _, _| {},
            first: Entry::NONE,
            outline: &[],
            members: &[],
        })
    }

    /// Whether any pattern matches anywhere in the haystack.
    ///
    /// ```
    /// assert!(regex_aot::regex_set!([r"\.rs$", r"\.toml$"]).is_match("Cargo.toml"));
    /// ```
    #[inline]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        (self.program.is_match)(raw(haystack), 0)
    }

    /// Like [`is_match`](Self::is_match), from an offset as in
    /// [`Regex::find_at`](super::Regex::find_at).
    ///
    /// ```
    /// assert!(!regex_aot::regex_set!(["a", "^b"]).is_match_at("ab", 1));
    /// ```
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        first_position(haystack, start).is_some_and(|at| (self.program.is_match)(raw(haystack), at))
    }

    /// Which patterns match somewhere, overlapping or not. It allocates only for more than 256
    /// patterns.
    ///
    /// ```
    /// assert!(regex_aot::regex_set!([r"\w+", r"\d"]).matches("r2").matched_all());
    /// ```
    #[inline]
    pub fn matches(&self, haystack: &Haystack) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// Like [`matches`](Self::matches), from an offset as in
    /// [`Regex::find_at`](super::Regex::find_at).
    ///
    /// ```
    /// let matches = regex_aot::regex_set!(["a", "b"]).matches_at("ab", 1);
    /// assert!(!matches.matched(0) && matches.matched(1));
    /// ```
    #[inline]
    #[track_caller]
    pub fn matches_at(&self, haystack: &Haystack, start: usize) -> SetMatches {
        let mut matches = SetMatches::none_of(self.len());
        if let Some(at) = first_position(haystack, start) {
            (self.program.matches)(raw(haystack), at, matches.words_mut());
        }
        matches
    }

    /// The matches of the patterns' alternation, each after the index of its pattern.
    ///
    /// Where several patterns match at the same start, the earliest in the set wins. Text that no
    /// pattern matches is skipped.
    ///
    /// ```
    /// let tokens = regex_aot::regex_set!([r"let\b", r"[a-z]+", r"\d+"]);
    /// let kinds: Vec<_> = tokens.find_iter("let letter = 7").map(|(kind, _)| kind).collect();
    /// assert_eq!(kinds, [0, 1, 2]);
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetFindIter<'r, 'h> {
        SetFindIter {
            search: Entry::of(self.program.first.searcher),
            haystack,
            walk: Walk::START,
            cursor: Cursor::fresh(),
            set: PhantomData,
        }
    }

    /// The number of patterns.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex_set!(["a", "b"]).len(), 2);
    /// ```
    #[inline]
    pub const fn len(&self) -> usize {
        self.program.patterns.len()
    }

    /// Whether the set has no patterns.
    ///
    /// ```
    /// assert!(regex_aot::RegexSet::empty().is_empty());
    /// ```
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.program.patterns.is_empty()
    }

    /// The patterns as they were written, in order.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex_set!(["a+", "b"]).patterns(), ["a+", "b"]);
    /// ```
    #[inline]
    pub const fn patterns(&self) -> &'static [&'static str] {
        self.program.patterns
    }
}

impl Default for RegexSet {
    fn default() -> RegexSet {
        RegexSet::empty()
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}

/// The iterator of [`RegexSet::find_iter`].
#[derive(Clone, Debug)]
pub struct SetFindIter<'r, 'h> {
    search: Entry<'static>,
    pub(super) haystack: &'h Haystack,
    walk: Walk,
    cursor: Cursor,
    set: PhantomData<&'r RegexSet>,
}

impl<'h> Iterator for SetFindIter<'_, 'h> {
    type Item = (usize, Match<'h>);

    #[inline]
    fn next(&mut self) -> Option<(usize, Match<'h>)> {
        let (pattern, span, _) = self.advance()?;
        Some((pattern, Match::at(self.haystack, span)))
    }
}

impl SetFindIter<'_, '_> {
    /// The next match's pattern and span, and where its search began.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Option<(usize, Span, usize)> {
        let (haystack, mut pattern, mut from) = (self.haystack, 0, 0);
        let span = self.walk.next(haystack, |at| {
            from = at;
            self.search
                .find_in_set(raw(haystack), at, &mut self.cursor, &mut pattern)
        })?;
        Some((pattern, span, from))
    }
}

impl FusedIterator for SetFindIter<'_, '_> {}
