//! Where an attempt of a pattern with `(*SKIP)` can have an effect.

use crate::syntax::Node;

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
