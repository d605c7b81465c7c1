//! How a run uses its memo.

use super::StepId;
use super::run::{Place, Run};
#[cfg(feature = "alloc")]
use super::{CellId, memo::Visit, stack::Frame};

#[cfg(feature = "alloc")]
impl Run<'_> {
    #[inline(always)]
    pub(super) fn is_memoizing(&self) -> bool {
        self.memo.is_some()
    }

    pub(super) fn is_first_visit(&mut self, at: usize) -> bool {
        self.memo.get_or_insert_default().first_visit(self.key, at)
    }

    pub(super) fn record_failed_call(&mut self, subroutine: StepId, at: usize) {
        if let Some(memo) = &mut self.memo {
            memo.record_failed_call(subroutine, at);
        }
    }

    pub(super) fn call_has_failed(&mut self, subroutine: StepId, at: usize) -> bool {
        self.memo
            .as_mut()
            .is_some_and(|memo| memo.call_has_failed(subroutine, at))
    }

    pub(super) fn visit_in_scope(&mut self, place: Place, leave: StepId) -> Option<Place> {
        let (stack, cells) = (&mut self.stack, &mut *self.cells);
        let replay = |cell: CellId, value: usize| {
            let old = core::mem::replace(&mut cells[cell.0 as usize], value);
            stack.push(Frame::Undo { cell, old });
        };
        match self
            .memo
            .get_or_insert_default()
            .visit_in_scope(self.key, place.at, replay)
        {
            Visit::First { entry } => self.stack.push(Frame::Visited { entry }),
            Visit::Failed => return None,
            Visit::Succeeded { end } => {
                return Some(Place {
                    step: leave,
                    at: end,
                });
            }
        }
        Some(place)
    }
}

/// Without a heap there is no memo, so every visit is the first.
#[cfg(not(feature = "alloc"))]
impl Run<'_> {
    pub(super) fn is_memoizing(&self) -> bool {
        false
    }

    pub(super) fn is_first_visit(&mut self, _: usize) -> bool {
        true
    }

    pub(super) fn record_failed_call(&mut self, _: StepId, _: usize) {}

    pub(super) fn call_has_failed(&mut self, _: StepId, _: usize) -> bool {
        false
    }

    pub(super) fn visit_in_scope(&mut self, place: Place, _: StepId) -> Option<Place> {
        Some(place)
    }
}
