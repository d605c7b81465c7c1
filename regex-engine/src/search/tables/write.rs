//! Writes the table of a search.

use alloc::vec::Vec;

use super::{BackKind, StartKind};
use crate::search::policy::Policy;
use crate::table::Writer;

/// A point that every match has, with the tables of a `Factor`.
#[derive(Debug, Default)]
pub struct Point {
    pub prefilter: Vec<u8>,
    pub lead: usize,
    pub prefix: Vec<u8>,
}

/// The parts of a search. An automaton that it does without is empty.
#[derive(Debug)]
pub struct SearchTables {
    pub starts: StartKind,
    pub min_len: usize,
    /// No start lies inside a character.
    pub on_boundaries: bool,
    pub first: Point,
    /// Only its figures for a DFA that leads are kept.
    pub policy: Policy,
    pub alphabet: Vec<u8>,
    pub nfa: Vec<u8>,
    pub has_groups: bool,
    pub back: BackKind,
    /// That of every match, for a way back that counts.
    pub match_len: usize,
    pub reverse_nfa: Vec<u8>,
    pub factors: Vec<Point>,
}

impl SearchTables {
    /// The table that `TableSearch` reads.
    pub fn write(&self) -> Vec<u8> {
        let point = |writer: Writer, own: &Point| {
            writer
                .bytes(&own.prefilter)
                .number(own.lead)
                .bytes(&own.prefix)
        };
        let head = [
            self.starts as u8,
            self.on_boundaries.into(),
            self.back as u8,
            self.has_groups.into(),
            self.policy.has_dense_starts.into(),
        ];
        let mut writer = Writer(head.into()).number(self.min_len);
        if matches!(self.starts, StartKind::AtPoint | StartKind::BeforePoint) {
            writer = point(writer, &self.first);
        }
        let writer = writer
            .number(self.policy.attempt_work)
            .number(self.policy.least_leg)
            .number(self.match_len)
            .bytes(&self.alphabet)
            .bytes(&self.nfa)
            .bytes(&self.reverse_nfa);
        self.factors.iter().fold(writer, point).0
    }
}
