//! Finds the look-aheads that can read the same text for many positions.
//!
//! One whose loops cannot pass the character before it stops at the next place where it is tried, so
//! all its tries together read the text about once. That holds for `\w(?=\s*\()` and for
//! `(?m)^(?=.*x)`, and not for `,(?=.*x)`.

use super::{FirstSet, FirstSets};
use crate::syntax::{Around, Condition, Contexts, Direction, Look, Node};

/// What is known about a position.
#[derive(Clone, Copy)]
struct Before {
    /// The character before it, as a condition on where that character starts.
    last: FirstSet,
    look: Look,
}

impl Before {
    const ANY: Before = Before::after(FirstSet::ANY);

    const fn after(last: FirstSet) -> Before {
        Before {
            last,
            look: Look::ALWAYS,
        }
    }

    fn or(self, other: Before) -> Before {
        Before {
            last: self.last.or(other.last),
            look: self.look.or(other.look),
        }
    }
}

pub fn rereading_look_aheads(root: &Node) -> Vec<Around> {
    let mut finder = Finder {
        first_sets: FirstSets::new(root),
        found: Vec::new(),
    };
    finder.node(root, Before::ANY);
    finder.found
}

struct Finder {
    first_sets: FirstSets,
    found: Vec<Around>,
}

impl Finder {
    /// Returns what is known after `node`.
    fn node(&mut self, node: &Node, before: Before) -> Before {
        match node {
            Node::Class(class) => Before::after(FirstSet::of_class(class)),
            Node::Look(look) => Before {
                look: before.look.and(*look),
                ..before
            },
            Node::Concat(parts) => parts
                .iter()
                .fold(before, |before, part| self.node(part, before)),
            Node::Alternate(branches) => {
                let each = branches.iter().map(|branch| self.node(branch, before));
                each.reduce(Before::or).unwrap_or(before)
            }
            Node::Repeat(repeat) => {
                let again = match repeat.max {
                    Some(1) => before,
                    _ => before.or(Before::after(members(&repeat.body))),
                };
                let after = self.node(&repeat.body, again);
                if repeat.min == 0 {
                    after.or(before)
                } else {
                    after
                }
            }
            Node::Group(_, body) | Node::Atomic(body) => self.node(body, before),
            Node::Around(around) => {
                self.around(around, before);
                before
            }
            Node::Conditional(conditional) => {
                if let Condition::Around(around) = &conditional.condition {
                    self.around(around, before);
                }
                self.node(&conditional.yes, before)
                    .or(self.node(&conditional.no, before))
            }
            Node::Empty | Node::ResetStart | Node::SearchStart | Node::Skip => before,
            _ => Before::ANY,
        }
    }

    fn around(&mut self, around: &Around, before: Before) {
        let is_ahead = around.direction == Direction::Forward;
        let mut rereads = false;
        for branch in &around.branches {
            self.node(branch, if is_ahead { before } else { Before::ANY });
            let next = self.first_sets.first(branch, FirstSet::ANY).contexts();
            let contexts = before
                .look
                .and(Look::between(Contexts::ALL, next))
                .possible_before();
            let last = before.last.within(Look::between(Contexts::ALL, contexts));
            rereads |= branch.any(|node| match node {
                Node::Repeat(repeat) => {
                    repeat.max.is_none() && members(&repeat.body).overlaps(last)
                }
                other => matches!(other, Node::Automaton(_)),
            });
        }
        if is_ahead && rereads {
            self.found.push(around.clone());
        }
    }
}

/// All the characters that `node` can read.
fn members(node: &Node) -> FirstSet {
    let mut all = FirstSet::NONE;
    node.walk(&mut |node| match node {
        Node::Class(class) => all = all.or(FirstSet::of_class(class)),
        Node::Backref(_) | Node::Call(_) | Node::Automaton(_) => all = FirstSet::ANY,
        _ => {}
    });
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    #[test]
    fn only_loops_over_the_previous_character_reread() {
        let rereads = |source| !rereading_look_aheads(&tree(source)).is_empty();
        let wasteful = [
            r",(?=.*x)",
            r"(?!a*b)",
            r"\d(?=(?:\d{3})+$)",
            r"x(?:(?=a*b)a)+",
        ];
        assert_eq!(wasteful.map(rereads), [true; 4]);
        let thrifty = [
            r"\w+(?=\s*\()",
            r"(?m)^(?=.*x)",
            r"\b(?=\w*\d)",
            r"a(?=a{9})",
        ];
        assert_eq!(thrifty.map(rereads), [false; 4]);
    }
}
