//! `*`, `+`, `?` and `{n,m}`, with their lazy and possessive forms.

use super::{Error, Parser, Piece, Result};
use crate::syntax::{MAX_EXPANDED_SIZE, Node};

/// Past this size, a repetition of something that reads no text is cut to the rounds that can matter.
/// The regex crate does that at any size, and so accepts `\b{1000000000}`.
const MAX_IDLE_SIZE: u64 = 1000;

const LITERAL_BRACE: &str =
    r"write `\{` for a literal `{`; a repetition is `{n}`, `{n,}`, `{,m}` or `{n,m}`";

impl Parser<'_> {
    /// Applies the quantifiers that follow `piece`, whose groups start at `first_group`.
    pub(super) fn quantified(&mut self, mut piece: Piece, first_group: usize) -> Result<Piece> {
        let mut is_look_around = self.look_around_end == self.at;
        loop {
            self.skip_ignored()?;
            let start = self.at;
            let Some(operator @ (b'*' | b'+' | b'?' | b'{')) = self.operator() else {
                return Ok(piece);
            };
            self.at += 1;
            let (min, mut max) = match operator {
                b'*' => (0, None),
                b'+' => (1, None),
                b'?' => (0, Some(1)),
                _ => self.counts(start)?,
            };
            // PCRE2 gives a bare look-around one optional round in place of any number.
            if std::mem::take(&mut is_look_around) {
                max.get_or_insert(min.saturating_add(1));
            }
            if max == Some(0) {
                for group in &mut self.groups[first_group..] {
                    group.erased = true;
                }
            }
            piece = self.repeat(piece, start, min, max)?;
        }
    }

    fn repeat(
        &mut self,
        body: Piece,
        start: usize,
        mut min: u32,
        mut max: Option<u32>,
    ) -> Result<Piece> {
        let span = start..self.at;
        let mut extent = body.extent.nested(span.clone())?;
        let size = extent.size.saturating_mul(max.unwrap_or(min.max(1)).into());
        if extent.idle && size > MAX_IDLE_SIZE {
            // Each round but the first can only set another group, for a reference to read.
            let mut rounds = 1;
            body.node
                .walk(&mut |node| rounds += u32::from(matches!(node, Node::Group(..))));
            (min, max) = (min.min(rounds), Some(max.unwrap_or(min.max(1)).min(rounds)));
        } else {
            extent.size = size;
        }
        extent.idle |= max == Some(0);
        self.note_repeat(extent.size, span);

        // Under `(?x)` the regex crate reads `a{2} ?` as lazy, but `a+ ?` as `(?:a+)?`.
        let end = self.at;
        self.skip_space();
        let after_space = self.at;
        self.skip_ignored()?;
        let is_apart = end < after_space && after_space == self.at;
        let lazy = (!is_apart || self.source[..end].ends_with('}')) && self.eat_operator("?");
        let node = if !lazy && self.eat_operator("+") {
            self.note_irregular(start, "a possessive quantifier");
            possessive(body.node, min, max, extent.size)
        } else {
            Node::repeat(body.node, min, max, lazy == self.flags.swap_greed)
        };
        Ok(Piece { node, extent })
    }

    /// The rest of a `{n,m}` that opens at `start`.
    fn counts(&mut self, start: usize) -> Result<(u32, Option<u32>)> {
        let min = self.count()?;
        let mut max = min;
        if self.eat(",") {
            self.skip_space();
            let unbounded = self.peek() == Some('}');
            max = self.count()?;
            if max.is_none() && !unbounded && min.is_some() && self.peek().is_some() {
                return Err(
                    Error::new(self.next_span(), "expected the repetition's maximum")
                        .with_help("write `{n,m}`, or `{n,}` with nothing after the comma"),
                );
            }
        }
        let closed = self.eat("}");
        match (min, max) {
            (None, Some(max)) if closed => Ok((0, Some(max))),
            (None, _) => Err(Error::new(
                start..start + 1,
                "`{` starts a repetition, but no count follows",
            )
            .with_help(LITERAL_BRACE)),
            _ if !closed => Err(self
                .error(start, "unclosed repetition: expected `}`")
                .with_help(LITERAL_BRACE)),
            (Some(min), Some(max)) if min > max => Err(self
                .error(
                    start,
                    "this repetition's minimum is greater than its maximum",
                )
                .with_help(format!("write `{{{max},{min}}}`"))),
            (Some(min), max) => Ok((min, max)),
        }
    }

    /// A number, which may have white space around it even without `(?x)`.
    fn count(&mut self) -> Result<Option<u32>> {
        self.take_while(char::is_whitespace);
        let start = self.at;
        let digits = self.take_spaced(|character| character.is_ascii_digit());
        let count = digits.parse().ok();
        if count.is_none() && !digits.is_empty() {
            return Err(self.error(start, "this repetition count is too large"));
        }
        self.take_while(char::is_whitespace);
        Ok(count)
    }

    /// The error for a quantifier where an atom should be.
    pub(super) fn nothing_to_repeat(&self) -> Error {
        let span = self.next_span();
        let operator = &self.source[span.clone()];
        let mut help = format!(r"write `\{operator}` for a literal `{operator}`");
        if operator == "*" {
            help += ", or `.*` for any text";
        }
        Error::new(span, format!("`{operator}` has nothing to repeat")).with_help(help)
    }
}

/// A possessive repetition, which has so large a `size` when it is written out.
///
/// Without a greatest count, PCRE2 makes each iteration atomic from the last required one on. That shows
/// only to a `(*SKIP)`, which would otherwise end a call that an earlier iteration has returned from.
fn possessive(body: Node, min: u32, max: Option<u32>, size: u64) -> Node {
    let atomic = |node| Node::Atomic(Box::new(node));
    if max.is_some() || size > MAX_EXPANDED_SIZE || !body.has_skip() || !body.has_calls() {
        return atomic(Node::repeat(body, min, max, true));
    }
    let first = (min > 1).then(|| Node::repeat(body.clone(), min - 1, Some(min - 1), true));
    let rest = Node::repeat(atomic(body), min.min(1), None, true);
    atomic(Node::concat(first.into_iter().chain([rest])))
}
