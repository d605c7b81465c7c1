//! Plans the operations of a set of patterns.

use regex_aot_engine::dfa::Reports;

use super::engines::MAIN_BUDGET;
use super::lower::Lowering;
use super::prepare::{for_any_match, prepare, rewrite};
use super::search::Needs;
use super::{Engine, Options, Search, Tuning};
use crate::analysis::{drop_groups, has_empty_loop, matches_nothing};
use crate::automata::{
    Alphabet, Budget, Dfa, Matches, Start, determinize, preferred_match, thompson,
};
use crate::program::{Program, SetOperations};
use crate::syntax::{Condition, Direction, Error, GroupId, Haystack, Node, Pattern, PatternId};

/// Up to this many patterns, a prefilter for each beats one DFA for all.
const MAX_SEPARATE_MEMBERS: usize = 6;
/// The budget of an automaton, for each pattern that it follows.
const STEPS_PER_MEMBER: u64 = 200_000;

type Member = (PatternId, Node);

/// How a set finds out which of its patterns match.
#[derive(Debug, Default)]
struct SetMatcher {
    /// Automata that each follow several patterns, from each possible start until they are idle.
    pub together: Vec<(Alphabet, Dfa)>,
    /// Searches for the other patterns.
    pub apart: Vec<(PatternId, Search)>,
}

#[derive(Debug)]
pub struct SetPlan {
    /// The alternation of all the patterns.
    pub first: Search,
    matcher: SetMatcher,
    len: usize,
    pub matches_nothing: Vec<PatternId>,
}

impl SetPlan {
    /// There is at least one pattern.
    pub fn new(
        patterns: &[Pattern],
        haystack: Haystack,
        options: &Options,
    ) -> Result<SetPlan, (PatternId, Error)> {
        let numbered = || (0..).map(PatternId).zip(patterns);
        let roots = numbered()
            .map(|(id, pattern)| prepare(pattern, options.tuning).map_err(|error| (id, error)));
        let roots: Vec<Node> = roots.collect::<Result<_, _>>()?;
        let any: Vec<Node> = roots
            .iter()
            .zip(patterns)
            .map(|(root, pattern)| for_any_match(root, pattern, options.tuning))
            .collect();
        let matches_nothing = numbered()
            .zip(&roots)
            .filter(|(_, root)| matches_nothing(root))
            .map(|((id, _), _)| id)
            .collect();

        let irregular = numbered().find(|(_, pattern)| pattern.irregular.is_some());
        let (blamed, pattern) = irregular.unwrap_or((PatternId(0), &patterns[0]));
        let members = numbered().zip(roots).map(|((id, member), root)| {
            // The backtracker that runs such a set has its own rule for loops that match nothing.
            let keeps_rule =
                irregular.is_some() && member.irregular.is_none() && has_empty_loop(&root);
            (
                id,
                keeps_rule
                    .then(|| preferred_match(&root))
                    .flatten()
                    .unwrap_or(root),
            )
        });
        let (union, groups) = union(members.collect(), options.tuning);
        let needs = Needs {
            haystack,
            groups,
            is_regular: irregular.is_none(),
            is_set: true,
        };
        let first = Search::new(union, pattern, needs, options).map_err(|error| (blamed, error))?;

        let shares = options
            .tuning
            .engine
            .map_or(patterns.len() > MAX_SEPARATE_MEMBERS, |engine| {
                engine == Engine::Dfa
            });
        let (joinable, mut apart): (Vec<_>, Vec<_>) = (0..)
            .map(PatternId)
            .zip(any)
            .partition(|(id, _)| shares && patterns[id.0 as usize].irregular.is_none());
        let mut matcher = SetMatcher::default();
        share_automata(joinable, haystack, &mut matcher.together, &mut apart);
        for (id, root) in apart {
            let pattern = &patterns[id.0 as usize];
            let own = Search::new(root, pattern, Needs::without_groups(pattern), options);
            matcher.apart.push((id, own.map_err(|error| (id, error))?));
        }
        Ok(SetPlan {
            first,
            matcher,
            len: patterns.len(),
            matches_nothing,
        })
    }

    pub fn lower(&self) -> Program<SetOperations> {
        let (mut lowering, SetMatcher { together, apart }) = (Lowering::default(), &self.matcher);
        let operations = SetOperations {
            first: lowering.search(&self.first),
            together: together
                .iter()
                .map(|(alphabet, dfa)| lowering.dfa(dfa, alphabet, Reports::AllOf(self.len)))
                .collect(),
            apart: apart
                .iter()
                .map(|(id, search)| (*id, lowering.search(search)))
                .collect(),
        };
        lowering.finish(operations)
    }
}

/// Covers `members` with few automata, halving a group that passes the budget. A pattern that
/// passes it alone goes to `apart`.
fn share_automata(
    mut members: Vec<Member>,
    haystack: Haystack,
    together: &mut Vec<(Alphabet, Dfa)>,
    apart: &mut Vec<Member>,
) {
    if members.is_empty() {
        return;
    }
    let budget = Budget((members.len() as u64 * STEPS_PER_MEMBER).min(MAIN_BUDGET.0 / 3));
    match all_matches(members.clone(), haystack, budget) {
        Some(automaton) => together.push(automaton),
        None if members.len() == 1 => apart.extend(members),
        None => {
            let later = members.split_off(members.len() / 2);
            share_automata(members, haystack, together, apart);
            share_automata(later, haystack, together, apart);
        }
    }
}

/// The alternation of `roots`, each ending in its number, and its count of groups. Only groups
/// that are read remain, renumbered so that no two patterns share one.
fn union(roots: Vec<Member>, tuning: Tuning) -> (Node, usize) {
    let mut groups = 1;
    let branches = roots.into_iter().map(|(id, mut root)| {
        drop_groups(&mut root);
        let shift = groups - 1;
        let mut renumber = |group: &mut GroupId| {
            group.0 += shift;
            groups = groups.max(group.0 + 1);
        };
        root.transform(&mut |mut node| {
            match &mut node {
                Node::Group(group, _) => renumber(group),
                Node::Backref(backref) => renumber(&mut backref.group),
                Node::Conditional(conditional) => {
                    if let Condition::GroupIsSet(group) = &mut conditional.condition {
                        renumber(group);
                    }
                }
                _ => {}
            }
            node
        });
        Node::concat([root, Node::Accept(id)])
    });
    let mut union = Node::alternate(branches.collect::<Vec<_>>());
    rewrite(&mut union, tuning);
    (union, groups as usize)
}

/// An automaton that reports every one of the regular `roots` that matches.
fn all_matches(
    roots: Vec<Member>,
    haystack: Haystack,
    mut budget: Budget,
) -> Option<(Alphabet, Dfa)> {
    let (root, _) = union(roots, Tuning::default());
    let alphabet = Alphabet::for_search(&root, haystack);
    let nfa = thompson(&root, &alphabet, Direction::Forward)?;
    let dfa = determinize(&nfa, &alphabet, Start::Anywhere, Matches::All, &mut budget)?;
    Some((alphabet, dfa))
}
