//! Lengths, anchors and other plain properties of a tree.

use std::collections::BTreeSet;

use crate::syntax::{Class, Condition, Direction, GroupId, Look, Node, Unit};

/// Bounds on the length of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub min: usize,
    pub max: Option<usize>,
}

impl Length {
    pub const ZERO: Length = Length {
        min: 0,
        max: Some(0),
    };
    const UNKNOWN: Length = Length { min: 0, max: None };

    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
    }

    pub fn then(self, next: Length) -> Length {
        let max = match (self.max, next.max) {
            (Some(first), Some(second)) => first.checked_add(second),
            _ => None,
        };
        Length {
            min: self.min.saturating_add(next.min),
            max,
        }
    }

    pub(super) fn or(self, other: Length) -> Length {
        let max = self.max.zip(other.max).map(|(one, other)| one.max(other));
        Length {
            min: self.min.min(other.min),
            max,
        }
    }
}

/// The length of a match in bytes.
pub fn length(node: &Node) -> Length {
    measure(node, |class| {
        let (min, max) = class.widths();
        Length {
            min,
            max: Some(max),
        }
    })
}

/// The length of a match in characters, unbounded if it can hold raw bytes.
pub fn char_length(node: &Node) -> Length {
    measure(node, |class| match class.unit() {
        Unit::Char => Length {
            min: 1,
            max: Some(1),
        },
        Unit::Byte => Length::UNKNOWN,
    })
}

fn measure(node: &Node, of_class: fn(&Class) -> Length) -> Length {
    let of = |node| measure(node, of_class);
    match node {
        Node::Class(class) => of_class(class),
        Node::Concat(parts) => parts.iter().map(of).fold(Length::ZERO, Length::then),
        Node::Alternate(branches) => branches
            .iter()
            .map(of)
            .reduce(Length::or)
            .unwrap_or(Length::ZERO),
        Node::Repeat(repeat) => {
            let body = of(&repeat.body);
            let max = match (body.max, repeat.max) {
                (Some(0), _) => Some(0),
                (Some(max), Some(count)) => max.checked_mul(count as usize),
                _ => None,
            };
            Length {
                min: body.min.saturating_mul(repeat.min as usize),
                max,
            }
        }
        Node::Group(_, body) | Node::Atomic(body) => of(body),
        Node::Conditional(conditional) => of(&conditional.yes).or(of(&conditional.no)),
        Node::Automaton(_) | Node::Call(_) => Length {
            min: usize::from(!is_nullable(node)),
            max: None,
        },
        Node::Backref(_) | Node::Boolean(_) => Length::UNKNOWN,
        Node::Empty
        | Node::Look(_)
        | Node::Around(_)
        | Node::ResetStart
        | Node::Accept(_)
        | Node::SearchStart
        | Node::Skip
        | Node::Subroutines(_) => Length::ZERO,
    }
}

/// Whether a match can be empty. Unlike [`length`], this rarely reads the whole tree.
pub fn is_nullable(node: &Node) -> bool {
    match node {
        Node::Class(_) => false,
        Node::Call(call) => !call.reads,
        Node::Concat(parts) => parts.iter().all(is_nullable),
        Node::Alternate(branches) => branches.iter().any(is_nullable),
        Node::Repeat(repeat) => repeat.min == 0 || is_nullable(&repeat.body),
        Node::Group(_, body) | Node::Atomic(body) => is_nullable(body),
        Node::Conditional(conditional) => {
            is_nullable(&conditional.yes) || is_nullable(&conditional.no)
        }
        Node::Automaton(automaton) => {
            let mut starts = automaton.starts.iter();
            starts.any(|(look, id)| automaton.states[id.0 as usize].exit.and(*look) != Look::NEVER)
        }
        _ => true,
    }
}

/// Whether an unbounded loop has a body that can match nothing. The preferred match then depends
/// on the exact shape of the automaton, and on the dialect.
pub fn has_empty_loop(node: &Node) -> bool {
    node.any(|node| matches!(node, Node::Repeat(repeat) if repeat.max.is_none() && is_nullable(&repeat.body)))
}

/// Whether, as the body of a loop, `node` never prefers to match nothing at a choice that a later
/// iteration could reach again at the same position.
///
/// The regex crate's NFA visits each state once at each position. Under this condition that comes to
/// the same as letting only the first iteration be empty, since what it cuts off has already
/// failed. It holds for `[^"]*|""`, whose own choice no iteration ends in, and not for `a*?`.
pub fn prefers_reading(node: &Node) -> bool {
    fn is_eager(node: &Node) -> bool {
        match node {
            _ if !is_nullable(node) => true,
            Node::Concat(parts) => parts.iter().all(is_eager),
            Node::Alternate(branches) => {
                let (last, others) = branches.split_last().expect("an alternation has branches");
                !others.iter().any(is_nullable) && is_eager(last)
            }
            Node::Repeat(repeat) => repeat.greedy && !is_nullable(&repeat.body),
            Node::Group(_, body) => is_eager(body),
            other => matches!(other, Node::Empty | Node::Look(_)),
        }
    }
    match node {
        Node::Group(_, body) => prefers_reading(body),
        Node::Alternate(branches) => branches.iter().all(is_eager),
        other => is_eager(other),
    }
}

/// Whether every match starts at the start of the text, or going backward, ends at its end.
pub fn is_anchored(node: &Node, direction: Direction) -> bool {
    let anchored = |node| is_anchored(node, direction);
    match node {
        Node::Look(look) if direction == Direction::Forward => look.implies(Look::TEXT_START),
        Node::Look(look) => look.implies(Look::TEXT_END),
        // Whatever comes before the start of the text must have been empty.
        Node::Concat(parts) => parts.iter().any(anchored),
        Node::Alternate(branches) => branches.iter().all(anchored),
        Node::Repeat(repeat) => repeat.min > 0 && anchored(&repeat.body),
        Node::Group(_, body) | Node::Atomic(body) => anchored(body),
        _ => false,
    }
}

/// Whether every match starts where the search does.
pub fn starts_with_search(node: &Node) -> bool {
    match node {
        Node::SearchStart => true,
        Node::Concat(parts) => parts.iter().any(starts_with_search),
        Node::Alternate(branches) => branches.iter().all(starts_with_search),
        Node::Repeat(repeat) => repeat.min > 0 && starts_with_search(&repeat.body),
        Node::Group(_, body) | Node::Atomic(body) => starts_with_search(body),
        _ => false,
    }
}

/// The groups that a backreference or a condition reads.
pub fn referenced_groups(node: &Node) -> BTreeSet<GroupId> {
    let mut groups = BTreeSet::new();
    node.walk(&mut |node| match node {
        Node::Backref(backref) => drop(groups.insert(backref.group)),
        Node::Conditional(conditional) => {
            if let Condition::GroupIsSet(group) = conditional.condition {
                groups.insert(group);
            }
        }
        _ => {}
    });
    groups
}

/// The number of nodes.
pub fn size(node: &Node) -> usize {
    let mut count = 0;
    node.walk(&mut |_| count += 1);
    count
}

/// The distinct classes and assertions, those of automata included, in order of first use.
pub fn classes_and_looks(node: &Node) -> (Vec<Class>, Vec<Look>) {
    let (mut classes, mut looks) = (Vec::new(), Vec::new());
    let (mut seen_classes, mut seen_ascii) = (std::collections::HashSet::new(), [false; 128]);
    let mut add_class = |class: &Class| {
        let is_new = match class.only_member() {
            Some(member @ ..128) => !std::mem::replace(&mut seen_ascii[member as usize], true),
            _ => seen_classes.insert(class.clone()),
        };
        if is_new {
            classes.push(class.clone());
        }
    };
    let mut add_look = |look: Look| {
        if look != Look::ALWAYS && look != Look::NEVER && !looks.contains(&look) {
            looks.push(look);
        }
    };
    node.walk(&mut |node| match node {
        Node::Class(class) => add_class(class),
        Node::Look(look) => add_look(*look),
        Node::Automaton(automaton) => {
            automaton.starts.iter().for_each(|start| add_look(start.0));
            for state in &automaton.states {
                add_look(state.exit);
                state.edges.iter().for_each(|edge| add_class(&edge.0));
            }
        }
        _ => {}
    });
    (classes, looks)
}
