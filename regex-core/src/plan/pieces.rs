//! The way back from a point inside a match to its start.

use crate::analysis::{Length, char_length, classes_and_looks, length};
use crate::syntax::{ByteSet, Node};

const MAX_PIECES: usize = 6;

/// A stretch of a match: up to `max` characters of up to `width` bytes, all in `bytes`.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub bytes: ByteSet,
    pub max: Option<usize>,
    pub width: usize,
}

/// The pieces of `parts`, from last to first.
pub(super) fn pieces(parts: &[Node]) -> Vec<Piece> {
    // A fixed distance needs no look at the text.
    if let Some(bytes @ 1..) = parts
        .iter()
        .map(length)
        .fold(Length::ZERO, Length::then)
        .fixed()
    {
        return vec![Piece {
            bytes: ByteSet::ALL,
            max: Some(bytes),
            width: 1,
        }];
    }
    let mut pieces: Vec<Piece> = Vec::new();
    for piece in parts.iter().rev().filter_map(piece) {
        let is_full = pieces.len() == MAX_PIECES;
        match pieces.last_mut() {
            Some(last)
                if is_full
                    || last.bytes == piece.bytes
                    || (last.max.is_some() && piece.max == Some(1)) =>
            {
                last.bytes |= piece.bytes;
                last.max = last.max.zip(piece.max).map(|(one, other)| one + other);
                last.width = last.width.max(piece.width);
            }
            _ => pieces.push(piece),
        }
    }
    pieces
}

pub(super) fn piece(node: &Node) -> Option<Piece> {
    let bytes = length(node).max;
    if bytes == Some(0) {
        return None;
    }
    let (classes, _) = classes_and_looks(node);
    let mut piece = Piece {
        bytes: ByteSet::EMPTY,
        max: bytes,
        width: 1,
    };
    for class in &classes {
        piece.bytes |= if class.is_wide() {
            class.first_bytes() | ByteSet::HIGH
        } else {
            class.first_bytes()
        };
    }
    if let Some(chars) = char_length(node).max {
        piece.max = Some(chars);
        piece.width = classes
            .iter()
            .map(|class| class.widths().1)
            .max()
            .unwrap_or(1);
    }
    if node.any(|node| matches!(node, Node::Backref(_))) {
        piece.bytes = ByteSet::ALL;
    }
    Some(piece)
}
