//! Chooses the attempt and the fallback of a search.
//!
//! | Strategy | Attempt | Fallback | When |
//! | --- | --- | --- | --- |
//! | From the end | Only for groups | A reverse DFA, which leads | Matches end with the text, and can be long |
//! | Code | Direct code | DFAs, unless the code is linear and quick | It is the cheapest, or groups are wanted |
//! | DFA attempts | An anchored DFA | DFAs, unless it is anchored | The code has many short choices |
//! | One pass | Only for groups | DFAs, which lead | Attempts would be dear, or neither kind can be built |
//! | Tables | None | Lazy DFAs, which lead | That form is asked for |
//! | Irregular | Direct code | The backtracker, unless the code is linear | An automaton cannot follow the pattern |

use std::rc::Rc;

use super::backtracker::Backtracker;
use super::cost::{Costs, Strategy};
use super::dfas::{AnyDfa, Dfas, MAIN_BUDGET, STANDBY_BUDGET, Tables};
use super::direct::{Direct, Draft};
use super::needs::Needs;
use super::options::{Engine, Optimisation, Options, Tuning};
use super::prefilter::Probe;
use super::prepare::for_any_span;
use super::starts::Starts;
use crate::analysis::{length, referenced_groups};
use crate::automata::{Budget, Dfa};
use crate::program::WayBack;
use crate::syntax::Node;

/// For a DFA that only keeps a rare worst case quick. Most patterns pay this, so it is small. What fits it
/// is no larger than the NFAs of a lazy DFA, and spares a program with few patterns that engine.
const SAFETY_BUDGET: Budget = Budget(300_000);

/// Attempts that fail within this many steps cost about what a DFA's start and stop do.
const QUICK_FAILURE: usize = 5;
/// Attempts within one cache line of the end are quicker than a DFA that starts there.
const SHORT_MATCH: usize = 64;

/// What confirms a match at one start.
#[derive(Debug)]
pub enum Attempt {
    /// Nothing: the fallback takes each start.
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
    Dfas {
        forward: AnyDfa,
        back: WayBack<AnyDfa>,
    },
    /// The reverse automaton alone, since matches end with the text.
    FromEnd(AnyDfa),
    Backtracker(Backtracker),
}

impl Fallback {
    pub fn is_dfa(&self) -> bool {
        matches!(self, Fallback::Dfas { .. } | Fallback::FromEnd(_))
    }

    /// Whether it is made of whole DFAs alone.
    pub fn is_whole(&self) -> bool {
        match self {
            Fallback::Dfas {
                back: WayBack::Reverse(AnyDfa::LazyReverse(_)),
                ..
            } => false,
            Fallback::Dfas { forward: dfa, .. } | Fallback::FromEnd(dfa) => {
                matches!(dfa, AnyDfa::Whole(_))
            }
            _ => false,
        }
    }
}

#[derive(Debug)]
pub struct Engines {
    pub attempt: Attempt,
    pub fallback: Fallback,
    /// Attempts, if there are any, only find groups.
    pub is_led_by_fallback: bool,
    /// These two are present for a regular pattern.
    pub tables: Option<Rc<Tables>>,
    pub(super) costs: Option<Costs>,
    /// The direct code can read far beyond the end of the earliest match.
    pub(super) reads_past_a_match: bool,
    /// Some run could take the iterations of its neighbour.
    pub(super) has_simpler_tree: bool,
}

impl Engines {
    pub(super) fn new(attempt: Attempt, fallback: Fallback) -> Engines {
        Engines {
            attempt,
            fallback,
            is_led_by_fallback: false,
            tables: None,
            costs: None,
            reads_past_a_match: false,
            has_simpler_tree: false,
        }
    }

    /// A `fallback` that leads, with `direct` code for the groups if there are any.
    fn led_by(fallback: Fallback, direct: Option<Direct>, needs: Needs) -> Engines {
        let attempt = direct
            .filter(|_| needs.groups > 1)
            .map_or(Attempt::None, Attempt::Direct);
        Engines {
            is_led_by_fallback: true,
            ..Engines::new(attempt, fallback)
        }
    }

    pub fn direct(&self) -> Option<&Direct> {
        match &self.attempt {
            Attempt::Direct(direct) => Some(direct),
            Attempt::None | Attempt::Dfa(_) => None,
        }
    }

    /// Whether no attempt can be unsure.
    pub fn has_sure_attempts(&self) -> bool {
        self.direct()
            .is_some_and(|direct| direct.failure_work.is_some())
    }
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
    let (tables, simpler) = (
        Tables::new(root, needs.haystack)?,
        for_any_span(root, tuning),
    );
    let dfas = Dfas {
        cache_lasts: options.cache_lasts,
        tables: &tables,
        root,
        simpler: simpler.as_ref(),
        needs,
        tuning,
    };
    let costs = Costs::estimate(root, draft.as_ref(), starts, options);
    let reads_past_a_match = draft.as_ref().is_some_and(Draft::reads_past_a_match);
    let direct = draft.map(Draft::finish);
    let engines = match suits_from_end(dfas, starts) {
        true => Engines::led_by(
            Fallback::FromEnd(dfas.reverse(&mut { STANDBY_BUDGET })?),
            direct,
            needs,
        ),
        false => cheapest(dfas, costs, direct, starts)?,
    };
    Some(Engines {
        reads_past_a_match,
        has_simpler_tree: simpler.is_some(),
        costs: Some(costs),
        tables: Some(Rc::new(tables)),
        ..engines
    })
}

/// The engines of the form of tables, unless the NFA is so large that it could need the heap.
pub(super) fn lazy_alone(
    root: &Node,
    needs: Needs,
    starts: &Starts,
    tuning: Tuning,
) -> Option<Engines> {
    let tables = Tables::new(root, needs.haystack).filter(|own| !own.nfa.needs_heap())?;
    // The form has no bit-parallel NFA on any target.
    let dfas = Dfas {
        tables: &tables,
        root,
        simpler: None,
        needs,
        tuning,
        cache_lasts: true,
    };
    let fallback = match starts {
        Starts::TextEnd(_) if !needs.is_set => Fallback::FromEnd(dfas.reverse(&mut Budget(0))?),
        _ => pair(dfas, Budget(0))?,
    };
    Some(Engines {
        tables: Some(Rc::new(tables)),
        ..Engines::led_by(fallback, None, needs)
    })
}

/// A walk back from the end can pass far more text than any match has, where a reverse DFA dies at once.
fn suits_from_end(dfas: Dfas<'_>, starts: &Starts) -> bool {
    matches!(starts, Starts::TextEnd(_))
        && !is_short(dfas.root)
        && !dfas.needs.is_set
        && dfas.tuning.uses(Optimisation::FromEnd)
}

fn is_short(root: &Node) -> bool {
    length(root).max.is_some_and(|max| max <= SHORT_MATCH)
}

/// The cheapest strategy that can be built whole, or else one pass of the lazy DFA.
fn cheapest(
    dfas: Dfas<'_>,
    costs: Costs,
    mut direct: Option<Direct>,
    starts: &Starts,
) -> Option<Engines> {
    let strategies = match dfas.tuning.engine {
        None if dfas.needs.is_any_enough
            && dfas.tables.is_anchored
            && costs.fails_sooner_by_dfa() =>
        {
            vec![Strategy::DfaAttempts, Strategy::Code]
        }
        None => costs.ranked(dfas.needs.groups > 1),
        Some(Engine::Direct) => vec![Strategy::Code],
        Some(Engine::AttemptDfa) => vec![Strategy::DfaAttempts],
        Some(_) => vec![Strategy::OnePass],
    };
    // A DFA that only improves on code which exists is not worth a long build.
    let is_optional = direct.as_ref().is_some_and(Direct::is_small);
    let budget = &mut if is_optional {
        STANDBY_BUDGET
    } else {
        MAIN_BUDGET
    };
    for strategy in strategies {
        let attempt = match strategy {
            Strategy::Code => direct.take().map(Attempt::Direct),
            Strategy::DfaAttempts => dfas.anchored(budget).map(Attempt::Dfa),
            Strategy::OnePass => {
                budget.0 /= 2;
                let half = &mut { *budget };
                if let Some(forward) = dfas.whole_forward(half).map(AnyDfa::Whole) {
                    let back = dfas.way_back(half)?;
                    return Some(Engines::led_by(
                        Fallback::Dfas { forward, back },
                        direct,
                        dfas.needs,
                    ));
                }
                None
            }
        };
        if let Some(attempt) = attempt {
            let fallback = match standby_budget(&attempt, dfas, costs, starts) {
                Some(budget) => pair(dfas, budget)?,
                None => Fallback::None,
            };
            return Some(Engines::new(attempt, fallback));
        }
    }
    Some(Engines::led_by(pair(dfas, Budget(0))?, direct, dfas.needs))
}

fn pair(dfas: Dfas<'_>, mut budget: Budget) -> Option<Fallback> {
    let forward = dfas
        .whole_forward(&mut budget)
        .map_or_else(|| dfas.lazy_forward(), AnyDfa::Whole);
    Some(Fallback::Dfas {
        forward,
        back: dfas.way_back(&mut budget)?,
    })
}

/// The budget for whole DFAs behind `attempt`, unless it needs no fallback. Even linear attempts lose to
/// one pass in a text full of false starts, if they are slow to fail.
fn standby_budget(
    attempt: &Attempt,
    dfas: Dfas<'_>,
    costs: Costs,
    starts: &Starts,
) -> Option<Budget> {
    let is_anchored = dfas.tables.is_anchored;
    // Outside ASCII, probes tell few characters apart, and a class is slower to test.
    let passes_high = |probe: &Probe| probe.passes.high != 0;
    let stops_at_every_script = starts
        .prefilter()
        .is_some_and(|own| own.probes.len() > 1 && own.probes.iter().all(passes_high));
    let is_quick = |work| {
        work <= QUICK_FAILURE && !stops_at_every_script && dfas.tuning.uses(Optimisation::Credit)
    };
    match attempt {
        Attempt::Direct(direct)
            if direct
                .failure_work
                .is_some_and(|work| is_anchored || is_quick(work)) =>
        {
            None
        }
        Attempt::Direct(_) if !costs.is_code_dear() => Some(SAFETY_BUDGET),
        Attempt::Dfa(_) if is_anchored => None,
        _ => Some(STANDBY_BUDGET),
    }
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
    Engines::new(direct.map_or(Attempt::None, Attempt::Direct), fallback)
}
