//! The kernels for x86-64.

mod prefilter;
mod runs;
mod vector;

#[cfg(test)]
pub use prefilter::prefilter_at_level;
pub use prefilter::{compact_prefilter, prefilter};
pub use runs::{run, run_back};

use core::arch::x86_64::{__cpuid, __cpuid_count, _xgetbv};

use super::VectorLevel;

/// Asks the processor itself, which needs no `std` and is far less code than `std`'s detection.
pub fn supported_level() -> VectorLevel {
    const XSAVE_AND_AVX: u32 = 1 << 27 | 1 << 28;
    const BMI_AND_AVX2: u32 = 1 << 3 | 1 << 5 | 1 << 8;
    const AVX512_F_AND_BW: u32 = 1 << 16 | 1 << 30;
    /// VBMI marks the processors that keep their clock speed under 512-bit instructions.
    const AVX512_VBMI: u32 = 1 << 1;
    const SAVES_YMM: u64 = 0b110;
    const SAVES_ZMM: u64 = 0b1110_0110;

    let can_ask = !cfg!(any(miri, target_env = "sgx"));
    if !can_ask || __cpuid(0).eax < 7 || __cpuid(1).ecx & XSAVE_AND_AVX != XSAVE_AND_AVX {
        return VectorLevel::Sse2;
    }
    // SAFETY: the operating system has enabled `xgetbv`, as just checked.
    let (saved, features) = (unsafe { _xgetbv(0) }, __cpuid_count(7, 0));
    let has =
        |bits: u32, registers: u64| features.ebx & bits == bits && saved & registers == registers;
    if !has(BMI_AND_AVX2, SAVES_YMM) {
        VectorLevel::Sse2
    } else if has(AVX512_F_AND_BW, SAVES_ZMM) && features.ecx & AVX512_VBMI != 0 {
        VectorLevel::Avx512
    } else {
        VectorLevel::Avx2
    }
}
