//! The form that all tables share: one byte string of fields, each a number or a list of bytes.
//!
//! rustc handles a byte string far faster than number tokens. Numbers are little-endian, so a table
//! that the host writes means the same on every target.

pub mod grams;
mod ids;
pub mod probe;
pub(crate) mod short_symbols;
pub mod utf8;
pub(crate) mod word;

pub use ids::{GroupId, INLINE_GROUPS, PatternId, STREAM_WORDS, TRAIL_WORDS, UNSET};

/// Reads the fields of a table in order.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    /// rustc interprets this for every field of every table, so it calls nothing.
    #[inline(always)]
    pub const fn number(&mut self) -> usize {
        let [first, second, third, fourth, rest @ ..] = self.0 else {
            corrupt()
        };
        self.0 = rest;
        *first as usize
            | (*second as usize) << 8
            | (*third as usize) << 16
            | (*fourth as usize) << 24
    }

    #[inline(always)]
    pub const fn flag(&mut self) -> bool {
        self.number() != 0
    }

    /// rustc interprets many calls to split a slice, so a table's last list is simply its rest.
    #[inline(always)]
    pub const fn bytes(&mut self) -> &'a [u8] {
        let bytes;
        (bytes, self.0) = match self.number() {
            // A slice that points into no table costs a program no relocation.
            0 => return &[],
            len => self.0.split_at(len),
        };
        bytes
    }

    #[inline(always)]
    pub const fn array<const N: usize>(&mut self) -> &'a [u8; N] {
        match self.bytes().first_chunk() {
            Some(array) => array,
            None => corrupt(),
        }
    }
}

/// Entry `index` of a list of 32-bit numbers.
#[inline(always)]
pub const fn read_u32(list: &[u8], index: usize) -> usize {
    match list.split_at_checked(4 * index) {
        Some((_, &[first, second, third, fourth, ..])) => {
            first as usize
                | (second as usize) << 8
                | (third as usize) << 16
                | (fourth as usize) << 24
        }
        _ => corrupt(),
    }
}

/// Record `index` of a list whose records are `N` 32-bit numbers. It checks the bounds once.
#[inline(always)]
pub fn record<const N: usize>(list: &[u8], index: usize) -> [usize; N] {
    let Some(bytes) = list.get(4 * N * index..4 * N * index + 4 * N) else {
        corrupt()
    };
    let number = |field: usize| *bytes[4 * field..].first_chunk().unwrap_or(&[0; 4]);
    core::array::from_fn(|field| u32::from_le_bytes(number(field)) as usize)
}

/// Entry `index` of a list of 16-bit numbers.
#[inline(always)]
pub const fn read_u16(list: &[u8], index: usize) -> usize {
    match list.split_at_checked(2 * index) {
        Some((_, &[low, high, ..])) => low as usize | (high as usize) << 8,
        _ => corrupt(),
    }
}

/// `list[index]`, with the panic that all tables share.
#[inline(always)]
pub const fn entry<T: Copy>(list: &[T], index: usize) -> T {
    if index < list.len() {
        list[index]
    } else {
        corrupt()
    }
}

/// `&list[..end]`, likewise.
#[inline(always)]
pub const fn head<T>(list: &[T], end: usize) -> &[T] {
    match list.split_at_checked(end) {
        Some((head, _)) => head,
        None => corrupt(),
    }
}

/// `&list[start..]`, likewise.
#[inline(always)]
pub const fn tail<T>(list: &[T], start: usize) -> &[T] {
    match list.split_at_checked(start) {
        Some((_, tail)) => tail,
        None => corrupt(),
    }
}

/// One panic for all tables, since each place that can panic costs a program its own record.
#[cold]
pub const fn corrupt() -> ! {
    panic!("a generated table is corrupt")
}

#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use writer::{Writer, distinct_chunks, number_list};

#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod writer {
    use alloc::collections::BTreeMap;
    use alloc::vec::Vec;

    /// Writes the fields that [`super::Fields`] reads.
    #[derive(Default)]
    pub struct Writer(pub Vec<u8>);

    impl Writer {
        pub fn number(mut self, number: usize) -> Self {
            self.0.extend_from_slice(&(number as u32).to_le_bytes());
            self
        }

        pub fn flag(self, flag: bool) -> Self {
            self.number(flag.into())
        }

        pub fn bytes(mut self, bytes: &[u8]) -> Self {
            self = self.number(bytes.len());
            self.0.extend_from_slice(bytes);
            self
        }

        /// Ends the table with a list that has no length.
        pub fn rest(mut self, bytes: &[u8]) -> Vec<u8> {
            self.0.extend_from_slice(bytes);
            self.0
        }

        /// A list of numbers, each `width` bytes long.
        pub fn numbers(self, numbers: &[u32], width: usize) -> Self {
            self.bytes(&number_list(numbers, width))
        }
    }

    /// The bytes of numbers that are each `width` bytes long.
    pub fn number_list(numbers: &[u32], width: usize) -> Vec<u8> {
        let mut list = alloc::vec![0; numbers.len() * width];
        // A macro runs unoptimised and lists are long, so this loop calls nothing.
        let (out, mut place): (&mut [u8], _) = (&mut list, 0);
        while place < width {
            let (mut rest, mut index, shift) = (numbers, place, 8 * place);
            while let [number, later @ ..] = rest {
                out[index] = (*number >> shift) as u8;
                (rest, index) = (later, index + width);
            }
            place += 1;
        }
        list
    }

    /// For each chunk of `items`, its index among the distinct chunks; and those, joined.
    pub fn distinct_chunks<T: Copy + Ord>(items: &[T], len: usize) -> (Vec<u32>, Vec<T>) {
        let (mut known, mut distinct) = (BTreeMap::new(), Vec::new());
        let runs = items.chunks(len).collect::<Vec<_>>();
        let indices = runs.chunk_by(|one, other| one == other).flat_map(|run| {
            let index = *known.entry(run[0]).or_insert_with(|| {
                distinct.extend_from_slice(run[0]);
                (distinct.len() / len - 1) as u32
            });
            core::iter::repeat_n(index, run.len())
        });
        (indices.collect(), distinct)
    }
}
