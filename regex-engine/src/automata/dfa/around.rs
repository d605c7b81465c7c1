//! Look-arounds by a DFA, which remember enough that no text is read twice in the same state.
//!
//! The DFA runs away from the position, backward for a look-behind, until it matches or dies. Two
//! runs that are in one state at one place end alike, so a run can stop when it meets a *witness*:
//! an earlier run whose outcome is known. For `(?=(?:[^"]*"[^"]*")*[^"]*$)` two witnesses, one
//! inside quotes and one outside, answer every later question within a few steps.

use super::{AroundId, Dfa};
use crate::account::count_work;
use crate::kernels::InlineVec;
use crate::text::look::Context;

/// The witnesses of all of a pattern's look-arounds, in 256 bytes.
const MAX_WITNESSES: usize = 16;
/// Reading so many bytes again costs less than keeping a witness for them.
const SHORT_RUN: usize = 32;
/// Until runs have read the text this often, the witnesses are working and runs are free.
const FREE_PASSES: usize = 4 * MAX_WITNESSES;

/// A DFA at some place. Offsets count from the end of the text for a look-behind, so that every run
/// goes towards larger ones.
#[derive(Clone, Copy, PartialEq)]
struct Run {
    offset: usize,
    state: usize,
}

#[derive(Clone, Copy)]
struct Witness {
    offset: usize,
    state: u16,
    around: AroundId,
    matches: bool,
}

impl Witness {
    fn run(self) -> Run {
        Run {
            offset: self.offset,
            state: self.state.into(),
        }
    }
}

/// What the searches of one iterator have learnt about look-arounds.
pub(crate) struct Witnesses {
    /// The one that has gone unused for longest comes first.
    known: InlineVec<Witness, MAX_WITNESSES>,
    bytes_read: usize,
}

impl Witnesses {
    #[inline(always)]
    pub const fn new() -> Witnesses {
        Witnesses {
            known: InlineVec::new(),
            bytes_read: 0,
        }
    }

    fn remove(&mut self, index: usize) {
        let known = self.known.as_mut_slice();
        for later in index + 1..known.len() {
            known[later - 1] = known[later];
        }
        self.known.pop();
    }

    fn add(&mut self, witness: Witness) {
        if !self.known.push(witness) {
            self.remove(0);
            self.known.push(witness);
        }
    }
}

/// They only save time, so a copy can start without any.
impl Clone for Witnesses {
    fn clone(&self) -> Witnesses {
        Witnesses::new()
    }
}

impl core::fmt::Debug for Witnesses {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Witnesses").finish_non_exhaustive()
    }
}

impl Dfa<'_> {
    /// Whether a match starts at `at` or, with `BEHIND` and a reversed pattern, ends there. The
    /// automaton is anchored, and stops at its first match. It also gives the bytes that are to be paid for.
    #[inline(never)]
    pub(crate) fn look_around<const BEHIND: bool>(
        &self,
        around: AroundId,
        haystack: &[u8],
        at: usize,
        witnesses: &mut Witnesses,
    ) -> (bool, usize) {
        let mut reader = Reader::<BEHIND> {
            dfa: self,
            haystack,
            bytes_read: 0,
        };
        let matches = reader.matches(around, at, witnesses);
        witnesses.bytes_read = witnesses.bytes_read.saturating_add(reader.bytes_read);
        let is_free = witnesses.bytes_read / FREE_PASSES <= haystack.len();
        count_work(reader.bytes_read);
        (matches, if is_free { 0 } else { reader.bytes_read })
    }
}

struct Reader<'r, const BEHIND: bool> {
    dfa: &'r Dfa<'r>,
    haystack: &'r [u8],
    bytes_read: usize,
}

impl<const BEHIND: bool> Reader<'_, BEHIND> {
    #[inline(never)]
    fn matches(&mut self, around: AroundId, at: usize, witnesses: &mut Witnesses) -> bool {
        let (dfa, haystack) = (self.dfa, self.haystack);
        let start = Run {
            offset: self.mirror(at),
            state: match BEHIND {
                true => dfa.start_after(dfa.alphabet.context_after(haystack, at)),
                false => dfa.start(haystack, at),
            },
        };
        let nearest = self.catch_up(around, start.offset, witnesses);
        let (mut run, mut met) = (self.advance(start, nearest), None);
        if self.is_open(run) {
            (run, met) = self.advance_beside(run, around, witnesses.known.as_mut_slice());
        }
        let (mut matches, mut is_kept) = (dfa.is_match(run.state), false);
        if let Some(index) = met {
            let witness = witnesses.known.as_mut_slice()[index];
            // The new run passes through nearly all that this one does, and so takes its place.
            (matches, is_kept) = (witness.matches, run.offset - witness.offset <= SHORT_RUN);
            if is_kept {
                witnesses.remove(index);
            }
        }
        if is_kept || run.offset - start.offset > SHORT_RUN {
            witnesses.add(Witness {
                offset: start.offset,
                state: start.state as u16,
                around,
                matches,
            });
        }
        matches
    }

    /// Moves the witnesses before `offset` up to it, and drops those that end or meet on the way.
    /// Returns the least offset of any that remains.
    #[inline(always)]
    fn catch_up(&mut self, around: AroundId, offset: usize, witnesses: &mut Witnesses) -> usize {
        let (known, mut kept, mut nearest) = (witnesses.known.as_mut_slice(), 0, usize::MAX);
        for index in 0..known.len() {
            let mut witness = known[index];
            if witness.around == around {
                if witness.offset < offset {
                    let run = self.advance(witness.run(), offset);
                    let is_same = |other: &Witness| other.around == around && other.run() == run;
                    if !self.is_open(run) || known[..kept].iter().any(is_same) {
                        continue;
                    }
                    (witness.offset, witness.state) = (run.offset, run.state as u16);
                }
                nearest = nearest.min(witness.offset);
            }
            known[kept] = witness;
            kept += 1;
        }
        witnesses.known.truncate(kept);
        nearest
    }

    /// Goes on until `run` ends, or meets the witness whose index it returns.
    #[inline(always)]
    fn advance_beside(
        &mut self,
        mut run: Run,
        around: AroundId,
        known: &[Witness],
    ) -> (Run, Option<usize>) {
        let mut others = InlineVec::<(usize, Run), MAX_WITNESSES>::new();
        for (index, witness) in known
            .iter()
            .enumerate()
            .filter(|own| own.1.around == around)
        {
            if witness.run() == run {
                return (run, Some(index));
            }
            others.push((index, witness.run()));
        }
        while self.is_open(run) {
            let mut nearest = usize::MAX;
            for (index, other) in others.as_mut_slice() {
                *other = self.advance(*other, run.offset);
                if *other == run {
                    return (run, Some(*index));
                } else if self.is_open(*other) {
                    nearest = nearest.min(other.offset);
                }
            }
            run = self.advance(run, nearest.max(run.offset + 1));
        }
        (run, None)
    }

    /// Steps until the run ends, or comes to `limit`.
    #[inline(always)]
    fn advance(&mut self, mut run: Run, limit: usize) -> Run {
        let (dfa, haystack, first) = (self.dfa, self.haystack, run.offset);
        let (alphabet, end) = (dfa.alphabet, limit.min(haystack.len()));
        while run.offset < limit && self.is_open(run) {
            let at = self.mirror(run.offset);
            let (read, context) = match run.offset < haystack.len() {
                false => (None, Context::Edge),
                true if BEHIND => (alphabet.read_back(haystack, at), Context::Invalid),
                true => (alphabet.read(haystack, at), Context::Invalid),
            };
            let Some(read) = read else {
                run.state = dfa.step(run.state, alphabet.of_context(context));
                break;
            };
            let before = run.state;
            run.state = dfa.step(before, read.symbol);
            run.offset += read.width;
            // While the state stays, no step has to wait for the one before.
            while run.state == before && run.offset < end {
                let byte = haystack[self.mirror(run.offset) - usize::from(BEHIND)];
                match alphabet.narrow.get(usize::from(byte)) {
                    Some(&symbol) if dfa.step(before, symbol.into()) == before => run.offset += 1,
                    _ => break,
                }
            }
        }
        self.bytes_read += run.offset - first;
        run
    }

    /// Whether the run has neither matched nor died. No run is open past the text or invalid UTF-8.
    #[inline(always)]
    fn is_open(&self, run: Run) -> bool {
        run.state > self.dfa.last_match
    }

    /// Turns a position into an offset, and back.
    #[inline(always)]
    fn mirror(&self, at: usize) -> usize {
        if BEHIND { self.haystack.len() - at } else { at }
    }
}
