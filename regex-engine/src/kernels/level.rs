//! The instruction set that prefilters use.

use core::sync::atomic::{AtomicU8, Ordering};

/// An instruction set. Each of x86-64 includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VectorLevel {
    Portable = 1,
    Sse2,
    Avx2,
    Avx512,
    Neon,
    Simd128,
}

/// Elsewhere the target decides the level.
const IS_CHOSEN_AT_RUN_TIME: bool = cfg!(target_arch = "x86_64");

/// Zero until the processor has been asked. Never above what the processor supports.
static LEVEL: AtomicU8 = AtomicU8::new(0);

/// The level that prefilters use now.
#[inline(always)]
pub fn vector_level() -> VectorLevel {
    if !IS_CHOSEN_AT_RUN_TIME {
        return super::native::supported_level();
    }
    known_level().unwrap_or_else(|| limit_vector_level(VectorLevel::Avx512))
}

/// The same, unless the processor has not been asked yet.
#[inline(always)]
pub(super) fn known_level() -> Option<VectorLevel> {
    match LEVEL.load(Ordering::Relaxed) {
        4 => Some(VectorLevel::Avx512),
        3 => Some(VectorLevel::Avx2),
        2 => Some(VectorLevel::Sse2),
        1 => Some(VectorLevel::Portable),
        _ => None,
    }
}

/// Whether the kernels that only AVX-512 has can run.
#[inline(always)]
pub fn has_wide_look_ups() -> bool {
    cfg!(all(
        target_arch = "x86_64",
        not(regex_aot_portable),
        not(regex_aot_no_avx512)
    )) && vector_level() == VectorLevel::Avx512
}

/// Makes all prefilters use the best supported level up to `limit`, and returns it. For tests and
/// benchmarks. Only x86-64 has more than one level.
#[cold]
pub fn limit_vector_level(limit: VectorLevel) -> VectorLevel {
    if !IS_CHOSEN_AT_RUN_TIME {
        return super::native::supported_level();
    }
    let level = super::native::supported_level().min(limit);
    LEVEL.store(level as u8, Ordering::Relaxed);
    level
}
