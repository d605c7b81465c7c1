//! Everything that starts with `(`.

use std::ops::Range;

use super::{Error, Extent, Group, Parser, Piece, Result};
use crate::syntax::{Around, Class, Condition, Conditional, Direction, GroupId, Node};

/// How PCRE2's constructs that we lack go on after `(`.
const UNSUPPORTED: [(&str, &str); 6] = [
    ("?(R)", "a recursion condition"),
    ("?(R&", "a recursion condition"),
    ("?(VERSION", "a version condition"),
    ("?C", "a callout"),
    ("?*", "non-atomic look-ahead"),
    ("?<*", "non-atomic look-behind"),
];

impl Parser<'_> {
    /// The group at the next `(`, or nothing if it only sets flags.
    pub(super) fn group(&mut self) -> Result<Option<Piece>> {
        let start = self.at;
        self.at += 1;
        self.skip_space();
        if self.peek() != Some('?') && self.peek() != Some('*') {
            return self.capture(start, None).map(Some);
        }
        if let Some(piece) = self.verb_or_call(start)? {
            return Ok(Some(piece));
        }
        let piece = if let Some((around, extent)) = self.look_around(start)? {
            let node = Node::Around(Box::new(around));
            Ok(Piece { node, extent })
        } else if self.eat("?P<") || self.eat("?<") {
            self.named_capture(start, ">")
        } else if self.eat("?'") {
            self.named_capture(start, "'")
        } else if self.eat("?P=") {
            self.named_backref(start, ")")
        } else if self.eat("?>") {
            self.atomic(start)
        } else if self.eat("?|") {
            self.branch_reset(start)
        } else if self.eat("?(DEFINE)") {
            self.definitions(start)
        } else if self.eat("?(") {
            self.conditional(start)
        } else if self.eat("?") {
            return self.flag_group(start);
        } else {
            Err(self.nothing_to_repeat())
        };
        piece.map(Some)
    }

    /// What has no pattern inside its parentheses, if that is what follows.
    fn verb_or_call(&mut self, start: usize) -> Result<Option<Piece>> {
        Ok(Some(if self.eat("*FAIL)") || self.eat("*F)") {
            Piece::class(Class::none())
        } else if self.eat("*SKIP)") {
            self.note_irregular(start, "`(*SKIP)`");
            Piece::leaf(Node::Skip)
        } else if self.eat("?&") || self.eat("?P>") {
            self.named_call(start, ")")?
        } else if let [b'?', b'0'..=b'9', ..] | [b'?', b'+' | b'-', b'0'..=b'9', ..] =
            self.rest().as_bytes()
        {
            self.at += 1;
            self.numbered_call(start, ")")?
        } else {
            return self.refuse_unsupported_group(start).map(|()| None);
        }))
    }

    fn refuse_unsupported_group(&self, start: usize) -> Result<()> {
        let rest = self.rest();
        let listed = UNSUPPORTED.iter().find(|entry| rest.starts_with(entry.0));
        let through_close = rest.len().min(40);
        let through_close = rest
            .bytes()
            .take(through_close)
            .position(|byte| byte == b')');
        let whole = through_close.map_or(1, |at| at + 1);
        let (len, construct) = match (listed, rest.as_bytes()) {
            (Some((prefix, construct)), _) => (prefix.len(), *construct),
            (_, [b'*', b'A'..=b'Z' | b':', ..]) => {
                let len = through_close.unwrap_or_else(|| {
                    1 + rest[1..].bytes().take_while(u8::is_ascii_uppercase).count()
                });
                let message = format!("the verb or option `({})` is not supported", &rest[..len]);
                return Err(Error::new(start..self.at + whole, message)
                    .with_help("the verbs are `(*FAIL)`, `(*F)` and `(*SKIP)`, without a name"));
            }
            (_, [b'*', b'a'..=b'z', ..]) if rest[..whole].contains(':') => {
                (whole, "a verb-style assertion or group")
            }
            _ => return Ok(()),
        };
        Err(Error::new(
            start..self.at + len,
            format!("{construct} is not supported"),
        ))
    }

    /// The branches and the `)` of the group that opens at `start`. Flags end with it.
    fn body(&mut self, start: usize) -> Result<(Vec<Node>, Extent)> {
        self.body_by(start, Self::alternation)
    }

    fn body_by(
        &mut self,
        start: usize,
        branches: impl FnOnce(&mut Self) -> Result<(Vec<Node>, Extent)>,
    ) -> Result<(Vec<Node>, Extent)> {
        let outer_flags = self.flags;
        let (branches, extent) = self.descend(start, branches)?;
        if !self.eat(")") {
            return Err(unclosed(start));
        }
        self.flags = outer_flags;
        Ok((branches, extent.nested(start..start + 1)?))
    }

    fn flag_group(&mut self, start: usize) -> Result<Option<Piece>> {
        if self.eat(")") {
            return Err(self
                .error(start, "this group sets no flags")
                .with_help(r"write `(?:)` for an empty group, or `(\?)` for a literal `?`"));
        }
        let outer_flags = self.flags;
        self.set_flags()?;
        if self.eat(")") {
            return Ok(None);
        }
        if !self.eat(":") {
            return Err(unclosed(start));
        }
        let (branches, extent) = self.body(start)?;
        self.flags = outer_flags;
        let node = Node::alternate(branches);
        Ok(Some(Piece { node, extent }))
    }

    fn capture(&mut self, start: usize, name: Option<Range<usize>>) -> Result<Piece> {
        let id = self.open_group(name)?;
        let (branches, mut extent) = self.body(start)?;
        extent.size = extent.size.saturating_add(1);
        let node = Node::Group(id, Box::new(Node::alternate(branches)));
        Ok(Piece { node, extent })
    }

    /// Numbers a group. After a branch reset, an earlier group has that number too.
    fn open_group(&mut self, name: Option<Range<usize>>) -> Result<GroupId> {
        let number = self.next_group;
        self.next_group += 1;
        self.definitions
            .retain(|defined| defined.0 as usize != number);
        if number == self.groups.len() {
            self.groups.push(Group::default());
        }
        if let Some(span) = name {
            self.names.push(span.clone());
            let first = self.groups[number].name.get_or_insert(span.clone());
            let first = &self.source[first.clone()];
            if first != &self.source[span.clone()] {
                let message = format!("group {number} already has the name `{first}`");
                return Err(Error::new(span, message)
                    .with_help("in a branch reset, give groups of one number the same name"));
            }
        }
        Ok(GroupId(number as u32))
    }

    /// The rest of `(?|..)`, whose branches each number their groups from the same start.
    fn branch_reset(&mut self, start: usize) -> Result<Piece> {
        self.keeps_every_group = true;
        let (first, mut after) = (self.next_group, self.next_group);
        let (branches, extent) = self.body_by(start, |parser| {
            parser.branches(|parser| {
                parser.next_group = first;
                let branch = parser.conjunction();
                after = after.max(parser.next_group);
                branch
            })
        })?;
        self.next_group = after;
        let node = Node::alternate(branches);
        Ok(Piece { node, extent })
    }

    /// The rest of `(?(DEFINE)..)`, which means `(?:..){0}`.
    fn definitions(&mut self, start: usize) -> Result<Piece> {
        self.keeps_every_group = true;
        let first = self.groups.len() as u32;
        let (branches, extent) = self.body(start)?;
        self.definitions
            .extend((first..self.groups.len() as u32).map(GroupId));
        if branches.len() > 1 {
            return Err(self
                .error(start, "a `DEFINE` group has only one branch")
                .with_help("write the definitions one after another, without `|`"));
        }
        let node = Node::repeat(Node::alternate(branches), 0, Some(0), true);
        Ok(Piece { node, extent })
    }

    fn named_capture(&mut self, start: usize, close: &str) -> Result<Piece> {
        let span = self.group_name(close)?;
        let name = &self.source[span.clone()];
        let id = GroupId(self.next_group as u32);
        let namesakes = self.numbers.entry(name).or_default();
        if !namesakes.is_empty() && self.on_path.iter().any(|own| own.0 == name) {
            return Err(
                Error::new(span, format!("duplicate group name `{name}`")).with_help(format!(
                    "rename one of the two groups, for example to `{name}2`: only different branches of a choice can share a name"
                )),
            );
        }
        if !namesakes.contains(&id) {
            namesakes.push(id);
        }
        self.on_path.push((name, id));
        self.capture(start, Some(span))
    }

    /// Reads a name and the `close` after it, and gives the name's span.
    pub(super) fn group_name(&mut self, close: &str) -> Result<Range<usize>> {
        let start = self.at;
        let name = self.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '[' | ']'));
        let span = start..self.at;
        if !self.eat(close) {
            let message = match self.peek() {
                Some(found) => format!("a group name cannot contain `{}`", found.escape_debug()),
                None => "unclosed group name".to_owned(),
            };
            let help = format!("use letters, digits and `_`, and end the name with `{close}`");
            return Err(Error::new(self.next_span(), message).with_help(help));
        }
        match name.chars().next() {
            Some(first) if first == '_' || first.is_alphabetic() => Ok(span),
            Some(first) => {
                let found = if first.is_numeric() {
                    "a digit".to_owned()
                } else {
                    format!("`{first}`")
                };
                Err(
                    Error::new(span, format!("a group name cannot start with {found}"))
                        .with_help(format!("start it with a letter or `_`, as in `_{name}`")),
                )
            }
            None => Err(Error::new(span, "empty group name")
                .with_help("write a name, or use plain parentheses for a numbered group")),
        }
    }

    fn atomic(&mut self, start: usize) -> Result<Piece> {
        self.note_irregular(start, "an atomic group");
        let (branches, extent) = self.body(start)?;
        let node = Node::Atomic(Box::new(Node::alternate(branches)));
        Ok(Piece { node, extent })
    }

    /// The look-around whose `(` is at `start`, if that is what follows.
    fn look_around(&mut self, start: usize) -> Result<Option<(Around, Extent)>> {
        let (direction, construct) = if self.eat("?=") || self.eat("?!") {
            (Direction::Forward, "a look-ahead")
        } else if self.eat("?<=") || self.eat("?<!") {
            (Direction::Backward, "a look-behind")
        } else {
            return Ok(None);
        };
        let negated = self.source[..self.at].ends_with('!');
        self.note_irregular(start, construct);
        let was_inside = std::mem::replace(&mut self.in_look_around, true);
        let (branches, mut extent) = self.body(start)?;
        (self.in_look_around, self.look_around_end) = (was_inside, self.at);
        let names_group = |node: &Node| matches!(node, Node::Backref(_) | Node::Call(_));
        self.measures_groups |= direction == Direction::Backward
            && branches.iter().any(|branch| branch.any(names_group))
            && self.source.contains("(*SKIP)");
        extent.idle = false;
        Ok(Some((
            Around {
                direction,
                negated,
                branches,
            },
            extent,
        )))
    }

    /// The rest of a conditional, after `(?(`.
    fn conditional(&mut self, start: usize) -> Result<Piece> {
        self.note_irregular(start, "a conditional");
        let condition = self.descend(start, Self::condition)?;
        let body = self.body(start)?;
        join_conditional(start..self.at, condition, body)
    }

    fn condition(&mut self) -> Result<(Condition, Extent)> {
        let open = self.at - 1;
        Ok(match self.look_around(open)? {
            Some((around, extent)) => (Condition::Around(around), extent.nested(open..open + 1)?),
            None => (self.tested_group(open)?, Extent::LEAF),
        })
    }
}

fn join_conditional(
    span: Range<usize>,
    (condition, mut extent): (Condition, Extent),
    (branches, body_extent): (Vec<Node>, Extent),
) -> Result<Piece> {
    if branches.len() > 2 {
        return Err(Error::new(span, "a conditional has at most two branches")
            .with_help("group the alternatives, as in `(?(1)a|(?:b|c))`"));
    }
    extent.add(body_extent);
    let mut branches = branches.into_iter();
    let [yes, no] = [(); 2].map(|()| branches.next().unwrap_or(Node::Empty));
    let node = Node::Conditional(Box::new(Conditional { condition, yes, no }));
    Ok(Piece { node, extent })
}

fn unclosed(start: usize) -> Error {
    Error::new(start..start + 1, "unclosed group")
        .with_help(r"add a `)`, or write `\(` for a literal parenthesis")
}
