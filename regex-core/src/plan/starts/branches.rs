//! One prefilter for an inner literal in each branch of a leading alternation.
//!
//! It is sound because one stretch covers all that can come before any of them. In
//! `\w+ing|\d+px`, the walk back from `ing` or from `px` is over word characters.

use super::prefix::stretch;
use super::sequence::{Sequence, inner_points};
use super::{ATTEMPT_COST, Factor, INNER_COST, Point};
use crate::analysis::{Profile, length, profiles_after, size};
use crate::plan::prefilter::{Prefilter, Target};
use crate::syntax::Node;

/// Teddy's 96 buckets tell no more branches apart.
const MAX_BRANCHES: usize = 400;
/// The most nodes to copy into the branches, which takes the macro some tens of milliseconds.
const MAX_COPIED: usize = 2_000;
/// A branch that passes fewer positions than this costs less than a probe does.
const NEGLIGIBLE_RATE: f32 = 0.000_01;

/// A point in a branch.
struct Place {
    cost: f32,
    index: usize,
    profiles: Vec<Profile>,
}

pub(super) fn in_each_branch(sequence: &Sequence<'_>) -> Option<Point> {
    let [Node::Alternate(branches), rest @ ..] = &sequence.parts[sequence.first..] else {
        return None;
    };
    if branches.len() > MAX_BRANCHES
        || rest.iter().map(size).sum::<usize>() * branches.len() > MAX_COPIED
    {
        return None;
    }
    let script = sequence.script;
    let (mut variants, mut befores, mut min_len) = (Vec::new(), Vec::new(), usize::MAX);
    for branch in branches {
        let mut parts = [branch.parts(), rest].concat();
        let points = [0]
            .into_iter()
            .chain(inner_points(&parts, script))
            .map(|index| {
                let profiles = profiles_after(&parts[index..]);
                let rate = |profile: &Profile| {
                    profile
                        .iter()
                        .take(4)
                        .map(|&set| script.share(set))
                        .product::<f32>()
                };
                let rate = profiles.iter().map(rate).sum::<f32>().max(NEGLIGIBLE_RATE);
                Place {
                    cost: rate * if index == 0 { ATTEMPT_COST } else { INNER_COST },
                    index,
                    profiles,
                }
            });
        let best = points.min_by(|one, other| one.cost.total_cmp(&other.cost))?;
        variants.extend(best.profiles);
        min_len = min_len.min(length(&Node::Concat(parts.split_off(best.index))).min);
        befores.push(Node::Concat(parts));
    }
    let before = Node::Alternate(befores);
    let prefix = vec![stretch(&before)?];
    let target = Target {
        before: Vec::new(),
        variants,
        min_len,
        script,
        candidate_cost: INNER_COST,
    };
    let prefilter = (target.variants.len() <= 2 * MAX_BRANCHES)
        .then(|| Prefilter::choose(&target, sequence.tuning))??;
    let inner = Factor {
        prefilter,

        lead: length(&before).min,
        prefix,
    };
    Some(Point { inner, target })
}
