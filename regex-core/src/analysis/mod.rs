//! Facts about a tree, and rewrites that keep its meaning.

mod absorb;
mod atomic;
mod contexts;
mod factor;
mod facts;
mod first_set;
mod lines;
mod profile;
mod reading;
mod rereading;
mod rewrite;
mod satisfy;
mod skip;
mod subroutines;

pub use absorb::{absorb_after_greedy_runs, absorb_into_runs};
pub use atomic::for_running_backward;
pub use contexts::{contexts_covered, contexts_of};
pub use facts::{
    Length, char_length, classes_and_looks, has_empty_loop, is_anchored, is_nullable, length,
    prefers_reading, referenced_groups, size, starts_with_search,
};
pub use first_set::{FirstSet, FirstSets};
pub use lines::within_lines;
pub use profile::{Profile, REACH, profile_before, profiles_after};
pub use reading::{all_that_is_read, read_behind};
pub use rereading::rereading_look_aheads;
pub use rewrite::{drop_groups, normalize, simplify, trim};
pub use satisfy::matches_nothing;
pub use skip::{starts_behind, up_to_skips};
pub use subroutines::{as_member, subroutines, with_calls_written_out};

/// The tree of a pattern on text.
#[cfg(test)]
pub(crate) fn tree(source: &str) -> crate::syntax::Node {
    crate::syntax::parse(source, crate::syntax::Haystack::Text)
        .unwrap()
        .root
}
