//! Direct code: a pattern as nested sequences, whose choices live in local variables.
//!
//! It tries ways in order of preference, and most choices are proved away. A loop that may have to
//! go back keeps its last iterations on a trail of fixed size. Where it needs an earlier one's
//! choices, it reports that it is unsure.

mod around;
mod build;
mod cost_bound;
mod early_stop;
mod guard;
mod irregular;
mod link;
mod literals;
mod looks;
mod memo;
mod possessive;
mod retries;
mod skips;

use std::rc::Rc;

use regex_aot_engine::TRAIL_WORDS;

pub use around::AroundDfa;

use super::needs::Needs;
use super::options::{Optimisation, Tuning};
use super::prefilter::{Prefilter, Script};
use super::words::WordList;
use crate::analysis::{FirstSet, FirstSets, referenced_groups};
use crate::program::{FunctionId, RegisterId};
use crate::syntax::{Backref, ByteSet, Class, GroupId, Haystack, Look, Node, PatternId};
pub use guard::Guard;
pub use skips::FailedRun;

/// Up to this many parts, code takes rustc no longer than a DFA takes the macro.
const SMALL_SIZE: usize = 100;

/// A window before the rest of a pattern tries it at each of its positions, and so does the window
/// of the next start. With more steps than this in a failure, a memo and a DFA are worth their size.
const MAX_WINDOW_FAILURE: usize = 48;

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
    /// One of many words, by a trie. If it `is_open`, a failure of the rest tries the next that fits.
    Words {
        list: Rc<WordList>,
        is_open: bool,
    },
    /// A sequence of its own, so that later failures do not revisit its choices.
    Scope(Sequence),
    /// Tests a sequence, and stays at the position.
    Peek {
        negated: bool,
        body: Sequence,
    },
    Call(FunctionId),
    /// Takes the preferred match of a branch. A failure of the rest of its sequence is unsure.
    Guard(Rc<Guard>),
    Unsure,
    /// Writes a slot of a group that every match sets anew.
    Save(usize),
    /// Holds the start of a group in a register, until the group closes.
    Open(RegisterId),
    Close(GroupId, RegisterId),
    ResetStart,
    /// Fails unless the body of a look-around matches, and stays at the position.
    Around(Rc<AroundDfa>),
    UnlessGroupsWanted,
    /// Takes as many copies of a group as there are.
    Copies(Backref),
    SearchStart,
    /// A failure of the rest ends the attempt, and the search resumes here.
    Skip,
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
    pub memo: Option<RunMemo>,
    /// It passes every position at which the rest of the run's sequence can match.
    pub prefilter: Option<Rc<Prefilter>>,
}

/// The registers that hold a stretch of members at every position of which, its end included, the
/// rest of a run's sequence has failed.
#[derive(Clone, Copy, Debug)]
pub struct RunMemo {
    pub start: RegisterId,
    /// One more than its end, so that zeros are no stretch.
    pub beyond: RegisterId,
    /// Its members, for a bounded run.
    pub count: RegisterId,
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
    /// They all fail too, unless the run was cut off at its greatest count.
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
    /// It ends the pattern, so it can stop at `min` if any match will do.
    pub is_last: bool,
    /// The groups that an iteration can write. `\K` writes group 0.
    pub groups: Vec<GroupId>,
}

/// What a loop does when the rest of its sequence fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopRetry {
    Never,
    /// It tries another count of iterations.
    Count,
    /// The same for a greedy loop without groups whose iterations all take so many bytes.
    Stride(usize),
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
    is_regular: bool,
    stops_early: bool,
    may_memoize: bool,
    pub script: Script,
    failed_run: Option<FailedRun>,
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
    /// It never reports that it is unsure, unless it runs into debt.
    pub is_exact: bool,
    /// The most steps of a failed attempt, if a whole search by these attempts is linear and so
    /// needs no account.
    pub failure_work: Option<usize>,
    pub failed_run: Option<FailedRun>,
    /// The runs and loops that can try the rest of their sequence at many positions.
    pub long_retries: usize,
    /// The pattern is for a script outside ASCII, so its runs will mostly decode.
    pub expects_wide_text: bool,
    pub size: usize,
}

impl Draft {
    /// The code for `root`, unless it is too large or has a loop whose rule it cannot follow.
    pub fn new(root: &Node, needs: Needs, tuning: Tuning) -> Option<Draft> {
        // A regular pattern has a DFA to fall back on, and needs no guards. Nor would a skip undo their groups.
        let has_skip = root.has_skip();
        let limits = match needs.is_regular || has_skip {
            true => &guard::LIMITS[..1],
            false if tuning.uses(Optimisation::SmallBranches) => &guard::LIMITS[..],
            false => &[2, usize::MAX],
        };
        let build = |root: &Node| {
            limits
                .iter()
                .find_map(|&limit| build::build(root, needs, limit, tuning))
        };
        let unrolled = irregular::first_levels(root, tuning);
        let mut draft = unrolled.as_ref().and_then(build).or_else(|| build(root))?;
        if tuning.uses(Optimisation::RunSkip) && !draft.is_anchored && !has_skip {
            let has_references = !referenced_groups(root).is_empty();
            skips::mark(&mut draft.main, needs.haystack, has_references);
            // In bytes, a match could start inside one of the run's characters.
            let is_whole = |run: &FailedRun| {
                needs.haystack == Haystack::Text
                    || !run.class.is_wide()
                    || !run.stops.intersects(ByteSet::CONTINUATION)
            };
            draft.failed_run = skips::in_leading_loop(root, &FirstSets::new(root))
                .filter(|run| !has_references && is_whole(run));
        }
        if tuning.uses(Optimisation::WeakLooks) {
            looks::simplify(&mut draft.main);
        }
        // The slowest builds are those of large irregular patterns.
        if tuning.uses(Optimisation::RetryPrefilter)
            && (draft.is_small() || needs.is_regular)
            && !has_skip
        {
            retries::mark(&mut draft.main, draft.script, tuning);
        }
        Some(draft)
    }

    pub fn is_small(&self) -> bool {
        self.size <= SMALL_SIZE
    }

    pub fn reads_past_a_match(&self) -> bool {
        early_stop::reads_past_a_match(&self.main, self.script)
    }

    pub fn finish(self) -> Direct {
        let Draft {
            mut main,
            mut registers,
            sets_every_group,
            is_exact,
            is_anchored,
            is_regular,
            stops_early,
            may_memoize,
            script,
            failed_run,
            size,
        } = self;
        let (mut functions, long_retries) = (Vec::new(), memo::long_retries(&main));
        if stops_early {
            early_stop::mark(&mut main);
        }
        link::link(&mut main, &mut functions);
        let has_windows = is_regular && !is_anchored && long_retries > 0;
        let failure_work = cost_bound::linear_failure_work(&main, &functions, is_anchored)
            .filter(|&work| is_exact && (work <= MAX_WINDOW_FAILURE || !has_windows));
        if may_memoize && failure_work.is_none() {
            memo::mark(
                &mut main,
                &mut functions,
                is_anchored,
                size <= SMALL_SIZE,
                &mut registers,
            );
        }
        Direct {
            main,
            functions,
            registers,
            sets_every_group,
            is_exact,
            failure_work,
            failed_run,
            long_retries,
            expects_wide_text: script.is_wide(),
            size,
        }
    }
}

impl Direct {
    pub(super) fn is_small(&self) -> bool {
        self.size <= SMALL_SIZE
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
            Part::Copies(_) => false,
            other => !other.is_note() && !matches!(other, Part::Enough),
        }
    }

    /// Whether it only records something.
    pub fn is_note(&self) -> bool {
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
            Part::Words { is_open, .. } => *is_open,
            Part::Guard(_) | Part::Skip => true,
            Part::Loop(repeat) => repeat.retry != LoopRetry::Never,
            _ => false,
        }
    }
}
