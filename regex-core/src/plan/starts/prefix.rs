//! Bounds on what precedes a point inside a match: the way back from there to its start.

use crate::analysis::{Length, char_length, classes_and_looks, length};
use crate::syntax::{ByteSet, Node};

/// Each is a call in the walk back, and further ones seldom tighten the bound.
const MAX_STRETCHES: usize = 6;

/// Part of a match: up to `max` characters of up to `width` bytes, all in `bytes`.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub bytes: ByteSet,
    pub max: Option<usize>,
    pub width: usize,
}

/// The stretches of `parts`, from last to first.
pub(super) fn stretches(parts: &[Node]) -> Vec<Stretch> {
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
        }];
    }
    let mut stretches: Vec<Stretch> = Vec::new();
    for stretch in parts.iter().rev().filter_map(stretch) {
        let is_full = stretches.len() == MAX_STRETCHES;
        match stretches.last_mut() {
            Some(last)
                if is_full
                    || last.bytes == stretch.bytes
                    || (last.max.is_some() && stretch.max == Some(1)) =>
            {
                last.bytes |= stretch.bytes;
                last.max = last.max.zip(stretch.max).map(|(one, other)| one + other);
                last.width = last.width.max(stretch.width);
            }
            _ => stretches.push(stretch),
        }
    }
    stretches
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
