//! Bounds on what precedes a point inside a match: the way back from there to its start.

use crate::analysis::{Length, char_length, classes_and_looks, length};
use crate::plan::options::{Optimisation, Tuning};
use crate::syntax::kinds::ALL_KINDS;
use crate::syntax::{ByteSet, Class, Node};

/// Each is a call in the walk back, and further ones seldom tighten the bound.
const MAX_STRETCHES: usize = 6;

/// Part of a match: up to `max` characters of up to `width` bytes, all in `bytes`.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub bytes: ByteSet,
    pub max: Option<usize>,
    pub width: usize,
    pub exact: Option<Exact>,
}

/// A way back over a stretch that stops sooner than its bytes would.
#[derive(Clone, Debug)]
pub enum Exact {
    /// By bytes, `\w+` would pass over all of a Chinese sentence and its punctuation.
    Chars(Class),
    /// By bytes, `(?:\w+\W+){0,5}` would pass over everything.
    Rounds { body: Vec<Stretch>, max: usize },
}

impl Stretch {
    /// How many runs the way back over it takes, in a usual text.
    pub fn runs(&self) -> usize {
        /// A line seldom has more fields or words.
        const USUAL_ROUNDS: usize = 12;
        match &self.exact {
            Some(Exact::Rounds { body, max }) => body.len() * USUAL_ROUNDS.min(*max),
            Some(Exact::Chars(_)) | None => 1,
        }
    }
}

/// The stretches of `parts`, from last to first.
pub(super) fn stretches(parts: &[Node], tuning: Tuning) -> Vec<Stretch> {
    // A fixed distance needs no look at the text.
    if let Some(bytes @ 1..) = parts
        .iter()
        .map(length)
        .fold(Length::ZERO, Length::then)
        .fixed()
    {
        return vec![Stretch {
            bytes: ByteSet::ALL,
            max: Some(bytes),
            width: 1,
            exact: None,
        }];
    }
    let mut stretches: Vec<Stretch> = Vec::new();
    for part in parts.iter().rev() {
        let Some(mut stretch) = stretch(part) else {
            continue;
        };
        stretch.exact = exact(part, tuning).filter(|_| tuning.uses(Optimisation::ExactWalk));
        let is_full = stretches.len() == MAX_STRETCHES;
        match stretches.last_mut() {
            Some(last)
                if is_full
                    || (last.exact.is_none()
                        && stretch.exact.is_none()
                        && (last.bytes == stretch.bytes
                            || (last.max.is_some() && stretch.max == Some(1)))) =>
            {
                last.exact = None;
                last.bytes |= stretch.bytes;
                last.max = last.max.zip(stretch.max).map(|(one, other)| one + other);
                last.width = last.width.max(stretch.width);
            }
            _ => stretches.push(stretch),
        }
    }
    stretches
}

fn exact(node: &Node, tuning: Tuning) -> Option<Exact> {
    let Node::Repeat(repeat) = node else {
        return None;
    };
    match (&repeat.body, repeat.max) {
        (Node::Class(class), None) if class.kinds().all == ALL_KINDS => None,
        (Node::Class(class), _) => class.is_wide().then(|| Exact::Chars(class.clone())),
        (Node::Concat(parts), Some(max)) if length(&repeat.body).max.is_none() => {
            Some(Exact::Rounds {
                body: stretches(parts, tuning),
                max: max as usize,
            })
        }
        _ => None,
    }
}

pub(super) fn stretch(node: &Node) -> Option<Stretch> {
    let bytes = length(node).max;
    if bytes == Some(0) {
        return None;
    }
    let (classes, _) = classes_and_looks(node);
    let mut stretch = Stretch {
        bytes: ByteSet::EMPTY,
        max: bytes,
        width: 1,
        exact: None,
    };
    for class in &classes {
        stretch.bytes |= if class.is_wide() {
            class.first_bytes() | ByteSet::HIGH
        } else {
            class.first_bytes()
        };
    }
    if let Some(chars) = char_length(node).max {
        stretch.max = Some(chars);
        stretch.width = classes
            .iter()
            .map(|class| class.widths().1)
            .max()
            .unwrap_or(1);
    }
    if node.any(|node| matches!(node, Node::Backref(_) | Node::Call(_))) {
        stretch.bytes = ByteSet::ALL;
    }
    Some(stretch)
}
