//! From what the user wrote to trees.
//!
//! Patterns are joined and bounded as trees, never as text, so nothing in one of them (a comment,
//! a `\Q`, a stray parenthesis, a flag) can reach beyond it.

use regex_aot_core::syntax::{self, Error, Haystack, Look, Node, Pattern, Sides, Unit};

use super::request::{Extent, Request, Written};

const IGNORE_CASE: &str = "(?i)";

pub struct Parsed<'a> {
    pub pattern: Pattern,
    origin: &'a str,
    /// The length of the flags that were put before the user's text.
    prefix: usize,
}

impl<'a> Parsed<'a> {
    pub fn new(written: &'a Written, request: &Request) -> Result<Parsed<'a>, String> {
        let origin = written.origin.as_str();
        let text = match str::from_utf8(&written.text) {
            _ if request.literal => escape(&written.text),
            Ok(text) => text.to_owned(),
            Err(error) => return Err(not_utf8(written, error.valid_up_to())),
        };
        let prefix = if request.ignore_case { IGNORE_CASE } else { "" };
        let source = format!("{prefix}{text}");
        match syntax::parse(&source, Haystack::Bytes) {
            Ok(pattern) => Ok(Parsed {
                pattern,
                origin,
                prefix: prefix.len(),
            }),
            // The text alone gives the better message, if it is at fault alone.
            Err(error) => Err(match syntax::parse(&text, Haystack::Bytes) {
                Ok(_) => render(error, origin, &source, prefix.len()),
                Err(error) => render(error, origin, &text, 0),
            }),
        }
    }

    /// The message for an error in this pattern.
    pub fn render(&self, error: Error) -> String {
        render(error, self.origin, &self.pattern.source, self.prefix)
    }
}

fn render(mut error: Error, origin: &str, source: &str, prefix: usize) -> String {
    error.span = error.span.start.saturating_sub(prefix)..error.span.end.saturating_sub(prefix);
    format!("{origin}{}", error.render(&source[prefix..]))
}

fn not_utf8(written: &Written, offset: usize) -> String {
    let byte = written.text[offset];
    let error = Error::new(offset..offset + 1, "the pattern is not UTF-8").with_help(format!(
        "write `(?-u:\\x{byte:02X})` for this byte, or use -F"
    ));
    render(
        error,
        &written.origin,
        &String::from_utf8_lossy(&written.text),
        0,
    )
}

/// A pattern that matches exactly `literal`.
fn escape(literal: &[u8]) -> String {
    let mut pattern = String::new();
    for chunk in literal.utf8_chunks() {
        for character in chunk.valid().chars() {
            if r"\.+*?()|[]{}^$".contains(character) {
                pattern.push('\\');
            }
            pattern.push(character);
        }
        pattern.extend(
            chunk
                .invalid()
                .iter()
                .map(|byte| format!(r"(?-u:\x{byte:02X})")),
        );
    }
    pattern
}

/// One pattern that tries each of `members` in turn within `extent`. If there are several, they
/// are regular.
pub fn join(members: &[&Parsed<'_>], extent: Extent) -> Pattern {
    let mut joined = members[0].pattern.clone();
    if members.len() > 1 {
        let roots = members
            .iter()
            .map(|member| without_groups(&member.pattern.root));
        joined.root = Node::alternate(roots);
        joined.group_names = vec![None];
    }
    // Unlike `\b{start-half}`, these also hold beside bytes that are not UTF-8.
    let non_word = Sides::WORD.others();
    let (before, after) = match extent {
        Extent::Anywhere => return joined,
        Extent::Word => (
            Look::between(non_word, Sides::ALL),
            Look::between(Sides::ALL, non_word),
        ),
        Extent::Line => (Look::TEXT_START, Look::TEXT_END),
    };
    joined.root = Node::concat([Node::Look(before), joined.root, Node::Look(after)]);
    joined
}

/// A regular tree with no capturing groups.
fn without_groups(node: &Node) -> Node {
    match node {
        Node::Group(_, body) => without_groups(body),
        Node::Concat(parts) => Node::concat(parts.iter().map(without_groups)),
        Node::Alternate(branches) => Node::alternate(branches.iter().map(without_groups)),
        Node::Repeat(repeat) => Node::repeat(
            without_groups(&repeat.body),
            repeat.min,
            repeat.max,
            repeat.greedy,
        ),
        other => other.clone(),
    }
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
