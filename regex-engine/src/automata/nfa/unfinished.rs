//! What an NFA can say of a text that is not over: whether its threads wait for more.

use alloc::vec;
use alloc::vec::Vec;

use super::windows::later_copies;
use super::{ACCEPT, Counts, FAR_SLOT, LOOK, Nfa, OPERATION_BITS, Op, SAVE, SPLIT};
use crate::table::record;
use crate::text::look::{Context, Look};

/// What becomes of an attempt that has come to the end of the text so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// A thread that is preferred to any match needs to see what comes next.
    Waits,
    Matches,
    Fails,
}

impl Nfa<'_> {
    /// The fate of `threads`, in order of preference, at the end of `text`.
    pub(crate) fn fate(&self, threads: &[u32], text: &[u8]) -> Fate {
        let before = self.between(text, text.len()).before;
        let mut pending = Vec::from_iter(threads.iter().rev().map(|&thread| thread as usize));
        let mut seen = vec![0u64; self.counts.states.div_ceil(64)];
        while let Some(state) = pending.pop() {
            if seen[state / 64] >> (state % 64) & 1 != 0 {
                continue;
            }
            super::insert(&mut seen, state);
            match self.op(state) {
                Op::Read { .. } => return Fate::Waits,
                Op::Accept(_) => return Fate::Matches,
                Op::Look { look, .. } if look.peeks_after(before) => return Fate::Waits,
                Op::Look { look, next } => {
                    pending.extend(look.holds(before, Context::Edge).then_some(next))
                }
                Op::Split { first, second } => pending.extend([second, first]),
                Op::Save { next, .. } => pending.push(next),
            }
        }
        Fate::Fails
    }
}

/// Which states of an NFA count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    All,
    /// Those before any loop that can read far.
    Near,
}

/// A state's two numbers, as its table has them.
type Record = [usize; 2];

const fn operation(kind: usize, next: usize, argument: usize) -> Record {
    [next << OPERATION_BITS | kind, argument]
}

/// The reverse of an NFA, which starts in every state that waits for more text. Run back from the end
/// of a text, it matches at each start whose attempt could read past that end.
///
/// It is made when it is needed, so that a program holds only the forward NFA.
#[derive(Clone)]
pub struct Unfinished {
    states: Vec<u8>,
    looks: Vec<u8>,
    readers: usize,
    reach: Reach,
}

impl Unfinished {
    /// State `n` of the reverse is a choice among the edges that lead to state `n`. One more is its start.
    ///
    /// A window such as `.{0,200}` would start a thread in each of its copies, which makes every DFA state
    /// large. So it is entered only at its last copy, and each copy may jump to the first. The copies are
    /// alike, so that reads the same texts with one thread.
    pub fn new(nfa: &Nfa<'_>, reach: Reach) -> Unfinished {
        let start = nfa.counts.states;
        let mut builder = Builder {
            records: Vec::with_capacity(2 * start + 2),
        };
        builder.records.resize(start + 1, None);
        builder.add_choice(nfa.start, operation(ACCEPT, 0, 0));
        let later_copies = later_copies(nfa);
        let (mut pending, mut readers) = (vec![nfa.start], 1);
        while let Some(state) = pending.pop() {
            let [head, argument] = record(nfa.states, state);
            // A save does nothing in a lazy DFA, so it serves as a jump.
            let jump = operation(SAVE, state, 0);
            let same = operation(head % (1 << OPERATION_BITS), state, argument);
            let mut link = |to: usize, back: Record| {
                pending.extend(builder.records[to].is_none().then_some(to));
                builder.add_choice(to, back);
            };
            let waits = match nfa.op(state) {
                Op::Read { next } => {
                    link(next, same);
                    readers += 1;
                    later_copies[next].is_none()
                }
                Op::Look { look, next } => {
                    if look != Look::NEVER {
                        link(next, operation(LOOK, state, argument));
                    }
                    look.peeks()
                }
                Op::Split { first, second } => {
                    if let Some(window) = later_copies[state] {
                        link(if first == window.exit { second } else { first }, jump);
                        builder.add_choice(state, operation(SAVE, window.head, 0));
                    } else {
                        link(first, jump);
                        link(second, jump);
                    }
                    false
                }
                Op::Save { slot, next } => {
                    if reach == Reach::All || slot != FAR_SLOT as usize {
                        link(next, jump);
                    }
                    false
                }
                Op::Accept(_) => false,
            };
            if waits {
                builder.add_choice(start, jump);
            }
        }
        let (mut states, mut looks) = (Vec::with_capacity(8 * builder.records.len()), Vec::new());
        for (state, own) in builder.records.into_iter().enumerate() {
            // A jump to itself leads nowhere.
            let [head, argument] = own.unwrap_or(operation(SAVE, state, 0));
            states.extend_from_slice(&((argument as u64) << 32 | head as u64).to_le_bytes());
        }
        for index in 0..nfa.looks.len() / 8 {
            let [low, high] = record(nfa.looks, index);
            looks.extend(
                Look((high as u64) << 32 | low as u64)
                    .reversed()
                    .0
                    .to_le_bytes(),
            );
        }
        Unfinished {
            states,
            looks,
            readers,
            reach,
        }
    }

    /// As an NFA for a lazy DFA. `forward` is the one that it was made from.
    pub fn as_nfa<'a>(&'a self, forward: &Nfa<'a>) -> Nfa<'a> {
        let (states, [low, high]) = (self.states.len() / 8, forward.fingerprint);
        Nfa {
            fingerprint: [!low, high ^ self.reach as u32],
            counts: Counts {
                states,
                readers: self.readers,
                splits: (states - forward.counts.states) / 2,
            },
            start: forward.counts.states,
            is_anchored: true,
            states: &self.states,
            looks: &self.looks,
            ..*forward
        }
    }
}

struct Builder {
    /// None for a state that no edge has led to yet.
    records: Vec<Option<Record>>,
}

impl Builder {
    /// Each choice after a state's first adds two states, and makes one a split.
    fn add_choice(&mut self, state: usize, choice: Record) {
        let Some(earlier) = self.records[state].replace(choice) else {
            return;
        };
        let free = self.records.len();
        self.records.extend([Some(earlier), Some(choice)]);
        self.records[state] = Some(operation(SPLIT, free, free + 1));
    }
}
