//! Plans the operations of a set of patterns.

use super::engines::{MAIN_BUDGET, STANDBY_BUDGET};
use super::programs::{for_any_match, needs_of, prepare, rewrite, search};
use super::search::Needs;
use super::{Engine, Options, Search, Tuning};
use crate::analysis::{drop_groups, has_empty_loop, matches_nothing};
use crate::automata::{Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize, preferred_match};
use crate::syntax::{Condition, Direction, Error, GroupId, Haystack, Node, Pattern, PatternId};

/// Up to this many patterns, a scan for each beats one DFA for all.
const MAX_SEPARATE_MEMBERS: usize = 6;
/// The budget of an automaton, for each pattern that it follows.
const STEPS_PER_MEMBER: u64 = 200_000;

type Member = (PatternId, Node);

/// How a set finds out which of its patterns match.
#[derive(Debug, Default)]
pub struct SetMatcher {
    /// Automata that each follow several patterns, from each possible start until they are idle.
    pub together: Vec<(Alphabet, Dfa)>,
    /// Searches for the other patterns.
    pub apart: Vec<(PatternId, Search)>,
}

#[derive(Debug)]
pub struct SetPlan {
    /// The alternation of all the patterns.
    pub first: Search,
    pub matcher: SetMatcher,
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
        let first = search(union, pattern, needs, options).map_err(|error| (blamed, error))?;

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
            let own = search(root, pattern, needs_of(pattern, false), options);
            matcher.apart.push((id, own.map_err(|error| (id, error))?));
        }
        Ok(SetPlan {
            first,
            matcher,
            matches_nothing,
        })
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
    match all_matches(members.clone(), haystack, Start::Anywhere, budget) {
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
    start: Start,
    mut budget: Budget,
) -> Option<(Alphabet, Dfa)> {
    let (root, _) = union(roots, Tuning::default());
    let alphabet = Alphabet::for_search(&root, haystack);
    let nfa = Nfa::new(&root, &alphabet, Direction::Forward)?;
    let dfa = determinize(&nfa, &alphabet, start, Matches::All, &mut budget)?;
    Some((alphabet, dfa))
}

/// Among patterns that must match a whole text, those whose every text an earlier one matches.
/// Irregular patterns, and those beyond the budget, neither cover nor are covered.
pub fn shadowed_patterns(patterns: &[Pattern]) -> Vec<PatternId> {
    let regular = |pattern: &Pattern| {
        let root = prepare(pattern, Tuning::default())
            .ok()
            .filter(|_| pattern.irregular.is_none())?;
        (!matches_nothing(&root)).then_some(root)
    };
    let mut roots: Vec<Option<Node>> = patterns.iter().map(regular).collect();
    let Some(haystack) = patterns.first().map(|pattern| pattern.haystack) else {
        return Vec::new();
    };
    let automaton = |roots: &[Option<Node>], budget| {
        let roots = (0..)
            .map(PatternId)
            .zip(roots)
            .filter_map(|(id, root)| Some((id, root.clone()?)));
        all_matches(roots.collect(), haystack, Start::Anchored, budget)
    };
    let dfa = automaton(&roots, Budget(MAIN_BUDGET.0 / 6)).or_else(|| {
        for root in &mut roots {
            root.take_if(|root| {
                automaton(&[Some(root.clone())], Budget(STANDBY_BUDGET.0 / 3)).is_none()
            });
        }
        automaton(&roots, Budget(MAIN_BUDGET.0 / 6))
    });
    let Some((_, dfa)) = dfa else {
        return Vec::new();
    };
    let winners: Vec<_> = dfa
        .states
        .iter()
        .filter_map(|state| dfa.accepts[state.label as usize].first())
        .collect();
    let ids = (0..).map(PatternId).zip(&roots);
    ids.filter(|(id, root)| root.is_some() && !winners.contains(&id))
        .map(|(id, _)| id)
        .collect()
}
