//! The expected course of one attempt by direct code.

use super::{MISPREDICTION, PREFILTER_CALL};
use crate::plan::direct::{Loop, LoopRetry, Part, Run, RunRetry, Skips};
use crate::plan::prefilter::{Script, is_alphabet};
use crate::syntax::ByteSet;

/// A test of a byte, or of a literal, that overlaps with its neighbours.
const TEST: f32 = 1.5;
/// A run: the latency of a vector load, its comparisons and the count of its mask.
pub const RUN: f32 = 12.0;
/// A run is taken to end within half a line, whatever its class.
const LONGEST_RUN: f32 = 40.0;
/// The optional iterations that a loop makes in a match.
const OPTIONAL_ITERATIONS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Text {
    /// Ordinary text, in which each test passes as often as its bytes occur.
    Unrelated,
    Matching,
}

/// The expected course of one attempt, up to some part.
#[derive(Clone, Copy)]
pub struct Walk {
    script: Script,
    text: Text,
    /// How often direct code gets here, retries included.
    visits: f32,
    /// How likely an automaton is to get here.
    pub odds: f32,
    /// What the next byte can be, given that a run has stopped at it.
    possible: ByteSet,
    pub cycles: f32,
    pub bytes: f32,
    /// The most retries for each byte of a run that is as long as several words.
    pub retry_rate: f32,
}

impl Walk {
    pub fn new(script: Script, text: Text) -> Walk {
        Walk {
            script,
            text,
            visits: 1.0,
            odds: 1.0,
            possible: ByteSet::ALL,
            cycles: 0.0,
            bytes: 0.0,
            retry_rate: 0.0,
        }
    }

    /// Where just one character is still to come, a match has it at the first stop that a run tries.
    pub fn attempt(self, parts: &[Part]) -> Walk {
        let mut reading = parts.iter().enumerate().filter(|part| !part.1.is_note());
        match (self.text, reading.next_back(), reading.next_back()) {
            (Text::Matching, Some((_, last @ Part::One(_))), Some((index, Part::Run(run)))) => {
                let retry = RunRetry::Never;
                let walk = self.sequence(&parts[..index]);
                walk.run(&Run {
                    retry,
                    ..run.clone()
                })
                .part(last)
            }
            _ => self.sequence(parts),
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
            // To reject a start there, an automaton has to take a step too.
            Part::Look(_) => match self.text {
                Text::Unrelated => self.pass(0.35).pay(2.0 * TEST, 1.0),
                Text::Matching => self.pay(2.0 * TEST, 0.0),
            },
            Part::Run(run) => self.run(run),
            Part::Choice(choice) => self.choice(&Vec::from_iter(
                choice.branches.iter().map(|branch| &branch.parts[..]),
            )),
            Part::Loop(repeat) => self.repeat(repeat),
            // Each step down the trie is a wrong guess.
            Part::Words { list, .. } => self
                .test(list.first_bytes())
                .pay(3.0 * MISPREDICTION, 4.0)
                .pass(0.1),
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
        let is_all_the_text = (self.text == Text::Matching && is_alphabet(&run.class))
            || self.script.fills_phrases(&run.class);
        let again = if is_all_the_text { 1.0 } else { share.sqrt() };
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
                // What unrelated text costs decides whether a required part is looked for first. That
                // pays even so, since it is the rarest of all parts.
                let prefilter = (run.prefilter.as_ref()).filter(|_| self.text == Text::Matching);
                let passing = prefilter.map_or(1.0, |own| own.pass_rate);
                let rate = (self.script.share(stops).min(passing) / share).min(1.0);
                if prefilter.is_some() {
                    self = self.pay(PREFILTER_CALL, 0.0);
                }
                let tries = 1.0 + optional * rate;
                if optional >= LONGEST_RUN / 2.0 {
                    self.retry_rate = self.retry_rate.max(rate);
                }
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
            joined.retry_rate = joined.retry_rate.max(end.retry_rate);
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
                // The account stops the work long before it can grow much further.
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
