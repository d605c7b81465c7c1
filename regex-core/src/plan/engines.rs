//! Chooses the attempt and the fallback of a search.

use super::direct::Direct;
use super::machine::Machine;
use super::{Attempt, Engine, Fallback, Options, Search, Starts, Tables};
use crate::analysis::{length, referenced_groups};
use crate::automata::{Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize};
use crate::syntax::Direction;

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
const BACKTRACKER_RATE: usize = 32;
const NFA_RATE: usize = 64;

/// The work of a step that the processor cannot predict or overlap with the next.
const STEP_WORK: usize = 5;
/// Attempts that fail within this many steps are never much slower than a DFA.
const QUICK_FAILURE: usize = 5;

/// An anchored DFA that reads at most this many bytes makes linear attempts.
const SHORT_MATCH: usize = 64;
/// A scan that passes fewer positions than the first leaves little to a fallback, and one that
/// passes more than the second leaves it nearly all.
const SPARSE_RATE: f32 = 0.005;
const DENSE_RATE: f32 = 0.05;

impl Search {
    /// Returns `None` if the NFA would be too large.
    pub(super) fn choose_automata(&mut self, options: &Options) -> Option<()> {
        let alphabet = Alphabet::for_search(&self.root, self.haystack);
        let tables = Tables {
            nfa: Nfa::new(&self.root, &alphabet, Direction::Forward)?,
            alphabet,
        };
        let mut budget = if options.tuning.engine == Some(Engine::Nfa) {
            Budget(0)
        } else {
            MAIN_BUDGET
        };
        self.attempt = self.choose_attempt(&tables, &mut budget, options);
        (self.fallback, self.rate) = match self.dfa_pair(&tables, &mut self.fallback_budget(budget))
        {
            Some(pair) => (pair, DFA_RATE),
            None if !self.has_linear_attempts() => {
                (Fallback::Nfa, NFA_RATE + tables.nfa.states.len() / 4)
            }
            None => (
                Fallback::None,
                if self.reserve.is_some() { DFA_RATE } else { 0 },
            ),
        };
        if options.tuning.engine.is_none() {
            self.reconsider_code(&tables);
        }
        self.tables = Some(tables);
        Some(())
    }

    fn choose_attempt(&self, tables: &Tables, budget: &mut Budget, options: &Options) -> Attempt {
        let engine = options.tuning.engine;
        let is_allowed = |wanted| engine.is_none_or(|engine| engine == wanted);
        let direct = is_allowed(Engine::Direct)
            .then(|| self.direct(options))
            .flatten();
        let prefers_code =
            |direct: &Direct| engine.is_some() || self.groups > 1 || !self.prefers_dfa_to(direct);
        if is_allowed(Engine::AttemptDfa)
            && !direct.as_ref().is_some_and(prefers_code)
            && let Some(dfa) = anchored_dfa(tables, budget)
        {
            return Attempt::Dfa(dfa);
        }
        direct.map_or(Attempt::None, |mut direct| {
            direct.stop_early();
            Attempt::Direct(direct)
        })
    }

    fn direct(&self, options: &Options) -> Option<Direct> {
        Direct::new(
            &self.root,
            self.haystack,
            self.is_anchored(),
            LARGE_CODE,
            options.tuning,
        )
    }

    fn has_linear_attempts(&self) -> bool {
        match &self.attempt {
            Attempt::None => false,
            Attempt::Direct(direct) => direct.is_linear,
            Attempt::Dfa(_) => {
                self.is_anchored() || length(&self.root).max.is_some_and(|max| max <= SHORT_MATCH)
            }
        }
    }

    fn pass_rate(&self) -> Option<f32> {
        self.starts.scan().map(|scan| scan.pass_rate)
    }

    /// What a DFA behind the attempts is worth, when `left` remains of the main budget. Even linear
    /// attempts lose to one pass, in a text full of false starts.
    fn fallback_budget(&self, left: Budget) -> Budget {
        match &self.attempt {
            Attempt::None => left,
            Attempt::Direct(_) if self.is_starved && !self.is_anchored() => SAFETY_BUDGET,
            _ if self.is_anchored() && self.has_linear_attempts() => Budget(0),
            Attempt::Dfa(_) if self.pass_rate().is_some_and(|rate| rate < SPARSE_RATE) => {
                STANDBY_BUDGET
            }
            Attempt::Dfa(_) => Budget(left.0 / 2),
            Attempt::Direct(direct) if !direct.is_exact => STANDBY_BUDGET,
            Attempt::Direct(direct) if direct.is_linear && direct.failure_work <= QUICK_FAILURE => {
                Budget(0)
            }
            Attempt::Direct(_) => SAFETY_BUDGET,
        }
    }

    /// Replaces direct code that would hand over too often, now that its fallback is known.
    fn reconsider_code(&mut self, tables: &Tables) {
        match (&self.attempt, &self.fallback) {
            (Attempt::Direct(direct), Fallback::Dfa { .. })
                if self.groups == 1 && self.prefers_one_pass_to(direct) =>
            {
                (self.starts, self.reserve, self.attempt) =
                    (Starts::Everywhere, None, Attempt::None);
            }
            (Attempt::Direct(direct), Fallback::Nfa) if direct.is_tangled() => {
                if let Some(dfa) = anchored_dfa(tables, &mut { STANDBY_BUDGET }) {
                    self.attempt = Attempt::Dfa(dfa);
                }
            }
            _ => {}
        }
    }

    /// Whether a DFA would find matches faster than this code, if not their groups.
    pub(super) fn prefers_dfa_to(&self, direct: &Direct) -> bool {
        direct.size > SMALL_CODE || !direct.is_exact || (self.is_anchored() && direct.is_branchy())
    }

    /// Whether starts are so many, and attempts so long, that they would hand over anyway.
    pub(super) fn prefers_one_pass_to(&self, direct: &Direct) -> bool {
        let is_dense = self.pass_rate().is_some_and(|rate| rate > DENSE_RATE);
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

    fn dfa_pair(&self, tables: &Tables, budget: &mut Budget) -> Option<Fallback> {
        let Tables { alphabet, nfa } = tables;
        if self.is_anchored() {
            let forward = anchored_dfa(tables, budget)?;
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

    pub(super) fn choose_backtracker(&mut self, options: &Options) {
        let is_forced = options.tuning.engine == Some(Engine::Backtrack);
        let direct = (!is_forced).then(|| self.direct(options)).flatten();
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
            false => (Fallback::Backtrack(machine), BACKTRACKER_RATE),
        };
    }
}

fn anchored_dfa(Tables { alphabet, nfa }: &Tables, budget: &mut Budget) -> Option<Dfa> {
    determinize(nfa, alphabet, Start::Anchored, Matches::Preferred, budget)
}
