//! Chooses the runs that remember where the rest of their sequence has failed.
//!
//! Without references, whether that rest matches depends only on where it starts, so a position need
//! not be tried twice. In `.*a.*b.*c`, the last run is entered after every `b`, and reads the line
//! only once. One stretch of positions is all that a run remembers, so it is still charged.

use super::{Part, Run, RunMemo, Sequence, Skips};
use crate::program::RegisterId;

/// A run of a smaller class, or with fewer optional members, is too short for a memo to pay.
const LEAST_MEMBERS: u32 = 26;
const LEAST_OPTIONAL: usize = 8;

struct Marker<'a> {
    registers: &'a mut usize,
    /// Large code takes long enough to build, so only its runs over whole phrases get a memo.
    is_small: bool,
    /// For each function so far, whether only the position decides its outcome.
    pure_functions: Vec<bool>,
}

pub(super) fn mark(
    main: &mut Sequence,
    functions: &mut [Sequence],
    is_anchored: bool,
    is_small: bool,
    registers: &mut usize,
) {
    let mut marker = Marker {
        registers,
        is_small,
        pure_functions: Vec::new(),
    };
    for function in functions {
        marker.sequence(function, true);
        marker.pure_functions.push(marker.is_pure(function));
    }
    marker.sequence(main, !is_anchored);
}

impl Marker<'_> {
    /// `is_repeated` says that a search can come to the parts more than once.
    fn sequence(&mut self, parts: &mut [Part], mut is_repeated: bool) {
        for index in 0..parts.len() {
            let is_open = parts[index].is_open();
            let is_pure = is_open && self.is_pure(&parts[index + 1..]);
            match &mut parts[index] {
                Part::Run(run)
                    if is_pure
                        && is_repeated
                        && can_be_long(run)
                        && (run.skips != Skips::Always || run.max.is_some())
                        && (self.is_small || run.class.contains(u32::from(b' '))) =>
                {
                    let [start, beyond, count] =
                        [0, 1, 2].map(|index| RegisterId(*self.registers + index));
                    *self.registers += 2 + usize::from(run.max.is_some());
                    run.memo = Some(RunMemo {
                        start,
                        beyond,
                        count,
                    });
                }
                Part::Choice(choice) => {
                    choice
                        .branches
                        .iter_mut()
                        .for_each(|branch| self.sequence(&mut branch.parts, is_repeated));
                }
                Part::Loop(repeat) => self.sequence(&mut repeat.body, true),
                Part::Scope(body) | Part::Peek { body, .. } => self.sequence(body, is_repeated),
                _ => {}
            }
            is_repeated |= is_open;
        }
    }

    /// The end of a loop's body can depend on which iteration it is.
    fn is_pure(&self, parts: &[Part]) -> bool {
        parts.iter().all(|part| match part {
            Part::NotEmpty(_) | Part::NthWay(_) => false,
            Part::Call(function) => self.pure_functions[function.0],
            Part::Choice(choice) => choice
                .branches
                .iter()
                .all(|branch| self.is_pure(&branch.parts)),
            _ => true,
        })
    }
}

/// The most such parts on one way through `parts`.
pub(super) fn long_retries(parts: &[Part]) -> usize {
    let own = |part: &Part| match part {
        Part::Run(run) => usize::from(part.is_open() && can_be_long(run)),
        Part::Loop(repeat) => usize::from(part.is_open()) + long_retries(&repeat.body),
        Part::Choice(choice) => choice
            .branches
            .iter()
            .map(|branch| long_retries(&branch.parts))
            .max()
            .unwrap_or(0),
        _ => 0,
    };
    parts.iter().map(own).sum()
}

fn can_be_long(run: &Run) -> bool {
    let is_broad =
        run.class.first_bytes().len() >= LEAST_MEMBERS || run.class.first_bytes().low == 0;
    (is_broad || run.prefilter.is_some())
        && run.max.is_none_or(|max| max - run.min >= LEAST_OPTIONAL)
}
