//! The only `unsafe` code, behind functions that are safe for any arguments.
//!
//! Each vector kernel has a portable twin, which other targets use and which the tests compare it
//! with. `--cfg regex_aot_portable` selects the twins everywhere.

mod byte_set;
mod level;
mod portable;
mod prefilter;
mod stack_space;
#[cfg(all(test, unix, target_arch = "x86_64", not(regex_aot_portable)))]
mod tests;
#[cfg(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(regex_aot_portable)
))]
mod x86;

#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(regex_aot_portable)
)))]
use portable as native;
#[cfg(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(regex_aot_portable)
))]
use x86 as native;

pub use byte_set::{ByteSet, ConstMembers, Members};
pub use level::{VectorLevel, limit_vector_level, vector_level};
pub use prefilter::{AnyShape, Candidates, FixedShape, Prefilter};
pub use stack_space::{InlineVec, Trail, with_zeros};
