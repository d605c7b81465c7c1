//! Finite automata. Each returns what it found and how far it read, and knows nothing of what a
//! search makes of that.

pub mod alphabet;
pub mod bit_nfa;
pub mod dfa;
#[cfg(feature = "search")]
pub mod lazy;
pub mod nfa;
#[cfg(feature = "search")]
pub mod scan;
pub(crate) mod space;
#[cfg(feature = "search")]
pub mod standby;
