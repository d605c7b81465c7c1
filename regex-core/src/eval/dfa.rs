//! Runs a DFA from a dense table.

use super::state::Task;
use super::symbols::Symbols;
use super::text::{side_after, side_before};
use crate::automata::{Dfa, DfaState, Symbol};
use crate::syntax::Side;

/// How often a search that has passed its hold looks for an idle state, in bytes.
const IDLE_CHECK: usize = 7;
const DEAD: u32 = 0;

/// A state is the index of its row. The compiler puts the dead state first, then those that match
/// and lead nowhere, the others that match, the rest, and last the idle ones.
pub struct Table {
    rows: Vec<u32>,
    starts: [u32; Side::ALL.len()],
    last_final: u32,
    last_match: u32,
    last_busy: u32,
}

/// Where a forward search stopped.
pub struct Stop {
    pub end: Option<usize>,
    pub reached: usize,
    pub is_idle: bool,
}

impl Table {
    pub fn new(dfa: &Dfa, symbols: &Symbols) -> Table {
        let width = symbols.alphabet.symbol_count();
        let mut rows = vec![DEAD; dfa.states.len() * width];
        for (state, row) in dfa.states.iter().zip(rows.chunks_mut(width)) {
            for &(Symbol(column), target) in &state.edges {
                row[column as usize] = target.0 * width as u32;
            }
        }
        let last = |test: fn(&DfaState) -> bool| {
            (dfa.states.iter().rposition(test).unwrap_or(0) * width) as u32
        };
        Table {
            rows,
            starts: dfa.starts.map(|start| start.0 * width as u32),
            last_final: last(|state| state.label != 0 && state.edges.is_empty()),
            last_match: last(|state| state.label != 0),
            last_busy: last(|state| state.label != 0 || !state.is_idle),
        }
    }

    #[inline]
    fn step(&self, state: u32, symbol: Symbol) -> u32 {
        self.rows[state as usize + symbol.0 as usize]
    }

    fn is_match(&self, state: u32) -> bool {
        state != DEAD && state <= self.last_match
    }

    /// Finds the end of the preferred match, or of the first.
    #[inline]
    pub fn forward(&self, symbols: &Symbols, task: Task<'_>) -> Stop {
        let (text, mut at, mut hold) = (task.text, task.start, task.hold);
        let start_at = |at| self.starts[side_before(text, at) as usize];
        let last_final = match task.earliest {
            true => self.last_match,
            false => self.last_final,
        };
        let (mut state, mut end) = (start_at(at), None);
        let is_idle = 'search: loop {
            let limit = hold.min(text.len());
            while at < limit {
                let before = at;
                if let Some((symbol, width)) = symbols.read(text, at) {
                    (state, at) = (self.step(state, symbol), at + width);
                } else {
                    (state, at) = (self.step(state, symbols.of_side(Side::Invalid)), at + 1);
                    // The side after an invalid byte depends on the bytes before it.
                    if state > self.last_busy {
                        state = start_at(at);
                    }
                }
                if state <= self.last_match {
                    if state != DEAD {
                        end = Some(before);
                    }
                    if state <= last_final {
                        break 'search false;
                    }
                }
            }
            if at == text.len() {
                if self.is_match(self.step(state, symbols.of_side(Side::Edge))) {
                    end = Some(at);
                }
                break false;
            }
            if state > self.last_busy {
                break true;
            }
            hold = at + IDLE_CHECK;
        };
        Stop {
            end,
            reached: at,
            is_idle,
        }
    }

    /// For a reversed pattern, the least start from `floor` on of a match that ends at `end`.
    pub fn backward(&self, symbols: &Symbols, text: &[u8], floor: usize, end: usize) -> usize {
        let mut state = self.starts[side_after(text, end) as usize];
        let (mut at, mut start) = (end, end);
        while state > self.last_final || at == end {
            let read = (at > floor).then(|| symbols.read_last(&text[floor..at]));
            let beyond = || (symbols.of_side(side_before(text, at)), 0);
            let (symbol, width) = read.flatten().unwrap_or_else(beyond);
            state = self.step(state, symbol);
            if self.is_match(state) {
                start = at;
            }
            if width == 0 {
                break;
            }
            at -= width;
        }
        start
    }
}
