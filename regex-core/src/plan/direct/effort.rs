//! Proves that attempts are cheap enough to need no count of work and no fallback.

use super::{Direct, Run, RunRetry, Skips, Step};

/// Stands for the length of the text, so that `a * TEXT + b` is linear work and any product of two
/// such terms saturates.
const TEXT: u64 = 1 << 32;
/// The most constant work for one attempt, in steps of about one vector.
const MAX_CONSTANT: u64 = 400;
/// The most passes over the text for one attempt.
const MAX_PASSES: u64 = 24;

/// Upper bounds on the work of some steps.
#[derive(Clone, Copy)]
struct Effort {
    /// Whatever the outcome.
    any: u64,
    /// When they fail, if they can.
    failing: Option<u64>,
    /// When they succeed, they have read only a bounded amount beyond where they end.
    keeps_what_it_reads: bool,
}

impl Effort {
    /// Whether trying these steps wastes a bounded amount, whatever the outcome.
    fn wastes_little(&self) -> bool {
        self.keeps_what_it_reads && self.failing.unwrap_or(0) <= MAX_CONSTANT
    }
}

/// The most work for a failed attempt, if a whole search is linear.
///
/// An anchored search makes one attempt. Any other makes many, of which only the last succeeds.
pub(super) fn linear_failure_work(direct: &Direct, is_anchored: bool) -> Option<usize> {
    let mut functions = Vec::new();
    for function in &direct.functions {
        functions.push(of_block(function, &functions));
    }
    let effort = of_block(&direct.main, &functions);
    let passes_are_few = effort.any / TEXT <= MAX_PASSES && effort.any % TEXT <= 8 * MAX_CONSTANT;
    let failing = effort.failing.unwrap_or(0);
    (passes_are_few && (is_anchored || failing <= MAX_CONSTANT))
        .then_some(failing.min(MAX_CONSTANT) as usize)
}

fn of_block(block: &[Step], functions: &[Effort]) -> Effort {
    block.iter().rfold(
        Effort {
            any: 0,
            failing: None,
            keeps_what_it_reads: true,
        },
        |rest, step| {
            let (own, tries) = of_step(step, functions);
            // Every try but the last fails.
            let retries = rest.failing.map_or(0, |failing| {
                failing.saturating_add(1).saturating_mul(tries - 1)
            });
            let before_last = own.any.saturating_add(retries);
            // The search resumes after such a run, so its length is paid for once.
            let is_skipped = matches!(
                step,
                Step::Run(Run {
                    skips: Skips::Always,
                    retry: RunRetry::Never,
                    ..
                })
            );
            let failing = rest
                .failing
                .map(|failing| failing.saturating_add(if is_skipped { 1 } else { before_last }));
            Effort {
                any: before_last.saturating_add(rest.any),
                failing: failing.max(own.failing),
                keeps_what_it_reads: own.keeps_what_it_reads && rest.keeps_what_it_reads,
            }
        },
    )
}

/// The step's own effort, and how many times it may try the rest of its block.
fn of_step(step: &Step, functions: &[Effort]) -> (Effort, u64) {
    let count = |max: Option<usize>| max.map_or(TEXT, |max| max as u64);
    let simple = |work| Effort {
        any: work,
        failing: step.can_fail().then_some(work),
        keeps_what_it_reads: work <= MAX_CONSTANT,
    };
    let effort = match step {
        Step::Run(run) => {
            let any = run.max.map_or(TEXT, |max| 1 + max as u64 / 8);
            let own = Effort {
                any,
                failing: (run.min > 0).then_some(1 + run.min as u64 / 8),
                keeps_what_it_reads: !step.is_open(),
            };
            return (
                own,
                if step.is_open() {
                    count(run.max.map(|max| max - run.min)) + 1
                } else {
                    1
                },
            );
        }
        Step::Loop(repeat) => {
            let body = of_block(&repeat.body, functions);
            let any = match body.failing.unwrap_or(0) {
                _ if repeat.max.is_some() || !body.keeps_what_it_reads => {
                    count(repeat.max).saturating_mul(body.any.saturating_add(1))
                }
                last => last.saturating_add(TEXT),
            };
            let tries = if repeat.retries {
                count(repeat.max) + 1
            } else {
                1
            };
            let failing = (repeat.min > 0).then(|| {
                body.any
                    .saturating_mul(repeat.min as u64 - 1)
                    .saturating_add(body.failing.unwrap_or(0))
            });
            return (
                Effort {
                    any: any.saturating_mul(tries),
                    failing,
                    keeps_what_it_reads: !repeat.retries && body.wastes_little(),
                },
                tries,
            );
        }
        Step::Choice(choice) => {
            let branches: Vec<_> = choice
                .branches
                .iter()
                .map(|branch| of_block(&branch.steps, functions))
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
            Effort {
                any,
                failing: step.can_fail().then_some(failing),
                keeps_what_it_reads: branches.iter().all(Effort::wastes_little),
            }
        }
        Step::Scope(body) => of_block(body, functions),
        Step::Peek { body, .. } => simple(of_block(body, functions).any),
        Step::Call(function) => functions[function.0],
        Step::Backref(_) => simple(TEXT),
        Step::BackChars(count) => simple(*count as u64),
        Step::Literal(bytes) => simple(1 + bytes.len() as u64 / 16),
        other => simple(u64::from(other.can_fail())),
    };
    (effort, 1)
}
