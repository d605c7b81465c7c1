//! Chooses the attempt and the fallback of a search.

use super::backtracker::Backtracker;
use super::cost::{Costs, Strategy};
use super::direct::{Direct, Draft};
use super::search::Needs;
use super::{Engine, Optimisation, Options, Starts};
use crate::analysis::{is_anchored, length, referenced_groups};
use crate::automata::{Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize, thompson};
use crate::syntax::{Direction, Haystack, Node};

/// For a DFA that does the searching: under a second of an unoptimised macro.
pub(super) const MAIN_BUDGET: Budget = Budget(40_000_000);
/// For one that takes over whenever attempts are unsure: about what rustc takes for their code.
pub(super) const STANDBY_BUDGET: Budget = Budget(3_000_000);
/// For one that only keeps a rare worst case quick. Most patterns pay this, so it is a tenth of that.
const SAFETY_BUDGET: Budget = Budget(300_000);

/// Attempts that fail within this many steps cost about what a DFA's start and stop do.
const QUICK_FAILURE: usize = 5;
/// An anchored DFA that reads at most one cache line of text makes linear attempts.
const SHORT_MATCH: usize = 64;
/// A prefilter that passes fewer positions than this skips more bytes than a match has, and so
/// leaves little to a fallback.
const SPARSE_RATE: f32 = 0.005;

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
    /// Attempts are linear by construction.
    None,
    /// No engine would do better than the attempts, so only the caller's budget stops them.
    Budget,
    /// There is no reverse automaton if matches start at the start of the text.
    Dfa {
        forward: Dfa,
        reverse: Option<Dfa>,
    },
    Nfa,
    Backtracker(Backtracker),
}

/// The NFA of a regular pattern.
#[derive(Debug)]
pub struct Tables {
    pub alphabet: Alphabet,
    pub nfa: Nfa,
    pub is_anchored: bool,
}

#[derive(Debug)]
pub struct Engines {
    pub attempt: Attempt,
    pub fallback: Fallback,
    /// Present for a regular pattern.
    pub tables: Option<Tables>,
    /// The fallback reads all the text, which is cheaper than finding starts.
    pub is_one_pass: bool,
    /// An automaton would be cheaper than the direct code, but for the groups.
    pub is_code_for_groups: bool,
}

/// Returns `None` if the pattern's NFA would be too large.
pub(super) fn choose(
    root: &Node,
    needs: Needs,
    starts: &Starts,
    options: &Options,
) -> Option<Engines> {
    let tuning = options.tuning;
    let is_regular = needs.is_regular && tuning.engine != Some(Engine::Backtrack);
    let wants_code = if is_regular {
        tuning.allows(Engine::Direct)
    } else {
        tuning.engine != Some(Engine::Backtrack)
    };
    let draft = wants_code
        .then(|| Draft::new(root, needs, tuning))
        .flatten();
    if !is_regular {
        return Some(for_irregular(
            root,
            needs,
            draft.map(Draft::finish),
            options,
        ));
    }
    let tables = Tables::new(root, needs.haystack)?;
    let costs = Costs::estimate(root, draft.as_ref(), starts, options);
    let strategies = match tuning.engine {
        None => costs.ranked(needs.groups > 1),
        Some(Engine::Direct) => vec![Strategy::Code],
        Some(Engine::AttemptDfa) => vec![Strategy::DfaAttempts],
        Some(_) => Vec::new(),
    };
    let mut budget = if tuning.engine == Some(Engine::Nfa) {
        Budget(0)
    } else {
        MAIN_BUDGET
    };
    // A DFA that only improves on code which exists is not worth a long build.
    let mut standby = STANDBY_BUDGET;
    let (mut attempt, mut direct) = (Attempt::None, draft.map(Draft::finish));
    for strategy in strategies {
        let is_optional = direct.as_ref().is_some_and(|direct| direct.is_small());
        let budget = if is_optional {
            &mut standby
        } else {
            &mut budget
        };
        let built = match strategy {
            Strategy::Code => direct.take().map(Attempt::Direct),
            Strategy::DfaAttempts => tables.anchored_dfa(budget).map(Attempt::Dfa),
            Strategy::OnePass => {
                let mut half = Budget(budget.0 / 2);
                let pair = tables.dfa_pair(root, &mut half);
                budget.0 = budget.0 / 2 + half.0;
                if let Some(fallback) = pair {
                    return Some(Engines {
                        attempt,
                        fallback,
                        tables: Some(tables),
                        is_one_pass: true,
                        is_code_for_groups: false,
                    });
                }
                None
            }
        };
        if let Some(built) = built {
            attempt = built;
            break;
        }
    }
    let is_linear = match &attempt {
        Attempt::None => false,
        Attempt::Direct(direct) => direct.failure_work.is_some(),
        Attempt::Dfa(_) => {
            tables.is_anchored || length(root).max.is_some_and(|max| max <= SHORT_MATCH)
        }
    };
    // Even linear attempts lose to one pass, in a text full of false starts.
    let mut budget = match &attempt {
        Attempt::None => budget,
        _ if tables.is_anchored && is_linear => Budget(0),
        Attempt::Dfa(_)
            if starts
                .prefilter()
                .is_some_and(|own| own.pass_rate < SPARSE_RATE) =>
        {
            STANDBY_BUDGET
        }
        Attempt::Dfa(_) => Budget(budget.0 / 2),
        Attempt::Direct(_) if !tuning.uses(Optimisation::Fuel) => SAFETY_BUDGET,
        Attempt::Direct(direct) if !direct.is_exact => STANDBY_BUDGET,
        Attempt::Direct(direct)
            if direct
                .failure_work
                .is_some_and(|work| work <= QUICK_FAILURE) =>
        {
            Budget(0)
        }
        Attempt::Direct(_) => SAFETY_BUDGET,
    };
    let fallback = tables.dfa_pair(root, &mut budget);
    Some(Engines {
        is_code_for_groups: needs.groups > 1
            && matches!(attempt, Attempt::Direct(_))
            && costs.ranked(false)[0] != Strategy::Code,
        fallback: fallback.unwrap_or(if is_linear {
            Fallback::None
        } else {
            Fallback::Nfa
        }),
        attempt,
        tables: Some(tables),
        is_one_pass: false,
    })
}

fn for_irregular(root: &Node, needs: Needs, direct: Option<Direct>, options: &Options) -> Engines {
    let fallback = match &direct {
        Some(direct) if direct.failure_work.is_some() => Fallback::None,
        _ => {
            let backtracker = Backtracker::new(root, needs, options);
            // Without a memo it would only repeat the direct code's work. That is acceptable where
            // the work is bounded, or where references rule out a promise anyway.
            let is_pointless = backtracker.memo_count == 0
                && (!backtracker.needs_heap || !referenced_groups(root).is_empty());
            match direct.as_ref().is_some_and(|direct| direct.is_exact) && is_pointless {
                true => Fallback::Budget,
                false => Fallback::Backtracker(backtracker),
            }
        }
    };
    Engines {
        attempt: direct.map_or(Attempt::None, Attempt::Direct),
        fallback,
        tables: None,
        is_one_pass: false,
        is_code_for_groups: false,
    }
}

impl Tables {
    /// Returns `None` if the NFA would be too large.
    pub(super) fn new(root: &Node, haystack: Haystack) -> Option<Tables> {
        let alphabet = Alphabet::for_search(root, haystack);
        let nfa = thompson(root, &alphabet, Direction::Forward)?;
        Some(Tables {
            alphabet,
            nfa,
            is_anchored: is_anchored(root, Direction::Forward),
        })
    }

    fn anchored_dfa(&self, budget: &mut Budget) -> Option<Dfa> {
        determinize(
            &self.nfa,
            &self.alphabet,
            Start::Anchored,
            Matches::Preferred,
            budget,
        )
    }

    fn dfa_pair(&self, root: &Node, budget: &mut Budget) -> Option<Fallback> {
        if self.is_anchored {
            return Some(Fallback::Dfa {
                forward: self.anchored_dfa(budget)?,
                reverse: None,
            });
        }
        let forward = determinize(
            &self.nfa,
            &self.alphabet,
            Start::Anywhere,
            Matches::Preferred,
            budget,
        )?;
        let reversed = thompson(root, &self.alphabet, Direction::Backward)?;
        let reverse = determinize(
            &reversed,
            &self.alphabet,
            Start::Anchored,
            Matches::All,
            budget,
        )?;
        Some(Fallback::Dfa {
            forward,
            reverse: Some(reverse),
        })
    }
}
