//! Estimates what each way to search would cost, in cycles for each byte of text.
//!
//! A wrong estimate costs speed until the search hands over, never an answer. The constants are
//! round figures for a current x86-64 core.

mod walk;

use super::direct::Draft;
use super::options::Options;
use super::starts::LEAST_REQUIRED_CALLS;
use super::starts::Starts;
use crate::analysis::length;
use crate::syntax::Node;
use walk::{Text, Walk};

/// A branch that the processor guesses wrong.
const MISPREDICTION: f32 = 18.0;
/// A DFA's step is one dependent load and the test of its result.
const DFA_STEP: f32 = 6.0;
/// Finding a DFA's first state, and the wrong guess at its last.
const DFA_ATTEMPT: f32 = 8.0 + MISPREDICTION;
/// Handing over to a pair of DFAs, and stopping each of them.
const ONE_PASS_MATCH: f32 = 120.0;
/// Attempts hand over where they turn out slow, and one pass never gives them a turn. So it has to
/// be this many times cheaper.
const ONE_PASS_MARGIN: f32 = 3.0;
/// Direct code can hand over, and reads a long run far faster than a DFA does. So attempts by a DFA
/// have to be this many times cheaper.
const DFA_MARGIN: f32 = 1.5;
/// The account stops attempts that cost more than this many times what finding their starts does.
const MAX_WASTE: f32 = 10.0;
/// A prefilter's call, and a line of text.
const PREFILTER_CALL: f32 = 30.0;
/// An attempt that takes so many of those has come to its retries, even in unrelated text.
pub(super) const SLOW_FAILURE: f32 = 4.0;
/// For each byte of a match, by the NFA's depth-first walk.
const NFA_GROUPS: f32 = 80.0;
/// How much dearer a step is when it is interpreted.
const INTERPRETED: f32 = 6.0;
/// The share of its text that an unanchored pattern is taken to match. An anchored one is given
/// texts that it is meant to match.
const MATCHED_SHARE: f32 = 0.02;
/// The starts before an inner literal: a word or two.
const WINDOW: f32 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strategy {
    /// Direct code at each start.
    Code,
    /// An anchored DFA at each start.
    DfaAttempts,
    /// One DFA over all the text.
    OnePass,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Costs {
    /// Of finding spans, in the order that breaks a tie.
    of_spans: [(Strategy, f32); 3],
    /// What an automaton pays besides, if groups are wanted.
    of_groups: f32,
    is_code_small: bool,
    /// Of an attempt on unrelated text.
    of_failure: f32,
    /// The bytes that it reads.
    failure_len: f32,
    /// How likely that attempt is to match after all.
    odds: f32,
    /// The most retries for each byte of a long run.
    retry_rate: f32,
}

impl Costs {
    pub fn estimate(
        root: &Node,
        draft: Option<&Draft>,
        starts: &Starts,
        options: &Options,
    ) -> Costs {
        let walk = |text| draft.map(|draft| Walk::new(draft.script, text).attempt(&draft.main));
        let (failing, matching) = (walk(Text::Unrelated), walk(Text::Matching));
        let is_anchored = matches!(starts, Starts::TextStart(_));
        // The cost of finding starts, and the share of the text where attempts can get far.
        let (finding, tried) = match starts {
            Starts::TextStart(_) | Starts::SearchStart | Starts::TextEnd(_) => (0.0, 0.0),
            Starts::Everywhere | Starts::Doubled { .. } => (MISPREDICTION, 1.0),
            Starts::Prefilter(prefilter) => (prefilter.cost, 1.0),
            Starts::InnerLiteral(inner) => (
                inner.prefilter.cost,
                (inner.prefilter.pass_rate
                    * matching.map_or(0.0, |walk| walk.bytes / 2.0).max(WINDOW))
                .min(1.0),
            ),
        };
        let match_len = matching
            .map_or(length(root).min as f32, |walk| walk.bytes)
            .max(1.0);
        // Where unrelated text is likely to match, the starts inside a match are never tried.
        let by_chance = failing.map_or(0.0, |walk| {
            walk.odds * match_len / (1.0 + walk.odds * match_len)
        });
        let matched = if is_anchored {
            1.0
        } else {
            by_chance.max(MATCHED_SHARE)
        };
        let (finding, tried) = (finding * (1.0 - by_chance), tried * (1.0 - by_chance));
        let code = failing
            .zip(matching)
            .map_or(f32::INFINITY, |(failing, matching)| {
                let steps = (tried * failing.cycles).min(MAX_WASTE * finding)
                    + matched * matching.cycles / match_len;
                finding
                    + steps
                        * if options.interpreted {
                            INTERPRETED
                        } else {
                            1.0
                        }
                    + if options.interpreted { finding } else { 0.0 }
            });
        // With no code to walk, attempts are taken to read one byte each.
        let read = failing.map_or(finding / MISPREDICTION / 2.0, |walk| walk.bytes);
        let dfa_attempts = finding
            + (tried * read * DFA_STEP).min(MAX_WASTE * finding)
            + matched * (DFA_STEP + DFA_ATTEMPT / match_len);
        // It reads a match again for its start.
        let one_pass = draft.map_or(f32::MAX, |_| {
            ONE_PASS_MARGIN * (DFA_STEP + matched * (DFA_STEP + ONE_PASS_MATCH / match_len))
        });
        Costs {
            of_spans: [
                (Strategy::Code, code),
                (
                    Strategy::DfaAttempts,
                    finding + if is_anchored { 1.0 } else { DFA_MARGIN } * (dfa_attempts - finding),
                ),
                (Strategy::OnePass, one_pass),
            ],
            // Whoever asks for groups expects matches.
            of_groups: NFA_GROUPS,
            is_code_small: draft.is_some_and(Draft::is_small),
            of_failure: failing.map_or(0.0, |walk| walk.cycles),
            failure_len: failing.map_or(0.0, |walk| walk.bytes),
            odds: failing.map_or(0.0, |walk| walk.odds),
            retry_rate: matching.map_or(0.0, |walk| walk.retry_rate),
        }
    }

    /// Whether a DFA is likely to take over from direct code, in ordinary text.
    pub fn is_code_dear(&self) -> bool {
        self.of_spans[0].1 > DFA_STEP / 2.0
    }

    /// The time of an attempt on unrelated text, as so many calls of a prefilter on a line.
    pub fn failure_in_calls(&self) -> f32 {
        /// More than a word or two.
        const FAR: f32 = 12.0;
        let calls = self.of_failure / PREFILTER_CALL;
        // However rare the model takes a run's stops to be, a line can be full of them.
        match self.failure_len >= FAR && self.retry_rate > 0.0 {
            true => calls.max(LEAST_REQUIRED_CALLS),
            false => calls,
        }
    }

    /// Whether an attempt gets to its retries in any text, and they cost more than a DFA's steps.
    pub fn fails_sooner_by_dfa(&self) -> bool {
        self.failure_in_calls() > SLOW_FAILURE && self.retries_cost_more_than_a_dfa()
    }

    fn retries_cost_more_than_a_dfa(&self) -> bool {
        self.retry_rate * (MISPREDICTION + walk::RUN) > DFA_STEP
    }

    /// Whether that is so, or the DFA is likely to stop within a word.
    pub fn suits_dfa_for_any(&self) -> bool {
        const LIKELY: f32 = 0.25;
        self.retries_cost_more_than_a_dfa() || self.odds > LIKELY
    }

    /// Whether direct code would be the choice even without groups.
    pub fn prefers_code(&self) -> bool {
        self.ranked(false)[0] == Strategy::Code
    }

    /// The strategies from the cheapest on.
    pub fn ranked(&self, wants_groups: bool) -> Vec<Strategy> {
        let mut costs = self.of_spans.map(|(strategy, cost)| match strategy {
            // Large code is slow to build and crowds the instruction cache. It is the last resort.
            Strategy::Code if !wants_groups && !self.is_code_small => (strategy, f32::INFINITY),
            Strategy::DfaAttempts if wants_groups => (strategy, cost + self.of_groups),
            _ => (strategy, cost),
        });
        costs.sort_by(|one, other| one.1.total_cmp(&other.1));
        costs.map(|cost| cost.0).to_vec()
    }
}

#[cfg(test)]
mod tests {
    use super::super::needs::Needs;
    use super::super::{Tuning, prepare, starts};
    use super::*;
    use crate::syntax::{Haystack, parse};

    fn cheapest(source: &str, wants_groups: bool) -> Strategy {
        let pattern = parse(source, Haystack::Text).unwrap();
        let root = prepare(&pattern, Tuning::default()).unwrap();
        let draft = Draft::new(&root, Needs::with_groups(&pattern), Tuning::default());
        let starts = starts::choose(&root, Tuning::default()).starts;
        Costs::estimate(&root, draft.as_ref(), &starts, &Options::default()).ranked(wants_groups)[0]
    }

    #[test]
    fn long_runs_favour_code_and_short_choices_a_dfa() {
        assert_eq!(cheapest(r"^\w+@\w+\.\w+$", false), Strategy::Code);
        assert_eq!(
            cheapest(r"^(?:(?:ab|c|de?|f[gh])-){6}$", false),
            Strategy::DfaAttempts
        );
        assert_eq!(
            cheapest(r"^(?:(ab|c|de?|f[gh])-){6}$", true),
            Strategy::Code
        );
    }

    #[test]
    fn a_leading_assertion_is_no_reason_for_a_dfa() {
        assert_eq!(cheapest(r"\bzebra\b", false), Strategy::Code);
    }

    #[test]
    fn a_wide_window_before_a_long_part_is_not_left_to_attempts_alone() {
        let is_metered = |source: &str| {
            let pattern = parse(source, Haystack::Text).unwrap();
            let root = prepare(&pattern, Tuning::default()).unwrap();
            let draft = Draft::new(&root, Needs::with_groups(&pattern), Tuning::default());
            draft.unwrap().finish().failure_work.is_none()
        };
        assert!(is_metered(r"[A-Z]{0,40}[ACG]{8}x"));
        assert!(!is_metered(r"^[A-Z]{0,40}[ACG]{8}x"));
        assert!(!is_metered(r"[0-9]{1,3}\.[0-9]{1,3}"));
    }

    #[test]
    fn long_attempts_at_every_word_favour_one_pass() {
        assert_eq!(cheapest(r"(?:\w+ ){12}\w+", false), Strategy::OnePass);
        assert_eq!(cheapest(r"\b\w+\b", false), Strategy::Code);
        assert_eq!(cheapest(r"zebra(?:\w+\W+){12}", false), Strategy::Code);
    }
}
