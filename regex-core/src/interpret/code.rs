//! Runs the steps of an attempt. It recurses over the code, whose size is bounded, never over the
//! text.

use std::ops::ControlFlow;

use regex_aot_engine::account::count_work;
use regex_aot_engine::prelude::{
    Assertion, Branch, Class, Outcome, QuickClass, State, Trail, UNSET, back_chars, backref,
    copies, count_chars, folded, literal, preferred_word, splits_character,
};

use super::tables::Tables;
use crate::program::{ClassId, Code, Label, LocalId, Place, Read, Step, Test, Value};
use crate::syntax::Direction;

/// What emitted code has in registers and in local variables.
pub(super) struct Variables<'v> {
    registers: &'v mut [usize],
    locals: &'v mut [usize],
    trails: Vec<Trail>,
}

impl<'v> Variables<'v> {
    /// `words` has a zero for each register and each local.
    pub fn new(code: &Code, words: &'v mut [usize]) -> Self {
        let (registers, locals) = words.split_at_mut(code.registers);
        Variables {
            registers,
            locals,
            trails: (0..code.trails).map(|_| Trail::empty()).collect(),
        }
    }
}

pub(super) fn attempt(
    code: &Code,
    tables: &Tables<'_>,
    text: &[u8],
    at: usize,
    state: &mut State<'_, Variables<'_>>,
) -> Outcome {
    Attempt {
        code,
        tables,
        text,
        at,
        state,
    }
    .call(&code.main)
}

enum Jump {
    Break(Label),
    Continue(Label),
    Return(Outcome),
}

type Flow = ControlFlow<Jump>;
const GO_ON: Flow = Flow::Continue(());

struct Attempt<'a, 's, 'v> {
    code: &'a Code,
    tables: &'a Tables<'a>,
    text: &'a [u8],
    at: usize,
    state: &'a mut State<'s, Variables<'v>>,
}

impl<'a> Attempt<'a, '_, '_> {
    fn call(&mut self, function: &[Step]) -> Outcome {
        let at = self.at;
        let Flow::Break(Jump::Return(outcome)) = self.steps(function) else {
            unreachable!("a function ends by returning");
        };
        self.at = at;
        outcome
    }

    fn steps(&mut self, steps: &[Step]) -> Flow {
        steps.iter().try_for_each(|step| {
            let (at, flow) = (self.at, self.step(step));
            let is_run = matches!(
                step,
                Step::Set(_, Value::RunEnd(_) | Value::RunStart(..)) | Step::Take { .. }
            );
            count_work(1 + if is_run { at.abs_diff(self.at) } else { 0 });
            flow
        })
    }

    #[inline(always)]
    fn step(&mut self, step: &Step) -> Flow {
        let (text, at) = (self.text, self.at);
        match step {
            Step::Let(local, value) => *self.local(*local) = self.value(value),
            Step::Set(place, value) => match (*place, self.value(value)) {
                (Place::Position, value) => self.at = value,
                (Place::Local(local), value) => *self.local(local) = value,
                (Place::Register(register), value) => {
                    self.state.registers.registers[register.0] = value
                }
                (Place::Slot(slot), value) => self.state.set_slot(slot, value),
                (Place::Resume, value) => self.state.resume = value,
            },
            Step::SetGroup(group, start, end) => {
                self.state
                    .set_group(*group, self.value(start), self.value(end))
            }
            Step::Accept(pattern) => self.state.accept(*pattern),
            Step::Read { read, otherwise } => match self.read(read) {
                Some(next) => self.at = next,
                None => return self.steps(otherwise),
            },
            Step::Take { class, max, count } => {
                let run = self.class(*class).counted_run(text, at, self.value(max));
                (self.at, *self.local(*count)) = (run.end, run.count);
            }
            Step::Word {
                trie,
                fold,
                rank,
                otherwise,
            } => match preferred_word(
                &self.tables.tries[trie.0],
                *fold,
                text,
                at,
                *self.local(*rank),
            ) {
                Some(word) => (self.at, *self.local(*rank)) = (word.end, word.rank + 1),
                None => return self.steps(otherwise),
            },
            Step::Call {
                function,
                otherwise,
            } => {
                let outcome = self.call(&self.code.functions[function.0]);
                return self.after_call(outcome, otherwise);
            }
            Step::RunDfa {
                dfa,
                is_metered,
                otherwise,
            } => {
                let outcome = self.tables.dfas[dfa.0].attempt(*is_metered, text, at, self.state);
                return self.after_call(outcome, otherwise);
            }
            Step::RunBranch {
                dfa,
                nfa,
                otherwise,
            } => {
                let Tables { dfas, nfas, .. } = self.tables;
                let branch = Branch {
                    dfa: &dfas[dfa.0],
                    nfa: nfa.map(|id| &nfas[id.0]),
                };
                let outcome = branch.attempt(text, at, self.state);
                return self.after_call(outcome, otherwise);
            }
            Step::LookAround {
                dfa,
                around,
                direction,
                otherwise,
            } => {
                let dfa = &self.tables.dfas[dfa.0];
                let outcome = match direction {
                    Direction::Forward => dfa.around::<false, _>(*around, text, at, self.state),
                    Direction::Backward => dfa.around::<true, _>(*around, text, at, self.state),
                };
                return self.after_call(outcome, otherwise);
            }
            Step::FindGroups { nfa, start } => {
                let start = *self.local(*start);
                self.tables.nfas[nfa.0].set_groups(text, start, at, self.state);
            }
            Step::Burn(work) => {
                if !self.state.burn(self.value(work), at) {
                    return Flow::Break(Jump::Return(Outcome::Unsure));
                }
            }
            &Step::BurnSince {
                start,
                bytes_per_work,
                work,
            } => {
                let start = self.value(&start.into());
                if !self.state.burn_since(start, at, bytes_per_work, work) {
                    return Flow::Break(Jump::Return(Outcome::Unsure));
                }
            }
            Step::NewTrail(trail) => self.state.registers.trails[trail.0] = Trail::empty(),
            Step::Push(trail, value) => {
                let word = self.value(value);
                self.state.registers.trails[trail.0].push(word);
            }
            Step::Pop {
                trail,
                local,
                otherwise,
            } => match self.state.registers.trails[trail.0].pop() {
                Some(word) => *self.local(*local) = word,
                None => return self.steps(otherwise),
            },
            Step::If(test, steps) => {
                return if self.holds(test) {
                    self.steps(steps)
                } else {
                    GO_ON
                };
            }
            Step::Switch(arms) => {
                let arm = text
                    .get(at)
                    .and_then(|&byte| arms.iter().find(|arm| arm.bytes.contains(byte)));
                return arm.map_or(GO_ON, |arm| self.steps(&arm.steps));
            }
            Step::Block(label, steps) => match self.steps(steps) {
                Flow::Break(Jump::Break(target)) if target == *label => {}
                flow => return flow,
            },
            Step::Loop(label, steps) => loop {
                match self.steps(steps) {
                    Flow::Break(Jump::Break(target)) if target == *label => break,
                    Flow::Break(Jump::Continue(target)) if target == *label => {}
                    flow => flow?,
                }
            },
            Step::Break(label) => return Flow::Break(Jump::Break(*label)),
            Step::Continue(label) => return Flow::Break(Jump::Continue(*label)),
            Step::Match => return Flow::Break(Jump::Return(Outcome::Match(at))),
            Step::Fail => return Flow::Break(Jump::Return(Outcome::Fail)),
            Step::Unsure => return Flow::Break(Jump::Return(Outcome::Unsure)),
        }
        GO_ON
    }

    fn after_call(&mut self, outcome: Outcome, otherwise: &[Step]) -> Flow {
        match outcome {
            Outcome::Match(end) => self.at = end,
            Outcome::Fail => return self.steps(otherwise),
            Outcome::Unsure => return Flow::Break(Jump::Return(outcome)),
        }
        GO_ON
    }

    fn class(&self, id: ClassId) -> &'a QuickClass<'a> {
        &self.tables.classes[id.0 as usize]
    }

    fn local(&mut self, id: LocalId) -> &mut usize {
        &mut self.state.registers.locals[id.0]
    }

    #[inline(always)]
    fn read(&self, read: &Read) -> Option<usize> {
        let (text, at) = (self.text, self.at);
        match *read {
            Read::Literal(ref bytes) => literal(text, at, bytes).then_some(at + bytes.len()),
            Read::Folded { len, fold, value } => {
                folded(text, at, len, fold, value).then_some(at + len)
            }
            Read::Byte(class) => self.class(class).is_at(text, at).then_some(at + 1),
            Read::One(class) => self.class(class).one(text, at),
            Read::OneBack(class) => self.class(class).one_back(text, at),
            Read::Exactly(class, count) => self.class(class).exactly(text, at, count),
            Read::BackBytes(count) => at.checked_sub(count),
            Read::BackChars(count) => back_chars(text, at, count),
            Read::Look(look) => Assertion::new(look).holds(text, at).then_some(at),
            Read::Backref(group, fold) => backref(
                text,
                at,
                self.state.slot(group.start_slot()),
                self.state.slot(group.end_slot()),
                fold,
            ),
        }
    }

    fn value(&self, value: &Value) -> usize {
        let (text, at) = (self.text, self.at);
        match value {
            Value::Number(number) => *number,
            Value::Unlimited => usize::MAX,
            Value::Unset => UNSET,
            Value::Position => at,
            Value::SearchStart => self.state.search_start(),
            Value::TextLen => text.len(),
            Value::Local(local) => self.state.registers.locals[local.0],
            Value::Register(register) => self.state.registers.registers[register.0],
            Value::Slot(slot) => self.state.slot(*slot),
            Value::Sum(terms) => self.value(&terms[0]) + self.value(&terms[1]),
            Value::Difference(terms) => self.value(&terms[0]) - self.value(&terms[1]),
            Value::Quotient(dividend, divisor) => self.value(dividend) / divisor,
            Value::Chars(ends) => count_chars(text, self.value(&ends[0]), self.value(&ends[1])),
            Value::RunEnd(class) => self.class(*class).run(text, at),
            Value::CopiesEnd(group, fold) => {
                let [start, end] =
                    [group.start_slot(), group.end_slot()].map(|slot| self.state.slot(slot));
                copies(text, at, start, end, *fold)
            }
            Value::OptionalEnd(class) => self.class(*class).one(text, at).unwrap_or(at),
            Value::TowardCandidate(prefilter) => {
                self.tables.prefilters[prefilter.0].toward_next(text, at)
            }
            Value::AfterCandidate(prefilter, floor) => {
                self.tables.prefilters[prefilter.0].after_last(text, self.value(floor), at)
            }
            Value::RunStart(class, floor) => {
                self.class(*class).run_back(text, self.value(floor), at)
            }
        }
    }

    fn holds(&self, test: &Test) -> bool {
        match test {
            Test::Equal(left, right) => self.value(left) == self.value(right),
            Test::Differ(left, right) => self.value(left) != self.value(right),
            Test::Less(left, right) => self.value(left) < self.value(right),
            Test::AtLeast(left, right) => self.value(left) >= self.value(right),
            Test::AtBoundary => !splits_character(self.text, self.at),
            Test::WantsGroups => self.state.wants_groups(),
            Test::WantsAny => self.state.wants_any(),
        }
    }
}
