//! Chooses how a search finds the positions where a match may start.

use super::Tuning;
use super::pieces::{Piece, piece, pieces};
use super::scan::{Probe, Scan, Script};
use crate::analysis::{
    Follow, Length, Next, Profile, is_anchored, length, profile_before, profiles_after, size,
};
use crate::syntax::{Direction, Node};

/// Estimated cycles for a false candidate: an attempt, or a walk back and some attempts.
const ATTEMPT_COST: f32 = 50.0;
const PIVOT_COST: f32 = 120.0;
/// A scan that passes more positions than this only adds work.
const MAX_PASS_RATE: f32 = 0.85;
/// A scan this cheap is not worth the build time of looking for a better one.
const GOOD_COST: f32 = 0.04;
const MAX_PIVOTS: usize = 8;
const MAX_BRANCHES: usize = 400;
/// The most nodes to copy into the branches of an alternation.
const MAX_COPIED: usize = 2_000;
/// A branch that passes fewer positions than this gains nothing from a pivot.
const NEGLIGIBLE_RATE: f32 = 0.000_01;
/// A second scan must rule out at least most positions.
const MAX_RESERVE_RATE: f32 = 0.1;

#[derive(Clone, Debug)]
pub enum Starts {
    Everywhere,
    TextStart,
    Scan(Scan),
    Pivot(Pivot),
    /// Like a pivot, with the end of the text as its point.
    TextEnd(Vec<Piece>),
}

/// The scan finds a point at least `lead` bytes into a match. Going back from there over the
/// pieces, in order, passes the match's start.
#[derive(Clone, Debug)]
pub struct Pivot {
    pub scan: Scan,
    pub lead: usize,
    pub pieces: Vec<Piece>,
}

impl Starts {
    /// The cheapest way, and a scan of another part of the pattern, for texts where that way finds
    /// too many false starts.
    pub(super) fn choose(root: &Node, tuning: Tuning) -> (Starts, Option<Pivot>) {
        if is_anchored(root, Direction::Forward) {
            return (Starts::TextStart, None);
        }
        if tuning.no_scan {
            return (Starts::Everywhere, None);
        }
        let mut tree = root.clone();
        tree.transform(&mut |node| match node {
            Node::Group(_, body) | Node::Atomic(body) => *body,
            Node::Accept(_) => Node::Empty,
            other => other,
        });
        let parts = tree.parts();
        if is_anchored(root, Direction::Backward) && !tuning.no_pivot {
            return (Starts::TextEnd(pieces(parts)), None);
        }
        let lengths: Vec<Length> = parts.iter().map(length).collect();
        let total = |lengths: &[Length]| lengths.iter().copied().fold(Length::ZERO, Length::then);
        let (follow, script) = (Follow::new(&tree), Script::of(&tree));
        let pivot_at = |index: usize, candidate_cost| {
            let (before, after) = parts.split_at(index);
            let sides = follow.first_of_sequence(after, Next::ANY).sides();
            let min_len = total(&lengths[index..]).min;
            let scan = Scan::choose(
                script,
                &profile_before(before, sides),
                &profiles_after(after),
                min_len,
                candidate_cost,
            )?;
            let lead = total(&lengths[..index]).min;
            (scan.pass_rate <= MAX_PASS_RATE).then(|| Pivot {
                scan,
                lead,
                pieces: pieces(before),
            })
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
        let mut options =
            Vec::from_iter(pivot_at(first, ATTEMPT_COST).or_else(|| pivot_at(0, ATTEMPT_COST)));
        if !tuning.no_pivot {
            options.extend(pivots(parts).filter_map(|index| pivot_at(index, PIVOT_COST)));
            if options.iter().all(|option| option.scan.cost > GOOD_COST) {
                options.extend(pivot_in_each_branch(parts, first, script));
            }
        }
        // Between two good scans, prefer the one for starts, unless a false start is a long way
        // from failing.
        let pivot_penalty = if lengths
            .get(first)
            .is_some_and(|length| length.max.is_none())
        {
            0.0
        } else {
            GOOD_COST / 2.0
        };
        let cost = |option: &Pivot| {
            option.scan.cost
                + if option.pieces.is_empty() {
                    0.0
                } else {
                    pivot_penalty
                }
        };
        options.retain(|option| option.scan.cost <= ATTEMPT_COST * MAX_PASS_RATE + 1.0);
        options.sort_by(|one, other| cost(one).total_cmp(&cost(other)));
        let mut options = options.into_iter();
        let Some(best) = options.next() else {
            return (Starts::Everywhere, None);
        };
        // A text full of the one's bytes is likely to be full of any scan for the same bytes.
        let is_different = |other: &Pivot| {
            let is_new = |probe: &Probe| {
                best.scan
                    .probes
                    .iter()
                    .all(|known| !known.passes.is_subset(probe.passes))
            };
            other.scan.pass_rate <= MAX_RESERVE_RATE && other.scan.probes.iter().any(is_new)
        };
        let reserve = options.find(is_different);
        (
            if best.pieces.is_empty() {
                Starts::Scan(best.scan)
            } else {
                Starts::Pivot(best)
            },
            reserve,
        )
    }

    pub fn scan(&self) -> Option<&Scan> {
        match self {
            Starts::Scan(scan) | Starts::Pivot(Pivot { scan, .. }) => Some(scan),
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
fn pivot_in_each_branch(parts: &[Node], index: usize, script: Script) -> Option<Pivot> {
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
    Some(Pivot {
        scan,
        lead: length(&before).min,
        pieces,
    })
}

/// An optional run says less about the next byte than what follows it does.
fn is_blurred(node: &Node) -> bool {
    matches!(node, Node::Repeat(repeat) if repeat.min == 0 && repeat.max != Some(1))
}
