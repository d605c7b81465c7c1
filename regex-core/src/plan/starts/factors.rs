//! Chooses the required factors that a search keeps besides its first prefilter.
//!
//! A text in another format can be full of one part of a pattern and still lack another: source code has
//! `.com` here and there, and perhaps not one `@`. Which part that is shows only in the text, so the list
//! is of parts that are unlike each other, however common they are thought to be.

use regex_aot_engine::search::policy::MAX_FACTORS;

use super::prefix::stretches;
use super::{Factor, Point, ranked_options, without_groups};
use crate::analysis::length;
use crate::plan::options::{Optimisation, Tuning};
use crate::plan::prefilter::{ATTEMPT_COST, Prefilter, Probe, Script, Target};
use crate::syntax::{ByteSet, Node};

/// Probes for classes must rule out at least most positions.
const MAX_CLASS_RATE: f32 = 0.1;
/// A required part must be missing from most lines.
const MAX_REQUIRED_RATE: f32 = 0.005;
/// It pays before an attempt that takes as long as so many calls of a prefilter.
pub(in crate::plan) const LEAST_REQUIRED_CALLS: f32 = 2.0;

/// The factors of `tree`: the best of the `points`, and then its punctuation. It also says whether there is
/// one of the first kind. Each tests something that neither the `first` prefilter nor an earlier one does.
pub(super) fn choose(
    tree: &Node,
    mut points: Vec<Point>,
    first: Option<&Prefilter>,
    tuning: Tuning,
) -> (Vec<Factor>, bool) {
    if !tuning.uses(Optimisation::Factors) || !tuning.uses(Optimisation::Prefilter) {
        return (Vec::new(), false);
    }
    let probed =
        |prefilter: &Prefilter| Vec::from_iter(prefilter.probes.iter().map(|probe| probe.passes));
    let (mut factors, mut known) = (Vec::new(), first.map_or(Vec::new(), probed));
    // One with a short way back rules out all the text before its hit.
    points.sort_by_key(|point| {
        point
            .inner
            .prefix
            .iter()
            .any(|stretch| stretch.max.is_none())
    });
    for Point { mut inner, target } in points {
        let own = &inner.prefilter;
        let is_new = |probe: &&Probe| known.iter().all(|known| !known.is_subset(probe.passes));
        let is_unlike = 2 * own.probes.iter().filter(is_new).count() >= own.probes.len();
        if is_unlike
            && (own.pass_rate <= MAX_CLASS_RATE || own.has_a_byte())
            && factors.len() + 1 < MAX_FACTORS
        {
            // It runs only in a text that the model of frequencies is wrong about.
            inner.prefilter = Prefilter::choose_thorough(target, tuning).unwrap_or(inner.prefilter);
            known.extend(probed(&inner.prefilter));
            factors.push(inner);
        }
    }
    let has_literal = !factors.is_empty();
    let marks =
        punctuation(tree, tuning).filter(|mark| !known.contains(&mark.prefilter.probes[0].passes));
    factors.extend(marks.take(MAX_FACTORS - factors.len()));
    (factors, has_literal)
}

/// The factors of a wide alternation, whose own literals are too many for a prefilter.
pub(in crate::plan) fn of_alternation(root: &Node, tuning: Tuning) -> Vec<Factor> {
    let is_allowed =
        tuning.uses(Optimisation::Factors) && root.is_regular() && !required_bytes(root).is_empty();
    let tree = is_allowed.then(|| without_groups(root));
    Vec::from_iter(
        tree.iter()
            .flat_map(|tree| punctuation(tree, tuning))
            .take(MAX_FACTORS),
    )
}

/// A factor for each mark that every match has, the rarest first.
fn punctuation(tree: &Node, tuning: Tuning) -> impl Iterator<Item = Factor> {
    let is_mark = |byte: &u8| byte.is_ascii_punctuation() || matches!(byte, b'\t' | 0);
    let mut marks = Vec::from_iter(
        required_bytes(tree)
            .bytes()
            .filter(is_mark)
            .map(ByteSet::single),
    );
    // A share is positive, so its bits are in its order.
    marks.sort_by_key(|&mark| Script::ASCII.share(mark).to_bits());
    marks.into_iter().filter_map(move |mark| {
        let parts = tree.parts();
        let index = parts
            .iter()
            .position(|part| mark.is_subset(required_bytes(part)))?;
        // A mark inside a part follows some of that, over which the way back passes too.
        let before = &parts[..index + usize::from(!matches!(parts[index], Node::Class(_)))];
        let target = Target {
            before: Vec::new(),
            variants: vec![vec![mark]],
            min_len: 1,
            script: Script::ASCII,
            candidate_cost: ATTEMPT_COST,
        };
        Some(Factor {
            prefilter: Prefilter::choose(&target, tuning)?,
            lead: parts[..index].iter().map(|part| length(part).min).sum(),
            prefix: stretches(before),
        })
    })
}

/// A rare part that every match has, if an attempt takes as long as several `calls` of a prefilter.
pub(in crate::plan) fn required(root: &Node, calls: f32, tuning: Tuning) -> Option<Prefilter> {
    // Where an attempt is very slow, a part that only some lines lack pays too.
    let max_rate = match calls {
        10.0.. => 4.0 * MAX_REQUIRED_RATE,
        LEAST_REQUIRED_CALLS.. => MAX_REQUIRED_RATE,
        _ => return None,
    };
    let tree = tuning
        .uses(Optimisation::Factors)
        .then(|| without_groups(root))?;
    let prefilters = ranked_options(&tree, tuning)
        .into_iter()
        .map(|point| point.inner);
    let later = prefilters
        .filter(|inner| !inner.prefix.is_empty() && inner.prefilter.min_len > 0)
        .map(|inner| inner.prefilter);
    later
        .take(1)
        .find(|prefilter| prefilter.pass_rate <= max_rate)
}

/// Some of the bytes that every match of the node reads.
fn required_bytes(node: &Node) -> ByteSet {
    match node {
        Node::Class(class) if class.first_bytes().len() == 1 => class.first_bytes(),
        Node::Concat(parts) => {
            (parts.iter().map(required_bytes)).fold(ByteSet::EMPTY, |all, own| all | own)
        }
        Node::Alternate(branches) => {
            (branches.iter().map(required_bytes)).fold(ByteSet::ALL, |all, own| all & own)
        }
        Node::Repeat(repeat) if repeat.min > 0 => required_bytes(&repeat.body),
        Node::Group(_, body) | Node::Atomic(body) => required_bytes(body),
        _ => ByteSet::EMPTY,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    fn marks(source: &str) -> Vec<(ByteSet, usize)> {
        let factors = of_alternation(&tree(source), Tuning::default());
        Vec::from_iter(
            factors
                .iter()
                .map(|own| (own.prefilter.probes[0].passes, own.lead)),
        )
    }

    #[test]
    fn only_what_every_path_reads_counts() {
        assert_eq!(marks(r"ab(?:x@|@y)-?(?:,|;)"), [(ByteSet::single(b'@'), 2)]);
    }

    #[test]
    fn the_rarest_mark_comes_first() {
        assert_eq!(
            marks(r"\w+\.\w+@"),
            [(ByteSet::single(b'@'), 3), (ByteSet::single(b'.'), 1)]
        );
    }
}
