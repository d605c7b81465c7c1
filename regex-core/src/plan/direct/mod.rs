//! Direct code: a pattern as nested blocks, whose choices live in local variables.
//!
//! It tries ways in order of preference and needs no stack. Most choices are proved away. Where
//! it would have to return into an earlier iteration of a loop, it reports that it is unsure.

mod effort;
mod link;
mod literals;
mod looks;
mod lower;
mod skips;
mod undo;

pub use undo::Undo;

use super::Tuning;
use crate::analysis::Next;
use crate::syntax::{Backref, ByteSet, Class, GroupId, Haystack, Look, Node, PatternId};

/// An index into [`Direct::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub usize);

/// Holds the start of a group until the group closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(pub usize);

/// Steps in sequence. It is complete when its last step is; its choices then cease to exist.
pub type Block = Vec<Step>;

#[derive(Clone, Debug)]
pub enum Step {
    Literal(Vec<u8>),
    /// Up to eight bytes, each as the bits to ignore and the value with those bits set.
    Folded(Vec<(u8, u8)>),
    One(Class),
    OneBack(Class),
    /// Moves back this many bytes.
    Back(usize),
    BackChars(usize),
    Look(Look),
    Run(Run),
    Choice(Choice),
    Loop(Loop),
    /// A block of its own, so that later failures do not revisit its choices.
    Scope(Block),
    /// Tests a block, and stays at the position.
    Peek {
        negated: bool,
        body: Block,
    },
    Call(FunctionId),
    /// Writes a slot of a group that every match sets anew, so failure need not undo it.
    Save(usize),
    Open(Register),
    Close(GroupId, Register),
    ResetStart,
    Backref(Backref),
    IsSet {
        group: GroupId,
        negated: bool,
    },
    Accept(PatternId),
    /// The rest cannot fail, so stop here if any match will do.
    Enough,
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

/// What a run does when the rest of its block fails.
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
    /// A failure after it must come back into it. Linking closes it by moving those steps inside.
    is_open: bool,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub first: Next,
    pub steps: Block,
}

#[derive(Clone, Debug)]
pub struct Loop {
    pub body: Block,
    pub min: usize,
    pub max: Option<usize>,
    pub greedy: bool,
    /// Another count of iterations could let the rest of the block match. A greedy loop then runs
    /// again from its start, once fewer.
    pub retries: bool,
    /// An iteration could have ended elsewhere, so a failure after one is not conclusive.
    pub is_unsure: bool,
}

/// The code of one attempt.
#[derive(Clone, Debug)]
pub struct Direct {
    pub main: Block,
    /// The ends of blocks that several branches share. Each calls only earlier ones.
    pub functions: Vec<Block>,
    pub registers: usize,
    /// The groups that [`Step::Save`] writes.
    pub fixed_groups: usize,
    /// It never reports that it is unsure, unless its allowance runs out.
    pub is_exact: bool,
    /// A whole search by these attempts is linear, so it needs no count of work.
    pub is_linear: bool,
    /// If so, the most steps that a failed attempt takes.
    pub failure_work: usize,
    pub size: usize,
}

impl Direct {
    /// The code for `root`, if it has at most `max_size` steps and no loop that can match nothing.
    pub(super) fn new(
        root: &Node,
        haystack: Haystack,
        is_anchored: bool,
        max_size: usize,
        tuning: Tuning,
    ) -> Option<Direct> {
        let mut direct = lower::lower(root, haystack, max_size, !tuning.no_shortcuts)?;
        link::link(&mut direct);
        let failure_work =
            effort::linear_failure_work(&direct, is_anchored).filter(|_| direct.is_exact);
        (direct.is_linear, direct.failure_work) =
            (failure_work.is_some(), failure_work.unwrap_or(0));
        Some(direct)
    }

    /// Whether it is mostly choices among short pieces. Each is a branch that the processor cannot
    /// predict, which costs as much as several steps of a DFA.
    pub(super) fn is_branchy(&self) -> bool {
        self.weigh(|step| match step {
            Step::Choice(_) => 1,
            Step::Run(Run { max: None, .. }) => -3,
            _ => 0,
        }) >= 6
    }

    /// Whether it has so many long runs to retry that ordinary text can exhaust its allowance.
    pub(super) fn is_tangled(&self) -> bool {
        self.weigh(|step| {
            (step.is_open() && matches!(step, Step::Run(Run { max: None, .. }) | Step::Loop(_)))
                .into()
        }) >= 8
    }

    /// The runs of a class that every match has.
    pub(super) fn required_runs(&self) -> usize {
        fn count(block: &Block) -> usize {
            let of_step = |step: &Step| match step {
                Step::Run(run) => run.min.min(1),
                Step::Loop(repeat) => count(&repeat.body).saturating_mul(repeat.min),
                _ => 0,
            };
            block.iter().map(of_step).fold(0, usize::saturating_add)
        }
        count(&self.main)
    }

    /// The sum over all steps, counting a loop's body for each required iteration.
    fn weigh(&self, weight: fn(&Step) -> isize) -> isize {
        fn sum(block: &Block, weight: fn(&Step) -> isize) -> isize {
            let inside = |step: &Step| match step {
                Step::Choice(choice) => choice
                    .branches
                    .iter()
                    .map(|branch| sum(&branch.steps, weight))
                    .sum(),
                Step::Loop(repeat) => {
                    sum(&repeat.body, weight).saturating_mul(repeat.min.clamp(1, 8) as isize)
                }
                _ => 0,
            };
            block.iter().map(|step| weight(step) + inside(step)).sum()
        }
        self.functions
            .iter()
            .chain([&self.main])
            .map(|block| sum(block, weight))
            .sum()
    }

    /// Marks where a search for any match can stop. The rest of the match is then unknown.
    pub(super) fn stop_early(&mut self) {
        let certain = self
            .main
            .iter()
            .rposition(Step::can_fail)
            .map_or(0, |last| last + 1);
        if let Some(Step::Run(
            run @ Run {
                retry: RunRetry::Never,
                max: None,
                ..
            },
        )) = self.main[..certain].last_mut()
        {
            run.is_last = true;
        }
        if self.main[certain..]
            .iter()
            .any(|step| matches!(step, Step::Run(_) | Step::Loop(_) | Step::Choice(_)))
        {
            self.main.insert(certain, Step::Enough);
        }
    }
}

impl Step {
    pub fn can_fail(&self) -> bool {
        match self {
            Step::Run(Run { min, .. }) | Step::Loop(Loop { min, .. }) => *min > 0,
            Step::Choice(choice) => choice
                .branches
                .iter()
                .all(|branch| branch.steps.iter().any(Step::can_fail)),
            Step::Scope(body) => body.iter().any(Step::can_fail),
            other => !other.is_note() && !matches!(other, Step::Enough),
        }
    }

    /// Whether it only records something.
    fn is_note(&self) -> bool {
        matches!(
            self,
            Step::Save(_) | Step::Open(_) | Step::Close(..) | Step::ResetStart | Step::Accept(_)
        )
    }

    /// Whether a failure of later steps in its block comes back to it.
    pub fn is_open(&self) -> bool {
        match self {
            Step::Run(run) => !matches!(run.retry, RunRetry::Never),
            Step::Choice(choice) => choice.is_open,
            Step::Loop(repeat) => repeat.retries || repeat.is_unsure,
            _ => false,
        }
    }
}
