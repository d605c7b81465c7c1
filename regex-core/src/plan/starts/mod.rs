//! Chooses how a search finds the positions where a match may start.

mod branches;
mod factors;
mod prefix;
mod refinements;
mod sequence;
mod special;

pub(super) use factors::{LEAST_REQUIRED_CALLS, of_alternation, required};
pub use prefix::Stretch;
pub use refinements::Refinements;

use super::options::{Optimisation, Tuning};
use super::prefilter::{ATTEMPT_COST, Prefilter, Script, Target};
use crate::analysis::{is_anchored, starts_with_search, up_to_skips};
use crate::syntax::{Direction, Node};
use sequence::Sequence;

/// Estimated cycles for a false candidate of an inner literal, with its walk back and a few attempts.
const INNER_COST: f32 = 120.0;
/// A prefilter that passes more positions than this only adds work.
const MAX_PASS_RATE: f32 = 0.85;
/// A prefilter this cheap runs at the speed of the cache, so a better one would not show.
const GOOD_COST: f32 = 0.04;
/// About so many positions of prose hold a character that comes twice.
const DOUBLED_RATE: f32 = 0.025;

#[derive(Clone, Debug)]
pub enum Starts {
    Everywhere,
    /// With a prefilter for a part that every match has, if an attempt is slow to fail.
    TextStart(Option<Prefilter>),
    /// `\G` anchors the pattern.
    SearchStart,
    /// Where a character comes twice. It can take several bytes if it `is_wide`.
    Doubled {
        is_wide: bool,
    },
    Prefilter(Prefilter),
    InnerLiteral(Factor),
    /// Like an inner literal, with the end of the text as its point.
    TextEnd(Vec<Stretch>),
}

/// A required factor. The prefilter finds a point at least `lead` bytes into a match. Going back from there over the
/// stretches of the prefix, in order, passes the match's start.
#[derive(Clone, Debug)]
pub struct Factor {
    pub prefilter: Prefilter,
    pub lead: usize,
    pub prefix: Vec<Stretch>,
}

impl Starts {
    pub fn prefilter(&self) -> Option<&Prefilter> {
        match self {
            Starts::Prefilter(prefilter) | Starts::InnerLiteral(Factor { prefilter, .. }) => {
                Some(prefilter)
            }
            Starts::Everywhere
            | Starts::TextStart(_)
            | Starts::SearchStart
            | Starts::Doubled { .. }
            | Starts::TextEnd(_) => None,
        }
    }
}

/// A prefilter on offer, and what it was chosen for.
struct Point {
    inner: Factor,
    target: Target,
}

pub(super) struct Chosen {
    pub starts: Starts,
    /// The other required factors, for texts where `starts` finds too many false ones.
    pub factors: Vec<Factor>,
    /// One of them is more than a single byte.
    pub has_other_literal: bool,
}

pub(super) fn choose(root: &Node, tuning: Tuning) -> Chosen {
    let cut = root.has_skip().then(|| up_to_skips(root));
    let root = cut.as_ref().unwrap_or(root);
    let only = |starts| Chosen {
        starts,
        factors: Vec::new(),
        has_other_literal: false,
    };
    if is_anchored(root, Direction::Forward) {
        return only(Starts::TextStart(None));
    }
    if starts_with_search(root) {
        return only(Starts::SearchStart);
    }
    let tree = without_groups(root);
    if is_anchored(root, Direction::Backward) && tuning.uses(Optimisation::EndAnchor) {
        return only(Starts::TextEnd(prefix::stretches(tree.parts())));
    }
    let mut options = ranked_options(&tree, tuning);
    let is_dense = options
        .first()
        .is_none_or(|best| best.inner.prefilter.pass_rate > DOUBLED_RATE);
    if let Some(is_wide) = special::doubled(root, tuning).filter(|_| is_dense) {
        return only(Starts::Doubled { is_wide });
    }
    let starts = match options.is_empty() {
        true => Starts::Everywhere,
        false => {
            let Point { mut inner, target } = options.remove(0);
            inner.prefilter.add_thorough(target, tuning);
            match inner.prefix.is_empty() {
                true => Starts::Prefilter(inner.prefilter),
                false => Starts::InnerLiteral(inner),
            }
        }
    };
    let (factors, has_other_literal) = factors::choose(&tree, options, starts.prefilter(), tuning);
    Chosen {
        starts,
        factors,
        has_other_literal,
    }
}

/// A tree with the same bytes in the same order, in which more parts are neighbours.
fn without_groups(root: &Node) -> Node {
    let mut tree = root.clone();
    tree.transform(&mut |node| match node {
        Node::Group(_, body) | Node::Atomic(body) => *body,
        Node::Accept(_) => Node::Empty,
        other => other,
    });
    tree
}

/// The prefilters that are worth running, the cheapest first. That of the start has no prefix.
fn ranked_options(tree: &Node, tuning: Tuning) -> Vec<Point> {
    if !tuning.uses(Optimisation::Prefilter) {
        return Vec::new();
    }
    let sequence = Sequence::new(tree, Script::of(tree), tuning);
    let mut options = Vec::from_iter(sequence.at_start());
    if tuning.uses(Optimisation::InnerLiteral) {
        options.extend(sequence.inner_literals());
        if options
            .iter()
            .all(|option| option.inner.prefilter.cost > GOOD_COST)
        {
            options.extend(branches::in_each_branch(&sequence));
        }
    }
    // Between two good ones, prefer that of the start, unless a false start is a long way from
    // failing.
    let penalty = if sequence.starts_unbounded() {
        0.0
    } else {
        GOOD_COST
    };
    let cost = |Point { inner: option, .. }: &Point| {
        option.prefilter.cost
            + if option.prefix.is_empty() {
                0.0
            } else {
                penalty
            }
    };
    options.retain(|option| option.inner.prefilter.cost <= ATTEMPT_COST * MAX_PASS_RATE + 1.0);
    options.sort_by(|one, other| cost(one).total_cmp(&cost(other)));
    options
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{ByteSet, Haystack, parse};

    fn starts(source: &str) -> Starts {
        let pattern = parse(source, Haystack::Text).unwrap();
        choose(&pattern.root, Tuning::default()).starts
    }

    #[test]
    fn a_rare_literal_after_a_run_is_found_first() {
        let Starts::InnerLiteral(Factor { lead, prefix, .. }) = starts("[a-z]+@example") else {
            panic!("no inner literal");
        };
        let stretches = Vec::from_iter(prefix.iter().map(|stretch| (stretch.bytes, stretch.max)));
        assert_eq!(
            (lead, stretches),
            (1, vec![(ByteSet::range(b'a', b'z'), None)])
        );
    }

    #[test]
    fn anchors_need_no_prefilter() {
        assert!(matches!(starts("^zebra"), Starts::TextStart(_)));
        assert!(matches!(starts("zebra$"), Starts::TextEnd(_)));
        assert!(matches!(starts("(?m)^zebra"), Starts::Prefilter(_)));
    }
}
