//! A search: attempts at each possible start, and a linear-time engine behind them.

use super::meter::{FAIL, Meter, State, UNSURE};
use super::starts::Candidates;
use super::{Class, Cursor, OutOfSteps, Span, Starts, UNSET};

/// The work that a failed attempt counts as, besides what it reports itself.
const ATTEMPT_WORK: usize = 8;

/// The parts that the compiler generates for one search.
pub trait Plan: Sized {
    /// The bytes that a match can start with.
    type First: Class;
    /// An array with an element for each register of [`State::opened`].
    type Opened;
    /// The slots that the search needs for itself, when the caller wants no groups.
    type Scratch: AsMut<[usize]>;
    const OPENED: Self::Opened;
    const SCRATCH: Self::Scratch;

    const STARTS: Starts;
    /// An attempt inside a character could succeed, and must not be made.
    const MAY_SPLIT: bool = false;
    /// The work allowed for each byte, or zero if attempts are linear by construction.
    const RATE: usize = 0;
    /// Some slots can be left unset, or are read.
    const CLEARS_SLOTS: bool = false;
    /// For tests: hand over after any work at all.
    const IS_STARVED: bool = false;
    /// The pattern has `\K`, which writes slot 0.
    const RESETS_START: bool = false;

    /// The end of the preferred match that starts at `at`, [`FAIL`] or [`UNSURE`].
    #[inline(always)]
    fn attempt(_haystack: &[u8], _at: usize, _state: &mut State<'_, Self::Opened>) -> usize {
        UNSURE
    }

    /// The least position, down to `floor`, where a match with its pivot at `pivot` can start.
    #[inline(always)]
    fn walk_back(_haystack: &[u8], floor: usize, _pivot: usize) -> usize {
        floor
    }

    /// The first match at or after `at`, by an engine that needs no allowance.
    ///
    /// At or after `hold`, where no match is under way, it may return that position as the start
    /// with [`UNSURE`] as the end. It returns an [`UNSURE`] start if the budget runs out. Where
    /// there is no such engine, only the budget can stop an attempt.
    fn fall_back(_: &[u8], _at: usize, _hold: usize, _: &mut State<'_, Self::Opened>) -> Span {
        Span::OUT_OF_STEPS
    }

    /// The earliest end of any match, given that the leftmost one is `span`.
    fn earliest_end(_haystack: &[u8], span: Span) -> usize {
        span.end
    }
}

/// One copy serves all of a pattern's operations, which keeps builds short.
#[inline]
fn search<P: Plan>(
    haystack: &[u8],
    start: usize,
    cursor: &mut Cursor,
    slots: &mut [usize],
    mode: Mode,
) -> Span {
    let mut candidates = Candidates::new(cursor);
    let Some(mut at) = candidates.next::<P>(haystack, start) else {
        return Span::NONE;
    };
    if P::CLEARS_SLOTS && !slots.is_empty() {
        slots.fill(UNSET);
    }
    let mut state = State {
        slots,
        meter: Meter::new(at, P::RATE, mode.budget),
        opened: P::OPENED,
        resume: 0,
        earliest: mode.earliest,
    };
    if P::IS_STARVED {
        state.meter.starve();
    }
    let (mut patience, mut resumed) = (0usize, at);
    loop {
        let end = P::attempt(haystack, at, &mut state);
        if end < UNSURE {
            let start = if P::RESETS_START && state.get(0) != UNSET {
                state.get(0)
            } else {
                at
            };
            return Span { start, end };
        }
        if const { matches!(P::STARTS, Starts::TextStart) } && end == FAIL {
            return Span::NONE;
        }
        let mut from = state.resume.max(at + 1);
        if P::RATE != 0 && (end == UNSURE || !state.spend(ATTEMPT_WORK, at)) {
            // A hand-over soon after the last one is twice as long, so that a scan which keeps
            // failing is soon rare.
            patience = if at - resumed > patience {
                0
            } else {
                patience.saturating_mul(2)
            }
            .max(32);
            let hold = state.meter.reached.max(at.saturating_add(patience));
            let span = hand_over::<P>(haystack, at, hold, &mut state);
            if span.end != UNSURE {
                return span;
            }
            (from, resumed) = (span.start, span.start);
        }
        match candidates.next::<P>(haystack, from) {
            Some(next) => at = next,
            None => return Span::NONE,
        }
    }
}

#[cold]
#[inline(never)]
fn hand_over<P: Plan>(
    haystack: &[u8],
    at: usize,
    hold: usize,
    state: &mut State<'_, P::Opened>,
) -> Span {
    state.slots.fill(UNSET);
    let span = P::fall_back(haystack, at, hold, state);
    state.meter.restart(span.start);
    span
}

#[derive(Clone, Copy)]
struct Mode {
    earliest: bool,
    budget: u64,
}

const EARLIEST: Mode = Mode {
    earliest: true,
    budget: u64::MAX,
};
const PREFERRED: Mode = Mode {
    earliest: false,
    budget: u64::MAX,
};

#[inline]
pub fn is_match<P: Plan>(haystack: &[u8], start: usize) -> bool {
    let (mut cursor, mut scratch) = (Cursor::NEW, P::SCRATCH);
    search::<P>(haystack, start, &mut cursor, scratch.as_mut(), EARLIEST).end != UNSET
}

#[inline]
pub fn find<P: Plan>(haystack: &[u8], start: usize, cursor: &mut Cursor) -> Span {
    let mut scratch = P::SCRATCH;
    search::<P>(haystack, start, cursor, scratch.as_mut(), PREFERRED)
}

#[inline]
pub fn captures<P: Plan>(
    haystack: &[u8],
    start: usize,
    cursor: &mut Cursor,
    slots: &mut [usize],
) -> bool {
    let span = search::<P>(haystack, start, cursor, slots, PREFERRED);
    if let [start, end, ..] = slots {
        (*start, *end) = (span.start, span.end);
    }
    span.end != UNSET
}

pub fn shortest_match<P: Plan>(haystack: &[u8], start: usize) -> Option<usize> {
    let (mut cursor, mut scratch) = (Cursor::NEW, P::SCRATCH);
    let span = search::<P>(haystack, start, &mut cursor, scratch.as_mut(), EARLIEST).found()?;
    Some(P::earliest_end(haystack, span))
}

pub fn budgeted<P: Plan>(
    haystack: &[u8],
    start: usize,
    slots: &mut [usize],
    budget: u64,
) -> Result<bool, OutOfSteps> {
    let (mut cursor, mut scratch) = (Cursor::NEW, P::SCRATCH);
    let mode = Mode {
        earliest: slots.is_empty(),
        budget,
    };
    let used = if slots.len() < scratch.as_mut().len() {
        scratch.as_mut()
    } else {
        &mut *slots
    };
    let span = search::<P>(haystack, start, &mut cursor, used, mode);
    if span == Span::OUT_OF_STEPS {
        return Err(OutOfSteps);
    }
    if let [start, end, ..] = slots {
        (*start, *end) = (span.start, span.end);
    }
    Ok(span.end != UNSET)
}

/// A set's search leaves the index of the pattern that matched in slot 1.
#[inline]
pub fn find_in_set<P: Plan>(
    haystack: &[u8],
    start: usize,
    cursor: &mut Cursor,
    pattern: &mut usize,
) -> Span {
    let mut scratch = P::SCRATCH;
    let span = search::<P>(haystack, start, cursor, scratch.as_mut(), PREFERRED);
    *pattern = scratch.as_mut()[1];
    span
}

/// Where the leftmost match starts.
#[inline]
pub fn first_start<P: Plan>(haystack: &[u8], start: usize) -> Option<usize> {
    Some(
        find::<P>(haystack, start, &mut { Cursor::NEW })
            .found()?
            .start,
    )
}

pub fn line_candidate<P: Plan>(haystack: &[u8], start: usize) -> Option<usize> {
    let (mut cursor, mut scratch) = (Cursor::NEW, P::SCRATCH);
    let span = search::<P>(haystack, start, &mut cursor, scratch.as_mut(), EARLIEST).found()?;
    Some(span.start)
}
