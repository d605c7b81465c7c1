//! The backtracker as Rust: a `match` with an arm for each step that is jumped to.

use super::classes::{advance, backref, literal, look};
use super::module::Module;
use crate::analysis::Next;
use crate::plan::machine::{Machine, Op, Step, StepId, Test, Value};
use crate::syntax::{ByteSet, Direction};

/// rustc's time grows faster than a function's size, so the arms are spread over several.
const ARMS_PER_FUNCTION: usize = 48;
const FAIL: &str = "return (FAILED, at);";

struct Writer<'a> {
    module: &'a mut Module,
    machine: &'a Machine,
    /// The number of each step that has an arm.
    arms: Vec<Option<usize>>,
}

/// Defines the backtracker, and returns the name of its type.
pub(super) fn machine(module: &mut Module, machine: &Machine, is_starved: bool) -> String {
    let mut has_arm: Vec<bool> = machine
        .arrivals
        .iter()
        .map(|&arrivals| arrivals > 1)
        .collect();
    has_arm[machine.start.0] = true;
    for step in &machine.steps {
        for target in step
            .other()
            .into_iter()
            .chain(step.memo.and(step.context.leave))
        {
            has_arm[target.0] = true;
        }
    }
    let heads: Vec<StepId> = (StepId::MATCH.0 + 1..has_arm.len())
        .rev()
        .filter(|&id| has_arm[id])
        .map(StepId)
        .collect();
    let mut writer = Writer {
        module,
        machine,
        arms: vec![None; has_arm.len()],
    };
    heads
        .iter()
        .enumerate()
        .for_each(|(number, head)| writer.arms[head.0] = Some(number));

    const SIGNATURE: &str =
        "(text: &[u8], machine: &mut Machine<'_>, mut step: u32, mut at: usize) -> (u32, usize)";
    let mut dispatch = String::new();
    for (index, heads) in heads.chunks(ARMS_PER_FUNCTION).enumerate() {
        let name = writer.module.name("steps");
        let arms: String = heads
            .iter()
            .map(|&head| {
                format!(
                    "{} => 'arm: loop {{ {} }},",
                    writer.number(head),
                    writer.arm(head)
                )
            })
            .collect();
        writer.module.item(&format!("fn {name}{SIGNATURE} {{ 'jump: loop {{ match step {{ {arms} _ => return (step, at), }} }} }}"));
        dispatch += &format!("{index} => {name}(text, machine, step, at),");
    }
    let (name, start) = (
        writer.module.name("Backtracker"),
        writer.number(machine.start),
    );
    let rate = if is_starved { 0 } else { 16 + 2 * heads.len() };
    module.item(&format!(
        "struct {name}; impl Backtracker for {name} {{ type Cells = [usize; {cells}]; const CELLS: Self::Cells = [UNSET; {cells}]; \
         const SLOTS: usize = {}; const START: u32 = {start}; const RATE: usize = {rate}; \
         #[inline] fn run{SIGNATURE} {{ match step / {ARMS_PER_FUNCTION} {{ {dispatch} _ => (step, at), }} }} }}",
        machine.slots,
        cells = machine.cells,
    ));
    name
}

impl Writer<'_> {
    fn number(&self, id: StepId) -> String {
        match (id, self.arms[id.0]) {
            (StepId::MATCH, _) => "MATCHED".into(),
            (_, Some(number)) => number.to_string(),
            (_, None) => "FAILED".into(),
        }
    }

    fn jump(&self, from: StepId, to: StepId) -> String {
        match self.arms[to.0] {
            None => format!("return ({}, at);", self.number(to)),
            Some(_) if from == to => "continue 'arm;".into(),
            Some(number) => format!("step = {number}; continue 'jump;"),
        }
    }

    /// The steps from `head` up to the next one that has an arm.
    fn arm(&mut self, head: StepId) -> String {
        let steps = &self.machine.steps;
        let mut code = self.arrival(head);
        let (mut id, mut pending) = (head, Vec::new());
        loop {
            let step = &steps[id.0];
            let is_last = self.arms[step.next.0].is_some() || step.next <= StepId::MATCH;
            match &step.op {
                Op::Read(class, Direction::Forward)
                    if class.only_member().is_some() && !class.is_wide() =>
                {
                    pending.extend(class.narrow().bytes());
                }
                _ => code += &(flush(&mut pending) + &self.step(head, step)),
            }
            if is_last {
                return code + &flush(&mut pending) + &self.jump(head, step.next);
            }
            id = step.next;
        }
    }

    /// Every cycle passes a join, so work is counted there, and looked up in the memo.
    fn arrival(&self, head: StepId) -> String {
        let step = &self.machine.steps[head.0];
        let spend = if self.machine.arrivals[head.0] > 1 {
            format!("if !machine.spend(1, at) {{ {FAIL} }}")
        } else {
            String::new()
        };
        let Some(number) = step.memo else {
            return spend;
        };
        let mut key = "0u64".to_string();
        if let Some((end, Some(reach))) = step.context.tie {
            key = format!("((at + {reach} - machine.cells[{}]) as u64)", end.0);
        }
        for (counter, values) in &step.context.counters {
            key = format!("({key} * {values} + machine.cells[{}] as u64)", counter.0);
        }
        if !step.context.entries.is_empty() {
            let empty = step
                .context
                .entries
                .iter()
                .map(|entry| format!(" + (machine.cells[{}] == at) as u64", entry.0));
            key = format!(
                "({key} * {}{})",
                step.context.entries.len() + 1,
                empty.collect::<String>()
            );
        }
        let key = format!("{key} * {} + {number}", self.machine.memo_count);
        let visit = match step.context.leave {
            None => format!("if !machine.first_visit({key}, at) {{ {FAIL} }}"),
            Some(leave) => format!(
                "match machine.visit_in_scope({key}, at) {{ Visit::New => {{}} Visit::Failed => {{ {FAIL} }} \
                 Visit::Succeeded(end) => {{ at = end; {} }} }}",
                self.jump(head, leave)
            ),
        };
        format!("{spend} if machine.is_memoizing() {{ {visit} }}")
    }

    /// An expression that is false where `first` is not met, unless that could be anywhere.
    fn guard(&mut self, first: Next) -> Option<String> {
        match (first.bytes, first.allows_end()) {
            (ByteSet::ALL, _) => None,
            (bytes, false) => Some(format!("{}::at(text, at)", self.module.byte_type(bytes))),
            (bytes, true) => Some(format!("!{}::at(text, at)", self.module.byte_type(!bytes))),
        }
    }

    fn step(&mut self, head: StepId, step: &Step) -> String {
        match step.op {
            Op::Stop => String::new(),
            Op::Read(ref class, direction) => self.module.read(class, direction, FAIL),
            Op::Look(assertion) => look(assertion, FAIL),
            Op::Backref(reference) => {
                let slot = |slot| format!("machine.cells[{slot}]");
                let length = format!(
                    "{}.wrapping_sub({}) / 8",
                    slot(2 * reference.group.0 + 1),
                    slot(2 * reference.group.0)
                );
                format!(
                    "if !machine.spend({length}, at) {{ {FAIL} }} {}",
                    advance(&backref(reference, slot), FAIL)
                )
            }
            Op::Set(cell, value) => {
                let value = match value {
                    Value::Position => "at".into(),
                    Value::Number(number) => number.to_string(),
                    Value::Copy(other) => format!("machine.cells[{}]", other.0),
                    Value::Increment => format!("machine.cells[{}] + 1", cell.0),
                };
                format!("machine.set({}, {value});", cell.0)
            }
            Op::Split(other) => {
                let (own, others) = (
                    self.machine.steps[step.next.0].first,
                    self.machine.steps[other.0].first,
                );
                let skip = self
                    .guard(own)
                    .map(|guard| format!("if !({guard}) {{ {} }}", self.jump(head, other)));
                let mut push = format!("machine.choice({}, at);", self.number(other));
                if let Some(guard) = self.guard(others) {
                    push = format!("if {guard} {{ {push} }}");
                }
                skip.unwrap_or_default() + &push
            }
            Op::If(test, other) => {
                let fails = match test {
                    Test::IsSet(group) => format!("machine.cells[{}] == UNSET", 2 * group.0 + 1),
                    Test::IsAt(cell) => format!("machine.cells[{}] != at", cell.0),
                    Test::IsBelow(_, 0) => "true".into(),
                    Test::IsBelow(cell, count) => format!("machine.cells[{}] >= {count}", cell.0),
                    Test::IsCharBoundary => format!(
                        "{}::at(text, at)",
                        self.module.byte_type(ByteSet::CONTINUATION)
                    ),
                };
                format!("if {fails} {{ {} }}", self.jump(head, other))
            }
            Op::Enter(otherwise) => format!("machine.enter({}, at);", self.number(otherwise)),
            Op::Leave { rewinds: true } => "at = machine.leave(at);".into(),
            Op::Leave { rewinds: false } => "machine.leave(at);".into(),
            Op::Rewind(Some(bytes)) => format!("at = at.saturating_sub({bytes});"),
            Op::Rewind(None) => "at = 0;".into(),
            Op::Advance(end, gap) => format!(
                "at += 1; if at + {gap} > machine.cells[{}] {{ {FAIL} }}",
                end.0
            ),
        }
    }
}

fn flush(pending: &mut Vec<u8>) -> String {
    if pending.is_empty() {
        String::new()
    } else {
        literal(&std::mem::take(pending), FAIL)
    }
}
