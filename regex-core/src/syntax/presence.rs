//! Which groups take part in every match.

use super::{Around, Condition, Node, Pattern};

/// For each group, group 0 included, whether every match sets it.
pub fn always_present(pattern: &Pattern) -> Vec<bool> {
    let mut present = vec![false; pattern.group_names.len()];
    present[0] = true;
    mark_present(&pattern.root, &mut present);
    present
}

/// Marks the groups that every way through `node` sets. A group has one place in the tree, so
/// one inside a choice is never among them.
fn mark_present(node: &Node, present: &mut [bool]) {
    match node {
        Node::Concat(parts) => parts.iter().for_each(|part| mark_present(part, present)),
        Node::Repeat(repeat) if repeat.min > 0 => mark_present(&repeat.body, present),
        Node::Group(group, body) => {
            mark_present(body, present);
            present[group.0 as usize] = true;
        }
        Node::Atomic(body) => mark_present(body, present),
        Node::Around(around) if !around.negated && around.branches.len() == 1 => {
            mark_present(&around.branches[0], present);
        }
        Node::Conditional(conditional) => {
            if matches!(conditional.condition, Condition::GroupIsSet(group) if present[group.0 as usize])
            {
                mark_present(&conditional.yes, present);
            }
        }
        _ => {}
    }
}

/// The number of groups in every match, group 0 included, by the regex crate's rule: the branches
/// of each choice must agree on it.
pub fn static_captures_len(pattern: &Pattern) -> Option<usize> {
    Some(groups_set(&pattern.root)? + 1)
}

fn groups_set(node: &Node) -> Option<usize> {
    match node {
        Node::Concat(parts) => parts.iter().map(groups_set).sum(),
        Node::Alternate(branches) => agreed(branches),
        Node::Repeat(repeat) if repeat.max == Some(0) => Some(0),
        Node::Repeat(repeat) => groups_set(&repeat.body).filter(|&n| n == 0 || repeat.min > 0),
        Node::Group(_, body) => Some(groups_set(body)? + 1),
        Node::Atomic(body) => groups_set(body),
        Node::Around(around) if !around.negated => agreed(&around.branches),
        Node::Conditional(conditional) => match &conditional.condition {
            Condition::Around(Around { branches, .. }) if agreed(branches) != Some(0) => None,
            _ => agreed([&conditional.yes, &conditional.no]),
        },
        _ => Some(0),
    }
}

fn agreed<'a>(branches: impl IntoIterator<Item = &'a Node>) -> Option<usize> {
    let counts = branches.into_iter().map(groups_set);
    counts.reduce(|left, right| left.filter(|_| left == right))?
}
