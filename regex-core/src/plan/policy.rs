//! Sets the figures by which a search shares its text between attempts and their fallback.

use super::engines::{Attempt, Engines, Fallback};
use super::needs::Needs;
use super::options::{Optimisation, Tuning};
use super::prefilter::Prefilter;
use super::starts::{Chosen, Starts};
use crate::program::{Lead, Policy, Rate};

/// The work allowed for each byte before a fallback takes over: about what that would cost, in
/// units of two cycles.
const DFA_RATE: usize = 3;
const BACKTRACKER_RATE: usize = 32;
/// The least that an NFA spends on a byte of a match. Each two of its states add one, up to as many
/// as a text keeps busy.
const GROUP_RATE: usize = 48;
const MAX_BUSY_STATES: usize = 2000;

/// The work of a step that the processor cannot predict or overlap with the next.
const STEP_WORK: usize = 5;
/// The bound on a failure's steps is for the worst text. Few failures take more than this.
const USUAL_FAILURE: usize = 8;

/// The bytes whose work is allowed before any progress: a few words before a DFA, half a line if
/// another attempt would follow that, and a line before the backtracker.
const HEAD_START: usize = 28;
const HEAD_START_ON_GROUPS: usize = 40;
const HEAD_START_ON_BACKTRACKER: usize = 64;

/// A DFA that goes less far than this has hardly left its first states.
const SHORT_LEG: usize = 16;
/// A line or two, for starts that come every few words. In a longer text even those can pass over
/// another script.
const LONG_LEG: usize = 256;
/// No text is longer, and every target can count so far.
const ENDLESS_LEG: usize = i32::MAX as usize;

/// Code with fewer parts fails about as soon as a DFA has taken its step.
const MANY_PARTS: usize = 5;

pub(super) fn choose(
    engines: &Engines,
    chosen: &Chosen,
    needs: Needs,
    tuning: Tuning,
) -> Option<Policy> {
    let (rate, head_start) = match engines.fallback {
        Fallback::None if chosen.factors.is_empty() => return None,
        Fallback::Backtracker(_) => (BACKTRACKER_RATE, HEAD_START_ON_BACKTRACKER),
        _ => (DFA_RATE, HEAD_START),
    };
    let paid = |rate| {
        if tuning.uses(Optimisation::Credit) {
            rate
        } else {
            0
        }
    };
    let finding = match &chosen.starts {
        Starts::InnerLiteral(inner) => 2 * (2 + inner.prefix.len()),
        _ => 3,
    };
    // Linear code is not charged as it goes.
    let failure = engines
        .direct()
        .and_then(|direct| direct.failure_work)
        .unwrap_or(0);
    let reattempts = engines.direct().is_some()
        && engines.fallback.is_dfa()
        && needs.groups > 1
        && tuning.uses(Optimisation::Reattempt);
    let states = engines
        .tables
        .as_ref()
        .map_or(0, |tables| tables.nfa.states.len());
    Some(Policy {
        lead: match engines.attempt {
            _ if engines.is_led_by_fallback => Lead::Fallback,
            Attempt::None => Lead::Fallback,
            _ if tuning.engine.is_none() && is_dfa_better_for_any(engines, &chosen.starts) => {
                Lead::AttemptsForSpans
            }
            _ => Lead::Attempts,
        },
        rate: match engines.fallback {
            Fallback::Budget => Rate::Unlimited,
            _ => Rate::PerByte(paid(rate)),
        },
        attempt_work: STEP_WORK * (finding + failure.min(USUAL_FAILURE)),
        head_start,
        head_start_for_groups: head_start.max(HEAD_START_ON_GROUPS),
        least_leg: match chosen.starts.prefilter() {
            Some(prefilter) if !is_dense(prefilter) => SHORT_LEG,
            None if chosen.factors.is_empty() => ENDLESS_LEG,
            _ => LONG_LEG,
        },
        // A DFA may then begin inside a character, where only an empty match could start.
        has_dense_starts: matches!(engines.fallback, Fallback::Dfas { .. })
            && chosen
                .starts
                .prefilter()
                .is_some_and(|own| is_dense(own) && own.min_len > 0),
        group_rate: reattempts.then(|| paid(GROUP_RATE + states.min(MAX_BUSY_STATES) / 2)),
    })
}

/// A DFA reads a near miss once and stops at the first end. It takes a step for every byte, though,
/// where attempts pass over most by vectors. So it pays for code that can backtrack in several places
/// or at most positions, or that has many ways to try at nearly every start.
fn is_dfa_better_for_any(engines: &Engines, starts: &Starts) -> bool {
    let (Some(direct), Fallback::Dfas { .. }, Some(costs)) =
        (engines.direct(), &engines.fallback, engines.costs)
    else {
        return false;
    };
    let backtracks =
        direct.failure_work.is_none() && (direct.long_retries > 1 || costs.suits_dfa_for_any());
    backtracks || (matches!(starts, Starts::Everywhere) && direct.size >= MANY_PARTS)
}

/// Whether it stops within a few words.
fn is_dense(prefilter: &Prefilter) -> bool {
    const DENSE_RATE: f32 = 0.05;
    /// The model overrates the literals of Teddy, and outside ASCII by far.
    const DENSE_TEDDY_RATE: f32 = 0.15;
    let is_ascii = prefilter.probes.iter().any(|probe| probe.passes.high == 0);
    match prefilter.is_teddy() {
        true => is_ascii && prefilter.pass_rate >= DENSE_TEDDY_RATE,
        false => prefilter.pass_rate >= DENSE_RATE,
    }
}
