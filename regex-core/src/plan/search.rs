//! Chooses the engines for one search.

use super::direct::Direct;
use super::machine::Machine;
use super::{Engine, Options, Pivot, Starts};
use crate::analysis::{Follow, Next, length, referenced_groups};
use crate::automata::{Alphabet, Budget, Dfa, Matches, Nfa, NfaState, Start, determinize};
use crate::syntax::{ByteSet, Class, Direction, Haystack, Node};

/// For a DFA that does the searching.
pub(super) const MAIN_BUDGET: Budget = Budget(40_000_000);
/// For one that takes over whenever a fast path is unsure.
pub(super) const STANDBY_BUDGET: Budget = Budget(3_000_000);
/// For one that only keeps a rare worst case quick. Most patterns pay this, so it is small.
const SAFETY_BUDGET: Budget = Budget(300_000);

/// The most steps of direct code. Beyond the first, a DFA is as fast unless groups are wanted.
const SMALL_CODE: usize = 100;
const LARGE_CODE: usize = 450;

/// The work allowed for each byte before a fallback takes over: about what that would cost.
const DFA_RATE: usize = 3;
const SLOW_RATE: usize = 64;

/// The work of a step that the processor cannot predict or overlap with the next.
const STEP_WORK: usize = 5;
/// Attempts that fail within this many steps are never much slower than a DFA.
const QUICK_FAILURE: usize = 5;

/// The runtime's largest working space on the stack, in words.
const NFA_STACK_WORDS: usize = 32 * 1024;

/// What confirms a match at one start.
#[derive(Debug)]
pub enum Attempt {
    /// Nothing: the fallback takes over at the first start.
    None,
    Direct(Direct),
    Dfa(Dfa),
}

/// What searches when attempts are unsure or cost too much.
#[derive(Debug)]
pub enum Fallback {
    /// Attempts are linear by construction, or nothing would do better.
    None,
    /// There is no reverse automaton if matches start at the start of the text.
    Dfa {
        forward: Dfa,
        reverse: Option<Dfa>,
    },
    Nfa,
    Backtrack(Machine),
}

/// The NFA of a regular pattern.
#[derive(Debug)]
pub struct Tables {
    pub alphabet: Alphabet,
    pub nfa: Nfa,
}

/// What the caller needs from a search.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub haystack: Haystack,
    /// The groups of the tree, group 0 included.
    pub groups: usize,
    pub is_regular: bool,
    /// The tree is a set's, with a [`Node::Accept`] for each pattern.
    pub is_set: bool,
}

#[derive(Debug)]
pub struct Search {
    /// The tree that it runs.
    pub root: Node,
    pub haystack: Haystack,
    pub groups: usize,
    pub is_set: bool,
    pub starts: Starts,
    /// Tried before the fallback, when attempts keep failing.
    pub reserve: Option<Pivot>,
    /// The bytes that an attempt can succeed at.
    pub first_bytes: ByteSet,
    /// An attempt inside a character could succeed.
    pub may_split: bool,
    pub attempt: Attempt,
    pub fallback: Fallback,
    /// The work allowed for each byte: zero if it is not counted, `usize::MAX` if it has no limit.
    pub rate: usize,
    /// Hand over, and memoize, as soon as possible.
    pub is_starved: bool,
    /// Present for a regular pattern.
    pub tables: Option<Tables>,
}

impl Search {
    /// Returns `None` if the pattern's automaton would be too large.
    pub(super) fn new(root: Node, needs: Needs, options: &Options) -> Option<Search> {
        let (starts, reserve) = Starts::choose(&root, options.tuning);
        let first = Follow::new(&root).first(&root, Next::ANY).bytes;
        let is_text = needs.haystack == Haystack::Text;
        let mut search = Search {
            root,
            haystack: needs.haystack,
            groups: needs.groups,
            is_set: needs.is_set,
            starts,
            reserve,
            first_bytes: if is_text {
                first & !ByteSet::CONTINUATION
            } else {
                first
            },
            may_split: is_text && first.high != 0,
            attempt: Attempt::None,
            fallback: Fallback::None,
            rate: 0,
            is_starved: options.tuning.starved,
            tables: None,
        };
        if needs.is_regular && options.tuning.engine != Some(Engine::Backtrack) {
            search.choose_automata(options)?;
        } else {
            search.choose_backtracker(options);
        }
        search
            .reserve
            .take_if(|_| matches!(search.rate, 0 | usize::MAX));
        Some(search)
    }

    pub fn is_anchored(&self) -> bool {
        matches!(self.starts, Starts::TextStart)
    }

    /// Whether the search itself uses the slots of groups.
    pub fn needs_slots(&self) -> bool {
        self.is_set || self.resets_start() || !referenced_groups(&self.root).is_empty()
    }

    pub fn resets_start(&self) -> bool {
        self.root.any(|node| matches!(node, Node::ResetStart))
    }

    /// Whether the leftmost match is also the first to end.
    pub fn ends_first(&self) -> bool {
        length(&self.root).fixed().is_some()
    }

    /// The class that every match starts with, if a scan cannot tell its members from their
    /// neighbours in the same script, as with `\p{Lu}`.
    pub fn blurred_first_class(&self) -> Option<&Class> {
        let mut node = &self.root;
        let class = loop {
            node = match node {
                Node::Class(class) => break class,
                Node::Concat(parts) => parts.iter().find(|part| !matches!(part, Node::Look(_)))?,
                Node::Group(_, body) => body,
                Node::Repeat(repeat) if repeat.min > 0 => &repeat.body,
                _ => return None,
            };
        };
        let is_blurred = !class.kinds().are_whole() && class.ranges().len() > 12;
        (is_blurred && matches!(self.starts, Starts::Scan(_) | Starts::Everywhere)).then_some(class)
    }

    /// Whether a search can allocate.
    pub fn needs_heap(&self) -> bool {
        match (&self.fallback, &self.tables) {
            (Fallback::Backtrack(machine), _) => machine.needs_heap,
            (Fallback::Dfa { .. }, _) if self.groups == 1 => false,
            (_, Some(tables)) => tables.working_space() > NFA_STACK_WORDS,
            (_, None) => false,
        }
    }

    /// Whether a DFA would find matches faster than this code, if not their groups.
    pub(super) fn prefers_dfa_to(&self, direct: &Direct) -> bool {
        direct.size > SMALL_CODE || !direct.is_exact || (self.is_anchored() && direct.is_branchy())
    }

    /// Whether starts are so many, and attempts so long, that they would hand over anyway.
    pub(super) fn prefers_one_pass_to(&self, direct: &Direct) -> bool {
        let is_dense = self.starts.scan().is_some_and(|scan| scan.pass_rate > 0.05);
        is_dense && !direct.is_linear && direct.required_runs() >= 6
    }

    /// The work that a failed attempt counts as, besides what it reports itself.
    pub fn attempt_work(&self) -> usize {
        let finding = match &self.starts {
            Starts::Pivot(pivot) => 2 * STEP_WORK * (2 + pivot.pieces.len()),
            _ => 2 * STEP_WORK,
        };
        match &self.attempt {
            Attempt::Direct(direct) if direct.is_linear => {
                finding + STEP_WORK * direct.failure_work.min(8)
            }
            _ => finding,
        }
    }

    fn direct(&self, max_size: usize, options: &Options) -> Option<Direct> {
        Direct::new(
            &self.root,
            self.haystack,
            self.is_anchored(),
            max_size,
            options.tuning,
        )
    }

    fn choose_automata(&mut self, options: &Options) -> Option<()> {
        let alphabet = Alphabet::for_search(&self.root, self.haystack);
        let tables = Tables {
            nfa: Nfa::new(&self.root, &alphabet, Direction::Forward)?,
            alphabet,
        };
        let engine = options.tuning.engine;
        let is_allowed = |wanted| engine.is_none_or(|engine| engine == wanted);
        let mut direct = is_allowed(Engine::Direct)
            .then(|| self.direct(LARGE_CODE, options))
            .flatten();
        let prefers_code =
            |direct: &Direct| engine.is_some() || self.groups > 1 || !self.prefers_dfa_to(direct);
        let mut budget = MAIN_BUDGET;
        let anchored = |budget: &mut Budget| {
            determinize(
                &tables.nfa,
                &tables.alphabet,
                Start::Anchored,
                Matches::Preferred,
                budget,
            )
        };
        let dfa = (is_allowed(Engine::AttemptDfa) && !direct.as_ref().is_some_and(prefers_code))
            .then(|| anchored(&mut budget))
            .flatten();
        if let Some(direct) = &mut direct {
            direct.stop_early();
        }
        self.attempt = dfa
            .map(Attempt::Dfa)
            .or(direct.map(Attempt::Direct))
            .unwrap_or(Attempt::None);

        let (is_linear, mut budget) = match &self.attempt {
            Attempt::Dfa(_) => {
                let is_short = length(&self.root).max.is_some_and(|max| max <= 64);
                let is_sparse = self
                    .starts
                    .scan()
                    .is_some_and(|scan| scan.pass_rate < 0.005);
                let steps = if is_sparse {
                    STANDBY_BUDGET.0
                } else {
                    budget.0 / 2
                };
                (
                    self.is_anchored() || is_short,
                    Budget(if self.is_anchored() { 0 } else { steps }),
                )
            }
            Attempt::Direct(direct) if !direct.is_exact => (false, STANDBY_BUDGET),
            // Even linear attempts lose to one pass, in a text full of false starts.
            Attempt::Direct(direct)
                if direct.is_linear
                    && (self.is_anchored() || direct.failure_work <= QUICK_FAILURE) =>
            {
                (true, Budget(0))
            }
            Attempt::Direct(direct) => (direct.is_linear, SAFETY_BUDGET),
            Attempt::None => (
                false,
                if engine == Some(Engine::Nfa) {
                    Budget(0)
                } else {
                    budget
                },
            ),
        };
        (self.fallback, self.rate) = match self.dfa_pair(&tables, &mut budget) {
            Some(pair) => (pair, DFA_RATE),
            None if !is_linear => (Fallback::Nfa, SLOW_RATE + tables.nfa.states.len() / 4),
            None => (
                Fallback::None,
                if self.reserve.is_some() { DFA_RATE } else { 0 },
            ),
        };
        if let (Attempt::Direct(direct), Fallback::Dfa { .. }) = (&self.attempt, &self.fallback)
            && self.groups == 1
            && engine.is_none()
            && self.prefers_one_pass_to(direct)
        {
            (self.starts, self.reserve, self.attempt) = (Starts::Everywhere, None, Attempt::None);
        }
        // Code that retries at many levels hands over often, which only a quick fallback makes good.
        if matches!((&self.attempt, &self.fallback), (Attempt::Direct(direct), Fallback::Nfa) if direct.is_tangled() && engine.is_none())
            && let Some(dfa) = anchored(&mut { STANDBY_BUDGET })
        {
            self.attempt = Attempt::Dfa(dfa);
        }
        self.tables = Some(tables);
        Some(())
    }

    fn dfa_pair(&self, Tables { alphabet, nfa }: &Tables, budget: &mut Budget) -> Option<Fallback> {
        if self.is_anchored() {
            let forward = determinize(nfa, alphabet, Start::Anchored, Matches::Preferred, budget)?;
            return Some(Fallback::Dfa {
                forward,
                reverse: None,
            });
        }
        let forward = determinize(nfa, alphabet, Start::Anywhere, Matches::Preferred, budget)?;
        let reversed = Nfa::new(&self.root, alphabet, Direction::Backward)?;
        let reverse = determinize(&reversed, alphabet, Start::Anchored, Matches::All, budget)?;
        Some(Fallback::Dfa {
            forward,
            reverse: Some(reverse),
        })
    }

    fn choose_backtracker(&mut self, options: &Options) {
        let is_forced = options.tuning.engine == Some(Engine::Backtrack);
        let direct = (!is_forced)
            .then(|| self.direct(LARGE_CODE, options))
            .flatten();
        let (is_exact, is_linear) = direct
            .as_ref()
            .map_or((false, false), |direct| (direct.is_exact, direct.is_linear));
        self.attempt = direct.map_or(Attempt::None, Attempt::Direct);
        if is_linear {
            return;
        }
        let mut machine = Machine::new(&self.root, self.haystack, self.groups);
        if options.alloc && (machine.needs_heap || self.is_starved) {
            machine.add_memo(&self.root);
        }
        // Without a memo the machine would only repeat the direct code's work. That is acceptable
        // where the work is bounded, or where references rule out a promise anyway.
        let is_pointless = machine.memo_count == 0
            && (!machine.needs_heap || !referenced_groups(&self.root).is_empty());
        (self.fallback, self.rate) = match is_exact && is_pointless {
            true => (Fallback::None, usize::MAX),
            false => (Fallback::Backtrack(machine), SLOW_RATE),
        };
    }
}

impl Tables {
    /// The words that the runtime's simulation needs, at most, with one slot for each thread.
    fn working_space(&self) -> usize {
        let words = |state: &NfaState| match state {
            NfaState::Read(..) | NfaState::Accept(_) => 4,
            NfaState::Split(..) => 1,
            NfaState::Look(..) | NfaState::Save(..) => 2,
        };
        self.nfa.states.iter().map(words).sum::<usize>() + self.nfa.states.len() / 16 + 2
    }
}
