//! Finds the later starts that a failed attempt rules out.

use super::{Part, Sequence, Skips};
use crate::analysis::{FirstSet, FirstSets, contexts_of};
use crate::syntax::{ByteSet, Class, Haystack, Look, Node};

/// A start inside a leading run can reach only ends that the run's own start has tried. If `\w+=`
/// fails at the `a` of `abc;`, it fails at `b` and `c` too. The same holds with one of the run's
/// members before it, as in an identifier. It does not hold if a reference reads the run: `(\w+) \1`
/// matches `ab b` from its second letter.
pub(super) fn mark(main: &mut Sequence, haystack: Haystack, has_references: bool) {
    let (mut looks, mut head) = (Look::ALWAYS, None);
    for part in main {
        match part {
            Part::Look(look) if head.is_none() => looks = looks.and(*look),
            Part::One(class) if head.is_none() => head = Some(class.clone()),
            Part::Save(_) | Part::Open(_) => {}
            Part::Peek { .. } if head.is_none() && !has_references => {}
            Part::Run(run) if head.as_ref().is_none_or(|head| head.is_within(&run.class)) => {
                let contexts = contexts_of(&run.class);
                let starts_inside = looks.and(Look::between(contexts, contexts)) != Look::NEVER;
                // An empty run can start inside a character, where the longer one never ends.
                let splits = haystack == Haystack::Bytes
                    && head.is_none()
                    && run.min == 0
                    && run.class.is_wide();
                let covers =
                    run.max != Some(run.min) && !splits && (!has_references || !starts_inside);
                run.skips = if covers {
                    Skips::Always
                } else if run.min > 1 && head.is_none() {
                    Skips::WhenShort
                } else {
                    Skips::Nothing
                };
                return;
            }
            _ => return,
        }
    }
}

/// A run at the start of a failed attempt, in which no match starts except at one of `stops`.
#[derive(Clone, Debug)]
pub struct FailedRun {
    pub class: Class,
    pub stops: ByteSet,
}

/// The same holds for a run that begins a leading loop, unless the loop is left out. If
/// `(?:\w+ ){0,9}the` fails at the start of `bathe`, only its `t` is worth another attempt.
pub(super) fn in_leading_loop(root: &Node, first_sets: &FirstSets) -> Option<FailedRun> {
    /// The first node of a sequence, and what must start the rest of it.
    fn split_first<'n>(
        node: &'n Node,
        after: FirstSet,
        first_sets: &FirstSets,
    ) -> (&'n Node, FirstSet) {
        match node {
            Node::Group(_, body) => split_first(body, after, first_sets),
            Node::Concat(parts) if !parts.is_empty() => split_first(
                &parts[0],
                first_sets.first_of_sequence(&parts[1..], after),
                first_sets,
            ),
            other => (other, after),
        }
    }
    let (Node::Repeat(outer), after) = split_first(root, FirstSet::ANY, first_sets) else {
        return None;
    };
    let (Node::Repeat(run), _) = split_first(&outer.body, FirstSet::ANY, first_sets) else {
        return None;
    };
    let stops = if outer.min == 0 {
        after.bytes
    } else {
        ByteSet::EMPTY
    };
    match &run.body {
        Node::Class(class)
            if run.min > 0 && run.max.is_none() && !class.first_bytes().is_subset(stops) =>
        {
            Some(FailedRun {
                class: class.clone(),
                stops,
            })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    fn stops(source: &str) -> Option<ByteSet> {
        let root = tree(source);
        in_leading_loop(&root, &FirstSets::new(&root)).map(|run| run.stops)
    }

    #[test]
    fn a_failed_loop_leaves_only_the_starts_that_go_round_it() {
        assert_eq!(stops("(?:[a-z]+ ){0,9}the"), Some(ByteSet::single(b't')));
        assert_eq!(stops("(?:[a-z]+ )+the"), Some(ByteSet::EMPTY));
        assert_eq!(stops("(?:[a-z]{1,3} )+the"), None);
        assert_eq!(stops(r"\B(?:[a-z]+ )+the"), None);
    }
}
