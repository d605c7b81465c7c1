//! Chooses how to find the groups of a token whose span is known.

use super::{Derived, Rule, anchored};
use crate::analysis::{Length, length};
use crate::plan::options::Options;
use crate::program::lexer::{GroupFinder, Offset};
use crate::syntax::{Class, Error, GroupId, Look, Node, Unit};

pub(super) fn finder(
    rule: &Rule,
    has_search: bool,
    options: &Options,
) -> Result<GroupFinder<Derived>, Error> {
    let root = &rule.pattern.root;
    let place = |&group| Some((group, fixed_place(root, group, Length::ZERO, Length::ZERO)?));
    Ok(
        if let Some(places) = rule.read.iter().map(place).collect() {
            GroupFinder::Fixed(places)
        } else if has_search {
            GroupFinder::OwnSearch
        } else if !root.any(|node| matches!(node, Node::Look(_))) {
            GroupFinder::AsWholeText
        } else {
            let ending = |suffix| anchored(rule.pattern, suffix, options).map(Box::new);
            let (any, end) = (
                Node::Class(Class::any(Unit::Char)),
                Node::Look(Look::TEXT_END),
            );
            GroupFinder::InContext {
                inside: ending(Node::concat([any, end.clone()]))?,
                at_end: ending(end)?,
            }
        },
    )
}

/// Where `group` lies, if every match passes it exactly once, and each of its ends is a fixed
/// distance from an end of the token. `before` and `after` measure the token outside `node`.
fn fixed_place(node: &Node, group: GroupId, before: Length, after: Length) -> Option<[Offset; 2]> {
    match node {
        Node::Group(id, body) if *id == group => {
            let offset = |before: Length, after: Length| {
                let from_start = before.fixed().map(Offset::AfterStart);
                from_start.or(after.fixed().map(Offset::BeforeEnd))
            };
            let own = length(body);
            Some([
                offset(before, own.then(after))?,
                offset(before.then(own), after)?,
            ])
        }
        Node::Group(_, body) => fixed_place(body, group, before, after),
        Node::Concat(parts) => {
            let is_group = |node: &Node| matches!(node, Node::Group(id, _) if *id == group);
            let index = parts.iter().position(|part| part.any(is_group))?;
            let add = |sum, parts: &[Node]| parts.iter().map(length).fold(sum, Length::then);
            let (before, after) = (
                add(before, &parts[..index]),
                add(after, &parts[index + 1..]),
            );
            fixed_place(&parts[index], group, before, after)
        }
        _ => None,
    }
}
