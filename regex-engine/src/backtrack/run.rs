//! Runs a backtracker's table.

#[cfg(feature = "alloc")]
use super::memo::Memo;
use super::stack::{Frame, InlineFrames, Stack};
use super::{Backtracker, CellId, ClassId, Op, StepId};
use crate::table::PatternId;
use crate::table::UNSET;
use crate::text::class::Class;
use crate::text::look::{context_after, context_before};

use crate::account::{Account, Rate, count_work};
use crate::table::word::word_at;
use crate::text::{back_chars, backref};

/// The bytes whose work is allowed before any progress, so that a line of text allocates no memo.
const HEAD_START: usize = 256;
/// A comparison with a group's text costs a unit of work for so many bytes.
const BYTES_PER_WORK: usize = 8;

/// How an attempt ends.
pub enum Tried {
    Match {
        start: usize,
        end: usize,
    },
    Fail,
    /// It has used up the caller's budget. Without a memo: its account or its stack.
    Unsure,
}

/// The state of one search.
pub struct Run<'r> {
    pub table: &'r Backtracker<'r>,
    pub haystack: &'r [u8],
    pub cells: &'r mut [usize],
    pub(super) stack: Stack<'r>,
    account: &'r mut Account,
    search_start: usize,
    /// What an attempt reads beyond this position earns it nothing.
    pub horizon: usize,
    /// Where the current attempt began.
    start: usize,
    /// A skip has ruled out the starts before this.
    pub resume: usize,
    /// What the steps since the last [`Op::Join`] have worked out.
    pub key: u64,
    pub pattern: PatternId,
    #[cfg(feature = "alloc")]
    pub(super) memo: Option<Memo>,
}

/// Where a path goes on.
pub(super) struct Place {
    pub step: StepId,
    pub at: usize,
}

impl<'r> Run<'r> {
    #[inline(always)]
    pub fn new(
        table: &'r Backtracker<'r>,
        haystack: &'r [u8],
        cells: &'r mut [usize],
        frames: &'r mut InlineFrames,
        account: &'r mut Account,
        search_start: usize,
    ) -> Self {
        Run {
            table,
            haystack,
            cells,
            stack: Stack::new(frames),
            account,
            search_start,
            horizon: usize::MAX,
            start: 0,
            resume: 0,
            key: 0,
            pattern: PatternId(0),
            #[cfg(feature = "alloc")]
            memo: None,
        }
    }

    /// Lets the run use the heap: for its stack, and for a memo once its work from `at` on outgrows its
    /// progress. Until then a debt makes it unsure.
    pub fn allow_heap(&mut self, at: usize) {
        self.stack.may_spill = true;
        self.account
            .restart(at, Rate::PerByte(self.table.rate), HEAD_START);
    }

    /// After a match, fills as many `slots` as there are.
    pub fn copy_groups(&self, slots: &mut [usize]) {
        let count = slots.len().min(self.table.slots);
        slots[..count].copy_from_slice(&self.cells[..count]);
    }

    pub fn attempt(&mut self, start: usize) -> Tried {
        self.start = start;
        self.go_on(Some(Place {
            step: self.table.start,
            at: start,
        }))
    }

    /// After a match, the next less preferred one at the same start.
    pub fn next_match(&mut self) -> Tried {
        self.go_on(None)
    }

    fn go_on(&mut self, mut place: Option<Place>) -> Tried {
        let start = self.start;
        loop {
            let end = place.and_then(|place| self.follow(place));
            if self.stack.is_lost {
                return Tried::Unsure;
            }
            if let Some(end) = end {
                let start = self
                    .cells
                    .first()
                    .copied()
                    .filter(|&start| start != UNSET)
                    .unwrap_or(start);
                return Tried::Match { start, end };
            }
            if !self.burn(1, start) {
                return Tried::Unsure;
            }
            place = loop {
                match self.stack.pop() {
                    None => return Tried::Fail,
                    Some(
                        Frame::Choice { step, at }
                        | Frame::Scope {
                            otherwise: step,
                            at,
                        },
                    ) => break Some(Place { step, at }),
                    Some(Frame::Retry { step, at }) => break self.retry(step, at),
                    Some(Frame::Undo { cell, old }) => self.cells[cell.0 as usize] = old,
                    Some(Frame::Call { step, at }) => self.abandon_call(step, at),
                    Some(Frame::Skip { owner, at }) => self.skip(owner, at),
                    Some(Frame::Limit(_) | Frame::Returned { .. } | Frame::Barrier { .. }) => {}
                    #[cfg(feature = "alloc")]
                    Some(Frame::Visited { .. }) => {}
                }
            };
        }
    }

    /// Follows one path, and returns its end if it matches.
    #[inline(always)]
    fn follow(&mut self, Place { mut step, mut at }: Place) -> Option<usize> {
        let (table, haystack) = (self.table, self.haystack);
        let class = |id: ClassId| &table.classes[id.0 as usize];
        let back = |at: usize, count: u32, in_chars: bool| match in_chars {
            true => back_chars(haystack, at, count as usize),
            false => at.checked_sub(count as usize),
        };
        loop {
            let (current, op);
            (current, (op, step)) = (step, table.step(step));
            let mut go_unless = |holds: bool, other| step = if holds { step } else { other };
            match op {
                Op::Fail => return None,
                Op::Match => return Some(at),
                Op::Unsure => {
                    self.stack.is_lost = true;
                    return None;
                }
                Op::Bytes { value, mask } => {
                    let end = at + 8 - mask.leading_zeros() as usize / 8;
                    at = (word_at(haystack, at) & mask == value && end <= haystack.len())
                        .then_some(end)?;
                }
                Op::Words { .. } | Op::Possessive { .. } | Op::Greedy { .. } | Op::Lazy { .. } => {
                    at = self.next_way(current, op, at, None)?
                }
                Op::Read { class: id } => at = class(id).one(haystack, at)?,
                Op::ReadBack { class: id } => at = class(id).one_back(haystack, at)?,
                Op::Look { look } => {
                    let (before, after) = (
                        context_before(haystack, at, true),
                        context_after(haystack, at, true),
                    );
                    look.holds(before, after).then_some(())?;
                }
                Op::Backref { group, fold } => {
                    let (start, end) =
                        (self.cells[group.start_slot()], self.cells[group.end_slot()]);
                    self.burn(end.wrapping_sub(start) / BYTES_PER_WORK, at)
                        .then_some(())?;
                    at = backref(haystack, at, start, end, fold)?;
                }
                Op::SetToPosition { cell } => self.set(cell, at),
                Op::SetToZero { cell } => self.set(cell, 0),
                Op::Copy { cell, from } => self.set(cell, self.get(from)),
                Op::Increment { cell } => self.set(cell, self.get(cell) + 1),
                Op::Accept { pattern } => self.pattern = pattern,
                Op::Split { other } => self.stack.push(Frame::Choice { step: other, at }),
                Op::Run { .. } if self.is_memoizing() => {}
                Op::Run { class: id, other } => {
                    let end = class(id).run(haystack, at);
                    self.burn(end - at, end).then_some(())?;
                    (step, at) = (other, end);
                }
                Op::GoIfNext { class: id, other } => {
                    go_unless(!class(id).is_at(haystack, at), other)
                }
                Op::GoUnlessNext { class: id, other } => {
                    go_unless(class(id).is_at(haystack, at), other)
                }
                Op::GoUnlessSet { group, other } => {
                    go_unless(self.cells[group.end_slot()] != UNSET, other)
                }
                Op::GoUnlessAt { cell, other } => go_unless(self.get(cell) == at, other),
                Op::GoUnlessBelow { cell, count, other } => {
                    go_unless(self.get(cell) < count as usize, other)
                }
                Op::Enter { other } => self.stack.push(Frame::Scope {
                    otherwise: other,
                    at,
                }),
                Op::Leave => _ = self.leave(at),
                Op::LeaveAndRewind => at = self.leave(at),
                Op::Rewind { min, max, in_chars } => {
                    at = back(back(at, min, in_chars)?, max - min, in_chars).unwrap_or(0)
                }
                Op::RewindToStart => at = 0,
                Op::Advance {
                    cell,
                    gap,
                    in_chars,
                } => at = (at < back(self.get(cell), gap, in_chars)?).then_some(at + 1)?,
                Op::AtSearchStart => (at == self.search_start).then_some(())?,
                Op::Call {
                    pointer,
                    other,
                    is_pure,
                } => {
                    if is_pure && self.call_has_failed(other, at) {
                        return None;
                    }
                    self.call(pointer, current, at);
                    step = other;
                }
                Op::Keep { cell } => self.keep(cell),
                Op::Return { pointer, kept } => step = self.finish_call(pointer, kept),
                Op::Skip { owner } => self.stack.push(Frame::Skip { owner, at }),
                Op::Barrier { owner } => self.stack.push(Frame::Barrier { owner }),
                Op::FailBefore { cell } => {
                    (self.get(cell) == UNSET || self.get(cell) <= at).then_some(())?
                }
                Op::Join { other } => {
                    self.burn(1, at).then_some(())?;
                    go_unless(self.is_memoizing(), other);
                    self.key = 0;
                }
                Op::KeyByDistance { cell, reach } => {
                    self.key = (at + reach as usize - self.get(cell)) as u64
                }
                Op::KeyByCount { cell, values } => self.append_to_key(self.get(cell), values),
                Op::KeyByZero { values } => self.append_to_key(0, values),
                Op::KeyByEmptiness { cell } => self.key += u64::from(self.get(cell) == at),
                Op::KeyByStart => self.append_to_key(usize::from(at == self.start), 2),
                Op::Visit { number, count } => {
                    self.append_to_key(number as usize, count);
                    self.is_first_visit(at).then_some(())?;
                }
                Op::VisitInScope {
                    number,
                    count,
                    leave,
                } => {
                    self.append_to_key(number as usize, count);
                    Place { step, at } = self.visit_in_scope(Place { step, at }, leave)?;
                }
            }
        }
    }

    #[inline(always)]
    pub fn get(&self, cell: CellId) -> usize {
        self.cells[cell.0 as usize]
    }

    /// Writes a cell, until the current path fails.
    #[inline(always)]
    pub fn set(&mut self, cell: CellId, value: usize) {
        // A table that reads no cell may be given none for the groups that nobody wants.
        let Some(cell_value) = self.cells.get_mut(cell.0 as usize) else {
            return;
        };
        let old = core::mem::replace(cell_value, value);
        if old != value || self.is_memoizing() {
            self.stack.push(Frame::Undo { cell, old });
        }
    }

    fn append_to_key(&mut self, digit: usize, base: u32) {
        self.key = self
            .key
            .wrapping_mul(base.into())
            .wrapping_add(digit as u64);
    }

    /// Ends the innermost scope, whose body has matched up to `end`. Returns where it began.
    fn leave(&mut self, end: usize) -> usize {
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
        // Only a cell's first undo counts. Unless the others are dropped at some point, each level
        // of a recursion through scopes passes over those of all the levels within it.
        let has_repeats = frames.len() - base > 2 * self.cells.len();
        let mut kept = base;
        for index in base..frames.len() {
            let Frame::Undo { cell, .. } = frames[index] else {
                continue;
            };
            let is_same =
                |frame: &Frame| matches!(frame, Frame::Undo { cell: own, .. } if *own == cell);
            if !(has_repeats && frames[base..kept].iter().any(is_same)) {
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
    pub(super) fn burn(&mut self, work: usize, at: usize) -> bool {
        count_work(work);
        self.account.burn(work, at.min(self.horizon))
            || (self.stack.may_spill && self.start_memoizing(at))
    }

    #[cold]
    fn start_memoizing(&mut self, at: usize) -> bool {
        #[cfg(feature = "alloc")]
        self.memo.get_or_insert_default();
        self.account.restart(at, Rate::Unlimited, 0);
        self.account.burn(0, at)
    }
}
