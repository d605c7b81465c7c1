//! The memory of the lazy DFA's cache where every reserved byte would be paid for: a small block on
//! the stack, for one run.

use core::cell::Cell;

/// Whether the cache outlives a search.
pub const IS_SHARED: bool = false;

/// 16 KiB, which holds about a hundred states.
const WORDS: usize = 1 << 12;

pub struct Word(Cell<u32>);

impl Word {
    #[inline(always)]
    pub fn get(&self) -> u32 {
        self.0.get()
    }

    #[inline(always)]
    pub fn set(&self, value: u32) {
        self.0.set(value);
    }

    /// Makes a zero a one, and says whether it was this call that did.
    pub fn claim(&self) -> bool {
        self.0.replace(1) == 0
    }
}

#[inline(never)]
pub fn with_memory<T>(task: impl FnOnce(&[Word]) -> T) -> T {
    task(&[const { Word(Cell::new(0)) }; WORDS])
}
