//! What the engines of one search share.

use std::ops::Range;

/// The value of a slot whose group took no part in the match.
pub const UNSET: usize = usize::MAX;

/// Why an attempt did not match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Miss {
    Failed,
    /// It used its allowance, or met a choice that it cannot revisit.
    Unsure,
}

/// What an automaton found.
pub enum Outcome {
    Match(Range<usize>),
    NoMatch,
    /// No match starts before this position, where a scan may take over.
    Idle(usize),
}

/// A job for an automaton.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub text: &'a [u8],
    pub start: usize,
    /// From here on it may stop where no match is under way.
    pub hold: usize,
    /// Any match will do, and only its end matters.
    pub earliest: bool,
}

/// Allows work in proportion to the furthest position reached.
pub struct Meter {
    rate: usize,
    start: usize,
    pub reached: usize,
    spent: usize,
}

impl Meter {
    /// The bytes whose work is allowed before any progress.
    const ADVANCE: usize = 256;

    pub fn new(start: usize, rate: usize) -> Meter {
        Meter {
            rate,
            start,
            reached: start,
            spent: 0,
        }
    }

    /// Counts `work` done at `at`, and says whether it is within the allowance.
    pub fn spend(&mut self, work: usize, at: usize) -> bool {
        self.spent = self.spent.saturating_add(work);
        self.reached = self.reached.max(at);
        let paid = self.reached - self.start + Meter::ADVANCE;
        self.spent <= self.rate.saturating_mul(paid)
    }
}

/// Slots and registers, with a record of old values for undoing a path that fails.
pub struct Cells {
    pub values: Vec<usize>,
    trail: Vec<(usize, usize)>,
}

impl Cells {
    pub fn new(count: usize) -> Cells {
        Cells {
            values: vec![UNSET; count],
            trail: Vec::new(),
        }
    }

    /// A cell that nobody asked for is always unset.
    pub fn get(&self, cell: usize) -> usize {
        self.values.get(cell).copied().unwrap_or(UNSET)
    }

    pub fn set(&mut self, cell: usize, value: usize) {
        if let Some(place) = self.values.get_mut(cell) {
            self.trail.push((cell, std::mem::replace(place, value)));
        }
    }

    /// A point to go back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo_to(&mut self, mark: usize) {
        while self.trail.len() > mark
            && let Some((cell, old)) = self.trail.pop()
        {
            self.values[cell] = old;
        }
    }

    /// The cells that were written between two marks.
    pub fn written(&self, marks: Range<usize>) -> impl Iterator<Item = usize> {
        self.trail[marks].iter().map(|entry| entry.0)
    }
}
