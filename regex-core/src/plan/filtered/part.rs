//! A member as a sequence of the few things that its literals and their prefixes depend on.

use std::sync::Arc;

use crate::analysis::{self, Length, has_empty_loop};
use crate::plan::options::Tuning;
use crate::plan::words::{self, WordList};
use crate::syntax::{ByteSet, Class, Direction, Node};

#[derive(Debug)]
pub enum Part {
    Class(Class),
    /// An assertion or the edge of a group, which reads nothing.
    Mark,
    Choice(Vec<Vec<Part>>),
    Loop(Loop),
    Words(Arc<WordList>),
}

#[derive(Debug)]
pub struct Loop {
    pub body: Vec<Part>,
    pub min: u32,
    pub max: Option<u32>,
}

/// Turns trees into parts. Those can match more than the tree: no assertion is tested, an atomic group is
/// plain, and a backreference is any text.
#[derive(Clone, Copy)]
pub struct Translator {
    pub tuning: Tuning,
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
            })),
            Node::Group(_, body) => {
                parts.push(Part::Mark);
                self.add(body, parts);
                parts.push(Part::Mark);
            }
            Node::Atomic(body) => self.add(body, parts),
            Node::Conditional(conditional) => {
                parts.push(Part::Choice(vec![
                    self.parts(&conditional.yes),
                    self.parts(&conditional.no),
                ]));
            }
            Node::Look(_) => parts.push(Part::Mark),
            Node::Empty | Node::Around(_) | Node::ResetStart | Node::Accept(_) => {}
            _ => parts.push(Part::Loop(Loop {
                body: vec![Part::Class(Class::bytes(ByteSet::ALL))],
                min: 0,
                max: None,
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

/// Whether its backtracker prefers the match that `root` does, in linear time and with no budget.
pub fn is_exact(root: &Node) -> bool {
    use Node::*;
    let has_part = |node: &Node| match node {
        Empty | Class(_) | Look(_) | Concat(_) | Alternate(_) | Repeat(_) | Group(..) => true,

        Atomic(_) | Around(_) if node.has_groups() => false,
        Atomic(_) => true,
        Around(around) => {
            around.direction == Direction::Forward
                || around.branches.iter().all(|branch| {
                    analysis::char_length(branch)
                        .fixed()
                        .or(analysis::length(branch).fixed())
                        .is_some()
                })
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
    pub fn spans_words(&self) -> bool {
        matches!(self, Part::Loop(Loop { max: None, .. }))
            && [b' ', b'e'].iter().all(|&byte| self.bytes().contains(byte))
    }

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
            Part::Mark => Length::ZERO,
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
            Part::Mark => ByteSet::EMPTY,
            Part::Choice(ways) => ways
                .iter()
                .fold(ByteSet::EMPTY, |all, way| all | bytes(way)),
            Part::Loop(own) => bytes(&own.body),
            Part::Words(_) => ByteSet::ALL,
        }
    }
}
