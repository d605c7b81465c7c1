//! Decides whether a backtracker can do without a heap.

use crate::analysis::length;
use crate::syntax::{Condition, Direction, Node};

/// The runtime's inline stack.
const INLINE_FRAMES: u64 = 128;
/// With more paths than this from one position, only a memo keeps a search quick.
const MAX_PATHS: u64 = 10_000;

pub(super) fn needs_heap(root: &Node) -> bool {
    let (frames, paths) = bounds(root);
    frames > INLINE_FRAMES || paths > MAX_PATHS
}

/// The most frames that `node` can leave on the stack, and the most paths through it.
fn bounds(node: &Node) -> (u64, u64) {
    const UNBOUNDED: (u64, u64) = (u64::MAX, u64::MAX);
    let then = |one: (u64, u64), other: (u64, u64)| {
        (one.0.saturating_add(other.0), one.1.saturating_mul(other.1))
    };
    let or =
        |one: (u64, u64), other: (u64, u64)| (one.0.max(other.0), one.1.saturating_add(other.1));
    let any_of = |branches: &[Node]| then((1, 1), branches.iter().map(bounds).fold((0, 0), or));
    match node {
        Node::Concat(parts) => parts.iter().map(bounds).fold((0, 1), then),
        Node::Alternate(branches) => any_of(branches),
        Node::Repeat(repeat) => repeat.max.map_or(UNBOUNDED, |max| {
            let (frames, paths) = bounds(&repeat.body);
            let per_round = if repeat.min == max && matches!(repeat.body, Node::Class(_)) {
                1
            } else {
                frames.saturating_add(2)
            };
            let counts = u64::from(max - repeat.min) + 1;
            (
                per_round.saturating_mul(max.into()).saturating_add(1),
                paths.saturating_pow(max).saturating_mul(counts),
            )
        }),
        Node::Group(_, body) => then((3, 1), bounds(body)),
        Node::Atomic(body) => then((1, 1), bounds(body)),
        Node::Around(around) => {
            let starts = |branch| match (around.direction, length(branch)) {
                (Direction::Forward, _) => 1,
                (_, length) => length
                    .max
                    .map_or(u64::MAX, |max| (max - length.min) as u64 + 1),
            };
            then(
                (3, around.branches.iter().map(starts).max().unwrap_or(1)),
                any_of(&around.branches),
            )
        }
        Node::Conditional(conditional) => {
            let condition = match &conditional.condition {
                Condition::GroupIsSet(_) => (0, 1),
                Condition::Around(around) => bounds(&Node::Around(Box::new(around.clone()))),
            };
            then(
                condition,
                or(bounds(&conditional.yes), bounds(&conditional.no)),
            )
        }
        Node::ResetStart | Node::Accept(_) => (1, 1),
        Node::Empty | Node::Class(_) | Node::Look(_) | Node::Backref(_) => (0, 1),
        Node::Boolean(_) | Node::Automaton(_) => UNBOUNDED,
    }
}
