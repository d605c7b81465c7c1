//! Where an attempt of a pattern with `(*SKIP)` can have an effect.

use super::{Length, char_length, subroutines};
use crate::syntax::{Class, Node, Unit};

/// A tree that matches wherever `node` matches or reaches a skip, for choosing prefilters.
///
/// A prefilter for `"[^"]*"(*SKIP)(*F)|x` itself would go straight to the `x` inside `"x"`. One for
/// `"[^"]*"|x` stops at the quote, whose attempt then rules that `x` out.
pub fn up_to_skips(node: &Node) -> Node {
    match node {
        _ if !node.has_skip() => node.clone(),
        Node::Concat(parts) => {
            let plain = parts.iter().take_while(|part| !part.has_skip());
            let cut = up_to_skips(&parts[plain.clone().count()]);
            Node::concat(plain.cloned().chain([cut]))
        }
        Node::Alternate(branches) => Node::alternate(branches.iter().map(up_to_skips)),
        Node::Group(_, body) | Node::Atomic(body) => up_to_skips(body),
        Node::Repeat(repeat) if repeat.min > 0 => up_to_skips(&repeat.body),
        Node::Subroutines(_) => node.clone(),
        _ => Node::Empty,
    }
}

/// How many characters back PCRE2 starts each branch of a look-behind in `root`, at the most and at
/// the least. A skip is reached from those starts and no others.
///
/// Unless every branch has a fixed length, each goes on to the least length of them all.
pub fn starts_behind(root: &Node, branches: &[Node]) -> Vec<Length> {
    let mut trees = Vec::from_iter([root].into_iter().chain(branches).cloned());
    // A round measures the references and calls whose groups the rounds before have measured.
    let mut known = Node::Empty;
    while known != trees[0] {
        known = trees[0].clone();
        for tree in &mut trees {
            tree.transform(&mut |node| of_same_length(&node, &known).unwrap_or(node));
        }
    }
    let mut lengths = Vec::from_iter(trees[1..].iter().map(char_length));
    if lengths.iter().any(|length| length.fixed().is_none()) {
        let least = lengths.iter().map(|length| length.min).min().unwrap_or(0);
        lengths.iter_mut().for_each(|length| length.min = least);
    }
    lengths
}

/// A run as long as the group of a reference or a call, if that has a bound.
fn of_same_length(node: &Node, root: &Node) -> Option<Node> {
    let mut length = None;
    match node {
        Node::Backref(backref) => root.walk(&mut |node| match node {
            Node::Group(id, body) if *id == backref.group => {
                let own = char_length(body);
                length = Some(length.map_or(own, |other| own.or(other)));
            }
            _ => {}
        }),
        Node::Call(call) => {
            let mut all = subroutines(root).into_iter();
            length = Some(char_length(
                &all.find(|own| own.id == call.subroutine)?.body,
            ));
        }
        _ => {}
    }
    let (min, max) = (length?.min as u32, length?.max?.try_into().ok()?);
    let any = Node::Class(Class::any(Unit::Char));
    Some(Node::repeat(any, min, Some(max), true))
}
