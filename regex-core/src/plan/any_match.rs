//! Decides whether `is_match` gets a search of its own.
//!
//! The main search can stop as soon as a match is certain, and can let its DFA lead. It cannot leave out
//! what only decides a match's span. A second search can, but is paid for in build time and size.

use super::dfas::AnyDfa;
use super::engines::{Attempt, Engines, Fallback};
use super::needs::Needs;
use super::options::{Optimisation, Options};
use super::prepare::make_lazy;
use super::search::Search;
use super::starts::Starts;
use crate::analysis::{FirstSet, FirstSets, has_empty_loop, is_anchored, length, size};
use crate::program::Lead;
use crate::syntax::{Direction, Error, Node, Pattern};

/// To leave out a leading repetition, `is_match` gets code of its own only up to this many nodes.
/// Larger patterns gain too little to pay for twice the build time.
const MAX_SEPARATE_SIZE: usize = 16;
/// Fewer optional iterations than this make too few starts to matter.
const LEAST_WINDOW: u32 = 4;
/// To stop at the first match in a long text is worth more code. So is to leave out a bounded margin
/// such as `.{0,40}`, which is tried anew at each start, or a run that the rest is tried within.
const MAX_LAZY_SIZE: usize = 120;
/// To leave out iterations that a run can take is worth more still, and few patterns have any.
const MAX_SIMPLER_SIZE: usize = 300;

/// The search for `any`, if that beats `main`. Both match in the same texts, and `plain` is the tree of
/// `main` without its groups. It may make `any` lazy.
pub(super) fn own_search(
    main: &Search,
    plain: &Node,
    any: &mut Node,
    pattern: &Pattern,
    options: &Options,
) -> Result<Option<Search>, Error> {
    let (engines, Some(costs)) = (&main.engines, main.engines.costs) else {
        return Ok(None);
    };
    let is_shorter = any != plain && leading_limit(plain).is_some_and(|limit| size(any) <= limit);
    let has_code = engines.direct().is_some() && !main.is_led_by_dfa();
    let is_lazier = has_code
        && engines.reads_past_a_match
        && size(any) <= MAX_LAZY_SIZE
        && !is_anchored(any, Direction::Backward)
        && !has_empty_loop(any);
    if is_lazier {
        make_lazy(any);
    }
    // Such iterations are retried within each other.
    let is_simpler = has_code
        && engines.has_simpler_tree
        && !engines.has_sure_attempts()
        && size(any) <= MAX_SIMPLER_SIZE;
    let is_code_for_groups =
        engines.direct().is_some() && main.needs.groups > 1 && !costs.prefers_code();
    let is_better = is_shorter || is_lazier || is_simpler || is_code_for_groups;
    let wants_dfa = has_code
        && matches!(
            (&main.starts, &engines.fallback),
            (Starts::TextStart(_), Fallback::None)
        )
        && costs.fails_sooner_by_dfa();
    let own = ((is_better || wants_dfa) && options.tuning.uses(Optimisation::OwnIsMatch))
        .then(|| Search::new(any.clone(), pattern, Needs::any_match(pattern), options))
        .transpose()?
        .filter(|own| is_better || own.is_led_by_dfa());

    Ok(by_dfa_alone(own.as_ref().unwrap_or(main)).or(own))
}

/// If `plain` begins with a repetition, the most nodes of code that leaving that out is worth.
fn leading_limit(plain: &Node) -> Option<usize> {
    let [Node::Repeat(repeat), rest @ ..] = plain.parts() else {
        return None;
    };
    let is_long = length(&repeat.body).max.is_none()
        || repeat
            .max
            .is_none_or(|max| max >= repeat.min + LEAST_WINDOW);
    let is_margin = repeat.min == 0 && repeat.max.is_some();
    let first_sets = FirstSets::new(plain);
    let after = first_sets.first_of_sequence(rest, FirstSet::ANY).bytes;
    let gives_back = (after & first_sets.first(&repeat.body, FirstSet::ANY).bytes).low != 0;
    is_long.then_some(if is_margin || gives_back {
        MAX_LAZY_SIZE
    } else {
        MAX_SEPARATE_SIZE
    })
}

/// One run of a whole DFA, where `search` would hand over to that at once and for good. On a short line
/// the hand-over would take as long as the run.
fn by_dfa_alone(search: &Search) -> Option<Search> {
    let Fallback::Dfas {
        forward: AnyDfa::Whole(dfa),
        ..
    } = &search.engines.fallback
    else {
        return None;
    };
    let starts = match &search.starts {
        _ if search.policy?.lead == Lead::Attempts => return None,
        Starts::TextStart(required) => Starts::TextStart(required.clone()),
        Starts::Everywhere if search.factors.is_empty() => Starts::SearchStart,
        _ => return None,
    };
    Some(Search {
        root: search.root.clone(),
        form: search.form,
        needs: Needs {
            groups: 1,
            is_any_enough: true,
            ..search.needs
        },
        starts,
        refinements: search.refinements.clone(),
        factors: Vec::new(),
        engines: Engines {
            tables: search.engines.tables.clone(),
            ..Engines::new(Attempt::Dfa(dfa.clone()), Fallback::None)
        },
        policy: None,
    })
}
