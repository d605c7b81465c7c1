//! Direct code as Rust. Failure is a `break` out of a labelled block, or a `return`.

mod choices;
mod loops;
mod runs;

use std::collections::BTreeSet;

use super::classes::{advance, backref, literal, look};
use super::module::Module;
use crate::plan::direct::{Direct, Step, Undo};
use crate::syntax::{Direction, GroupId};

const FAIL: &str = "return FAIL;";
const GIVE_UP: &str = "return UNSURE;";
/// The work that one retry counts as.
const RETRY_WORK: usize = 9;

struct Writer<'a> {
    module: &'a mut Module,
    undo: Undo,
    functions: Vec<String>,
    is_metered: bool,
}

/// The parameters and the result of an attempt.
pub(super) fn signature(registers: usize) -> String {
    format!("(text: &[u8], mut at: usize, state: &mut State<'_, [usize; {registers}]>) -> usize")
}

/// Defines the functions of `direct`, and returns the body of its attempt.
pub(super) fn attempt(module: &mut Module, direct: &Direct, is_metered: bool) -> String {
    let functions = direct
        .functions
        .iter()
        .map(|_| module.name("rest"))
        .collect();
    let mut writer = Writer {
        module,
        undo: Undo::new(direct),
        functions,
        is_metered,
    };
    for (index, function) in direct.functions.iter().enumerate() {
        let body = writer.spend(RETRY_WORK) + &writer.block(function, FAIL);
        let item = format!(
            "fn {}{} {{ {body} at }}",
            writer.functions[index],
            signature(direct.registers)
        );
        writer.module.item(&item);
    }
    // An attempt begins with no group set, so it has none to remember.
    let unset = |group: GroupId| format!("state.set_group({}, UNSET, UNSET);", group.0);
    match writer
        .undo
        .leaks(&direct.main)
        .into_iter()
        .map(unset)
        .collect::<String>()
    {
        restore if restore.is_empty() => writer.block(&direct.main, FAIL) + " at",
        restore => writer.try_block(&direct.main, "return at;") + &restore + " FAIL",
    }
}

impl Writer<'_> {
    /// Statements that match `steps` and fall through, or run `fail`.
    fn block(&mut self, steps: &[Step], fail: &str) -> String {
        let mut code = String::new();
        for (index, step) in steps.iter().enumerate() {
            let rest = if step.is_open() {
                &steps[index + 1..]
            } else {
                &[]
            };
            code += &self.step(step, rest, fail);
            if step.is_open() {
                break;
            }
        }
        code
    }

    /// A block that runs `success` if `steps` match, and falls through if not.
    fn try_block(&mut self, steps: &[Step], success: &str) -> String {
        let label = self.module.name("'attempt");
        let body = self.block(steps, &format!("break {label};"));
        // The code after this must stay reachable in rustc's eyes, even if the steps cannot fail.
        match body.contains(&format!("{label};")) {
            true => format!("{label}: {{ {body} {success} }}"),
            false => format!("if true {{ {body} {success} }}"),
        }
    }

    /// Statements that remember `groups`, and statements that restore them.
    fn remember(&mut self, groups: BTreeSet<GroupId>) -> (String, String) {
        let (mut save, mut restore) = (String::new(), String::new());
        for GroupId(group) in groups {
            let name = self.module.name("group");
            save += &format!(
                "let {name} = (state.get({}), state.get({}));",
                2 * group,
                2 * group + 1
            );
            restore += &format!("state.set_group({group}, {name}.0, {name}.1);");
        }
        (save, restore)
    }

    fn spend(&self, work: impl std::fmt::Display) -> String {
        if self.is_metered {
            format!("if !state.spend({work}, at) {{ {GIVE_UP} }}")
        } else {
            String::new()
        }
    }

    /// `rest` is the remainder of the block, if the step comes back into play when that fails.
    fn step(&mut self, step: &Step, rest: &[Step], fail: &str) -> String {
        match step {
            Step::Literal(bytes) => literal(bytes, fail),
            Step::Folded(bytes) => {
                let word = |part: fn(&(u8, u8)) -> u8| {
                    bytes
                        .iter()
                        .rfold(0u64, |word, byte| word << 8 | u64::from(part(byte)))
                };
                let (len, fold, value) = (bytes.len(), word(|byte| byte.0), word(|byte| byte.1));
                format!(
                    "if !folded::<{len}>(text, at, {fold:#x}, {value:#x}) {{ {fail} }} at += {len};"
                )
            }
            Step::One(class) => self.module.read(class, Direction::Forward, fail),
            Step::OneBack(class) => self.module.read(class, Direction::Backward, fail),
            Step::Back(bytes) => advance(&format!("at.checked_sub({bytes})"), fail),
            Step::BackChars(count) => advance(&format!("back_chars(text, at, {count})"), fail),
            Step::Look(assertion) => look(*assertion, fail),
            Step::Run(run) => self.run(run, rest, fail),
            Step::Choice(choice) => self.choice(choice, fail),
            Step::Loop(repeat) => self.repeat(repeat, rest, fail),
            Step::Scope(body) => self.block(body, fail),
            Step::Peek { negated, body } => self.peek(body, *negated, fail),
            Step::Call(function) => {
                let check = format!("if at == FAIL {{ {fail} }} if at == UNSURE {{ {GIVE_UP} }}");
                format!(
                    "at = {}(text, at, state); {check}",
                    self.functions[function.0]
                )
            }
            Step::Save(slot) => format!("state.set({slot}, at);"),
            Step::Open(register) => format!("state.opened[{}] = at;", register.0),
            Step::Close(group, register) => format!(
                "state.set_group({}, state.opened[{}], at);",
                group.0, register.0
            ),
            Step::ResetStart => "state.set(0, at);".into(),
            Step::Backref(reference) => {
                let start = format!("state.get({})", 2 * reference.group.0);
                let length = format!(
                    "state.get({}).wrapping_sub({start}) / 4",
                    2 * reference.group.0 + 1
                );
                self.spend(length)
                    + &advance(
                        &backref(*reference, |slot| format!("state.get({slot})")),
                        fail,
                    )
            }
            Step::IsSet { group, negated } => {
                format!(
                    "if state.get({}) {} UNSET {{ {fail} }}",
                    2 * group.0 + 1,
                    if *negated { "!=" } else { "==" }
                )
            }
            Step::Accept(pattern) => format!("state.set(1, {});", pattern.0),
            Step::Enough => "if state.earliest { return at; }".into(),
        }
    }

    fn peek(&mut self, body: &[Step], negated: bool, fail: &str) -> String {
        let here = self.module.name("here");
        let test = if negated {
            let (save, restore) = self.remember(self.undo.leaks(body));
            save + &self.try_block(body, fail) + &restore
        } else {
            self.block(body, fail)
        };
        format!("let {here} = at; {test} at = {here};")
    }
}
