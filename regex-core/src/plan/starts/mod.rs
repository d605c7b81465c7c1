//! Chooses how a search finds the positions where a match may start.

mod branches;
mod prefix;
mod sequence;

pub use prefix::Stretch;

use super::prefilter::{Prefilter, Probe, Script};
use super::{Optimisation, Tuning};
use crate::analysis::is_anchored;
use crate::syntax::{Direction, Node};
use sequence::Sequence;

/// Estimated cycles for a false candidate: leaving the kernel and an attempt, each with a wrong
/// guess; and for an inner literal, a walk back and a few attempts besides.
const ATTEMPT_COST: f32 = 50.0;
const INNER_COST: f32 = 120.0;
/// A prefilter that passes more positions than this only adds work.
const MAX_PASS_RATE: f32 = 0.85;
/// A prefilter this cheap runs at the speed of the cache, so a better one would not show.
const GOOD_COST: f32 = 0.04;
/// A second prefilter must rule out at least most positions.
const MAX_SECOND_RATE: f32 = 0.1;

#[derive(Clone, Debug)]
pub enum Starts {
    Everywhere,
    TextStart,
    Prefilter(Prefilter),
    InnerLiteral(InnerLiteral),
    /// Like an inner literal, with the end of the text as its point.
    TextEnd(Vec<Stretch>),
}

/// The prefilter finds a point at least `lead` bytes into a match. Going back from there over the
/// stretches of the prefix, in order, passes the match's start.
#[derive(Clone, Debug)]
pub struct InnerLiteral {
    pub prefilter: Prefilter,
    pub lead: usize,
    pub prefix: Vec<Stretch>,
}

impl Starts {
    pub fn prefilter(&self) -> Option<&Prefilter> {
        match self {
            Starts::Prefilter(prefilter) | Starts::InnerLiteral(InnerLiteral { prefilter, .. }) => {
                Some(prefilter)
            }
            Starts::Everywhere | Starts::TextStart | Starts::TextEnd(_) => None,
        }
    }
}

pub(super) struct Chosen {
    pub starts: Starts,
    /// For another part of the pattern, for texts where `starts` finds too many false ones.
    pub second: Option<InnerLiteral>,
}

pub(super) fn choose(root: &Node, tuning: Tuning) -> Chosen {
    let only = |starts| Chosen {
        starts,
        second: None,
    };
    if is_anchored(root, Direction::Forward) {
        return only(Starts::TextStart);
    }
    let tree = without_groups(root);
    if is_anchored(root, Direction::Backward) && tuning.uses(Optimisation::EndAnchor) {
        return only(Starts::TextEnd(prefix::stretches(tree.parts())));
    }
    let mut options = ranked_options(&tree, tuning).into_iter();
    let Some(best) = options.next() else {
        return only(Starts::Everywhere);
    };
    let second = options
        .find(|other| tuning.uses(Optimisation::SecondPrefilter) && can_be_second(other, &best));
    let starts = if best.prefix.is_empty() {
        Starts::Prefilter(best.prefilter)
    } else {
        Starts::InnerLiteral(best)
    };
    Chosen { starts, second }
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
fn ranked_options(tree: &Node, tuning: Tuning) -> Vec<InnerLiteral> {
    if !tuning.uses(Optimisation::Prefilter) {
        return Vec::new();
    }
    let sequence = Sequence::new(tree, Script::of(tree), tuning);
    let mut options = Vec::from_iter(sequence.at_start());
    if tuning.uses(Optimisation::InnerLiteral) {
        options.extend(sequence.inner_literals());
        if options
            .iter()
            .all(|option| option.prefilter.cost > GOOD_COST)
        {
            options.extend(branches::in_each_branch(&sequence));
        }
    }
    // Between two good ones, prefer that of the start, unless a false start is a long way from
    // failing.
    let penalty = if sequence.starts_unbounded() {
        0.0
    } else {
        GOOD_COST / 2.0
    };
    let cost = |option: &InnerLiteral| {
        option.prefilter.cost
            + if option.prefix.is_empty() {
                0.0
            } else {
                penalty
            }
    };
    options.retain(|option| option.prefilter.cost <= ATTEMPT_COST * MAX_PASS_RATE + 1.0);
    options.sort_by(|one, other| cost(one).total_cmp(&cost(other)));
    options
}

/// A text full of the first one's bytes is likely to be full of any prefilter's for the same bytes.
fn can_be_second(other: &InnerLiteral, first: &InnerLiteral) -> bool {
    let is_new = |probe: &Probe| {
        first
            .prefilter
            .probes
            .iter()
            .all(|known| !known.passes.is_subset(probe.passes))
    };
    other.prefilter.pass_rate <= MAX_SECOND_RATE && other.prefilter.probes.iter().any(is_new)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;
    use crate::syntax::ByteSet;

    fn starts(source: &str) -> Starts {
        choose(&tree(source), Tuning::default()).starts
    }

    #[test]
    fn a_rare_literal_after_a_run_is_found_first() {
        let Starts::InnerLiteral(InnerLiteral { lead, prefix, .. }) = starts("[a-z]+@example")
        else {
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
        assert!(matches!(starts("^zebra"), Starts::TextStart));
        assert!(matches!(starts("zebra$"), Starts::TextEnd(_)));
        assert!(matches!(starts("(?m)^zebra"), Starts::Prefilter(_)));
    }
}
