//! A search: attempts at each possible start, and a linear-time engine behind them.

use super::meter::{FAIL, Meter, State, UNSURE};
use super::starts::Candidates;
use super::{Block, Class, Cursor, Dfa, OutOfSteps, Scan, Span, Starts, UNSET};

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
    /// The fewest bytes that an attempt consumes.
    const MIN_LEN: usize;
    /// An attempt inside a character could succeed, and must not be made.
    const MAY_SPLIT: bool = false;
    /// The work allowed for each byte, or zero if attempts are linear by construction.
    const RATE: usize = 0;
    /// The work that a failed attempt counts as, besides what it reports itself.
    const ATTEMPT_WORK: usize = 0;
    /// The fallback is about as fast as attempts that mostly fail.
    const HAS_QUICK_FALLBACK: bool = false;
    /// The fallback leaves the groups of its match to an attempt, which cannot be unsure.
    const REATTEMPTS: bool = false;
    /// A second scan, for a pivot at least this many bytes into a match.
    const RESERVE: Option<(&'static Scan, usize)> = None;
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

    /// A position up to which no match starts, found faster than the scan would in other scripts.
    #[inline(always)]
    fn skip(_haystack: &[u8], at: usize) -> usize {
        at
    }

    /// The least position, down to `floor`, where a match with its pivot at `pivot` can start.
    #[inline(always)]
    fn walk_back(_haystack: &[u8], _floor: usize, pivot: usize) -> usize {
        pivot
    }

    /// [`Plan::walk_back`] for [`Plan::RESERVE`].
    #[inline(always)]
    fn walk_back_from_reserve(_haystack: &[u8], _floor: usize, pivot: usize) -> usize {
        pivot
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

    /// The search behind all of a pattern's operations. One copy keeps builds short, and as a
    /// method it is compiled with the pattern's module, in parallel with other patterns.
    fn search(
        haystack: &[u8],
        mut from: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
        mode: &Mode,
    ) -> Span {
        let rate = if Self::IS_STARVED { 0 } else { Self::RATE };
        let meter = Meter::new(from, rate, mode.budget, advance::<Self>(slots));
        let mut state = State {
            slots,
            meter,
            opened: Self::OPENED,
            resume: 0,
            earliest: mode.earliest,
        };
        let mut candidates = Candidates::new();
        let mut is_cleared = !Self::CLEARS_SLOTS;
        loop {
            let Some(at) = candidates.next::<Self>(haystack, from, &mut cursor.block) else {
                return Span::NONE;
            };
            if !core::mem::replace(&mut is_cleared, true) && !state.slots.is_empty() {
                state.slots.fill(UNSET);
            }
            let spent = state.meter.spent;
            let is_held = Self::HAS_QUICK_FALLBACK && at < cursor.hold;
            let end = if is_held {
                UNSURE
            } else {
                Self::attempt(haystack, at, &mut state)
            };
            if end < UNSURE {
                let is_reset = Self::RESETS_START && state.get(0) != UNSET;
                return Span {
                    start: if is_reset { state.get(0) } else { at },
                    end,
                };
            }
            if const { matches!(Self::STARTS, Starts::TextStart) } && end == FAIL {
                return Span::NONE;
            }
            from = if state.resume > at {
                state.resume
            } else {
                Self::skip(haystack, at).max(at + 1)
            };
            // Work that fails counts twice: a fallback would not have done it, while for a match it
            // reads the text two or three times.
            let wasted = Self::ATTEMPT_WORK + (state.meter.spent - spent) as usize;
            if Self::RATE != 0 && (end == UNSURE || !state.spend(wasted, at)) {
                let span = hand_over::<Self>(haystack, at, cursor, &mut state);
                if span.end != UNSURE {
                    return span;
                }
                from = span.start;
            }
        }
    }

    #[inline]
    fn is_match(haystack: &[u8], start: usize) -> bool {
        Self::any_match(haystack, start).end != UNSET
    }

    /// Some match in the place of the leftmost one. It may end early.
    #[inline]
    fn any_match(haystack: &[u8], start: usize) -> Span {
        Self::search(
            haystack,
            start,
            &mut { Cursor::NEW },
            { Self::SCRATCH }.as_mut(),
            &EARLIEST,
        )
    }

    #[inline]
    fn find(haystack: &[u8], start: usize, cursor: &mut Cursor) -> Span {
        Self::search(
            haystack,
            start,
            cursor,
            { Self::SCRATCH }.as_mut(),
            &PREFERRED,
        )
    }

    #[inline]
    fn captures(haystack: &[u8], start: usize, cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        report(
            Self::search(haystack, start, cursor, slots, &PREFERRED),
            slots,
        )
    }

    fn shortest_match(haystack: &[u8], start: usize) -> Option<usize> {
        Some(Self::earliest_end(
            haystack,
            Self::any_match(haystack, start).found()?,
        ))
    }

    fn budgeted(
        haystack: &[u8],
        start: usize,
        slots: &mut [usize],
        budget: u64,
    ) -> Result<bool, OutOfSteps> {
        let (mut scratch, mode) = (
            Self::SCRATCH,
            Mode {
                earliest: slots.is_empty(),
                budget,
            },
        );
        let used = if slots.len() < scratch.as_mut().len() {
            scratch.as_mut()
        } else {
            &mut *slots
        };
        match Self::search(haystack, start, &mut { Cursor::NEW }, used, &mode) {
            Span::OUT_OF_STEPS => Err(OutOfSteps),
            span => Ok(report(span, slots)),
        }
    }

    /// A set's search leaves the index of the pattern that matched in slot 1.
    #[inline]
    fn find_in_set(
        haystack: &[u8],
        start: usize,
        cursor: &mut Cursor,
        pattern: &mut usize,
    ) -> Span {
        let mut scratch = Self::SCRATCH;
        let span = Self::search(haystack, start, cursor, scratch.as_mut(), &PREFERRED);
        *pattern = scratch.as_mut()[1];
        span
    }

    /// Sets the bit of each pattern that `automata` find. Each runs from every possible start that
    /// it has not passed, until no match is under way in it.
    fn all_matches<const N: usize>(
        automata: [&Dfa; N],
        haystack: &[u8],
        mut from: usize,
        words: &mut [u64],
    ) {
        let (mut candidates, mut block, mut passed) = (Candidates::new(), Block::NONE, [0; N]);
        while let Some(at) = candidates.next::<Self>(haystack, from, &mut block) {
            from = haystack.len() + 1;
            for (dfa, passed) in automata.iter().zip(&mut passed) {
                if *passed <= at {
                    *passed = dfa.all_matches(haystack, at, words);
                }
                from = from.min(*passed);
            }
        }
    }

    fn line_candidate(haystack: &[u8], start: usize) -> Option<usize> {
        Some(Self::any_match(haystack, start).found()?.start)
    }
}

pub struct Mode {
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

/// The work allowed before any progress, in bytes. A quick fallback is slow to find groups.
#[inline(always)]
fn advance<P: Plan>(slots: &[usize]) -> usize {
    match (P::HAS_QUICK_FALLBACK, slots.len()) {
        (true, len) if len <= 2 || P::REATTEMPTS => 40,
        (true, _) => 512,
        (false, _) => 64,
    }
}

#[inline(always)]
fn report(span: Span, slots: &mut [usize]) -> bool {
    if let [start, end, ..] = slots {
        (*start, *end) = (span.start, span.end);
    }
    span.end != UNSET
}

/// Searches on from `at` without attempts, and returns as [`Plan::fall_back`] does.
#[cold]
#[inline(never)]
fn hand_over<P: Plan>(
    haystack: &[u8],
    at: usize,
    cursor: &mut Cursor,
    state: &mut State<'_, P::Opened>,
) -> Span {
    cursor.extend_hold(at, state.meter.reached, P::HAS_QUICK_FALLBACK);
    state.slots.fill(UNSET);
    let mut span = Span {
        start: at,
        end: UNSURE,
    };
    if let Some((scan, lead)) = P::RESERVE
        && at + lead >= cursor.reserve_from
    {
        let Some(pivot) = scan.next(haystack, at + lead, &mut { Block::NONE }) else {
            return Span::NONE;
        };
        // A scan that finds its bytes everywhere is asked less and less often.
        cursor.reserve_gap = if pivot - at < 64 {
            cursor.reserve_gap.saturating_mul(2).max(64)
        } else {
            1
        };
        cursor.reserve_from = pivot.saturating_add(cursor.reserve_gap);
        span.start = P::walk_back_from_reserve(haystack, at, pivot);
    }
    if span.start < cursor.hold {
        span = P::fall_back(haystack, at, cursor.hold, state);
    }
    if P::REATTEMPTS && span.end < UNSURE && !state.slots.is_empty() {
        (span.end, cursor.hold) = (UNSURE, span.start);
    }
    state.meter.reached = span.start;
    state
        .meter
        .set_rate(state.meter.rate, advance::<P>(state.slots));
    span
}
