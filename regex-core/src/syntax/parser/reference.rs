//! References to groups, in backreferences, conditions and calls.

use std::ops::Range;

use super::{Error, Parser, Piece, Result};
use crate::syntax::{
    Around, Backref, Call, Condition, Conditional, Direction, Fold, GroupId, Look, Node, closest,
};

/// A reference that can be checked only once all groups are known.
pub(super) struct Reference<'p> {
    span: Range<usize>,
    target: Target<'p>,
}

enum Target<'p> {
    Number(GroupId),
    Name(&'p str),
    /// Several groups of one name.
    Namesakes(Vec<GroupId>),
}

impl Parser<'_> {
    /// `\1` to `\99`, from the first digit.
    pub(super) fn numbered_backref(&mut self, start: usize) -> Result<Piece> {
        let group = self.group_number(start)?;
        if group.0 > 99 {
            let digits = &self.source[start + 1..self.at];
            return Err(self
                .error(start, r"backreferences of this form stop at `\99`, and octal escapes are not supported")
                .with_help(format!(r"write `\g{{{digits}}}` for a group, or `\x..` for a character")));
        }
        Ok(self.backref(start, group))
    }

    /// The rest of `\g1`, `\g{1}`, `\g{-1}` or `\g{name}`, or of the calls `\g<..>` and `\g'..'`.
    pub(super) fn g_backref(&mut self, start: usize) -> Result<Piece> {
        if let Some((_, close)) = [("<", ">"), ("'", "'")].iter().find(|own| self.eat(own.0)) {
            return match self.at_group_number() {
                true => self.numbered_call(start, close),
                false => self.named_call(start, close),
            };
        }
        let braced = self.eat("{");
        if self.at_group_number() {
            let group = self.group_number(start)?;
            if !braced || self.eat("}") {
                return Ok(self.backref(start, group));
            }
        } else if braced {
            return self.named_backref(start, "}");
        }
        Err(self
            .error(start, "incomplete backreference")
            .with_help(r"write `\g{1}`, or `\g{-1}` for the latest group"))
    }

    /// The rest of `\k<name>`, `\k{name}` or `\k'name'`.
    pub(super) fn k_backref(&mut self, start: usize) -> Result<Piece> {
        match self.next() {
            Some('<') => self.named_backref(start, ">"),
            Some('{') => self.named_backref(start, "}"),
            Some('\'') => self.named_backref(start, "'"),
            _ => Err(Error::new(start..start + 2, "incomplete backreference")
                .with_help(r"write `\k<name>`")),
        }
    }

    pub(super) fn named_backref(&mut self, start: usize, close: &str) -> Result<Piece> {
        let groups = self.named_groups(close)?;
        let mut piece = self.backref(start, groups[0]);
        if let Node::Backref(Backref { fold, .. }) = piece.node {
            // At most one is set, and a reference to any other fails.
            piece.node = Node::alternate(
                groups
                    .iter()
                    .map(|&group| Node::Backref(Backref { group, fold })),
            );
            piece.extent.size = groups.len() as u64;
        }
        Ok(piece)
    }

    pub(super) fn named_call(&mut self, start: usize, close: &str) -> Result<Piece> {
        // As in PCRE2, a name that groups share calls the first.
        let span = self.group_name(close)?;
        let group = self.all_named(span)[0];
        Ok(self.call(start, group))
    }

    /// The rest of a call, from its number. Group 0 is the whole pattern.
    pub(super) fn numbered_call(&mut self, start: usize, close: &str) -> Result<Piece> {
        let digits = self.at;
        self.take_while(|digit| digit == '0');
        let group = if self.at > digits && !self.at_group_number() {
            GroupId(0)
        } else {
            self.at = digits;
            self.group_number(start)?
        };
        if !self.eat(close) {
            return Err(self
                .error(start, "unclosed subroutine call")
                .with_help(format!("write `{close}` after the number")));
        }
        Ok(self.call(start, group))
    }

    fn call(&mut self, start: usize, group: GroupId) -> Piece {
        (self.has_calls, self.keeps_every_group) = (true, true);
        Piece::leaf(Node::Call(Box::new(Call {
            subroutine: group.into(),
            reads: false,
            span: start..self.at,
        })))
    }

    /// The test of a group in the condition that opens at `start`, through its `)`.
    pub(super) fn tested_group(&mut self, start: usize) -> Result<Condition> {
        let group = if self.at_group_number() {
            Some(vec![self.group_number(self.at)?])
        } else if self.eat("<") {
            Some(self.named_groups(">")?)
        } else if self.eat("'") {
            Some(self.named_groups("'")?)
        } else if self
            .peek()
            .is_some_and(|first| first == '_' || first.is_alphabetic())
        {
            return self.named_groups(")").map(any_is_set);
        } else {
            None
        };
        group
            .filter(|_| self.eat(")"))
            .map(any_is_set)
            .ok_or_else(|| {
                Error::new(start..self.next_span().end, "malformed condition")
                    .with_help("a condition is `(1)`, `(<name>)` or a look-around")
            })
    }

    fn backref(&mut self, start: usize, group: GroupId) -> Piece {
        self.note_irregular(start, "a backreference");
        let fold = match (self.flags.ignore_case, self.flags.unicode) {
            (false, _) => Fold::Exact,
            (true, false) => Fold::Ascii,
            (true, true) => Fold::Unicode,
        };
        Piece::leaf(Node::Backref(Backref { group, fold }))
    }

    fn at_group_number(&self) -> bool {
        matches!(
            self.rest().as_bytes(),
            [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..]
        )
    }

    /// A group's number, which counts from the latest group if it has a sign.
    fn group_number(&mut self, start: usize) -> Result<GroupId> {
        let backward = self.eat("-");
        let forward = !backward && self.eat("+");
        let digits = self.take_while(|character| character.is_ascii_digit());
        let next = self.next_group as u32;
        let number = match digits.parse::<u32>() {
            Ok(0) | Err(_) => 0,
            Ok(distance) if backward => next.saturating_sub(distance),
            Ok(distance) if forward => (next - 1).saturating_add(distance),
            Ok(number) => number,
        };
        if number == 0 {
            return Err(self
                .error(start, "reference to a group that does not exist")
                .with_help("groups count from 1, and `-1` is the latest one opened"));
        }
        let (span, target) = (start..self.at, Target::Number(GroupId(number)));
        self.references.push(Reference { span, target });
        Ok(GroupId(number))
    }

    /// The groups that a reference to the name that follows can mean: those that a path to it has passed, or
    /// else all of that name.
    fn named_groups(&mut self, close: &str) -> Result<Vec<GroupId>> {
        let span = self.group_name(close)?;
        let passed = self
            .on_path
            .iter()
            .filter(|own| own.0 == &self.source[span.clone()]);
        let mut groups = Vec::from_iter(passed.map(|own| own.1));
        groups.sort_unstable();
        groups.dedup();
        if groups.is_empty() {
            // More of them may follow.
            self.named_a_later_group = true;
            groups = self.all_named(span.clone());
        }
        if groups.len() > 1 {
            let target = Target::Namesakes(groups.clone());
            self.references.push(Reference { span, target });
        }
        Ok(groups)
    }

    /// The groups with the name at `span`. A later group's number waits for the second reading.
    fn all_named(&mut self, span: Range<usize>) -> Vec<GroupId> {
        let name = &self.source[span.clone()];
        if let Some(groups) = self.numbers.get(name) {
            return groups.clone();
        }
        self.named_a_later_group = true;
        let target = Target::Name(name);
        self.references.push(Reference { span, target });
        vec![GroupId(0)]
    }

    pub(super) fn check_references(&self, root: &Node) -> Result<()> {
        let count = self.groups.len() - 1;
        for Reference { span, target } in &self.references {
            let (group, help) = match *target {
                Target::Number(GroupId(number)) if number as usize > count => {
                    let plural = if count == 1 { "" } else { "s" };
                    (
                        number.to_string(),
                        format!("the pattern has {count} capturing group{plural}"),
                    )
                }
                Target::Name(name) if !self.numbers.contains_key(name) => {
                    let spans = self.groups.iter().filter_map(|group| group.name.clone());
                    let help = match closest(name, spans.map(|span| &self.source[span])) {
                        Some(similar) => format!("did you mean `{similar}`?"),
                        None => format!("name a group with `(?<{name}>..)`"),
                    };
                    (format!("`{name}`"), help)
                }
                Target::Namesakes(ref groups) if are_repeated(groups, root) => {
                    let message =
                        "this name has several groups, and a repetition can set more than one";
                    return Err(Error::new(span.clone(), message).with_help(
                        "make their choice a branch reset, `(?|..)`, so that they are one group",
                    ));
                }
                _ => continue,
            };
            let message = format!("reference to group {group}, which does not exist");
            return Err(Error::new(span.clone(), message).with_help(help));
        }
        Ok(())
    }
}

/// It fails unless `group` is set.
fn if_set(group: GroupId, yes: Node) -> Node {
    Node::Conditional(Box::new(Conditional {
        condition: Condition::GroupIsSet(group),
        yes,
        no: Node::Look(Look::NEVER),
    }))
}

fn any_is_set(groups: Vec<GroupId>) -> Condition {
    match groups[..] {
        [only] => Condition::GroupIsSet(only),
        _ => Condition::Around(Around {
            direction: Direction::Forward,
            negated: false,
            branches: groups
                .into_iter()
                .map(|group| if_set(group, Node::Empty))
                .collect(),
        }),
    }
}

/// Whether one repetition in `root` holds two of `groups`.
fn are_repeated(groups: &[GroupId], root: &Node) -> bool {
    let holds = |node: &Node, group: &GroupId| {
        node.any(|inner| matches!(inner, Node::Group(id, _) if id == group))
    };
    root.any(|node| {
        matches!(node, Node::Repeat(repeat) if repeat.max.is_none_or(|max| max > 1))
            && groups.iter().filter(|group| holds(node, group)).count() > 1
    })
}
