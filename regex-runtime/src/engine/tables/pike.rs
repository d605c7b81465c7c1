//! Simulates an NFA by following all its paths together, in order of preference.
//!
//! A thread carries only as many slots as fit a fixed amount of stack. Which path wins does not
//! depend on the slots, so a pattern with more of them takes several passes.

use core::ops::Range;

use super::super::kernels::with_zeros;
use super::super::meter::UNSURE;
use super::super::{Span, UNSET};
use super::nfa::{Nfa, Op};

/// The sizes of working space, in words. Each has a stack frame of its own, so that a small
/// pattern does not need a large stack.
const SMALL_SPACE: usize = 2048;
const MEDIUM_SPACE: usize = 10 * 1024;
const LARGE_SPACE: usize = 32 * 1024;

/// Marks an entry of the work stack that restores a slot to the value beneath it.
const RESTORE: usize = 1 << (usize::BITS - 1);

/// The first match from `at`, and its pattern; see [`Plan::fall_back`](crate::engine::Plan).
pub(super) fn search(
    nfa: &Nfa,
    haystack: &[u8],
    at: usize,
    hold: usize,
    earliest: bool,
) -> (Span, usize) {
    let mut start = [UNSET];
    let mut found = (UNSET, 0);
    with_space(space_for(nfa, 1), &mut |space| {
        let task = Task {
            at,
            limit: haystack.len(),
            hold,
            earliest,
            is_anchored: nfa.is_anchored,
        };
        found = Simulation::run(nfa, haystack, &task, 0..1, space, &mut start);
    });
    (
        Span {
            start: start[0],
            end: found.0,
        },
        found.1,
    )
}

/// Fills `slots` for the match `span`.
pub(super) fn groups(nfa: &Nfa, haystack: &[u8], span: Span, slots: &mut [usize]) {
    let mut width = slots.len() - 2;
    while width > 1 && space_for(nfa, width) > MEDIUM_SPACE {
        width = width.div_ceil(2);
    }
    let task = Task {
        at: span.start,
        limit: span.end,
        hold: usize::MAX,
        earliest: false,
        is_anchored: true,
    };
    with_space(space_for(nfa, width), &mut |space| {
        for (pass, part) in slots[2..].chunks_mut(width).enumerate() {
            let first = 2 + pass * width;
            Simulation::run(nfa, haystack, &task, first..first + part.len(), space, part);
        }
    });
}

/// Two lists of threads, the slots of the path being followed, the visited bits, and a stack with
/// an entry for each split and two for each save.
fn space_for(nfa: &Nfa, width: usize) -> usize {
    let others = nfa.len() - nfa.readers - nfa.splits;
    2 * nfa.readers * (1 + width) + width + visited_words(nfa) + nfa.splits + 2 * others
}

fn visited_words(nfa: &Nfa) -> usize {
    nfa.len().div_ceil(usize::BITS as usize)
}

fn with_space(words: usize, task: &mut dyn FnMut(&mut [usize])) {
    let on_stack = match words {
        ..=SMALL_SPACE => with_zeros::<SMALL_SPACE>,
        _ if words <= MEDIUM_SPACE => with_zeros::<MEDIUM_SPACE>,
        #[cfg(feature = "alloc")]
        _ if words > LARGE_SPACE => return task(&mut alloc::vec![0; words]),
        _ => with_zeros::<LARGE_SPACE>,
    };
    on_stack(words, task).expect("the compiler limits the automaton's size");
}

struct Task {
    at: usize,
    /// Nothing after this position is consumed.
    limit: usize,
    hold: usize,
    earliest: bool,
    is_anchored: bool,
}

struct Simulation<'a> {
    nfa: &'a Nfa,
    /// The slots that threads carry. Slot 0 is where the thread began.
    carried: Range<usize>,
    /// The threads for the next position: a state and its slots each.
    threads: &'a mut [usize],
    threads_len: usize,
    path: &'a mut [usize],
    visited: &'a mut [usize],
    stack: &'a mut [usize],
}

impl Simulation<'_> {
    /// Returns the match's end and pattern, and leaves its slots in `found`.
    fn run(
        nfa: &Nfa,
        haystack: &[u8],
        task: &Task,
        carried: Range<usize>,
        space: &mut [usize],
        found: &mut [usize],
    ) -> (usize, usize) {
        let width = carried.len();
        let (mut current, space) = space.split_at_mut(nfa.readers * (1 + width));
        let (threads, space) = space.split_at_mut(current.len());
        let (path, space) = space.split_at_mut(width);
        let (visited, stack) = space.split_at_mut(visited_words(nfa));
        visited.fill(0);
        let mut this = Simulation {
            nfa,
            carried,
            threads,
            threads_len: 0,
            path,
            visited,
            stack,
        };
        let (mut at, mut outcome) = (task.at, (UNSET, 0));
        let mut pair = nfa.pair(haystack, at);
        loop {
            let may_start = outcome.0 == UNSET && (at == task.at || !task.is_anchored);
            if this.threads_len == 0 && !may_start {
                return outcome;
            }
            if this.threads_len == 0 && at >= task.hold {
                found[0] = at;
                return (UNSURE, 0);
            }
            if may_start {
                this.path.fill(UNSET);
                if this.carried.start == 0 {
                    this.path[0] = at;
                }
                this.follow(nfa.start, at, pair);
            }
            core::mem::swap(&mut current, &mut this.threads);
            let current_len = core::mem::take(&mut this.threads_len);
            this.visited.fill(0);
            let read = (at < task.limit).then(|| nfa.alphabet.read_any(haystack, at));
            let next_at = at + read.map_or(0, |read| read.1);
            pair = nfa.pair(haystack, next_at);
            for thread in current[..current_len].chunks_exact(1 + width) {
                match (nfa.op(thread[0]), read) {
                    (Op::Accept { pattern }, _) => {
                        found.copy_from_slice(&thread[1..]);
                        outcome = (at, pattern);
                        break;
                    }
                    (Op::Read { next }, Some((symbol, _))) if nfa.reads(thread[0], symbol) => {
                        copy_slots(this.path, &thread[1..]);
                        this.follow(next, next_at, pair);
                    }
                    _ => {}
                }
            }
            if read.is_none() || (task.earliest && outcome.0 != UNSET) {
                return outcome;
            }
            at = next_at;
        }
    }

    /// Adds a thread for each unvisited reader that `state` leads to without reading.
    #[inline(never)]
    fn follow(&mut self, mut state: usize, at: usize, pair: u8) {
        const BITS: usize = usize::BITS as usize;
        let mut depth = 0;
        loop {
            let (word, bit) = (&mut self.visited[state / BITS], 1 << (state % BITS));
            let is_new = *word & bit == 0;
            *word |= bit;
            match self.nfa.op(state) {
                _ if !is_new => {}
                Op::Read { .. } | Op::Accept { .. } => {
                    let thread = &mut self.threads[self.threads_len..][..1 + self.path.len()];
                    thread[0] = state;
                    copy_slots(&mut thread[1..], self.path);
                    self.threads_len += thread.len();
                }
                Op::Split { first, second } => {
                    self.stack[depth] = second;
                    (state, depth) = (first, depth + 1);
                    continue;
                }
                Op::Look { pairs, next } => {
                    if pairs >> pair & 1 != 0 {
                        state = next;
                        continue;
                    }
                }
                Op::Save { slot, next } => {
                    if self.carried.contains(&slot) {
                        let index = slot - self.carried.start;
                        self.stack[depth] = core::mem::replace(&mut self.path[index], at);
                        self.stack[depth + 1] = RESTORE | index;
                        depth += 2;
                    }
                    state = next;
                    continue;
                }
            }
            state = loop {
                let Some(top) = depth.checked_sub(1) else {
                    return;
                };
                depth = top;
                if self.stack[top] & RESTORE == 0 {
                    break self.stack[top];
                }
                depth -= 1;
                self.path[self.stack[top] ^ RESTORE] = self.stack[depth];
            };
        }
    }
}

/// A search carries one slot, which is not worth a call to `memcpy`.
#[inline(always)]
fn copy_slots(to: &mut [usize], from: &[usize]) {
    match (to, from) {
        ([to], [from]) => *to = *from,
        (to, from) => to.copy_from_slice(from),
    }
}
