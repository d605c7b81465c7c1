//! A pattern as plain data in which every decision has been made.
//!
//! `emit` prints it and `interpret` runs it. Most types here stand for the engine crate's type of
//! the same name, with ids in place of references.

mod code;
pub mod lexer;
mod set;

pub use code::{
    Arm, Code, Function, FunctionId, Label, LocalId, Place, Read, RegisterId, Step, Test, TrailId,
    UnitId, Value,
};
pub use regex_aot_engine::backtrack::ClassId;

pub use regex_aot_engine::account::Rate;
pub use regex_aot_engine::search::policy::{Lead, Policy, WayBack};
pub use regex_aot_engine::table::probe::Shape;
pub use set::{
    Alternation, AlternationOperations, Filtered, First, LineSearch, RegexProgram, SetOperations,
    Shared,
};

use crate::syntax::ByteSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrefilterId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AlphabetId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DfaId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NfaId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitNfaId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StandbyId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TrieId(pub usize);

/// The tables and searches of one macro call, and how its operations use them.
#[derive(Debug)]
pub struct Program<Operations> {
    pub parts: Parts,
    pub operations: Operations,
}

/// All that an id can stand for.
#[derive(Debug, Default)]
pub struct Parts {
    pub classes: Vec<Class>,
    pub prefilters: Vec<Prefilter>,
    pub alphabets: Vec<Vec<u8>>,
    pub dfas: Vec<Automaton>,
    pub nfas: Vec<Automaton>,
    pub bit_nfas: Vec<Automaton>,
    pub standbys: Vec<Standby>,
    pub tries: Vec<Vec<u8>>,
    pub searches: Vec<AnySearch>,
}

#[derive(Debug)]
pub struct RegexOperations {
    /// Serves `find`, `captures` and `shortest_match`.
    pub main: SearchId,
    pub is_match: SearchId,
    pub is_budgeted: bool,
    pub line_candidate: Option<SearchId>,
}

#[derive(Debug)]
pub enum Outline {
    Unknown,
    OfSearch,
    Nfa(Vec<u8>, Vec<u8>),
    Parts(Vec<u8>),
}

#[derive(Debug)]
pub struct StreamOperations {
    pub recognizer: Recognizer,
    /// The 64-bit words of its state.
    pub words: usize,
}

#[derive(Debug)]
pub enum Recognizer {
    Dfa(DfaId, Option<PrefilterId>),
    Bits(BitNfaId),
    Nfa(NfaId),
}

#[derive(Debug)]
pub struct Class {
    /// The members that take one byte.
    pub narrow: ByteSet,
    /// Bit `b` is set if a longer member starts with the byte `0xC0 + b`.
    pub leads: u64,
    pub wide: Wide,
}

#[derive(Debug)]
pub enum Wide {
    None,
    Any,
    Kinds(u8),
    Set(Vec<u8>),
}

#[derive(Debug, PartialEq)]
pub struct Prefilter {
    pub table: Vec<u8>,
    pub shape: Shape,
}

#[derive(Debug, PartialEq)]
pub struct Automaton {
    pub alphabet: AlphabetId,
    pub table: Vec<u8>,
}

#[derive(Debug, PartialEq)]
pub struct Standby {
    pub alphabet: Vec<u8>,
    pub table: Vec<u8>,
    /// It is a whole DFA, and not an NFA.
    pub is_whole: bool,
}

/// A search in either form.
#[derive(Debug)]
pub enum AnySearch {
    Code(Box<Search>),
    /// The table of a `TableSearch`.
    Tables(Vec<u8>),
}

#[derive(Debug)]
pub struct Search {
    pub starts: Starts,

    pub attempt: Code,
    pub scratch_slots: usize,
    pub hand_over: Option<HandOver>,
    pub clears_slots: bool,
    pub resets_start: bool,
    /// The pattern has `\G`, so the cursor must be told where each search begins.
    pub notes_start: bool,
    pub is_gated: bool,
    /// It runs on the loop that patterns share, and so has a `hand_over`.
    pub shares_loop: bool,
    /// Finds the earliest end of a match, where that can differ from the end of any match.
    pub earliest_end: Option<Held<AnyDfa>>,
}

#[derive(Debug)]
pub enum Starts {
    Everywhere {
        min_len: usize,
    },
    TextStart {
        min_len: usize,
        max_len: Option<usize>,
        required: Option<PrefilterId>,
    },
    SearchStart,
    Doubled {
        is_wide: bool,
    },
    /// With the table of its last bytes.
    EndingIn(Box<Starts>, Vec<u8>),
    AtPrefilter(AtPrefilter),
    TextEnd,
    BeforeLandmark {
        landmark: Box<Starts>,
        lead: usize,
        /// From the nearest to the furthest.
        prefix: Vec<Stretch>,
        others: ClassId,
        min_len: usize,
    },
    OnBoundaries(Box<Starts>),
}

#[derive(Debug)]
pub struct AtPrefilter {
    pub quick: PrefilterId,
    pub thorough: Option<Thorough>,
}

#[derive(Debug)]
pub struct Thorough {
    pub prefilter: PrefilterId,
    pub gap: usize,
}

/// Up to `max` characters of up to `width` bytes, all in `bytes`.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub bytes: ClassId,
    pub max: Option<usize>,
    pub width: usize,
}

#[derive(Debug)]
pub struct Factor {
    pub prefilter: PrefilterId,
    pub lead: usize,
    /// The table of its `Stretches`.
    pub prefix: Vec<u8>,
}

#[derive(Debug)]
pub struct HandOver {
    pub policy: Policy,
    pub factors: Vec<Factor>,
    pub fallback: Fallback,
    pub groups: Option<Held<NfaId>>,
}

#[derive(Clone, Copy, Debug)]
pub enum AnyDfa {
    Whole(DfaId),
    Lazy(NfaId, Option<BitNfaId>),
}

/// An automaton behind the attempts, whose tables are read ahead or at each call.
#[derive(Clone, Copy, Debug)]
pub enum Held<T> {
    Ready(T),
    Standby(StandbyId),
}

#[derive(Clone, Debug)]
pub enum Fallback {
    None,
    GiveUp,
    Dfas {
        forward: Held<AnyDfa>,
        back: WayBack<Held<AnyDfa>>,
    },
    FromEnd(Held<AnyDfa>),
    /// The table numbers its classes by their place in `classes`.
    Backtracking {
        table: Vec<u8>,
        classes: Vec<TableClass>,
        cells: usize,
    },
}

/// A class that only a table uses. Most are single bytes, which need no item of their own.
#[derive(Clone, Copy, Debug)]
pub enum TableClass {
    Bytes(ByteSet),
    Wide(ClassId),
}
