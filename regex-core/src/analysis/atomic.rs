//! Which look-behinds can be read from their end. Their atomic groups are spelt out as assertions,
//! which mean the same in both directions.

use super::{char_length, length, referenced_groups};
use crate::syntax::{Around, Conditional, Direction, Node, Repeat};

/// The trees to run backward for the branches of a look-behind, if that gives the right answer.
///
/// Running backward is linear, and finds a match exactly when running forward would, unless the
/// order of steps shows. It shows in references, calls, skips and atomic groups. It shows in groups too, where
/// PCRE2 defines it only for a bounded length.
pub fn for_running_backward(branches: &[Node]) -> Option<Vec<Node>> {
    let is_bounded = branches.iter().all(|branch| length(branch).max.is_some());
    let order_shows = |node: &Node| match node {
        Node::Group(..) | Node::Atomic(_) | Node::Conditional(_) => is_bounded,
        other => matches!(other, Node::Skip | Node::Call(_)),
    };
    let backward = |branch: &Node| {
        let is_one_way = branch.any(order_shows) || !referenced_groups(branch).is_empty();
        (!is_one_way).then(|| without_atomics(branch))?
    };
    branches.iter().map(backward).collect()
}

/// `node` without the atomic groups outside its look-arounds, if each of them has an equivalent.
fn without_atomics(node: &Node) -> Option<Node> {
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
        Node::Conditional(conditional) => Node::Conditional(Box::new(Conditional {
            condition: conditional.condition.clone(),
            yes: without_atomics(&conditional.yes)?,
            no: without_atomics(&conditional.no)?,
        })),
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
    let is_fixed = |node: &Node| length(node).fixed().or(char_length(node).fixed()).is_some();
    let hides_atomic = |node: &Node| {
        matches!(node, Node::Around(_) | Node::Conditional(_))
            && node.any(|node| matches!(node, Node::Atomic(_)))
    };
    match body {
        _ if is_fixed(body) => without_atomics(body),
        Node::Atomic(body) => first_way(body),
        Node::Concat(parts) => {
            let (last, fixed) = parts.split_last()?;
            let fixed =
                Some(Node::concat(fixed.to_vec())).filter(|_| fixed.iter().all(is_fixed))?;
            Some(Node::concat([without_atomics(&fixed)?, first_way(last)?]))
        }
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
        Node::Repeat(repeat) if (repeat.min, repeat.max) == (0, Some(1)) => match repeat.greedy {
            true => first_way(&Node::Alternate(vec![repeat.body.clone(), Node::Empty])),
            false => Some(Node::Empty),
        },
        // Each branch is repeated in all later ones, so there must be few. A look-behind in those
        // copies is spelt out in its turn, which must not compound.
        Node::Alternate(branches) if branches.len() <= 8 && !body.any(hides_atomic) => {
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
