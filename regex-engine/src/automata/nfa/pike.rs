//! Simulates an NFA by following all its paths together, in order of preference.
//!
//! A thread carries a limited number of slots. Which path wins does not depend on them, so a pattern
//! with more takes several passes.

use core::ops::Range;

use super::{Between, Nfa, Op};
use crate::account::count_work;
use crate::automata::alphabet::Read;
use crate::automata::space::{LARGE_SPACE, with_space};
use crate::table::{INLINE_GROUPS, UNSET, corrupt};

/// A caller that has more slots than this has them on the heap.
const MAX_WIDTH: usize = 2 * (INLINE_GROUPS - 1);

/// Marks an entry of the work stack that restores a slot to the value beneath it.
const RESTORE: usize = 1 << (usize::BITS - 1);

/// The start of the leftmost-first match within `span`.
pub(super) fn start(nfa: &Nfa<'_>, haystack: &[u8], span: Range<usize>) -> Option<usize> {
    let mut start = [UNSET];
    Simulation {
        nfa,
        haystack,
        span,
        is_anchored: false,
        may_allocate: false,
    }
    .run(0, &mut start);
    Some(start[0]).filter(|&start| start != UNSET)
}

/// Fills `slots` for the match `span`.
pub(super) fn groups(nfa: &Nfa<'_>, haystack: &[u8], span: &Range<usize>, slots: &mut [usize]) {
    let may_allocate = cfg!(feature = "alloc") && slots.len() - 2 > MAX_WIDTH;
    let mut width = MAX_WIDTH.min(slots.len() - 2);
    while !may_allocate && width > 1 && nfa.counts.space_for(width) > LARGE_SPACE {
        width = width.div_ceil(2);
    }
    let simulation = Simulation {
        nfa,
        haystack,
        span: span.clone(),
        is_anchored: true,
        may_allocate,
    };
    let groups = slots.get_mut(2..).unwrap_or_default();
    for (pass, part) in groups.chunks_mut(width.max(1)).enumerate() {
        simulation.run(2 + pass * width, part);
    }
}

struct Simulation<'a> {
    nfa: &'a Nfa<'a>,
    haystack: &'a [u8],
    /// Nothing outside it is consumed.
    span: Range<usize>,
    is_anchored: bool,
    /// The heap is better than a large frame, because the caller uses it anyway.
    may_allocate: bool,
}

/// A position, with all that a path through it can test.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    between: Between,
    /// The symbol that starts there.
    next: Option<Read>,
}

impl Simulation<'_> {
    /// Leaves the match's slots from `first` on in `found`.
    fn run(&self, first: usize, found: &mut [usize]) {
        let needed = self.nfa.counts.space_for(found.len());
        with_space(needed, self.may_allocate, |space| {
            self.simulate(first, found, space.len() == needed, space)
        });
    }

    #[inline(always)]
    fn place(&self, at: usize) -> Place {
        let next =
            (at < self.span.end).then(|| self.nfa.alphabet.read_compactly(self.haystack, at));
        Place {
            at,
            between: self.nfa.between(self.haystack, at),
            next,
        }
    }

    /// [`Simulation::run`] in one space, or `None` if that overflows.
    fn simulate(
        &self,
        first: usize,
        found: &mut [usize],
        is_whole: bool,
        space: &mut [usize],
    ) -> Option<()> {
        let (nfa, width) = (self.nfa, found.len());
        let (path, space) = space.split_at_mut_checked(width)?;
        let (visited, space) = space.split_at_mut_checked(nfa.counts.visited_words())?;
        let (stack, space) = space.split_at_mut_checked(if is_whole {
            nfa.counts.stack_words()
        } else {
            space.len() / 4
        })?;
        let (mut current, threads) = space.split_at_mut_checked(space.len() / 2)?;
        let mut paths = Paths {
            nfa,
            carried: first..first + width,
            threads,
            threads_len: 0,
            path,
            visited,
            stack,
        };
        let (mut place, mut is_found) = (self.place(self.span.start), false);
        loop {
            let may_start = !is_found && (place.at == self.span.start || !self.is_anchored);
            if paths.threads_len == 0 && !may_start {
                return Some(());
            }
            if may_start {
                paths.path.fill(if first == 0 { place.at } else { UNSET });
                paths.follow(nfa.start, place)?;
            }
            core::mem::swap(&mut current, &mut paths.threads);
            let current_len = core::mem::take(&mut paths.threads_len);
            paths.visited.fill(0);
            let later = self.place(place.at + place.next.map_or(0, |next| next.width));
            for thread in current.get(..current_len)?.chunks_exact(1 + width) {
                let (&state, slots) = thread.split_first()?;
                match nfa.op(state) {
                    Op::Accept(_) => {
                        copy_slots(found, slots);
                        is_found = true;
                        break;
                    }
                    Op::Read { next } => {
                        copy_slots(paths.path, slots);
                        paths.follow(next, later)?;
                    }
                    _ => {}
                }
            }
            if place.next.is_none() {
                return Some(());
            }
            place = later;
        }
    }
}

/// The paths that reach one position.
struct Paths<'a> {
    nfa: &'a Nfa<'a>,
    /// The slots that threads carry.
    carried: Range<usize>,
    /// A state and its slots for each path that matches there, or can read on.
    threads: &'a mut [usize],
    threads_len: usize,
    /// The slots of the path being followed.
    path: &'a mut [usize],
    visited: &'a mut [usize],
    stack: &'a mut [usize],
}

impl Paths<'_> {
    /// Adds the threads that `state` leads to without reading, unless they do not fit.
    #[inline(never)]
    fn follow(&mut self, mut state: usize, place: Place) -> Option<()> {
        const BITS: usize = usize::BITS as usize;
        let mut depth = 0;
        loop {
            count_work(1);
            let (word, bit) = (self.visited.get_mut(state / BITS)?, 1 << (state % BITS));
            let is_new = *word & bit == 0;
            *word |= bit;
            match self.nfa.op(state) {
                _ if !is_new => {}
                Op::Read { .. }
                    if !place
                        .next
                        .is_some_and(|next| self.nfa.reads(state, next.symbol)) => {}
                Op::Read { .. } | Op::Accept(_) => {
                    let end = self.threads_len + 1 + self.path.len();
                    let (head, slots) = self
                        .threads
                        .get_mut(self.threads_len..end)?
                        .split_first_mut()?;
                    copy_slots(slots, self.path);
                    (*head, self.threads_len) = (state, end);
                }
                Op::Split { first, second } => {
                    *self.stack.get_mut(depth)? = second;
                    (state, depth) = (first, depth + 1);
                    continue;
                }
                Op::Look { look, next } => {
                    if place.between.satisfies(look) {
                        state = next;
                        continue;
                    }
                }
                Op::Save { slot, next } => {
                    if self.carried.contains(&slot) {
                        let index = slot - self.carried.start;
                        let old = core::mem::replace(self.path.get_mut(index)?, place.at);
                        *self.stack.get_mut(depth..)?.first_chunk_mut()? = [old, RESTORE | index];
                        depth += 2;
                    }
                    state = next;
                    continue;
                }
            }
            state = loop {
                match *self.stack.get(..depth)? {
                    [.., old, top] if top & RESTORE != 0 => {
                        (*self.path.get_mut(top ^ RESTORE)?, depth) = (old, depth - 2)
                    }
                    [.., top] => {
                        depth -= 1;
                        break top;
                    }
                    [] => return Some(()),
                }
            };
        }
    }
}

/// A search carries one slot, which is not worth a call to `memcpy`.
#[inline(always)]
fn copy_slots(to: &mut [usize], from: &[usize]) {
    match (to, from) {
        ([to], [from]) => *to = *from,
        (to, from) if to.len() == from.len() => to.copy_from_slice(from),
        _ => corrupt(),
    }
}
