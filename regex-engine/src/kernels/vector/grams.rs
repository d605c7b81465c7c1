//! The filter of literals, written once for every vector. It hashes a gram in each 32-bit word.

use core::ops::Range;

use super::super::grams::{FIRST_CARRY, LAG, WINDOW, Window};
use super::{Mask, Vector};
use crate::table::corrupt;
use crate::table::grams::{GRAM_MULTIPLIER, GRAM_SHIFT, GramFilter};

/// A vector of at most [`WINDOW`] bytes, as little-endian words of 32 bits.
///
/// Every method is unsafe to call unless the processor has the type's instruction set.
pub trait Words: Vector {
    unsafe fn splat_word(word: u32) -> Self;
    unsafe fn times(self, other: Self) -> Self;
    unsafe fn left(self, bits: u32) -> Self;
    unsafe fn right(self, bits: u32) -> Self;
    /// The last word of `earlier`, and then all of its own but the last.
    unsafe fn after(self, earlier: Self) -> Self;
    /// The word of `table` at each word's offset.
    ///
    /// # Safety
    /// Each offset is below 2³¹, and has four readable bytes.
    unsafe fn gather(self, table: *const u8) -> Self;
    /// # Safety
    /// `LANES` bytes are writable at `bytes`.
    unsafe fn store(self, bytes: *mut u8);
    /// The bytes from `at` on, with zeros past the end. `at` is less than a window past it.
    unsafe fn load_to_end(haystack: &[u8], at: usize) -> Self;
}

/// One table of the filter.
#[derive(Clone, Copy)]
struct Table<'a, V> {
    entries: &'a [u8],
    gram_mask: V,
    /// The offset of the last entry.
    last: V,
}

impl<'a, V: Words> Table<'a, V> {
    /// # Safety
    /// The processor has the instruction set of `V`.
    #[inline(always)]
    unsafe fn new(entries: &'a [u8], gram_mask: u32) -> Self {
        let Some(last) = entries.len().checked_sub(4) else {
            corrupt()
        };
        // SAFETY: the caller vouches for the instruction set.
        unsafe {
            Table {
                entries,
                gram_mask: V::splat_word(gram_mask),
                last: V::splat_word(last as u32),
            }
        }
    }

    #[inline(always)]
    fn look_up(self, grams: V) -> V {
        // SAFETY: whoever made the table vouched for the instruction set. The shift leaves an offset
        // small, and it has no bit that `last` lacks. So it leaves four bytes of the table.
        unsafe {
            let product = grams
                .and(self.gram_mask)
                .times(V::splat_word(GRAM_MULTIPLIER));
            product
                .right(GRAM_SHIFT)
                .and(self.last)
                .gather(self.entries.as_ptr())
        }
    }
}

/// See [`GramFilter::next_window`]. `SHORT` says whether the filter has short grams.
///
/// # Safety
/// The processor has the instruction set of `V`.
#[inline(always)]
pub unsafe fn find_window<V: Words, const SHORT: bool>(
    filter: &GramFilter<'_>,
    haystack: &[u8],
    starts: Range<usize>,
    ruled_out: &mut [u8; WINDOW],
) -> Window {
    const { assert!(WINDOW % V::LANES == 0) };
    // SAFETY: the caller vouches for the instruction set. A plain load has `LANES` bytes after it, as
    // tested beside it, and a store starts at a multiple of `LANES` below `WINDOW`.
    unsafe {
        let long = Table::<V>::new(filter.grams, filter.gram_mask);
        let short = if SHORT {
            Table::new(filter.short_grams, filter.short_mask)
        } else {
            long
        };
        macro_rules! entries {
            ($grams:expr) => {{
                let grams = $grams;
                if SHORT {
                    long.look_up(grams).or(short.look_up(grams))
                } else {
                    long.look_up(grams)
                }
            }};
        }
        let (mut at, limit) = (starts.start, starts.end.min(haystack.len()) + LAG);
        let mut carries = V::splat_word(FIRST_CARRY);
        while at < limit {
            let (mut candidates, mut lane) = (0, 0);
            while lane < WINDOW && at + lane < limit {
                // Each of the four has every fourth gram.
                let [a, b, c, d] = if at + lane + V::LANES + LAG <= haystack.len() {
                    let text = haystack.as_ptr().add(at + lane);
                    [
                        V::load(text),
                        V::load(text.add(1)),
                        V::load(text.add(2)),
                        V::load(text.add(3)),
                    ]
                } else {
                    let (own, next) = (
                        V::load_to_end(haystack, at + lane),
                        V::load_to_end(haystack, at + lane + 4),
                    );
                    [
                        own,
                        own.right(8).or(next.left(24)),
                        own.right(16).or(next.left(16)),
                        own.right(24).or(next.left(8)),
                    ]
                };
                let (a, b, c, d) = (entries!(a), entries!(b), entries!(c), entries!(d));
                let own = a.or(b.left(8)).or(c.left(16).or(d.left(24)));
                let spilt = b.right(24).or(c.right(16)).or(d.right(8));
                let outcome = own.or(spilt.after(carries));
                outcome.store(ruled_out.as_mut_ptr().add(lane));
                let empty = outcome.differs(V::splat(0xFF)).zeros().bits();
                candidates |= (empty ^ u64::MAX >> (64 - V::LANES)) << lane;
                (carries, lane) = (spilt, lane + V::LANES);
            }
            candidates &= u64::MAX >> (WINDOW - (limit - at).min(WINDOW));
            if candidates != 0 {
                return Window { at, candidates };
            }
            at += WINDOW;
        }
        Window { at, candidates: 0 }
    }
}

/// [`Words::gather`] by a load for each of `N` words.
///
/// # Safety
/// As for that, and `V` has `N` words.
#[inline(always)]
pub unsafe fn load_each<V: Words, const N: usize>(offsets: V, table: *const u8) -> V {
    let mut words = [0u32; N];
    // SAFETY: the caller vouches for the instruction set, the offsets and the size.
    unsafe {
        offsets.store(words.as_mut_ptr().cast());
        let (mut entries, mut index) = ([0u32; N], 0);
        while index < N {
            // On x86-64, a load takes fewer operations than the extraction that would replace it.
            let offset = match cfg!(target_arch = "x86_64") {
                true => words.as_ptr().add(index).read_volatile(),
                false => words[index],
            };
            entries[index] = table.add(offset as usize).cast::<u32>().read_unaligned();
            index += 1;
        }
        V::load(entries.as_ptr().cast())
    }
}
