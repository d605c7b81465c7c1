//! Finds the later starts that a failed attempt rules out.

use super::{Part, Sequence, Skips};
use crate::analysis::contexts_of;
use crate::syntax::{Class, Haystack, Look};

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
            Part::Run(run) if head.as_ref().is_none_or(|head| is_within(head, &run.class)) => {
                let contexts = contexts_of(&run.class);
                let starts_inside = looks.and(Look::between(contexts, contexts)) != Look::NEVER;
                // An empty run can start inside a character, where the longer one never ends.
                let splits = haystack == Haystack::Bytes
                    && head.is_none()
                    && run.min == 0
                    && run.class.is_wide();
                let covers = run.max.is_none() && !splits && (!has_references || !starts_inside);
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

fn is_within(class: &Class, other: &Class) -> bool {
    let is_comparable = class.unit() == other.unit() || class.first_bytes().high == 0;
    is_comparable && class.difference(other).is_empty()
}
