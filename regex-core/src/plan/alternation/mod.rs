//! Plans a wide alternation as its members, in place of one automaton for them all.

mod branches;

use std::sync::Arc;

use regex_aot_engine::filtered::Backup;

use super::engines::STANDBY_BUDGET;
use super::filtered::{self, Member, Route, WordList};
use super::lower::Lowering;
use super::prepare::{prepare, rewrite};
use super::search::Needs;
use super::{Engine, Optimisation, Options, RegexPlan, Search, Tables, Tuning};
use crate::analysis::{drop_groups, matches_nothing, size, trim, within_lines};
use crate::automata::{Matches, Start, determinize};
use crate::program::{self, AlternationOperations, LineSearch, RegexProgram};
use crate::syntax::{Error, Haystack, Look, Node, Pattern, PatternId};

/// An alternation with fewer branches is left to one prefilter and one engine.
const MIN_BRANCHES: usize = 16;
/// With this many branches, a prefilter's eight buckets pass most positions. The filter then beats
/// even a DFA, if hits are rare and no other search has to read the text too.
const WIDE: usize = 64;
const RARE_HITS: f32 = 0.005;
/// No DFA of a tree with more nodes is within the budget.
const MAX_DFA_TREE: usize = 20_000;

/// The plan of a pattern.
#[derive(Debug)]
pub enum Plan {
    Single(Box<RegexPlan>),
    Alternation(Box<AlternationPlan>),
}

impl Plan {
    pub fn new(pattern: &Pattern, options: &Options) -> Result<Plan, Error> {
        Ok(match AlternationPlan::new(pattern, options)? {
            Some(plan) => Plan::Alternation(Box::new(plan)),
            None => Plan::Single(Box::new(RegexPlan::new(pattern, options)?)),
        })
    }

    pub fn matches_nothing(&self) -> bool {
        match self {
            Plan::Single(plan) => plan.matches_nothing,
            Plan::Alternation(plan) => plan.matches_nothing,
        }
    }

    pub fn lower(&self) -> RegexProgram {
        match self {
            Plan::Single(plan) => RegexProgram::Single(plan.lower()),
            Plan::Alternation(plan) => plan.lower(),
        }
    }
}

/// The leftmost-first search among some members.
#[derive(Debug)]
pub struct Alternation {
    pub table: Vec<u8>,
    /// Its tree ends each member in its number.
    pub others: Option<Search>,
    /// For each member.
    pub routes: Vec<Route>,
}

/// Members on their way to an [`Alternation`].
pub(super) struct Division {
    pub filtered: Vec<(Member, Backup)>,
    pub routes: Vec<Route>,
}

impl Division {
    /// Filters the `members` that are `wanted` and can be, unless `whole` would be searched faster as
    /// it is. `whole` is their alternation, with so many `branches`.
    pub fn new(
        members: Vec<Member>,
        wanted: impl Fn(&Member) -> bool,
        (whole, branches): (&Node, usize),
        haystack: Haystack,
        options: &Options,
    ) -> Option<Division> {
        let is_able = |member: &Member| member.is_exact && member.has_literals() && wanted(member);
        let has_others = !members.iter().all(is_able);
        let rate: f32 = members.iter().map(|member| member.rate).sum();
        let pays = || {
            (branches >= WIDE
                && !has_others
                && rate < RARE_HITS
                && !members.iter().all(|member| member.is_anchored))
                || !has_small_dfa(whole, haystack, options.tuning)
        };
        // The start that `\K` reports says nothing of which member started first.
        if !members.iter().any(is_able)
            || whole.any(|node| matches!(node, Node::ResetStart))
            || !(is_forced(options.tuning) || pays())
        {
            return None;
        }
        let mut division = Division {
            filtered: Vec::new(),
            routes: Vec::new(),
        };
        for member in members {
            let backup = is_able(&member)
                .then(|| member.backup(haystack, options))
                .flatten();
            division.routes.push(member.route(backup.is_some()));
            division
                .filtered
                .extend(backup.map(|backup| (member, backup)));
        }
        (!division.filtered.is_empty()).then_some(division)
    }

    /// Those of `trees`, one for each member, that are not filtered.
    pub fn others(
        &self,
        trees: impl IntoIterator<Item = (PatternId, Node)>,
    ) -> Vec<(PatternId, Node)> {
        let routed = trees.into_iter().zip(&self.routes);
        routed
            .filter(|(_, route)| !matches!(route, Route::Literals(_)))
            .map(|(tree, _)| tree)
            .collect()
    }

    pub fn finish(self, others: Option<Search>, tuning: Tuning) -> Alternation {
        Alternation {
            table: filtered::write(self.filtered, tuning),
            others,
            routes: self.routes,
        }
    }
}

pub(super) fn is_forced(tuning: Tuning) -> bool {
    tuning.engine == Some(Engine::Filtered)
}

pub(super) fn is_allowed(tuning: Tuning) -> bool {
    tuning.uses(Optimisation::Filter) && tuning.allows(Engine::Filtered)
}

/// Whether one automaton for `root` is small.
fn has_small_dfa(root: &Node, haystack: Haystack, tuning: Tuning) -> bool {
    if size(root) > MAX_DFA_TREE || !filtered::is_regular(root) {
        return false;
    }
    let mut root = root.clone();
    drop_groups(&mut root);
    rewrite(&mut root, tuning);
    Tables::new(&root, haystack).is_some_and(|tables| {
        let start = if tables.is_anchored {
            Start::Anchored
        } else {
            Start::Anywhere
        };
        determinize(
            &tables.nfa,
            &tables.alphabet,
            start,
            Matches::Preferred,
            &mut { STANDBY_BUDGET },
        )
        .is_some()
    })
}

impl Alternation {
    /// None where one search for the whole of `root` is better.
    fn new(
        root: &Node,
        pattern: &Pattern,
        needs: Needs,
        options: &Options,
    ) -> Result<Option<Alternation>, Error> {
        let tuning = options.tuning;
        let trees = branches::split(
            root,
            if is_forced(tuning) { 2 } else { MIN_BRANCHES },
            tuning,
        );
        let numbered = || (0..).map(PatternId).zip(trees.iter().cloned());
        let members = filtered::members(numbered(), tuning);
        let is_useful = |member: &Member| member.has_useful_literals;
        let useful = members
            .iter()
            .filter(|member| member.is_exact && is_useful(member));
        // Where most members are left over, so is the problem.
        let is_worthwhile = 2 * useful.clone().count() > members.len()
            || useful.clone().any(|member| member.has_word_list);
        let whole = (root, branches::widest(root));
        let division = (is_worthwhile || is_forced(tuning))
            .then(|| Division::new(members, is_useful, whole, needs.haystack, options));
        let Some(division) = division.flatten() else {
            return Ok(None);
        };
        let others = match division.filtered.len() == trees.len() {
            true => None,
            false => {
                let labelled = division
                    .others(numbered())
                    .into_iter()
                    .map(|(id, tree)| Node::concat([tree, Node::Accept(id)]));
                let mut union = Node::alternate(labelled);
                rewrite(&mut union, tuning);
                Some(Search::new(
                    union,
                    pattern,
                    Needs {
                        is_set: true,
                        ..needs
                    },
                    options,
                )?)
            }
        };
        Ok(Some(division.finish(others, tuning)))
    }

    pub(super) fn lower(&self, lowering: &mut Lowering) -> program::Alternation {
        program::Alternation {
            filtered: self.table.clone(),
            others: self.others.as_ref().map(|others| lowering.search(others)),
        }
    }
}

#[derive(Debug)]
pub struct AlternationPlan {
    pub main: Alternation,
    lines: LineSearch<Alternation>,
    pub matches_nothing: bool,
}

impl AlternationPlan {
    fn new(pattern: &Pattern, options: &Options) -> Result<Option<AlternationPlan>, Error> {
        let tuning = options.tuning;
        if !is_allowed(tuning)
            || !(is_forced(tuning) || branches::widest(&pattern.root) >= MIN_BRANCHES)
        {
            return Ok(None);
        }
        let root = prepare(pattern, tuning.without(Optimisation::Rewrite))?;
        let Some(main) = Alternation::new(&root, pattern, Needs::with_groups(pattern), options)?
        else {
            return Ok(None);
        };
        let lines = match options
            .lines
            .then(|| within_lines(&any_match(&root, pattern)))
            .flatten()
        {
            None => LineSearch::Each,
            Some(tree) if tree == root => LineSearch::Shared,
            Some(tree) => {
                let own = Alternation::new(&tree, pattern, Needs::without_groups(pattern), options);
                own.ok().flatten().map_or(LineSearch::Each, LineSearch::Own)
            }
        };
        Ok(Some(AlternationPlan {
            main,
            lines,
            matches_nothing: matches_nothing(&root),
        }))
    }

    fn lower(&self) -> RegexProgram {
        let mut lowering = Lowering::default();
        let main = self.main.lower(&mut lowering);
        if let (Some(id), Some(others)) = (main.others, &self.main.others) {
            lowering.add_earliest_end(id, others);
        }
        let lines = match &self.lines {
            LineSearch::Each => LineSearch::Each,
            LineSearch::Shared => LineSearch::Shared,
            LineSearch::Own(own) => LineSearch::Own(own.lower(&mut lowering)),
        };
        let is_budgeted = self.main.others.as_ref().is_some_and(Search::counts_steps);
        RegexProgram::Alternation(lowering.finish(AlternationOperations {
            main,
            is_budgeted,
            lines,
        }))
    }
}

/// A tree that matches in the same texts as `root`. It is not rewritten.
pub(super) fn any_match(root: &Node, pattern: &Pattern) -> Node {
    let mut root = root.clone();
    drop_groups(&mut root);
    if pattern.irregular.is_none() {
        trim(root)
    } else {
        root
    }
}

/// The program for one of the words of `list` between two assertions, with a search for lines. No
/// word holds an LF.
pub fn word_list(list: WordList, looks: [Look; 2]) -> RegexProgram {
    let list = Arc::new(list);
    let table = |looks| program::Alternation {
        filtered: filtered::write(
            [(Member::of_words(&list, looks), Backup::None)],
            Tuning::default(),
        ),
        others: None,
    };
    let in_buffer = looks.map(|look| match within_lines(&Node::Look(look)) {
        Some(Node::Look(look)) => look,
        _ => Look::ALWAYS,
    });
    let lines = if in_buffer == looks {
        LineSearch::Shared
    } else {
        LineSearch::Own(table(in_buffer))
    };
    let operations = AlternationOperations {
        main: table(looks),
        is_budgeted: false,
        lines,
    };
    RegexProgram::Alternation(Lowering::default().finish(operations))
}
