//! A DFA that is built while it searches, on the stack, and forgotten afterwards.
//!
//! A pattern whose whole DFA is too large meets few of its states in any one text. This one only says
//! where a match first ends. It passes over near misses at about a DFA's speed, and leaves the
//! simulation just the stretch that holds a match. It needs no table but the NFA's, so it serves where
//! a bit-parallel NFA would be too large, and the thousands of members of a set.
//!
//! A remembered step is sound because it depends only on the set of states, the context before the
//! position, and the symbol, which fixes the context after it. That fails for invalid UTF-8 beside a
//! Unicode word boundary, so those steps are never remembered.

use core::ops::Range;

use super::{Nfa, Stop, insert, pike};
use crate::PatternId;
use crate::kernels::InlineVec;
use crate::look::Context;
use crate::search::{Fallback, Goal, Progress, Task};

/// The words of a set of states, at most.
const MAX_WORDS: usize = 64;
/// Sixteen kilobytes each, which hold a few hundred states of most patterns.
const KEY_WORDS: usize = 2048;
const EDGES: usize = 8192;
const BUCKETS: usize = 256;
/// In fewer bytes, too few steps come twice to pay for making states.
const LEAST_TEXT: usize = 512;

/// An edge that has not been worked out, or the end of a bucket's chain.
const UNKNOWN: u16 = u16::MAX;
/// Marks an edge that no path survives.
const ENDS_ALL: u16 = 1 << 15;

/// The states so far. Each has a key, which is its set and a word with its context and the next state
/// in its bucket, and a row of edges, which hold the offsets of rows.
struct Cache {
    words: usize,
    symbols: usize,
    keys: InlineVec<u64, KEY_WORDS>,
    edges: InlineVec<u16, EDGES>,
    buckets: [u16; BUCKETS],
}

impl Cache {
    fn key(&mut self, state: usize) -> &mut [u64] {
        &mut self.keys.as_mut_slice()[state * (self.words + 1)..][..=self.words]
    }

    /// Forgets all states if there is no room for another, and says whether it did.
    fn make_room(&mut self) -> bool {
        let is_full = self.keys.as_mut_slice().len() + self.words >= KEY_WORDS
            || self.edges.as_mut_slice().len() + self.symbols > EDGES;
        if is_full {
            self.keys.truncate(0);
            self.edges.truncate(0);
            self.buckets = [UNKNOWN; BUCKETS];
        }
        is_full
    }

    /// The offset of the row for `set`, which is added unless it is there. There is room for it.
    fn row_of(&mut self, set: &[u64], before: Context) -> usize {
        let mix = |hash: u64, word: &u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let bucket = (set.iter().fold(before as u64, mix) >> 56) as usize % BUCKETS;
        let (mut state, symbols) = (self.buckets[bucket], self.symbols);
        while state != UNKNOWN {
            let (own, link) = self.key(state.into()).split_at(set.len());
            if link[0] >> 16 == before as u64
                && own.iter().zip(set).all(|(one, other)| one == other)
            {
                return usize::from(state) * symbols;
            }
            state = link[0] as u16;
        }
        let row = self.edges.as_mut_slice().len();
        let link = (before as u64) << 16
            | u64::from(core::mem::replace(
                &mut self.buckets[bucket],
                (row / symbols) as u16,
            ));
        set.iter()
            .chain([&link])
            .for_each(|&word| _ = self.keys.push(word));
        (0..symbols).for_each(|_| _ = self.edges.push(UNKNOWN));
        row
    }

    fn copy_set(&mut self, row: usize, set: &mut [u64]) {
        let words = self.words;
        set.copy_from_slice(&self.key(row / self.symbols)[..words]);
    }
}

impl Nfa<'_> {
    fn words(&self) -> usize {
        self.counts.states.div_ceil(64)
    }

    /// Whether [`Nfa::run_cached`] can run it, and would pay over `len` bytes.
    pub(crate) fn suits_cache(&self, len: usize) -> bool {
        len >= LEAST_TEXT
            && self.words() <= MAX_WORDS
            && 8 * self.set_len <= EDGES / 16
            && self.alphabet.fixes_contexts()
    }

    /// Takes the symbols that start in `range`, and leaves the states after them in `states`. From
    /// `idle_from` on, it stops where no match is under way.
    #[inline(never)]
    pub(crate) fn run_cached(
        &self,
        states: &mut [u64],
        haystack: &[u8],
        range: Range<usize>,
        idle_from: usize,
    ) -> Stop {
        let (words, mut at, mut idle) = (self.words(), range.start, range.start);
        let set = &mut states[..words];
        let mut cache = Cache {
            words,
            symbols: 8 * self.set_len,
            keys: InlineVec::new(),
            edges: InlineVec::new(),
            buckets: [UNKNOWN; BUCKETS],
        };
        let mut row = cache.row_of(set, self.between(haystack, at).before);
        let scratch = &mut [0; 2 * MAX_WORDS][..2 * words];
        while at < range.end {
            let (read, is_valid) = match self.alphabet.read(haystack, at) {
                Some(read) => (read, true),
                None => (self.alphabet.read_any(haystack, at), false),
            };
            let may_remember = is_valid || !self.alphabet.decodes_contexts;
            let mut edge = cache.edges.as_mut_slice()[row + read.symbol];
            if edge == UNKNOWN || !may_remember {
                scratch.fill(0);
                let (done, next) = scratch.split_at_mut(words);
                cache.copy_set(row, set);
                if self
                    .step_set([set, done, next], self.between(haystack, at), read.symbol)
                    .is_some()
                {
                    return Stop::Match { idle, end: at };
                }
                let mark = if next.iter().all(|&word| word == 0) {
                    ENDS_ALL
                } else {
                    0
                };
                if !self.is_anchored {
                    insert(next, self.start);
                }
                let is_forgotten = cache.make_room();
                edge = cache.row_of(next, self.between(haystack, at + read.width).before) as u16
                    | mark;
                if may_remember && !is_forgotten {
                    cache.edges.as_mut_slice()[row + read.symbol] = edge;
                }
            }
            (row, at) = (usize::from(edge & !ENDS_ALL), at + read.width);
            idle = if edge & ENDS_ALL != 0 { at } else { idle };
            if idle == at && (at >= idle_from || self.is_anchored) {
                cache.copy_set(row, set);
                return Stop::Idle(at);
            }
        }
        cache.copy_set(row, set);
        Stop::Limit { idle, end: at }
    }
}

/// An NFA that turns to its lazy DFA once it has read `LEAST_TEXT` without a match.
#[derive(Clone, Copy)]
pub struct LazyDfa<'a>(pub &'a Nfa<'a>);

impl Fallback for LazyDfa<'_> {
    fn search(&self, task: &mut Task<'_>) -> Progress {
        let (nfa, haystack) = (self.0, task.haystack);
        if !nfa.suits_cache((haystack.len() - task.at) / 2) {
            return pike::search(nfa, task, usize::MAX);
        }
        match pike::search(nfa, task, task.at + LEAST_TEXT) {
            Progress::Possible { .. } => {}
            settled => return settled,
        }
        let states = &mut [0; MAX_WORDS];
        insert(states, nfa.start);
        let (start, end) =
            match nfa.run_cached(states, haystack, task.at..haystack.len(), task.idle_from) {
                Stop::Idle(_) if nfa.is_anchored => return Progress::NoMatch,
                Stop::Idle(at) => return Progress::Idle(at),
                Stop::Match { idle, end } => (idle, end),
                Stop::Limit { idle, end } => {
                    let (edge, words) = (nfa.alphabet.of_context(Context::Edge), nfa.words());
                    let sets = [
                        &mut states[..words],
                        &mut [0; MAX_WORDS][..words],
                        &mut [0; MAX_WORDS][..words],
                    ];
                    if nfa
                        .step_set(sets, nfa.between(haystack, end), edge)
                        .is_none()
                    {
                        return Progress::NoMatch;
                    }
                    (idle, end)
                }
            };
        match task.goal {
            Goal::Any => Progress::Match {
                start,
                end,
                pattern: PatternId(0),
            },
            Goal::Preferred | Goal::End => pike::search(
                nfa,
                &Task {
                    at: start,
                    slots: &mut [],
                    ..*task
                },
                usize::MAX,
            ),
        }
    }
}
