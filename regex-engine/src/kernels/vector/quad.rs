//! Four vectors of 16 bytes as one, so that a loop's branch and a mask's extraction are paid once
//! for 64 bytes.

use super::narrow_vector::Narrow;
use super::{Mask, Vector};
use crate::kernels::probe::Probe;

#[derive(Clone, Copy)]
pub struct Quad<V>([V; 4]);

/// A quad of `$part`, for each index `$index`.
macro_rules! each {
    (|$index:ident| $part:expr) => {
        each!($index, $part, 0 1 2 3)
    };
    ($index:ident, $part:expr, $($number:literal)*) => {
        Quad([$({
            let $index: usize = $number;
            $part
        }),*])
    };
}

macro_rules! lane_by_lane {
    ($($method:ident)*) => {$(
        #[inline(always)]
        unsafe fn $method(self, other: Self) -> Self {
            // SAFETY: the caller vouches for the instruction set.
            unsafe { each!(|part| self.0[part].$method(other.0[part])) }
        }
    )*};
}

impl<V: Narrow> Vector for Quad<V> {
    const LANES: usize = 64;
    type Mask = Self;

    lane_by_lane!(differs or and min);

    #[inline(always)]
    unsafe fn load(bytes: *const u8) -> Self {
        // SAFETY: the caller vouches for the instruction set and for 64 bytes.
        unsafe { each!(|part| V::load(bytes.add(16 * part))) }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        Quad([unsafe { V::splat(byte) }; 4])
    }

    #[inline(always)]
    unsafe fn look_up(self, probe: Probe<'_>) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { each!(|part| self.0[part].look_up(probe)) }
    }

    #[inline(always)]
    unsafe fn zeros(self) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { each!(|part| self.0[part].zeros()) }
    }
}

impl<V: Narrow> Mask for Quad<V> {
    #[inline(always)]
    fn without(self, other: Self) -> Self {
        each!(|part| self.0[part].without(other.0[part]))
    }

    /// Most blocks have no candidate, which is cheaper to learn than the bits are.
    #[inline(always)]
    fn bits(self) -> u64 {
        let [first, second, third, fourth] = self.0;
        // SAFETY: every processor of the target has a baseline vector.
        let any = unsafe { first.or(second).or(third.or(fourth)) };
        if any.is_zero() {
            0
        } else {
            V::bits_of_four(self.0)
        }
    }
}
