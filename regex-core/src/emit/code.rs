//! Steps as Rust statements on `text`, `at` and `state`.

use regex_aot_engine::search::policy::SHARED_REGISTERS;
use regex_aot_engine::search::units::UNITS;

use super::option;
use super::tables::bytes;
use crate::program::{Arm, Code, LocalId, Place, Read, SearchId, Step, Test, UnitId, Value};
use crate::syntax::{Direction, Look};

/// The functions of a search's attempt. The one to call is `attempt` and the search's number.
pub(super) fn code(SearchId(search): SearchId, code: &Code, shares_loop: bool) -> String {
    let mut printer = Printer {
        search,
        units: &code.units,
        source: String::new(),
    };
    let (registers, inline) = match shares_loop {
        true => (SHARED_REGISTERS, ""),
        false => (code.registers, "#[inline(always)] "),
    };
    let state = format!("State<'_, [usize; {registers}]>");
    let signature = format!("(text: &[u8], mut at: usize, state: &mut {state}) -> Outcome");
    if !code.units.is_empty() {
        printer.source += &format!(
            "trait Rest{search}<const ID: usize> {{ fn rest(_: &[u8], _: usize, _: &mut {state}) -> Outcome; }}"
        );
    }
    for (id, function) in code.functions.iter().enumerate() {
        let Some(unit) = printer.unit(id) else {
            printer.block(&format!("fn rest{search}_{id}{signature}"), function);
            continue;
        };
        printer.block(
            &format!("impl Rest{search}<{id}> for {unit} {{ fn rest{signature}"),
            function,
        );
        printer.source += "}";
    }
    printer.block(
        &format!("{inline}fn attempt{search}{signature}"),
        &code.main,
    );
    printer.source + "\n"
}

struct Printer<'a> {
    search: usize,
    units: &'a [UnitId],
    source: String,
}

impl Printer<'_> {
    fn unit(&self, function: usize) -> Option<&'static str> {
        self.units.get(function).map(|unit| UNITS[unit.0])
    }

    fn block(&mut self, head: &str, steps: &[Step]) {
        self.source += head;
        self.source += " {";
        steps.iter().for_each(|step| self.step(step));
        self.source += "}";
    }

    fn step(&mut self, step: &Step) {
        let tail = match step {
            Step::Let(local, first) => format!("let mut v{}: usize = {};", local.0, value(first)),
            Step::Set(place, new) => match *place {
                Place::Position => assign(&Value::Position, new),
                Place::Local(local) => assign(&Value::Local(local), new),
                Place::Register(register) => assign(&Value::Register(register), new),
                Place::Slot(slot) => format!("state.set_slot({slot}, {});", value(new)),
                Place::Resume => format!("state.resume = {};", value(new)),
            },
            Step::SetGroup(group, start, end) => format!(
                "state.set_group({group:?}, {}, {});",
                value(start),
                value(end)
            ),
            Step::Accept(pattern) => format!("state.accept({pattern:?});"),
            Step::Read { read, otherwise } => self.read(read, otherwise),
            Step::Take { class, max, count } => format!(
                "let run = CLASS{}.counted_run(text, at, {}); at = run.end; let v{} = run.count;",
                class.0,
                value(max),
                count.0
            ),
            Step::Word {
                trie,
                fold,
                rank: LocalId(rank),
                otherwise,
            } => {
                self.block(&format!("let Some(word) = preferred_word(TRIE{}, Fold::{fold:?}, text, at, v{rank}) else", trie.0), otherwise);
                format!("; at = word.end; v{rank} = word.rank + 1;")
            }
            Step::Call {
                function,
                otherwise,
            } => {
                let (search, id) = (self.search, function.0);
                let callee = match self.unit(id) {
                    Some(unit) => format!("<{unit} as Rest{search}<{id}>>::rest("),
                    None => format!("rest{search}_{id}("),
                };
                self.call(&callee, otherwise)
            }
            Step::RunDfa {
                dfa,
                is_metered,
                otherwise,
            } => self.call(&format!("DFA{}.attempt({is_metered}, ", dfa.0), otherwise),
            Step::RunBranch {
                dfa,
                nfa,
                otherwise,
            } => {
                let nfa = option(*nfa, |nfa| format!("NFA{}", nfa.0));
                self.call(
                    &format!("(Branch {{ dfa: DFA{}, nfa: {nfa} }}).attempt(", dfa.0),
                    otherwise,
                )
            }
            Step::LookAround {
                dfa,
                around,
                direction,
                otherwise,
            } => {
                let is_behind = *direction == Direction::Backward;
                let callee = format!("DFA{}.around::<{is_behind}, _>({around:?}, ", dfa.0);
                self.call(&callee, otherwise)
            }
            Step::FindGroups { nfa, start } => {
                format!("NFA{}.set_groups(text, v{}, at, state);", nfa.0, start.0)
            }
            Step::Burn(work) => format!(
                "if !state.burn({}, at) {{ return Outcome::Unsure; }}",
                value(work)
            ),
            Step::BurnSince {
                start,
                bytes_per_work,
                work,
            } => format!(
                "if !state.burn_since(v{}, at, {bytes_per_work}, {work}) {{ return Outcome::Unsure; }}",
                start.0
            ),
            Step::NewTrail(trail) => format!("let mut trail{} = Trail::empty();", trail.0),
            Step::Push(trail, word) => format!("trail{}.push({});", trail.0, value(word)),
            Step::Pop {
                trail,
                local,
                otherwise,
            } => {
                self.block(
                    &format!("let Some(v{}) = trail{}.pop() else", local.0, trail.0),
                    otherwise,
                );
                ";".into()
            }
            Step::If(condition, steps) => {
                return self.block(&format!("if {}", test(condition)), steps);
            }
            Step::Switch(arms) => {
                self.source += "match text.get(at) {";
                for Arm { bytes, steps } in arms {
                    let ranges =
                        bytes
                            .ranges()
                            .into_iter()
                            .map(|(first, last)| match first == last {
                                true => first.to_string(),
                                false => format!("{first}..={last}"),
                            });
                    self.block(
                        &format!("Some({}) =>", Vec::from_iter(ranges).join(" | ")),
                        steps,
                    );
                }
                "_ => {} }".into()
            }
            Step::Block(label, steps) => return self.block(&format!("'l{}:", label.0), steps),
            Step::Loop(label, steps) => return self.block(&format!("'l{}: loop", label.0), steps),
            Step::Break(label) => format!("break 'l{};", label.0),
            Step::Continue(label) => format!("continue 'l{};", label.0),
            Step::Match => "return Outcome::Match(at);".into(),
            Step::Fail => "return Outcome::Fail;".into(),
            Step::Unsure => "return Outcome::Unsure;".into(),
        };
        self.source += &tail;
    }

    /// Prints a call up to its failure, and returns the rest. `callee` ends inside its brackets.
    fn call(&mut self, callee: &str, otherwise: &[Step]) -> String {
        let head = format!(
            "match {callee}text, at, state) {{ Outcome::Match(end) => at = end, Outcome::Fail =>"
        );
        self.block(&head, otherwise);
        "Outcome::Unsure => return Outcome::Unsure }".into()
    }

    /// Prints a read up to its failure, and returns the rest.
    fn read(&mut self, read: &Read, otherwise: &[Step]) -> String {
        let passes = |test: String, len: usize| (format!("if !{test}"), format!("at += {len};"));
        let moves = |to: String| (format!("let Some(next) = {to} else"), "; at = next;".into());
        let (head, tail) = match read {
            Read::Literal(literal) => passes(
                format!("literal(text, at, {})", bytes(literal)),
                literal.len(),
            ),
            Read::Folded { len, fold, value } => passes(
                format!("folded(text, at, {len}, {fold:#x}, {value:#x})"),
                *len,
            ),
            Read::Byte(class) => passes(format!("CLASS{}.is_at(text, at)", class.0), 1),
            Read::One(class) => moves(format!("CLASS{}.one(text, at)", class.0)),
            Read::OneBack(class) => moves(format!("CLASS{}.one_back(text, at)", class.0)),
            Read::Exactly(class, count) => {
                moves(format!("CLASS{}.exactly(text, at, {count})", class.0))
            }
            Read::BackBytes(count) => moves(format!("at.checked_sub({count})")),
            Read::BackChars(count) => moves(format!("back_chars(text, at, {count})")),
            Read::Look(Look(pairs)) => (format!("if !look::<{pairs:#x}>(text, at)"), String::new()),
            Read::Backref(group, fold) => moves(format!(
                "backref(text, at, state.slot({}), state.slot({}), Fold::{fold:?})",
                group.start_slot(),
                group.end_slot()
            )),
        };
        self.block(&head, otherwise);
        tail
    }
}

/// Clippy asks for `+=` even in the code of another crate's macro.
fn assign(variable: &Value, new: &Value) -> String {
    let (operator, amount) = match new {
        Value::Sum(terms) if terms[0] == *variable => ("+=", &terms[1]),
        Value::Difference(terms) if terms[0] == *variable => ("-=", &terms[1]),
        _ => ("=", new),
    };
    format!("{} {operator} {};", value(variable), value(amount))
}

fn value(of: &Value) -> String {
    match of {
        Value::Number(number) => number.to_string(),
        Value::Unlimited => "usize::MAX".into(),
        Value::Unset => "UNSET".into(),
        Value::Position => "at".into(),
        Value::SearchStart => "state.search_start()".into(),
        Value::TextLen => "text.len()".into(),
        Value::Local(local) => format!("v{}", local.0),
        Value::Register(register) => format!("state.registers[{}]", register.0),
        Value::Slot(slot) => format!("state.slot({slot})"),
        Value::Sum(terms) => format!("{} + {}", value(&terms[0]), operand(&terms[1])),
        Value::Difference(terms) => format!("{} - {}", value(&terms[0]), operand(&terms[1])),
        Value::Quotient(dividend, divisor) => format!("{} / {divisor}", operand(dividend)),
        Value::Chars(ends) => format!(
            "count_chars(text, {}, {})",
            value(&ends[0]),
            value(&ends[1])
        ),
        Value::RunEnd(class) => format!("CLASS{}.run(text, at)", class.0),
        Value::CopiesEnd(group, fold) => format!(
            "copies(text, at, state.slot({}), state.slot({}), Fold::{fold:?})",
            group.start_slot(),
            group.end_slot()
        ),
        Value::OptionalEnd(class) => format!("CLASS{}.one(text, at).unwrap_or(at)", class.0),
        Value::TowardCandidate(prefilter) => {
            format!("PREFILTER{}.toward_next(text, at)", prefilter.0)
        }
        Value::AfterCandidate(prefilter, floor) => {
            format!(
                "PREFILTER{}.after_last(text, {}, at)",
                prefilter.0,
                value(floor)
            )
        }
        Value::RunStart(class, floor) => {
            format!("CLASS{}.run_back(text, {}, at)", class.0, value(floor))
        }
    }
}

/// Only here can a value need brackets.
fn operand(of: &Value) -> String {
    match of {
        Value::Sum(_) | Value::Difference(_) => format!("({})", value(of)),
        _ => value(of),
    }
}

fn test(test: &Test) -> String {
    let (left, operator, right) = match test {
        Test::Equal(left, right) => (left, "==", right),
        Test::Differ(left, right) => (left, "!=", right),
        Test::Less(left, right) => (left, "<", right),
        Test::AtLeast(left, right) => (left, ">=", right),
        Test::AtBoundary => return "!splits_character(text, at)".into(),
        Test::WantsGroups => return "state.wants_groups()".into(),
        Test::WantsAny => return "state.wants_any()".into(),
    };
    format!("{} {operator} {}", value(left), value(right))
}
