//! The trees that the planner works on.

use super::{Optimisation, Tuning};
use crate::analysis::{drop_groups, normalize, simplify, trim};
use crate::automata::determinize_operators;
use crate::syntax::{Error, Node, Pattern};

/// The pattern's tree with its operators determinized, and rewritten.
pub fn prepare(pattern: &Pattern, tuning: Tuning) -> Result<Node, Error> {
    let mut root = pattern.root.clone();
    normalize(&mut root);
    determinize_operators(&mut root)?;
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
        root = trim(root);
    }
    rewrite(&mut root, tuning);
    root
}
