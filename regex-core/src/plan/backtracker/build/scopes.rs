//! The steps of atomic groups and look-arounds.

use regex_aot_engine::backtrack::{Op, StepId};

use super::Builder;
use crate::analysis::{FirstSet, for_running_backward, length, starts_behind};
use crate::plan::backtracker::{Counter, FAIL, Tie};
use crate::syntax::{Around, ByteSet, Class, Conditional, Direction, Haystack, Node};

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
        let Some(branches) = for_running_backward(&around.branches) else {
            return self.behind_by_running_forward(&around.branches, leave);
        };
        self.direction = Direction::Backward;
        self.alternate(&branches, leave)
    }

    /// Going backward, a branch comes before its condition. A register says which one it was, so that
    /// the condition has one copy however deeply it is nested.
    pub(super) fn conditional_backward(
        &mut self,
        Conditional { yes, no, .. }: &Conditional,
        condition: &Around,
        next: StepId,
    ) -> StepId {
        let cell = self.register();
        self.frame.counters.push(Counter { cell, values: 2 });
        let [holds, fails] = [(next, FAIL), (FAIL, next)].map(|(if_yes, other)| {
            let count = 1;
            self.add(Op::GoUnlessBelow { cell, count, other }, if_yes)
        });
        let test = self.around(condition, true, holds, fails);
        self.frame.counters.pop();
        let after_no = self.add(Op::Increment { cell }, test);
        let ways = [(yes, test), (no, after_no)].map(|(branch, next)| {
            let next = self.add(Op::SetToZero { cell }, next);
            self.node(branch, next)
        });
        self.first_of(ways.into())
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
        // Only a skip can tell which of the starts that fail are tried. Bytes are quicker to count.
        let exact = (branches.iter().any(Node::has_skip))
            .then(|| starts_behind(&self.root, branches))
            .filter(|lengths| lengths.iter().all(|length| length.max.is_some()));
        let in_chars = exact.is_some();
        let lengths = exact.unwrap_or_else(|| branches.iter().map(length).collect());
        let starts = branches.iter().zip(lengths).map(|(branch, length)| {
            let min = length.min.try_into().unwrap_or(u32::MAX);
            let mut body = self.node(branch, arrive);
            if self.haystack == Haystack::Text {
                let class = self.graph.class(&Class::bytes(ByteSet::CONTINUATION));
                body = self.add(Op::GoIfNext { class, other: FAIL }, body);
            }
            let try_here = self.reserve(FirstSet::ANY);
            let advance = self.add_with(
                Op::Advance {
                    cell: end,
                    gap: min,
                    in_chars,
                },
                try_here,
                FirstSet::ANY,
            );
            self.fill(try_here, (Op::Split { other: advance }, body));
            let max = length.max.and_then(|max| max.try_into().ok());
            let rewind = max.map_or(Op::RewindToStart, |max| Op::Rewind { min, max, in_chars });
            self.add_with(rewind, try_here, FirstSet::ANY)
        });
        let starts = starts.collect();
        let start = self.first_of(starts);
        self.add(Op::SetToPosition { cell: end }, start)
    }
}
