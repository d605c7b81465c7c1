//! Chooses the attempt and the fallback of a search.

use super::backtracker::Backtracker;
use super::cost::{Costs, Strategy};
use super::direct::{Direct, Draft};
use super::prefilter::Probe;
use super::prepare::for_any_span;
use super::search::Needs;
use super::tables::{Dfas, LeftmostDfas};
use super::{Engine, Filter, Optimisation, Options, Starts, Tables};
use crate::analysis::{length, referenced_groups};
use crate::automata::{Budget, Dfa};
use crate::program::WayBack;
use crate::syntax::Node;

/// For a DFA that does the searching: under a second of an unoptimised macro.
pub(super) const MAIN_BUDGET: Budget = Budget(40_000_000);
/// For one that takes over whenever attempts are unsure: about what rustc takes for their code.
pub(super) const STANDBY_BUDGET: Budget = Budget(3_000_000);
/// For one that only keeps a rare worst case quick. Most patterns pay this, so it is a tenth of that.
const SAFETY_BUDGET: Budget = Budget(300_000);

/// For a filter, without which the worst case is the NFA's.
const FILTER_BUDGET: Budget = Budget(1_000_000);

/// For the DFAs that find the spans of the matches that an exact filter points to.
const LEFTMOST_BUDGET: Budget = Budget(4_000_000);

/// The entries of those DFAs: at most 128 KiB, or a quarter of that behind a sparse prefilter. That is
/// the case of the rules that programs have by the hundred, and it seldom needs them.
const MAX_LEFTMOST_CELLS: usize = 1 << 16;
const MAX_SPARSE_LEFTMOST_CELLS: usize = MAX_LEFTMOST_CELLS / 4;

/// Attempts that fail within this many steps cost about what a DFA's start and stop do.
const QUICK_FAILURE: usize = 5;
/// With more runs than this that can retry at many positions, work grows as the cube of a line.
const MAX_SAFE_RETRIES: usize = 2;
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
    Dfa {
        forward: Dfa,
        back: WayBack<Dfa>,
    },
    /// The reverse automaton alone, since matches end with the text.
    FromEnd(Dfa),
    /// Four DFAs that do the work of the pair, and are far smaller where that is too large.
    Leftmost(Box<LeftmostDfas>),
    /// Finds where a match can first end. Attempts, and if they give out the NFA, do the rest.
    Filter(Filter),
    Nfa,
    Backtracker(Backtracker),
}

impl Fallback {
    /// The DFA that tells where a match first ends.
    pub(super) fn exact_forward_dfa(&self) -> Option<&Dfa> {
        match self {
            Fallback::Dfa { forward, .. } => Some(forward),
            Fallback::Filter(filter) => filter.exact_dfa(),
            Fallback::Leftmost(dfas) => Some(&dfas.filter),
            _ => None,
        }
    }

    /// Whether DFAs alone tell whether there is a match.
    pub(super) fn is_exact_forward(&self) -> bool {
        self.exact_forward_dfa().is_some() || matches!(self, Fallback::Filter(own) if own.is_exact)
    }

    pub fn is_dfa(&self) -> bool {
        self.finds_spans_by_dfa() || matches!(self, Fallback::Filter(_))
    }

    pub(super) fn finds_spans_by_dfa(&self) -> bool {
        matches!(
            self,
            Fallback::Dfa { .. } | Fallback::Leftmost(_) | Fallback::FromEnd(_)
        )
    }
}

#[derive(Debug)]
pub struct Engines {
    pub attempt: Attempt,
    pub fallback: Fallback,
    /// For a pattern that ends with the text but has no [`Fallback::FromEnd`]. It runs first.
    pub end_filter: Option<Dfa>,
    /// The table of a bit-parallel NFA, where no DFA rules out every near miss or finds the start.
    pub bit_nfa: Option<Vec<u8>>,
    /// Present for a regular pattern.
    pub tables: Option<Tables>,
    /// The fallback reads all the text, which is cheaper than finding starts.
    pub is_one_pass: bool,
    /// An automaton would be cheaper than the direct code, but for the groups.
    pub is_code_for_groups: bool,
    /// The direct code is dear or runs at every position, and no DFA for the very pattern stands behind it.
    pub lacks_dfa: bool,
    /// How many times as long as a prefilter over a line an attempt on unrelated text takes.
    pub failure_in_calls: f32,
    /// The direct code retries at most positions, or most texts match at once.
    pub suits_dfa_for_any: bool,
    /// The direct code can read far beyond the end of the earliest match.
    pub reads_past_a_match: bool,
    /// Some run could take the iterations of its neighbour.
    pub has_simpler_tree: bool,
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
    let simpler = for_any_span(root, tuning);
    let dfas = Dfas {
        tables: &tables,
        root,
        simpler: simpler.as_ref(),
        needs,
        tuning,
    };
    let costs = Costs::estimate(root, draft.as_ref(), starts, options);
    let reads_past_a_match = draft.as_ref().is_some_and(Draft::reads_past_a_match);
    let mut budget = if tuning.engine == Some(Engine::Nfa) {
        Budget(0)
    } else {
        MAIN_BUDGET
    };
    let direct = draft.map(Draft::finish);
    let retries = direct.as_ref().map_or(0, |direct| direct.long_retries);
    let (attempt, one_pass) = match from_end(dfas, starts, retries, false) {
        Some(fallback) => (only_for_groups(direct, needs), Some(fallback)),
        None => cheapest(dfas, &costs, direct, &mut budget),
    };
    let is_direct = matches!(attempt, Attempt::Direct(_));
    let is_one_pass = one_pass.is_some();
    let fallback = one_pass.unwrap_or_else(|| fallback_for(&attempt, dfas, &costs, starts, budget));
    let wants_end_filter = matches!(starts, Starts::TextEnd(_))
        && !matches!(fallback, Fallback::None | Fallback::FromEnd(_))
        && !is_one_pass
        && !needs.is_set
        && tuning.uses(Optimisation::EndFilter);
    let wants_bits = match fallback {
        Fallback::Filter(Filter { is_exact: true, .. }) => {
            !tables.is_anchored && !needs.is_any_enough
        }
        Fallback::Filter(_) | Fallback::Nfa => true,
        _ => false,
    };
    Some(Engines {
        end_filter: wants_end_filter
            .then(|| dfas.end_filter(SAFETY_BUDGET))
            .flatten(),
        bit_nfa: wants_bits.then(|| tables.bit_nfa(tuning)).flatten(),
        is_one_pass,
        is_code_for_groups: needs.groups > 1
            && is_direct
            && costs.ranked(false)[0] != Strategy::Code,
        lacks_dfa: is_direct
            && match fallback {
                Fallback::Nfa | Fallback::Filter(_) | Fallback::Leftmost(_) => {
                    costs.is_code_dear() || matches!(starts, Starts::Everywhere)
                }
                Fallback::None => tables.is_anchored && costs.fails_sooner_by_dfa(),
                _ => false,
            },
        failure_in_calls: costs.failure_in_calls(),
        suits_dfa_for_any: costs.suits_dfa_for_any(),
        reads_past_a_match: reads_past_a_match && is_direct,
        has_simpler_tree: simpler.is_some(),
        fallback,
        attempt,
        tables: Some(tables),
    })
}

/// The attempt of the cheapest strategy that can be built, and the DFAs if that is one pass.
fn cheapest(
    dfas: Dfas<'_>,
    costs: &Costs,
    mut direct: Option<Direct>,
    budget: &mut Budget,
) -> (Attempt, Option<Fallback>) {
    let wants_groups = dfas.needs.groups > 1;
    let strategies = match dfas.tuning.engine {
        None if dfas.needs.is_any_enough
            && dfas.tables.is_anchored
            && costs.fails_sooner_by_dfa() =>
        {
            vec![Strategy::DfaAttempts, Strategy::Code]
        }
        None => costs.ranked(wants_groups),
        Some(Engine::Direct) => vec![Strategy::Code],
        Some(Engine::AttemptDfa) => vec![Strategy::DfaAttempts],
        Some(_) => Vec::new(),
    };
    // A DFA that only improves on code which exists is not worth a long build.
    let mut standby = STANDBY_BUDGET;
    let is_optional = direct.as_ref().is_some_and(Direct::is_small);
    let budget = if is_optional { &mut standby } else { budget };
    for strategy in strategies {
        let attempt = match strategy {
            Strategy::Code => direct.take().map(Attempt::Direct),
            Strategy::DfaAttempts => dfas.anchored(budget).map(Attempt::Dfa),
            Strategy::OnePass => {
                let mut half = Budget(budget.0 / 2);
                let pair = dfas.pair(&mut half);
                budget.0 = budget.0 / 2 + half.0;
                if pair.is_some() {
                    return (only_for_groups(direct, dfas.needs), pair);
                }
                None
            }
        };
        if let Some(attempt) = attempt {
            return (attempt, None);
        }
    }
    (Attempt::None, None)
}

fn only_for_groups(direct: Option<Direct>, needs: Needs) -> Attempt {
    direct
        .filter(|_| needs.groups > 1)
        .map_or(Attempt::None, Attempt::Direct)
}

/// The DFA from the end of the text, if the pattern ends there and its walk back `is_simple` or not.
/// A simple walk passes a few runs, and ends near the only start that is worth an attempt. That is
/// not so where the code has several long `retries`, since their runs overlap.
fn from_end(dfas: Dfas<'_>, starts: &Starts, retries: usize, is_simple: bool) -> Option<Fallback> {
    let Starts::TextEnd(prefix) = starts else {
        return None;
    };
    let is_run = |part: &Node| {
        length(part).max.is_some()
            || !part.any(|node| matches!(node, Node::Alternate(_) | Node::Concat(_)))
    };
    let walks_simply = retries <= 1 && prefix.len() <= 3 && dfas.root.parts().iter().all(is_run);
    let is_allowed = !dfas.needs.is_set
        && dfas.tuning.uses(Optimisation::FromEnd)
        && dfas.tuning.engine != Some(Engine::Nfa);
    (is_allowed && walks_simply == is_simple)
        .then(|| dfas.reverse(&mut { FILTER_BUDGET }))?
        .map(Fallback::FromEnd)
}

/// `rest` is what remains of the main budget.
fn fallback_for(
    attempt: &Attempt,
    dfas: Dfas<'_>,
    costs: &Costs,
    starts: &Starts,
    rest: Budget,
) -> Fallback {
    let Dfas {
        tables,
        root,
        tuning,
        ..
    } = dfas;
    let is_short = length(root).max.is_some_and(|max| max <= SHORT_MATCH);
    let is_linear = match attempt {
        Attempt::None => false,
        Attempt::Direct(direct) => direct.failure_work.is_some(),
        Attempt::Dfa(_) => tables.is_anchored || is_short,
    };
    let is_forced_out = tuning.engine == Some(Engine::Nfa);
    let retries = match attempt {
        Attempt::Direct(direct) => direct.long_retries,
        Attempt::None | Attempt::Dfa(_) => 0,
    };
    if let Some(fallback) = (!is_short)
        .then(|| from_end(dfas, starts, retries, true))
        .flatten()
    {
        return fallback;
    }
    let is_sparse = starts
        .prefilter()
        .is_some_and(|own| own.pass_rate < SPARSE_RATE);
    // Outside ASCII, probes tell few characters apart, and a class is slower to test.
    let passes_high = |probe: &Probe| probe.passes.high != 0;
    let stops_at_every_script = starts
        .prefilter()
        .is_some_and(|own| own.probes.len() > 1 && own.probes.iter().all(passes_high));
    // Even linear attempts lose to one pass, in a text full of false starts.
    let mut budget = match attempt {
        Attempt::None => rest,
        _ if tables.is_anchored && is_linear => Budget(0),
        Attempt::Dfa(_) if is_sparse => STANDBY_BUDGET,
        Attempt::Dfa(_) => Budget(rest.0 / 2),
        Attempt::Direct(_) if !tuning.uses(Optimisation::Fuel) => SAFETY_BUDGET,
        Attempt::Direct(direct)
            if !stops_at_every_script
                && direct
                    .failure_work
                    .is_some_and(|work| work <= QUICK_FAILURE) =>
        {
            Budget(0)
        }
        Attempt::Direct(_) if costs.is_code_dear() => STANDBY_BUDGET,
        // Such code can give out on a true match, which only the pair keeps from the NFA.
        Attempt::Direct(direct)
            if direct.long_retries > MAX_SAFE_RETRIES && !tables.is_anchored =>
        {
            STANDBY_BUDGET
        }
        Attempt::Direct(_) => SAFETY_BUDGET,
    };
    let max_cells = match is_sparse {
        true => MAX_SPARSE_LEFTMOST_CELLS,
        false => MAX_LEFTMOST_CELLS,
    };
    let filter = || {
        (!is_linear && !is_forced_out).then_some(())?;
        let whole = dfas.filter(FILTER_BUDGET, max_cells);
        let with_spans =
            |anchored| dfas.with_spans(whole.as_ref()?, anchored, LEFTMOST_BUDGET, max_cells);
        let with_spans = match attempt {
            Attempt::Direct(direct) if direct.is_small() => with_spans(None),
            Attempt::Dfa(anchored) => with_spans(Some(anchored)),
            _ => None,
        };
        with_spans.or_else(|| {
            dfas.filter_without_margin(FILTER_BUDGET)
                .or(whole)
                .map(Fallback::Filter)
        })
    };
    dfas.pair(&mut budget)
        .or_else(filter)
        .unwrap_or(if is_linear {
            Fallback::None
        } else {
            Fallback::Nfa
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
        end_filter: None,
        bit_nfa: None,
        tables: None,
        is_one_pass: false,
        is_code_for_groups: false,
        lacks_dfa: false,
        failure_in_calls: 0.0,
        suits_dfa_for_any: false,
        reads_past_a_match: false,
        has_simpler_tree: false,
    }
}
