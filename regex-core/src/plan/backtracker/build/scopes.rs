//! The steps of atomic groups and look-arounds.

use regex_aot_engine::backtrack::{Op, StepId};

use super::Builder;
use crate::analysis::{FirstSet, length, referenced_groups, without_atomics};
use crate::plan::backtracker::{FAIL, Tie};
use crate::syntax::{Around, ByteSet, Class, Direction, Haystack, Node};

impl Builder {
    pub(super) fn scope(
        &mut self,
        leave: Op,
        matched: StepId,
        failed: StepId,
        body: impl FnOnce(&mut Builder, StepId) -> StepId,
    ) -> StepId {
        let (frame, direction) = (std::mem::take(&mut self.frame), self.direction);
        let leave = self.add_with(leave, matched, FirstSet::ANY);
        self.frame.leave = Some(leave);
        let body = body(self, leave);
        (self.frame, self.direction) = (frame, direction);
        self.add_with(Op::Enter { other: failed }, body, FirstSet::ANY)
    }

    pub(super) fn around(
        &mut self,
        around: &Around,
        confines_skips: bool,
        holds: StepId,
        fails: StepId,
    ) -> StepId {
        let (matched, failed) = if around.negated {
            (fails, holds)
        } else {
            (holds, fails)
        };
        self.scope(
            Op::LeaveAndRewind,
            matched,
            failed,
            |builder, leave| match confines_skips {
                true => builder.behind_barrier(|builder| builder.around_body(around, leave)),
                false => builder.around_body(around, leave),
            },
        )
    }

    fn around_body(&mut self, around: &Around, leave: StepId) -> StepId {
        self.direction = Direction::Forward;
        if around.direction == Direction::Forward {
            return self.alternate(&around.branches, leave);
        }
        let is_bounded = around
            .branches
            .iter()
            .all(|branch| length(branch).max.is_some());
        let backward = around
            .branches
            .iter()
            .map(|branch| for_running_backward(branch, is_bounded));
        let Some(branches) = backward.collect::<Option<Vec<_>>>() else {
            return self.behind_by_running_forward(&around.branches, leave);
        };
        self.direction = Direction::Backward;
        self.alternate(&branches, leave)
    }

    /// As PCRE2 does: each branch from its furthest start on, until one ends at the position.
    fn behind_by_running_forward(&mut self, branches: &[Node], leave: StepId) -> StepId {
        let end = self.register();
        let reach = branches
            .iter()
            .try_fold(0, |reach, branch| Some(length(branch).max?.max(reach)));
        self.frame.tie = Some(Tie { end, reach });
        let arrive = self.add(
            Op::GoUnlessAt {
                cell: end,
                other: FAIL,
            },
            leave,
        );
        let starts = branches.iter().map(|branch| {
            let length = length(branch);
            let mut body = self.node(branch, arrive);
            if self.haystack == Haystack::Text {
                let class = self.graph.class(&Class::bytes(ByteSet::CONTINUATION));
                body = self.add(Op::GoIfNext { class, other: FAIL }, body);
            }
            let try_here = self.reserve(FirstSet::ANY);
            let advance = self.add_with(
                Op::Advance {
                    cell: end,
                    gap: length.min as u32,
                },
                try_here,
                FirstSet::ANY,
            );
            self.fill(try_here, (Op::Split { other: advance }, body));
            let rewind = length
                .max
                .map_or(Op::RewindToStart, |max| Op::Rewind { bytes: max as u32 });
            self.add_with(rewind, try_here, FirstSet::ANY)
        });
        let starts = starts.collect();
        let start = self.first_of(starts);
        self.add(Op::SetToPosition { cell: end }, start)
    }
}

/// The tree to run backward for a branch of a look-behind, if that gives the right answer.
///
/// Running backward is linear, and finds a match exactly when running forward would, unless the
/// order of steps shows. It shows in references, calls, skips and atomic groups. It shows in groups too, where
/// PCRE2 defines it only for a bounded length.
fn for_running_backward(branch: &Node, is_bounded: bool) -> Option<Node> {
    let order_shows = |node: &Node| {
        matches!(
            node,
            Node::Group(..) | Node::Atomic(_) | Node::Conditional(_)
        )
    };
    let is_one_way = branch.any(|node| matches!(node, Node::Skip | Node::Call(_)));
    let must_run_forward = is_one_way
        || !referenced_groups(branch).is_empty()
        || (is_bounded && branch.any(order_shows));
    if must_run_forward {
        None
    } else {
        without_atomics(branch)
    }
}
