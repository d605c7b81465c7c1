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
pub use determinize::{Budget, Matches, Start, determinize, determinize_first_states};
pub use minimize::minimize;
pub use nfa::{thompson, thompson_with_wide_dots};
pub use regex_aot_engine::alphabet::Symbol;
pub use regex_aot_engine::dfa::{DfaGraph as Dfa, DfaState, DfaStateId};
pub use regex_aot_engine::nfa::{CopyRank, Cover, NfaGraph as Nfa, NfaState, NfaStateId, SetId};
