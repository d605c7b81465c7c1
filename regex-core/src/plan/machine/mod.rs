//! The backtracker: a graph of steps with an explicit stack, for every pattern.
//!
//! It follows PCRE2's rule for loops: an iteration that matches nothing is kept, and ends the loop.

mod bounds;
mod build;
mod memo;

use crate::analysis::Next;
use crate::syntax::{Backref, Class, Direction, GroupId, Haystack, Look, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StepId(pub usize);

impl StepId {
    pub const FAIL: StepId = StepId(0);
    pub const MATCH: StepId = StepId(1);
}

/// A group's slot or a register, which failure restores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellId(pub usize);

#[derive(Clone, Debug)]
pub struct Step {
    pub op: Op,
    pub next: StepId,
    /// What must come next for this step to lead to the end of its scope.
    pub first: Next,
    pub context: Context,
    /// Its number among the steps whose outcome at each position is remembered.
    pub memo: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Op {
    /// [`StepId::FAIL`] and [`StepId::MATCH`].
    Stop,
    Read(Class, Direction),
    Look(Look),
    Backref(Backref),
    Set(CellId, Value),
    /// Goes on, and to the other step if that fails.
    Split(StepId),
    /// Goes on if the test holds, and to the other step if not.
    If(Test, StepId),
    /// Begins a scope, and goes to the other step if the scope fails.
    Enter(StepId),
    /// Ends a scope. A look-around rewinds to where it began.
    Leave {
        rewinds: bool,
    },
    /// Moves back by up to this many bytes, or to the start of the text.
    Rewind(Option<usize>),
    /// Moves on one byte, unless that comes within this many bytes of the position in the cell.
    Advance(CellId, usize),
}

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Position,
    Number(usize),
    Copy(CellId),
    Increment,
}

#[derive(Clone, Copy, Debug)]
pub enum Test {
    IsSet(GroupId),
    IsAt(CellId),
    IsBelow(CellId, usize),
    IsCharBoundary,
}

/// What the outcome of a step depends on, besides the position and the groups.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// The step that ends the enclosing scope.
    pub leave: Option<StepId>,
    /// The counters of the loops around it in that scope, and how many values each can have.
    pub counters: Vec<(CellId, usize)>,
    /// Where the current iteration began, for each such loop whose body can match nothing.
    pub entries: Vec<CellId>,
    /// The scope must end at the position in this register. Its steps stay within so many bytes of
    /// that, if there is a bound.
    pub tie: Option<(CellId, Option<usize>)>,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub steps: Vec<Step>,
    pub start: StepId,
    pub slots: usize,
    pub cells: usize,
    /// How many steps lead to each step.
    pub arrivals: Vec<usize>,
    pub memo_count: usize,
    /// Its stack can outgrow the inline part, or it needs its memo.
    pub needs_heap: bool,
}

impl Machine {
    pub(super) fn new(root: &Node, haystack: Haystack, groups: usize) -> Machine {
        let mut machine = build::build(root, haystack, groups);
        machine.arrivals = vec![0; machine.steps.len()];
        machine.arrivals[machine.start.0] += 1;
        for target in machine.steps.iter().flat_map(Step::targets) {
            machine.arrivals[target.0] += 1;
        }
        machine.needs_heap = bounds::needs_heap(root);
        machine
    }

    /// Chooses the steps to remember. That needs a heap.
    pub(super) fn add_memo(&mut self, root: &Node) {
        memo::choose(self, root);
        self.needs_heap = true;
    }
}

impl Step {
    /// The step that it goes to when it does not go on.
    pub fn other(&self) -> Option<StepId> {
        match self.op {
            Op::Split(other) | Op::If(_, other) | Op::Enter(other) => Some(other),
            _ => None,
        }
    }

    fn targets(&self) -> impl Iterator<Item = StepId> + use<> {
        [Some(self.next), self.other()].into_iter().flatten()
    }
}
