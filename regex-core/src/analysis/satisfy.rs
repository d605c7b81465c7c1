//! Proves that a pattern matches nothing.

use super::{FirstSet, FirstSets, contexts_of};
use crate::syntax::{Contexts, Direction, Look, Node, Unit};

/// Nested loops multiply the work, and a missed warning does no harm.
const MAX_STEPS: u32 = 20_000;

/// Whether no text at all has a match.
pub fn matches_nothing(root: &Node) -> bool {
    let first = FirstSets::new(root).first(root, FirstSet::ANY);
    !first.overlaps(FirstSet::ANY)
        || pairs_after(root, Look::ALWAYS, &mut { MAX_STEPS }) == Look::NEVER
}

/// The pairs of contexts that are possible after `node`, given those before it.
fn pairs_after(node: &Node, before: Look, steps: &mut u32) -> Look {
    if before == Look::NEVER {
        return before;
    }
    if *steps == 0 {
        return Look::ALWAYS;
    }
    *steps -= 1;
    let mut any_of = |branches: &[Node], before| {
        branches.iter().fold(Look::NEVER, |all, branch| {
            all.or(pairs_after(branch, before, steps))
        })
    };
    match node {
        Node::Class(class) => {
            let mut contexts = contexts_of(class);
            // After one raw byte the character around it may be of another context than before it.
            if class.unit() == Unit::Char || contexts.0 & before.possible_after().0 == 0 {
                contexts.0 &= before.possible_after().0;
            }
            Look::between(contexts, Contexts::ALL)
        }
        Node::Look(look) => before.and(*look),
        Node::Concat(parts) => parts
            .iter()
            .fold(before, |pairs, part| pairs_after(part, pairs, steps)),
        Node::Alternate(branches) => any_of(branches, before),
        Node::Repeat(repeat) => {
            let mut pairs = before;
            for _ in 0..repeat.min.min(2) {
                pairs = pairs_after(&repeat.body, pairs, steps);
            }
            while repeat.max != Some(repeat.min.min(2)) {
                let more = pairs.or(pairs_after(&repeat.body, pairs, steps));
                if std::mem::replace(&mut pairs, more) == more {
                    break;
                }
            }
            pairs
        }
        Node::Group(_, body) | Node::Atomic(body) => pairs_after(body, before, steps),
        Node::Around(around) if around.negated && around.branches.contains(&Node::Empty) => {
            Look::NEVER
        }
        Node::Around(around) if !around.negated => {
            let is_ahead = around.direction == Direction::Forward;
            let inside = any_of(
                &around.branches,
                if is_ahead { before } else { Look::ALWAYS },
            );
            if inside == Look::NEVER {
                inside
            } else {
                before
            }
        }
        Node::Automaton(automaton)
            if automaton
                .starts
                .iter()
                .all(|start| start.0.and(before) == Look::NEVER) =>
        {
            Look::NEVER
        }
        Node::Empty
        | Node::SearchStart
        | Node::Skip
        | Node::Subroutines(_)
        | Node::Around(_)
        | Node::ResetStart
        | Node::Accept(_) => before,
        Node::Backref(_)
        | Node::Call(_)
        | Node::Conditional(_)
        | Node::Boolean(_)
        | Node::Automaton(_) => Look::ALWAYS,
    }
}
