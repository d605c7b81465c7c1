//! Turns an alternation into a trie, without changing which branch is preferred.

use super::is_nullable;
use crate::syntax::{ByteSet, Class, Node, Unit};

/// Keeps the tree shallow where each branch extends the one before.
const MAX_DEPTH: u32 = 24;

/// Branches that start with the same class or assertion, each with its parts in reverse.
struct Family {
    first_bytes: ByteSet,
    members: Vec<Vec<Node>>,
}

pub(super) fn factor(branches: Vec<Node>) -> Node {
    let reversed = branches.into_iter().map(|branch| {
        let mut parts = branch.into_parts();
        parts.reverse();
        parts
    });
    factor_reversed(reversed.collect(), 0)
}

/// A first part that can match in only one way.
fn head(reversed: &[Node]) -> Option<&Node> {
    reversed
        .last()
        .filter(|head| matches!(head, Node::Class(_) | Node::Look(_)))
}

fn factor_reversed(mut branches: Vec<Vec<Node>>, depth: u32) -> Node {
    let mut prefix = Vec::new();
    if branches.len() > 1 {
        while head(&branches[0]).is_some()
            && branches
                .iter()
                .all(|branch| branch.last() == branches[0].last())
        {
            prefix.extend(branches.iter_mut().fold(None, |_, branch| branch.pop()));
        }
    }
    let rest = if branches.len() == 1 || depth > MAX_DEPTH {
        branches
            .into_iter()
            .map(|branch| Node::concat(branch.into_iter().rev()))
            .collect()
    } else {
        let families = families(branches).into_iter();
        families
            .map(|family| factor_reversed(family.members, depth + 1))
            .collect()
    };
    prefix.push(choose(rest));
    Node::concat(prefix)
}

/// A branch joins an earlier family only past branches that cannot match where it does.
fn families(branches: Vec<Vec<Node>>) -> Vec<Family> {
    let mut families: Vec<Family> = Vec::new();
    for branch in branches {
        let first_bytes = first_bytes(branch.iter().rev());
        let is_kin =
            |family: &Family| head(&branch).is_some() && family.members[0].last() == branch.last();
        let is_other_letter = |family: &Family| match (family.members[0].last(), branch.last()) {
            (Some(Node::Class(one)), Some(Node::Class(other))) => {
                one.unit() == other.unit()
                    && one.only_member().is_some()
                    && other.only_member().is_some()
            }
            _ => false,
        };
        let stop = families.iter_mut().rev().find(|family| {
            family.first_bytes.intersects(first_bytes)
                && (is_kin(family) || !is_other_letter(family))
        });
        match stop {
            Some(family) if is_kin(family) => {
                family.first_bytes |= first_bytes;
                family.members.push(branch);
            }
            _ => families.push(Family {
                first_bytes,
                members: vec![branch],
            }),
        }
    }
    families
}

/// The bytes that a sequence can start with: all of them if it can be empty.
fn first_bytes<'a>(parts: impl Iterator<Item = &'a Node>) -> ByteSet {
    let mut bytes = ByteSet::EMPTY;
    for part in parts {
        match part {
            Node::Class(class) => return bytes | class.first_bytes(),
            Node::Look(_) => {}
            Node::Group(_, body) if !is_nullable(body) => {
                return bytes | first_bytes(body.parts().iter());
            }
            Node::Repeat(repeat) if !is_nullable(&repeat.body) => {
                bytes |= first_bytes(repeat.body.parts().iter());
                if repeat.min > 0 {
                    return bytes;
                }
            }
            _ => break,
        }
    }
    ByteSet::ALL
}

/// The alternation of `branches`, with neighbouring classes merged and an empty branch at either
/// end written as an option.
fn choose(branches: Vec<Node>) -> Node {
    let mut merged: Vec<Node> = Vec::with_capacity(branches.len());
    for branch in branches {
        match (merged.last_mut(), &branch) {
            (Some(Node::Class(last)), Node::Class(class)) if can_merge(last, class) => {
                *last = last.union(class)
            }
            (Some(Node::Empty), Node::Empty) => {}
            _ => merged.push(branch),
        }
    }
    if merged.len() > 1 && merged.last() == Some(&Node::Empty) {
        merged.pop();
        Node::repeat(Node::alternate(merged), 0, Some(1), true)
    } else if merged.len() > 1 && merged[0] == Node::Empty {
        Node::repeat(Node::alternate(merged.split_off(1)), 0, Some(1), false)
    } else {
        Node::alternate(merged)
    }
}

fn can_merge(one: &Class, other: &Class) -> bool {
    let is_raw = one.unit() == Unit::Byte || other.unit() == Unit::Byte;
    // Merging copies the ranges, which must not grow quadratic over thousands of branches.
    !(is_raw && (one.is_wide() || other.is_wide())) && one.ranges().len() < 1000
}
