//! Adapts a pattern that sees one line, so that it can search a buffer of lines.

use std::sync::Arc;

use super::{classes_and_looks, referenced_groups};
use crate::syntax::{Automaton, AutomatonState, Class, Context, Contexts, Look, Node};

/// A tree that matches inside a buffer in every line where `root` matches the line alone, whether
/// or not a CR before the LF belongs to the line. No match crosses a line's end.
///
/// Where the CR could be seen, the tree is made to match more. That is unsound inside a construct
/// that commits to a choice or negates, so those are loosened, which backreferences rule out.
pub fn within_lines(root: &Node) -> Option<Node> {
    // A search of a buffer does not begin at each line, and loosening does not follow calls or
    // know where a skip would have led.
    if root.depends_on_offset() || root.has_calls() {
        return None;
    }
    let mut tree = root.clone();
    if loosen(&mut tree) && !referenced_groups(root).is_empty() {
        return None;
    }
    tree.transform(&mut |node| node);
    confine(&mut tree, &Class::single('\n'));
    Some(tree)
}

/// Says whether there was anything to loosen. It goes from the outside in, because loosening the
/// inside of a negation would tighten the whole.
fn loosen(node: &mut Node) -> bool {
    let commits = matches!(
        node,
        Node::Around(_) | Node::Atomic(_) | Node::Conditional(_)
    );
    let mut is_loosened = commits && sees_line_end(node);
    if is_loosened {
        *node = match std::mem::replace(node, Node::Empty) {
            Node::Around(around) if around.negated => Node::Empty,
            Node::Atomic(body) => Node::Concat(vec![*body]),
            Node::Conditional(conditional) => {
                Node::Alternate(vec![conditional.yes, conditional.no])
            }
            other => other,
        };
    }
    node.for_each_child_mut(&mut |child| is_loosened |= loosen(child));
    is_loosened
}

fn sees_line_end(node: &Node) -> bool {
    let (classes, looks) = classes_and_looks(node);
    classes.iter().any(|class| class.contains('\r'.into()))
        || looks
            .iter()
            .any(|look| look.tells_apart(Context::Edge, Context::CarriageReturn))
}

fn confine(node: &mut Node, line_feed: &Class) {
    let without_line_feed = |class: &Class| match class.contains('\n'.into()) {
        true => class.difference(line_feed),
        false => class.clone(),
    };
    match node {
        Node::Class(class) => *class = without_line_feed(class),
        Node::Look(look) => *look = at_line_ends(*look),
        Node::Automaton(automaton) => {
            let starts = automaton
                .starts
                .iter()
                .map(|&(look, id)| (at_line_ends(look), id));
            let states = automaton.states.iter().map(|state| AutomatonState {
                edges: state
                    .edges
                    .iter()
                    .map(|(class, id)| (without_line_feed(class), *id))
                    .collect(),
                exit: at_line_ends(state.exit),
            });
            *automaton = Arc::new(Automaton {
                starts: starts.collect(),
                states: states.collect(),
            });
        }
        _ => node.for_each_child_mut(&mut |child| confine(child, line_feed)),
    }
}

/// Takes an LF for the edge of the text, and a CR after the position for either.
fn at_line_ends(look: Look) -> Look {
    Context::ALL.into_iter().fold(Look::NEVER, |all, before| {
        let after = look.after(if before == Context::LineFeed {
            Context::Edge
        } else {
            before
        });
        let mut after = Contexts(after.0 & Contexts::of(Context::LineFeed).others().0);
        if after.contains(Context::Edge) {
            after = after.with(Context::LineFeed).with(Context::CarriageReturn);
        }
        all.or(Look::between(Contexts::of(before), after))
    })
}
