//! Direct code: a pattern as nested sequences, whose choices live in local variables.
//!
//! It tries ways in order of preference, and most choices are proved away. A loop that may have to
//! go back keeps its last iterations on a trail of fixed size. Where it needs an earlier one's
//! choices, it reports that it is unsure.

mod build;
mod cost_bound;
mod link;
mod literals;
mod looks;
mod skips;

use regex_aot_engine::TRAIL_WORDS;

use super::search::Needs;
use super::{Optimisation, Tuning};
use crate::analysis::{FirstSet, referenced_groups};
use crate::program::{FunctionId, RegisterId};
use crate::syntax::{Backref, ByteSet, Class, GroupId, Look, Node, PatternId};

/// Up to this many parts, code takes rustc no longer than a DFA takes the macro.
const SMALL_SIZE: usize = 100;

/// Parts in order. It is complete when its last part is; its choices then cease to exist.
pub type Sequence = Vec<Part>;

#[derive(Clone, Debug)]
pub enum Part {
    Literal(Vec<u8>),
    /// Up to eight bytes.
    Folded(Vec<FoldedByte>),
    One(Class),
    OneBack(Class),
    /// Moves back this many bytes.
    Back(usize),
    BackChars(usize),
    Look(Look),
    Run(Run),
    Choice(Choice),
    Loop(Loop),
    /// A sequence of its own, so that later failures do not revisit its choices.
    Scope(Sequence),
    /// Tests a sequence, and stays at the position.
    Peek {
        negated: bool,
        body: Sequence,
    },
    Call(FunctionId),
    /// Writes a slot of a group that every match sets anew.
    Save(usize),
    /// Holds the start of a group in a register, until the group closes.
    Open(RegisterId),
    Close(GroupId, RegisterId),
    ResetStart,
    Backref(Backref),
    IsSet {
        group: GroupId,
        negated: bool,
    },
    Accept(PatternId),
    /// The rest cannot fail, so stop here if any match will do.
    Enough,
    /// Fails at the position in the register.
    NotEmpty(RegisterId),
    /// Fails as many times as the register says, and then passes.
    NthWay(RegisterId),
}

/// Matches a byte that equals `value` once the bits of `fold` are set.
#[derive(Clone, Copy, Debug)]
pub struct FoldedByte {
    pub fold: u8,
    pub value: u8,
}

impl FoldedByte {
    pub fn members(self) -> ByteSet {
        ByteSet::single(self.value) | ByteSet::single(self.value ^ self.fold)
    }
}

/// A repeated class.
#[derive(Clone, Debug)]
pub struct Run {
    pub class: Class,
    pub min: usize,
    pub max: Option<usize>,
    pub retry: RunRetry,
    /// What a failed attempt proves about the starts inside this run.
    pub skips: Skips,
    /// It ends the pattern, so it can stop at `min` if any match will do.
    pub is_last: bool,
}

/// What a run does when the rest of its sequence fails.
#[derive(Clone, Copy, Debug)]
pub enum RunRetry {
    /// Nothing: the rest could not match after a shorter run.
    Never,
    /// It gives back, to the last of these bytes.
    GiveBack(ByteSet),
    /// It is lazy and takes more, up to the next of these bytes.
    Extend(ByteSet),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skips {
    Nothing,
    /// They fail too if the run was too short.
    WhenShort,
    /// They all fail too.
    Always,
}

/// Tries branches in order.
#[derive(Clone, Debug)]
pub struct Choice {
    pub branches: Vec<Branch>,
    /// A failure after it must come back into it. Linking closes it by moving those parts inside.
    is_open: bool,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// What must come next for the branch, and all that follows the choice, to match.
    pub first: FirstSet,
    pub parts: Sequence,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub body: Sequence,
    pub min: usize,
    pub max: Option<usize>,
    pub greedy: bool,
    pub retry: LoopRetry,
    pub empty: EmptyIteration,
    /// The groups that an iteration can write. `\K` writes group 0.
    pub groups: Vec<GroupId>,
}

/// What a loop does when the rest of its sequence fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopRetry {
    Never,
    /// It tries another count of iterations.
    Count,
    /// It also tries other ways through an iteration, by running that again with the number of
    /// ways to pass over in this register.
    Ways(RegisterId),
}

/// What becomes of an iteration that matches nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmptyIteration {
    /// There is none, or the loop is bounded.
    Ordinary,
    /// PCRE2's rule: it is kept, and is the last.
    EndsLoop,
    /// The regex crate's rule: the same for the first iteration, while a later one fails. The
    /// register holds where a later one began.
    OnlyFirst(RegisterId),
}

impl Loop {
    pub fn has_trail(&self) -> bool {
        matches!(
            (self.retry, self.greedy),
            (LoopRetry::Ways(_), _) | (LoopRetry::Count, true)
        )
    }

    /// For each iteration, a trail of ways holds its start, its way and the groups before it.
    fn can_forget_a_way(&self) -> bool {
        let words = 2 + 2 * self.groups.len();
        matches!(self.retry, LoopRetry::Ways(_))
            && self.max.is_none_or(|max| max * words > TRAIL_WORDS)
    }
}

/// Direct code whose choices are still open.
pub(super) struct Draft {
    pub main: Sequence,
    registers: usize,
    sets_every_group: bool,
    is_exact: bool,
    is_anchored: bool,
    stops_early: bool,
    size: usize,
}

/// The code of one attempt.
#[derive(Clone, Debug)]
pub struct Direct {
    pub main: Sequence,
    /// The ends of sequences that several branches share. Each calls only earlier ones.
    pub functions: Vec<Sequence>,
    pub registers: usize,
    /// All its groups are written by [`Part::Save`].
    pub sets_every_group: bool,
    /// It never reports that it is unsure, unless its fuel runs out.
    pub is_exact: bool,
    /// The most steps of a failed attempt, if a whole search by these attempts is linear and so
    /// needs no fuel.
    pub failure_work: Option<usize>,
    pub size: usize,
}

impl Draft {
    /// The code for `root`, unless it is too large or has a loop whose rule it cannot follow.
    pub fn new(root: &Node, needs: Needs, tuning: Tuning) -> Option<Draft> {
        let mut draft = build::build(root, needs, tuning)?;
        if tuning.uses(Optimisation::RunSkip) && !draft.is_anchored {
            skips::mark(
                &mut draft.main,
                needs.haystack,
                !referenced_groups(root).is_empty(),
            );
        }
        if tuning.uses(Optimisation::WeakLooks) {
            looks::simplify(&mut draft.main);
        }
        Some(draft)
    }

    pub fn is_small(&self) -> bool {
        self.size <= SMALL_SIZE
    }

    pub fn finish(self) -> Direct {
        let Draft {
            mut main,
            registers,
            sets_every_group,
            is_exact,
            is_anchored,
            stops_early,
            size,
        } = self;
        let mut functions = Vec::new();
        link::link(&mut main, &mut functions);
        let failure_work =
            cost_bound::linear_failure_work(&main, &functions, is_anchored).filter(|_| is_exact);
        if stops_early {
            stop_early(&mut main);
        }
        Direct {
            main,
            functions,
            registers,
            sets_every_group,
            is_exact,
            failure_work,
            size,
        }
    }
}

impl Direct {
    pub(super) fn is_small(&self) -> bool {
        self.size <= SMALL_SIZE
    }
}

/// Marks where a search for any match can stop: after the last part that can fail. `\d+(?:\.\d+)?`
/// is certain to match after its first digit.
fn stop_early(main: &mut Sequence) {
    let certain = main
        .iter()
        .rposition(Part::can_fail)
        .map_or(0, |last| last + 1);
    if let Some(Part::Run(
        run @ Run {
            retry: RunRetry::Never,
            max: None,
            ..
        },
    )) = main[..certain].last_mut()
    {
        run.is_last = true;
    }
    if main[certain..]
        .iter()
        .any(|part| matches!(part, Part::Run(_) | Part::Loop(_) | Part::Choice(_)))
    {
        main.insert(certain, Part::Enough);
    }
}

impl Part {
    /// Whether it can fail where anything may follow it. Before other parts a choice can fail
    /// sooner, by the first sets of its branches, so this says nothing about where code jumps.
    pub fn can_fail(&self) -> bool {
        match self {
            Part::Run(Run { min, .. }) | Part::Loop(Loop { min, .. }) => *min > 0,
            Part::Choice(choice) => choice
                .branches
                .iter()
                .all(|branch| branch.parts.iter().any(Part::can_fail)),
            Part::Scope(body) => body.iter().any(Part::can_fail),
            other => !other.is_note() && !matches!(other, Part::Enough),
        }
    }

    /// Whether it only records something.
    fn is_note(&self) -> bool {
        matches!(
            self,
            Part::Save(_) | Part::Open(_) | Part::Close(..) | Part::ResetStart | Part::Accept(_)
        )
    }

    /// Whether a failure of later parts in its sequence comes back to it.
    pub fn is_open(&self) -> bool {
        match self {
            Part::Run(run) => !matches!(run.retry, RunRetry::Never),
            Part::Choice(choice) => choice.is_open,
            Part::Loop(repeat) => repeat.retry != LoopRetry::Never,
            _ => false,
        }
    }
}
