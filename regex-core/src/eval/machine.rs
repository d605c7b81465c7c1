//! Interprets the backtracker's steps, with an explicit stack.

use std::ops::Range;

use super::memo::{Key, Memo, Success};
use super::starts::Candidates;
use super::state::{Cells, Meter, Task, UNSET};
use super::text::{comes_next, copy_end, holds, read, read_back, referenced, splits_character};
use crate::plan::Search;
use crate::plan::machine::{Machine, Op, Step, StepId, Test, Value};
use crate::syntax::Direction;

const FAILED: (StepId, usize) = (StepId::FAIL, 0);

struct Frame {
    purpose: Purpose,
    at: usize,
    /// The state of the cells when it was pushed.
    mark: usize,
}

#[derive(Clone, Copy)]
enum Purpose {
    /// Try this step if the path fails.
    Choice(StepId),
    /// The same, at the start of a scope.
    Scope(StepId),
    /// Tell the memo if the path reaches the end of its scope.
    Visit(Key),
}

struct Backtracker<'a> {
    machine: &'a Machine,
    text: &'a [u8],
    cells: Cells,
    stack: Vec<Frame>,
    meter: Meter,
    /// Present once work has outgrown progress.
    memo: Option<Memo>,
}

/// The first match from the task's start on, and its cells.
pub fn backtrack(
    machine: &Machine,
    search: &Search,
    task: Task<'_>,
    mut candidates: Candidates<'_>,
) -> Option<(Range<usize>, Vec<usize>)> {
    let rate = if search.is_starved {
        0
    } else {
        16 + machine.steps.len()
    };
    let mut backtracker = Backtracker {
        machine,
        text: task.text,
        cells: Cells::new(machine.cells),
        stack: Vec::new(),
        meter: Meter::new(task.start, rate),
        memo: None,
    };
    let mut start = task.start;
    loop {
        if let Some(end) = backtracker.attempt(start) {
            return Some((start..end, backtracker.cells.values));
        }
        backtracker.cells.undo_to(0);
        start = candidates.first_from(start + 1)?;
    }
}

impl Backtracker<'_> {
    fn attempt(&mut self, mut at: usize) -> Option<usize> {
        let mut id = self.machine.start;
        loop {
            let step = &self.machine.steps[id.0];
            (id, at) = match id {
                StepId::MATCH => return Some(at),
                StepId::FAIL => self.retreat()?,
                _ => match self.recall(step, at) {
                    Some(known) => known,
                    None => self.step(step, at).unwrap_or(FAILED),
                },
            };
        }
    }

    fn push(&mut self, purpose: Purpose, at: usize) {
        let mark = self.cells.mark();
        self.stack.push(Frame { purpose, at, mark });
    }

    fn retreat(&mut self) -> Option<(StepId, usize)> {
        loop {
            let frame = self.stack.pop()?;
            if let Purpose::Choice(step) | Purpose::Scope(step) = frame.purpose {
                self.cells.undo_to(frame.mark);
                return Some((step, frame.at));
            }
        }
    }

    /// Where to go instead, if the outcome of `step` at `at` is known.
    #[inline]
    fn recall(&mut self, step: &Step, at: usize) -> Option<(StepId, usize)> {
        let number = step.memo?;
        if self.memo.is_none() && self.meter.spend(1, at) {
            return None;
        }
        let key = self.key(step, number, at);
        let memo = self.memo.get_or_insert_default();
        if memo.visit(key, at) {
            if step.context.leave.is_some() {
                self.push(Purpose::Visit(key), at);
            }
            return None;
        }
        let Some((leave, success)) = step.context.leave.zip(memo.successes.get(&(key, at))) else {
            return Some(FAILED);
        };
        for &(cell, value) in &success.writes {
            self.cells.set(cell, value);
        }
        Some((leave, success.end))
    }

    fn key(&self, step: &Step, number: usize, at: usize) -> Key {
        let (context, cells) = (&step.context, &self.cells);
        let counters = context.counters.iter();
        let counters = counters.map(|&(counter, values)| (cells.get(counter.0), values));
        let empty = context
            .entries
            .iter()
            .filter(|entry| cells.get(entry.0) == at);
        let digits = counters.chain([
            (empty.count(), context.entries.len() + 1),
            (number, self.machine.memo_count),
        ]);
        let distance = match context.tie {
            Some((end, Some(reach))) => at + reach - cells.get(end.0),
            _ => 0,
        };
        Key(digits.fold(distance as u64, |key, (digit, base)| {
            key * base as u64 + digit as u64
        }))
    }

    /// The step and the position after `step`, unless it fails.
    #[inline]
    fn step(&mut self, step: &Step, at: usize) -> Option<(StepId, usize)> {
        let text = self.text;
        let end = match step.op {
            Op::Stop => at,
            Op::Read(ref class, Direction::Forward) => read(class, text, at)?,
            Op::Read(ref class, Direction::Backward) => read_back(class, text, at)?,
            Op::Look(look) => holds(look, text, at).then_some(at)?,
            Op::Backref(reference) => {
                let group = referenced(reference, &self.cells, text)?;
                copy_end(group, reference.fold, text, at)?
            }
            Op::Set(cell, value) => {
                let value = match value {
                    Value::Position => at,
                    Value::Number(number) => number,
                    Value::Copy(other) => self.cells.get(other.0),
                    Value::Increment => self.cells.get(cell.0) + 1,
                };
                self.cells.set(cell.0, value);
                at
            }
            Op::Split(other) if !self.can_start(step.next, at) => return Some((other, at)),
            Op::Split(other) => {
                if self.can_start(other, at) {
                    self.push(Purpose::Choice(other), at);
                }
                at
            }
            Op::If(test, _) if self.passes(test, at) => at,
            Op::If(_, other) => return Some((other, at)),
            Op::Enter(otherwise) => {
                self.push(Purpose::Scope(otherwise), at);
                at
            }
            Op::Leave { rewinds } => {
                let began = self.leave(at);
                if rewinds { began } else { at }
            }
            Op::Rewind(bytes) => at.saturating_sub(bytes.unwrap_or(at)),
            Op::Advance(end, gap) => (at + gap < self.cells.get(end.0)).then_some(at + 1)?,
        };
        Some((step.next, end))
    }

    fn can_start(&self, step: StepId, at: usize) -> bool {
        let first = self.machine.steps[step.0].first;
        match self.text.get(at) {
            Some(_) => comes_next(first.bytes, self.text, at),
            None => first.allows_end(),
        }
    }

    fn passes(&self, test: Test, at: usize) -> bool {
        match test {
            Test::IsSet(group) => self.cells.get(2 * group.0 as usize + 1) != UNSET,
            Test::IsAt(cell) => self.cells.get(cell.0) == at,
            Test::IsBelow(cell, count) => self.cells.get(cell.0) < count,
            Test::IsCharBoundary => !splits_character(self.text, at),
        }
    }

    /// Drops the choices of the innermost scope, which has matched. Returns where it began.
    fn leave(&mut self, end: usize) -> usize {
        let (mut writes, mut seen_from) = (Vec::<(usize, usize)>::new(), self.cells.mark());
        while let Some(frame) = self.stack.pop() {
            match (frame.purpose, &mut self.memo) {
                (Purpose::Scope(_), _) => return frame.at,
                (Purpose::Visit(key), Some(memo)) => {
                    for cell in self.cells.written(frame.mark..seen_from) {
                        if writes.iter().all(|write| write.0 != cell) {
                            writes.push((cell, self.cells.get(cell)));
                        }
                    }
                    seen_from = frame.mark;
                    let writes = writes.clone();
                    memo.successes
                        .insert((key, frame.at), Success { end, writes });
                }
                _ => {}
            }
        }
        end
    }
}
