//! The trees that the planner works on.

use super::options::{Optimisation, Tuning};
use crate::analysis::{
    absorb_after_greedy_runs, absorb_into_runs, drop_groups, length, normalize, simplify, trim,
};
use crate::automata::determinize_operators;
use crate::syntax::{Error, Node, Pattern};

/// Whether a greedy repetition with these counts can read far past where a lazy one stops.
pub(super) fn is_wide_window(min: usize, max: Option<usize>) -> bool {
    /// With less room than half a line, it gives back about as soon as a lazy one gets there.
    const WIDE_WINDOW: usize = 40;
    max.is_none_or(|max| max - min >= WIDE_WINDOW)
}

/// The same for one whose every iteration takes a word or more.
pub(super) fn has_many_rounds(min: usize, max: Option<usize>) -> bool {
    /// So many words are half a line too.
    const MANY_ROUNDS: usize = 5;
    max.is_none_or(|max| max - min >= MANY_ROUNDS)
}

/// The pattern's tree with its operators determinized, and rewritten.
pub fn prepare(pattern: &Pattern, tuning: Tuning) -> Result<Node, Error> {
    let mut root = pattern.root.clone();
    normalize(&mut root);
    determinize_operators(&mut root)?;
    if pattern.irregular.is_none() && tuning.uses(Optimisation::Rewrite) {
        absorb_after_greedy_runs(&mut root);
    }
    rewrite(&mut root, tuning);
    Ok(root)
}

pub(super) fn rewrite(root: &mut Node, tuning: Tuning) {
    if tuning.uses(Optimisation::Rewrite) {
        simplify(root);
    }
}

/// A tree that matches in the same texts as `root`, with what cannot affect that left out.
pub(super) fn for_any_match(root: &Node, pattern: &Pattern, tuning: Tuning) -> Node {
    let mut root = root.clone();
    drop_groups(&mut root);
    if pattern.irregular.is_none() && tuning.uses(Optimisation::Rewrite) {
        root = trim(for_any_span(&root, tuning).unwrap_or(root));
    }
    rewrite(&mut root, tuning);
    root
}

/// A simpler tree that matches the same spans as the regular `root`, if there is one. It may prefer others.
pub(super) fn for_any_span(root: &Node, tuning: Tuning) -> Option<Node> {
    let mut plain = tuning.uses(Optimisation::Rewrite).then(|| root.clone())?;
    drop_groups(&mut plain);
    let mut simpler = plain.clone();
    absorb_into_runs(&mut simpler);
    (simpler != plain).then_some(simpler)
}

/// Makes the long repetitions of a regular tree lazy. It matches in the same texts, and reads no
/// further than it must: `^.*x` stops at the first `x`.
pub(super) fn make_lazy(root: &mut Node) {
    root.transform(&mut |mut node| {
        if let Node::Repeat(repeat) = &mut node {
            let (min, max) = (repeat.min as usize, repeat.max.map(|max| max as usize));
            let is_long = length(&repeat.body).max.is_none() && has_many_rounds(min, max);
            repeat.greedy &= !is_wide_window(min, max) && !is_long;
        }
        node
    });
}
