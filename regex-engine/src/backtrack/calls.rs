//! Subroutine calls and `(*SKIP)`, as frames of the backtracker's stack.
//!
//! A call's frames stay on the stack after it returns, so that it can be backtracked into. They are
//! the undo of the frame pointer, which holds the caller's; the call itself; and an undo for each
//! cell that the subroutine keeps. The end of a scope moves only frames of calls that have returned.

use super::run::Run;
use super::stack::Frame;
use super::{CellId, Op, StepId};
use crate::table::corrupt;

/// Where a call's own frame and its first kept cell are, from the frame pointer.
const CALL: usize = 1;
const FIRST_KEPT: usize = 2;

impl Run<'_> {
    pub(super) fn call(&mut self, pointer: CellId, step: StepId, at: usize) {
        let base = self.stack.frames().len();
        self.keep(pointer);
        self.cells[pointer.0 as usize] = base;
        self.stack.push(Frame::Call { step, at });
    }

    pub(super) fn keep(&mut self, cell: CellId) {
        let old = self.get(cell);
        self.stack.push(Frame::Undo { cell, old });
    }

    /// Gives the first `kept` cells of the current call their old values, and says where to go on.
    pub(super) fn finish_call(&mut self, pointer: CellId, kept: u32) -> StepId {
        let base = self.get(pointer);
        for offset in (FIRST_KEPT..).take(kept as usize).chain([0]) {
            let Frame::Undo { cell, old } = self.stack.frames()[base + offset] else {
                corrupt()
            };
            self.set(cell, old);
        }
        let call = &mut self.stack.frames()[base + CALL];
        let (Frame::Call { step, .. } | Frame::Returned { step }) = *call else {
            corrupt()
        };
        *call = Frame::Returned { step };
        self.table.step(step).1
    }

    /// Backtracking has passed a call that never returned. That holds of the subroutine, whichever
    /// step calls it. The step that follows the call would not do as a key: calls of two subroutines
    /// share it when they end the alternatives of a choice.
    pub(super) fn abandon_call(&mut self, step: StepId, at: usize) {
        if self.is_memoizing() {
            let (Op::Call { other, .. }, _) = self.table.step(step) else {
                corrupt()
            };
            self.record_failed_call(other, at);
        }
    }

    /// Backtracking has reached a skip: drops the choices since the last barrier of its `owner`, or
    /// all of them. The owner holds the position from then on.
    #[cold]
    pub(super) fn skip(&mut self, owner: CellId, at: usize) {
        self.cells[owner.0 as usize] = at;
        while let Some(frame) = self.stack.pop() {
            match frame {
                Frame::Undo { cell, old } => self.cells[cell.0 as usize] = old,
                Frame::Barrier { owner: own } if own == owner => return,
                _ => {}
            }
        }
        self.resume = at;
    }
}
