//! Facts about a tree, and rewrites that keep its meaning.

mod commitments;
mod factor;
mod facts;
mod lines;
mod next;
mod profile;
mod rewrite;
mod satisfy;
mod sides;

pub use commitments::without_commitments;
pub use facts::{
    Length, char_length, classes_and_looks, has_empty_loop, is_anchored, is_nullable, length,
    referenced_groups, size,
};
pub use lines::within_lines;
pub use next::{Follow, Next};
pub use profile::{Profile, profile_before, profiles_after};
pub use rewrite::{drop_groups, normalize, simplify, trim};
pub use satisfy::matches_nothing;
pub use sides::{sides_covered, sides_of};
