//! Space on the stack whose unused part costs nothing to set up.

use core::mem::MaybeUninit;

use crate::table::TRAIL_WORDS;

/// Up to `N` values. The first `len` are initialised.
pub struct InlineVec<T, const N: usize> {
    len: usize,
    items: [MaybeUninit<T>; N],
}

impl<T: Copy, const N: usize> InlineVec<T, N> {
    #[inline(always)]
    pub const fn new() -> Self {
        InlineVec {
            len: 0,
            items: [const { MaybeUninit::uninit() }; N],
        }
    }

    /// Says whether there was room.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> bool {
        let Some(place) = self.items.get_mut(self.len) else {
            return false;
        };
        place.write(item);
        self.len += 1;
        true
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let item = *self.as_mut_slice().last()?;
        self.len -= 1;
        Some(item)
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        // SAFETY: the first `len <= N` items are initialised, and `MaybeUninit<T>` has the layout
        // of `T`.
        unsafe { core::slice::from_raw_parts_mut(self.items.as_mut_ptr().cast(), self.len) }
    }
}

/// A stack of words that forgets its oldest when it is full.
///
/// The `len <= TRAIL_WORDS` words before `top`, counted round the ring, are initialised.
pub struct Trail {
    top: usize,
    len: usize,
    words: [MaybeUninit<usize>; TRAIL_WORDS],
}

impl Trail {
    #[inline(always)]
    pub const fn empty() -> Trail {
        const { assert!(TRAIL_WORDS.is_power_of_two(), "`top` may wrap") };
        Trail {
            top: 0,
            len: 0,
            words: [const { MaybeUninit::uninit() }; TRAIL_WORDS],
        }
    }

    #[inline(always)]
    pub fn push(&mut self, word: usize) {
        self.words[self.top % TRAIL_WORDS].write(word);
        self.top = self.top.wrapping_add(1);
        self.len += usize::from(self.len < TRAIL_WORDS);
    }

    /// The last word that was pushed, unless it has been forgotten.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        self.len = self.len.checked_sub(1)?;
        self.top = self.top.wrapping_sub(1);
        // SAFETY: this was one of the `len` words before `top`.
        Some(unsafe { self.words[self.top % TRAIL_WORDS].assume_init() })
    }
}

/// Lends `task` some zeros on the stack, unless `len` exceeds `N`. Only those are written, and even
/// a debug build holds the space just once.
#[inline(never)]
pub fn with_zeros<T: Copy + Default, const N: usize>(
    len: usize,
    task: &mut dyn FnMut(&mut [T]),
) -> Option<()> {
    let mut space = MaybeUninit::<[T; N]>::uninit();
    let start = (len <= N).then_some(space.as_mut_ptr().cast::<T>())?;
    // SAFETY: `space` holds `N >= len` values, which are written before the slice is made.
    task(unsafe {
        (0..len).for_each(|index| start.add(index).write(T::default()));
        core::slice::from_raw_parts_mut(start, len)
    });
    Some(())
}
