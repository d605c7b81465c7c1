//! The backtracker's stack, which starts inline and spills to the heap.

use super::{CellId, INLINE_FRAMES, StepId};
use crate::kernels::InlineVec;

#[derive(Clone, Copy)]
pub enum Frame {
    Choice {
        step: StepId,
        at: usize,
    },
    /// A repetition or a list of words that can go on in another way. A [`Frame::Limit`] lies beneath it.
    Retry {
        step: StepId,
        at: usize,
    },
    /// A greedy run's least end, the count that a lazy run may still take, or a word's least rank.
    Limit(usize),
    Undo {
        cell: CellId,
        old: usize,
    },
    Scope {
        otherwise: StepId,
        at: usize,
    },
    /// The call that `step` made at `at`, which has yet to return.
    Call {
        step: StepId,
        at: usize,
    },
    /// The same once it has, on any path.
    Returned {
        step: StepId,
    },
    Skip {
        owner: CellId,
        at: usize,
    },
    Barrier {
        owner: CellId,
    },
    /// The current path went through this entry of the memo.
    #[cfg(feature = "alloc")]
    Visited {
        entry: usize,
    },
}

/// The frames that need no heap. The caller lends them, since a move would copy them all.
pub type InlineFrames = InlineVec<Frame, INLINE_FRAMES>;

pub struct Stack<'s> {
    /// It may use the heap.
    pub may_spill: bool,
    /// It lacks a choice that the attempt may need, so no outcome can be trusted.
    pub is_lost: bool,
    inline: &'s mut InlineFrames,
    /// Holds all the frames, once it has any capacity.
    #[cfg(feature = "alloc")]
    heap: alloc::vec::Vec<Frame>,
}

impl<'s> Stack<'s> {
    #[inline(always)]
    pub fn new(inline: &'s mut InlineFrames) -> Self {
        Stack {
            may_spill: false,
            is_lost: false,
            inline,
            #[cfg(feature = "alloc")]
            heap: alloc::vec::Vec::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, frame: Frame) {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() != 0 {
            return self.heap.push(frame);
        }
        if !self.inline.push(frame) {
            self.spill(frame);
        }
    }

    /// The compiler bounds the stack of a pattern that has no heap and no other engine.
    #[cold]
    fn spill(&mut self, _frame: Frame) {
        #[cfg(feature = "alloc")]
        if self.may_spill {
            self.heap.extend_from_slice(self.inline.as_mut_slice());
            return self.heap.push(_frame);
        }
        self.is_lost = true;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Frame> {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() != 0 {
            return self.heap.pop();
        }
        self.inline.pop()
    }

    #[inline]
    pub fn frames(&mut self) -> &mut [Frame] {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() != 0 {
            return &mut self.heap;
        }
        self.inline.as_mut_slice()
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        #[cfg(feature = "alloc")]
        self.heap.truncate(len);
        self.inline.truncate(len);
    }
}
