//! Lowers direct code to steps. A failure becomes a jump, which each method takes as `fail`.

mod choices;
mod flow;
mod irregular;
mod loops;
mod run_memo;
mod runs;

use regex_aot_engine::automata::dfa::Reports;
use regex_aot_engine::search::units::UNITS;

use super::Lowering;
use crate::plan::direct::{Direct, FailedRun, FoldedByte, Part};

use crate::program::{Code, Label, LocalId, Place, Read, Step, Test, UnitId, Value};
use crate::syntax::{Class, GroupId, Haystack, Look};
use flow::{Flow, Restore};

/// The work that one retry counts as: a wrong guess of the processor and the way to the next try,
/// in units of two cycles.
const RETRY_WORK: usize = 13;
/// A comparison with a group's text costs a unit of work for so many bytes.
const BACKREF_BYTES_PER_WORK: usize = 4;

/// Functions with so many variables take LLVM about a tenth of a second, which is worth a thread.
const UNIT_LOCALS: usize = 50;

type Steps = Vec<Step>;

/// Joins steps and lists of them.
macro_rules! steps {
    ($($item:expr),* $(,)?) => {{
        let mut steps: Vec<$crate::program::Step> = Vec::new();
        $(steps.extend($item);)*
        steps
    }};
}
use steps;

impl IntoIterator for Step {
    type Item = Step;
    type IntoIter = std::iter::Once<Step>;

    fn into_iter(self) -> Self::IntoIter {
        std::iter::once(self)
    }
}

struct Builder<'a> {
    lowering: &'a mut Lowering,
    haystack: Haystack,

    is_metered: bool,
    expects_wide_text: bool,
    /// For each label, what a break out of its block does to the groups.
    labels: Vec<Restore>,
    /// The block of the whole attempt, unless this is one of its functions.
    whole_attempt: Option<Label>,
    locals: usize,
    trails: usize,
}

pub(super) fn lower(lowering: &mut Lowering, direct: &Direct, haystack: Haystack) -> Code {
    let is_metered = direct.failure_work.is_none();
    let mut builder = Builder {
        lowering,
        haystack,
        is_metered,
        expects_wide_text: direct.expects_wide_text,
        labels: Vec::new(),
        whole_attempt: None,
        locals: 0,
        trails: 0,
    };
    let (mut functions, mut units, mut full_at) = (Vec::new(), Vec::new(), UNIT_LOCALS);
    for parts in &direct.functions {
        functions.push(steps![
            builder.burn(RETRY_WORK),
            builder.sequence(parts, &[Step::Fail]),
            Step::Match
        ]);
        if builder.locals >= full_at {
            let unit = units
                .last()
                .map_or(0, |UnitId(last)| (last + 1) % UNITS.len());
            units.resize(functions.len(), UnitId(unit));
            full_at = builder.locals + UNIT_LOCALS;
        }
    }
    // An attempt begins with no group set, so it has none to remember.
    let label = builder.label(Restore::Unset);
    builder.whole_attempt = Some(label);
    let body = steps![
        builder.sequence(&direct.main, &[Step::Break(label)]),
        Step::Match
    ];
    let mut main = vec![Step::Block(label, body)];
    if let Some(FailedRun { class, stops }) = &direct.failed_run {
        let (start, rest) = (
            builder.local(),
            builder.lowering.class_without(class, *stops, haystack),
        );
        main = steps![
            Step::Let(start, Value::Position),
            main,
            go_to(start),
            builder.one(class, &[Step::Fail]),
            Step::Set(Place::Resume, Value::RunEnd(rest)),
        ];
    }
    main.push(Step::Fail);

    let mut flow = Flow::new(builder.labels, builder.locals);
    Code {
        functions: functions
            .into_iter()
            .map(|function| flow.settle(function))
            .collect(),
        units,
        main: flow.settle(main),
        locals: flow.locals,
        registers: direct.registers,
        trails: builder.trails,
    }
}

fn go_to(position: impl Into<Value>) -> Step {
    Step::Set(Place::Position, position.into())
}

fn set(local: LocalId, value: impl Into<Value>) -> Step {
    Step::Set(Place::Local(local), value.into())
}

fn when(test: Test, steps: &[Step]) -> Step {
    Step::If(test, steps.to_vec())
}

fn read(read: Read, fail: &[Step]) -> Step {
    Step::Read {
        read,
        otherwise: fail.to_vec(),
    }
}

impl Builder<'_> {
    fn label(&mut self, restore: Restore) -> Label {
        self.labels.push(restore);
        Label(self.labels.len() - 1)
    }

    fn local(&mut self) -> LocalId {
        self.locals += 1;
        LocalId(self.locals - 1)
    }

    fn burn(&self, work: impl Into<Value>) -> Option<Step> {
        self.is_metered.then(|| Step::Burn(work.into()))
    }

    /// Burns `work`, and more for the run of a class from `start` to the position.
    fn burn_run(&self, start: LocalId, work: usize) -> Option<Step> {
        self.is_metered.then_some(Step::BurnSince {
            start,
            bytes_per_work: runs::BYTES_PER_WORK,
            work,
        })
    }

    /// Steps that match `parts` and go on, or run `fail`.
    fn sequence(&mut self, parts: &[Part], fail: &[Step]) -> Steps {
        let closed = parts.iter().take_while(|part| !part.is_open()).count();
        let mut steps = Vec::from_iter(
            parts[..closed]
                .iter()
                .flat_map(|part| self.part(part, &[], fail)),
        );
        if let [open, rest @ ..] = &parts[closed..] {
            steps.extend(self.part(open, rest, fail));
        }
        steps
    }

    /// Steps that run `success`, which ends in a jump, if `parts` match. If not, they go on with the
    /// position and the groups as they were.
    fn attempt(&mut self, parts: &[Part], success: &[Step]) -> Steps {
        let (label, start) = (self.label(Restore::Saved), self.local());
        let body = steps![
            self.sequence(parts, &[Step::Break(label)]),
            success.to_vec()
        ];
        vec![
            Step::Let(start, Value::Position),
            Step::Block(label, body),
            go_to(start),
        ]
    }

    /// `rest` is the remainder of the sequence, if the part comes back into play when that fails.
    fn part(&mut self, part: &Part, rest: &[Part], fail: &[Step]) -> Steps {
        let step = match part {
            Part::Run(run) => return self.run(run, rest, fail),
            Part::Loop(repeat) => return self.repeat(repeat, rest, fail),
            Part::Words { list, .. } => return self.words(list, rest, fail),
            Part::Around(around) => self.look_around(around, fail),
            Part::UnlessGroupsWanted => when(Test::WantsGroups, fail),
            Part::Copies(reference) => return self.copies(*reference),
            Part::Skip => return self.skip(rest),
            Part::SearchStart => when(Test::Differ(Value::Position, Value::SearchStart), fail),
            Part::Scope(body) => return self.sequence(body, fail),
            Part::Choice(choice) => self.choice(choice, fail),
            Part::Peek {
                negated: true,
                body,
            } => return self.attempt(body, fail),
            Part::Peek {
                negated: false,
                body,
            } => {
                let start = self.local();
                return steps![
                    Step::Let(start, Value::Position),
                    self.sequence(body, fail),
                    go_to(start)
                ];
            }
            Part::Literal(bytes) => read(Read::Literal(bytes.clone()), fail),
            Part::Folded(bytes) => {
                let word = |half: fn(&FoldedByte) -> u8| {
                    bytes
                        .iter()
                        .rfold(0, |word, byte| word << 8 | u64::from(half(byte)))
                };
                read(
                    Read::Folded {
                        len: bytes.len(),
                        fold: word(|byte| byte.fold),
                        value: word(|byte| byte.value),
                    },
                    fail,
                )
            }
            Part::One(class) => self.one(class, fail),
            Part::OneBack(class) => read(Read::OneBack(self.lowering.class(class)), fail),
            Part::Back(bytes) => read(Read::BackBytes(*bytes), fail),
            Part::BackChars(count) => read(Read::BackChars(*count), fail),
            Part::Look(Look::TEXT_START) => when(Test::Differ(Value::Position, 0.into()), fail),
            Part::Look(Look::TEXT_END) => when(Test::Differ(Value::Position, Value::TextLen), fail),
            Part::Look(look) => read(Read::Look(*look), fail),
            Part::Call(function) => Step::Call {
                function: *function,
                otherwise: fail.to_vec(),
            },
            Part::Guard(guard) => {
                let dfa = self
                    .lowering
                    .dfa(&guard.dfa, &guard.tables.alphabet, Reports::Nothing);
                let nfa = guard.has_groups.then(|| self.lowering.nfa(&guard.tables));
                return steps![
                    Step::RunBranch {
                        dfa,
                        nfa,
                        otherwise: fail.to_vec()
                    },
                    self.sequence(rest, &[Step::Unsure])
                ];
            }
            Part::Unsure => Step::Unsure,
            Part::Save(slot) => Step::Set(Place::Slot(*slot), Value::Position),
            Part::Open(register) => Step::Set(Place::Register(*register), Value::Position),
            Part::Close(group, register) => {
                Step::SetGroup(*group, Value::Register(*register), Value::Position)
            }
            Part::ResetStart => Step::SetGroup(GroupId(0), Value::Position, Value::Position),
            Part::Backref(reference) => {
                let len = Value::Slot(reference.group.end_slot())
                    - Value::Slot(reference.group.start_slot());
                return steps![
                    self.burn(len / BACKREF_BYTES_PER_WORK),
                    read(Read::Backref(reference.group, reference.fold), fail)
                ];
            }
            Part::IsSet { group, negated } => {
                let fails = if *negated { Test::Differ } else { Test::Equal };
                when(fails(Value::Slot(group.end_slot()), Value::Unset), fail)
            }
            Part::Accept(pattern) => Step::Accept(*pattern),
            Part::Enough => when(Test::WantsAny, &[Step::Match]),
            Part::NotEmpty(register) => when(
                Test::Equal(Value::Position, Value::Register(*register)),
                fail,
            ),
            Part::NthWay(register) => {
                let left = || Value::Register(*register);
                let pass_over = steps![
                    Step::Set(Place::Register(*register), left() - 1),
                    fail.to_vec()
                ];
                Step::If(Test::Differ(left(), 0.into()), pass_over)
            }
        };
        vec![step]
    }

    fn one(&mut self, class: &Class, fail: &[Step]) -> Step {
        if !class.is_wide() {
            return read(Read::Byte(self.lowering.class(class)), fail);
        }
        let Some(spellings) = few_wide_members(class) else {
            return read(Read::One(self.lowering.class(class)), fail);
        };
        // No encoding is the start of another, so at most one of these passes.
        let narrow = Some(class.narrow()).filter(|bytes| !bytes.is_empty());
        let narrow = narrow.map(|bytes| Read::Byte(self.lowering.bytes(bytes)));
        let done = self.label(Restore::Nothing);
        let tries = narrow
            .into_iter()
            .chain(spellings.into_iter().map(Read::Literal))
            .map(|own| {
                let next = self.label(Restore::Nothing);
                Step::Block(
                    next,
                    vec![read(own, &[Step::Break(next)]), Step::Break(done)],
                )
            });
        Step::Block(done, steps![tries, fail.to_vec()])
    }
}

/// The encodings of the members outside ASCII, the small letter first, if they are as few as a letter
/// has cases. Comparing them is quicker than decoding, and needs no table.
fn few_wide_members(class: &Class) -> Option<Vec<Vec<u8>>> {
    const MAX_CASES: usize = 3;
    let wide = class
        .ranges()
        .iter()
        .flat_map(|&(first, last)| first.max(0x80)..=last);
    let mut members = Vec::from_iter(wide.filter_map(char::from_u32).take(MAX_CASES + 1));
    members.sort_by_key(|&member| (member.len_utf8(), std::cmp::Reverse(member)));
    let encode = |member: &char| member.to_string().into_bytes();
    (members.len() <= MAX_CASES).then(|| members.iter().map(encode).collect())
}
