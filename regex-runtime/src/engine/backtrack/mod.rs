//! What a generated backtracker keeps between its steps: choices, undo records and a memo.

#[cfg(feature = "alloc")]
mod memo;
mod stack;

use super::meter::{Meter, State, UNLIMITED};
use super::starts::Candidates;
use super::{Block, Plan, Span, UNSET};
#[cfg(feature = "alloc")]
use memo::Memo;
use stack::{Frame, Stack};

/// The step to go to when the current path has failed.
pub const FAILED: u32 = u32::MAX;
/// The step to go to when the whole pattern has matched.
pub const MATCHED: u32 = u32::MAX - 1;

/// The work allowed before any progress, in bytes. A short search should not allocate a memo.
const ADVANCE: usize = 256;

/// A generated backtracker.
pub trait Backtracker {
    /// An array of the group slots, followed by the registers of loops.
    type Cells: AsMut<[usize]>;
    const CELLS: Self::Cells;
    const SLOTS: usize;
    const START: u32;
    /// The work allowed for each byte before the memo is switched on.
    const RATE: usize;

    /// Runs from `step` at `at` as far as one function goes, and returns where to go on.
    fn run(haystack: &[u8], machine: &mut Machine<'_>, step: u32, at: usize) -> (u32, usize);
}

/// What the memo knows about a step at a position.
pub enum Visit {
    New,
    /// Nothing matches from here.
    Failed,
    /// The enclosing scope matches from here, up to this position. Its groups have been set.
    Succeeded(usize),
}

/// The state of one search.
///
/// A *scope* is an atomic group or a look-around: once it has matched, its choices are dropped.
pub struct Machine<'c> {
    pub cells: &'c mut [usize],
    stack: Stack,
    meter: Meter,
    #[cfg(feature = "alloc")]
    memo: Option<Memo>,
}

impl Machine<'_> {
    /// Records that `step` is to be tried at `at` if the current path fails.
    #[inline(always)]
    pub fn choice(&mut self, step: u32, at: usize) {
        self.stack.push(Frame::Choice { step, at });
    }

    /// Writes a cell, until the current path fails.
    #[inline(always)]
    pub fn set(&mut self, cell: usize, value: usize) {
        let old = core::mem::replace(&mut self.cells[cell], value);
        if old != value || self.is_memoizing() {
            self.stack.push(Frame::Undo {
                cell: cell as u32,
                old,
            });
        }
    }

    /// Begins a scope. If its body fails, the machine goes on with `otherwise` at `at`.
    #[inline(always)]
    pub fn enter(&mut self, otherwise: u32, at: usize) {
        self.stack.push(Frame::Scope { otherwise, at });
    }

    /// Ends the innermost scope, whose body has matched up to `end`. Returns where it began.
    #[inline]
    pub fn leave(&mut self, end: usize) -> usize {
        let frames = self.stack.frames();
        let is_scope = |frame: &Frame| matches!(frame, Frame::Scope { .. });
        let base = frames.iter().rposition(is_scope).unwrap_or_default();
        let Frame::Scope { at: began, .. } = frames[base] else {
            return end;
        };
        #[cfg(feature = "alloc")]
        if let Some(memo) = &mut self.memo {
            memo.record_success(&frames[base..], self.cells, end);
        }
        let mut kept = base;
        for index in base..frames.len() {
            if let Frame::Undo { .. } = frames[index] {
                frames[kept] = frames[index];
                kept += 1;
            }
        }
        self.stack.truncate(kept);
        began
    }

    /// Counts work, and says whether the budget allows more. When work outgrows progress, the
    /// memo is switched on.
    #[inline(always)]
    pub fn spend(&mut self, work: usize, at: usize) -> bool {
        self.meter.spend(work, at) || self.start_memoizing(at)
    }

    #[cold]
    fn start_memoizing(&mut self, at: usize) -> bool {
        #[cfg(feature = "alloc")]
        self.memo.get_or_insert_default();
        self.meter.set_rate(UNLIMITED, 0);
        self.meter.spend(0, at)
    }

    #[inline(always)]
    pub fn is_memoizing(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.memo.is_some();
        #[cfg(not(feature = "alloc"))]
        false
    }

    /// Notes a visit to `key`, which stands for a step and the registers that its future depends
    /// on, outside any scope. Says whether it is the first.
    #[cfg(feature = "alloc")]
    pub fn first_visit(&mut self, key: u64, at: usize) -> bool {
        self.memo.get_or_insert_default().first_visit(key, at)
    }

    /// [`Machine::first_visit`] inside a scope, where an earlier visit may have succeeded.
    #[cfg(feature = "alloc")]
    pub fn visit_in_scope(&mut self, key: u64, at: usize) -> Visit {
        let (stack, cells) = (&mut self.stack, &mut *self.cells);
        let replay = |cell: usize, value: usize| {
            let old = core::mem::replace(&mut cells[cell], value);
            stack.push(Frame::Undo {
                cell: cell as u32,
                old,
            });
        };
        match self
            .memo
            .get_or_insert_default()
            .visit_in_scope(key, at, replay)
        {
            Ok(entry) => {
                self.stack.push(Frame::Visited { entry });
                Visit::New
            }
            Err(known) => known,
        }
    }

    /// Undoes the current path, and returns the next choice.
    #[inline(always)]
    fn retreat(&mut self) -> Option<(u32, usize)> {
        loop {
            match self.stack.pop()? {
                Frame::Choice { step, at }
                | Frame::Scope {
                    otherwise: step,
                    at,
                } => return Some((step, at)),
                Frame::Undo { cell, old } => self.cells[cell as usize] = old,
                #[cfg(feature = "alloc")]
                Frame::Visited { .. } => {}
            }
        }
    }
}

/// [`Plan::fall_back`] for a backtracker. It keeps its memo for the rest of the search.
pub fn backtrack<P: Plan, B: Backtracker>(
    haystack: &[u8],
    mut from: usize,
    state: &mut State<'_, P::Opened>,
) -> Span {
    let (mut cells, mut block) = (B::CELLS, Block::NONE);
    let mut machine = Machine {
        cells: cells.as_mut(),
        stack: Stack::new(),
        meter: state.meter,
        #[cfg(feature = "alloc")]
        memo: None,
    };
    machine.meter.set_rate(B::RATE, ADVANCE);
    let mut candidates = Candidates::new();
    while let Some(start) = candidates.next::<P>(haystack, from, &mut block) {
        let (mut step, mut at) = (B::START, start);
        loop {
            if step == MATCHED {
                let count = state.slots.len().min(B::SLOTS);
                state.slots[..count].copy_from_slice(&machine.cells[..count]);
                let reset = machine.cells[0];
                return Span {
                    start: if reset == UNSET { start } else { reset },
                    end: at,
                };
            }
            if step != FAILED {
                (step, at) = B::run(haystack, &mut machine, step, at);
            } else if !machine.spend(1, start) {
                return Span::OUT_OF_STEPS;
            } else if let Some(choice) = machine.retreat() {
                (step, at) = choice;
            } else {
                break;
            }
        }
        from = start + 1;
    }
    Span::NONE
}
