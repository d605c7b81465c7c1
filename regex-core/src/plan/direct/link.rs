//! Closes each open choice by moving the parts after it into its branches.

use super::{Part, Run, RunRetry, Sequence};
use crate::program::FunctionId;

/// What several branches would each need a copy of goes to `functions`.
pub(super) fn link(sequence: &mut Sequence, functions: &mut Vec<Sequence>) {
    let open = sequence
        .iter()
        .position(|part| matches!(part, Part::Choice(choice) if choice.is_open));
    let mut tail = open
        .map(|index| sequence.split_off(index + 1))
        .unwrap_or_default();
    if !is_trivial(&tail) {
        link(&mut tail, functions);
        functions.push(std::mem::replace(
            &mut tail,
            vec![Part::Call(FunctionId(functions.len()))],
        ));
    }
    for part in sequence {
        match part {
            Part::Choice(choice) => {
                for branch in &mut choice.branches {
                    if choice.is_open {
                        branch.parts.extend_from_slice(&tail);
                    }
                    link(&mut branch.parts, functions);
                }
                choice.is_open = false;
            }
            Part::Loop(repeat) => link(&mut repeat.body, functions),
            Part::Scope(body) | Part::Peek { body, .. } => link(body, functions),
            _ => {}
        }
    }
}

/// Whether a copy in each branch is no more code than a call.
fn is_trivial(tail: &Sequence) -> bool {
    let cost = |part: &Part| match part {
        Part::Look(_)
        | Part::Literal(_)
        | Part::Folded(_)
        | Part::Call(_)
        | Part::NotEmpty(_)
        | Part::NthWay(_) => 2,
        Part::Run(Run {
            retry: RunRetry::Never,
            ..
        })
        | Part::One(_) => 4,
        other if other.is_note() => 1,
        _ => 100,
    };
    tail.iter().map(cost).sum::<usize>() <= 4
}
