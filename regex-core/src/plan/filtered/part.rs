//! A member as a sequence of the few things that its steps can do.

use std::sync::Arc;

use super::words::{self, WordList};
use crate::analysis::Length;
use crate::plan::Tuning;
use crate::syntax::{ByteSet, Class, Look, Node};

#[derive(Debug)]
pub enum Part {
    Class(Class),
    Look(Look),
    /// Stores the position in a slot.
    Save(usize),
    Choice(Vec<Vec<Part>>),
    Loop(Loop),
    Words(Arc<WordList>),
}

#[derive(Debug)]
pub struct Loop {
    pub body: Vec<Part>,
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

/// The parts of `node`. For what is not regular they match more: a look-around is left out, and a
/// backreference is any text.
pub fn parts_of(node: &Node, tuning: Tuning) -> Vec<Part> {
    let mut parts = Vec::new();
    add_parts(node, tuning, &mut parts);
    parts
}

fn add_parts(node: &Node, tuning: Tuning, parts: &mut Vec<Part>) {
    match node {
        Node::Class(class) => parts.push(Part::Class(class.clone())),
        Node::Look(look) => parts.push(Part::Look(*look)),
        Node::Concat(inner) => inner.iter().for_each(|node| add_parts(node, tuning, parts)),
        Node::Alternate(branches) => {
            let mut ways =
                Vec::from_iter(words::runs(branches, tuning).flat_map(|run| match run {
                    [branch] => vec![parts_of(branch, tuning)],
                    _ => match WordList::of_branches(run) {
                        Some(list) => vec![vec![Part::Words(Arc::new(list))]],
                        None => run.iter().map(|branch| parts_of(branch, tuning)).collect(),
                    },
                }));
            match ways.len() {
                1 => parts.append(&mut ways[0]),
                _ => parts.push(Part::Choice(ways)),
            }
        }
        Node::Repeat(repeat) => parts.push(Part::Loop(Loop {
            body: parts_of(&repeat.body, tuning),
            min: repeat.min,
            max: repeat.max,
            greedy: repeat.greedy,
        })),
        Node::Group(group, body) => {
            parts.push(Part::Save(group.start_slot()));
            add_parts(body, tuning, parts);
            parts.push(Part::Save(group.end_slot()));
        }
        Node::Atomic(body) => add_parts(body, tuning, parts),
        Node::Conditional(conditional) => {
            let ways = [&conditional.yes, &conditional.no].map(|way| parts_of(way, tuning));
            parts.push(Part::Choice(ways.into()));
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

/// Whether the parts of `node` match just what it does.
pub fn is_exact(node: &Node) -> bool {
    use Node::*;
    !node.any(|node| {
        !matches!(
            node,
            Empty | Class(_) | Look(_) | Concat(_) | Alternate(_) | Repeat(_) | Group(..)
        )
    })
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
            Part::Look(_) | Part::Save(_) => Length::ZERO,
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
            Part::Look(_) | Part::Save(_) => ByteSet::EMPTY,
            Part::Choice(ways) => ways
                .iter()
                .fold(ByteSet::EMPTY, |all, way| all | bytes(way)),
            Part::Loop(own) => bytes(&own.body),
            Part::Words(_) => ByteSet::ALL,
        }
    }
}

/// Bounds on one attempt.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The ways in which it can come to the end.
    ways: f32,
    pub steps: f32,
    pub frames: f32,
}

impl Effort {
    const NONE: Effort = Effort {
        ways: 1.0,
        steps: 0.0,
        frames: 0.0,
    };

    pub fn of(parts: &[Part]) -> Effort {
        parts
            .iter()
            .map(Effort::of_part)
            .fold(Effort::NONE, |first, next| Effort {
                ways: first.ways * next.ways,
                steps: first.steps + first.ways * next.steps,
                frames: first.frames + next.frames,
            })
    }

    fn of_part(part: &Part) -> Effort {
        match part {
            Part::Class(_) | Part::Look(_) => Effort {
                steps: 1.0,
                ..Effort::NONE
            },
            Part::Save(_) => Effort {
                steps: 1.0,
                frames: 1.0,
                ways: 1.0,
            },
            Part::Choice(ways) => {
                let none = Effort {
                    ways: 0.0,
                    ..Effort::NONE
                };
                ways.iter()
                    .map(|way| Effort::of(way))
                    .fold(none, |all, way| Effort {
                        ways: all.ways + way.ways,
                        steps: all.steps + way.steps + 1.0,
                        frames: all.frames.max(way.frames + 1.0),
                    })
            }
            Part::Loop(Loop { body, min, max, .. }) => {
                let (own, max) = (
                    Effort::of(body),
                    max.map_or(f32::INFINITY, |max| max as f32),
                );
                let ways = own.ways.powf(max);
                Effort {
                    ways: ways * (max - *min as f32 + 1.0),
                    steps: ways * max * (own.steps + 1.0),
                    frames: if matches!(body[..], [Part::Class(_)]) {
                        1.0
                    } else {
                        max * (own.frames + 1.0)
                    },
                }
            }
            Part::Words(list) => {
                let ways = list.nesting() as f32;
                Effort {
                    ways,
                    steps: 8.0 * ways,
                    frames: 1.0,
                }
            }
        }
    }
}
