//! Proves that attempts are cheap enough to need no count of work and no fallback.

use super::{LoopRetry, Part, Run, RunRetry, Sequence, Skips};

/// Stands for the length of the text, so that `a * TEXT + b` is linear work and any product of two
/// such terms saturates.
const TEXT: u64 = 1 << 32;
/// The most constant work for one attempt, in steps of about one vector: what a DFA takes for a
/// hundred bytes.
const MAX_CONSTANT: u64 = 400;
/// The most passes over the text for one attempt. So many by vectors cost about one by a DFA.
const MAX_PASSES: u64 = 24;

/// Upper bounds on the work of some parts.
#[derive(Clone, Copy)]
struct CostBound {
    /// Whatever the outcome.
    any: u64,
    /// When they fail, if they can.
    failing: Option<u64>,
    /// When they succeed, they have read only a bounded amount beyond where they end.
    keeps_what_it_reads: bool,
}

impl CostBound {
    /// Whether trying these parts wastes a bounded amount, whatever the outcome.
    fn wastes_little(&self) -> bool {
        self.keeps_what_it_reads && self.failing.unwrap_or(0) <= MAX_CONSTANT
    }
}

/// The most work for a failed attempt, if a whole search is linear.
///
/// An anchored search makes one attempt. Any other makes many, of which only the last succeeds.
pub(super) fn linear_failure_work(
    main: &[Part],
    tails: &[Sequence],
    is_anchored: bool,
) -> Option<usize> {
    let mut functions = Vec::new();
    for function in tails {
        functions.push(of_sequence(function, &functions));
    }
    let bound = of_sequence(main, &functions);
    let passes_are_few = bound.any / TEXT <= MAX_PASSES && bound.any % TEXT <= 8 * MAX_CONSTANT;
    let failing = bound.failing.unwrap_or(0);
    (passes_are_few && (is_anchored || failing <= MAX_CONSTANT))
        .then_some(failing.min(MAX_CONSTANT) as usize)
}

fn of_sequence(sequence: &[Part], functions: &[CostBound]) -> CostBound {
    sequence.iter().rfold(
        CostBound {
            any: 0,
            failing: None,
            keeps_what_it_reads: true,
        },
        |rest, part| {
            let (own, tries) = of_part(part, functions);
            // Every try but the last fails.
            let retries = rest.failing.map_or(0, |failing| {
                failing.saturating_add(1).saturating_mul(tries - 1)
            });
            let before_last = own.any.saturating_add(retries);
            // The search resumes after such a run, so its length is paid for once.
            let is_skipped = matches!(
                part,
                Part::Run(Run {
                    skips: Skips::Always,
                    retry: RunRetry::Never,
                    max: None,
                    ..
                })
            );
            let failing = rest
                .failing
                .map(|failing| failing.saturating_add(if is_skipped { 1 } else { before_last }));
            CostBound {
                any: before_last.saturating_add(rest.any),
                failing: failing.max(own.failing),
                keeps_what_it_reads: own.keeps_what_it_reads && rest.keeps_what_it_reads,
            }
        },
    )
}

/// The part's own bound, and how many times it may try the rest of its sequence.
fn of_part(part: &Part, functions: &[CostBound]) -> (CostBound, u64) {
    let count = |max: Option<usize>| max.map_or(TEXT, |max| max as u64);
    let simple = |work| CostBound {
        any: work,
        failing: part.can_fail().then_some(work),
        keeps_what_it_reads: work <= MAX_CONSTANT,
    };
    let bound = match part {
        Part::Run(run) => {
            let any = run.max.map_or(TEXT, |max| 1 + max as u64 / 8);
            let own = CostBound {
                any,
                failing: (run.min > 0).then_some(1 + run.min as u64 / 8),
                keeps_what_it_reads: !part.is_open(),
            };
            return (
                own,
                if part.is_open() {
                    count(run.max.map(|max| max - run.min)) + 1
                } else {
                    1
                },
            );
        }
        Part::Loop(repeat) if matches!(repeat.retry, LoopRetry::Ways(_)) => {
            let failing = (repeat.min > 0).then_some(u64::MAX);
            return (
                CostBound {
                    any: u64::MAX,
                    failing,
                    keeps_what_it_reads: false,
                },
                u64::MAX,
            );
        }
        Part::Loop(repeat) => {
            let retries = repeat.retry != LoopRetry::Never;
            let body = of_sequence(&repeat.body, functions);
            let any = match body.failing.unwrap_or(0) {
                _ if repeat.max.is_some() || !body.keeps_what_it_reads => {
                    count(repeat.max).saturating_mul(body.any.saturating_add(1))
                }
                last => last.saturating_add(TEXT),
            };
            let tries = if retries { count(repeat.max) + 1 } else { 1 };
            let failing = (repeat.min > 0).then(|| {
                body.any
                    .saturating_mul(repeat.min as u64 - 1)
                    .saturating_add(body.failing.unwrap_or(0))
            });
            return (
                CostBound {
                    any: any.saturating_mul(tries),
                    failing,
                    keeps_what_it_reads: !retries && body.wastes_little(),
                },
                tries,
            );
        }
        Part::Choice(choice) => {
            let branches: Vec<_> = choice
                .branches
                .iter()
                .map(|branch| of_sequence(&branch.parts, functions))
                .collect();
            let failing = branches.iter().fold(0u64, |sum, branch| {
                sum.saturating_add(branch.failing.unwrap_or(0))
            });
            let any = branches
                .iter()
                .map(|branch| branch.any)
                .max()
                .unwrap_or(0)
                .saturating_add(failing);
            CostBound {
                any,
                failing: part.can_fail().then_some(failing),
                keeps_what_it_reads: branches.iter().all(CostBound::wastes_little),
            }
        }
        Part::Words { list, is_open } => {
            let tries = if *is_open { list.nesting() as u64 } else { 1 };
            return (simple(tries * count(list.length().max).div_ceil(2)), tries);
        }
        Part::Scope(body) => of_sequence(body, functions),
        Part::Peek { body, .. } => simple(of_sequence(body, functions).any),
        Part::Call(function) => functions[function.0],
        Part::Around(around) => simple(count(around.reach)),
        Part::Backref(_) | Part::Copies(_) => simple(TEXT),
        Part::BackChars(count) => simple(*count as u64),
        Part::Literal(bytes) => simple(1 + bytes.len() as u64 / 16),
        other => simple(u64::from(other.can_fail())),
    };
    (bound, 1)
}
