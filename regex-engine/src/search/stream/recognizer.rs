//! Decides whether input matches, a symbol at a time and without looking back far. Streams and
//! const evaluation both use it.

use crate::automata::alphabet::{Alphabet, Read};
use crate::automata::bit_nfa::{BitNfa, Sides, Stop};
use crate::automata::dfa::{DEAD, Dfa, Leg};
use crate::automata::lazy::LazyDfa;
use crate::automata::nfa::{Between, Nfa, insert};
use crate::kernels::{Candidates, Prefilter};
use crate::table::probe::MAX_REACH;
use crate::table::utf8;
use crate::text::look::Context;

/// An automaton that can start a match anywhere.
#[derive(Clone, Copy)]
pub enum Recognizer<'a> {
    /// The prefilter, if there is one, finds the starts of matches.
    Dfa(&'a Dfa<'a>, Option<&'a Prefilter<'a>>),
    Bits(&'a BitNfa<'a>),
    Nfa(&'a Nfa<'a>),
}

/// The state of a [`Recognizer`]: a DFA's in the first word, or a bit for each state or position of an NFA.
#[derive(Clone, Copy)]
pub(crate) struct States<const N: usize>([u64; N]);

/// What a stream knows about the input so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The input has matched, whatever follows.
    Matched,
    /// The input can never match, whatever follows.
    Failed,
    /// It depends on what follows, or on where the input ends.
    Undecided,
}

/// The bytes that the DFA reads before it asks the prefilter again, at least and at most. A call of
/// the prefilter costs about as much as twice the first.
const LEAST_LEG: usize = 8;
const LONGEST_LEG: usize = 4096;

impl<'a> Recognizer<'a> {
    const fn alphabet(self) -> &'a Alphabet<'a> {
        match self {
            Recognizer::Dfa(dfa, _) => dfa.alphabet,
            Recognizer::Bits(bits) => bits.alphabet,
            Recognizer::Nfa(nfa) => nfa.alphabet,
        }
    }

    pub(crate) const fn start<const N: usize>(self) -> States<N> {
        let mut words = [0; N];
        match self {
            Recognizer::Dfa(dfa, _) => words[0] = dfa.start_after(Context::Edge) as u64,
            Recognizer::Bits(_) => BitNfa::start(&mut words),
            Recognizer::Nfa(nfa) => insert(&mut words, nfa.start),
        }
        States(words)
    }

    /// Whether a step depends on the bytes before a whole character.
    pub(crate) fn looks_back(self) -> bool {
        match self {
            Recognizer::Dfa(..) => false,
            Recognizer::Bits(bits) => bits.has_looks,
            Recognizer::Nfa(nfa) => nfa.has_looks(),
        }
    }

    /// Whether the next step must wait for more than `text` holds from `at`.
    pub(crate) const fn needs_more(self, text: &[u8], at: usize) -> bool {
        let alphabet = self.alphabet();
        if at >= text.len() || !alphabet.decodes() {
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
        states: &mut States<N>,
        text: &[u8],
        at: usize,
    ) -> (Verdict, usize) {
        let alphabet = self.alphabet();
        let Read { symbol, width } = if at < text.len() {
            alphabet.read_any(text, at)
        } else {
            Read {
                symbol: alphabet.of_context(Context::Edge),
                width: 0,
            }
        };
        let verdict = match self {
            Recognizer::Dfa(dfa, _) => {
                let state = states.0[0] as usize;
                let state = if width > 0 && alphabet.read(text, at).is_none() {
                    dfa.step_invalid(text, state, at)
                } else {
                    dfa.step(state, symbol)
                };
                states.0[0] = state as u64;
                verdict_of(dfa, state)
            }
            Recognizer::Bits(bits) => match bits.step(&mut states.0, symbol, Sides::At(text, at)) {
                true => Verdict::Matched,
                false => Verdict::Undecided,
            },
            Recognizer::Nfa(nfa) => step_nfa(nfa, &mut states.0, nfa.between(text, at), symbol),
        };
        (verdict, width)
    }

    /// Takes the symbols from `at` while a DFA stays undecided and the text is valid, and returns where
    /// it stopped. Each call and each turn of a loop counts against the limit of const evaluation, so
    /// its loop is written out, and makes no calls for one-byte symbols.
    pub(crate) const fn skim<const N: usize>(
        self,
        states: &mut States<N>,
        text: &[u8],
        mut at: usize,
    ) -> usize {
        let Recognizer::Dfa(dfa, _) = self else {
            return at;
        };
        let (narrow, table, is_large) = (dfa.alphabet.narrow, dfa.table, dfa.is_large());
        let (len, narrow_len) = (text.len(), narrow.len());
        macro_rules! take {
            ($symbol:expr, $width:expr) => {{
                let cell = $symbol * dfa.states + states.0[0] as usize;
                let next = match is_large {
                    true => table[2 * cell] as usize | (table[2 * cell + 1] as usize) << 8,
                    false => table[cell] as usize,
                };
                if next <= dfa.last_match {
                    return at;
                }
                states.0[0] = next as u64;
                at += $width;
            }};
        }
        macro_rules! take_narrow {
            ($($turn:literal)*) => {$(
                let _ = $turn;
                if at < len && (text[at] as usize) < narrow_len {
                    take!(narrow[text[at] as usize] as usize, 1);
                }
            )*};
        }
        while at < len {
            if text[at] as usize >= narrow_len {
                match dfa.alphabet.of_wide(utf8::decode_wide(text, at)) {
                    Some(read) => take!(read.symbol, read.width),
                    None => break,
                }
            } else {
                take_narrow!(0 1 2 3 4 5 6 7);
            }
        }
        at
    }

    /// Takes a chunk that is too short for the prefilter, and gives its last byte. It changes nothing
    /// and gives none unless each byte is a symbol, and a DFA is sure to be undecided after them all.
    #[inline(always)]
    pub(crate) fn pass_short<const N: usize>(
        &self,
        states: &mut States<N>,
        chunk: &[u8],
    ) -> Option<u8> {
        let (Recognizer::Dfa(dfa, _), &[.., last], ..=MAX_REACH) = (self, chunk, chunk.len())
        else {
            return None;
        };
        let narrow = dfa.alphabet.narrow;
        let mut stepper = dfa.stepper(states.0[0] as usize, dfa.last_match + 1..dfa.states);
        for &byte in chunk {
            stepper
                .step((*narrow.get(usize::from(byte))?).into())
                .ok()?;
        }
        let state = stepper.state();
        match stepper.step(dfa.alphabet.of_context(Context::Edge)) {
            Err(next) if next != DEAD => return None,
            _ => states.0[0] = state as u64,
        }
        Some(last)
    }

    /// The verdict for `at` that holds whatever comes next.
    pub(crate) fn foresee<const N: usize>(
        self,
        states: &States<N>,
        text: &[u8],
        at: usize,
    ) -> Verdict {
        let before = self.alphabet().context_before(text, at);
        let matches = |after: Context| {
            let symbol = self.alphabet().of_context(after);
            match self {
                Recognizer::Dfa(dfa, _) => dfa.is_match(dfa.step(states.0[0] as usize, symbol)),
                Recognizer::Bits(bits) => {
                    let sides = Sides::Known(Between { before, after });
                    bits.step(&mut { states.0 }, symbol, sides)
                }
                Recognizer::Nfa(nfa) => {
                    let verdict =
                        step_nfa(nfa, &mut { states.0 }, Between { before, after }, symbol);
                    matches!(verdict, Verdict::Matched)
                }
            }
        };
        if states.0.iter().all(|&word| word == 0) {
            Verdict::Failed
        } else if Context::ALL.into_iter().all(matches) {
            Verdict::Matched
        } else {
            Verdict::Undecided
        }
    }

    /// Takes the symbols of `text` that start in `at..limit`, where all are whole, as fast as the
    /// automaton allows. Returns a verdict and its position, or the position reached.
    pub(crate) fn advance<const N: usize>(
        self,
        states: &mut States<N>,
        text: &[u8],
        mut at: usize,
        limit: usize,
    ) -> (Verdict, usize) {
        let Recognizer::Dfa(dfa, prefilter) = self else {
            return self.advance_nfa(states, text, at, limit);
        };
        let mut state = states.0[0] as usize;
        let (mut candidates, mut leg) = (Candidates::NONE, LEAST_LEG);
        while at < limit {
            let mut until = limit;
            if let Some(prefilter) = prefilter.filter(|_| at + MAX_REACH < limit) {
                if state >= dfa.first_idle && at >= prefilter.behind() {
                    // Near the end of a chunk the probes would read what has not arrived.
                    let horizon = text
                        .len()
                        .saturating_sub(MAX_REACH.max(prefilter.min_len()));
                    let next = prefilter
                        .next(text, at, &mut candidates)
                        .unwrap_or(horizon)
                        .min(horizon);
                    // A prefilter that gains little is asked less often.
                    leg = if next > at + 2 * LEAST_LEG {
                        LEAST_LEG
                    } else {
                        (leg * 2).min(LONGEST_LEG)
                    };
                    if next > at + 4 {
                        at = utf8::last_lead(text, next + 1);
                        state = dfa.start(text, at);
                    }
                }
                until = limit.min(at + leg);
            }
            let last;
            Leg { state, last, at } = dfa.run::<true>(text, state, at, until, false);
            if let Some(last) = last {
                return (verdict_of(dfa, state), last);
            }
        }
        states.0[0] = state as u64;
        (Verdict::Undecided, at)
    }

    /// [`Recognizer::advance`] without a DFA.
    fn advance_nfa<const N: usize>(
        self,
        states: &mut States<N>,
        text: &[u8],
        mut at: usize,
        limit: usize,
    ) -> (Verdict, usize) {
        let reached = match self {
            Recognizer::Bits(bits) => match bits.run(&mut states.0, text, at..limit, usize::MAX) {
                Stop::Match { end, .. } => Err(end),
                Stop::Idle(end) | Stop::Limit { end, .. } => Ok(end),
            },
            Recognizer::Nfa(nfa) if limit - at >= LEAST_LEG => {
                LazyDfa::new(nfa, None).advance(&mut states.0, text, at..limit)
            }
            _ => Ok(at),
        };
        at = match reached {
            Ok(at) => at,
            Err(end) => return (Verdict::Matched, end),
        };
        while at < limit {
            match self.step(states, text, at) {
                (Verdict::Undecided, width) => at += width,
                (verdict, _) => return (verdict, at),
            }
        }
        (Verdict::Undecided, at)
    }
}

const fn verdict_of(dfa: &Dfa<'_>, state: usize) -> Verdict {
    match state {
        DEAD => Verdict::Failed,
        _ if dfa.is_match(state) => Verdict::Matched,
        _ => Verdict::Undecided,
    }
}

/// Replaces `states` with those after `symbol`.
const fn step_nfa<const N: usize>(
    nfa: &Nfa<'_>,
    states: &mut [u64; N],
    between: Between,
    symbol: usize,
) -> Verdict {
    let mut next = [0; N];
    if nfa
        .step_set([states, &mut [0; N], &mut next], between, symbol)
        .is_some()
    {
        return Verdict::Matched;
    }
    if !nfa.is_anchored {
        insert(&mut next, nfa.start);
    }
    *states = next;
    Verdict::Undecided
}
