//! An NFA as the compiler builds it, and the writer of its table.

use alloc::vec::Vec;

use super::{ACCEPT, Counts, LOOK, OPERATION_BITS, READ_SET, READ_SYMBOL, SAVE, SPLIT};
use crate::automata::alphabet::Symbol;
use crate::automata::space::LARGE_SPACE;
use crate::table::PatternId;
use crate::table::Writer;
use crate::text::look::{Context, Look};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NfaStateId(pub u32);

/// An index into [`NfaGraph::sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(pub u32);

#[derive(Clone, Copy, Debug)]
pub enum NfaState {
    Read(SetId, NfaStateId),
    /// The first is preferred.
    Split(NfaStateId, NfaStateId),
    Look(Look, NfaStateId),
    /// Writes the position to a slot.
    Save(u32, NfaStateId),
    Accept(PatternId),
}

impl NfaState {
    pub(crate) fn is_reader(&self) -> bool {
        matches!(self, NfaState::Read(..) | NfaState::Accept(_))
    }
}

/// A nondeterministic automaton with ordered choices.
#[derive(Clone, Debug)]
pub struct NfaGraph {
    pub states: Vec<NfaState>,
    /// Sets of symbols, each in ascending order.
    pub sets: Vec<Vec<Symbol>>,
    pub start: NfaStateId,
    /// For each state, if any has one.
    pub ranks: Vec<Option<CopyRank>>,
}

/// Where a state stands among its like in the copies of a counted repetition. From a lower rank,
/// everything matches that does from a higher one.
#[derive(Clone, Copy, Debug)]
pub struct CopyRank {
    /// The state of rank zero.
    pub family: NfaStateId,
    pub rank: u32,
    /// How many ranks there are.
    pub copies: u32,
}

impl NfaGraph {
    fn counts(&self) -> Counts {
        let mut counts = Counts {
            states: self.states.len(),
            ..Counts::default()
        };
        for state in &self.states {
            counts.readers += usize::from(state.is_reader());
            counts.splits += usize::from(matches!(state, NfaState::Split(..)));
        }
        counts
    }

    /// Whether some text could make its simulation use the heap.
    pub fn needs_heap(&self) -> bool {
        self.counts().space_for(1) > LARGE_SPACE
    }

    /// The table that [`super::Nfa::new`] reads, for an alphabet whose symbols have these `contexts`.
    pub fn write(&self, contexts: &[Context], is_anchored: bool) -> Vec<u8> {
        let counts = self.counts();
        let mut next_numbers = [counts.readers as u32, 0];
        let number = |state: &NfaState| {
            let next = &mut next_numbers[usize::from(state.is_reader())];
            core::mem::replace(next, *next + 1)
        };
        let renumbered: Vec<u32> = self.states.iter().map(number).collect();
        let id = |state: NfaStateId| renumbered[state.0 as usize];

        let (set_len, mut sets) = (contexts.len().div_ceil(8), Vec::new());
        let reads = self.sets.iter().map(|set| match set[..] {
            [symbol] => (READ_SYMBOL, symbol.0),
            _ => {
                let row = sets.len();
                sets.resize(row + set_len, 0);
                set.iter()
                    .for_each(|symbol| sets[row + symbol.0 as usize / 8] |= 1 << (symbol.0 % 8));
                (READ_SET, (row / set_len) as u32)
            }
        });
        let reads: Vec<(usize, u32)> = reads.collect();

        let (mut table, mut looks) = (alloc::vec![0; 2 * counts.states], Vec::new());
        for (state, &number) in self.states.iter().zip(&renumbered) {
            let (operation, next, argument) = match *state {
                NfaState::Read(set, next) => {
                    (reads[set.0 as usize].0, id(next), reads[set.0 as usize].1)
                }
                NfaState::Accept(pattern) => (ACCEPT, 0, pattern.0),
                NfaState::Split(first, second) => (SPLIT, id(first), id(second)),
                NfaState::Look(Look(pairs), next) => {
                    let halves = [pairs as u32, (pairs >> 32) as u32];
                    let index = looks
                        .iter()
                        .position(|&known| known == halves)
                        .unwrap_or(looks.len());
                    looks.extend((index == looks.len()).then_some(halves));
                    (LOOK, id(next), index as u32)
                }
                NfaState::Save(slot, next) => (SAVE, id(next), slot),
            };
            table[2 * number as usize] = next << OPERATION_BITS | operation as u32;
            table[2 * number as usize + 1] = argument;
        }
        // Without assertions, all contexts are alike.
        let context = |&own: &Context| if looks.is_empty() { Context::Edge } else { own } as u8;
        let table = Writer::default()
            .bytes(&Vec::from_iter(contexts.iter().map(context)))
            .number(counts.states)
            .number(counts.readers)
            .number(counts.splits)
            .number(id(self.start) as usize)
            .flag(is_anchored)
            .number(set_len)
            .numbers(&table, 4)
            .bytes(&sets)
            .numbers(looks.as_flattened(), 4);
        [&fingerprint(&table.0).to_le_bytes()[..], &table.0].concat()
    }
}

/// Each round is a bijection of the hash so far, and spreads every bit of its input over all the others.
fn fingerprint(mut table: &[u8]) -> u64 {
    let mut hash = table.len() as u64;
    while let [byte, rest @ ..] = table {
        let mixed = (hash ^ *byte as u64) as u128 * 0x9E37_79B9_7F4A_7C15;
        (hash, table) = (mixed as u64 ^ (mixed as u64) >> 32, rest);
    }
    hash
}
