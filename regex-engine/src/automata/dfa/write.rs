//! A DFA as the compiler builds it, and the writer of its table.

use alloc::vec::Vec;

use super::MAX_SMALL_STATES;
use crate::automata::alphabet::Symbol;
use crate::table::PatternId;
use crate::table::{Writer, number_list};
use crate::text::look::Context;

/// What the matching states of a DFA's table tell about patterns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reports {
    Nothing,
    FirstPattern,
    /// A row of bits for this many patterns.
    AllOf(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct DfaStateId(pub u32);

impl DfaStateId {
    /// The state from which nothing matches.
    pub const DEAD: DfaStateId = DfaStateId(super::DEAD as u32);
}

#[derive(Clone, Debug, Default)]
pub struct DfaState {
    /// In ascending order of symbol. A symbol without an edge leads to the dead state.
    pub edges: Vec<(Symbol, DfaStateId)>,
    /// An index into [`DfaGraph::accepts`]: what matched just before the symbol that led here. A match
    /// shows one symbol late, because an assertion at its end must see what follows.
    pub label: u32,
    /// No match is under way, so a prefilter may take over.
    pub is_idle: bool,
}

/// A deterministic automaton in which every state but the dead one can lead to a match.
#[derive(Clone, Debug)]
pub struct DfaGraph {
    pub states: Vec<DfaState>,
    /// The first state for each [`Context`] before the start.
    pub starts: [DfaStateId; Context::ALL.len()],
    /// Sets of patterns. The first is empty.
    pub accepts: Vec<Vec<PatternId>>,
}

impl DfaGraph {
    pub fn state(&self, id: DfaStateId) -> &DfaState {
        &self.states[id.0 as usize]
    }

    pub fn step(&self, from: DfaStateId, symbol: Symbol) -> DfaStateId {
        let edges = &self.state(from).edges;
        edges
            .binary_search_by_key(&symbol, |edge| edge.0)
            .map_or(DfaStateId::DEAD, |index| edges[index].1)
    }

    /// The table that [`super::Dfa::new`] reads, for an alphabet of so many `symbols`. The states
    /// are in the order of [`DfaState::rank`], after the dead one.
    pub fn write(&self, symbols: usize, reports: Reports) -> Vec<u8> {
        debug_assert!(self.states[1..].is_sorted_by_key(DfaState::rank));
        let states = self.states.len();
        let mut table = alloc::vec![0; states * symbols];
        for (index, state) in self.states.iter().enumerate() {
            for (symbol, target) in &state.edges {
                table[symbol.0 as usize * states + index] = target.0;
            }
        }
        let last = |rank| self.states[1..].partition_point(|state| state.rank() <= rank);
        let label = |state: &DfaState| match reports {
            Reports::Nothing => None,
            Reports::FirstPattern => Some(
                self.accepts[state.label as usize]
                    .first()
                    .map_or(0, |id| id.0),
            ),
            Reports::AllOf(_) => Some(state.label),
        };
        let labels = Vec::from_iter(self.states[..=last(Rank::Match)].iter().filter_map(label));
        let mut accepts = Vec::new();
        if let Reports::AllOf(count) = reports {
            for patterns in &self.accepts {
                let row = accepts.len();
                accepts.resize(row + 8 * count.div_ceil(64), 0);
                patterns
                    .iter()
                    .for_each(|id| accepts[row + id.0 as usize / 8] |= 1 << (id.0 % 8));
            }
        }
        let starts = self.starts.iter().map(|start| start.0 as usize);
        starts
            .fold(Writer::default(), Writer::number)
            .number(states)
            .number(last(Rank::Final))
            .number(last(Rank::Match))
            .number(last(Rank::Busy) + 1)
            .numbers(&labels, 4)
            .bytes(&accepts)
            .rest(&number_list(
                &table,
                if states > MAX_SMALL_STATES { 2 } else { 1 },
            ))
    }
}

/// The order of states in a table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// It matches and leads nowhere.
    Final,
    Match,
    Busy,
    Idle,
}

impl DfaState {
    pub fn rank(&self) -> Rank {
        match self.label {
            0 if self.is_idle => Rank::Idle,
            0 => Rank::Busy,
            _ if self.edges.is_empty() => Rank::Final,
            _ => Rank::Match,
        }
    }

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
