//! A slice whose length is fixed when it is made, kept off the heap when it is short.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

use regex_aot_engine::table::{corrupt, head};

/// One on the heap also holds an `Extra`, which so costs an inline one nothing.
pub(crate) enum Buffer<T, const INLINE: usize, Extra = ()> {
    Inline {
        len: usize,
        items: [T; INLINE],
        extra: PhantomData<Extra>,
    },
    #[cfg(feature = "alloc")]
    Heap(Box<[T]>, Extra),
}

impl<T: Item, const INLINE: usize, Extra: Default> Buffer<T, INLINE, Extra> {
    /// Whether this build can make a buffer of `len` items.
    pub(crate) const fn can_hold(len: usize) -> bool {
        cfg!(feature = "alloc") || len <= INLINE
    }

    /// The caller has checked [`Self::can_hold`], at compile time.
    #[inline]
    pub(crate) fn zeroed(len: usize) -> Self {
        #[cfg(feature = "alloc")]
        if len > INLINE {
            return Buffer::Heap(T::zeroed_on_heap(len), Extra::default());
        }
        Buffer::Inline {
            len,
            items: [T::default(); INLINE],
            extra: PhantomData,
        }
    }
}

/// What a buffer holds. The work on the heap is not generic, so that no user's crate compiles it.
pub(crate) trait Item: Copy + Default {
    #[cfg(feature = "alloc")]
    fn zeroed_on_heap(len: usize) -> Box<[Self]>;
    #[cfg(feature = "alloc")]
    fn copy_on_heap(items: &[Self]) -> Box<[Self]>;
}

macro_rules! items {
    ($($item:ty),*) => {$(
        impl Item for $item {
            #[cfg(feature = "alloc")]
            #[cold]
            #[inline(never)]
            fn zeroed_on_heap(len: usize) -> Box<[Self]> {
                alloc::vec![Self::default(); len].into_boxed_slice()
            }

            #[cfg(feature = "alloc")]
            #[cold]
            #[inline(never)]
            fn copy_on_heap(items: &[Self]) -> Box<[Self]> {
                items.into()
            }
        }
    )*};
}

items!(u64, [usize; 2]);

impl<T: Item, const INLINE: usize, Extra: Clone> Clone for Buffer<T, INLINE, Extra> {
    #[inline(always)]
    fn clone(&self) -> Self {
        match *self {
            Buffer::Inline { len, items, extra } => Buffer::Inline { len, items, extra },
            #[cfg(feature = "alloc")]
            Buffer::Heap(ref items, ref extra) => {
                Buffer::Heap(T::copy_on_heap(items), cold_clone(extra))
            }
        }
    }
}

/// Keeps an inline buffer's copy small enough to be inlined.
#[cfg(feature = "alloc")]
#[cold]
#[inline(never)]
pub(super) fn cold_clone<T: Clone>(value: &T) -> T {
    value.clone()
}

// Indexing would bring the code that formats its panic into a bare-metal program.
impl<T, const INLINE: usize, Extra> Deref for Buffer<T, INLINE, Extra> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Buffer::Inline { len, items, .. } => head(items, *len),
            #[cfg(feature = "alloc")]
            Buffer::Heap(items, _) => items,
        }
    }
}

impl<T, const INLINE: usize, Extra> DerefMut for Buffer<T, INLINE, Extra> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Buffer::Inline { len, items, .. } => items.get_mut(..*len).unwrap_or_else(|| corrupt()),
            #[cfg(feature = "alloc")]
            Buffer::Heap(items, _) => items,
        }
    }
}

impl<T: fmt::Debug, const INLINE: usize, Extra> fmt::Debug for Buffer<T, INLINE, Extra> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}
