//! Prefilters for the points between the parts of a pattern.

use super::prefix::stretches;
use super::{ATTEMPT_COST, Factor, INNER_COST, MAX_PASS_RATE, Point};
use crate::analysis::{FirstSet, FirstSets, Length, REACH, length, profile_before, profiles_after};
use crate::plan::options::Tuning;
use crate::plan::prefilter::{Prefilter, Script, Target};
use crate::syntax::{Direction, Node};

/// Each point costs the macro about a millisecond.
const MAX_POINTS: usize = 8;
/// A repetition of so many bytes can take up all the probes of a prefilter.
const PADDING: usize = 8;

pub(super) struct Sequence<'t> {
    pub parts: &'t [Node],
    /// The first part that is no assertion about the text before the match.
    pub first: usize,
    pub script: Script,
    pub tuning: Tuning,
    lengths: Vec<Length>,
    first_sets: FirstSets,
}

impl<'t> Sequence<'t> {
    pub fn new(tree: &'t Node, script: Script, tuning: Tuning) -> Self {
        let parts = tree.parts();
        let is_leading = |part: &&Node| match part {
            Node::Around(around) => around.direction == Direction::Backward,
            other => matches!(other, Node::Look(_) | Node::SearchStart),
        };
        Sequence {
            parts,
            first: parts.iter().take_while(is_leading).count(),
            script,
            tuning,
            lengths: parts.iter().map(length).collect(),
            first_sets: FirstSets::new(tree),
        }
    }

    pub fn starts_unbounded(&self) -> bool {
        self.lengths
            .get(self.first)
            .is_some_and(|length| length.max.is_none())
    }

    pub fn at_start(&self) -> Option<Point> {
        self.before_part(self.first, ATTEMPT_COST)
            .or_else(|| self.before_part(0, ATTEMPT_COST))
    }

    pub fn inner_literals(&self) -> impl Iterator<Item = Point> {
        inner_points(self.parts, self.script)
            .filter_map(|index| self.before_part(index, INNER_COST))
    }

    fn before_part(&self, index: usize, candidate_cost: f32) -> Option<Point> {
        let least =
            |lengths: &[Length]| lengths.iter().copied().fold(Length::ZERO, Length::then).min;
        let (before, after) = self.parts.split_at(index);
        let contexts = self
            .first_sets
            .first_of_sequence(after, FirstSet::ANY)
            .contexts();
        let target = Target {
            before: profile_before(before, contexts),
            variants: profiles_after(after),

            min_len: least(&self.lengths[index..]),
            script: self.script,
            candidate_cost,
        };
        let prefilter =
            Prefilter::choose(&target, self.tuning).filter(|own| own.pass_rate <= MAX_PASS_RATE)?;
        let inner = Factor {
            prefilter,

            lead: least(&self.lengths[..index]),
            prefix: stretches(before),
        };
        Some(Point { inner, target })
    }
}

/// The parts before which a prefilter is worth a look. After a few parts of fixed length, one from
/// before them sees all that one from after them would. An optional run says less about the next
/// byte than what follows it does.
pub(super) fn inner_points(parts: &[Node], script: Script) -> impl Iterator<Item = usize> + use<> {
    let is_optional_run = |node: &Node| matches!(node, Node::Repeat(repeat) if repeat.min == 0 && repeat.max != Some(1));
    let mut distance = 0;
    let is_new = move |index: &usize| {
        let previous = &parts[index - 1];
        let is_padding = |len: &usize| matches!(previous, Node::Repeat(_)) && *len >= PADDING;
        let len = length(previous).fixed().filter(|len| !is_padding(len));
        distance += len.unwrap_or(REACH);
        let is_new = distance >= REACH && !is_optional_run(&parts[*index]);
        distance = if is_new { 0 } else { distance };
        is_new
    };
    let mut points = Vec::from_iter((1..parts.len()).filter(is_new));
    if points.len() > MAX_POINTS {
        // A share is positive, so its bits are in its order.
        points.sort_by_cached_key(|&index| rough_rate(&parts[index..], script).to_bits());
        points.truncate(MAX_POINTS);
        points.sort_unstable();
    }
    points.into_iter()
}

/// The share of positions that have the first few classes of `parts`. A rarer point is no better.
fn rough_rate(parts: &[Node], script: Script) -> f32 {
    const RARE_ENOUGH: f32 = 0.0001;
    let mut rate = 1.0;
    for part in parts.iter().take(4) {
        match part {
            Node::Class(class) => rate *= script.share(class.first_bytes()),
            Node::Look(_) => {}
            other => {
                rate *= script.share(FirstSets::new(other).first(other, FirstSet::ANY).bytes);
                break;
            }
        }
    }
    rate.max(RARE_ENOUGH)
}
