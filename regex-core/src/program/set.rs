//! The operations of programs that search for many patterns at once.

use super::{AnyDfa, Factor, Program, RegexOperations, SearchId, TableClass};
use crate::syntax::PatternId;

/// A pattern, in either of the forms that it can take.
#[derive(Debug)]
pub enum RegexProgram {
    Single(Program<RegexOperations>),
    Alternation(Program<AlternationOperations>),
}

/// A table of filtered members, and the classes that it names by their index.
#[derive(Debug)]
pub struct Filtered {
    pub table: Vec<u8>,
    pub classes: Vec<TableClass>,
}

/// Filtered members, and a search for the other members.
#[derive(Debug)]
pub struct Alternation {
    pub filtered: Filtered,
    pub others: Option<SearchId>,
    pub has_all: bool,
    pub factors: Vec<Factor>,
}

#[derive(Debug)]
pub struct AlternationOperations {
    pub main: Alternation,
    pub is_budgeted: bool,
    pub lines: LineSearch<Alternation>,
}

/// How to find the lines of a buffer that might match.
#[derive(Debug)]
pub enum LineSearch<T> {
    /// Every line must be tried.
    Each,
    /// The main search is safe on a buffer.
    Shared,
    Own(T),
}

/// The search for the leftmost-first match of any pattern of a set.
#[derive(Debug)]
pub enum First {
    Union(SearchId),
    Alternation(Alternation),
}

#[derive(Debug)]
pub struct Shared {
    pub dfa: AnyDfa,
    pub patterns: usize,
}

#[derive(Debug)]
pub struct SetOperations {
    pub first: First,
    pub filtered: Option<Filtered>,
    /// The search whose starts hold for every pattern that is not filtered.
    pub starts: Option<SearchId>,
    pub together: Vec<Shared>,
    pub apart: Vec<(PatternId, SearchId)>,
    /// It follows all the patterns in `apart`.
    pub for_short_text: Option<AnyDfa>,
    /// The table of an outline with a part for each pattern. It and the next are empty if none was asked for.
    pub outline: Vec<u8>,
    pub own_searches: Vec<Option<SearchId>>,
}
