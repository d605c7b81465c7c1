//! Tries a member at some starts, by backtracking over its steps.

use core::ops::Range;

use super::fuel::{CHOICE_WORK, Fuel};
use super::members::{Backup, Member, widened};
use super::run::{Class, Run};
use super::{Filtered, MAX_FRAMES, STEP_NUMBERS, Scope, op};
use crate::kernels::InlineVec;
use crate::literals::word_at;
use crate::look::{Assertion, Look};
use crate::span::Span;
use crate::table::{Fields, corrupt, read_u32, record};
use crate::text::{Fold, back_chars};
use crate::trie;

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
        let mut unlimited = Fuel::UNLIMITED;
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
        if fuel.is_spent() {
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
                (op::ENTER, Some(_)) => (extra != 0).then_some(a),
                (op::ENTER, None) => {
                    push(at, 0);
                    Some(next)
                }
                (op::LEAVE, _) => {
                    let is_entry = |frame: &&Frame| {
                        read_u32(self.steps, STEP_NUMBERS * frame.step) % 256 == op::ENTER
                    };
                    let mut choices = frames.as_mut_slice().iter().enumerate();
                    let Some((depth, &entry)) = choices.rfind(|(_, frame)| is_entry(frame)) else {
                        corrupt()
                    };
                    let is_through = a != Scope::Behind as usize || at == entry.at;
                    if is_through {
                        frames.truncate(depth);
                        at = if a == Scope::Atomic as usize {
                            at
                        } else {
                            entry.at
                        };
                    }
                    (is_through && extra == 0).then_some(next)
                }
                (op::BACK, _) => {
                    let earlier = if extra == 0 {
                        at.checked_sub(a)
                    } else {
                        back_chars(haystack, at, a)
                    };
                    at = earlier.unwrap_or(at);
                    earlier.map(|_| next)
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
