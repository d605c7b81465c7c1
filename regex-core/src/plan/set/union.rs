//! One search for several patterns of a set.

use crate::analysis::{as_member, drop_groups, has_empty_loop};
use crate::automata::preferred_match;
use crate::plan::needs::Needs;
use crate::plan::options::{Options, Tuning};
use crate::plan::prepare::rewrite;
use crate::plan::search::Search;
use crate::syntax::{Condition, Error, GroupId, Haystack, Node, Pattern, PatternId};

/// The leftmost-first search among `members`, of which there is at least one.
pub fn search(
    members: Vec<(PatternId, Node)>,
    patterns: &[Pattern],
    haystack: Haystack,
    options: &Options,
) -> Result<Search, (PatternId, Error)> {
    let pattern = |id: PatternId| &patterns[id.0 as usize];
    let irregular = members
        .iter()
        .map(|member| member.0)
        .find(|&id| pattern(id).irregular.is_some());
    let blamed = irregular.unwrap_or(members[0].0);
    let members = members.into_iter().map(|(id, root)| {
        // The backtracker that runs such a set has its own rule for loops that match nothing.
        let keeps_rule =
            irregular.is_some() && pattern(id).irregular.is_none() && has_empty_loop(&root);
        (
            id,
            keeps_rule
                .then(|| preferred_match(&root))
                .flatten()
                .unwrap_or(root),
        )
    });
    let (union, groups) = union(members.collect(), options.tuning);
    let needs = Needs {
        haystack,
        groups,
        is_regular: irregular.is_none(),
        is_set: true,
        is_any_enough: false,
    };
    Search::new(union, pattern(blamed), needs, options).map_err(|error| (blamed, error))
}

/// The alternation of `roots`, each ending in its number, and its count of groups. Only groups
/// that are read remain, renumbered so that no two patterns share one.
pub fn union(roots: Vec<(PatternId, Node)>, tuning: Tuning) -> (Node, usize) {
    let (mut groups, mut subroutines) = (1, 0);
    let branches = roots.into_iter().map(|(id, mut root)| {
        drop_groups(&mut root);
        let shift = groups - 1;
        let mut renumber = |group: &mut GroupId| {
            group.0 += shift;
            groups = groups.max(group.0 + 1);
        };
        root.transform(&mut |mut node| {
            match &mut node {
                Node::Group(group, _) => renumber(group),
                Node::Backref(backref) => renumber(&mut backref.group),
                Node::Conditional(conditional) => {
                    if let Condition::GroupIsSet(group) = &mut conditional.condition {
                        renumber(group);
                    }
                }
                _ => {}
            }
            node
        });
        Node::concat([as_member(root, &mut subroutines), Node::Accept(id)])
    });
    let mut union = Node::alternate(branches.collect::<Vec<_>>());
    rewrite(&mut union, tuning);
    (union, groups as usize)
}
