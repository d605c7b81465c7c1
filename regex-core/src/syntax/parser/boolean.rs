//! `A&B` and `!A`, under `(?b)`.

use super::{Error, Parser, Piece, Result};
use crate::syntax::{Boolean, Haystack, Node, Operator, Unit};

/// How much the parser had seen where an operator's first operand starts.
#[derive(Clone, Copy)]
struct Mark {
    at: usize,
    groups: usize,
    next_group: usize,
    names: usize,
    irregular: usize,
}

impl Parser<'_> {
    pub(super) fn conjunction(&mut self) -> Result<Piece> {
        let mark = self.mark();
        let first = self.sequence()?;
        if self.operator() != Some(b'&') {
            return Ok(first);
        }
        self.intersection(mark, first)
    }

    fn intersection(&mut self, mark: Mark, first: Piece) -> Result<Piece> {
        let mut extent = first.extent;
        let mut operands = vec![without_groups(first.node)];
        while self.eat("&") {
            if self.operator() == Some(b'&') {
                return Err(
                    Error::new(self.at - 1..self.at + 1, "`&&` outside brackets").with_help(
                        r"under `(?b)`, write `&` to intersect and `\&` for a literal `&`",
                    ),
                );
            }
            let operand = self.sequence()?;
            extent.add(operand.extent);
            operands.push(without_groups(operand.node));
        }
        let node = self.boolean(mark, Operator::And(operands))?;
        Ok(Piece { node, extent })
    }

    /// `!` and the rest of its sequence.
    pub(super) fn negation(&mut self, follows_text: bool) -> Result<Piece> {
        let mark = self.mark();
        let span = self.next_span();
        let unit = match self.haystack {
            Haystack::Text => Unit::Char,
            Haystack::Bytes => self.flags.unit(),
        };
        self.at += 1;
        self.skip_ignored()?;
        let operand_start = self.at;
        let operand = self.descend(mark.at, Self::sequence)?;
        if follows_text && self.at == operand_start {
            return Err(Error::new(span, "`!` has nothing to negate")
                .with_help(r"under `(?b)`, write `\!` for a literal `!`"));
        }
        let mut extent = operand.extent.nested(span)?;
        extent.idle = false;
        let node = self.boolean(mark, Operator::Not(without_groups(operand.node), unit))?;
        Ok(Piece { node, extent })
    }

    fn mark(&self) -> Mark {
        Mark {
            at: self.at,
            groups: self.groups.len(),
            next_group: self.next_group,
            names: self.names.len(),
            irregular: self.irregular.len(),
        }
    }

    /// Checks the operands that start at `mark`, and takes back the numbers of their groups.
    fn boolean(&mut self, mark: Mark, operator: Operator) -> Result<Node> {
        if let Some((span, construct)) = self.irregular.get(mark.irregular) {
            let message = format!(
                "{construct} cannot be inside an operand of `&` or `!`: operands become automata, \
                 which cannot backtrack"
            );
            return Err(Error::new(span.clone(), message)
                .with_help("move it outside the parentheses that hold the operator"));
        }
        self.groups.truncate(mark.groups);
        self.next_group = mark.next_group;
        if let Some(name) = self.names.get(mark.names).cloned() {
            let message = "a named group cannot be inside an operand of `&` or `!`: operands \
                           become automata, which capture nothing";
            return Err(Error::new(name, message)
                .with_help("put the group around the whole operation, as in `(?<name>A&B)`"));
        }
        let span = mark.at..self.at;
        Ok(Node::Boolean(Box::new(Boolean { operator, span })))
    }
}

fn without_groups(node: Node) -> Node {
    match node {
        Node::Group(_, body) => without_groups(*body),
        Node::Concat(parts) => Node::concat(parts.into_iter().map(without_groups)),
        Node::Alternate(branches) => Node::alternate(branches.into_iter().map(without_groups)),
        Node::Repeat(mut repeat) => {
            repeat.body = without_groups(repeat.body);
            Node::Repeat(repeat)
        }
        other => other,
    }
}
