//! The kernels for x86-64.

mod runs;
mod scans;
mod vector;

pub use runs::{run, run_back};
#[cfg(test)]
pub use scans::scan_at_level;
pub use scans::{compact_scan, scan};

use super::VectorLevel;

/// Without `std` nothing says whether the operating system saves the wide registers, so only the
/// target's own features count.
pub fn supported_level() -> VectorLevel {
    macro_rules! has {
        ($($feature:tt),*) => {{
            #[cfg(feature = "std")]
            let found = $(std::is_x86_feature_detected!($feature))&&*;
            #[cfg(not(feature = "std"))]
            let found = cfg!(all($(target_feature = $feature),*));
            found
        }};
    }
    if !has!("avx2", "bmi1", "bmi2") {
        VectorLevel::Sse2
    } else if has!("avx512f", "avx512bw", "avx512vbmi") {
        // VBMI marks the processors that keep their clock speed under 512-bit instructions.
        VectorLevel::Avx512
    } else {
        VectorLevel::Avx2
    }
}
