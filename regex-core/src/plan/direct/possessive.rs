//! Finds the runs in a loop that gain nothing by giving back.

use crate::analysis::{FirstSet, FirstSets};
use crate::syntax::{ByteSet, Class, Node, Repeat, Unit};

/// The body of an unbounded loop, in which each such run is atomic.
///
/// A greedy run that is a whole iteration need not give back, if nothing but another iteration of
/// itself could follow a shorter one: that would only reach an end which has been tried. This takes
/// the exponential out of `"(?:\\.|[^"\\]+)*"`. For the same reason a lone class outside every group can take a
/// whole run.
pub(super) fn body(repeat: &Repeat, after: FirstSet, first_sets: &FirstSets) -> Option<Node> {
    if repeat.max.is_some() || repeat.min > 1 {
        return None;
    }
    let mut body = repeat.body.clone();
    let is_bare = matches!(body, Node::Alternate(_));
    let branches = match within_groups(&mut body) {
        Node::Alternate(branches) => &mut branches[..],
        only => std::slice::from_mut(only),
    };
    let (mut is_changed, mut leading_run) = (false, None);
    for index in 0..branches.len() {
        let is_lone = matches!(branches[index], Node::Class(_));
        let own = match within_groups(&mut branches[index]) {
            Node::Class(class) if is_lone && is_bare => FirstSet::of_class(class),
            Node::Repeat(run) => match (&run.body, run.max, run.greedy) {
                (Node::Class(class), None, true) => FirstSet::of_class(class),
                _ => continue,
            },
            _ => continue,
        };
        let others = branches.iter().enumerate().filter(|other| other.0 != index);
        let follows = others.fold(after, |all, (_, other)| {
            all.or(first_sets.first(other, after))
        });
        if !own.overlaps(follows) {
            let run = within_groups(&mut branches[index]);
            let taken = std::mem::replace(run, Node::Empty);
            *run = if is_lone {
                whole_run(taken)
            } else {
                Node::Atomic(Box::new(taken))
            };
            is_changed = true;
        } else if let (Node::Class(class), None) = (&mut branches[index], &leading_run) {
            leading_run = split_off_unrivalled(class, follows.bytes);
        }
    }
    match (leading_run, &mut body) {
        (Some(class), Node::Alternate(branches)) => {
            branches.insert(0, whole_run(Node::Class(class)))
        }
        _ if is_changed => {}
        _ => return None,
    }
    Some(body)
}

fn whole_run(class: Node) -> Node {
    Node::Atomic(Box::new(Node::repeat(class, 1, None, true)))
}

/// Takes out of `class` the members that start with none of the `rivals`, if they are most of it. At
/// each of those the loop has only one way on, so they can be a run. In `"(?:\\"|.)*?"` that leaves
/// the choices to quotes and backslashes.
fn split_off_unrivalled(class: &mut Class, rivals: ByteSet) -> Option<Class> {
    let mut ranges = Vec::from_iter(
        rivals
            .ranges()
            .iter()
            .map(|&(first, last)| (first.into(), last.into())),
    );
    if class.unit() == Unit::Char && rivals.high != 0 {
        ranges.push((0x80, char::MAX.into()));
    }
    let own = class.difference(&Class::new(class.unit(), ranges));
    let rest = class.difference(&own);
    (own.narrow().len() > rest.narrow().len() && !rest.is_empty()).then(|| {
        *class = rest;
        own
    })
}

fn within_groups(node: &mut Node) -> &mut Node {
    match node {
        Node::Group(_, body) => within_groups(body),
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    /// The pattern is a loop, and what follows it.
    fn is_changed(source: &str) -> bool {
        let root = tree(source);
        let (first_sets, [Node::Repeat(repeat), rest @ ..]) = (FirstSets::new(&root), root.parts())
        else {
            panic!("no loop");
        };
        body(
            repeat,
            first_sets.first_of_sequence(rest, FirstSet::ANY),
            &first_sets,
        )
        .is_some()
    }

    #[test]
    fn a_run_keeps_its_members_only_if_nothing_else_can_take_one() {
        assert!(is_changed("(?:[a-c]+|xy)*z"));
        assert!(is_changed("(?:[a-c]|xy)*z"));
        assert!(!is_changed("(?:[a-c]+|xy)*c"));
        assert!(!is_changed("(?:[a-c]+|cy)*z"));
        assert!(!is_changed("(?:[a-c]+|xy){2,}z"));
        assert!(!is_changed("([a-c]|xy)*z"));
    }

    #[test]
    fn the_members_that_nothing_else_can_take_become_a_run() {
        assert!(is_changed("(?:xy|[a-z])*?z"));
        assert!(!is_changed("(?:xy|[w-z])*?z"));
        assert!(!is_changed("(?:xy|[a-z])*?.z"));
    }
}
