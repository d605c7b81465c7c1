//! Spells out atomic groups and conditions as assertions, which mean the same in both directions.

use super::length;
use crate::syntax::{Around, Condition, Direction, Node, Repeat};

/// `node` without the atomic groups and conditionals outside its look-arounds, if each of them has
/// an equivalent.
pub fn without_atomics(node: &Node) -> Option<Node> {
    let each = |nodes: &[Node]| {
        nodes
            .iter()
            .map(without_atomics)
            .collect::<Option<Vec<_>>>()
    };
    Some(match node {
        Node::Concat(parts) => Node::concat(each(parts)?),
        Node::Alternate(branches) => Node::alternate(each(branches)?),
        Node::Repeat(repeat) => Node::repeat(
            without_atomics(&repeat.body)?,
            repeat.min,
            repeat.max,
            repeat.greedy,
        ),
        Node::Group(group, body) => Node::Group(*group, Box::new(without_atomics(body)?)),
        Node::Atomic(body) => first_way(body)?,
        Node::Conditional(conditional) => {
            let Condition::Around(around) = &conditional.condition else {
                return None;
            };
            // The condition is written twice, which must not compound.
            if around
                .branches
                .iter()
                .any(|branch| branch.any(|node| matches!(node, Node::Conditional(_))))
            {
                return None;
            }
            let branch = |negated, then: &Node| {
                let test = Node::Around(Box::new(Around {
                    negated,
                    ..around.clone()
                }));
                Some(Node::concat([test, without_atomics(then)?]))
            };
            Node::alternate([
                branch(around.negated, &conditional.yes)?,
                branch(!around.negated, &conditional.no)?,
            ])
        }
        other => other.clone(),
    })
}

/// A tree that matches only what `body` prefers.
fn first_way(body: &Node) -> Option<Node> {
    let not_before = |branches: &[Node]| {
        Node::Around(Box::new(Around {
            direction: Direction::Forward,
            negated: true,
            branches: branches.to_vec(),
        }))
    };
    match body {
        _ if length(body).fixed().is_some() => without_atomics(body),
        Node::Group(group, body) => Some(Node::Group(*group, Box::new(first_way(body)?))),
        Node::Repeat(repeat) if matches!(repeat.body, Node::Class(_)) => {
            let Repeat {
                body: class,
                min,
                max,
                greedy,
            } = &**repeat;
            let exactly = |count| Node::repeat(class.clone(), count, Some(count), true);
            let to_the_end = Node::concat([body.clone(), not_before(std::slice::from_ref(class))]);
            Some(match max {
                _ if !greedy => exactly(*min),
                Some(max) => Node::alternate([exactly(*max), to_the_end]),
                None => to_the_end,
            })
        }
        // Each branch is repeated in all later ones, so there must be few, and not nested.
        Node::Alternate(branches)
            if branches.len() <= 8 && !body.any(|node| matches!(node, Node::Atomic(_))) =>
        {
            let own_turn = |index: usize| {
                let earlier = (index > 0).then(|| not_before(&branches[..index]));
                Some(Node::concat(
                    earlier.into_iter().chain([first_way(&branches[index])?]),
                ))
            };
            Some(Node::alternate(
                (0..branches.len())
                    .map(own_turn)
                    .collect::<Option<Vec<_>>>()?,
            ))
        }
        _ => None,
    }
}
