//! The bytes that a text must end in, for a pattern that ends with the text.

/// How many of the last bytes are tested.
pub const ENDING_LEN: usize = 4;

/// For each byte, bit `i` is set if a match can have it with `i` more bytes after it.
#[derive(Clone, Copy)]
pub struct Ending<'a>(&'a [u8; 256]);

impl<'a> Ending<'a> {
    #[inline(always)]
    pub const fn new(table: &'a [u8]) -> Self {
        match table.first_chunk() {
            Some(table) => Ending(table),
            None => crate::table::corrupt(),
        }
    }

    /// The table, given whether each byte is allowed with so many more after it.
    #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
    pub fn write(allows: impl Fn(u8, usize) -> bool) -> alloc::vec::Vec<u8> {
        let bits = |byte| {
            (0..ENDING_LEN).fold(0, |bits, later| {
                bits | u8::from(allows(byte, later)) << later
            })
        };
        (0..=u8::MAX).map(bits).collect()
    }

    /// A text that is too short to test passes.
    #[inline(always)]
    pub fn allows(self, haystack: &[u8]) -> bool {
        let &[.., fourth, third, second, last] = haystack else {
            return true;
        };
        let bits = self.0;
        bits[last as usize]
            & bits[second as usize] >> 1
            & bits[third as usize] >> 2
            & bits[fourth as usize] >> 3
            & 1
            != 0
    }
}
