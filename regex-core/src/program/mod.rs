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
pub use regex_aot_engine::backtracker::ClassId;
pub use regex_aot_engine::dfa::{Margin, SplitStarts, WayBack};
pub use regex_aot_engine::policy::{BackOff, Policy, Rate};
pub use regex_aot_engine::probe::Shape;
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
pub struct SearchId(pub usize);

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
    pub searches: Vec<Search>,
}

#[derive(Debug)]
pub struct RegexOperations {
    /// Serves `find`, `captures` and `shortest_match`.
    pub main: SearchId,
    pub is_match: SearchId,
    pub budgeted: Option<SearchId>,
    pub line_candidate: Option<SearchId>,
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
    /// Present if it runs often enough to deserve a kernel for its shape.
    pub kernel: Option<Shape>,
}

#[derive(Debug, PartialEq)]
pub struct Automaton {
    pub alphabet: AlphabetId,
    pub table: Vec<u8>,
}

#[derive(Debug)]
pub struct Search {
    pub starts: Starts,
    pub delimiters: Vec<u8>,
    pub attempt: Code,
    pub scratch_slots: usize,
    pub hand_over: Option<HandOver>,
    pub clears_slots: bool,
    pub resets_start: bool,
    /// The pattern has `\G`, so the cursor must be told where each search begins.
    pub notes_start: bool,
    /// Finds the earliest end of a match, where that can differ from the end of any match.
    pub earliest_end: Option<Fallback>,
    pub short_text: Option<ShortText>,
}

/// A DFA that answers `is_match` by itself in a text of up to `max_len` bytes.
#[derive(Clone, Copy, Debug)]
pub struct ShortText {
    pub dfa: DfaId,
    pub max_len: usize,
}

#[derive(Debug)]
pub enum Starts {
    Everywhere {
        min_len: usize,
    },
    PastOthers {
        min_len: usize,
        others: ClassId,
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
    BeforeLandmark {
        landmark: Landmark,
        others: ClassId,
        min_len: usize,
    },
    RunStarts(Box<Starts>, ClassId),
    WithTextStart(Box<Starts>),
    OnBoundaries(Box<Starts>),
    SkippingOthers(Box<Starts>, ClassId),
}

#[derive(Debug)]
pub enum Landmark {
    InnerLiteral(InnerLiteral),
    /// `is_near` makes the starts a `NearEnd`.
    TextEnd {
        filter: Option<DfaId>,
        lead: usize,
        prefix: Vec<Stretch>,
        is_near: bool,
    },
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
    /// The table of a `Verifier`.
    pub literal: Option<Vec<u8>>,
}

#[derive(Debug)]
pub struct InnerLiteral {
    pub prefilter: AtPrefilter,
    /// The table of a `Verifier`.
    pub verifier: Option<Vec<u8>>,
    pub lead: usize,
    /// From the nearest to the furthest.
    pub prefix: Vec<Stretch>,
    pub second_prefilter: Option<SecondPrefilter>,
}

#[derive(Debug)]
pub enum Stretch {
    Bytes {
        bytes: ClassId,
        max: Option<usize>,
        width: usize,
    },
    Chars {
        class: ClassId,
        max: Option<usize>,
    },
    Rounds {
        body: Vec<Stretch>,
        max: usize,
    },
}

#[derive(Debug)]
pub struct SecondPrefilter {
    pub prefilter: PrefilterId,
    pub is_quick: bool,
    pub goes_first: bool,
    pub follows_failures: bool,
    pub lead: usize,
    /// The table of its `Stretches`.
    pub prefix: Vec<u8>,
}

#[derive(Debug)]
pub struct HandOver {
    pub policy: Policy,
    pub second_prefilter: Option<SecondPrefilter>,
    pub fallback: Fallback,
    pub last_resort: Option<Fallback>,
    pub for_any: Option<DfaId>,
}

#[derive(Clone, Debug)]
pub enum Fallback {
    Resume,
    GiveUp,
    DfaPair {
        forward: DfaId,
        back: WayBack<DfaId>,
    },
    FromEnd(DfaId),
    FilterDfa {
        dfa: DfaId,
        is_exact: bool,
        margin: Margin,
    },
    SplitFilter {
        dfa: DfaId,
        starts: SplitStarts,
        is_exact: bool,
    },
    LeftmostDfas {
        filter: DfaId,
        reverse: DfaId,
        cut_off: DfaId,
        anchored: DfaId,
    },
    Nfa(NfaId),
    LazyDfa(NfaId),
    BitParallel(BitNfaId, NfaId),
    WithGroups(Box<Fallback>, NfaId),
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
