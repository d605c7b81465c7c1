//! The only `unsafe` code, behind functions that are safe for any arguments.
//!
//! Each vector kernel has a portable twin, which other targets use and which the tests compare it
//! with. `--cfg regex_aot_portable` selects the twins everywhere, and `build.rs` sets it for x86-64
//! without SSE2.

mod byte_set;
#[cfg_attr(not(regex_aot_shared_cache), path = "cache_on_stack.rs")]
pub mod cache_memory;
mod dfa;
mod grams;
mod letters;
mod level;
mod portable;
mod prefilter;
mod probe;
mod retries;
mod stack_space;
#[cfg(all(test, any(unix, target_arch = "wasm32")))]
mod tests;

// The module for the target's instruction set. `native.rs` serves the targets that have none.
#[cfg_attr(
    all(not(regex_aot_portable), target_arch = "x86_64"),
    path = "x86/mod.rs"
)]
#[cfg_attr(
    all(
        not(regex_aot_portable),
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    ),
    path = "neon.rs"
)]
#[cfg_attr(
    all(
        not(regex_aot_portable),
        target_arch = "wasm32",
        target_feature = "simd128"
    ),
    path = "simd128.rs"
)]
mod native;
#[cfg(all(
    not(regex_aot_portable),
    any(
        target_arch = "x86_64",
        all(
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little"
        ),
        all(target_arch = "wasm32", target_feature = "simd128")
    )
))]
mod vector;

pub use byte_set::{ByteSet, ConstMembers, Members, Table};
pub use dfa::Stepper;
pub use grams::{LAG, WINDOW, Window};
pub(crate) use letters::LetterBlock;
pub use level::{VectorLevel, has_wide_look_ups, limit_vector_level, vector_level};
pub use prefilter::{Candidates, FixedShape, Prefilter};
pub use stack_space::{InlineVec, Trail, with_zeros};
