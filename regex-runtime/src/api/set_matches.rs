//! Which patterns of a set matched.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::support::Buffer;

const WORD_BITS: usize = u64::BITS as usize;

/// One bit for each pattern. 256 fit without the heap.
type Words = Buffer<u64, 4>;

/// The answer of [`RegexSet::matches`](super::RegexSet::matches). Iterating over it gives the
/// indices of the patterns that matched, in ascending order.
///
/// ```
/// let matches = regex_aot::regex_set!([r"\d", r"\s", r"[a-z]"]).matches("r2");
/// assert!(matches.matched_any() && !matches.matched_all());
/// assert!(matches.matched(0));
/// assert_eq!(matches.iter().collect::<Vec<_>>(), [0, 2]);
/// assert_eq!(matches.len(), 3);
/// ```
#[derive(Clone)]
pub struct SetMatches {
    words: Words,
    patterns: usize,
}

#[expect(
    clippy::len_without_is_empty,
    reason = "`is_empty` would be read as `!matched_any`"
)]
impl SetMatches {
    pub(super) const fn can_hold(patterns: usize) -> bool {
        Words::can_hold(patterns.div_ceil(WORD_BITS))
    }

    #[inline]
    pub(super) fn none_of(patterns: usize) -> SetMatches {
        let words = Words::zeroed(patterns.div_ceil(WORD_BITS));
        SetMatches { words, patterns }
    }

    #[inline]
    pub(super) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Whether at least one pattern matched.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.words.iter().any(|&word| word != 0)
    }

    /// Whether every pattern matched.
    #[inline]
    pub fn matched_all(&self) -> bool {
        let matched = self.words.iter().map(|word| word.count_ones() as usize);
        matched.sum::<usize>() == self.patterns
    }

    /// Whether the set has a pattern with this index, and it matched.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        let word = self.words.get(index / WORD_BITS);
        word.is_some_and(|word| word >> (index % WORD_BITS) & 1 == 1)
    }

    /// The number of patterns in the set, whether they matched or not.
    #[inline]
    pub fn len(&self) -> usize {
        self.patterns
    }

    /// The indices of the patterns that matched.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter {
            matches: self,
            unseen: 0..self.patterns,
        }
    }

    /// Removes from `unseen` everything up to the first pattern that matched, and returns that.
    #[inline]
    fn take_first(&self, unseen: &mut Range<usize>) -> Option<usize> {
        while unseen.start < unseen.end {
            let bit = unseen.start % WORD_BITS;
            match self.words[unseen.start / WORD_BITS] >> bit {
                0 => unseen.start += WORD_BITS - bit,
                ahead => return unseen.nth(ahead.trailing_zeros() as usize),
            }
        }
        None
    }
}

impl fmt::Debug for SetMatches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let indices = crate::support::from_fn(|f| f.debug_set().entries(self).finish());
        f.debug_tuple("SetMatches").field(&indices).finish()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    #[inline]
    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter {
            unseen: 0..self.patterns,
            matches: self,
        }
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    #[inline]
    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

/// The iterator of [`SetMatches::iter`].
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a> {
    matches: &'a SetMatches,
    unseen: Range<usize>,
}

/// The iterator that owns a [`SetMatches`].
#[derive(Clone, Debug)]
pub struct SetMatchesIntoIter {
    matches: SetMatches,
    unseen: Range<usize>,
}

macro_rules! index_iterators {
    ($($iterator:ty),*) => {$(
        impl Iterator for $iterator {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.matches.take_first(&mut self.unseen)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.unseen.len()))
            }
        }

        impl DoubleEndedIterator for $iterator {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.unseen.rfind(|&index| self.matches.matched(index))
            }
        }

        impl FusedIterator for $iterator {}
    )*};
}

index_iterators!(SetMatchesIter<'_>, SetMatchesIntoIter);
