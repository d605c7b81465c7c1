//! Finite automata over the symbols that a pattern can tell apart.

mod alphabet;
mod boolean;
mod determinize;
mod dfa;
mod interner;
mod minimize;
mod nfa;
mod utf8;
mod wide_map;

pub use alphabet::{Alphabet, Symbol};
pub use boolean::{determinize_operators, preferred_match};
pub use determinize::{Budget, Matches, Start, determinize};
pub use dfa::{Dfa, DfaState, DfaStateId};
pub use nfa::{Nfa, NfaState, NfaStateId, SetId};
pub use wide_map::WideMap;
