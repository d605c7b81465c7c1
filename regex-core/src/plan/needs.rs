//! What a caller needs from a search, and the errors of one that cannot be had.

use crate::syntax::{Error, Haystack, Pattern};

pub(super) const ENABLE_ALLOC: &str = "enable the `alloc` feature of regex-aot";

/// What the caller needs from a search.
#[derive(Clone, Copy, Debug)]
pub struct Needs {
    pub haystack: Haystack,
    /// The groups of the tree, group 0 included.
    pub groups: usize,
    pub is_regular: bool,
    /// The tree is a set's, with a [`Node::Accept`] for each pattern.
    pub is_set: bool,
    /// It is asked only whether there is a match, and where one ends.
    pub is_any_enough: bool,
}

impl Needs {
    pub(super) fn with_groups(pattern: &Pattern) -> Needs {
        Needs {
            haystack: pattern.haystack,
            groups: pattern.group_names.len(),
            is_regular: pattern.irregular.is_none(),
            is_set: false,
            is_any_enough: false,
        }
    }

    /// An irregular pattern keeps its numbering, since it may read its own groups.
    pub(super) fn without_groups(pattern: &Pattern) -> Needs {
        let needs = Needs::with_groups(pattern);
        Needs {
            groups: if needs.is_regular { 1 } else { needs.groups },
            ..needs
        }
    }

    pub(super) fn any_match(pattern: &Pattern) -> Needs {
        Needs {
            is_any_enough: true,
            ..Needs::without_groups(pattern)
        }
    }
}

pub(super) fn whole_pattern(pattern: &Pattern, message: &str, help: &str) -> Error {
    Error::new(0..pattern.source.len(), message).with_help(help)
}

pub(super) fn too_large(pattern: &Pattern) -> Error {
    whole_pattern(
        pattern,
        "this pattern's automaton would be too large",
        "lower the counts of its repetitions",
    )
}

pub(super) fn lacks_heap(pattern: &Pattern) -> Error {
    let Some((span, name)) = &pattern.irregular else {
        return whole_pattern(
            pattern,
            "this pattern is so large that a search could need the heap",
            ENABLE_ALLOC,
        );
    };
    let message = format!("this pattern could need the heap to backtrack, because it has {name}");
    Error::new(span.clone(), message).with_help(format!("{ENABLE_ALLOC}, or bound its repetitions"))
}
