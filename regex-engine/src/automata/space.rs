//! Working space on the stack, for the engines that follow many paths of an NFA together.
//!
//! Few paths are alive at once in most texts, so a task starts in a small space, and runs again in a
//! larger one if that overflows.

/// The sizes of the spaces, in elements. The first costs little to clear, and the second leaves a
/// third or more of a 128 KiB stack.
const SMALL_SPACE: usize = 1024;
const MEDIUM_SPACE: usize = 10 * 1024;
pub const LARGE_SPACE: usize = 32 * 1024;

/// Runs `task` on ever more zeros until it succeeds, as it must with all that are `needed`. A caller
/// that `may_allocate` anyway gets the heap in place of the largest frame.
#[cfg(feature = "search")]
pub fn with_space<T: Copy + Default, R>(
    needed: usize,
    may_allocate: bool,
    mut task: impl FnMut(&mut [T]) -> Option<R>,
) -> R {
    use crate::kernels::with_zeros;
    for size in [SMALL_SPACE, MEDIUM_SPACE, LARGE_SPACE, needed] {
        let (len, mut outcome) = (size.min(needed), None);
        let run = &mut |space: &mut [T]| outcome = task(space);
        match len {
            ..=SMALL_SPACE => with_zeros::<T, SMALL_SPACE>(len, run),
            _ if len <= MEDIUM_SPACE => with_zeros::<T, MEDIUM_SPACE>(len, run),
            _ if len <= LARGE_SPACE && !may_allocate => with_zeros::<T, LARGE_SPACE>(len, run),
            #[cfg(feature = "alloc")]
            _ => {
                run(&mut alloc::vec![T::default(); len]);
                Some(())
            }
            #[cfg(not(feature = "alloc"))]
            _ => None,
        };
        if let Some(outcome) = outcome {
            return outcome;
        }
    }
    // Without a heap, the compiler limits the automaton's size.
    crate::table::corrupt()
}
