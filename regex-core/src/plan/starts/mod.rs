//! Chooses how a search finds the positions where a match may start.

mod branches;
mod delimiters;
mod prefix;
mod sequence;
mod special;

pub(super) use delimiters::delimiters;
pub use prefix::{Exact, Stretch};
pub(super) use special::ending;

use super::prefilter::{Prefilter, Probe, Script, Target, literal_bytes};
use super::{Optimisation, Tuning};
use crate::analysis::{Profile, is_anchored, referenced_groups, starts_with_search};
use crate::syntax::{ByteSet, Direction, Node};
use sequence::Sequence;

/// Estimated cycles for a false candidate: leaving the kernel and an attempt, each with a wrong
/// guess; and for an inner literal, a walk back and a few attempts besides.
pub(super) const ATTEMPT_COST: f32 = 50.0;
const INNER_COST: f32 = 120.0;
/// A prefilter that passes more positions than this only adds work.
const MAX_PASS_RATE: f32 = 0.85;
/// A prefilter this cheap runs at the speed of the cache, so a better one would not show.
const GOOD_COST: f32 = 0.04;
/// A second prefilter must rule out at least most positions.
const MAX_SECOND_RATE: f32 = 0.1;
/// One that passes fewer skips most of a line each time.
const GOOD_SECOND_RATE: f32 = 0.01;
/// With fewer candidates than this, their cost hardly shows.
const MIN_RUN_STARTS_RATE: f32 = 0.02;
/// About so many positions of prose hold a character that comes twice.
const DOUBLED_RATE: f32 = 0.025;
/// A required part must be missing from most lines.
const MAX_REQUIRED_RATE: f32 = 0.005;
/// It pays before an attempt that takes as long as so many calls of a prefilter.
pub(super) const LEAST_REQUIRED_CALLS: f32 = 2.0;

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
    InnerLiteral(InnerLiteral),
    /// Like an inner literal, with the end of the text as its point.
    TextEnd(Vec<Stretch>),
}

/// The prefilter finds a point at least `lead` bytes into a match. Going back from there over the
/// stretches of the prefix, in order, passes the match's start.
#[derive(Clone, Debug)]
pub struct InnerLiteral {
    pub prefilter: Prefilter,
    /// A candidate counts only if one of these follows it.
    pub verified: Option<Vec<Profile>>,
    pub lead: usize,
    pub prefix: Vec<Stretch>,
}

impl Starts {
    /// The second prefilter where something else finds the starts: its own, if that is rarer than the `other`.
    pub(super) fn into_second(
        self,
        other: Option<InnerLiteral>,
        tuning: Tuning,
    ) -> Option<InnerLiteral> {
        let own = match self {
            Starts::InnerLiteral(inner) => inner,
            Starts::Prefilter(prefilter) => InnerLiteral {
                prefilter,
                verified: None,
                lead: 0,
                prefix: Vec::new(),
            },
            _ => return other,
        };
        // However common the model takes a byte to be, a text can lack it.
        let is_better = tuning.uses(Optimisation::SecondPrefilter)
            && match &other {
                Some(other) => own.prefilter.pass_rate <= other.prefilter.pass_rate,
                None => own.prefilter.pass_rate <= MAX_SECOND_RATE || own.prefilter.has_a_byte(),
            };
        if is_better { Some(own) } else { other }
    }

    pub fn prefilter(&self) -> Option<&Prefilter> {
        match self {
            Starts::Prefilter(prefilter) | Starts::InnerLiteral(InnerLiteral { prefilter, .. }) => {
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
    inner: InnerLiteral,
    target: Target,
}

pub(super) struct Chosen {
    pub starts: Starts,
    /// For another part of the pattern, for texts where `starts` finds too many false ones.
    pub second: Option<InnerLiteral>,
    /// In place of a prefilter for the start, one that passes only where a leading run begins.
    pub run_starts: Option<Prefilter>,
}

pub(super) fn choose(root: &Node, tuning: Tuning) -> Chosen {
    let only = |starts| Chosen {
        starts,
        second: None,
        run_starts: None,
    };
    if is_anchored(root, Direction::Forward) {
        return only(Starts::TextStart(None));
    }
    if starts_with_search(root) {
        return only(Starts::SearchStart);
    }
    let tree = without_groups(root);
    if is_anchored(root, Direction::Backward) && tuning.uses(Optimisation::EndAnchor) {
        return only(Starts::TextEnd(prefix::stretches(tree.parts(), tuning)));
    }
    let options = ranked_options(&tree, tuning);
    let is_dense = options
        .first()
        .is_none_or(|best| best.inner.prefilter.pass_rate > DOUBLED_RATE);
    if let Some(is_wide) = special::doubled(root, tuning).filter(|_| is_dense) {
        return only(Starts::Doubled { is_wide });
    }
    let mut options = options.into_iter();
    let Some(Point {
        inner: mut best,
        target,
    }) = options.next()
    else {
        return only(Starts::Everywhere);
    };
    let run_starts = best
        .prefix
        .is_empty()
        .then(|| run_starts(root, &best.prefilter, &target, tuning))
        .flatten();
    best.verified = is_worth_verifying(&best, &target, tuning).then(|| target.variants.clone());
    let known = target.sets();
    best.prefilter.add_thorough(target, tuning);
    let second = tuning
        .uses(Optimisation::SecondPrefilter)
        .then(|| second_prefilter(options, &best, &known, tuning))
        .flatten();
    let starts = if best.prefix.is_empty() {
        Starts::Prefilter(best.prefilter)
    } else {
        Starts::InnerLiteral(best)
    };
    Chosen {
        starts,
        second,
        run_starts,
    }
}

/// See the engine's `Verifier`. It pays where the probes leave some of a literal untested, and a false
/// candidate costs more than one attempt.
fn is_worth_verifying(inner: &InnerLiteral, target: &Target, tuning: Tuning) -> bool {
    /// Each takes a few cycles to compare.
    const MAX_VARIANTS: usize = 16;
    let is_near = |stretch: &Stretch| stretch.max.is_some_and(|max| max <= inner.lead);
    tuning.uses(Optimisation::Verifier)
        && !inner.prefix.iter().all(is_near)
        && target.variants.len() <= MAX_VARIANTS
        && (target.variants.iter())
            .any(|variant| literal_bytes(variant) > inner.prefilter.probes.len())
}

/// See the engine's `RunStarts`. It pays only where the `plain` prefilter has many candidates.
fn run_starts(
    root: &Node,
    plain: &Prefilter,
    target: &Target,
    tuning: Tuning,
) -> Option<Prefilter> {
    let mut first = root.parts().first()?;
    while let Node::Group(_, body) = first {
        first = body.parts().first()?;
    }
    let Node::Repeat(run) = first else {
        return None;
    };
    let (Node::Class(class), 1.., None) = (&run.body, run.min, run.max) else {
        return None;
    };
    if plain.pass_rate < MIN_RUN_STARTS_RATE
        || !referenced_groups(root).is_empty()
        || !tuning.uses(Optimisation::RunStarts)
    {
        return None;
    }
    // A probe reads a zero before the text.
    let before = vec![!class.narrow() | ByteSet::single(0)];
    Prefilter::choose(
        &Target {
            before,
            ..target.clone()
        },
        tuning,
    )
    .filter(|own| own.probes.iter().any(|probe| probe.offset < 0))
}

/// A prefilter for all starts but that of the text, if it is clearly cheaper than the `usual` way. See
/// the engine's `WithTextStart`. The tree is regular.
pub(super) fn after_text_start(root: &Node, usual: &Starts, tuning: Tuning) -> Option<Prefilter> {
    /// Each search pays for one more attempt.
    const MAX_SHARE: f32 = 0.7;
    let usual_cost = match usual {
        Starts::Everywhere => f32::INFINITY,
        other => other.prefilter()?.cost,
    };
    let tree = without_groups(root);
    let [Node::Alternate(branches), rest @ ..] = tree.parts() else {
        return None;
    };
    let later = Vec::from_iter(
        branches
            .iter()
            .filter(|own| !is_anchored(own, Direction::Forward))
            .cloned(),
    );
    if later.len() == branches.len()
        || !tuning.uses(Optimisation::LaterStarts)
        || !tuning.uses(Optimisation::Prefilter)
    {
        return None;
    }
    let tree = Node::concat(
        [Node::alternate(later)]
            .into_iter()
            .chain(rest.iter().cloned()),
    );
    let Point { mut inner, target } =
        Sequence::new(&tree, Script::sampled(&tree), tuning).at_start()?;
    inner.prefilter.add_thorough(target, tuning);
    (inner.prefilter.cost < MAX_SHARE * usual_cost).then_some(inner.prefilter)
}

/// A rare part that every match has, if an attempt takes as long as several `calls` of a prefilter.
pub(super) fn required(root: &Node, calls: f32, tuning: Tuning) -> Option<Prefilter> {
    // Where an attempt is very slow, a part that only some lines lack pays too.
    let max_rate = match calls {
        10.0.. => 4.0 * MAX_REQUIRED_RATE,
        LEAST_REQUIRED_CALLS.. => MAX_REQUIRED_RATE,
        _ => return None,
    };
    let tree = tuning
        .uses(Optimisation::Required)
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
    let sequence = Sequence::new(tree, Script::sampled(tree), tuning);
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

/// The best of the `others` that tests other bytes than the `first`. It runs only in a text that the
/// model of frequencies is wrong about, so it is thorough if it can be.
fn second_prefilter(
    others: impl Iterator<Item = Point>,
    first: &InnerLiteral,
    near_first: &[ByteSet],
    tuning: Tuning,
) -> Option<InnerLiteral> {
    let is_new = |probe: &Probe| {
        first
            .prefilter
            .probes
            .iter()
            .all(|known| !known.passes.is_subset(probe.passes))
    };
    // Behind a first that rules out little, even a common byte is worth a look, since a text can lack it.
    let is_useful = |own: &Prefilter| {
        own.pass_rate <= MAX_SECOND_RATE
            || (first.prefilter.pass_rate > MAX_SECOND_RATE && own.has_a_byte())
    };
    let mut useful = Vec::from_iter(others.filter(|other| is_useful(&other.inner.prefilter)));
    // Where the first one's walk back goes far, only a prefilter near the start can skip that text.
    let is_near = |own: &InnerLiteral| own.prefix.iter().all(|stretch| stretch.max.is_some());
    if !is_near(first) {
        useful.sort_by_key(|Point { inner, .. }| {
            !(is_near(inner) && inner.prefilter.pass_rate <= GOOD_SECOND_RATE)
        });
    }
    // One for the other end of the first one's literal would stop at the same places.
    let is_known = |set: ByteSet| {
        near_first
            .iter()
            .any(|own| own.len() <= 4 && set.is_subset(*own))
    };
    useful.sort_by_key(|Point { inner, .. }| {
        let sets = inner.prefilter.probes.iter().map(|probe| probe.passes);
        let bytes = Vec::from_iter(sets.filter(|set| set.len() <= 2));
        bytes.len() > 1 && bytes.into_iter().all(is_known)
    });
    // A text that is full of the first one's classes is as full of a part that mostly tests them too.
    if !first.prefilter.has_a_byte() {
        useful.sort_by_key(|Point { inner, .. }| {
            let probes = &inner.prefilter.probes;
            2 * probes.iter().filter(|probe| is_new(probe)).count() < probes.len()
        });
    }
    useful.into_iter().find_map(|Point { mut inner, target }| {
        // More probes for the same literal would find the same places.
        inner.prefilter.probes.iter().any(is_new).then_some(())?;
        inner.prefilter = Prefilter::choose_thorough(target, tuning).unwrap_or(inner.prefilter);
        inner.prefilter.probes.iter().any(is_new).then_some(inner)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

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
        assert!(matches!(starts("^zebra"), Starts::TextStart(_)));
        assert!(matches!(starts("zebra$"), Starts::TextEnd(_)));
        assert!(matches!(starts("(?m)^zebra"), Starts::Prefilter(_)));
    }
}
