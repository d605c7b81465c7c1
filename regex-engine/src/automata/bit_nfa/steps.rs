//! The steps of a set of positions. A set holds the positions that have just read.

use core::ops::Range;

use super::set::{Set, word};
use super::{ACCEPT, BitNfa, MAX_WORDS, START};
use crate::automata::nfa::Between;
use crate::table::{corrupt, head, read_u16};
use crate::text::look::{Context, Look};

/// A text meets few sets of jumping positions, so a run remembers where so many of them led. That is at
/// most 8 KiB, which takes no longer to clear than a few busy steps do.
const RECENT_JUMPS: usize = 64;

/// Calls a method for the width of the automaton's sets, which then stay in registers.
macro_rules! by_width {
    ($nfa:ident.$method:ident($($argument:expr),*)) => {
        match $nfa.words {
            1 => $nfa.$method::<1>($($argument),*),
            2 => $nfa.$method::<2>($($argument),*),
            4 => $nfa.$method::<4>($($argument),*),
            _ => $nfa.$method::<MAX_WORDS>($($argument),*),
        }
    };
}

/// Where a run of steps stopped. No match starts between its first position and `idle`.
pub(crate) enum Stop {
    Match { idle: usize, end: usize },
    Idle(usize),
    Limit { idle: usize, end: usize },
}

/// The contexts of a step. Few steps need them, so most callers only say where they are.
#[derive(Clone, Copy)]
pub(crate) enum Sides<'t> {
    At(&'t [u8], usize),
    Known(Between),
}

/// The sets in [`BitNfa::kinds`].
#[derive(Clone, Copy)]
struct Kinds<const W: usize> {
    shifts: Set<W>,
    loops: Set<W>,
    jumpers: Set<W>,
    lookers: Set<W>,
}

impl<const W: usize> Kinds<W> {
    #[inline(always)]
    const fn without_jumps(&self, live: Set<W>) -> Set<W> {
        live.and(self.shifts).shifted_up().or(live.and(self.loops))
    }
}

impl BitNfa<'_> {
    /// Makes `live`, which is empty, the set before the first symbol.
    pub(crate) const fn start(live: &mut [u64]) {
        live[0] = 1 << START;
    }

    /// Takes one `symbol`, unless a match ends before it, and says whether one does.
    pub(crate) const fn step(&self, live: &mut [u64], symbol: usize, sides: Sides<'_>) -> bool {
        by_width!(self.step_words(live, symbol, sides))
    }

    /// Takes the symbols that start in `range`. From `idle_from` on, it stops where no match is
    /// under way.
    pub(crate) fn run(
        &self,
        live: &mut [u64],
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
    ) -> Stop {
        by_width!(self.run_words(live, haystack, range, idle_from))
    }

    const fn restart_bit(&self) -> u64 {
        (!self.is_anchored as u64) << START
    }

    /// Whether a match ends at the end of the `haystack`, where the set is `live`.
    pub(crate) fn ends_with(&self, live: &mut [u64], haystack: &[u8]) -> bool {
        let edge = self.alphabet.of_context(Context::Edge);
        self.step(live, edge, Sides::At(haystack, haystack.len()))
    }

    #[inline(always)]
    const fn holds(&self, look: u64, sides: Sides<'_>) -> bool {
        look == Look::ALWAYS.0
            || match sides {
                Sides::At(haystack, at) => Between::at(self.alphabet, haystack, at),
                Sides::Known(between) => between,
            }
            .satisfies(Look(look))
    }

    /// Where the `waiting` positions jump. It may leave out those that are not `wanted`.
    #[inline(always)]
    const fn jump<const W: usize>(
        &self,
        mut waiting: Set<W>,
        wanted: Set<W>,
        sides: Sides<'_>,
    ) -> Set<W> {
        let mut reached = Set([0; W]);
        while !waiting.is_empty() {
            let mut offset = read_u16(self.jump_offsets, waiting.first());
            waiting = waiting.without(Set::read(self.jumps, offset));
            let mut landings = word(self.jumps, offset + W);
            while landings > 0 {
                (offset, landings) = (offset + W + 1, landings - 1);
                let (look, targets) = (word(self.jumps, offset), Set::read(self.jumps, offset + 1));
                if look == Look::ALWAYS.0
                    || (!targets.and(wanted).is_empty() && self.holds(look, sides))
                {
                    reached = reached.or(targets);
                }
            }
        }
        reached
    }

    #[inline(always)]
    const fn kinds<const W: usize>(&self) -> Kinds<W> {
        Kinds {
            shifts: Set::read(self.kinds, 0),
            loops: Set::read(self.kinds, W),
            jumpers: Set::read(self.kinds, 2 * W),
            lookers: Set::read(self.kinds, 3 * W),
        }
    }

    const fn step_words<const W: usize>(
        &self,
        live: &mut [u64],
        symbol: usize,
        sides: Sides<'_>,
    ) -> bool {
        let Some(live) = live.first_chunk_mut::<W>() else {
            corrupt()
        };
        let (kinds, readers) = (self.kinds(), Set::read(self.readers, symbol * W));
        let jumped = self.jump(
            Set(*live).and(kinds.jumpers.or(kinds.lookers)),
            readers,
            sides,
        );
        let Set(mut next) = kinds.without_jumps(Set(*live)).or(jumped).and(readers);
        if next[0] & 1 << ACCEPT != 0 {
            return true;
        }
        next[0] |= self.restart_bit();
        *live = next;
        false
    }

    #[inline(never)]
    fn run_words<const W: usize>(
        &self,
        kept: &mut [u64],
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
    ) -> Stop {
        let Some(kept) = kept.first_chunk_mut::<W>() else {
            corrupt()
        };
        let (kinds, restart) = (self.kinds(), self.restart_bit());
        let idle_from = if restart == 0 { 0 } else { idle_from };
        let (mut live, mut at, mut idle) = (Set(*kept), range.start, range.start);
        // Without assertions, where a set jumps depends on nothing else. The empty one goes nowhere.
        let mut recent = [(Set([0; W]), Set([0; W])); RECENT_JUMPS];
        let (text, narrow) = (head(haystack, range.end), self.alphabet.narrow);
        let watched = kinds.jumpers.or(kinds.lookers);
        let (mut last_waiting, mut last_jumped) = recent[0];
        let stop = loop {
            // Most steps read one byte, assert nothing, and jump as the one before did. The loop below
            // takes the others, and those after which it might stop.
            while let Some(&symbol) = text.get(at).and_then(|&byte| narrow.get(usize::from(byte))) {
                if !live.and(watched).differences(last_waiting).is_empty() {
                    break;
                }
                let readers = Set::read(self.readers, usize::from(symbol) * W);
                let next = kinds.without_jumps(live).or(last_jumped).and(readers);
                if next.0[0] & 1 << ACCEPT != 0 || (at + 1 >= idle_from && next.is_empty()) {
                    break;
                }
                at += 1;
                idle = if next.is_empty() { at } else { idle };
                live = next;
                live.0[0] |= restart;
            }
            if at >= range.end {
                break Stop::Limit { idle, end: at };
            }
            let read = self.alphabet.read_compactly(haystack, at);
            let (readers, sides) = (
                Set::read(self.readers, read.symbol * W),
                Sides::At(haystack, at),
            );
            let waiting = live.and(kinds.jumpers);
            let (known, jumped) = &mut recent[waiting.hash() % RECENT_JUMPS];
            if !known.differences(waiting).is_empty() {
                (*known, *jumped) = (waiting, self.jump(waiting, readers, sides));
            }
            (last_waiting, last_jumped) = (waiting, *jumped);
            let looked = self.jump(live.and(kinds.lookers), readers, sides);
            live = kinds
                .without_jumps(live)
                .or(*jumped)
                .or(looked)
                .and(readers);
            if live.0[0] & 1 << ACCEPT != 0 {
                break Stop::Match { idle, end: at };
            }
            at += read.width;
            idle = if live.is_empty() { at } else { idle };
            live.0[0] |= restart;
            if idle >= idle_from && idle == at {
                break Stop::Idle(at);
            }
        };
        *kept = live.0;
        crate::account::count_work(at - range.start);
        stop
    }
}
