//! Proves that an arm of `regex_match!` or `regex_search!` can never be taken.

use super::options::Tuning;
use super::prepare::prepare;
use crate::analysis::{drop_groups, is_anchored, matches_nothing, simplify};
use crate::automata::{Alphabet, Budget, Dfa, DfaStateId, Matches, Start, determinize, thompson};
use crate::syntax::{Context, Direction, Haystack, Node, Pattern, PatternId};

/// The proof is a courtesy, so it gets a fraction of the work that a search may take.
const JOINT_BUDGET: Budget = Budget(6_000_000);
const SINGLE_BUDGET: Budget = Budget(1_000_000);

/// An arm is taken for a text in which its pattern matches, unless an earlier arm is.
pub struct Arm<'p> {
    pub pattern: &'p Pattern,
    /// It may leave such a text to later arms.
    pub is_conditional: bool,
}

/// The first arm that matches only texts which earlier arms take. Patterns that are irregular,
/// match nothing or pass the budget neither cover nor are covered.
pub fn first_covered_arm(arms: &[Arm]) -> Option<PatternId> {
    let haystack = arms.get(1)?.pattern.haystack;
    let regular = (0..).map(PatternId).zip(arms).filter_map(|(id, arm)| {
        let mut root = prepare(arm.pattern, Tuning::default()).ok()?;
        drop_groups(&mut root);
        (arm.pattern.irregular.is_none() && !matches_nothing(&root)).then_some((id, root))
    });
    let mut roots = Vec::from_iter(regular);
    let (alphabet, dfa) = every_match(&roots, haystack, JOINT_BUDGET).or_else(|| {
        let fits = |root: &_| every_match(std::slice::from_ref(root), haystack, SINGLE_BUDGET);
        roots.retain(|root| fits(root).is_some());
        every_match(&roots, haystack, JOINT_BUDGET)
    })?;
    let mut ids = roots.into_iter().map(|(id, _)| id);
    ids.find(|&id| !can_be_taken(id, arms, &dfa, alphabet.symbol_count()))
}

/// An automaton that reports each end of a match of each of `roots`.
fn every_match(
    roots: &[(PatternId, Node)],
    haystack: Haystack,
    mut budget: Budget,
) -> Option<(Alphabet, Dfa)> {
    let numbered = |(id, root): &(_, Node)| Node::concat([root.clone(), Node::Accept(*id)]);
    let mut union = Node::alternate(roots.iter().map(numbered));
    simplify(&mut union);
    let start = match is_anchored(&union, Direction::Forward) {
        true => Start::Anchored,
        false => Start::Anywhere,
    };
    let alphabet = Alphabet::for_search(&union, haystack);
    let nfa = thompson(&union, &alphabet, Direction::Forward)?;
    let dfa = determinize(&nfa, &alphabet, start, Matches::All, &mut budget)?;
    Some((alphabet, dfa))
}

/// Looks for a path that passes a match of `arm`, and reaches the dead state without passing one
/// of an earlier arm that would take the text. Every text ends in the dead state.
fn can_be_taken(arm: PatternId, arms: &[Arm], dfa: &Dfa, symbol_count: usize) -> bool {
    let takes_text = |other: &PatternId| *other < arm && !arms[other.0 as usize].is_conditional;
    let mut visited = vec![[false; 2]; dfa.states.len()];
    let mut pending: Vec<(DfaStateId, bool)> = vec![(dfa.starts[Context::Edge as usize], false)];
    while let Some((id, had_matched)) = pending.pop() {
        let state = dfa.state(id);
        let matches = &dfa.accepts[state.label as usize];
        if matches.iter().any(takes_text) {
            continue;
        }
        let has_matched = had_matched || matches.contains(&arm);
        if has_matched && state.edges.len() < symbol_count {
            return true;
        }
        for &(_, next) in &state.edges {
            let seen = &mut visited[next.0 as usize][has_matched as usize];
            if !*seen {
                *seen = true;
                pending.push((next, has_matched));
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse;

    /// A pattern that starts with a space stands for a conditional arm.
    fn covered(patterns: &[&str]) -> Option<u32> {
        let read = |pattern: &&str| parse(pattern.trim_start(), Haystack::Text).unwrap();
        let parsed = Vec::from_iter(patterns.iter().map(read));
        let arms = parsed.iter().zip(patterns).map(|(pattern, written)| Arm {
            pattern,
            is_conditional: written.starts_with(' '),
        });
        first_covered_arm(&Vec::from_iter(arms)).map(|id| id.0)
    }

    #[test]
    fn an_arm_is_covered_by_matches_anywhere_in_its_texts() {
        assert_eq!(covered(&["a", "ab"]), Some(1));
        assert_eq!(covered(&["b", "ab"]), Some(1));
        assert_eq!(covered(&["x", "y", "[xy]z"]), Some(2));
        assert_eq!(covered(&["", "^$"]), Some(1));
        assert_eq!(covered(&["^a$", "^b$", "^[ab]$"]), Some(2));
        assert_eq!(covered(&["ab", "a"]), None);
        assert_eq!(covered(&[r"\ba", "a", "b"]), None);
        assert_eq!(covered(&["^a$", "^ab$"]), None);
    }

    #[test]
    fn a_conditional_arm_is_covered_but_does_not_cover() {
        assert_eq!(covered(&[" a", "a"]), None);
        assert_eq!(covered(&["a", " a"]), Some(1));
    }

    #[test]
    fn arms_beyond_the_proof_stand() {
        assert_eq!(covered(&[r"(a)\1", "aa"]), None);
        assert_eq!(covered(&["1[01]{30}x", "a", "ab"]), Some(2));
    }
}
