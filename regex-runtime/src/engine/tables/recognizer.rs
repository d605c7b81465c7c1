//! Decides whether input matches, a symbol at a time and without looking back far. Streams and
//! const evaluation both use it.

use super::super::{Block, Scan, look, utf8};
use super::nfa::Op;
use super::stride::Stride;
use super::{Alphabet, Dfa, Nfa};

/// An automaton that can start a match anywhere.
#[derive(Clone, Copy)]
pub enum Recognizer {
    /// The scan, if there is one, finds the starts of matches.
    Dfa(&'static Dfa, Option<&'static Scan>),
    Nfa(&'static Nfa),
}

/// The state of a [`Recognizer`]: a DFA's in the first word, or a bit for each state of an NFA.
#[derive(Clone, Copy)]
pub(crate) struct Progress<const N: usize>([u64; N]);

/// What a [`Stream`](crate::Stream) knows about the input so far.
///
/// ```
/// use regex_aot::{StreamStatus, stream};
///
/// assert_eq!(stream!("^GET ").push(b"GE"), StreamStatus::Undecided);
/// assert_eq!(stream!("^GET ").push(b"GET /"), StreamStatus::Matched);
/// assert_eq!(stream!("^GET ").push(b"PUT"), StreamStatus::Failed);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StreamStatus {
    /// The input has matched, whatever follows.
    Matched,
    /// The input can never match, whatever follows.
    Failed,
    /// It depends on what follows, or on where the input ends.
    Undecided,
}

/// No probe of a scan lies further than this from its position.
const SCAN_REACH: usize = 32;

impl Recognizer {
    const fn alphabet(self) -> &'static Alphabet {
        match self {
            Recognizer::Dfa(dfa, _) => dfa.alphabet,
            Recognizer::Nfa(nfa) => nfa.alphabet,
        }
    }

    pub(crate) const fn start<const N: usize>(self) -> Progress<N> {
        let mut words = [0; N];
        match self {
            Recognizer::Dfa(dfa, _) => words[0] = dfa.starts[look::EDGE as usize] as u64,
            Recognizer::Nfa(nfa) => insert(&mut words, nfa.start),
        }
        Progress(words)
    }

    /// Whether a step depends on the bytes before a whole character.
    pub(crate) fn looks_back(self) -> bool {
        matches!(self, Recognizer::Nfa(nfa) if !nfa.looks.is_empty())
    }

    /// Whether the next step must wait for more than `text` holds from `at`.
    pub(crate) const fn needs_more(self, text: &[u8], at: usize) -> bool {
        let alphabet = self.alphabet();
        if at >= text.len() || !(alphabet.wide.is_some() || alphabet.decodes_sides) {
            return at >= text.len();
        }
        let mut end = at + 1;
        while utf8::splits_character(text, end) && end < at + 4 {
            end += 1;
        }
        end == text.len() && end < at + utf8::width_of(text[at])
    }

    /// Takes the symbol at `at`, or the end of the input if `text` ends there. Returns the verdict
    /// for `at`, and the symbol's length. `text` holds the four bytes before `at`, or all of them.
    pub(crate) const fn step<const N: usize>(
        self,
        progress: &mut Progress<N>,
        text: &[u8],
        at: usize,
    ) -> (StreamStatus, usize) {
        let alphabet = self.alphabet();
        let (symbol, width) = if at < text.len() {
            alphabet.read_any(text, at)
        } else {
            (alphabet.of_side(look::EDGE), 0)
        };
        let verdict = match self {
            Recognizer::Dfa(dfa, _) => {
                let state = progress.0[0] as usize;
                let state = if width > 0 && alphabet.read(text, at).is_none() {
                    dfa.step_invalid(text, state, at)
                } else {
                    dfa.step(state, symbol)
                };
                progress.0[0] = state as u64;
                verdict_of(dfa, state)
            }
            Recognizer::Nfa(nfa) => step_nfa(nfa, &mut progress.0, nfa.pair(text, at), symbol),
        };
        (verdict, width)
    }

    /// Takes one-byte symbols from `at` while a DFA stays undecided, and returns where it stopped.
    /// It makes no calls in its loop, since each counts against the limit of const evaluation.
    pub(crate) const fn skim<const N: usize>(
        self,
        progress: &mut Progress<N>,
        text: &[u8],
        mut at: usize,
    ) -> usize {
        let Recognizer::Dfa(dfa, _) = self else {
            return at;
        };
        let (narrow, table, is_large) = (dfa.alphabet.narrow, dfa.table, dfa.is_large());
        let (len, narrow_len) = (text.len(), narrow.len());
        while at < len && (text[at] as usize) < narrow_len {
            let cell = narrow[text[at] as usize] as usize * dfa.states + progress.0[0] as usize;
            let next = if is_large {
                table[2 * cell] as usize | (table[2 * cell + 1] as usize) << 8
            } else {
                table[cell] as usize
            };
            if next <= dfa.last_match {
                break;
            }
            (progress.0[0], at) = (next as u64, at + 1);
        }
        at
    }

    /// The verdict for `at` that holds whatever comes next.
    pub(crate) fn foresee<const N: usize>(
        self,
        progress: &Progress<N>,
        text: &[u8],
        at: usize,
    ) -> StreamStatus {
        let before = self.alphabet().side_before(text, at);
        let matches = |after: u8| {
            let symbol = self.alphabet().of_side(after);
            match self {
                Recognizer::Dfa(dfa, _) => dfa.is_match(dfa.step(progress.0[0] as usize, symbol)),
                Recognizer::Nfa(nfa) => {
                    let verdict = step_nfa(nfa, &mut { progress.0 }, 8 * before + after, symbol);
                    matches!(verdict, StreamStatus::Matched)
                }
            }
        };
        if progress.0.iter().all(|&word| word == 0) {
            StreamStatus::Failed
        } else if (0..look::SIDES as u8).all(matches) {
            StreamStatus::Matched
        } else {
            StreamStatus::Undecided
        }
    }

    /// Takes the symbols of `text` that start in `at..limit`, where all are whole, as fast as the
    /// automaton allows. Returns a verdict and its position, or the position reached.
    pub(crate) fn advance<const N: usize>(
        self,
        progress: &mut Progress<N>,
        text: &[u8],
        mut at: usize,
        limit: usize,
    ) -> (StreamStatus, usize) {
        let Recognizer::Dfa(dfa, scan) = self else {
            while at < limit {
                match self.step(progress, text, at) {
                    (StreamStatus::Undecided, width) => at += width,
                    (verdict, _) => return (verdict, at),
                }
            }
            return (StreamStatus::Undecided, at);
        };
        let mut state = progress.0[0] as usize;
        let (mut block, mut stretch) = (Block::NONE, 8);
        while at < limit {
            let mut until = limit;
            if let Some(scan) = scan.filter(|_| at + SCAN_REACH < limit) {
                if state >= dfa.first_idle && at >= scan.behind {
                    // Near the end of a chunk the probes would read what has not arrived.
                    let horizon = text.len().saturating_sub(SCAN_REACH.max(scan.min_len));
                    let next = scan
                        .next(text, at, &mut block)
                        .unwrap_or(horizon)
                        .min(horizon);
                    // A scan that gains little is asked less often.
                    stretch = if next > at + 16 {
                        8
                    } else {
                        (stretch * 2).min(4096)
                    };
                    if next > at + 4 {
                        at = utf8::last_lead(text, next + 1);
                        state = dfa.start(text, at);
                    }
                }
                until = limit.min(at + stretch);
            }
            let last;
            Stride { state, last, at } = dfa.run::<true>(text, state, at, until, false);
            if let Some(last) = last {
                return (verdict_of(dfa, state), last);
            }
        }
        progress.0[0] = state as u64;
        (StreamStatus::Undecided, at)
    }
}

const fn verdict_of(dfa: &Dfa, state: usize) -> StreamStatus {
    match state {
        0 => StreamStatus::Failed,
        _ if dfa.is_match(state) => StreamStatus::Matched,
        _ => StreamStatus::Undecided,
    }
}

const fn insert(states: &mut [u64], state: usize) {
    states[state / 64] |= 1 << (state % 64);
}

/// Replaces `states` with those after `symbol`. The set doubles as the work list, since the order
/// of threads does not matter for whether there is a match.
const fn step_nfa<const N: usize>(
    nfa: &Nfa,
    states: &mut [u64; N],
    pair: u8,
    symbol: usize,
) -> StreamStatus {
    let (mut done, mut next_states) = ([0u64; N], [0u64; N]);
    let mut word = 0;
    while word < N {
        let waiting = states[word] & !done[word];
        if waiting == 0 {
            word += 1;
            continue;
        }
        let state = 64 * word + waiting.trailing_zeros() as usize;
        insert(&mut done, state);
        let (first, second) = match nfa.op(state) {
            Op::Accept { .. } => return StreamStatus::Matched,
            Op::Read { next } if nfa.reads(state, symbol) => {
                insert(&mut next_states, next);
                continue;
            }
            Op::Split { first, second } => (first, second),
            Op::Look { pairs, next } if pairs >> pair & 1 != 0 => (next, next),
            Op::Save { next, .. } => (next, next),
            _ => continue,
        };
        insert(states, first);
        insert(states, second);
        let lowest = if first < second { first } else { second } / 64;
        word = if lowest < word { lowest } else { word };
    }
    if !nfa.is_anchored {
        insert(&mut next_states, nfa.start);
    }
    *states = next_states;
    StreamStatus::Undecided
}
