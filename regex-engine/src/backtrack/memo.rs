//! Remembers what came of each step at each position, which makes a backtracker linear.
//!
//! Outside scopes a second visit can only fail, so a bit suffices. A scope is tried afresh from
//! many positions, so there a success is remembered too, with the cells that it wrote.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::stack::Frame;
use super::{CellId, StepId};

/// Entries in a page, which covers neighbouring positions of one key in four cache lines.
const PAGE: usize = 32;
const UNVISITED: usize = 0;
/// Or still being explored, in which case no other path can reach it.
const FAILED: usize = 1;
/// Larger entries are this plus an index into the successes.
const FIRST_SUCCESS: usize = 2;

/// What the memo knows about a step at a position inside a scope.
pub enum Visit {
    First {
        entry: usize,
    },
    Failed,
    /// The scope matches from here, up to `end`. Its groups have been set.
    Succeeded {
        end: usize,
    },
}

/// A sparse array of words, indexed by a key and a position.
#[derive(Default)]
struct Pages {
    index: BTreeMap<(u64, usize), usize>,
    /// Recent look-ups in `index`, since a step mostly moves along one page.
    recent: [Option<((u64, usize), usize)>; 32],
    words: Vec<usize>,
}

impl Pages {
    fn entry(&mut self, key: u64, position: usize) -> usize {
        let page = (key, position / PAGE);
        let recent = &mut self.recent[key as usize % 32];
        let first = match *recent {
            Some((known, first)) if known == page => first,
            _ => *self.index.entry(page).or_insert_with(|| {
                self.words.resize(self.words.len() + PAGE, UNVISITED);
                self.words.len() - PAGE
            }),
        };
        *recent = Some((page, first));
        first + position % PAGE
    }

    /// The word and the mask of a position, where entries hold a bit for each.
    fn bit(&mut self, key: u64, at: usize) -> (&mut usize, usize) {
        const BITS: usize = usize::BITS as usize;
        let entry = self.entry(key, at / BITS);
        (&mut self.words[entry], 1 << (at % BITS))
    }
}

/// The rest of a path that reached the end of its scope.
#[derive(Clone, Copy)]
enum Success {
    End(usize),
    /// The last write to a cell, and the index of the rest.
    Write {
        cell: CellId,
        value: usize,
        rest: usize,
    },
}

#[derive(Default)]
pub struct Memo {
    bits: Pages,
    outcomes: Pages,
    /// A bit for each subroutine and position from which it cannot return.
    failed_calls: Pages,
    successes: Vec<Success>,
    /// The cells that the success being recorded has written.
    written: Vec<CellId>,
}

impl Memo {
    pub fn first_visit(&mut self, key: u64, at: usize) -> bool {
        let (word, bit) = self.bits.bit(key, at);
        let is_first = *word & bit == 0;
        *word |= bit;
        is_first
    }

    pub fn record_failed_call(&mut self, subroutine: StepId, at: usize) {
        let (word, bit) = self.failed_calls.bit(subroutine.0.into(), at);
        *word |= bit;
    }

    pub fn call_has_failed(&mut self, subroutine: StepId, at: usize) -> bool {
        let (word, bit) = self.failed_calls.bit(subroutine.0.into(), at);
        *word & bit != 0
    }

    /// A success repeats its writes.
    pub fn visit_in_scope(
        &mut self,
        key: u64,
        at: usize,
        mut write: impl FnMut(CellId, usize),
    ) -> Visit {
        let entry = self.outcomes.entry(key, at);
        let mut index = match self.outcomes.words[entry] {
            UNVISITED => {
                self.outcomes.words[entry] = FAILED;
                return Visit::First { entry };
            }
            FAILED => return Visit::Failed,
            success => success - FIRST_SUCCESS,
        };
        loop {
            match self.successes[index] {
                Success::End(end) => return Visit::Succeeded { end },
                Success::Write { cell, value, rest } => {
                    write(cell, value);
                    index = rest;
                }
            }
        }
    }

    /// Marks each visit on a scope's matching path, `frames`, with what the path did after it.
    pub fn record_success(&mut self, frames: &[Frame], cells: &[usize], end: usize) {
        let is_visit = |frame: &Frame| matches!(frame, Frame::Visited { .. });
        let Some(first_visit) = frames.iter().position(is_visit) else {
            return;
        };
        self.written.clear();
        self.successes.push(Success::End(end));
        for frame in frames[first_visit..].iter().rev() {
            let rest = self.successes.len() - 1;
            match *frame {
                Frame::Visited { entry } => self.outcomes.words[entry] = FIRST_SUCCESS + rest,
                Frame::Undo { cell, .. } if !self.written.contains(&cell) => {
                    self.written.push(cell);
                    self.successes.push(Success::Write {
                        cell,
                        value: cells[cell.0 as usize],
                        rest,
                    });
                }
                _ => {}
            }
        }
    }
}
