//! Which skips and recursion direct code can follow.

use crate::analysis::with_calls_written_out;
use crate::plan::options::{Optimisation, Tuning};
use crate::syntax::Node;

/// Brackets in real text seldom nest deeper than this.
const MAX_LEVELS: usize = 6;
/// The nodes that the levels may come to, which leaves most of the room for direct code unused.
const MAX_WRITTEN_OUT: usize = 150;

/// `root` with the first levels of its recursion written out, if it has any calls.
///
/// It is sound because a copy matches as its call would, and code that reaches a call which remains
/// is unsure. `\((?:\w|(?0))*\)` matches `(a(b))` in direct code, and leaves a hundred levels to the
/// backtracker.
pub(super) fn first_levels(root: &Node, tuning: Tuning) -> Option<Node> {
    (root.has_calls() && tuning.uses(Optimisation::Unroll))
        .then(|| with_calls_written_out(root, MAX_LEVELS, MAX_WRITTEN_OUT))
}

/// Whether any failure after a skip in `node` ends the attempt. A loop also fails to pass over ways
/// that it has tried, and a look-around can fail alone.
pub(super) fn skips_end_attempts(node: &Node) -> bool {
    match node {
        Node::Concat(parts) | Node::Alternate(parts) => parts.iter().all(skips_end_attempts),
        Node::Group(_, body) | Node::Atomic(body) => skips_end_attempts(body),
        Node::Repeat(repeat) if repeat.max == Some(1) => skips_end_attempts(&repeat.body),
        Node::Skip | Node::Subroutines(_) => true,
        other => !other.has_skip(),
    }
}
