//! The parse tree, one node to a line.

use regex_aot_core::syntax::{
    Around, Condition, Direction, Fold, GroupId, Node, Operator, Pattern, SubroutineId, Unit,
};

use super::label;

pub fn tree(pattern: &Pattern) -> String {
    let mut printer = Printer {
        pattern,
        text: String::new(),
    };
    printer.node(&pattern.root, 0);
    printer.text
}

struct Printer<'a> {
    pattern: &'a Pattern,
    text: String,
}

impl Printer<'_> {
    fn line(&mut self, line: &str, depth: usize) {
        self.text += &format!("{}{line}\n", "  ".repeat(depth));
    }

    fn node(&mut self, node: &Node, depth: usize) {
        let literal: Option<String> = node.parts().iter().map(character).collect();
        if let Some(literal) = literal.filter(|literal| !literal.is_empty()) {
            return self.line(&format!("literal {literal:?}"), depth);
        }
        self.line(&self.heading(node), depth);
        match node {
            Node::Concat(parts) => {
                let are_literal =
                    |one: &Node, other: &Node| character(one).and(character(other)).is_some();
                for run in parts.chunk_by(are_literal) {
                    match run {
                        [part] => self.node(part, depth + 1),
                        _ => self.node(&Node::Concat(run.to_vec()), depth + 1),
                    }
                }
            }
            Node::Conditional(conditional) => {
                if let Condition::Around(around) = &conditional.condition {
                    self.node(&Node::Around(Box::new(around.clone())), depth + 1);
                }
                for (word, branch) in [("then", &conditional.yes), ("else", &conditional.no)] {
                    self.line(word, depth + 1);
                    self.node(branch, depth + 2);
                }
            }
            Node::Subroutines(all) => {
                for subroutine in all {
                    self.line(&self.callee(subroutine.id), depth + 1);
                    self.node(&subroutine.body, depth + 2);
                }
            }
            _ => node.for_each_child(&mut |child| self.node(child, depth + 1)),
        }
    }

    fn heading(&self, node: &Node) -> String {
        match node {
            Node::Empty => "empty".into(),
            Node::Class(class) if class.unit() == Unit::Byte => {
                format!("byte {}", label::class(class))
            }
            Node::Class(class) => format!("class {}", label::class(class)),
            Node::Look(look) => format!("assertion {}", label::look(*look)),
            Node::Concat(_) => "sequence".into(),
            Node::Alternate(_) => "alternatives".into(),
            Node::Repeat(repeat) => {
                let counts = match (repeat.min, repeat.max) {
                    (min, None) => format!("{min} or more"),
                    (min, Some(max)) if min == max => format!("exactly {min}"),
                    (min, Some(max)) => format!("{min} to {max}"),
                };
                format!(
                    "repeat {counts}{}",
                    if repeat.greedy { "" } else { ", lazy" }
                )
            }
            Node::Group(group, _) => self.group(*group),
            Node::Backref(reference) => {
                let case = match reference.fold {
                    Fold::Exact => "",
                    Fold::Ascii => ", ignoring ASCII case",
                    Fold::Unicode => ", ignoring case",
                };
                format!("backreference to {}{case}", self.group(reference.group))
            }
            Node::Around(around) => look_around(around),
            Node::Atomic(_) => "atomic".into(),
            Node::Conditional(conditional) => match conditional.condition {
                Condition::GroupIsSet(group) => format!("if {} is set", self.group(group)),
                Condition::Around(_) => "if".into(),
            },
            Node::ResetStart => "the match starts here".into(),
            Node::SearchStart => "assertion: the search began here".into(),
            Node::Skip => "if the rest fails, skip to here".into(),
            Node::Call(call) => format!("call {}", self.callee(call.subroutine)),
            Node::Subroutines(_) => "subroutines".into(),
            Node::Boolean(boolean) => match boolean.operator {
                Operator::And(_) => "and".into(),
                Operator::Not(..) => "not".into(),
            },
            Node::Automaton(_) | Node::Accept(_) => unreachable!("the parser makes neither"),
        }
    }

    fn callee(&self, SubroutineId(number): SubroutineId) -> String {
        match number {
            0 => "the whole pattern".into(),
            _ => self.group(GroupId(number)),
        }
    }

    fn group(&self, GroupId(number): GroupId) -> String {
        match &self.pattern.group_names[number as usize] {
            Some(name) => format!("group {number} <{name}>"),
            None => format!("group {number}"),
        }
    }
}

fn look_around(around: &Around) -> String {
    let sign = if around.negated { "negative " } else { "" };
    let way = match around.direction {
        Direction::Forward => "ahead",
        Direction::Backward => "behind",
    };
    let choice = if around.branches.len() > 1 {
        ", for any of"
    } else {
        ""
    };
    format!("{sign}look-{way}{choice}")
}

fn character(node: &Node) -> Option<char> {
    match node {
        Node::Class(class) if class.unit() == Unit::Char => char::from_u32(class.only_member()?),
        _ => None,
    }
}
