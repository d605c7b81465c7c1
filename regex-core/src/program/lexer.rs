//! A lexer as plain data.

use super::{ClassId, DfaId, NfaId, RegexProgram};
use crate::automata::DfaStateId;
use crate::syntax::{ByteSet, GroupId, Look, Pattern, PatternId};

pub struct LexerOperations {
    pub shortcut: Option<Shortcut>,
    /// The table of the rules that the shortcut leaves to a look-up.
    pub keywords: Option<Vec<u8>>,
    pub dfa: Option<DfaId>,
    /// With the 64-bit words that hold a bit for each of its states.
    pub nfa: Option<(NfaId, usize)>,
    /// Each gives the end of its rule's match at the start offset, or else that offset.
    pub searches: Vec<(PatternId, Derived)>,
    /// One for each rule.
    pub groups: Vec<GroupFinder<Derived>>,
}

/// A pattern that the planner has derived from a rule's, and its program.
pub struct Derived {
    pub pattern: Pattern,
    pub program: RegexProgram,
}

/// How to find the groups of a token whose span is known.
pub enum GroupFinder<D> {
    /// The start and the end of each group that is read. `"([^"]*)"` needs no second pass.
    Fixed(Vec<(GroupId, [Offset; 2])>),
    /// The rule's own search finds the same match again.
    OwnSearch,
    /// The pattern has no assertions, so the token can be matched as a whole text.
    AsWholeText,
    /// Assertions must see past the token's ends. `inside` matches a token and then the last
    /// character of a haystack that is cut there; `at_end` matches one that ends the text.
    InContext { inside: Box<D>, at_end: Box<D> },
}

/// A position in a token, in bytes.
#[derive(Clone, Copy)]
pub enum Offset {
    AfterStart(usize),
    BeforeEnd(usize),
}

/// The common paths of the DFA, as nested code.
pub struct Shortcut {
    /// The program's classes, by the numbers that its runs have for them.
    pub classes: Vec<ClassId>,
    /// The first whose assertion holds is where a token starts. The last always holds.
    pub starts: Vec<(Look, State)>,
    /// States that several paths lead to. Each leads only to later ones.
    pub joins: Vec<State>,
}

pub struct State {
    pub id: DfaStateId,
    /// A [`Target::Again`] below it leads back here.
    pub is_loop: bool,
    /// The state first passes a run of this class.
    pub run: Option<(RunId, Pace)>,
    /// What the byte after that decides. The sets are disjoint.
    pub branches: Vec<(ByteSet, Outcome)>,
    /// For any other byte, and for the end of the text. It is never a [`Outcome::Read`].
    pub otherwise: Outcome,
}

/// How a run is read. The next token waits some fifteen cycles for the result of a vector, and not
/// at all for a branch that is predicted.
#[derive(Clone, Copy)]
pub enum Pace {
    /// Inside a token, as in a string.
    Vector,
    /// Where the token may end, as in a name or a number. Such a run is often empty.
    PeekFirst,
    /// White space, whose runs are short and repeat the same few lengths.
    OneByOne,
}

pub enum Outcome {
    /// A token of this rule ends before the byte.
    Token(PatternId),
    /// The same, unless the token is a keyword of an earlier rule.
    TokenOrKeyword(PatternId),
    /// The table must decide.
    Unsure,
    Read(Target),
}

pub enum Target {
    Inline(Box<State>),
    /// A state that encloses this one.
    Again(DfaStateId),
    /// One of [`Shortcut::joins`].
    Join(DfaStateId),
}

/// An index into [`Shortcut::classes`].
#[derive(Clone, Copy)]
pub struct RunId(pub usize);
