//! Haystacks that a kernel cannot read past without a fault.

/// Past two blocks and the furthest probe, so that every mix of edge and inner blocks occurs.
const MAX_LEN: usize = 340;

/// A readable page between two that fault. WebAssembly can fault only after it.
pub struct GuardedPage {
    start: *mut u8,
    size: usize,
}

impl GuardedPage {
    #[cfg(unix)]
    pub fn new() -> GuardedPage {
        // SAFETY: this maps fresh memory, and changes the protection of nothing else.
        unsafe {
            let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            let all = libc::mmap(
                core::ptr::null_mut(),
                3 * size,
                libc::PROT_NONE,
                flags,
                -1,
                0,
            );
            assert_ne!(all, libc::MAP_FAILED);
            let start = all.byte_add(size);
            assert_eq!(
                libc::mprotect(start, size, libc::PROT_READ | libc::PROT_WRITE),
                0
            );
            GuardedPage {
                start: start.cast(),
                size,
            }
        }
    }

    /// The last page of the memory.
    #[cfg(target_arch = "wasm32")]
    pub fn new() -> GuardedPage {
        const SIZE: usize = 1 << 16;
        // The allocator gets its room first, so that it does not grow the memory past the page.
        drop(core::hint::black_box(std::vec![0u8; 1 << 22]));
        let start =
            core::ptr::with_exposed_provenance_mut(SIZE * core::arch::wasm32::memory_grow::<0>(1));
        GuardedPage { start, size: SIZE }
    }

    /// Haystacks of every length at both ends of the page, which covers every alignment of their
    /// start and of their end, and at a random place between.
    pub fn for_each_haystack(
        &mut self,
        rng: &mut fastrand::Rng,
        letters: &[u8],
        mut check: impl FnMut(&[u8]),
    ) {
        // SAFETY: the page stays mapped, and only this borrow reaches it.
        let page = unsafe { core::slice::from_raw_parts_mut(self.start, self.size) };
        for len in 0..=MAX_LEN {
            for start in [0, self.size - len, 64 + rng.usize(..64)] {
                // A byte beside the haystack would pass a test if it were read.
                let around = start.saturating_sub(64)..self.size.min(start + len + 64);
                page[around].fill_with(|| letters[rng.usize(..letters.len())]);
                check(&page[start..start + len]);
            }
        }
        #[cfg(target_arch = "wasm32")]
        assert_eq!(
            self.start.addr() / self.size + 1,
            core::arch::wasm32::memory_size::<0>()
        );
    }
}
