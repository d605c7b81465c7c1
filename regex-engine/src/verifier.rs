//! Compares the text at a prefilter's candidate with all that is known to follow it.
//!
//! A few probes pass text that only resembles a literal. For an inner literal each such candidate
//! starts a walk back and attempts, which for `'.*' +needle` can cover the whole line. Dropping it is
//! sound because every match has one of the variants at that point.

/// How many bytes of each variant are compared.
pub const VERIFIED_LEN: usize = 24;

/// For each variant, its folds and then its values. A byte passes where `byte | fold == value`.
#[derive(Clone, Copy)]
pub struct Verifier<'a>(pub &'a [u8]);

impl Verifier<'_> {
    /// The record of a variant, given the fold and the value of each of its bytes.
    #[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
    pub fn write(tests: impl Iterator<Item = (u8, u8)>) -> [u8; 2 * VERIFIED_LEN] {
        let mut record = [u8::MAX; 2 * VERIFIED_LEN];
        for (offset, (fold, value)) in tests.take(VERIFIED_LEN).enumerate() {
            (record[offset], record[VERIFIED_LEN + offset]) = (fold, value);
        }
        record
    }

    /// Whether some variant comes at `at`. Bytes after the haystack read as zero.
    #[cfg(feature = "search")]
    #[inline(never)]
    pub fn passes(self, haystack: &[u8], at: usize) -> bool {
        use crate::literals::word_at;
        self.0.chunks_exact(2 * VERIFIED_LEN).any(|record| {
            (0..VERIFIED_LEN / 8).all(|word| {
                word_at(haystack, at + 8 * word) | word_at(record, 8 * word)
                    == word_at(record, VERIFIED_LEN + 8 * word)
            })
        })
    }
}

#[cfg(all(test, feature = "write", feature = "search"))]
mod tests {
    use super::*;

    #[test]
    fn any_variant_passes_and_the_end_reads_as_zero() {
        let variant = |bytes: &[u8]| Verifier::write(bytes.iter().map(|byte| (0x20, byte | 0x20)));
        let table = [variant(b"a long inner literal"), variant(b"end\0")].concat();
        let passes = |text: &[u8]| Verifier(&table).passes(text, 1);
        assert!(passes(b".A long inner literaL!") && passes(b".end"));
        assert!(!passes(b".a long inner literam") && !passes(b".ends") && !passes(b".en"));
    }
}
