//! The steps of subroutines, their calls and `(*SKIP)`.

use regex_aot_engine::backtrack::{CellId, Op, StepId};

use super::FAIL;
use super::build::Builder;
use crate::analysis::{FirstSet, subroutines};
use crate::syntax::{Call, Direction, Node, Subroutine};

impl Builder {
    /// Builds every subroutine of `root`, so that its calls have somewhere to go.
    pub(super) fn subroutines(&mut self, root: &Node) {
        let all = subroutines(root);
        for subroutine in &all {
            let entry = self.reserve(FirstSet::ANY);
            self.entries.insert(subroutine.id, entry);
        }
        // A subroutine that reads a group can end differently at the same position.
        self.graph.has_pure_calls = self.referenced.is_empty();
        for subroutine in all {
            let start = self.subroutine(subroutine);
            self.step_mut(self.entries[&subroutine.id]).next = start;
        }
        self.graph.first_main_step = StepId(self.graph.steps.len() as u32);
        (self.skip_owner, self.call_owner) = (None, None);
    }

    fn subroutine(
        &mut self,
        Subroutine {
            body, is_member, ..
        }: &Subroutine,
    ) -> StepId {
        debug_assert_eq!(self.direction, Direction::Forward);
        let pointer = self.frame_pointer();
        let owner = body.has_skip().then(|| self.register());
        (self.skip_owner, self.call_owner) = (owner, owner.filter(|_| !is_member));
        let (first_register, finish) = (self.graph.cells, self.reserve(FirstSet::ANY));
        let mut start = self.node(body, finish);
        if let Some(owner) = owner {
            start = self.add(Op::Barrier { owner }, start);
            if *is_member {
                start = self.add(Op::FailBefore { cell: owner }, start);
            }
        }
        // Besides its groups it keeps its registers, which an outer call of it may be using.
        let mut kept = Vec::from_iter(first_register..self.graph.cells);
        body.walk(&mut |node| {
            if let Node::Group(group, _) = node {
                kept.extend([group.start_slot(), group.end_slot()]);
            }
        });
        let count = kept.len() as u32;
        self.fill(
            finish,
            (
                Op::Return {
                    pointer,
                    kept: count,
                },
                FAIL,
            ),
        );
        kept.into_iter().fold(start, |next, cell| {
            self.add(
                Op::Keep {
                    cell: CellId(cell as u32),
                },
                next,
            )
        })
    }

    pub(super) fn call(&mut self, call: &Call, first: FirstSet, next: StepId) -> StepId {
        let (pointer, other) = (self.frame_pointer(), self.entries[&call.subroutine]);
        let is_pure = self.graph.has_pure_calls;
        self.add_with(
            Op::Call {
                pointer,
                other,
                is_pure,
            },
            next,
            first,
        )
    }

    fn frame_pointer(&mut self) -> CellId {
        let pointer = self.frame_pointer.unwrap_or_else(|| self.register());
        *self.frame_pointer.insert(pointer)
    }

    pub(super) fn skip(&mut self, next: StepId) -> StepId {
        let owner = self.skip_owner.unwrap_or_else(|| self.register());
        self.skip_owner = Some(owner);
        self.graph.skips_in_scope |= self.frame.leave.is_some();
        self.add_with(Op::Skip { owner }, next, FirstSet::ANY)
    }

    /// The steps of `body`, whose skips make only it fail. In a subroutine they share its owner, so a
    /// call of it that has returned within `body` ends first, as it does in PCRE2.
    pub(super) fn behind_barrier(&mut self, body: impl FnOnce(&mut Builder) -> StepId) -> StepId {
        let outer = std::mem::replace(&mut self.skip_owner, self.call_owner);
        let start = body(self);
        match std::mem::replace(&mut self.skip_owner, outer) {
            Some(owner) => self.add(Op::Barrier { owner }, start),
            None => start,
        }
    }
}
