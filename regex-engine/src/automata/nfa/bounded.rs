//! Finds the groups of a short match by a depth-first walk that visits each split once at
//! each position. It is several times faster than following all paths together.

use core::ops::Range;

use super::{Nfa, Op};
use crate::account::count_work;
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

impl Nfa<'_> {
    /// Sets the groups that take part in the match `span`, or gives up if its fixed space does not suffice.
    pub(crate) fn add_groups(
        &self,
        haystack: &[u8],
        span: &Range<usize>,
        slots: &mut [usize],
    ) -> Option<()> {
        let bits =
            (self.counts.states - self.counts.readers).checked_mul(span.end - span.start + 1)?;
        let mut outcome = None;
        with_zeros::<usize, VISITED_WORDS>(bits.div_ceil(BITS), &mut |visited| {
            outcome = walk(self, haystack, span, slots, visited)
        });
        outcome
    }
}

/// Every state that reads nothing has a bit at each position, as in the simulation, so that both
/// break a loop that matches nothing at the same place.
fn walk(
    nfa: &Nfa<'_>,
    haystack: &[u8],
    span: &Range<usize>,
    slots: &mut [usize],
    visited: &mut [usize],
) -> Option<()> {
    let row = nfa.counts.states - nfa.counts.readers;
    let mut pending = InlineVec::<Pending, MAX_PENDING>::new();
    let (mut state, mut at) = (nfa.start, span.start);
    loop {
        count_work(1);
        let is_new = state < nfa.counts.readers || {
            let bit = (at - span.start) * row + state - nfa.counts.readers;
            let (word, mask) = (visited.get_mut(bit / BITS)?, 1 << (bit % BITS));
            core::mem::replace(word, *word | mask) & mask == 0
        };
        match nfa.op(state) {
            _ if !is_new => {}
            Op::Accept(_) if at == span.end => return Some(()),
            Op::Read { next } if at < span.end => {
                let read = nfa.alphabet.read_compactly(haystack, at);
                if nfa.reads(state, read.symbol) {
                    (state, at) = (next, at + read.width);
                    continue;
                }
            }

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
