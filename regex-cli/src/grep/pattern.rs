//! From what the user wrote to trees.
//!
//! Patterns are joined and bounded as trees, never as text, so nothing in one of them (a comment,
//! a `\Q`, a stray parenthesis, a flag) can reach beyond it.

use regex_aot_core::analysis::{drop_groups, referenced_groups};
use regex_aot_core::syntax::{self, Context, Contexts, Error, Haystack, Look, Node, Pattern, Unit};

use super::posix::basic;
use super::request::{Extent, Request, Syntax, Written};
use super::translation::Translation;

pub struct Parsed<'a> {
    pub pattern: Pattern,
    written: &'a Written,
    translation: Translation,
}

impl<'a> Parsed<'a> {
    pub fn new(written: &'a Written, request: &Request) -> Result<Parsed<'a>, String> {
        let translation = request
            .translate(written)
            .map_err(|error| render(&error, written))?;
        let flags = match (request.ignore_case, request.dot_matches_lf) {
            (false, false) => "",
            (true, false) => "(?i)",
            (false, true) => "(?s)",
            (true, true) => "(?is)",
        };
        let parse = |flags| syntax::parse(&format!("{flags}{}", translation.text), Haystack::Bytes);
        let pattern = parse(flags).map_err(|error| {
            // The text alone gives the better message, if it is at fault alone.
            let error = match parse("") {
                Ok(_) => as_written(error, flags.len(), &translation),
                Err(error) => as_written(error, 0, &translation),
            };
            render(&error, written) + basic_hint(written, request)
        })?;
        Ok(Parsed {
            pattern,
            written,
            translation,
        })
    }

    /// The message for an error in this pattern.
    pub fn render(&self, error: Error) -> String {
        let flags = self.pattern.source.len() - self.translation.text.len();
        render(&as_written(error, flags, &self.translation), self.written)
    }
}

/// Moves `error` from the translation, after so many bytes of `flags`, to the user's text.
fn as_written(mut error: Error, flags: usize, translation: &Translation) -> Error {
    let span = error.span.start.saturating_sub(flags)..error.span.end.saturating_sub(flags);
    error.span = translation.written_span(span);
    error
}

fn render(error: &Error, written: &Written) -> String {
    let pattern = String::from_utf8_lossy(&written.text);
    format!("{}{}", written.origin, error.render(&pattern))
}

/// For a refused pattern that GNU grep would take as it is.
fn basic_hint(written: &Written, request: &Request) -> &'static str {
    let translation = basic::translate(&String::from_utf8_lossy(&written.text), false);
    let is_basic = translation.is_ok_and(|translation| translation.warnings.is_empty());
    if is_basic && request.syntax == Syntax::Unstated && !request.literal {
        "\nhint: for GNU grep's basic syntax, use -G"
    } else {
        ""
    }
}

/// One pattern that tries each of `members` in turn within `extent`. If there are several, they
/// are all regular, or all irregular and self-contained.
pub fn join(members: &[&Parsed<'_>], extent: Extent) -> Pattern {
    let mut joined = members[0].pattern.clone();
    let bounded = |root: Node| match extent {
        Extent::Word if may_be_empty_text(&root) => {
            Node::concat([Node::Look(NOT_INSIDE_A_CHARACTER), root])
        }
        _ => root,
    };
    if members.len() > 1 {
        let roots = members
            .iter()
            .map(|member| bounded(without_groups(&member.pattern.root)));
        joined.root = Node::alternate(roots);
        joined.group_names = vec![None];
    } else {
        joined.root = bounded(joined.root);
    }
    if extent != Extent::Anywhere {
        let [before, after] = bounds(extent).map(Node::Look);
        joined.root = Node::concat([before, joined.root, after]);
    }
    joined
}

/// What holds at the start and at the end of a match within `extent`.
pub fn bounds(extent: Extent) -> [Look; 2] {
    // Unlike `\b{start-half}`, these also hold beside bytes that are not UTF-8.
    let non_word = Contexts::WORD.others();
    match extent {
        Extent::Anywhere => [Look::ALWAYS; 2],
        Extent::Word => [
            Look::between(non_word, Contexts::ALL),
            Look::between(Contexts::ALL, non_word),
        ],
        Extent::Line => [Look::TEXT_START, Look::TEXT_END],
    }
}

/// From between the bytes of a character, both sides look invalid, and so like no word.
const NOT_INSIDE_A_CHARACTER: Look = {
    let valid = Contexts::of(Context::Invalid).others();
    Look::between(valid, Contexts::ALL).or(Look::between(Contexts::ALL, valid))
};

/// Whether `root` reads only whole characters, and might read none. Only then can it match inside
/// a character without asking to.
fn may_be_empty_text(root: &Node) -> bool {
    fn may_be_empty(node: &Node) -> bool {
        match node {
            Node::Class(_) => false,
            Node::Concat(parts) => parts.iter().all(may_be_empty),
            Node::Alternate(branches) => branches.iter().any(may_be_empty),
            Node::Repeat(repeat) => repeat.min == 0 || may_be_empty(&repeat.body),
            Node::Group(_, body) | Node::Atomic(body) => may_be_empty(body),
            _ => true,
        }
    }
    may_be_empty(root)
        && !root.any(|node| matches!(node, Node::Class(class) if class.unit() == Unit::Byte))
}

/// Whether a tree can join others: it reads no group, and a match starts where it is tried.
pub fn is_self_contained(root: &Node) -> bool {
    referenced_groups(root).is_empty() && !root.any(|node| matches!(node, Node::ResetStart))
}

fn without_groups(root: &Node) -> Node {
    let mut root = root.clone();
    drop_groups(&mut root);
    root
}

/// The number of characters in every match of a plain sequence of classes, such as a literal.
pub fn fixed_length(node: &Node) -> Option<usize> {
    match node {
        Node::Empty | Node::Look(_) => Some(0),
        Node::Class(class) if class.unit() == Unit::Char => Some(1),
        Node::Concat(parts) => parts.iter().map(fixed_length).sum(),
        _ => None,
    }
}
