//! Ways to rule out text without running a pattern, and to get from a hit back to a start.

pub mod ending;
pub mod literals;
#[cfg(feature = "search")]
pub mod prefix;
pub mod stretches;
pub mod trie;
