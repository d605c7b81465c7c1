//! Tries a member at some starts, by backtracking over its steps.

use core::ops::Range;

use super::members::{Backup, ByteSet, Member, record, widened};
use super::{Filtered, MAX_FRAMES, op};
use crate::kernels::InlineVec;
use crate::literals::word_at;
use crate::look::{Assertion, Look};
use crate::span::Span;
use crate::table::{Fields, corrupt};
use crate::text::Fold;
use crate::{trie, utf8};

/// The work of a choice. A unit is one byte of a run.
const CHOICE_WORK: usize = 8;
/// Allowed even at a rate of zero, which lets tests stop attempts half way.
const FIRST_CHOICES: usize = 3 * CHOICE_WORK;
/// The bytes whose work is allowed before any progress.
const HEAD_START: usize = 256;
/// The bytes whose work a member may always do at a hit, so that it does not pay for another's waste.
const LEAST_SHARE: usize = 16;

/// The work that attempts may still do. It keeps a search linear.
pub(super) struct Fuel {
    left: usize,
    rate: usize,
    /// The furthest position that has been paid for.
    reached: usize,
    /// The text that an attempt reads counts as progress, like the text up to a hit.
    is_patient: bool,
}

impl Fuel {
    pub const fn new(table: &Filtered<'_>, at: usize, is_patient: bool) -> Fuel {
        Fuel {
            left: HEAD_START * table.rate + FIRST_CHOICES,
            rate: table.rate,
            reached: at,
            is_patient,
        }
    }

    #[inline(always)]
    fn earn(&mut self, at: usize) {
        let progress = at.saturating_sub(self.reached);
        self.reached += progress;
        self.left = self.left.saturating_add(progress.saturating_mul(self.rate));
    }

    #[inline(always)]
    pub fn reach_hit(&mut self, hit: usize) {
        self.earn(hit);
        self.left = self.left.max(LEAST_SHARE * self.rate);
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize) {
        self.left = self.left.saturating_sub(work);
    }

    /// Counts `work` that led to `at`, and says whether the attempt may go on.
    #[inline(always)]
    fn burn(&mut self, work: usize, at: usize) -> bool {
        if work >= self.left && self.is_patient {
            self.earn(at);
        }
        self.spend(work);
        self.left > 0
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Match(Span),
    Fail,
    /// The attempt at this start ran out of fuel or of frames. Those before it failed.
    Unsure(usize),
}

/// Which end of a match an attempt is after.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Preferred,
    Earliest,
}

/// A step to come back to.
#[derive(Clone, Copy)]
struct Frame {
    step: usize,
    at: usize,
    /// A greedy run's least end, the count that a lazy run may still take, or a word's least rank.
    limit: usize,
}

/// The members of a class.
#[derive(Clone, Copy)]
struct Class<'a> {
    narrow: ByteSet<'a>,
    /// The first and last character of each range outside ASCII.
    wide: &'a [u8],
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

impl Filtered<'_> {
    /// The match of `member` at the first of `starts` that has one. It sets the slots of the groups
    /// that take part.
    #[inline(always)]
    pub(super) fn attempts(
        &self,
        haystack: &[u8],
        member: &Member,
        starts: Range<usize>,
        end: End,
        fuel: &mut Fuel,
        slots: &mut [usize],
    ) -> Verdict {
        let guard = self.byte_set(member.guard);
        let mut unlimited = Fuel {
            left: usize::MAX,
            ..*fuel
        };
        let fuel = if matches!(member.backup, Backup::None) {
            &mut unlimited
        } else {
            fuel
        };
        for start in starts.filter(|&start| guard.allows(haystack, start)) {
            match self.attempt(haystack, member.start, start, end, fuel, slots) {
                Verdict::Fail if fuel.burn(CHOICE_WORK, start) => {}
                Verdict::Fail => return Verdict::Unsure(start),
                verdict => return verdict,
            }
        }
        if fuel.left == 0 {
            Verdict::Unsure(haystack.len())
        } else {
            Verdict::Fail
        }
    }

    #[inline(always)]
    fn class(&self, narrow: usize, wide: usize) -> Class<'_> {
        Class {
            narrow: self.byte_set(32 * narrow),
            wide: if wide == 0 {
                &[]
            } else {
                Fields(&self.pool[wide..]).bytes()
            },
        }
    }

    #[inline(never)]
    fn attempt(
        &self,
        haystack: &[u8],
        mut step: usize,
        start: usize,
        end: End,
        fuel: &mut Fuel,
        slots: &mut [usize],
    ) -> Verdict {
        let mut frames = InlineVec::<Frame, MAX_FRAMES>::new();
        let (mut at, mut verdict) = (start, Verdict::Fail);
        // The limit of the frame that the step is resumed from.
        let mut resumed = None;
        loop {
            let [head, next, a, b, c, d] = record(self.steps, step);
            let (extra, from) = (head >> 8, at);
            let word = |low: usize, high: usize| (high as u64) << 32 | low as u64;
            let mut has_room = true;
            let mut push = |at, limit| has_room = frames.push(Frame { step, at, limit });
            // Each arm gives the step to go on with, or none to go back.
            let onward = match (head % 256, resumed.take()) {
                (op::MATCH, _) if end == End::Preferred => {
                    return Verdict::Match(Span::new(start, at));
                }
                (op::MATCH, _) => {
                    if !matches!(verdict, Verdict::Match(span) if span.end() <= at) {
                        verdict = Verdict::Match(Span::new(start, at));
                    }
                    None
                }
                (op::BYTES, _) => {
                    at += extra;
                    let is_equal = word_at(haystack, from) & word(c, d) == word(a, b);
                    (is_equal && at <= haystack.len()).then_some(next)
                }
                (operation @ (op::GREEDY | op::LAZY | op::POSSESSIVE), resumed) => {
                    let run = Run {
                        haystack,
                        class: self.class(extra, a),
                        min: b,
                        max: widened(c),
                        guard: self.byte_set(d),
                    };
                    let is_found = match operation {
                        op::LAZY => run.lazy(&mut at, resumed, push),
                        _ => run.greedy(&mut at, resumed, operation == op::GREEDY, fuel, push),
                    };
                    if !fuel.burn(CHOICE_WORK + at.abs_diff(from), at) {
                        return Verdict::Unsure(start);
                    }
                    is_found.then_some(next)
                }
                (op::SPLIT, Some(_)) => Some(b),
                (op::SPLIT, None) => {
                    if !fuel.burn(CHOICE_WORK, at) {
                        return Verdict::Unsure(start);
                    }
                    let allows = |guard| self.byte_set(guard).allows(haystack, at);
                    match (allows(a), allows(c)) {
                        (true, true) => {
                            push(at, 0);
                            Some(next)
                        }
                        (true, false) => Some(next),
                        (false, is_allowed) => is_allowed.then_some(b),
                    }
                }
                (op::LOOK, _) => Assertion::new(Look(word(a, b)))
                    .holds(haystack, at)
                    .then_some(next),
                (op::SAVE, Some(earlier)) => {
                    slots[a] = earlier;
                    None
                }
                (op::SAVE, None) => {
                    if let Some(slot) = slots.get_mut(a) {
                        push(at, core::mem::replace(slot, at));
                    }
                    Some(next)
                }
                (op::WORDS, least_rank) => {
                    let fold = [Fold::Exact, Fold::Ascii, Fold::Unicode][extra];
                    let least_rank = least_rank.unwrap_or(0);
                    let found =
                        trie::preferred_word(&self.pool[a..], fold, haystack, at, least_rank);
                    if !fuel.burn(4 * CHOICE_WORK, at) {
                        return Verdict::Unsure(start);
                    }
                    found.map(|found| {
                        if found.has_rival {
                            push(from, found.rank + 1);
                        }
                        at = found.end;
                        next
                    })
                }
                _ => corrupt(),
            };
            if !has_room {
                return Verdict::Unsure(start);
            }
            match onward {
                Some(next) => step = next,
                None => match frames.pop() {
                    Some(frame) => (step, at, resumed) = (frame.step, frame.at, Some(frame.limit)),
                    None => return verdict,
                },
            }
        }
    }
}

/// A repetition of one class. Its methods move `at` to the next end that the guard allows, and say
/// whether there is one. If there may be more, they `push` a position and a limit to resume from.
struct Run<'a> {
    haystack: &'a [u8],
    class: Class<'a>,
    min: usize,
    max: usize,
    guard: ByteSet<'a>,
}

impl Run<'_> {
    /// Takes up to `count` members, and says whether there were so many.
    #[inline(always)]
    fn take(&self, at: &mut usize, count: usize) -> bool {
        (0..count).all(|_| {
            self.class
                .step(self.haystack, *at)
                .map(|end| *at = end)
                .is_some()
        })
    }

    #[inline(always)]
    fn greedy(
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
    fn lazy(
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
