//! Chooses how a search finds the positions where a match may start.

use super::Tuning;
use super::scan::Scan;
use crate::analysis::{
    Follow, Length, Next, char_length, classes_and_looks, is_anchored, length, profile_before,
    profiles_after,
};
use crate::syntax::{ByteSet, Direction, Node};

/// Estimated cycles for a false candidate: an attempt, or a walk back and some attempts.
const ATTEMPT_COST: f32 = 50.0;
const PIVOT_COST: f32 = 120.0;
/// A scan that passes more positions than this only adds work.
const MAX_PASS_RATE: f32 = 0.85;
/// A scan this cheap is not worth the build time of looking for a better one.
const GOOD_COST: f32 = 0.04;
const MAX_PIVOTS: usize = 12;
const MAX_PIECES: usize = 6;

#[derive(Clone, Debug)]
pub enum Starts {
    Everywhere,
    TextStart,
    Scan(Scan),
    /// The scan finds a point at least `lead` bytes into a match. Going back from there over the
    /// pieces, in order, passes the match's start.
    Pivot {
        scan: Scan,
        lead: usize,
        pieces: Vec<Piece>,
    },
    /// The same, with the end of the text as that point.
    TextEnd {
        lead: usize,
        pieces: Vec<Piece>,
    },
}

/// A stretch of a match: up to `max` characters of up to `width` bytes, all in `bytes`.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub bytes: ByteSet,
    pub max: Option<usize>,
    pub width: usize,
}

impl Starts {
    pub(super) fn choose(root: &Node, tuning: Tuning) -> Starts {
        if is_anchored(root, Direction::Forward) {
            return Starts::TextStart;
        }
        if tuning.no_scan {
            return Starts::Everywhere;
        }
        let mut tree = root.clone();
        tree.transform(&mut |node| match node {
            Node::Group(_, body) | Node::Atomic(body) => *body,
            Node::Accept(_) => Node::Empty,
            other => other,
        });
        let parts = tree.parts();
        if is_anchored(root, Direction::Backward) && !tuning.no_pivot {
            return Starts::TextEnd {
                lead: length(&tree).min,
                pieces: pieces(parts),
            };
        }
        let lengths: Vec<Length> = parts.iter().map(length).collect();
        let total = |lengths: &[Length]| lengths.iter().copied().fold(Length::ZERO, Length::then);
        let follow = Follow::new(&tree);
        let scan_at = |index: usize, candidate_cost| {
            let (before, after) = parts.split_at(index);
            let sides = follow.first_of_sequence(after, Next::ANY).sides();
            let min_len = total(&lengths[index..]).min;
            Scan::choose(
                &profile_before(before, sides),
                &profiles_after(after),
                min_len,
                candidate_cost,
            )
        };
        // Assertions at the start describe the text before it.
        let is_leading = |part: &Node| match part {
            Node::Around(around) => around.direction == Direction::Backward,
            other => matches!(other, Node::Look(_)),
        };
        let first = parts
            .iter()
            .position(|part| !is_leading(part))
            .unwrap_or(parts.len());
        let plain = scan_at(first, ATTEMPT_COST).or_else(|| scan_at(0, ATTEMPT_COST));
        let plain = plain.filter(|scan| scan.pass_rate <= MAX_PASS_RATE);
        let mut cost = plain
            .as_ref()
            .map_or(ATTEMPT_COST * MAX_PASS_RATE, |scan| scan.cost);
        let mut starts = plain.map_or(Starts::Everywhere, Starts::Scan);
        // After a part of fixed length, a scan from before that part sees all that this one would.
        let pivots = (first + 1..parts.len())
            .filter(|&index| lengths[index - 1].fixed().is_none() && !is_blurred(&parts[index]));
        for index in pivots.take(if tuning.no_pivot { 0 } else { MAX_PIVOTS }) {
            if cost <= GOOD_COST {
                break;
            }
            if let Some(scan) = scan_at(index, PIVOT_COST).filter(|scan| scan.cost < 0.9 * cost) {
                cost = scan.cost;
                starts = Starts::Pivot {
                    scan,
                    lead: total(&lengths[..index]).min,
                    pieces: pieces(&parts[..index]),
                };
            }
        }
        starts
    }

    pub fn scan(&self) -> Option<&Scan> {
        match self {
            Starts::Scan(scan) | Starts::Pivot { scan, .. } => Some(scan),
            _ => None,
        }
    }
}

/// An optional run says less about the next byte than what follows it does.
fn is_blurred(node: &Node) -> bool {
    matches!(node, Node::Repeat(repeat) if repeat.min == 0 && repeat.max != Some(1))
}

/// The pieces of `parts`, from last to first.
fn pieces(parts: &[Node]) -> Vec<Piece> {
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

fn piece(node: &Node) -> Option<Piece> {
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
