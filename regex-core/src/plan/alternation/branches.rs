//! Takes a pattern apart into members that are preferred in their order.
//!
//! What surrounds an alternation is copied into each branch: `\b(a|b)!` is `\b(a)!|\b(b)!`. That keeps
//! the order only if what comes before can match in one way. `x*(?:xa|b)` prefers any branch after
//! more `x` to the first branch after fewer, so it stays whole.

use crate::analysis::size;
use crate::plan::options::Tuning;
use crate::plan::words::runs;
use crate::syntax::Node;

/// What is copied into each branch may have this many nodes.
const MAX_COPIED_SIZE: usize = 64;

/// Splits the alternations of at least `least` branches. A run of words stays one member.
pub fn split(node: &Node, least: usize, tuning: Tuning) -> Vec<Node> {
    match node {
        Node::Alternate(branches) if branches.len() >= least => {
            let members = runs(branches, tuning).flat_map(|run| match run {
                [branch] => split(branch, least, tuning),
                words => vec![Node::Alternate(words.to_vec())],
            });
            members.collect()
        }
        Node::Alternate(branches) if branches.iter().any(|branch| widest(branch) >= least) => {
            branches
                .iter()
                .flat_map(|branch| split(branch, least, tuning))
                .collect()
        }
        Node::Group(group, body) => {
            let members = split(body, least, tuning).into_iter();
            members
                .map(|member| Node::Group(*group, Box::new(member)))
                .collect()
        }
        Node::Concat(parts) => {
            let fixed = parts
                .iter()
                .take_while(|part| matches!(part, Node::Class(_) | Node::Look(_)));
            match parts.split_at(fixed.count()) {
                (before, [middle, after @ ..])
                    if before.iter().chain(after).map(size).sum::<usize>() <= MAX_COPIED_SIZE =>
                {
                    let whole = |member| {
                        Node::concat(
                            before
                                .iter()
                                .cloned()
                                .chain([member])
                                .chain(after.iter().cloned()),
                        )
                    };
                    split(middle, least, tuning)
                        .into_iter()
                        .map(whole)
                        .collect()
                }
                _ => vec![node.clone()],
            }
        }
        _ => vec![node.clone()],
    }
}

/// The most branches that an alternation in `root` has.
pub fn widest(root: &Node) -> usize {
    let mut most = 0;
    root.walk(&mut |node| {
        if let Node::Alternate(branches) = node {
            most = most.max(branches.len());
        }
    });
    most
}
