//! Space on the stack whose unused part costs nothing to set up.

use core::mem::MaybeUninit;

/// Up to `N` values. The first `len` are initialised.
pub struct InlineVec<T, const N: usize> {
    len: usize,
    items: [MaybeUninit<T>; N],
}

impl<T: Copy, const N: usize> InlineVec<T, N> {
    #[inline(always)]
    pub fn new() -> Self {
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

/// Lends `task` some zeros on the stack, unless `len` exceeds `N`. Only those are written, and even
/// a debug build holds the space just once.
#[inline(never)]
pub fn with_zeros<const N: usize>(len: usize, task: &mut dyn FnMut(&mut [usize])) -> Option<()> {
    let mut space = MaybeUninit::<[usize; N]>::uninit();
    let start = (len <= N).then_some(space.as_mut_ptr().cast::<usize>())?;
    // SAFETY: `space` holds `N >= len` words, which are written before the slice is made.
    task(unsafe {
        start.write_bytes(0, len);
        core::slice::from_raw_parts_mut(start, len)
    });
    Some(())
}
