//! Interprets direct code. It recurses over the code, whose size is bounded, never over the text.

use super::state::{Cells, Meter, Miss, Task, UNSET};
use super::text::{comes_next, copy_end, holds, last_lead, read, read_back, referenced, run_back};
use crate::plan::direct::{Direct, Loop, Run, RunRetry, Skips, Step};
use crate::syntax::{ByteSet, Class};

/// The work that one retry counts as. A run counts one for every four bytes.
const RETRY_WORK: usize = 6;

/// Where some steps ended.
type End = Result<usize, Miss>;

pub struct Interpreter<'a> {
    text: &'a [u8],
    earliest: bool,
    functions: &'a [Vec<Step>],
    opened: Vec<usize>,
    pub slots: Cells,
    pub meter: Meter,
    /// After a failed attempt, no match starts before this position.
    pub resume: usize,
}

impl<'a> Interpreter<'a> {
    pub fn new(task: Task<'a>, slots: Cells, meter: Meter) -> Self {
        Interpreter {
            text: task.text,
            earliest: task.earliest,
            functions: &[],
            opened: Vec::new(),
            slots,
            meter,
            resume: 0,
        }
    }

    /// The end of the preferred match that starts at `at`. A miss leaves all slots unset.
    pub fn attempt(&mut self, direct: &'a Direct, at: usize) -> End {
        self.functions = &direct.functions;
        self.opened.resize(direct.registers, 0);
        self.block(&direct.main, at)
            .inspect_err(|_| self.slots.undo_to(0))
    }

    fn spend(&mut self, work: usize, at: usize) -> Result<(), Miss> {
        self.meter.spend(work, at).then_some(()).ok_or(Miss::Unsure)
    }

    /// Like [`Self::block`], where a failure is undone and is no error.
    fn try_block(&mut self, steps: &[Step], at: usize) -> Result<Option<usize>, Miss> {
        let mark = self.slots.mark();
        match self.block(steps, at) {
            Err(Miss::Failed) => {
                self.slots.undo_to(mark);
                Ok(None)
            }
            end => end.map(Some),
        }
    }

    fn block(&mut self, steps: &[Step], mut at: usize) -> End {
        for (index, step) in steps.iter().enumerate() {
            let rest = &steps[index + 1..];
            at = match step {
                Step::Run(run) if run.is_last && self.earliest => return self.required(run, at),
                Step::Run(run) => match run.retry {
                    RunRetry::Never => self.longest(run, at)?.1,
                    RunRetry::GiveBack(stops) => return self.give_back(run, stops, rest, at),
                    RunRetry::Extend(stops) => return self.extend(run, stops, rest, at),
                },
                Step::Loop(repeat) if step.is_open() => return self.repeat(repeat, rest, at),
                Step::Loop(repeat) => self.repeat(repeat, &[], at)?,
                Step::Enough if self.earliest => break,
                _ => self.step(step, at)?.ok_or(Miss::Failed)?,
            };
        }
        Ok(at)
    }

    /// A step that later failures do not come back to.
    #[inline]
    fn step(&mut self, step: &Step, at: usize) -> Result<Option<usize>, Miss> {
        let text = self.text;
        let stay_if = |passes: bool| passes.then_some(at);
        match *step {
            Step::Save(slot) => self.slots.set(slot, at),
            Step::Open(register) => self.opened[register.0] = at,
            Step::Close(group, register) => {
                self.slots
                    .set(2 * group.0 as usize, self.opened[register.0]);
                self.slots.set(2 * group.0 as usize + 1, at);
            }
            Step::ResetStart => self.slots.set(0, at),
            _ => {}
        }
        Ok(match step {
            Step::Literal(bytes) => text[at..].starts_with(bytes).then(|| at + bytes.len()),
            Step::Folded(bytes) => {
                let fits = |(byte, (fold, value)): (&u8, &(u8, u8))| byte | fold == *value;
                let found = text.get(at..at + bytes.len());
                let found = found.filter(|found| found.iter().zip(bytes).all(fits));
                found.map(|found| at + found.len())
            }
            Step::One(class) => read(class, text, at),
            Step::OneBack(class) => read_back(class, text, at),
            Step::Back(bytes) => at.checked_sub(*bytes),
            Step::BackChars(count) => (0..*count).try_fold(at, |at, _| last_lead(&text[..at])),
            Step::Look(look) => stay_if(holds(*look, text, at)),
            Step::Choice(choice) => {
                for branch in &choice.branches {
                    let first = branch.first;
                    if (first.allows_end() || comes_next(first.bytes, text, at))
                        && let Some(end) = self.try_block(&branch.steps, at)?
                    {
                        return Ok(Some(end));
                    }
                }
                None
            }
            Step::Scope(body) => Some(self.block(body, at)?),
            Step::Peek { negated, body } => {
                stay_if(self.try_block(body, at)?.is_some() != *negated)
            }
            Step::Call(function) => {
                self.spend(RETRY_WORK, at)?;
                Some(self.block(&self.functions[function.0], at)?)
            }
            Step::Backref(reference) => {
                let group = referenced(*reference, &self.slots, text).ok_or(Miss::Failed)?;
                self.spend(group.len() / 4, at)?;
                copy_end(group, reference.fold, text, at)
            }
            Step::IsSet { group, negated } => {
                stay_if((self.slots.get(2 * group.0 as usize + 1) == UNSET) == *negated)
            }
            _ => Some(at),
        })
    }

    /// The end of up to `max` members, and their number.
    fn take(&mut self, class: &Class, max: usize, start: usize) -> Result<(usize, usize), Miss> {
        let (mut at, mut count) = (start, 0);
        while count < max
            && let Some(next) = read(class, self.text, at)
        {
            (at, count) = (next, count + 1);
        }
        self.spend((at - start) / 4, at)?;
        Ok((at, count))
    }

    fn required(&mut self, run: &Run, at: usize) -> End {
        let (end, count) = self.take(&run.class, run.min, at)?;
        if count == run.min {
            return Ok(end);
        }
        if run.skips >= Skips::WhenShort {
            self.resume = end;
        }
        Err(Miss::Failed)
    }

    /// The ends of the shortest and of the longest run.
    fn longest(&mut self, run: &Run, at: usize) -> Result<(usize, usize), Miss> {
        let floor = self.required(run, at)?;
        let (end, _) = self.take(&run.class, optional(run), floor)?;
        if run.skips == Skips::Always {
            self.resume = end;
        }
        Ok((floor, end))
    }

    fn give_back(&mut self, run: &Run, stops: ByteSet, rest: &[Step], at: usize) -> End {
        let (floor, mut at) = self.longest(run, at)?;
        loop {
            if let Some(end) = self.try_block(rest, at)? {
                return Ok(end);
            }
            at = run_back(!stops, self.text, floor, at);
            if at == floor {
                return Err(Miss::Failed);
            }
            at -= 1;
            self.spend(RETRY_WORK, at)?;
        }
    }

    fn extend(&mut self, run: &Run, stops: ByteSet, rest: &[Step], at: usize) -> End {
        let (mut at, mut left) = (self.required(run, at)?, optional(run));
        loop {
            let next = read(&run.class, self.text, at).filter(|_| left > 0);
            if next.is_none() || comes_next(stops, self.text, at) {
                self.spend(RETRY_WORK, at)?;
                if let Some(end) = self.try_block(rest, at)? {
                    return Ok(end);
                }
            }
            let Some(next) = next else {
                if run.skips == Skips::Always && left > 0 {
                    self.resume = at;
                }
                return Err(Miss::Failed);
            };
            (at, left) = (next, left - 1);
            self.spend(1, at)?;
        }
    }

    fn repeat(&mut self, repeat: &Loop, rest: &[Step], start: usize) -> End {
        let (mut cap, mark) = (repeat.max.unwrap_or(usize::MAX), self.slots.mark());
        loop {
            let (mut at, mut count) = (start, 0);
            loop {
                if !repeat.greedy
                    && count >= repeat.min
                    && let Some(end) = self.try_block(rest, at)?
                {
                    return Ok(end);
                }
                if count == cap {
                    break;
                }
                let Some(next) = self.try_block(&repeat.body, at)? else {
                    break;
                };
                (at, count) = (next, count + 1);
                self.spend(RETRY_WORK / 2, at)?;
            }
            if repeat.greedy
                && count >= repeat.min
                && let Some(end) = self.try_block(rest, at)?
            {
                return Ok(end);
            }
            if repeat.is_unsure && count > 0 {
                return Err(Miss::Unsure);
            }
            if !(repeat.greedy && repeat.retries) || count <= repeat.min {
                return Err(Miss::Failed);
            }
            self.slots.undo_to(mark);
            cap = count - 1;
        }
    }
}

/// How many members a run may take beyond its least.
fn optional(run: &Run) -> usize {
    run.max.map_or(usize::MAX, |max| max - run.min)
}
