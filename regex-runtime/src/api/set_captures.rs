//! The groups of a set's matches, and replacing by them.

use alloc::borrow::Cow;
use core::iter::FusedIterator;

use regex_aot_engine::search::outline::Parts;

use super::replace::Edited;
use super::{Captures, Haystack, NoExpand, Owned, RegexSet, Replacer, SetFindIter, append, raw};
use crate::engine::{Cursor, Span};
use crate::support::GroupOffsets;

impl RegexSet {
    /// The matches of [`find_iter`](Self::find_iter), each with the index of its pattern and that pattern's groups.
    ///
    /// ```
    /// let set = regex_aot::regex_set!([r"(?<n>\d+)px", r"#(?<hex>[0-9a-f]{3})"]);
    ///
    /// let found: Vec<_> = set.captures_iter("#fa0 12px").map(|(index, c)| (index, c[1].to_owned())).collect();
    /// assert_eq!(found, [(1, "fa0".into()), (0, "12".into())]);
    /// ```
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetCaptureMatches<'r, 'h> {
        SetCaptureMatches {
            set: self,
            matches: self.find_iter(haystack),
        }
    }

    /// Replaces the matches of [`find_iter`](Self::find_iter). It borrows a haystack that has none.
    ///
    /// ```
    /// use regex_aot::{Captures, regex_set};
    ///
    /// let set = regex_set!([r"ghp_\w+", r"(password)=\S+"]);
    /// let clean = set.replace_all("ghp_ab12 password=x", |index: usize, captures: &Captures| match index {
    ///     0 => "[token]".to_owned(),
    ///     _ => format!("{}=***", &captures[1]),
    /// });
    /// assert_eq!(clean, "[token] password=***");
    /// ```
    pub fn replace_all<'h, R: SetReplacer>(
        &self,
        haystack: &'h Haystack,
        mut rep: R,
    ) -> Cow<'h, Haystack> {
        let mut edited = Edited::new(haystack);
        for (index, captures) in self.captures_iter(haystack) {
            rep.replace_member(index, &captures, edited.cut(captures.get_match()));
        }
        edited.finish()
    }

    /// The groups of the match `span` of one pattern, which a search from `from` with this `cursor` has found.
    pub(super) fn captures_of<'h>(
        &self,
        index: usize,
        haystack: &'h Haystack,
        (span, from): (Span, usize),
        cursor: &mut Cursor,
    ) -> Captures<'h> {
        let member = &self.program.members[index];
        let mut offsets = GroupOffsets::zeroed(member.names.len());
        match member.search {
            // No pattern of the set matched at an earlier start, so the first match of this one is the same.
            Some(search) => _ = search.captures(raw(haystack), from, cursor, offsets.slots()),
            None => Parts::new(self.program.outline).get(index).find_groups(
                raw(haystack),
                span,
                offsets.slots(),
            ),
        }
        Captures {
            haystack,
            base: 0,
            names: member.names,
            static_len: member.static_captures_len,
            offsets,
        }
    }
}

/// The iterator of [`RegexSet::captures_iter`].
///
/// ```
/// let mut found = regex_aot::regex_set!(["a", "(b)"]).captures_iter("b");
/// assert!(found.next().is_some_and(|(index, captures)| index == 1 && captures.len() == 2));
/// ```
#[derive(Clone, Debug)]
pub struct SetCaptureMatches<'r, 'h> {
    set: &'r RegexSet,
    matches: SetFindIter<'r, 'h>,
}

impl<'h> Iterator for SetCaptureMatches<'_, 'h> {
    type Item = (usize, Captures<'h>);

    fn next(&mut self) -> Option<(usize, Captures<'h>)> {
        let (index, span, from) = self.matches.advance()?;
        let (haystack, cursor) = (self.matches.haystack, &mut Cursor::fresh());
        Some((
            index,
            self.set.captures_of(index, haystack, (span, from), cursor),
        ))
    }
}

impl FusedIterator for SetCaptureMatches<'_, '_> {}

/// What replaces the matches of a set: a closure that takes the pattern's index and its groups, or one
/// template for all patterns, as for a [`Replacer`].
///
/// ```
/// let set = regex_aot::regex_set!([r"(key)=\w+", r"(pin) \d+"]);
/// assert_eq!(set.replace_all("key=a, pin 12", "[$1]"), "[key], [pin]");
/// ```
pub trait SetReplacer {
    /// Appends the replacement of a match of the pattern `index` to `dst`.
    fn replace_member(&mut self, index: usize, caps: &Captures<'_>, dst: &mut Owned);
}

impl<F, T> SetReplacer for F
where
    F: FnMut(usize, &Captures<'_>) -> T,
    T: AsRef<Haystack>,
{
    fn replace_member(&mut self, index: usize, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(index, caps).as_ref());
    }
}

impl SetReplacer for NoExpand<'_> {
    fn replace_member(&mut self, _: usize, caps: &Captures<'_>, dst: &mut Owned) {
        self.replace_append(caps, dst);
    }
}
