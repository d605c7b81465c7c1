//! A compiled pattern and its searches.
//!
//! Every method is inlined and hands on only the operation that it needs, never the whole program.

use core::fmt;

use super::{
    Budgeted, CaptureLocations, CaptureMatches, CaptureNames, Captures, Haystack, Match, Matches,
    Split, SplitN,
};
use crate::engine::{Goal, Program};
#[cfg(not(feature = "dynamic"))]
use crate::support::NeedsTheDynamicFeature;
use crate::support::{GroupOffsets, Names, first_position};

/// A pattern that was compiled with your program. The `regex!` macro makes one.
///
/// It holds no lock, cache or other state, so any number of threads can search with it at once.
/// With the feature `dynamic`, `Regex::new` makes one at run time, which has the regex crate's.
///
/// A search finds the match that starts first. Among those it prefers earlier alternatives, and
/// longer or shorter repetitions as the quantifiers say.
///
/// ```
/// use regex_aot::{Regex, regex};
///
/// static VERSION: &Regex = regex!(r"(\d+)\.(\d+)");
///
/// let (_, [major, minor]) = VERSION.captures("rustc 1.95").unwrap().extract();
/// assert_eq!((major, minor), ("1", "95"));
/// ```
#[derive(Clone)]
pub struct Regex {
    pub(super) program: Program,
    /// If present, it does the searching.
    #[cfg(feature = "dynamic")]
    pub(super) dynamic: Option<alloc::boxed::Box<super::dynamic::Dynamic>>,
}

impl Regex {
    #[doc(hidden)]
    pub const fn from_program(program: Program) -> Regex {
        assert!(
            GroupOffsets::can_hold(program.names.len()),
            "a pattern with more than 15 capture groups needs the heap: enable the `alloc` \
             feature of regex-aot, or write `(?:...)` for the groups that you do not read"
        );
        Regex {
            program,
            #[cfg(feature = "dynamic")]
            dynamic: None,
        }
    }

    /// Makes a call say which feature it needs. rustc would otherwise suggest `from_program`.
    #[cfg(not(feature = "dynamic"))]
    #[doc(hidden)]
    pub fn new(_: impl NeedsTheDynamicFeature) -> Result<Regex, core::convert::Infallible> {
        unreachable!("no type implements the trait")
    }

    /// The pattern, if its text says all that it means. A `RegexBuilder` has options of its own.
    #[cfg(feature = "grep-matcher")]
    #[allow(dead_code, reason = "only patterns on bytes are matchers")]
    pub(crate) fn compiled_pattern(&self) -> Option<&str> {
        #[cfg(feature = "dynamic")]
        if self.dynamic.is_some() {
            return None;
        }
        Some(self.program.pattern)
    }

    #[inline]
    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    #[inline]
    pub(crate) fn names(&self) -> Names<'_> {
        Names {
            compiled: self.program.names,
            #[cfg(feature = "dynamic")]
            shared: self.dynamic.as_ref().map_or(&[], |dynamic| &dynamic.names),
        }
    }

    #[inline(always)]
    pub(super) fn blank_offsets(&self) -> GroupOffsets {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = &self.dynamic {
            return GroupOffsets::named(&dynamic.names);
        }
        GroupOffsets::zeroed(self.program.names.len())
    }

    /// Whether the pattern matches anywhere in the haystack. This is the cheapest search.
    ///
    /// ```
    /// let re = regex_aot::regex!(r"\bcat\b");
    /// assert!(re.is_match("a cat sat"));
    /// assert!(!re.is_match("concatenate"));
    /// ```
    #[inline]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Like [`is_match`](Self::is_match), from an offset as in [`find_at`](Self::find_at).
    ///
    /// ```
    /// assert!(!regex_aot::regex!(r"^b").is_match_at("ab", 1));
    /// ```
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        let test = self.operation(self.program.is_match);
        first_position(haystack, start).is_some_and(|at| test.is_match(haystack, at))
    }

    /// The first match.
    ///
    /// ```
    /// let found = regex_aot::regex!(r"\d+").find("gate 12, seat 7").unwrap();
    /// assert_eq!(found.range(), 5..7);
    /// ```
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The first match that starts at or after `start`.
    ///
    /// Anchors, word boundaries and look-behind still see the text before `start`, which they would
    /// not in a slice. In a `&str`, an offset inside a character means the end of that character.
    ///
    /// # Panics
    ///
    /// If `start > haystack.len() + 1`.
    ///
    /// ```
    /// let re = regex_aot::regex!(r"\b\d");
    /// assert_eq!(re.find_at("12 3", 1).unwrap().start(), 3);
    /// ```
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Match<'h>> {
        let search = self.operation(self.program.main);
        let entered = search.enter(haystack, first_position(haystack, start)?)?;
        let span = search.find(haystack, entered.at, &mut entered.cursor(Goal::Preferred))?;
        Some(Match::at(haystack, span))
    }

    /// Every match, in order and without overlap.
    ///
    /// An empty match is left out if it lies where the previous match ended.
    ///
    /// ```
    /// let re = regex_aot::regex!(r"\d*");
    /// let spans: Vec<_> = re.find_iter("12ab").map(|found| found.range()).collect();
    /// assert_eq!(spans, [0..2, 3..3, 4..4]);
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> Matches<'r, 'h> {
        Matches::new(self, haystack)
    }

    /// The first match with its groups. It allocates only for more than 15 groups.
    ///
    /// ```
    /// let pair = regex_aot::regex!(r"(?<key>\w+)=(\w+)").captures("mode=fast").unwrap();
    /// assert_eq!((&pair["key"], &pair[2]), ("mode", "fast"));
    /// ```
    #[inline(always)]
    pub fn captures<'h>(&self, haystack: &'h Haystack) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// Like [`captures`](Self::captures), from an offset as in [`find_at`](Self::find_at).
    ///
    /// ```
    /// let pair = regex_aot::regex!(r"(\w)=(\d)").captures_at("a=1 b=2", 1).unwrap();
    /// assert_eq!(&pair[1], "b");
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Captures<'h>> {
        let search = self.operation(self.program.main);
        let entered = search.enter(haystack, first_position(haystack, start)?)?;
        let mut offsets = self.blank_offsets();
        // Not `then_some`, and no `Captures` before the match: each move of one is a `memcpy`.
        if !search.captures(
            haystack,
            entered.at,
            &mut entered.cursor(Goal::Preferred),
            offsets.slots(),
        ) {
            return None;
        }
        Some(Captures {
            haystack,
            base: 0,
            names: self.program.names,
            static_len: self.static_captures_len(),
            offsets,
        })
    }

    /// The matches of [`find_iter`](Self::find_iter), each with its groups.
    ///
    /// ```
    /// let re = regex_aot::regex!(r"(\w)=(\d)");
    /// let pairs: Vec<_> = re.captures_iter("a=1 b=2").map(|pair| pair.extract().1).collect();
    /// assert_eq!(pairs, [["a", "1"], ["b", "2"]]);
    /// ```
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> CaptureMatches<'r, 'h> {
        CaptureMatches::new(self, haystack)
    }

    /// Like [`captures`](Self::captures), into storage that you reuse. Returns the whole match.
    ///
    /// ```
    /// let re = regex_aot::regex!(r"(\w+)@(\w+)");
    /// let mut locations = re.capture_locations();
    /// assert!(re.captures_read(&mut locations, "root@host").is_some());
    /// assert_eq!(locations.get(2), Some((5, 9)));
    /// ```
    #[inline]
    pub fn captures_read<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Haystack,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locs, haystack, 0)
    }

    /// Like [`captures_read`](Self::captures_read), from an offset as in
    /// [`find_at`](Self::find_at).
    ///
    /// ```
    /// let re = regex_aot::regex!(r"#(\d)");
    /// let mut locations = re.capture_locations();
    /// re.captures_read_at(&mut locations, "#1 #2", 1);
    /// assert_eq!(locations.get(1), Some((4, 5)));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locs: &mut CaptureLocations,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Match<'h>> {
        if locs.len() != self.captures_len() {
            *locs = self.capture_locations();
        }
        locs.matched = first_position(haystack, start).is_some_and(|at| {
            let slots = locs.offsets.slots();
            #[cfg(feature = "dynamic")]
            if let Some(dynamic) = &self.dynamic {
                return dynamic.captures_reusing(&mut locs.scratch, haystack, at, slots);
            }
            self.program
                .main
                .first_captures(super::raw(haystack), at, slots)
        });
        locs.matched
            .then(|| Match::at(haystack, locs.offsets.whole()))
    }

    /// The offset at which the search became sure of a match.
    ///
    /// Some match ends there. Which one depends on how the pattern was compiled.
    ///
    /// ```
    /// let end = regex_aot::regex!(r"\d+").shortest_match("no 1234").unwrap();
    /// assert!((4..=7).contains(&end));
    /// ```
    #[inline]
    pub fn shortest_match(&self, haystack: &Haystack) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// Like [`shortest_match`](Self::shortest_match), from an offset as in
    /// [`find_at`](Self::find_at).
    ///
    /// ```
    /// assert_eq!(regex_aot::regex!("ab").shortest_match_at("abab", 1), Some(4));
    /// ```
    #[inline]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Haystack, start: usize) -> Option<usize> {
        let search = self.operation(self.program.main);
        search.shortest_match(haystack, first_position(haystack, start)?)
    }

    /// The text before, between and after the matches. Pieces can be empty.
    ///
    /// ```
    /// let pieces: Vec<_> = regex_aot::regex!(r"\s*,\s*").split("a , b,,c").collect();
    /// assert_eq!(pieces, ["a", "b", "", "c"]);
    /// ```
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Haystack) -> Split<'r, 'h> {
        Split::new(self, haystack)
    }

    /// At most `limit` pieces of [`split`](Self::split). The last holds the rest of the haystack.
    ///
    /// ```
    /// let pieces: Vec<_> = regex_aot::regex!(r" +").splitn("say  it twice", 2).collect();
    /// assert_eq!(pieces, ["say", "it twice"]);
    /// ```
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Haystack, limit: usize) -> SplitN<'r, 'h> {
        SplitN::new(self.split(haystack), limit)
    }

    /// Searches that give up after `steps` steps of backtracking, for text that you do not trust.
    ///
    /// Each search gets the whole budget, and so does each match of an iterator. A regular pattern
    /// does not backtrack, so it never exceeds a budget.
    ///
    /// ```
    /// let doubled = regex_aot::regex!(r"\b(\w+) \1\b").with_budget(10_000);
    /// assert_eq!(doubled.is_match("it is is so"), Ok(true));
    /// ```
    #[inline]
    pub const fn with_budget(&self, steps: u64) -> Budgeted<'_> {
        Budgeted::new(self, steps)
    }

    /// The pattern as it was written.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex!(r"\d+").as_str(), r"\d+");
    /// ```
    #[inline]
    pub const fn as_str(&self) -> &str {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = &self.dynamic {
            return &dynamic.pattern;
        }
        self.program.pattern
    }

    /// The name of each group, if it has one, starting with the whole match.
    ///
    /// ```
    /// let names: Vec<_> = regex_aot::regex!(r"(?<sign>-)?(\d)").capture_names().collect();
    /// assert_eq!(names, [None, Some("sign"), None]);
    /// ```
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames {
            regex: self,
            groups: 0..self.captures_len(),
        }
    }

    /// The number of groups. The whole match counts as one.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex!("(a)|(b)").captures_len(), 3);
    /// ```
    #[inline]
    pub const fn captures_len(&self) -> usize {
        #[cfg(feature = "dynamic")]
        if let Some(dynamic) = &self.dynamic {
            return dynamic.group_count;
        }
        self.program.names.len()
    }

    /// The number of groups that take part in a match, if that is the same for all matches.
    /// The whole match counts as one.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex!("(a)|(b)").static_captures_len(), Some(2));
    /// assert_eq!(regex_aot::regex!("(a)?b").static_captures_len(), None);
    /// ```
    #[inline]
    pub const fn static_captures_len(&self) -> Option<usize> {
        self.program.static_captures_len
    }

    /// Empty storage for [`captures_read`](Self::captures_read).
    ///
    /// ```
    /// let locations = regex_aot::regex!("(a)(b)").capture_locations();
    /// assert_eq!((locations.len(), locations.get(0)), (3, None));
    /// ```
    #[inline]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations {
            offsets: GroupOffsets::zeroed(self.captures_len()),
            matched: false,
            #[cfg(feature = "grep-matcher")]
            names: self.program.names,
            #[cfg(feature = "dynamic")]
            scratch: super::dynamic::Scratch::default(),
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}
