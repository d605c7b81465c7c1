//! Drops the optional iterations that a neighbouring run could take just as well.
//!
//! `.*[a-z]{1,30}@` matches the same spans as `.*[a-z]@`, whose DFA has no count to keep. Which of those
//! spans is preferred can change, so it is only for searches that do not ask.

use super::classes_and_looks;
use crate::syntax::{Class, Node};

/// The tree is regular, and has no groups.
pub fn absorb_into_runs(root: &mut Node) {
    root.transform(&mut |node| match node {
        Node::Concat(mut parts) => {
            for _ in 0..2 {
                parts = absorb_forward(parts);
                parts.reverse();
            }
            Node::concat(parts)
        }
        Node::Repeat(repeat) if (repeat.min, repeat.max) == (0, None) => {
            match widest_branch(&repeat.body) {
                Some(class) => Node::repeat(Node::Class(class.clone()), 0, None, repeat.greedy),
                None => Node::Repeat(repeat),
            }
        }
        other => other,
    });
}

/// A branch of one class that has all that the others read, so that `(?:\\"|.)*` is `.*`.
fn widest_branch(body: &Node) -> Option<&Class> {
    let Node::Alternate(branches) = body else {
        return None;
    };
    let widest = branches.iter().filter_map(|branch| match branch {
        Node::Class(class) => Some(class),
        _ => None,
    });
    (widest.max_by_key(|class| class.first_bytes().len())).filter(|class| reads_only(body, class))
}

fn absorb_forward(parts: Vec<Node>) -> Vec<Node> {
    let mut kept: Vec<Node> = Vec::with_capacity(parts.len());
    for part in parts {
        match (kept.last().and_then(unbounded_class), part) {
            (Some(class), Node::Repeat(repeat)) if reads_only(&repeat.body, class) => {
                kept.extend(match repeat.min {
                    0 => None,
                    1 => Some(repeat.body),
                    min => Some(Node::repeat(repeat.body, min, Some(min), true)),
                });
            }
            (_, part) => kept.push(part),
        }
    }
    kept
}

fn unbounded_class(node: &Node) -> Option<&Class> {
    match node {
        Node::Repeat(repeat) if repeat.max.is_none() => match &repeat.body {
            Node::Class(class) => Some(class),
            _ => None,
        },
        _ => None,
    }
}

fn reads_only(node: &Node, class: &Class) -> bool {
    !node.any(|part| matches!(part, Node::Boolean(_) | Node::Automaton(_)))
        && (classes_and_looks(node).0.iter()).all(|own| own.is_within(class))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    fn absorbed(source: &str) -> Node {
        let mut root = tree(source);
        absorb_into_runs(&mut root);
        root
    }

    #[test]
    fn a_run_takes_over_on_both_sides() {
        assert_eq!(absorbed("x.*.{0,30}?[a-z]+@"), tree("x.*[a-z]@"));
        assert_eq!(absorbed("x(?:ab){2,9}.+?y"), tree("x(?:ab){2}.+?y"));
        assert_eq!(absorbed(r"x(?:\\y|.)*?a*y"), tree("x.*?y"));
    }

    #[test]
    fn what_it_cannot_read_stays() {
        for source in [r".*\s+x", ".{0,9}a+x", ".*,a+x", "(?:ab|[ac])*x"] {
            assert_eq!(absorbed(source), tree(source), "{source}");
        }
    }
}
