//! The window on the input.

use std::fmt;
use std::io::{self, Read};
use std::vec::Vec;

/// The size of a read: large enough to hide the system call, small enough to stay in the cache.
pub(super) const BLOCK: usize = 96 * 1024;
/// The kernel copies fastest to the start of a cache line.
const CACHE_LINE: usize = 64;

/// Bytes of the input. Those past `filled` are initialised room, so that no read zeroes it again.
#[derive(Clone, Default)]
pub(super) struct Buffer {
    storage: Vec<u8>,
    start: usize,
    filled: usize,
}

impl Buffer {
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.storage[self.start..self.filled]
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.storage[self.start..self.filled]
    }

    pub fn clear(&mut self) {
        (self.start, self.filled) = (0, 0);
    }

    /// Forgets the first `count` bytes, and moves the rest to the front of the storage.
    pub fn discard(&mut self, count: usize) {
        let kept = self.start + count..self.filled;
        let padding = (self.storage.as_ptr().addr() + kept.len()).wrapping_neg() % CACHE_LINE;
        self.start = padding.min(kept.start);
        self.filled = self.start + kept.len();
        self.storage.copy_within(kept, self.start);
    }

    /// Appends one read, and returns its length.
    pub fn read(&mut self, reader: &mut dyn Read) -> io::Result<usize> {
        let end = self.filled + BLOCK;
        if let Some(missing) = end.checked_sub(self.storage.len()) {
            self.storage.try_reserve(missing)?;
            self.storage.resize(end, 0);
        }
        loop {
            match reader.read(&mut self.storage[self.filled..end]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.inspect(|length| self.filled += length),
            }
        }
    }

    /// Ends the last line.
    pub fn terminate(&mut self, terminator: &[u8]) {
        let end = self.filled + terminator.len();
        self.storage.resize(end.max(self.storage.len()), 0);
        self.storage[self.filled..end].copy_from_slice(terminator);
        self.filled = end;
    }
}

impl fmt::Debug for Buffer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Buffer").finish_non_exhaustive()
    }
}
