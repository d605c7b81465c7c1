//! A slice whose length is fixed when it is made, kept off the heap when it is short.

use core::fmt;
use core::ops::{Deref, DerefMut};

#[derive(Clone)]
pub(crate) enum Buffer<T, const INLINE: usize> {
    Inline {
        len: usize,
        items: [T; INLINE],
    },
    #[cfg(feature = "alloc")]
    Heap(alloc::boxed::Box<[T]>),
}

impl<T: Copy + Default, const INLINE: usize> Buffer<T, INLINE> {
    /// Whether this build can make a buffer of `len` items.
    pub(crate) const fn can_hold(len: usize) -> bool {
        cfg!(feature = "alloc") || len <= INLINE
    }

    /// The caller has checked [`Self::can_hold`], at compile time.
    #[inline]
    pub(crate) fn zeroed(len: usize) -> Self {
        #[cfg(feature = "alloc")]
        if len > INLINE {
            return Buffer::Heap(zeroed_on_heap(len));
        }
        Buffer::Inline {
            len,
            items: [T::default(); INLINE],
        }
    }
}

#[cfg(feature = "alloc")]
#[cold]
fn zeroed_on_heap<T: Copy + Default>(len: usize) -> alloc::boxed::Box<[T]> {
    alloc::vec![T::default(); len].into_boxed_slice()
}

impl<T, const INLINE: usize> Deref for Buffer<T, INLINE> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Buffer::Inline { len, items } => &items[..*len],
            #[cfg(feature = "alloc")]
            Buffer::Heap(items) => items,
        }
    }
}

impl<T, const INLINE: usize> DerefMut for Buffer<T, INLINE> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Buffer::Inline { len, items } => &mut items[..*len],
            #[cfg(feature = "alloc")]
            Buffer::Heap(items) => items,
        }
    }
}

impl<T: fmt::Debug, const INLINE: usize> fmt::Debug for Buffer<T, INLINE> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}
