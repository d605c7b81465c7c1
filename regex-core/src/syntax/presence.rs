//! Which groups take part in every match.

use super::{Around, Condition, GroupId, Node, Pattern};

/// For each group, group 0 included, whether every match sets it.
pub fn always_present(pattern: &Pattern) -> Vec<bool> {
    let mut present = vec![GroupId(0)];
    add_present(&pattern.root, &mut present);
    let mut flags = vec![false; pattern.group_names.len()];
    for group in present {
        flags[group.0 as usize] = true;
    }
    flags
}

/// Whether every match sets one of `groups`, which share a name.
pub fn is_one_present(pattern: &Pattern, groups: &[GroupId]) -> bool {
    let (mut root, mut present) = (pattern.root.clone(), Vec::new());
    root.transform(&mut |node| match node {
        Node::Group(group, body) if groups.contains(&group) => Node::Group(groups[0], body),
        other => other,
    });
    add_present(&root, &mut present);
    present.contains(&groups[0])
}

/// Adds the groups that every way through `node` sets.
fn add_present(node: &Node, present: &mut Vec<GroupId>) {
    match node {
        Node::Concat(parts) => parts.iter().for_each(|part| add_present(part, present)),
        Node::Alternate(branches) => add_common(branches, present),
        Node::Repeat(repeat) if repeat.min > 0 => add_present(&repeat.body, present),
        Node::Group(group, body) => {
            add_present(body, present);
            present.push(*group);
        }
        Node::Atomic(body) => add_present(body, present),
        Node::Around(around) if !around.negated => add_common(&around.branches, present),
        Node::Conditional(conditional) => match conditional.condition {
            Condition::GroupIsSet(group) if present.contains(&group) => {
                add_present(&conditional.yes, present)
            }
            _ => {}
        },
        _ => {}
    }
}

/// Adds the groups that all the branches set, as those of a branch reset can.
fn add_common(branches: &[Node], present: &mut Vec<GroupId>) {
    let known = present.len();
    let each = branches.iter().map(|branch| {
        add_present(branch, present);
        present.split_off(known)
    });
    let common = each.reduce(|mut common, own| {
        common.retain(|group| own.contains(group));
        common
    });
    present.extend(common.unwrap_or_default());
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
