//! Decides whether a backtracker can do without a heap.

use regex_aot_engine::backtrack::INLINE_FRAMES;

use crate::analysis::length;
use crate::plan::words::MIN_WORDS;
use crate::syntax::{Condition, Direction, Node};

/// With more paths than this from one position, an attempt could take tens of microseconds, and only
/// a memo keeps a search quick.
const MAX_PATHS: u64 = 10_000;

pub(super) fn needs_heap(root: &Node) -> bool {
    let Bounds { frames, paths } = bounds(root);
    frames > INLINE_FRAMES as u64 || paths > MAX_PATHS
}

/// The most frames that a node can leave on the stack, and the most paths through it.
#[derive(Clone, Copy)]
struct Bounds {
    frames: u64,
    paths: u64,
}

impl Bounds {
    const NONE: Bounds = Bounds {
        frames: u64::MAX,
        paths: u64::MAX,
    };

    const fn one_path(frames: u64) -> Bounds {
        Bounds { frames, paths: 1 }
    }

    fn then(self, next: Bounds) -> Bounds {
        Bounds {
            frames: self.frames.saturating_add(next.frames),
            paths: self.paths.saturating_mul(next.paths),
        }
    }

    fn or(self, other: Bounds) -> Bounds {
        Bounds {
            frames: self.frames.max(other.frames),
            paths: self.paths.saturating_add(other.paths),
        }
    }
}

fn bounds(node: &Node) -> Bounds {
    let any_of = |branches: &[Node]| {
        let each = branches.iter().map(bounds).reduce(Bounds::or);
        each.map_or(Bounds::one_path(1), |each| each.then(Bounds::one_path(1)))
    };
    match node {
        Node::Concat(parts) => parts
            .iter()
            .map(bounds)
            .fold(Bounds::one_path(0), Bounds::then),
        // A list of words takes one more frame than a choice.
        Node::Alternate(branches) => {
            any_of(branches).then(Bounds::one_path((branches.len() >= MIN_WORDS).into()))
        }
        Node::Repeat(repeat) => repeat.max.map_or(Bounds::NONE, |max| {
            let Bounds { frames, paths } = bounds(&repeat.body);
            let is_plain = repeat.min == max && matches!(repeat.body, Node::Class(_));
            let per_round = if is_plain {
                1
            } else {
                frames.saturating_add(2)
            };
            Bounds {
                frames: per_round.saturating_mul(max.into()).saturating_add(1),
                paths: paths
                    .saturating_pow(max)
                    .saturating_mul(u64::from(max - repeat.min) + 1),
            }
        }),
        Node::Group(_, body) => Bounds::one_path(3).then(bounds(body)),
        Node::Atomic(body) => Bounds::one_path(1).then(bounds(body)),
        Node::Around(around) => {
            let starts = |branch| match (around.direction, length(branch)) {
                (Direction::Forward, _) => 1,
                (_, length) => length
                    .max
                    .map_or(u64::MAX, |max| (max - length.min) as u64 + 1),
            };
            let paths = around.branches.iter().map(starts).max().unwrap_or(1);
            Bounds { frames: 3, paths }.then(any_of(&around.branches))
        }
        Node::Conditional(conditional) => {
            let condition = match &conditional.condition {
                Condition::GroupIsSet(_) => Bounds::one_path(0),
                Condition::Around(around) => bounds(&Node::Around(Box::new(around.clone()))),
            };
            condition.then(bounds(&conditional.yes).or(bounds(&conditional.no)))
        }
        Node::ResetStart | Node::Accept(_) => Bounds::one_path(1),
        // Its own frame, and perhaps a barrier.
        Node::Skip => Bounds::one_path(2),
        Node::Empty
        | Node::SearchStart
        | Node::Subroutines(_)
        | Node::Class(_)
        | Node::Look(_)
        | Node::Backref(_) => Bounds::one_path(0),
        Node::Call(_) | Node::Boolean(_) | Node::Automaton(_) => Bounds::NONE,
    }
}
