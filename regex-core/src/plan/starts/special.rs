//! What a pattern's last bytes or a leading copy say about its starts.

use regex_aot_engine::prefilter::ending::ENDING_LEN;

use super::without_groups;
use crate::analysis::{Profile, is_anchored, profile_before};
use crate::plan::options::{Optimisation, Tuning};
use crate::plan::prefilter::Script;
use crate::syntax::{Contexts, Direction, Fold, Node};

/// A test that most texts pass only adds a branch.
const MAX_ENDING_RATE: f32 = 0.6;

/// The last bytes of every match, from the last on, if it ends with the text and they rule out much.
///
/// It is sound because those are the text's last bytes too: `.*\.rs$` needs no attempt in `main.c`.
pub(super) fn ending(root: &Node, tuning: Tuning) -> Option<Profile> {
    if !is_anchored(root, Direction::Backward) || !tuning.uses(Optimisation::Ending) {
        return None;
    }
    let (mut profile, script) = (
        profile_before(without_groups(root).parts(), Contexts::ALL),
        Script::of(root),
    );
    profile.truncate(ENDING_LEN);
    let rate: f32 = profile.iter().map(|&bytes| script.share(bytes)).product();
    (rate <= MAX_ENDING_RATE).then_some(profile)
}

/// If every match begins with a character and an exact copy of it: whether that can take several
/// bytes. See the engine's `Doubled`.
pub(super) fn doubled(root: &Node, tuning: Tuning) -> Option<bool> {
    fn leading(node: &Node) -> &Node {
        match node {
            Node::Concat(parts) if !parts.is_empty() => leading(&parts[0]),
            Node::Repeat(repeat) if repeat.min > 0 => leading(&repeat.body),
            Node::Atomic(body) => leading(body),
            other => other,
        }
    }
    match root.parts() {
        [Node::Group(group, body), next, ..] if tuning.uses(Optimisation::Doubled) => {
            match (&**body, leading(next)) {
                (Node::Class(class), Node::Backref(copy))
                    if copy.group == *group && copy.fold == Fold::Exact =>
                {
                    Some(class.is_wide())
                }
                _ => None,
            }
        }
        _ => None,
    }
}
