//! What a search knows about its starts, besides what its prefilter finds.

use super::{Chosen, Starts, special};
use crate::analysis::{FirstSet, FirstSets, Profile, is_anchored, length};
use crate::plan::needs::Needs;
use crate::plan::options::{Optimisation, Tuning};
use crate::plan::prefilter::Prefilter;
use crate::syntax::{ByteSet, Class, Direction, Haystack, Node};

/// A class with more ranges than this is too ragged for the probes of a prefilter to follow.
const MAX_PROBED_RANGES: usize = 12;

/// Most fields stand for the engine's way of finding starts that has the same job.
#[derive(Clone, Debug)]
pub struct Refinements {
    pub min_len: usize,
    /// The most bytes in a text, if a match must span it all.
    pub max_len: Option<usize>,
    /// The bytes that no match starts with.
    pub others: ByteSet,
    /// Without a prefilter, it passes over those.
    pub passes_others: bool,
    /// The bytes of a leading run, of which the prefilter passes only the first.
    pub run: Option<ByteSet>,
    pub on_boundaries: bool,
    pub adds_text_start: bool,
    /// The class that every match starts with, if probes cannot follow it.
    pub ragged: Option<Class>,
    /// The bytes that a text must end in, from the last on.
    pub ending: Option<Profile>,
}

impl Refinements {
    pub(in crate::plan) fn new(
        root: &Node,
        needs: Needs,
        chosen: &Chosen,
        has_attempts: bool,
        tuning: Tuning,
    ) -> Refinements {
        let first = FirstSets::new(root).first(root, FirstSet::ANY).bytes;
        let (length, is_text) = (length(root), needs.haystack == Haystack::Text);
        let others = !if is_text {
            first & !ByteSet::CONTINUATION
        } else {
            first
        };
        // A set's other searches share its starts.
        let ends_with_text = !needs.is_set
            && !root.has_skip()
            && is_anchored(root, Direction::Backward)
            && tuning.uses(Optimisation::EndAnchor);
        let skips_classes = has_attempts && tuning.uses(Optimisation::ClassSkip);
        let is_ragged =
            |class: &&Class| !class.kinds().are_whole() && class.ranges().len() > MAX_PROBED_RANGES;
        Refinements {
            min_len: length.min,
            // The program may run where `usize` is narrower than here.
            max_len: length
                .max
                .filter(|&max| ends_with_text && needs.is_regular && max <= u16::MAX.into()),
            others,
            passes_others: skips_classes && others.low != 0,
            run: chosen.finds_run_starts.then_some(first),
            on_boundaries: is_text
                && first.high != 0
                && !chosen
                    .starts
                    .prefilter()
                    .is_some_and(Prefilter::finds_boundaries),
            adds_text_start: chosen.adds_text_start,
            ragged: first_class(root)
                .filter(is_ragged)
                .filter(|_| skips_classes)
                .cloned(),
            ending: (ends_with_text && !matches!(chosen.starts, Starts::SearchStart))
                .then(|| special::ending(root, tuning))
                .flatten(),
        }
    }
}

/// The class that every match starts with, if there is one.
fn first_class(node: &Node) -> Option<&Class> {
    match node {
        Node::Class(class) => Some(class),
        Node::Concat(parts) => {
            first_class(parts.iter().find(|part| !matches!(part, Node::Look(_)))?)
        }
        Node::Group(_, body) => first_class(body),
        Node::Repeat(repeat) if repeat.min > 0 => first_class(&repeat.body),
        _ => None,
    }
}
