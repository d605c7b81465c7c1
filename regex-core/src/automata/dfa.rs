//! Deterministic automata.

use super::Symbol;
use crate::syntax::PatternId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DfaStateId(pub u32);

impl DfaStateId {
    /// The state from which nothing matches.
    pub const DEAD: DfaStateId = DfaStateId(0);
}

#[derive(Clone, Debug, Default)]
pub struct DfaState {
    /// In ascending order of symbol. A symbol without an edge leads to the dead state.
    pub edges: Vec<(Symbol, DfaStateId)>,
    /// An index into [`Dfa::accepts`]: what matched just before the symbol that led here. A match
    /// shows one symbol late, because an assertion at its end must see what follows.
    pub label: u32,
    /// No match is under way, so a scan may take over.
    pub is_idle: bool,
}

/// A deterministic automaton in which every state but the dead one can lead to a match.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub states: Vec<DfaState>,
    /// The first state for each [`Side`](crate::syntax::Side) before the start.
    pub starts: [DfaStateId; 7],
    /// Sets of patterns. The first is empty.
    pub accepts: Vec<Vec<PatternId>>,
}

impl Dfa {
    pub fn state(&self, id: DfaStateId) -> &DfaState {
        &self.states[id.0 as usize]
    }

    pub fn step(&self, from: DfaStateId, symbol: Symbol) -> DfaStateId {
        let edges = &self.state(from).edges;
        edges
            .binary_search_by_key(&symbol, |edge| edge.0)
            .map_or(DfaStateId::DEAD, |index| edges[index].1)
    }
}

impl DfaState {
    /// The edges, gathered by their target.
    pub fn edges_by_target(&self) -> Vec<(Vec<Symbol>, DfaStateId)> {
        let mut edges = self.edges.clone();
        edges.sort_by_key(|edge| edge.1);
        let families = edges.chunk_by(|one, other| one.1 == other.1);
        families
            .map(|family| (family.iter().map(|edge| edge.0).collect(), family[0].1))
            .collect()
    }
}
