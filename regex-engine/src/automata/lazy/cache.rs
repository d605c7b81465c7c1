//! The states of all lazy DFAs, in one block of words that all threads share.
//!
//! States are only ever added, so readers need no lock. A writer takes one, but never waits for it: a
//! search that cannot have it goes on without adding its state. When the block is full, the writer
//! starts a new *epoch*, in which the same words hold other states. A reader of the old epoch then
//! reads nonsense, which is harmless, since it trusts nothing until it has seen that the epoch has
//! not changed.
//!
//! After a few words of bookkeeping come the buckets of a hash table, and then the states. A state is
//! its key, the key's length, the next state in its bucket, and an edge for each symbol.

use crate::kernels::cache_memory::Word;
use crate::table::short_symbols::ShortSymbols;
use crate::table::word::TOPS;
use crate::table::{corrupt, utf8};

/// The words of bookkeeping. Readers use only the first, so it has a cache line to itself.
const EPOCH: usize = 0;
const LOCK: usize = 32;
const USED: usize = 33;
/// Unless it is zero, the most words for states.
const LIMIT: usize = 34;
const BUCKETS: usize = 64;

/// A bucket for about every two states.
const WORDS_PER_BUCKET: usize = 128;

/// The index of a state's first edge. Its two lowest bits are its [`Kind`], so a step learns that
/// without another load.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StateId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Busy,
    /// No match is under way.
    Idle,
    /// A match ended before the symbol that led here.
    Match,
    Dead,
}

impl StateId {
    /// An edge that has not been worked out. Like the dead state, it stops a run and has no words.
    pub const UNKNOWN: StateId = StateId(4 + Kind::Dead as u32);
    pub const DEAD: StateId = StateId(Kind::Dead as u32);

    #[inline(always)]
    pub fn kind(self) -> Kind {
        [Kind::Busy, Kind::Idle, Kind::Match, Kind::Dead][self.0 as usize % 4]
    }

    /// Whether it is busy or idle.
    #[inline(always)]
    pub fn is_ordinary(self) -> bool {
        self.0 & 2 == 0
    }

    /// For an ordinary state.
    #[inline(always)]
    pub fn is_idle(self) -> bool {
        self.0 & 1 != 0
    }
}

/// The step that has led to a state.
#[derive(Clone, Copy)]
pub struct Edge {
    /// The index of its word.
    word: usize,
}

impl Edge {
    /// None from the dead state, which has no words.
    pub fn new(from: StateId, symbol: usize) -> Option<Edge> {
        let word = from.0 as usize + symbol;
        (from.kind() != Kind::Dead).then_some(Edge { word })
    }
}

/// One search's view of the cache.
#[derive(Clone, Copy)]
pub struct Cache<'m> {
    words: &'m [Word],
    /// The epoch of every [`StateId`] that the search holds.
    epoch: u32,
}

impl<'m> Cache<'m> {
    /// The count of `words` is a power of two, and they began as zeros.
    #[inline(always)]
    pub fn new(words: &'m [Word]) -> Self {
        let epoch = words.get(EPOCH).map_or(0, Word::get);
        Cache { words, epoch }
    }

    pub fn limit(self, words: u32) {
        self.write(LIMIT, words);
    }

    /// Whether all that has been read in this epoch is true.
    #[inline(always)]
    pub fn is_current(self) -> bool {
        self.read(EPOCH) == self.epoch
    }

    #[inline(always)]
    pub fn next(self, state: StateId, symbol: usize) -> StateId {
        let edge = self.words.get(state.0 as usize + symbol);
        edge.map_or(StateId::UNKNOWN, |word| StateId(word.get()))
    }

    /// Takes the bytes of `word` for as long as `narrow` has their symbols and those lead to ordinary
    /// states, and says how many that is.
    #[inline(always)]
    pub fn pass_word(self, state: &mut StateId, narrow: &[u8], word: &[u8; 8]) -> usize {
        let states = self.words.len() - usize::from(u8::MAX);
        let mut index = 0;
        // Tests search with this unoptimised, where an iterator would take longer than the step.
        while index < word.len() && (word[index] as usize) < narrow.len() {
            // The column is found first, so that each step waits for nothing but one load.
            let column = &self.words[narrow[word[index] as usize] as usize..];
            if state.0 as usize >= states {
                break;
            }
            let next = StateId(column[state.0 as usize].get());
            if !next.is_ordinary() {
                break;
            }
            (*state, index) = (next, index + 1);
        }
        index
    }

    /// The same for the characters of one or two bytes that `text` starts with, in a script such as Cyrillic.
    #[inline(never)]
    pub fn pass_letters(
        self,
        state: &mut StateId,
        symbols: ShortSymbols<'_>,
        text: &[u8],
    ) -> usize {
        let (mut at, mut last) = (0, *state);
        'text: while let Some(&bytes) = text.get(at..).and_then(<[u8]>::first_chunk::<8>) {
            // Each character's place comes from a shift of this word, which is quicker than a load.
            let mut word = u64::from_le_bytes(bytes);
            if word & TOPS == 0 {
                break;
            }
            for _ in 0..4 {
                let symbol = symbols.get(utf8::decode_short(word as u8, (word >> 8) as u8));
                match symbol.map(|symbol| self.next(last, symbol)) {
                    Some(next) if next.is_ordinary() => last = next,
                    _ => break 'text,
                }
                (at, word) = (
                    at + 1 + (word as usize >> 7 & 1),
                    word >> 8 >> (word >> 4 & 8),
                );
            }
        }
        *state = last;
        at
    }

    /// The key of a state that is not dead.
    #[inline(always)]
    pub fn key(self, state: StateId) -> &'m [Word] {
        let end = (state.0 as usize).wrapping_sub(2);
        let start = end.wrapping_sub(self.read(end) as usize);
        self.words.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    pub fn find(self, key: &[u32]) -> Option<StateId> {
        let mut state = self.read(self.bucket(key));
        while state != 0 {
            let own = self.key(StateId(state));
            if own.len() == key.len() && own.iter().zip(key).all(|(own, &word)| own.get() == word) {
                return Some(StateId(state));
            }
            // A state links to an older one, so even nonsense makes no cycle.
            state = Some(self.read(state as usize - 1)).filter(|&older| older < state)?;
        }
        None
    }

    /// The state that has `key`, in the current epoch. If it can, it adds that state with so many
    /// `symbols`, and the `edge` to it.
    pub fn intern(
        &mut self,
        key: &[u32],
        kind: Kind,
        symbols: usize,
        edge: Option<Edge>,
    ) -> Option<StateId> {
        let (old_epoch, epoch) = (self.epoch, self.read(EPOCH));
        self.epoch = epoch;
        let mut state = match kind {
            Kind::Dead => Some(StateId::DEAD),
            _ => self.find(key),
        };
        if (state.is_none() || edge.is_some()) && self.words.get(LOCK)?.claim() {
            if self.is_current() {
                state = state.or_else(|| self.add(key, kind, symbols));
                if let (Some(state), Some(edge), true) = (state, edge, self.epoch == old_epoch) {
                    self.write(edge.word, state.0);
                }
            }
            self.write(LOCK, 0);
        }
        state
    }

    /// The caller has the lock.
    fn add(&mut self, key: &[u32], kind: Kind, symbols: usize) -> Option<StateId> {
        let first = BUCKETS + self.words.len() / WORDS_PER_BUCKET;
        let room = match self.read(LIMIT) as usize {
            0 => self.words.len() - first,
            limit => limit.min(self.words.len() - first),
        };
        // Up to three words of padding give the state its kind.
        let most = Some(key.len() + 2 + symbols + 3).filter(|&most| most <= room)?;
        let mut used = self.read(USED) as usize;
        if used + most > room {
            // A reader that sees the new epoch must find no old state, and one that sees a new state
            // must see that its epoch is over. So the epoch changes between the two.
            (BUCKETS..first).for_each(|bucket| self.write(bucket, 0));
            (self.epoch, used) = (self.epoch.wrapping_add(1), 0);
            self.write(EPOCH, self.epoch);
        }
        let least = first + used + key.len() + 2;
        let (state, bucket) = (
            least + (kind as usize).wrapping_sub(least) % 4,
            self.bucket(key),
        );
        let header = [key.len() as u32, self.read(bucket)];
        let edges = core::iter::repeat_n(&StateId::UNKNOWN.0, symbols);
        (state - 2 - key.len()..)
            .zip(key.iter().chain(&header).chain(edges))
            .for_each(|(index, &word)| self.write(index, word));
        self.write(USED, (state + symbols - first) as u32);
        self.write(bucket, state as u32);
        Some(StateId(state as u32))
    }

    #[inline(always)]
    fn bucket(self, key: &[u32]) -> usize {
        let mix = |hash: u32, word: &u32| (hash.rotate_left(13) ^ word).wrapping_mul(0x9E37_79B1);
        let hash = key.iter().fold(0, mix).rotate_left(16) as usize;
        BUCKETS + (hash & (self.words.len() / WORDS_PER_BUCKET - 1))
    }

    /// Nonsense can lead to any index.
    #[inline(always)]
    fn read(self, index: usize) -> u32 {
        self.words.get(index).map_or(0, Word::get)
    }

    #[inline(always)]
    fn write(self, index: usize, value: u32) {
        self.words
            .get(index)
            .unwrap_or_else(|| corrupt())
            .set(value);
    }
}
