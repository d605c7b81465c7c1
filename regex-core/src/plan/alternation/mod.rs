//! Plans a wide alternation as its members, in place of one automaton for them all.

pub(super) mod branches;

use std::sync::Arc;

use super::dfas::{STANDBY_BUDGET, Tables};
use super::filtered::{self, Member, Route, Table, TableDraft};
use super::needs::Needs;
use super::options::{Engine, Optimisation, Options, Tuning};
use super::prepare::{prepare, rewrite};
use super::regex::RegexPlan;
use super::search::Search;
use super::starts::{self, Factor};
use super::words::WordList;
use crate::analysis::{char_length, drop_groups, matches_nothing, size, trim, within_lines};
use crate::automata::{Matches, Start, determinize};
use crate::program::LineSearch;
use crate::syntax::{Error, Haystack, Look, Node, Pattern, PatternId};

/// An alternation with fewer branches is left to one prefilter and one engine.
pub(super) const MIN_BRANCHES: usize = 16;
/// With this many branches, a prefilter's eight buckets pass most positions. The filter then beats
/// even a DFA, if hits are rare and no other search has to read the text too.
const WIDE: usize = 64;
const RARE_HITS: f32 = 0.005;
/// With more hits than this, trying their members costs more than a DFA at each start does.
const COMMON_HITS: f32 = 0.03;
/// No DFA of a tree with more nodes is within the budget.
const MAX_DFA_TREE: usize = 20_000;
/// A larger list, of over 700 words or so, is better off as a trie than as a DFA. That is not so with a
/// loop beside it, which attempts read again from each start.
const MAX_RIVAL_LIST: usize = 5_000;

/// The plan of a pattern.
#[derive(Debug)]
pub enum Plan {
    Single(Box<RegexPlan>),
    Alternation(Box<AlternationPlan>),
}

impl Plan {
    pub fn new(pattern: &Pattern, options: &Options) -> Result<Plan, Error> {
        let Some(wide) = AlternationPlan::new(pattern, options)? else {
            return Ok(Plan::Single(Box::new(RegexPlan::new(pattern, options)?)));
        };
        let single = wide
            .has_rival
            .then(|| RegexPlan::new(pattern, options).ok());
        // Regular members need no heap, and irregular ones are no slower than the whole on the backtracker.
        Ok(
            match single.flatten().filter(|single| match pattern.irregular {
                None => !single.main.needs_heap(),
                Some(_) => single.main.engines.direct().is_some(),
            }) {
                Some(single) => Plan::Single(Box::new(single)),
                None => Plan::Alternation(Box::new(wide)),
            },
        )
    }

    pub fn matches_nothing(&self) -> bool {
        match self {
            Plan::Single(plan) => plan.matches_nothing,
            Plan::Alternation(plan) => plan.matches_nothing,
        }
    }
}

/// The leftmost-first search among some members.
#[derive(Debug)]
pub struct Alternation {
    pub table: Table,
    /// Its tree ends each member in its number.
    pub others: Option<Search>,
    /// The table has those members too, to stand in for that search.
    pub has_all: bool,
    pub factors: Vec<Factor>,
    /// For each member.
    pub routes: Vec<Route>,
    /// It is less a list than a pattern with a list inside: its members are few, and their literals
    /// are few, common or anchored. A filter does no better there than a prefilter, and its attempts
    /// are slower than a DFA.
    is_one_pattern: bool,
}

/// Whether to filter the `members` that are `wanted`, in place of one search for `whole`. That is their
/// alternation, with so many `branches`.
pub(super) fn pays(
    members: &[Member],
    wanted: impl Fn(&Member) -> bool,
    (whole, branches): (&Node, usize),
    haystack: Haystack,
    tuning: Tuning,
) -> bool {
    let rate: f32 = members.iter().map(|member| member.rate).sum();
    let beats_dfa = branches >= WIDE
        && rate < RARE_HITS
        && members.iter().all(&wanted)
        && !members.iter().all(|member| member.is_anchored);
    let has_dfa = |start| has_small_dfa(whole, haystack, tuning, start);
    let suits_attempts = || rate >= COMMON_HITS && has_dfa(Start::Anchored);
    // The start that `\K` reports says nothing of which member started first.
    members.iter().any(wanted)
        && !whole.any(|node| matches!(node, Node::ResetStart))
        && !whole.depends_on_offset()
        && (is_forced(tuning) || beats_dfa || !(suits_attempts() || has_dfa(Start::Anywhere)))
}

pub(super) fn is_forced(tuning: Tuning) -> bool {
    tuning.engine == Some(Engine::Filtered)
}

pub(super) fn is_allowed(tuning: Tuning) -> bool {
    tuning.uses(Optimisation::Filter) && tuning.allows(Engine::Filtered)
}

/// Whether one automaton for `root` is small.
fn has_small_dfa(root: &Node, haystack: Haystack, tuning: Tuning, start: Start) -> bool {
    if size(root) > MAX_DFA_TREE || !root.is_regular() {
        return false;
    }
    let mut root = root.clone();
    drop_groups(&mut root);
    rewrite(&mut root, tuning);
    Tables::new(&root, haystack).is_some_and(|tables| {
        let start = if tables.is_anchored {
            Start::Anchored
        } else {
            start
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
        let members = filtered::members((0..).map(PatternId).zip(trees.iter().cloned()), tuning);
        let wanted = |member: &Member| member.is_exact && member.has_useful_literals;
        let useful = || members.iter().filter(|member| wanted(member));
        // Where most members are left over, so is the problem.
        let helps =
            2 * useful().count() > members.len() || useful().any(|member| member.has_word_list);
        let whole = (root, branches::widest(root));
        if !((helps || is_forced(tuning)) && pays(&members, wanted, whole, needs.haystack, tuning))
        {
            return Ok(None);
        }
        let is_one_pattern = members.len() < MIN_BRANCHES
            && (members.iter().map(Member::literal_count).sum::<usize>() < WIDE
                || members.iter().map(|member| member.rate).sum::<f32>() >= RARE_HITS
                || char_length(root).min <= 1
                || members.iter().all(|member| member.is_anchored));
        let others = |others: Vec<(PatternId, Node)>| {
            let mut union = Node::alternate(
                others
                    .into_iter()
                    .map(|(id, tree)| Node::concat([tree, Node::Accept(id)])),
            );
            rewrite(&mut union, tuning);
            Search::new(
                union,
                pattern,
                Needs {
                    is_set: true,
                    ..needs
                },
                options,
            )
        };
        let alternation =
            Alternation::of_members(&members, trees, wanted, |_| needs, options, others)?;
        Ok(Some(Alternation {
            is_one_pattern,
            factors: starts::of_alternation(root, tuning),
            ..alternation
        }))
    }

    /// Filters the `members` that are `wanted`, and leaves the `trees` of the rest to one `search`.
    pub(super) fn of_members<E>(
        members: &[Member],
        trees: Vec<Node>,
        wanted: impl Fn(&Member) -> bool,
        needs: impl Fn(PatternId) -> Needs,
        options: &Options,
        search: impl FnOnce(Vec<(PatternId, Node)>) -> Result<Search, E>,
    ) -> Result<Alternation, E> {
        let (mut table, mut others, mut routes, mut has_all) =
            (TableDraft::default(), Vec::new(), Vec::new(), true);
        for (member, tree) in members.iter().zip(trees) {
            let is_added = table
                .add(member, wanted(member), needs(member.id), options)
                .is_some();
            has_all &= is_added;
            routes.push(member.route(is_added && wanted(member)));
            others.extend((!is_added || !wanted(member)).then_some((member.id, tree)));
        }
        Ok(Alternation {
            table: table.finish(options.tuning),
            others: (!others.is_empty()).then(|| search(others)).transpose()?,
            has_all,
            factors: Vec::new(),
            routes,
            is_one_pattern: false,
        })
    }
}

#[derive(Debug)]
pub struct AlternationPlan {
    pub main: Alternation,
    pub lines: LineSearch<Alternation>,
    /// One search for the whole pattern is faster.
    has_rival: bool,
    pub matches_nothing: bool,
}

impl AlternationPlan {
    fn new(pattern: &Pattern, options: &Options) -> Result<Option<AlternationPlan>, Error> {
        let tuning = options.tuning;
        if !is_allowed(tuning)
            || pattern.root.has_calls()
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
            has_rival: main.is_one_pattern
                && (size(&root) <= MAX_RIVAL_LIST || char_length(&root).max.is_none())
                && !is_forced(tuning),
            main,
            lines,
            matches_nothing: matches_nothing(&root),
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

/// The plan for one of the words of `list` between two assertions, with a search for lines. No
/// word holds an LF.
pub fn word_list(list: WordList, looks: [Look; 2]) -> Plan {
    let list = Arc::new(list);
    let table = |looks| Alternation {
        table: TableDraft::of_words(&list, looks),
        others: None,
        has_all: true,
        factors: Vec::new(),
        routes: Vec::new(),
        is_one_pattern: false,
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
    Plan::Alternation(Box::new(AlternationPlan {
        main: table(looks),
        lines,
        has_rival: false,
        matches_nothing: false,
    }))
}
