//! The subset construction, one step at a time.
//!
//! A state's *key* is the NFA's fingerprint, some flags, the NFA states just after a symbol, and the
//! patterns that matched before that symbol. Choices are followed once the next symbol is known, so
//! assertions see both sides.

use super::cache::Kind;
use crate::account::count_work;
use crate::automata::nfa::{Between, Nfa, Op};
use crate::kernels::cache_memory::Word;
use crate::text::look::Context;

/// The place of the flags in a key. Their lowest bits are the context before the position.
const FLAGS: usize = 2;
const CONTEXT: u32 = 7;
/// New matches may start.
pub const SEARCHING: u32 = 8;
/// The threads are in order of preference, and a match cuts off those after it. Without this they are
/// sorted, which makes far fewer states.
pub const ORDERED: u32 = 16;
const HEAD: usize = FLAGS + 1;

/// Marks a word of a key as a pattern that has matched.
pub const MATCHED: u32 = 1 << 31;

/// A key, with room to work out the next.
pub struct Subset<'s> {
    nfa: &'s Nfa<'s>,
    key: &'s mut [u32],
    len: usize,
    next_key: &'s mut [u32],
    /// A bit for each NFA state.
    seen: &'s mut [u32],
    pending: &'s mut [u32],
}

/// The key before the first symbol, and its length.
#[inline(always)]
pub fn first_key(nfa: &Nfa<'_>, flags: u32) -> ([u32; HEAD + 1], usize) {
    let [low, high] = nfa.fingerprint;
    (
        [low, high, flags, nfa.start as u32],
        HEAD + usize::from(flags & SEARCHING == 0),
    )
}

/// Sets the bit of `state`, and says whether it was clear.
#[inline(always)]
fn is_new(seen: &mut [u32], state: usize) -> bool {
    let Some(word) = seen.get_mut(state / 32) else {
        return false;
    };
    core::mem::replace(word, *word | 1 << (state % 32)) >> (state % 32) & 1 == 0
}

/// Each method that gives `None` has run out of space.
impl<'s> Subset<'s> {
    /// The space that no text can overflow. A stream's first key can have any of the states.
    pub fn space_for(nfa: &Nfa<'_>, first_threads: usize) -> usize {
        let counts = nfa.counts;
        counts.visited_words() + counts.splits + 2 * (HEAD + 1 + counts.readers + first_threads)
    }

    pub fn new(nfa: &'s Nfa<'s>, space: &'s mut [u32], is_whole: bool, flags: u32) -> Option<Self> {
        let (seen, space) = space.split_at_mut_checked(nfa.counts.visited_words())?;
        let depth = if is_whole {
            nfa.counts.splits
        } else {
            space.len() / 4
        };
        let (pending, space) = space.split_at_mut_checked(depth)?;
        let (key, next_key) = space.split_at_mut_checked(space.len() / 2)?;
        let (first, len) = first_key(nfa, flags);
        *key.first_chunk_mut()? = first;
        *next_key.first_chunk_mut()? = first;
        Some(Subset {
            nfa,
            key,
            len,
            next_key,
            seen,
            pending,
        })
    }

    pub fn key(&self) -> &[u32] {
        self.key.get(..self.len).unwrap_or_default()
    }

    /// Its threads, and then its patterns.
    pub fn items(&self) -> &[u32] {
        self.key.get(HEAD..self.len).unwrap_or_default()
    }

    pub fn kind(&self) -> Kind {
        match self.items().last() {
            Some(last) if last & MATCHED != 0 => Kind::Match,
            Some(_) => Kind::Busy,
            None if self.is_searching() => Kind::Idle,
            None => Kind::Dead,
        }
    }

    pub fn context_before(&self) -> Context {
        Context::ALL[(self.key[FLAGS] & CONTEXT) as usize % Context::ALL.len()]
    }

    pub fn is_searching(&self) -> bool {
        self.key[FLAGS] & SEARCHING != 0
    }

    pub fn stop_searching(&mut self) {
        self.key[FLAGS] &= !SEARCHING;
    }

    pub fn set_threads(&mut self, threads: impl Iterator<Item = usize>) -> Option<()> {
        self.len = HEAD;
        for thread in threads {
            *self.key.get_mut(self.len)? = thread as u32;
            self.len += 1;
        }
        Some(())
    }

    /// Takes a key from the cache, if it `is_true` once it has been read. Says whether it was.
    pub fn load(&mut self, key: &[Word], is_true: impl Fn() -> bool) -> Option<bool> {
        self.next_key
            .iter_mut()
            .zip(key)
            .for_each(|(own, word)| *own = word.get());
        if !is_true() {
            return Some(false);
        }
        self.len = Some(key.len()).filter(|&len| len <= self.next_key.len())?;
        core::mem::swap(&mut self.key, &mut self.next_key);
        Some(true)
    }

    /// Takes `symbol`, which lies `between` two contexts and leaves the context `behind` itself.
    #[inline(never)]
    pub fn step(&mut self, symbol: usize, between: Between, behind: Context) -> Option<()> {
        let (nfa, mut flags, mut len) = (self.nfa, self.key[FLAGS], HEAD);
        let is_ordered = flags & ORDERED != 0;
        let threads = self
            .key
            .get(HEAD..self.len)?
            .iter()
            .filter(|&item| item & MATCHED == 0);
        let start = (flags & SEARCHING != 0).then_some(nfa.start);
        self.seen.fill(0);
        'threads: for mut state in threads.map(|&thread| thread as usize).chain(start) {
            let mut depth = 0;
            loop {
                count_work(1);
                let onward = match nfa.op(state) {
                    _ if !is_new(self.seen, state) => None,
                    Op::Read { next } if nfa.reads(state, symbol) => {
                        *self.next_key.get_mut(len)? = next as u32;
                        len += 1;
                        None
                    }
                    Op::Read { .. } => None,
                    Op::Accept(pattern) => {
                        *self.next_key.get_mut(len)? = MATCHED | pattern.0;
                        len += 1;
                        if is_ordered {
                            flags &= !SEARCHING;
                            break 'threads;
                        }
                        None
                    }
                    Op::Split { first, second } => {
                        *self.pending.get_mut(depth)? = second as u32;
                        depth += 1;
                        Some(first)
                    }
                    Op::Look { look, next } => between.satisfies(look).then_some(next),
                    Op::Save { next, .. } => Some(next),
                };
                state = match onward {
                    Some(next) => next,
                    None if depth == 0 => break,
                    None => {
                        depth -= 1;
                        *self.pending.get(depth)? as usize
                    }
                };
            }
        }
        // Several readers can lead to one state. Only the first of its threads counts.
        self.seen.fill(0);
        let (next, mut kept) = (self.next_key.get_mut(..len)?, HEAD);
        for index in HEAD..len {
            if next[index] & MATCHED != 0 || is_new(self.seen, next[index] as usize) {
                (next[kept], kept) = (next[index], kept + 1);
            }
        }
        if !is_ordered {
            next[HEAD..kept].sort_unstable();
        }
        [next[0], next[1]] = nfa.fingerprint;
        next[FLAGS] = flags & !CONTEXT | behind as u32;
        core::mem::swap(&mut self.key, &mut self.next_key);
        self.len = kept;
        Some(())
    }
}
