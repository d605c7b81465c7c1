//! A list of words as a radix trie over bytes, which keeps their order of preference.
//!
//! A node is the length of its stem and the bytes of it, which every word below has next; a 16-bit
//! count of its edges; the 32-bit rank of the word that ends there, if one does; and a byte and then
//! a 32-bit offset for each edge. Words are stored folded, and the text is folded as it is read.

#[cfg(feature = "search")]
mod read;
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
mod write;

#[cfg(feature = "search")]
pub use read::{Word, preferred_word};
#[cfg(any(regex_aot_write, all(feature = "write", panic = "unwind")))]
pub use write::write;

/// Set in the count of edges if a word ends at the node.
const ENDS_WORD: usize = 1 << 15;
