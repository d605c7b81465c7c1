//! Finite automata over the symbols that a pattern can tell apart.

mod alphabet;
mod boolean;
mod determinize;
mod interner;
mod minimize;
mod nfa;
mod utf8;
mod wide_map;

pub use alphabet::Alphabet;
pub use boolean::{determinize_operators, preferred_match};
pub use determinize::{Budget, Matches, Start, determinize};
pub use minimize::minimize;
pub use nfa::thompson;
pub use regex_aot_engine::automata::alphabet::Symbol;
pub use regex_aot_engine::automata::dfa::{DfaGraph as Dfa, DfaState, DfaStateId};
pub use regex_aot_engine::automata::nfa::{CopyRank, NfaGraph as Nfa, NfaState, NfaStateId, SetId};
