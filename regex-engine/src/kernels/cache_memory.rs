//! The memory of the lazy DFA's cache under an operating system: one static block for all threads.
//!
//! Zeroed static memory takes no room in the program's file, and only the pages that have been
//! touched take any in memory.

use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicU32, Ordering};

/// Whether the cache outlives a search.
pub const IS_SHARED: bool = true;

/// 16 MiB.
const WORDS: usize = 1 << 22;

/// rustc would check each element of a plain array, which takes it seconds.
static MEMORY: MaybeUninit<[Word; WORDS]> = MaybeUninit::zeroed();

/// Whoever reads a value also sees all that its writer wrote before it.
pub struct Word(AtomicU32);

impl Word {
    #[inline(always)]
    pub fn get(&self) -> u32 {
        self.0.load(Ordering::Acquire)
    }

    #[inline(always)]
    pub fn set(&self, value: u32) {
        self.0.store(value, Ordering::Release);
    }

    /// Makes a zero a one, and says whether it was this call that did.
    pub fn claim(&self) -> bool {
        self.get() == 0 && self.0.swap(1, Ordering::Acquire) == 0
    }
}

#[inline(always)]
pub fn with_memory<T>(task: impl FnOnce(&[Word]) -> T) -> T {
    // SAFETY: zeros are a valid `AtomicU32`, and so a valid `Word`.
    task(unsafe { MEMORY.assume_init_ref() })
}
