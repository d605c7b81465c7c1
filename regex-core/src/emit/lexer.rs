//! Prints a lexer: the type `Rules`, which implements `Lexicon`.

use std::fmt::Write;

use super::option;
use super::tables::{bytes, tables};
use crate::program::lexer::{
    Derived, GroupFinder, LexerOperations, Offset, Outcome, Pace, Shortcut, State, Target,
};
use crate::program::{ClassId, Outline, Program};
use crate::syntax::GroupId;

pub fn lexer(lexer: &Program<LexerOperations>) -> String {
    let plan = &lexer.operations;
    let mut module = tables(&lexer.parts);
    let shortcut = plan.shortcut.as_ref().map_or("None".into(), shortcut);
    let dfa = option(plan.dfa, |dfa| format!("DFA{}", dfa.0));
    if let Some(table) = &plan.keywords {
        module += &format!(
            "const KEYWORDS: Keywords<'_> = Keywords::new({});\n",
            bytes(table)
        );
    }
    let mut others = Vec::new();
    if let Some((nfa, words)) = plan.nfa {
        others.push(format!(
            "|text, at| NFA{}.longest::<{words}>(text, at)",
            nfa.0
        ));
    }
    for (rule, search) in &plan.searches {
        let program = program(&mut module, &format!("rule{}", rule.0), search);
        others.push(format!(
            "|text, at| Lexeme::of_search({}, {program}.main, text, at)",
            rule.0
        ));
    }
    let mut groups = String::new();
    for (rule, finder) in plan.groups.iter().enumerate() {
        if let Some(body) = find_groups(&mut module, rule, finder) {
            write!(groups, "{rule} => {{ {body} }} ").unwrap();
        }
    }
    module
        + &format!(
            "pub struct Rules; impl Lexicon for Rules {{ \
         const DFA: Option<&'static Dfa<'static>> = {dfa}; \
         const OTHERS: &'static [Longest] = &[{}]; \
         #[inline(always)] fn shortcut(text: &[u8], start: usize) -> Option<Lexeme> {{ let mut at = start; {shortcut} }} \
         #[inline(always)] fn groups(rule: usize, text: &[u8], start: usize, end: usize, offsets: &mut [[usize; 2]]) -> bool \
         {{ match rule {{ {groups} _ => {{}} }} true }} }}",
            others.join(", ")
        )
}

/// Defines the module `name`, and returns the path of its program.
fn program(module: &mut String, name: &str, derived: &Derived) -> String {
    let code = super::regex(&derived.pattern, &derived.program, &Outline::Unknown);
    writeln!(module, "mod {name} {{ use super::*; {code} }}").unwrap();
    format!("{name}::PROGRAM")
}

fn find_groups(module: &mut String, rule: usize, finder: &GroupFinder<Derived>) -> Option<String> {
    Some(match finder {
        GroupFinder::Fixed(places) if places.is_empty() => return None,
        GroupFinder::Fixed(places) => {
            let store = |(group, ends): &(GroupId, [Offset; 2])| {
                let [start, end] = ends.map(|offset| match offset {
                    Offset::AfterStart(bytes) => format!("start + {bytes}"),
                    Offset::BeforeEnd(bytes) => format!("end - {bytes}"),
                });
                format!("offsets[{}] = [{start}, {end}];", group.0)
            };
            places.iter().map(store).collect()
        }
        GroupFinder::OwnSearch => {
            format!("token_groups(rule{rule}::PROGRAM, text, start, offsets);")
        }
        GroupFinder::AsWholeText => "return false;".into(),
        GroupFinder::InContext { inside, at_end } => format!(
            "match through_next_character(text, end) {{ \
             Some(text) => token_groups({}, text, start, offsets), \
             None => token_groups({}, text, start, offsets) }}",
            program(module, &format!("inside{rule}"), inside),
            program(module, &format!("at_end{rule}"), at_end),
        ),
    })
}

/// Each join follows a block that holds all the code before it, so a `break` leads there.
fn shortcut(shortcut: &Shortcut) -> String {
    let mut code = String::new();
    for join in shortcut.joins.iter().rev() {
        write!(code, "'join{}: {{ ", join.id.0).unwrap();
    }
    for (index, (look, start)) in shortcut.starts.iter().enumerate() {
        if index + 1 < shortcut.starts.len() {
            write!(code, "if look::<{:#x}>(text, at) ", look.0).unwrap();
        }
        state(start, &shortcut.classes, &mut code);
    }
    for join in &shortcut.joins {
        code += "} ";
        state(join, &shortcut.classes, &mut code);
    }
    code
}

/// A block that never ends normally.
fn state(state: &State, classes: &[ClassId], code: &mut String) {
    if state.is_loop {
        write!(code, "'state{}: loop ", state.id.0).unwrap();
    }
    *code += "{ ";
    if let Some((class, pace)) = &state.run {
        let class = format!("CLASS{}", classes[class.0].0);
        *code += &match pace {
            Pace::Vector => format!("at = {class}.run(text, at); "),
            Pace::PeekFirst => {
                format!("if {class}.one(text, at).is_some() {{ at = {class}.run(text, at); }} ")
            }
            Pace::OneByOne => {
                format!("while let Some(next) = {class}.one(text, at) {{ at = next; }} ")
            }
        };
    }
    if !state.branches.is_empty() {
        *code += "if at < text.len() { match text[at] { ";
        for (bytes, then) in &state.branches {
            // rustc tests ranges one after another, but makes one switch of single values.
            let low = bytes
                .bytes()
                .filter(u8::is_ascii)
                .map(|byte| byte.to_string());
            let high = bytes.contains(0x80).then(|| "128..".to_owned());
            write!(code, "{} => {{ ", Vec::from_iter(low.chain(high)).join("|")).unwrap();
            outcome(then, classes, code);
            *code += "} ";
        }
        *code += "_ => {} } } ";
    }
    outcome(&state.otherwise, classes, code);
    *code += "}\n";
}

fn outcome(outcome: &Outcome, classes: &[ClassId], code: &mut String) {
    match outcome {
        Outcome::Token(rule) => {
            write!(
                code,
                "return Some(Lexeme {{ rule: {}, end: at }}); ",
                rule.0
            )
            .unwrap();
        }
        Outcome::TokenOrKeyword(rule) => {
            let rule = format!("KEYWORDS.earliest_rule(text, start, at, {})", rule.0);
            write!(code, "return Some(Lexeme {{ rule: {rule}, end: at }}); ").unwrap();
        }
        Outcome::Unsure => *code += "return None; ",
        Outcome::Read(target) => {
            *code += "at += 1; ";
            match target {
                Target::Inline(next) => state(next, classes, code),
                Target::Again(id) => write!(code, "continue 'state{}; ", id.0).unwrap(),
                Target::Join(id) => write!(code, "break 'join{}; ", id.0).unwrap(),
            }
        }
    }
}
