//! Runs of one class, in an attempt.

use super::fuel::Fuel;
use super::members::ByteSet;
use crate::table::record;
use crate::utf8;

/// The members of a class.
#[derive(Clone, Copy)]
pub(super) struct Class<'a> {
    pub narrow: ByteSet<'a>,
    /// The first and last character of each range outside ASCII.
    pub wide: &'a [u8],
}

impl Class<'_> {
    /// The end of the member at `at`.
    #[inline(always)]
    fn step(self, haystack: &[u8], at: usize) -> Option<usize> {
        match *haystack.get(at)? {
            byte if self.narrow.has(byte) => Some(at + 1),
            0x80.. if !self.wide.is_empty() => self.wide_step(haystack, at),
            _ => None,
        }
    }

    #[inline(never)]
    fn wide_step(self, haystack: &[u8], at: usize) -> Option<usize> {
        let (character, width) = utf8::decode_wide(haystack, at)?;
        let (mut low, mut high) = (0, self.wide.len() / 8);
        while low < high {
            let middle = (low + high) / 2;
            match record(self.wide, middle) {
                [first, _] if (character as usize) < first => high = middle,
                [_, last] if character as usize > last => low = middle + 1,
                _ => return Some(at + width),
            }
        }
        None
    }
}

/// A repetition of one class. Its methods move `at` to the next end that the guard allows, and say
/// whether there is one. If there may be more, they `push` a position and a limit to resume from.
pub(super) struct Run<'a> {
    pub haystack: &'a [u8],
    pub class: Class<'a>,
    pub min: usize,
    pub max: usize,
    pub guard: ByteSet<'a>,
}

impl Run<'_> {
    /// Takes up to `count` members, and says whether there were so many.
    #[inline(always)]
    fn take(&self, at: &mut usize, mut count: usize) -> bool {
        loop {
            let len = self.narrow_len(*at, count, |_| true);
            (*at, count) = (*at + len, count - len);
            match (count > 0)
                .then(|| self.class.step(self.haystack, *at))
                .flatten()
            {
                Some(end) => (*at, count) = (end, count - 1),
                None => return count == 0,
            }
        }
    }

    /// How many members of one byte, up to `most`, come at `at` and satisfy `goes_on`.
    #[inline(always)]
    fn narrow_len(&self, at: usize, most: usize, goes_on: impl Fn(u8) -> bool) -> usize {
        let rest = self.haystack.get(at..).unwrap_or_default();
        let rest = &rest[..most.min(rest.len())];
        let ends = |&byte: &u8| !(self.class.narrow.has(byte) & goes_on(byte));
        rest.iter().position(ends).unwrap_or(rest.len())
    }

    #[inline(always)]
    pub fn greedy(
        &self,
        at: &mut usize,
        resumed: Option<usize>,
        gives_back: bool,
        fuel: &mut Fuel,
        mut push: impl FnMut(usize, usize),
    ) -> bool {
        let before = |at: usize| match self.class.wide {
            [] => at - 1,
            _ => utf8::last_lead(self.haystack, at),
        };
        let least = match resumed {
            Some(least) => least,
            None if !self.take(at, self.min) => return false,
            None => {
                let least = *at;
                self.take(at, self.max - self.min);
                least
            }
        };
        if !gives_back {
            return true;
        }
        let longest = *at;
        while *at > least && !self.guard.allows(self.haystack, *at) {
            *at = before(*at);
        }
        fuel.burn(longest - *at, longest);
        if *at > least {
            push(before(*at), least);
        }
        true
    }

    #[inline(always)]
    pub fn lazy(
        &self,
        at: &mut usize,
        resumed: Option<usize>,
        mut push: impl FnMut(usize, usize),
    ) -> bool {
        if resumed.is_none() && !self.take(at, self.min) {
            return false;
        }
        let mut left = resumed.unwrap_or(self.max - self.min);
        loop {
            let len = self.narrow_len(*at, left, |byte| !self.guard.has(byte));
            (*at, left) = (*at + len, left - len);
            let later = self.class.step(self.haystack, *at).filter(|_| left > 0);
            match (self.guard.allows(self.haystack, *at), later) {
                (true, Some(later)) => {
                    push(later, left - 1);
                    return true;
                }
                (false, Some(later)) => (*at, left) = (later, left - 1),
                (is_allowed, None) => return is_allowed,
            }
        }
    }
}
