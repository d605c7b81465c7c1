//! The kernels for x86-64.

#[macro_use]
mod vector;
mod avx2;
#[cfg(not(regex_aot_no_avx512))]
pub(super) mod avx512;
#[cfg(not(regex_aot_no_avx512))]
pub(super) mod avx512_dfa;
pub(super) mod grams;
mod prefilter;

pub use super::vector::runs::{run, run_back};
pub use super::vector::set_runs::{set_run, set_run_back};
pub use grams::gram_window;
pub use prefilter::prefilter;
#[cfg(test)]
pub use prefilter::prefilter_at_level;

use core::arch::x86_64::{__cpuid_count, _xgetbv, CpuidResult};

use super::VectorLevel;

pub type Base = core::arch::x86_64::__m128i;
pub type Marks = u32;

/// Asks the processor itself, which needs no `std` and is far less code than `std`'s detection.
pub fn supported_level() -> VectorLevel {
    const XSAVE_AND_AVX: u32 = 1 << 27 | 1 << 28;

    let can_ask = !cfg!(any(miri, target_env = "sgx"));
    if !can_ask || cpuid(0).eax < 7 {
        return VectorLevel::Sse2;
    }
    let basic = cpuid(1).ecx;
    if basic & XSAVE_AND_AVX != XSAVE_AND_AVX {
        return VectorLevel::Sse2;
    }
    // SAFETY: the operating system has enabled `xgetbv`, as just checked.
    let (saved, extended) = (unsafe { _xgetbv(0) }, cpuid(7));
    level_of([basic, extended.ebx, extended.ecx, saved as u32])
}

/// The level for ECX of `cpuid(1)`, EBX and ECX of `cpuid(7)`, and the registers that the system saves.
///
/// A level needs each feature that its kernels enable, and each that rustc takes those to imply. A
/// hypervisor can hide any one of them.
pub(super) fn level_of(reported: [u32; 4]) -> VectorLevel {
    const SSE3_TO_SSE4_2_AND_POPCNT: u32 = 1 | 1 << 9 | 1 << 19 | 1 << 20 | 1 << 23;
    const FMA_AND_F16C: u32 = 1 << 12 | 1 << 29;
    const BMI_AND_AVX2: u32 = 1 << 3 | 1 << 5 | 1 << 8;
    const AVX512_F_BW_AND_VL: u32 = 1 << 16 | 1 << 30 | 1 << 31;
    /// VBMI marks the processors that keep their clock speed under 512-bit instructions.
    const AVX512_VBMI_1_AND_2: u32 = 1 << 1 | 1 << 6;
    const SAVES_YMM: u32 = 0b110;
    const SAVES_ZMM: u32 = 0b1110_0110;

    let has = |bits: [u32; 4]| (0..4).all(|word| reported[word] & bits[word] == bits[word]);
    if !has([SSE3_TO_SSE4_2_AND_POPCNT, BMI_AND_AVX2, 0, SAVES_YMM]) {
        VectorLevel::Sse2
    } else if !cfg!(regex_aot_no_avx512)
        && has([
            FMA_AND_F16C,
            AVX512_F_BW_AND_VL,
            AVX512_VBMI_1_AND_2,
            SAVES_ZMM,
        ])
    {
        VectorLevel::Avx512
    } else {
        VectorLevel::Avx2
    }
}

#[allow(unused_unsafe, reason = "newer compilers know that it is safe")]
fn cpuid(leaf: u32) -> CpuidResult {
    // SAFETY: every x86-64 processor has the instruction.
    unsafe { __cpuid_count(leaf, 0) }
}
