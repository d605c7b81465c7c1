//! Finds the groups or the end of a short match by a depth-first walk that visits each split once at
//! each position. It is several times faster than following all paths together.

use core::ops::Range;

use super::{Nfa, Op};
use crate::PatternId;
use crate::kernels::{InlineVec, with_zeros};

const BITS: usize = usize::BITS as usize;
/// Eight kilobytes each, which leaves nearly all of a small stack to the caller.
const VISITED_WORDS: usize = 1024;
const MAX_PENDING: usize = 512;

#[derive(Clone, Copy)]
enum Pending {
    Explore { state: u32, at: usize },
    Restore { slot: u32, value: usize },
}

/// Fills `slots` for the match `span`, or gives up if its fixed space does not suffice.
pub(super) fn groups(
    nfa: &Nfa<'_>,
    haystack: &[u8],
    span: &Range<usize>,
    slots: &mut [usize],
) -> Option<()> {
    walk_on_stack(nfa, haystack, span, End::Known, slots).map(drop)
}

/// The end and the pattern of the preferred match from `start`. It gives up where a path goes further
/// than its fixed space allows, and if there is no match.
pub(super) fn end(nfa: &Nfa<'_>, haystack: &[u8], start: usize) -> Option<(usize, PatternId)> {
    let row = nfa.counts.states - nfa.counts.readers;
    let reach = (VISITED_WORDS * BITS).checked_div(row)?.checked_sub(1)?;
    let span = start..haystack.len().min(start + reach);
    walk_on_stack(nfa, haystack, &span, End::Sought, &mut [])
}

/// What the end of a walk's span is.
#[derive(Clone, Copy, PartialEq)]
enum End {
    /// That of the match.
    Known,
    /// As far as the walk can look for that.
    Sought,
}

fn walk_on_stack(
    nfa: &Nfa<'_>,
    haystack: &[u8],
    span: &Range<usize>,
    end: End,
    slots: &mut [usize],
) -> Option<(usize, PatternId)> {
    let bits = (nfa.counts.states - nfa.counts.readers).checked_mul(span.end - span.start + 1)?;
    let mut outcome = None;
    with_zeros::<VISITED_WORDS>(bits.div_ceil(BITS), &mut |visited| {
        outcome = walk(nfa, haystack, span, end, slots, visited)
    });
    outcome
}

/// Every state that reads nothing has a bit at each position, as in the simulation, so that both
/// break a loop that matches nothing at the same place.
fn walk(
    nfa: &Nfa<'_>,
    haystack: &[u8],
    span: &Range<usize>,
    end: End,
    slots: &mut [usize],
    visited: &mut [usize],
) -> Option<(usize, PatternId)> {
    let row = nfa.counts.states - nfa.counts.readers;
    let mut pending = InlineVec::<Pending, MAX_PENDING>::new();
    let (mut state, mut at) = (nfa.start, span.start);
    loop {
        let is_new = state < nfa.counts.readers || {
            let bit = (at - span.start) * row + state - nfa.counts.readers;
            let (word, mask) = (visited.get_mut(bit / BITS)?, 1 << (bit % BITS));
            core::mem::replace(word, *word | mask) & mask == 0
        };
        match nfa.op(state) {
            _ if !is_new => {}
            Op::Accept(pattern) if at == span.end || end == End::Sought => {
                return Some((at, pattern));
            }
            Op::Read { next } if at < span.end => {
                let read = nfa.alphabet.read_compactly(haystack, at);
                if nfa.reads(state, read.symbol) {
                    (state, at) = (next, at + read.width);
                    continue;
                }
            }
            Op::Read { .. } if end == End::Sought && at < haystack.len() => return None,
            Op::Split { first, second } => {
                pending
                    .push(Pending::Explore {
                        state: second as u32,
                        at,
                    })
                    .then_some(())?;
                state = first;
                continue;
            }
            Op::Look { look, next } if nfa.between(haystack, at).satisfies(look) => {
                state = next;
                continue;
            }
            Op::Save { next, .. } if end == End::Sought => {
                state = next;
                continue;
            }
            Op::Save { slot, next } => {
                let value = core::mem::replace(slots.get_mut(slot)?, at);
                pending
                    .push(Pending::Restore {
                        slot: slot as u32,
                        value,
                    })
                    .then_some(())?;
                state = next;
                continue;
            }
            _ => {}
        }
        (state, at) = loop {
            match pending.pop()? {
                Pending::Explore { state, at } => break (state as usize, at),
                Pending::Restore { slot, value } => *slots.get_mut(slot as usize)? = value,
            }
        };
    }
}
