//! What a search knows about its starts, besides what its prefilter finds.

use super::{Chosen, Starts, special};
use crate::analysis::{FirstSet, FirstSets, Profile, is_anchored, length};
use crate::plan::needs::Needs;
use crate::plan::options::{Optimisation, Tuning};
use crate::plan::prefilter::Prefilter;
use crate::syntax::{ByteSet, Direction, Haystack, Node};

/// Most fields stand for the engine's way of finding starts that has the same job.
#[derive(Clone, Debug)]
pub struct Refinements {
    pub min_len: usize,
    /// The most bytes in a text, if a match must span it all.
    pub max_len: Option<usize>,
    /// The bytes that no match starts with.
    pub others: ByteSet,
    pub on_boundaries: bool,
    /// The bytes that a text must end in, from the last on.
    pub ending: Option<Profile>,
}

impl Refinements {
    pub(in crate::plan) fn new(
        root: &Node,
        needs: Needs,
        chosen: &Chosen,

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
        Refinements {
            min_len: length.min,
            // The program may run where `usize` is narrower than here.
            max_len: length
                .max
                .filter(|&max| ends_with_text && needs.is_regular && max <= u16::MAX.into()),
            others,
            on_boundaries: is_text
                && first.high != 0
                && !chosen
                    .starts
                    .prefilter()
                    .is_some_and(Prefilter::finds_boundaries),
            ending: (ends_with_text && !matches!(chosen.starts, Starts::SearchStart))
                .then(|| special::ending(root, tuning))
                .flatten(),
        }
    }
}
