//! Chooses how a search finds the positions where a match may start.

use super::Tuning;
use super::scan::{Scan, Script};
use crate::analysis::{
    Follow, Length, Next, Profile, char_length, classes_and_looks, is_anchored, length,
    profile_before, profiles_after, size,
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
const MAX_BRANCHES: usize = 400;
/// The most nodes to copy into the branches of an alternation.
const MAX_COPIED: usize = 2_000;
/// A branch that passes fewer positions than this gains nothing from a pivot.
const NEGLIGIBLE_RATE: f32 = 0.000_01;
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
        let (follow, script) = (Follow::new(&tree), Script::of(&tree));
        let scan_at = |index: usize, candidate_cost| {
            let (before, after) = parts.split_at(index);
            let sides = follow.first_of_sequence(after, Next::ANY).sides();
            let min_len = total(&lengths[index..]).min;
            Scan::choose(
                script,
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
        if tuning.no_pivot {
            return starts;
        }
        for index in pivots(parts) {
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
        let by_branch = (cost > GOOD_COST)
            .then(|| pivot_in_each_branch(parts, first, script))
            .flatten();
        by_branch
            .filter(|other| other.scan().is_some_and(|scan| scan.cost < 0.9 * cost))
            .unwrap_or(starts)
    }

    pub fn scan(&self) -> Option<&Scan> {
        match self {
            Starts::Scan(scan) | Starts::Pivot { scan, .. } => Some(scan),
            _ => None,
        }
    }
}

/// The places worth a look. After a part of fixed length, a scan from before that part sees all
/// that one from after it would.
fn pivots(parts: &[Node]) -> impl Iterator<Item = usize> {
    let is_new =
        |index: &usize| length(&parts[index - 1]).fixed().is_none() && !is_blurred(&parts[*index]);
    (1..parts.len()).filter(is_new).take(MAX_PIVOTS)
}

/// Where the part at `index` is an alternation, lets each branch have a pivot of its own. One piece
/// then covers all that can come before any of them.
fn pivot_in_each_branch(parts: &[Node], index: usize, script: Script) -> Option<Starts> {
    let Some(Node::Alternate(branches)) = parts.get(index) else {
        return None;
    };
    let rest = &parts[index + 1..];
    if branches.len() > MAX_BRANCHES
        || rest.iter().map(size).sum::<usize>() * branches.len() > MAX_COPIED
    {
        return None;
    }
    let (mut variants, mut befores, mut min_len) = (Vec::new(), Vec::new(), usize::MAX);
    for branch in branches {
        let mut before = [branch.parts(), rest].concat();
        let options = [0].into_iter().chain(pivots(&before)).map(|pivot| {
            let profiles = profiles_after(&before[pivot..]);
            let rate = |profile: &Profile| {
                profile
                    .iter()
                    .take(4)
                    .map(|&set| script.share(set))
                    .product::<f32>()
            };
            let cost = if pivot == 0 { ATTEMPT_COST } else { PIVOT_COST };
            (
                cost * profiles.iter().map(rate).sum::<f32>().max(NEGLIGIBLE_RATE),
                pivot,
                profiles,
            )
        });
        let (_, pivot, profiles) = options.min_by(|one, other| one.0.total_cmp(&other.0))?;
        variants.extend(profiles);
        min_len = min_len.min(length(&Node::Concat(before.split_off(pivot))).min);
        befores.push(Node::Concat(before));
    }
    let before = Node::Alternate(befores);
    let pieces = vec![piece(&before)?];
    let scan = (variants.len() <= 2 * MAX_BRANCHES)
        .then(|| Scan::choose(script, &Vec::new(), &variants, min_len, PIVOT_COST))??;
    Some(Starts::Pivot {
        scan,
        lead: length(&before).min,
        pieces,
    })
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
