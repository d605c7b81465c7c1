//! The groups of a match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use super::{Haystack, Match, Regex, quoted};
use crate::support::{GroupOffsets, Names, from_fn};

/// A match and what each of its groups matched. Group 0 is the whole match.
///
/// Indexing by number or name gives a group's text, and panics if the group is absent.
///
/// ```
/// let size = regex_aot::regex!(r"(?<count>\d+)(px)?").captures("width: 80").unwrap();
/// assert_eq!(&size["count"], "80");
/// assert_eq!(size.get(2), None);
/// ```
#[derive(Clone)]
pub struct Captures<'h> {
    pub(super) haystack: &'h Haystack,
    /// The offset of the haystack in an input that arrives in pieces.
    pub(super) base: usize,
    /// Empty for a run-time pattern, whose names are with the offsets.
    pub(super) names: &'static [Option<&'static str>],
    pub(super) static_len: Option<usize>,
    pub(super) offsets: GroupOffsets,
}

#[expect(clippy::len_without_is_empty, reason = "group 0 is always there")]
impl<'h> Captures<'h> {
    /// Storage for a search. It must not reach the user until a match has filled it.
    #[inline]
    pub(super) fn blank(regex: &Regex, haystack: &'h Haystack) -> Captures<'h> {
        Captures {
            haystack,
            base: 0,
            names: regex.program.names,
            static_len: regex.static_captures_len(),
            offsets: regex.blank_offsets(),
        }
    }

    #[inline(always)]
    pub(super) fn names(&self) -> Names<'_> {
        self.offsets.names_or(self.names)
    }

    /// Group number `i`, unless it does not exist or took no part in the match.
    ///
    /// ```
    /// let groups = regex_aot::regex!("(a)|(b)").captures("b").unwrap();
    /// assert!(groups.get(1).is_none() && groups.get(2).is_some());
    /// ```
    #[inline]
    pub fn get(&self, i: usize) -> Option<Match<'h>> {
        Some(Match::at(self.haystack, self.offsets.span(i)?).after(self.base))
    }

    /// The whole match.
    ///
    /// ```
    /// let groups = regex_aot::regex!("a(b)").captures("cab").unwrap();
    /// assert_eq!(groups.get_match().range(), 1..3);
    /// ```
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        Match::at(self.haystack, self.offsets.whole()).after(self.base)
    }

    /// The group of that name, unless it does not exist or took no part in the match.
    ///
    /// ```
    /// let groups = regex_aot::regex!(r"(?<unit>[kM])B").captures("4 kB").unwrap();
    /// assert_eq!(groups.name("unit").unwrap().start(), 2);
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.names().index_in(name.as_bytes(), &self.offsets)?)
    }

    /// The text of the whole match, and of the `N` groups that took part in it.
    ///
    /// # Panics
    ///
    /// Unless exactly `N` groups take part in every match of the pattern.
    ///
    /// ```
    /// let groups = regex_aot::regex!(r"'(\w+)'|<(\w+)>").captures("a <tag>").unwrap();
    /// assert_eq!(groups.extract(), ("<tag>", ["tag"]));
    /// ```
    #[inline]
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h Haystack, [&'h Haystack; N]) {
        let Some(len) = self.static_len else {
            panic!("number of capture groups can vary in a match");
        };
        let len = len - 1;
        assert!(N == len, "asked for {N} groups, but must ask for {len}");
        let whole = self.get_match().text();
        let mut texts = [whole; N];
        let present = (1..self.len()).filter_map(|i| self.get(i));
        for (text, group) in texts.iter_mut().zip(present) {
            *text = group.text();
        }
        (whole, texts)
    }

    /// Every group in order, starting with the whole match.
    ///
    /// ```
    /// let groups = regex_aot::regex!("(a)?(b)").captures("b").unwrap();
    /// let present: Vec<_> = groups.iter().map(|group| group.is_some()).collect();
    /// assert_eq!(present, [true, false, true]);
    /// ```
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches {
            captures: self,
            indices: 0..self.len(),
        }
    }

    /// The number of groups in the pattern, absent ones and the whole match included.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex!("(a)?b").captures("b").unwrap().len(), 2);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.offsets.len()
    }
}

impl Index<usize> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    fn index(&self, i: usize) -> &Haystack {
        match self.get(i) {
            Some(group) => group.text(),
            None => panic!("no group at index '{i}'"),
        }
    }
}

impl Index<&str> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    fn index(&self, name: &str) -> &Haystack {
        match self.name(name) {
            Some(group) => group.text(),
            None => panic!("no group named '{name}'"),
        }
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |(i, group): (usize, Option<_>)| {
            let key = from_fn(move |f| match self.names().get(i) {
                Some(name) => write!(f, "{i}/{name:?}"),
                None => write!(f, "{i}"),
            });
            let value = from_fn(move |f| match &group {
                Some(group) => write!(f, "{:?}/{:?}", Match::range(group), quoted(group.text())),
                None => f.write_str("None"),
            });
            (key, value)
        };
        let groups = from_fn(|f| {
            let entries = self.iter().enumerate().map(entry);
            f.debug_map().entries(entries).finish()
        });
        f.debug_tuple("Captures").field(&groups).finish()
    }
}

/// The iterator of [`Captures::iter`].
#[derive(Clone, Debug)]
pub struct SubCaptureMatches<'c, 'h> {
    captures: &'c Captures<'h>,
    indices: Range<usize>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Option<Match<'h>>> {
        self.indices.next().map(|i| self.captures.get(i))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
impl FusedIterator for SubCaptureMatches<'_, '_> {}

/// The iterator of [`Regex::capture_names`].
#[derive(Clone, Debug)]
pub struct CaptureNames<'r> {
    pub(super) regex: &'r Regex,
    pub(super) groups: Range<usize>,
}

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Option<&'r str>> {
        self.groups
            .next()
            .map(|group| self.regex.names().get(group))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}

/// The offsets of groups, in storage that [`Regex::captures_read`] fills again and again.
///
/// ```
/// let re = regex_aot::regex!(r"(\d+)%");
/// let mut locations = re.capture_locations();
/// for (line, digits) in [("at 75%", Some((3, 5))), ("done", None)] {
///     re.captures_read(&mut locations, line);
///     assert_eq!(locations.get(1), digits);
/// }
/// ```
#[derive(Clone, Debug)]
pub struct CaptureLocations {
    pub(super) offsets: GroupOffsets,
    /// A miss leaves the offsets unspecified.
    pub(super) matched: bool,
    #[cfg(feature = "grep-matcher")]
    pub(super) names: &'static [Option<&'static str>],
    #[cfg(feature = "dynamic")]
    pub(super) scratch: super::dynamic::Scratch,
}

#[expect(clippy::len_without_is_empty, reason = "group 0 is always there")]
impl CaptureLocations {
    /// The start and end of group `i`, if the last search matched and the group took part.
    #[inline]
    pub fn get(&self, i: usize) -> Option<(usize, usize)> {
        let span = self.offsets.span(i).filter(|_| self.matched)?;
        Some((span.start(), span.end()))
    }

    /// The number of groups in the pattern, the whole match included.
    #[inline]
    pub fn len(&self) -> usize {
        self.offsets.len()
    }
}

#[cfg(feature = "grep-matcher")]
impl CaptureLocations {
    /// Of the groups with the name of the group `first`, the one that took part.
    #[allow(dead_code, reason = "only patterns on bytes are matchers")]
    pub(crate) fn latest_namesake(&self, first: usize) -> usize {
        self.offsets
            .names_or(self.names)
            .latest_namesake(first, &self.offsets)
    }
}
