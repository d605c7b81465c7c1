//! One run of a lazy DFA: along known edges for as long as there are any, and by the NFA between.

use super::cache::{Cache, Edge, Kind, StateId};
use super::subset::{MATCHED, Subset, first_key};
use crate::account::count_work;
use crate::automata::alphabet::Read;
use crate::automata::nfa::{Between, Nfa, insert};
use crate::automata::space::with_space;
use crate::kernels::cache_memory::with_memory;
use crate::table::PatternId;
use crate::text::look::Context;

/// A run checks the cache's epoch at least this often, which bounds the work that a new one voids.
const LONGEST_LEG: usize = 1 << 16;

/// What a run is to read. With `BACK` it goes from `at` down to `limit`.
pub struct Run<'r, const BACK: bool> {
    pub nfa: &'r Nfa<'r>,
    pub haystack: &'r [u8],
    pub at: usize,
    pub limit: usize,
    /// It looks for a match at the limit too.
    pub is_closed: bool,
    /// Those of the first key, without its context.
    pub flags: u32,
    /// From here on it stops where no match is under way.
    pub idle_from: usize,
    /// From here on no match may start.
    pub starts_end: usize,
}

/// How far a run has come.
#[derive(Clone, Copy)]
pub struct Place {
    pub at: usize,
    /// A position at which no match was under way. From `idle_from` on, it is the last.
    pub idle: usize,
    pub is_over: bool,
}

/// A symbol of the text. At the limit it has no width.
#[derive(Clone, Copy)]
struct Input {
    read: Read,
    /// The symbol tells all that an assertion can ask, so the step can be an edge. Beside a Unicode word
    /// boundary, neither invalid UTF-8 nor one raw byte of a character does.
    fixes_contexts: bool,
}

impl<const BACK: bool> Run<'_, BACK> {
    /// Calls `goes_on` with the position and the pattern of each match in turn, until it says no. It
    /// may start again from an earlier one.
    #[inline(always)]
    pub fn matches(&self, mut goes_on: impl FnMut(usize, PatternId) -> bool) -> Place {
        with_memory(|memory| {
            // A short run of a warm DFA needs no working space.
            let (cache, mut place) = (Cache::new(memory), self.start());
            let (key, len) = first_key(self.nfa, self.first_flags());
            if let Some(state) = cache.find(&key[..len]) {
                self.follow(cache, state, &mut place, self.starts_end, &mut goes_on);
                let is_through = place.is_over || (!self.is_closed && place.at >= self.limit);
                if is_through && cache.is_current() {
                    return place;
                }
            }
            self.build(cache, &mut [], &mut goes_on)
        })
    }

    /// The same from the NFA `states`, a bit for each, which become those at the end of the run.
    pub fn matches_from(
        &self,
        states: &mut [u64],
        mut goes_on: impl FnMut(usize, PatternId) -> bool,
    ) -> Place {
        with_memory(|memory| self.build(Cache::new(memory), states, &mut goes_on))
    }

    #[inline(never)]
    fn build(
        &self,
        cache: Cache<'_>,
        states: &mut [u64],
        goes_on: &mut impl FnMut(usize, PatternId) -> bool,
    ) -> Place {
        let count = states.iter().map(|word| word.count_ones() as usize).sum();
        let needed = Subset::space_for(self.nfa, count);
        with_space(needed, false, |space| {
            let is_whole = space.len() == needed;
            let mut subset = Subset::new(self.nfa, space, is_whole, self.first_flags())?;
            if !states.is_empty() {
                subset.set_threads(
                    (0..64 * states.len()).filter(|bit| states[bit / 64] >> (bit % 64) & 1 != 0),
                )?;
            }
            let place = self.build_from(cache, &mut subset, goes_on)?;
            states.fill(0);
            if !states.is_empty() && !place.is_over {
                subset
                    .items()
                    .iter()
                    .for_each(|&thread| insert(states, thread as usize));
            }
            Some(place)
        })
    }

    /// `subset` is always the state at `place`, so nothing that happens to the cache loses that.
    pub fn build_from(
        &self,
        mut cache: Cache<'_>,
        subset: &mut Subset<'_>,
        goes_on: &mut impl FnMut(usize, PatternId) -> bool,
    ) -> Option<Place> {
        let (mut place, mut edge) = (self.start(), None);
        loop {
            let mut state =
                cache.intern(subset.key(), subset.kind(), self.nfa.contexts.len(), edge);
            if let Some(from) = state.filter(|_| !place.is_over && subset.kind() != Kind::Dead) {
                let mut ahead = place;
                let until = if subset.is_searching() {
                    self.starts_end
                } else {
                    usize::MAX
                };
                let last = self.follow(cache, from, &mut ahead, until, goes_on);
                let is_true = subset.load(cache.key(last), || cache.is_current())?;
                (state, place) = if is_true {
                    (Some(last), ahead)
                } else {
                    (None, place)
                };
            }
            if place.at >= self.starts_end && subset.is_searching() && !place.is_over {
                subset.stop_searching();
                edge = None;
                continue;
            }
            let Some(Input {
                read,
                fixes_contexts,
            }) = self.input(place.at).filter(|_| !place.is_over)
            else {
                return Some(place);
            };
            let (after, behind) = match fixes_contexts {
                true => (
                    self.nfa.context_of(read.symbol),
                    self.nfa.context_of(read.symbol),
                ),
                false => (
                    self.context(place.at, !BACK),
                    self.context(Self::past(place.at, read.width), BACK),
                ),
            };
            let before = subset.context_before();
            subset.step(read.symbol, Between { before, after }, behind)?;
            edge = state
                .filter(|_| fixes_contexts)
                .and_then(|from| Edge::new(from, read.symbol));
            let mut patterns = subset
                .items()
                .iter()
                .rev()
                .take_while(|&item| item & MATCHED != 0);
            let is_wanted = patterns.all(|item| goes_on(place.at, PatternId(item ^ MATCHED)));
            self.pass(&mut place, read.width, subset.kind(), is_wanted);
        }
    }

    /// Takes known edges for a leg, or `until` a position, and returns the last state that is not dead.
    /// All that it reads of the cache may be nonsense, but it reports only true matches.
    #[inline(always)]
    fn follow(
        &self,
        cache: Cache<'_>,
        mut state: StateId,
        place: &mut Place,
        until: usize,
        goes_on: &mut impl FnMut(usize, PatternId) -> bool,
    ) -> StateId {
        let (alphabet, from) = (self.nfa.alphabet, place.at);
        let narrow = match alphabet.fixes_contexts() {
            true => alphabet.narrow,
            false => alphabet.narrow.get(..0x80).unwrap_or_default(),
        };
        let leg_end = match BACK {
            true => self.limit.max(from.saturating_sub(LONGEST_LEG)),
            false => self.limit.min(from + LONGEST_LEG).min(until),
        };
        let text = self
            .haystack
            .get(..if BACK { from } else { leg_end })
            .unwrap_or_default();
        while !place.is_over {
            let Place {
                mut at, mut idle, ..
            } = *place;
            if !BACK {
                // No run stops for being idle before `idle_from`, so a word's end is soon enough to note it.
                let busy = &text[..text.len().min(self.idle_from)];
                while let Some(word) = busy.get(at..).and_then(<[u8]>::first_chunk) {
                    let taken = cache.pass_word(&mut state, narrow, word);
                    at += taken;
                    if taken < word.len() {
                        break;
                    }
                    idle = if state.is_idle() { at } else { idle };
                }
                if let Some(symbols) = alphabet
                    .short_symbols()
                    .filter(|_| busy.get(at).is_some_and(|byte| !byte.is_ascii()))
                {
                    at += cache.pass_letters(&mut state, symbols, &busy[at..]);
                    idle = if state.is_idle() && at > place.at {
                        at
                    } else {
                        idle
                    };
                }
            }
            while let Some(&byte) = text.get(if BACK { at.wrapping_sub(1) } else { at }) {
                let Some(&symbol) = narrow.get(usize::from(byte)) else {
                    break;
                };
                let next = cache.next(state, symbol.into());
                if !next.is_ordinary()
                    || (BACK && at <= leg_end)
                    || (!BACK && idle >= self.idle_from)
                {
                    break;
                }
                (state, at) = (next, Self::past(at, 1));
                idle = if next.is_idle() { at } else { idle };
            }
            *place = Place {
                at,
                idle,
                is_over: !BACK && idle >= self.idle_from,
            };
            let is_in_leg =
                if BACK { at > leg_end } else { at < leg_end } || (at == self.limit && at < until);
            let Some(input) = self
                .input(at)
                .filter(|own| own.fixes_contexts && is_in_leg && !place.is_over)
            else {
                break;
            };
            let (next, mut is_wanted) = (cache.next(state, input.read.symbol), true);
            match next.kind() {
                Kind::Dead if next != StateId::DEAD => break,
                Kind::Dead => {}
                Kind::Busy | Kind::Idle => state = next,
                Kind::Match => {
                    let items = cache.key(next).iter().rev().map(|word| word.get());
                    let mut patterns = items.take_while(|item| item & MATCHED != 0);
                    is_wanted = patterns
                        .all(|item| cache.is_current() && goes_on(at, PatternId(item ^ MATCHED)));
                    state = next;
                }
            }
            self.pass(place, input.read.width, next.kind(), is_wanted);
        }
        count_work(from.abs_diff(place.at));
        state
    }

    /// Moves over a symbol that has led to a state of this `kind`.
    #[inline(always)]
    fn pass(&self, place: &mut Place, width: usize, kind: Kind, is_wanted: bool) {
        place.at = Self::past(place.at, width);
        place.idle = if kind == Kind::Idle && width > 0 {
            place.at
        } else {
            place.idle
        };
        place.is_over =
            !is_wanted || width == 0 || kind == Kind::Dead || place.idle >= self.idle_from;
    }

    /// The symbol at `at`, unless the run ends before it.
    #[inline(always)]
    fn input(&self, at: usize) -> Option<Input> {
        let (alphabet, haystack) = (self.nfa.alphabet, self.haystack);
        let left = if BACK {
            at - self.limit
        } else {
            self.limit.saturating_sub(at)
        };
        if left == 0 && !self.is_closed {
            return None;
        }
        let Some(&byte) = haystack.get(if BACK { at.wrapping_sub(1) } else { at }) else {
            let read = Read {
                symbol: alphabet.of_context(Context::Edge),
                width: 0,
            };
            return Some(Input {
                read,
                fixes_contexts: true,
            });
        };
        let valid = if BACK {
            alphabet.read_back(haystack, at)
        } else {
            alphabet.read(haystack, at)
        };
        let Read { symbol, width } = alphabet.or_invalid(valid);
        let width = if left == 0 || (BACK && width > left) {
            0
        } else {
            width
        };
        let is_character = byte < 0x80 || valid.is_some_and(|read| read.width > 1);
        Some(Input {
            read: Read { symbol, width },
            fixes_contexts: is_character || !alphabet.decodes_contexts,
        })
    }

    #[inline(always)]
    fn start(&self) -> Place {
        Place {
            at: self.at,
            idle: self.at,
            is_over: false,
        }
    }

    #[inline(always)]
    pub fn first_flags(&self) -> u32 {
        self.flags | self.context(self.at, BACK) as u32
    }

    /// The context on one side of `at`, as far as an assertion can ask for it.
    #[inline(always)]
    fn context(&self, at: usize, is_after: bool) -> Context {
        match is_after {
            _ if !self.nfa.has_looks() => Context::Edge,
            true => self.nfa.alphabet.context_after(self.haystack, at),
            false => self.nfa.alphabet.context_before(self.haystack, at),
        }
    }

    #[inline(always)]
    fn past(at: usize, width: usize) -> usize {
        if BACK { at - width } else { at + width }
    }
}
