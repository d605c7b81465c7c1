//! Estimates what each way to search would cost, in cycles for each byte of text.
//!
//! A wrong estimate costs speed until the search hands over, never an answer. The constants are
//! round figures for a current x86-64 core.

use super::direct::{Draft, Loop, LoopRetry, Part, Run, RunRetry, Skips};
use super::prefilter::Script;
use super::{Options, Starts};
use crate::analysis::length;
use crate::syntax::{ByteSet, Node};

/// A branch that the processor guesses wrong.
const MISPREDICTION: f32 = 18.0;
/// A test of a byte, or of a literal, that overlaps with its neighbours.
const TEST: f32 = 1.5;
/// A run: the latency of a vector load, its comparisons and the count of its mask.
const RUN: f32 = 12.0;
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
/// Fuel stops attempts that cost more than this many times what finding their starts does.
const MAX_WASTE: f32 = 10.0;
/// A prefilter's call, and a line of text.
const PREFILTER_CALL: f32 = 30.0;
/// For each byte of a match, by the NFA's depth-first walk.
const NFA_GROUPS: f32 = 80.0;
/// How much dearer a step is when it is interpreted.
const INTERPRETED: f32 = 6.0;
/// The share of its text that an unanchored pattern is taken to match. An anchored one is given
/// texts that it is meant to match.
const MATCHED_SHARE: f32 = 0.02;
/// A run is taken to end within half a line, whatever its class.
const LONGEST_RUN: f32 = 40.0;
/// The optional iterations that a loop makes in a match.
const OPTIONAL_ITERATIONS: usize = 2;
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

pub(super) struct Costs {
    /// Of finding spans, in the order that breaks a tie.
    of_spans: [(Strategy, f32); 3],
    /// What an automaton pays besides, if groups are wanted.
    of_groups: f32,
    is_code_small: bool,
    /// Of an attempt on unrelated text.
    of_failure: f32,
}

impl Costs {
    pub fn estimate(
        root: &Node,
        draft: Option<&Draft>,
        starts: &Starts,
        options: &Options,
    ) -> Costs {
        let script = Script::of(root);
        let walk = |text| draft.map(|draft| Walk::new(script, text).sequence(&draft.main));
        let (failing, matching) = (walk(Text::Unrelated), walk(Text::Matching));
        let is_anchored = matches!(starts, Starts::TextStart(_));
        // The cost of finding starts, and the share of the text where attempts can get far.
        let (finding, tried) = match starts {
            Starts::TextStart(_) | Starts::SearchStart | Starts::TextEnd(_) => (0.0, 0.0),
            Starts::Everywhere => (MISPREDICTION, 1.0),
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
        }
    }

    /// Whether a DFA is likely to take over from direct code, in ordinary text.
    pub fn is_code_dear(&self) -> bool {
        self.of_spans[0].1 > DFA_STEP / 2.0
    }

    pub fn is_slow_to_fail(&self) -> bool {
        self.of_failure > 2.0 * PREFILTER_CALL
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

#[derive(Clone, Copy, PartialEq)]
enum Text {
    /// Ordinary text, in which each test passes as often as its bytes occur.
    Unrelated,
    Matching,
}

/// The expected course of one attempt, up to some part.
#[derive(Clone, Copy)]
struct Walk {
    script: Script,
    text: Text,
    /// How often direct code gets here, retries included.
    visits: f32,
    /// How likely an automaton is to get here.
    odds: f32,
    /// What the next byte can be, given that a run has stopped at it.
    possible: ByteSet,
    cycles: f32,
    bytes: f32,
}

impl Walk {
    fn new(script: Script, text: Text) -> Walk {
        Walk {
            script,
            text,
            visits: 1.0,
            odds: 1.0,
            possible: ByteSet::ALL,
            cycles: 0.0,
            bytes: 0.0,
        }
    }

    fn sequence(self, parts: &[Part]) -> Walk {
        parts.iter().fold(self, Walk::part)
    }

    fn part(self, part: &Part) -> Walk {
        match part {
            Part::Literal(bytes) => self.literal(bytes.iter().map(|&byte| ByteSet::single(byte))),
            Part::Folded(bytes) => self.literal(bytes.iter().map(|byte| byte.members())),
            Part::One(class) => self.test(class.first_bytes()).pay(TEST, 1.0),
            // One position in three or so is at the edge of a word.
            Part::Look(_) => self.pass(0.35).pay(2.0 * TEST, 0.0),
            Part::Run(run) => self.run(run),
            Part::Choice(choice) => self.choice(&Vec::from_iter(
                choice.branches.iter().map(|branch| &branch.parts[..]),
            )),
            Part::Loop(repeat) => self.repeat(repeat),
            // Only an irregular pattern has the others that take time, and it has no automaton.
            _ => self,
        }
    }

    fn pay(self, cycles: f32, bytes: f32) -> Walk {
        Walk {
            cycles: self.cycles + self.visits * cycles,
            bytes: self.bytes + self.odds * bytes,
            ..self
        }
    }

    fn pass(self, share: f32) -> Walk {
        match self.text {
            Text::Unrelated => Walk {
                visits: self.visits * share,
                odds: self.odds * share,
                ..self
            },
            Text::Matching => self,
        }
    }

    fn test(self, bytes: ByteSet) -> Walk {
        let share = self.script.share(bytes & self.possible)
            / self.script.share(self.possible).max(f32::EPSILON);
        Walk {
            possible: ByteSet::ALL,
            ..self.pass(share.min(1.0))
        }
    }

    fn literal(self, bytes: impl ExactSizeIterator<Item = ByteSet>) -> Walk {
        let len = bytes.len() as f32;
        bytes.take(4).fold(self, Walk::test).pay(TEST, len)
    }

    /// The rest of the sequence is tried so many times. In a match, half of them come before the
    /// right one, and fail at once.
    fn retried(self, tries: f32) -> Walk {
        match self.text {
            Text::Unrelated => Walk {
                visits: self.visits * tries,
                ..self.pay((tries - 1.0) * MISPREDICTION, 0.0)
            },
            Text::Matching => self.pay((tries - 1.0) / 2.0 * MISPREDICTION, 0.0),
        }
    }

    fn run(mut self, run: &Run) -> Walk {
        let bytes = run.class.first_bytes();
        let share = self.script.share(bytes).max(f32::EPSILON);
        // Members come together, as the digits of a number do, which the square root stands for.
        let again = share.sqrt();
        if run.min > 0 {
            self = self.test(bytes);
            self = (1..run.min.min(8)).fold(self, |walk, _| walk.pass(again));
        }
        let optional = run.max.map_or(LONGEST_RUN, |max| (max - run.min) as f32);
        let optional = optional.min(1.0 / (1.0 - again).max(1.0 / LONGEST_RUN));
        let len = run.min as f32 + optional;
        if run.skips == Skips::Always && run.max.is_none() && self.text == Text::Unrelated {
            self.visits /= len.max(1.0);
        }
        self = match run.max {
            Some(1) if run.min == 0 => self.pay(TEST + MISPREDICTION / 2.0, 0.5),
            Some(max @ ..=4) if max == run.min => self.pay(TEST * len, len),
            _ => self.pay(RUN + len / 8.0, len),
        };
        match run.retry {
            RunRetry::Never if run.max.is_none() => Walk {
                possible: !bytes,
                ..self
            },
            RunRetry::Never => self,
            RunRetry::GiveBack(stops) | RunRetry::Extend(stops) => {
                let tries = 1.0 + optional * (self.script.share(stops) / share).min(1.0);
                // A retry is at a byte that the rest can start with.
                let possible = if tries > 2.0 { stops } else { ByteSet::ALL };
                let walk = self.retried(tries);
                // A memo keeps the rest from being tried twice at one position.
                Walk {
                    possible,
                    visits: walk.visits.min(LONGEST_RUN),
                    ..walk
                }
            }
        }
    }

    fn choice(self, branches: &[&[Part]]) -> Walk {
        // In a match each branch is as likely as the next, so nearly every guess is wrong.
        let weight = if self.text == Text::Matching {
            1.0 / branches.len() as f32
        } else {
            1.0
        };
        let start = Walk {
            visits: self.visits * weight,
            odds: self.odds * weight,
            cycles: 0.0,
            bytes: 0.0,
            ..self
        };
        let mut joined = Walk {
            visits: 0.0,
            odds: 0.0,
            possible: ByteSet::ALL,
            ..self
        };
        for end in branches.iter().map(|parts| start.sequence(parts)) {
            joined.visits += end.visits;
            joined.odds = self.odds.min(joined.odds + end.odds);
            joined.cycles += end.cycles;
            joined.bytes += end.bytes;
        }
        joined.cycles +=
            joined.visits.min(self.visits) * MISPREDICTION * (1.0 - 1.0 / branches.len() as f32);
        joined
    }

    /// The body is walked once, and each iteration is taken to go as the first does.
    fn repeat(self, repeat: &Loop) -> Walk {
        let once = Walk::new(self.script, self.text).sequence(&repeat.body);
        let optional = repeat.max.map_or(usize::MAX, |max| max - repeat.min);
        let optional = optional.min(if self.text == Text::Matching {
            OPTIONAL_ITERATIONS
        } else {
            LONGEST_RUN as usize
        });
        let (mut walk, mut after_least, mut tries) = (self, self, 0.0);
        for count in 0..=repeat.min.min(LONGEST_RUN as usize) + optional {
            if count <= repeat.min {
                after_least = walk;
            }
            tries += if count < repeat.min {
                0.0
            } else {
                walk.visits / after_least.visits.max(f32::MIN_POSITIVE)
            };
            if count < repeat.min + optional {
                walk = walk.pay(once.cycles, once.bytes);
                // Fuel stops the work long before it can grow much further.
                (walk.visits, walk.odds) =
                    ((walk.visits * once.visits).min(1e6), walk.odds * once.odds);
            }
        }
        let exit = if optional > 0 { MISPREDICTION } else { 0.0 };
        let walk = Walk {
            visits: after_least.visits,
            odds: after_least.odds,
            ..walk
        }
        .pay(exit, 0.0);
        if repeat.retry == LoopRetry::Never {
            walk
        } else {
            walk.retried(tries.clamp(1.0, 1e6))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::search::Needs;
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
    fn long_attempts_at_every_word_favour_one_pass() {
        assert_eq!(cheapest(r"(?:\w+\W+){12}[a-z]", false), Strategy::OnePass);
        assert_eq!(cheapest(r"\b\w+\b", false), Strategy::Code);
        assert_eq!(cheapest(r"zebra(?:\w+\W+){12}", false), Strategy::Code);
    }
}
