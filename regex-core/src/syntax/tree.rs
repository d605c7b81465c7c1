//! The tree of a pattern, with flags applied and names resolved.

use std::ops::Range;
use std::sync::Arc;

use super::{Class, Fold, GroupId, Look, PatternId, Unit};

/// What a pattern searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Haystack {
    /// `&str`. No class has [`Unit::Byte`].
    Text,
    /// `&[u8]`, which need not be UTF-8.
    Bytes,
}

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub source: String,
    pub haystack: Haystack,
    pub root: Node,
    /// One entry for each group that `captures_len` counts, group 0 included.
    pub group_names: Vec<Option<String>>,
    /// The span of each name that a group is given, in order.
    pub name_spans: Vec<Range<usize>>,
    /// The groups inside `(?(DEFINE)..)`, which are there to be called and which no match sets.
    pub definitions: Vec<GroupId>,
    /// The span of the first construct that needs the backtracker, and its name ("a
    /// backreference"). A pattern without one is regular.
    pub irregular: Option<(Range<usize>, &'static str)>,
}

/// A part of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Empty,
    /// One character or byte.
    Class(Class),
    Look(Look),
    Concat(Vec<Node>),
    /// Earlier branches are preferred.
    Alternate(Vec<Node>),
    Repeat(Box<Repeat>),
    Group(GroupId, Box<Node>),
    Backref(Backref),
    Around(Box<Around>),
    /// `(?>..)`, and the meaning of a possessive quantifier.
    Atomic(Box<Node>),
    Conditional(Box<Conditional>),
    /// `\K`: the reported match starts here.
    ResetStart,
    /// `\G`: the position is where the search began.
    SearchStart,
    /// `(*SKIP)`: if what follows fails, so does the attempt, and no match starts before here. In a
    /// subroutine, a condition or a negative look-around, only that fails.
    Skip,
    /// A call that cannot be written out.
    Call(Box<Call>),
    /// What the calls of a pattern refer to. It ends the pattern, and matches the empty string.
    Subroutines(Vec<Subroutine>),
    Boolean(Box<Boolean>),
    /// A [`Node::Boolean`] after determinization. The parser makes none.
    Automaton(Arc<Automaton>),
    /// The end of one pattern of a set. The parser makes none.
    Accept(PatternId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub body: Node,
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backref {
    pub group: GroupId,
    pub fold: Fold,
}

/// In a single pattern, the number of the group that is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SubroutineId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub subroutine: SubroutineId,
    /// It cannot match the empty string.
    pub reads: bool,
    pub span: Range<usize>,
}

/// After a call, the groups in `body` have their old values again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subroutine {
    pub id: SubroutineId,
    pub body: Node,
    /// It is a whole pattern of a set, so a call fails before the place of its last `(*SKIP)`.
    pub is_member: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Forward,
    Backward,
}

/// Look-ahead or look-behind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Around {
    pub direction: Direction,
    pub negated: bool,
    /// The top-level alternatives. A look-behind tries each at all its lengths before the next,
    /// so `(?<=a|b)` has two and `(?<=(?:a|b))` has one.
    pub branches: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conditional {
    pub condition: Condition,
    pub yes: Node,
    pub no: Node,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    GroupIsSet(GroupId),
    Around(Around),
}

/// `A&B` or `!A`. Its operands are regular and hold no [`Node::Group`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Boolean {
    pub operator: Operator,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operator {
    And(Vec<Node>),
    /// Every string of this unit that the operand does not match. The unit is [`Unit::Byte`] only
    /// under `(?-u)` on [`Haystack::Bytes`].
    Not(Node, Unit),
}

/// A deterministic automaton as part of a pattern. It prefers reading on to leaving.
#[derive(Debug, PartialEq, Eq)]
pub struct Automaton {
    /// Where it starts. At most one of the assertions holds at a position.
    pub starts: Vec<(Look, AutomatonStateId)>,
    pub states: Vec<AutomatonState>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AutomatonStateId(pub u32);

#[derive(Debug, PartialEq, Eq)]
pub struct AutomatonState {
    /// The classes are disjoint.
    pub edges: Vec<(Class, AutomatonStateId)>,
    /// Where the automaton may be left from this state.
    pub exit: Look,
}

impl Node {
    /// The concatenation of `parts`, flattened.
    pub fn concat(parts: impl IntoIterator<Item = Node>) -> Node {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Node::Empty => {}
                Node::Concat(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        match flat.len() {
            0 => Node::Empty,
            1 => flat.remove(0),
            _ => Node::Concat(flat),
        }
    }

    /// The alternation of `branches`, flattened. With none, it never matches.
    pub fn alternate(branches: impl IntoIterator<Item = Node>) -> Node {
        let mut flat = Vec::new();
        for branch in branches {
            match branch {
                Node::Alternate(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        match flat.len() {
            0 => Node::Class(Class::none()),
            1 => flat.remove(0),
            _ => Node::Alternate(flat),
        }
    }

    pub fn repeat(body: Node, min: u32, max: Option<u32>, greedy: bool) -> Node {
        Node::Repeat(Box::new(Repeat {
            body,
            min,
            max,
            greedy,
        }))
    }
}
