//! What a pattern matches, piece by piece, and its groups.

use regex_aot_core::syntax::{
    Around, Condition, Direction, Fold, GroupId, Node, Operator, Pattern, SubroutineId,
    always_present,
};

use super::words::{self, Letter};

/// A choice lists at most this many branches.
const MAX_BRANCHES: usize = 12;
/// A choice of literals that is no longer than this takes one line.
const MAX_INLINE_CHOICE: usize = 56;

/// A line, and the lines under it.
struct Piece {
    text: String,
    inner: Vec<Piece>,
}

impl Piece {
    fn line(text: impl Into<String>) -> Piece {
        Piece::above(text, Vec::new())
    }

    fn above(text: impl Into<String>, inner: Vec<Piece>) -> Piece {
        let text = text.into();
        Piece { text, inner }
    }

    /// A sequence under a heading. A single piece shares the heading's line.
    fn headed(heading: &str, sequence: Vec<Piece>) -> Piece {
        match <[Piece; 1]>::try_from(sequence) {
            Ok([only]) => Piece::above(format!("{heading}: {}", only.text), only.inner),
            Err(sequence) => Piece::above(format!("{heading}:"), sequence),
        }
    }

    fn write(&self, depth: usize, lines: &mut Vec<String>) {
        lines.push("  ".repeat(depth) + &self.text);
        for piece in &self.inner {
            piece.write(depth + 1, lines);
        }
    }
}

/// A line for each piece, indented under the piece that holds it.
pub fn pieces(pattern: &Pattern) -> Vec<String> {
    let mut lines = Vec::new();
    for piece in Reader(pattern).sequence(&pattern.root) {
        piece.write(0, &mut lines);
    }
    lines
}

/// A line for each group but the whole match.
pub fn groups(pattern: &Pattern) -> Vec<String> {
    let groups = (0..).map(GroupId).zip(always_present(pattern)).skip(1);
    let line = |(id, is_present)| {
        let presence = match is_present {
            true => "is set in every match",
            false => "can be unset",
        };
        format!("{} {presence}", Reader(pattern).group(id))
    };
    groups.map(line).collect()
}

struct Reader<'a>(&'a Pattern);

impl Reader<'_> {
    fn sequence(&self, node: &Node) -> Vec<Piece> {
        let (mut pieces, mut rest) = (Vec::new(), node.parts());
        while let [first, others @ ..] = rest {
            let (piece, after) = literal(rest).unwrap_or_else(|| (self.piece(first), others));
            pieces.push(piece);
            rest = after;
        }
        if pieces.is_empty() {
            pieces.push(self.piece(&Node::Empty));
        }
        pieces
    }

    /// Any node as one piece.
    fn whole(&self, node: &Node) -> Piece {
        match <[Piece; 1]>::try_from(self.sequence(node)) {
            Ok([only]) => only,
            Err(sequence) => Piece::above("in order:", sequence),
        }
    }

    fn piece(&self, node: &Node) -> Piece {
        let headed = |heading: &str, body| Piece::headed(heading, self.sequence(body));
        match node {
            Node::Empty => Piece::line("the empty string"),
            Node::Class(class) => Piece::line(words::class(class)),
            Node::Look(look) => Piece::line(words::look(*look)),
            Node::Concat(_) => self.whole(node),
            Node::Alternate(branches) => self.choice(branches),
            Node::Repeat(repeat) => headed(&words::times(repeat), &repeat.body),
            Node::Group(id, body) => headed(&self.group(*id), body),
            Node::Backref(reference) => {
                let case = match reference.fold {
                    Fold::Exact => "",
                    Fold::Ascii | Fold::Unicode => ", in any case",
                };
                let group = self.group(reference.group);
                Piece::line(format!("the text of {group} again{case}"))
            }
            Node::Around(around) => self.around("a place", around),
            Node::Atomic(body) => headed("without giving any back", body),
            Node::Conditional(conditional) => {
                let mut inner = vec![
                    headed("then", &conditional.yes),
                    headed("otherwise", &conditional.no),
                ];
                let test = match &conditional.condition {
                    Condition::GroupIsSet(id) => format!("whether {} is set", self.group(*id)),
                    Condition::Around(around) => {
                        inner.insert(0, self.around("if this place is", around));
                        "a test".into()
                    }
                };
                Piece::above(format!("depending on {test}:"), inner)
            }
            Node::ResetStart => Piece::line("(the reported match starts here)"),
            Node::SearchStart => Piece::line("the place where the search began"),
            Node::Skip => Piece::line("(if the rest fails, the search goes on from here)"),
            Node::Call(call) => Piece::line(format!("a match of {}", self.callee(call.subroutine))),
            Node::Subroutines(all) => {
                let each = all
                    .iter()
                    .map(|own| headed(&self.callee(own.id), &own.body));
                Piece::above("(where these are called:)", each.collect())
            }
            Node::Boolean(boolean) => match &boolean.operator {
                Operator::And(operands) => {
                    let operands = operands.iter().map(|operand| self.whole(operand));
                    Piece::above("text that is all of these at once:", operands.collect())
                }
                Operator::Not(operand, _) => headed("any text that is not", operand),
            },
            Node::Automaton(_) | Node::Accept(_) => unreachable!("the parser makes neither"),
        }
    }

    fn choice(&self, branches: &[Node]) -> Piece {
        let shown = branches.iter().take(MAX_BRANCHES);
        let mut pieces = Vec::from_iter(shown.map(|branch| self.whole(branch)));
        if branches.len() > MAX_BRANCHES {
            let more = branches.len() - MAX_BRANCHES;
            pieces.push(Piece::line(format!("and {more} more")));
        }
        let texts = Vec::from_iter(pieces.iter().map(|piece| piece.text.clone()));
        let inline = words::list(&texts, "or");
        if texts.iter().all(|text| text.starts_with('"')) && inline.len() <= MAX_INLINE_CHOICE {
            return Piece::line(inline);
        }
        Piece::above("the first of these that leads to a match:", pieces)
    }

    fn around(&self, subject: &str, around: &Around) -> Piece {
        let not = if around.negated { "not " } else { "" };
        let side = match around.direction {
            Direction::Forward => "followed",
            Direction::Backward => "preceded",
        };
        let body = Node::alternate(around.branches.iter().cloned());
        Piece::headed(&format!("{subject} {not}{side} by"), self.sequence(&body))
    }

    fn callee(&self, SubroutineId(number): SubroutineId) -> String {
        match number {
            0 => "the whole pattern".into(),
            _ => self.group(GroupId(number)),
        }
    }

    fn group(&self, GroupId(number): GroupId) -> String {
        match &self.0.group_names[number as usize] {
            Some(name) => format!("group {number} <{name}>"),
            None => format!("group {number}"),
        }
    }
}

/// The literal that `parts` start with, as far as its letters agree about case, and the rest.
fn literal(parts: &[Node]) -> Option<(Piece, &[Node])> {
    let (mut text, mut ignores_case) = (String::new(), None);
    for letter in parts.iter().map_while(Letter::of) {
        ignores_case = match (ignores_case, letter.ignores_case) {
            (Some(so_far), Some(next)) if so_far != next => break,
            (so_far, next) => so_far.or(next),
        };
        text.push(letter.character);
    }
    let case = match ignores_case {
        Some(true) => " in any case",
        _ => "",
    };
    let rest = &parts[text.chars().count()..];
    (!text.is_empty()).then(|| (Piece::line(format!("{text:?}{case}")), rest))
}
