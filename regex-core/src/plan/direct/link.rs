//! Closes each open choice by moving the steps after it into its branches.

use super::{Block, Direct, FunctionId, Run, RunRetry, Step};

pub(super) fn link(direct: &mut Direct) {
    link_block(&mut direct.main, &mut direct.functions);
}

fn link_block(block: &mut Block, functions: &mut Vec<Block>) {
    let open = block
        .iter()
        .position(|step| matches!(step, Step::Choice(choice) if choice.is_open));
    let mut tail = open
        .map(|index| block.split_off(index + 1))
        .unwrap_or_default();
    if !is_trivial(&tail) {
        link_block(&mut tail, functions);
        functions.push(std::mem::replace(
            &mut tail,
            vec![Step::Call(FunctionId(functions.len()))],
        ));
    }
    for step in block {
        match step {
            Step::Choice(choice) => {
                for branch in &mut choice.branches {
                    if choice.is_open {
                        branch.steps.extend_from_slice(&tail);
                    }
                    link_block(&mut branch.steps, functions);
                }
                choice.is_open = false;
            }
            Step::Loop(repeat) => link_block(&mut repeat.body, functions),
            Step::Scope(body) | Step::Peek { body, .. } => link_block(body, functions),
            _ => {}
        }
    }
}

/// Whether a copy in each branch is no more code than a call.
fn is_trivial(tail: &Block) -> bool {
    let cost = |step: &Step| match step {
        Step::Look(_) | Step::Literal(_) | Step::Folded(_) | Step::Call(_) => 2,
        Step::Run(Run {
            retry: RunRetry::Never,
            ..
        })
        | Step::One(_) => 4,
        other if other.is_note() => 1,
        _ => 100,
    };
    tail.iter().map(cost).sum::<usize>() <= 4
}
