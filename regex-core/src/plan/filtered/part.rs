//! A member as a sequence of the few things that its steps can do.

use std::sync::Arc;

use super::words::{self, WordList};
use crate::analysis::{self, Length, has_empty_loop};
use crate::plan::Tuning;
use crate::syntax::{ByteSet, Class, Direction, Look, Node};

#[derive(Debug)]
pub enum Part {
    Class(Class),
    Look(Look),
    /// Stores the position in a slot.
    Save(usize),
    Choice(Vec<Vec<Part>>),
    Loop(Loop),
    Words(Arc<WordList>),
    /// The start and the end of an atomic group.
    Enter,
    Leave,
    Around(Around),
}

#[derive(Debug)]
pub struct Around {
    pub is_negated: bool,
    /// Each with the way back to its start, in a look-behind.
    pub ways: Vec<(Option<Back>, Vec<Part>)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Back {
    pub count: usize,
    /// It counts characters, not bytes.
    pub decodes: bool,
}

impl Back {
    /// None unless every match of `branch` has one length.
    fn over(branch: &Node) -> Option<Back> {
        let bytes = analysis::length(branch).fixed().map(|count| Back {
            count,
            decodes: false,
        });
        bytes.or(analysis::char_length(branch).fixed().map(|count| Back {
            count,
            decodes: true,
        }))
    }
}

#[derive(Debug)]
pub struct Loop {
    pub body: Vec<Part>,
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

/// Turns trees into parts.
#[derive(Clone, Copy)]
pub struct Translator {
    pub tuning: Tuning,
    /// Otherwise the parts match more than the tree: a look-around is left out, an atomic group
    /// is plain, and a backreference is any text.
    pub is_exact: bool,
}

impl Translator {
    pub fn parts(self, node: &Node) -> Vec<Part> {
        let mut parts = Vec::new();
        self.add(node, &mut parts);
        parts
    }

    fn add(self, node: &Node, parts: &mut Vec<Part>) {
        match node {
            Node::Class(class) => parts.push(Part::Class(class.clone())),
            Node::Look(look) => parts.push(Part::Look(*look)),
            Node::Concat(inner) => inner.iter().for_each(|node| self.add(node, parts)),
            Node::Alternate(branches) => {
                let mut ways = Vec::from_iter(
                    words::runs(branches, self.tuning).flat_map(|run| self.ways(run)),
                );
                match ways.len() {
                    1 => parts.append(&mut ways[0]),
                    _ => parts.push(Part::Choice(ways)),
                }
            }
            Node::Repeat(repeat) => parts.push(Part::Loop(Loop {
                body: self.parts(&repeat.body),
                min: repeat.min,
                max: repeat.max,
                greedy: repeat.greedy,
            })),
            Node::Group(group, body) => {
                parts.push(Part::Save(group.start_slot()));
                self.add(body, parts);
                parts.push(Part::Save(group.end_slot()));
            }
            Node::Atomic(body) => {
                parts.extend(self.is_exact.then_some(Part::Enter));
                self.add(body, parts);
                parts.extend(self.is_exact.then_some(Part::Leave));
            }
            Node::Around(around) if self.is_exact => {
                let back =
                    |branch| Back::over(branch).filter(|_| around.direction == Direction::Backward);
                let ways = around
                    .branches
                    .iter()
                    .map(|branch| (back(branch), self.parts(branch)));
                parts.push(Part::Around(Around {
                    is_negated: around.negated,
                    ways: ways.collect(),
                }));
            }
            Node::Conditional(conditional) => {
                parts.push(Part::Choice(vec![
                    self.parts(&conditional.yes),
                    self.parts(&conditional.no),
                ]));
            }
            Node::Empty | Node::Around(_) | Node::ResetStart | Node::Accept(_) => {}
            _ => parts.push(Part::Loop(Loop {
                body: vec![Part::Class(Class::bytes(ByteSet::ALL))],
                min: 0,
                max: None,
                greedy: false,
            })),
        }
    }

    /// One way for a run of words that a trie can take, or else one for each branch.
    fn ways(self, run: &[Node]) -> Vec<Vec<Part>> {
        match (run.len() > 1)
            .then(|| WordList::of_branches(run))
            .flatten()
        {
            Some(list) => vec![vec![Part::Words(Arc::new(list))]],
            None => run.iter().map(|branch| self.parts(branch)).collect(),
        }
    }
}

/// Whether parts can match just what `root` does, and prefer the same match.
pub fn is_exact(root: &Node) -> bool {
    use Node::*;
    let has_part = |node: &Node| match node {
        Empty | Class(_) | Look(_) | Concat(_) | Alternate(_) | Repeat(_) | Group(..) => true,
        // Leaving a scope forgets how to undo its groups.
        Atomic(_) | Around(_) if node.has_groups() => false,
        Atomic(_) => true,
        Around(around) => {
            around.direction == Direction::Forward
                || around
                    .branches
                    .iter()
                    .all(|branch| Back::over(branch).is_some())
        }
        _ => false,
    };
    !root.any(|node| !has_part(node)) && !has_empty_loop(root)
}

pub fn length(parts: &[Part]) -> Length {
    parts
        .iter()
        .map(Part::length)
        .fold(Length::ZERO, Length::then)
}

/// The bytes that a match of `parts` can have anywhere.
fn bytes(parts: &[Part]) -> ByteSet {
    parts
        .iter()
        .fold(ByteSet::EMPTY, |all, part| all | part.bytes())
}

impl Part {
    /// In bytes.
    pub fn length(&self) -> Length {
        match self {
            Part::Class(class) => {
                let (min, max) = class.widths();
                Length {
                    min,
                    max: Some(max),
                }
            }
            Part::Look(_) | Part::Save(_) | Part::Enter | Part::Leave | Part::Around(_) => {
                Length::ZERO
            }
            Part::Choice(ways) => {
                let either = |one: Length, other: Length| Length {
                    min: one.min.min(other.min),
                    max: one.max.zip(other.max).map(|(one, other)| one.max(other)),
                };
                ways.iter()
                    .map(|way| length(way))
                    .reduce(either)
                    .unwrap_or(Length::ZERO)
            }
            Part::Loop(Loop { body, min, max, .. }) => {
                let body = length(body);
                Length {
                    min: body.min.saturating_mul(*min as usize),
                    max: body
                        .max
                        .zip(*max)
                        .and_then(|(len, count)| len.checked_mul(count as usize)),
                }
            }
            Part::Words(list) => list.length(),
        }
    }

    pub fn bytes(&self) -> ByteSet {
        match self {
            Part::Class(class) if class.is_wide() => class.first_bytes() | ByteSet::CONTINUATION,
            Part::Class(class) => class.first_bytes(),
            Part::Look(_) | Part::Save(_) | Part::Enter | Part::Leave | Part::Around(_) => {
                ByteSet::EMPTY
            }
            Part::Choice(ways) => ways
                .iter()
                .fold(ByteSet::EMPTY, |all, way| all | bytes(way)),
            Part::Loop(own) => bytes(&own.body),
            Part::Words(_) => ByteSet::ALL,
        }
    }
}
