//! Writes the table of a search.

use alloc::vec::Vec;

use super::{AT_POINT, BEFORE_POINT, BackKind, EVERYWHERE, TEXT_START};
use crate::search::policy::Policy;
use crate::table::Writer;

/// A point that every match has, with the tables of a `Factor`.
#[derive(Debug)]
pub struct Point {
    pub prefilter: Vec<u8>,
    pub lead: usize,
    pub prefix: Vec<u8>,
}

#[derive(Debug)]
pub enum StartTables {
    Everywhere,
    /// With a bit for each byte that no match starts with.
    TextStart([u128; 2]),
    /// The table of a prefilter for the start of a match.
    Prefilter(Vec<u8>),
    InnerLiteral(Point),
}

/// The parts of a search. A table that it does without is empty.
#[derive(Debug)]
pub struct SearchTables {
    pub starts: StartTables,
    pub min_len: usize,
    /// No start lies inside a character.
    pub on_boundaries: bool,
    /// The table of an `Ending`.
    pub ending: Vec<u8>,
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
                .number(own.lead)
                .bytes(&own.prefilter)
                .bytes(&own.prefix)
        };
        let (kind, starts) = match &self.starts {
            StartTables::Everywhere => (EVERYWHERE, Vec::new()),
            StartTables::TextStart(others) => (TEXT_START, others.map(u128::to_le_bytes).concat()),
            StartTables::Prefilter(table) => (AT_POINT, table.clone()),
            StartTables::InnerLiteral(inner) => (BEFORE_POINT, point(Writer::default(), inner).0),
        };
        let head = [
            kind,
            self.on_boundaries.into(),
            self.policy.has_dense_starts.into(),
            self.back as u8,
            self.has_groups.into(),
        ];
        let factors = self.factors.iter().fold(Writer::default(), point).0;
        Writer(head.into())
            .number(self.min_len)
            .bytes(&self.ending)
            .bytes(&starts)
            .bytes(&factors)
            .number(self.policy.attempt_work)
            .number(self.policy.least_leg)
            .number(self.match_len)
            .bytes(&self.alphabet)
            .bytes(&self.nfa)
            .rest(&self.reverse_nfa)
    }
}
