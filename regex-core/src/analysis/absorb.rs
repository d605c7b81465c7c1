//! Drops the optional iterations that a neighbouring run could take just as well.
//!
//! `.*[a-z]{1,30}@` matches the same spans as `.*[a-z]@`, whose DFA has no count to keep. Which of those
//! spans is preferred can change, so it is only for searches that do not ask.
//!
//! After a greedy run it cannot change. The run tries its longer ends first, so the rest has already failed
//! wherever further iterations could lead. `.*([0-9]+)` is `.*([0-9])`, in its groups too.

use super::{classes_and_looks, has_empty_loop, length};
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

/// The tree is regular. Its preferred matches and their groups stay as they are.
pub fn absorb_after_greedy_runs(root: &mut Node) {
    if !has_empty_loop(root) {
        absorb_after(None, root);
        // This flattens what was left empty.
        root.transform(&mut |node| node);
    }
}

/// `run` is the class of the greedy run that `node` follows. It returns that of the one which it ends with.
fn absorb_after(run: Option<Class>, node: &mut Node) -> Option<Class> {
    match node {
        Node::Empty => run,
        // `x*x` reads what `xx*` does.
        Node::Class(class) => run.filter(|own| own == class),
        Node::Group(_, body) => absorb_after(run, body),
        Node::Concat(parts) => parts.iter_mut().fold(run, absorb_after),
        Node::Alternate(branches) => {
            for branch in branches {
                absorb_after(run.clone(), branch);
            }
            None
        }
        Node::Repeat(repeat) => {
            let is_taken = |class: &Class| {
                repeat.max != Some(repeat.min)
                    && length(&repeat.body).min > 0
                    && reads_only(&repeat.body, class)
            };
            if run.as_ref().is_some_and(is_taken) {
                let body = std::mem::replace(&mut repeat.body, Node::Empty);
                *node = least_iterations(body, repeat.min);
                return absorb_after(run, node);
            }
            match &mut repeat.body {
                Node::Class(class) if repeat.greedy && repeat.max.is_none() => Some(class.clone()),
                Node::Class(class) => run.filter(|own| own == class),
                body => absorb_after(None, body).and(None),
            }
        }
        _ => None,
    }
}

fn least_iterations(body: Node, min: u32) -> Node {
    match min {
        0 => Node::Empty,
        1 => body,
        min => Node::repeat(body, min, Some(min), true),
    }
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
                let least = least_iterations(repeat.body, repeat.min);
                kept.extend((least != Node::Empty).then_some(least));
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
    fn a_greedy_run_leaves_what_follows_only_its_least() {
        let preferred = |source: &str| {
            let mut root = tree(source);
            absorb_after_greedy_runs(&mut root);
            root
        };
        assert_eq!(preferred("(.*)([0-9]+)x"), tree("(.*)([0-9])x"));
        assert_eq!(preferred("(.*)(?: .*)*(a{2,}?|b)"), tree("(.*)(a{2}|b)"));
        assert_eq!(preferred("(a+)(a+)(a+)"), tree("(a+)(a)(a)"));
        for source in [
            ".*?a+",
            "a+.*",
            ".{0,9}a+",
            ".*,a+",
            "(?:.*|b)a+",
            "(?:.*)?a+",
        ] {
            assert_eq!(preferred(source), tree(source), "{source}");
        }
    }

    #[test]
    fn what_it_cannot_read_stays() {
        for source in [r".*\s+x", ".{0,9}a+x", ".*,a+x", "(?:ab|[ac])*x"] {
            assert_eq!(absorbed(source), tree(source), "{source}");
        }
    }
}
