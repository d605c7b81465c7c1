//! The DFAs that find where a match can first end, for a pattern whose pair would be too large.

use super::Optimisation;
use super::prepare::{SMALL_COUNT, loosen_counts};
use super::tables::Dfas;
use crate::analysis::drop_groups;
use crate::automata::{Budget, Dfa, Matches, Nfa, thompson, thompson_with_wide_dots};
use crate::program::{Margin, SplitStarts};
use crate::syntax::{Direction, Node};

/// Behind a looser filter, attempts read every near miss, about three times slower.
const EXACT_FACTOR: u64 = 3;
/// With no filter the NFA reads every near miss, twenty times slower. That is worth a longer build.
const LAST_FACTOR: u64 = 4;
/// The first keeps the length of any usual token, and the second is more than nearly every word has.
const LEAST_COUNT_CAPS: [u32; 2] = [128, 14];
/// A DFA with a narrower margin is idle often enough.
const LEAST_MARGIN: u32 = 8;

#[derive(Debug)]
pub struct Filter {
    pub dfa: Dfa,
    /// False if it accepts more than the pattern does.
    pub is_exact: bool,
    pub form: Form,
}

#[derive(Debug)]
pub enum Form {
    Single(Margin),
    /// Its states are those of several DFAs, each for some branches.
    Split(SplitStarts),
}

impl Filter {
    fn of(dfa: Dfa, is_exact: bool) -> Filter {
        let form = Form::Single(Margin::NONE);
        Filter {
            dfa,
            is_exact,
            form,
        }
    }

    fn of_parts(parts: Vec<Filter>) -> Option<Filter> {
        let is_exact = parts.iter().all(|part| part.is_exact);
        let (dfa, starts) =
            Dfa::side_by_side(&Vec::from_iter(parts.into_iter().map(|part| part.dfa)))?;
        let form = Form::Split(starts);
        Some(Filter {
            dfa,
            is_exact,
            form,
        })
    }

    /// Its DFA, if that alone tells exactly where a match first ends.
    pub fn exact_dfa(&self) -> Option<&Dfa> {
        (self.is_exact && matches!(self.form, Form::Single(_))).then_some(&self.dfa)
    }
}

impl Dfas<'_> {
    /// The tightest filter within the `budget`. An exact DFA may take longer if it has at most
    /// `max_cells` entries. One loose DFA is faster than a split filter, and mostly enough.
    pub fn filter(self, budget: Budget, max_cells: usize) -> Option<Filter> {
        let tree = self.for_any_span();
        let exact = || {
            let extra = budget.0 * (EXACT_FACTOR - 1);
            let left = &mut Budget(budget.0 + extra);
            let dfa = self.first_end(self.start(), left)?;
            (left.0 > extra || dfa.states.len() * self.tables.alphabet.symbol_count() <= max_cells)
                .then(|| Filter::of(dfa, true))
        };
        let splits_first = has_a_long_token(tree);
        let split = || Filter::of_parts(self.for_halves(tree, budget, true)?);
        (self.tuning.uses(Optimisation::ExactFilter))
            .then(|| exact().or_else(|| self.with_least_counts(budget, max_cells)))
            .flatten()
            .or_else(|| splits_first.then(split)?)
            .or_else(|| self.loose_filter(tree, budget))
            .or_else(|| (!splits_first).then(split)?)
            .or_else(|| self.loose_filter(tree, Budget(budget.0 * LAST_FACTOR)))
    }

    /// A filter for the rest of a pattern that begins with a bounded run. See [`Margin`].
    pub fn filter_without_margin(self, budget: Budget) -> Option<Filter> {
        let mut root = self.root.clone();
        drop_groups(&mut root);
        let [Node::Repeat(run), rest @ ..] = root.parts() else {
            return None;
        };
        let (Node::Class(class), Some(chars @ LEAST_MARGIN..)) = (&run.body, run.max) else {
            return None;
        };
        let core = Node::concat(rest.iter().cloned());
        let is_allowed = self.tuning.uses(Optimisation::Margin)
            && !self.tables.is_anchored
            && run.max != Some(run.min);
        let filter = is_allowed.then(|| {
            self.exact_filter(&core, budget)
                .or_else(|| self.loose_filter(&core, budget))
        })??;
        let margin = Margin {
            chars: chars as usize,
            width: class.widths().1,
        };
        Some(Filter {
            form: Form::Single(margin),
            is_exact: filter.is_exact && run.min == 0,
            ..filter
        })
    }

    fn earliest(self, nfa: &Nfa, budget: &mut Budget) -> Option<Dfa> {
        self.of(nfa, self.start(), Matches::Earliest, budget)
    }

    fn exact_filter(self, tree: &Node, mut budget: Budget) -> Option<Filter> {
        let nfa = thompson(tree, &self.tables.alphabet, Direction::Forward)?;
        Some(Filter::of(self.earliest(&nfa, &mut budget)?, true))
    }

    /// A loose filter that keeps much of the least counts. With none, `\w{32}` would pass most words.
    fn with_least_counts(self, budget: Budget, max_cells: usize) -> Option<Filter> {
        let loosened = |cap| {
            let mut tree = self.for_any_span().clone();
            loosen_counts(&mut tree, cap).then_some(tree)
        };
        let mut trees = Vec::from_iter(LEAST_COUNT_CAPS.into_iter().filter_map(loosened));
        trees.dedup();
        let loosest = loosened(SMALL_COUNT);
        let filters = (trees.iter())
            .filter(|&tree| Some(tree) != loosest.as_ref())
            .filter_map(|tree| self.exact_filter(tree, budget));
        let symbols = self.tables.alphabet.symbol_count();
        (filters.map(|own| Filter::of(own.dfa, false)))
            .find(|own| own.dfa.states.len() * symbols <= max_cells)
    }

    fn loose_filter(self, tree: &Node, budget: Budget) -> Option<Filter> {
        let (alphabet, mut loose) = (&self.tables.alphabet, tree.clone());
        let is_looser = loosen_counts(&mut loose, SMALL_COUNT);
        let filter = |nfa: Nfa| Some(Filter::of(self.earliest(&nfa, &mut { budget })?, false));
        let with_loose_counts =
            || filter(is_looser.then(|| thompson(&loose, alphabet, Direction::Forward))??);
        let with_wide_dots = || filter(thompson_with_wide_dots(&loose, alphabet)?);
        // Wide dots come last, since with them an anchored DFA would read on through a long text.
        match self.tuning.uses(Optimisation::ExactFilter) {
            true => with_loose_counts().or_else(with_wide_dots),
            false => with_wide_dots().or_else(with_loose_counts),
        }
    }

    /// A filter for each half of the tree's branches, or if it `may_go_on`, for each half of those.
    fn for_halves(self, tree: &Node, budget: Budget, may_go_on: bool) -> Option<Vec<Filter>> {
        let filters = |half: &Node| {
            (self.exact_filter(half, budget).map(|own| vec![own]))
                .or_else(|| may_go_on.then(|| self.for_halves(half, budget, false))?)
                .or_else(|| Some(vec![self.loose_filter(half, budget)?]))
        };
        let may_split = self.tuning.uses(Optimisation::SplitFilter) && !self.needs.is_set;
        let [one, other] = may_split.then(|| halves(tree))??;
        Some(filters(&one)?.into_iter().chain(filters(&other)?).collect())
    }
}

/// Whether a branch is told from ordinary words by a count that a loose filter forgets, as `\w{32}` is.
fn has_a_long_token(tree: &Node) -> bool {
    let is_long = |node: &Node| matches!(node, Node::Repeat(own) if own.min > LEAST_COUNT_CAPS[1]);
    tree.parts()
        .iter()
        .any(|part| matches!(part, Node::Alternate(_)) && part.any(is_long))
}

/// How much a DFA has to remember about a node: its repetitions, each by its count.
fn memory(node: &Node) -> u64 {
    /// As much as the states of a short word, which it keeps alive beside all others.
    const UNBOUNDED: u32 = 4;
    let mut total = 0;
    node.walk(&mut |part| match part {
        Node::Repeat(repeat) if repeat.max != Some(1) => {
            total += u64::from(repeat.max.unwrap_or(repeat.min + UNBOUNDED));
        }
        _ => {}
    });
    total
}

/// Two trees that together match what `tree` does. They share out the branches of the alternation that
/// most of its memory is for, if that has two branches with repetitions.
fn halves(tree: &Node) -> Option<[Node; 2]> {
    match tree {
        Node::Group(_, body) => halves(body),
        Node::Concat(parts) => {
            let (index, part) = parts.iter().enumerate().max_by_key(|part| memory(part.1))?;
            let (before, after) = (&parts[..index], &parts[index + 1..]);
            let whole = |half| Node::concat([before, &[half], after].concat());
            Some(halves(part)?.map(whole))
        }
        Node::Alternate(branches) => {
            let mut weighed = Vec::from_iter(branches.iter().map(|own| (memory(own), own)));
            weighed.sort_by_key(|own| std::cmp::Reverse(own.0));
            let mut halves: [(u64, Vec<Node>); 2] = Default::default();
            for (weight, branch) in weighed {
                let lighter = &mut halves[usize::from(halves[1].0 < halves[0].0)];
                lighter.0 += weight;
                lighter.1.push(branch.clone());
            }
            (halves[1].0 > 0).then(|| halves.map(|half| Node::alternate(half.1)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::super::engines::STANDBY_BUDGET;
    use super::super::search::Needs;
    use super::super::{Tables, Tuning};
    use super::*;
    use crate::syntax::{Haystack, parse};

    fn built(source: &str, tuning: Tuning, build: fn(Dfas<'_>) -> Option<Filter>) -> Filter {
        let pattern = parse(source, Haystack::Text).unwrap();
        let dfas = Dfas {
            tables: &Tables::new(&pattern.root, Haystack::Text).unwrap(),
            root: &pattern.root,
            simpler: None,
            needs: Needs::with_groups(&pattern),
            tuning,
        };
        build(dfas).unwrap()
    }

    fn filter(source: &str, tuning: Tuning) -> Filter {
        built(source, tuning, |dfas| dfas.filter(STANDBY_BUDGET, 0))
    }

    fn states(filter: &Filter) -> usize {
        filter.dfa.states.len()
    }

    #[test]
    fn only_the_youngest_thread_in_a_window_counts() {
        let ranked = filter("a.{0,100}z", Tuning::default());
        assert!(ranked.is_exact && states(&ranked) < 110);
        let unranked = Tuning::default().without(Optimisation::Ranks);
        assert!(!filter("a.{0,100}z", unranked).is_exact);
    }

    #[test]
    fn an_exact_count_is_loosened() {
        let loose = filter("a.{100}z", Tuning::default());
        assert!(!loose.is_exact && states(&loose) < 40);
    }

    #[test]
    fn a_least_count_outlasts_a_window() {
        let source = "a.{20,400}z.{0,400}:[0-9]{32}";
        let loose = built(source, Tuning::default(), |dfas| {
            dfas.with_least_counts(STANDBY_BUDGET, usize::MAX)
        });
        assert!(!loose.is_exact && (52..200).contains(&states(&loose)));
    }

    #[test]
    fn the_windows_of_different_branches_add_up() {
        let split = built(
            "x?(?:a.{0,200}b|c.{0,200}d|e.{0,200}f|gh)!",
            Tuning::default(),
            |dfas| Filter::of_parts(dfas.for_halves(dfas.root, STANDBY_BUDGET, true)?),
        );
        assert!(split.is_exact && split.exact_dfa().is_none() && states(&split) < 2500);
    }

    #[test]
    fn a_leading_window_is_left_to_the_margin() {
        let core = built("(.{1,80})error", Tuning::default(), |dfas| {
            dfas.filter_without_margin(STANDBY_BUDGET)
        });
        assert!(matches!(
            core.form,
            Form::Single(Margin {
                chars: 80,
                width: 4
            })
        ));
        assert!(core.dfa.states.iter().any(|state| state.is_idle));
    }
}
