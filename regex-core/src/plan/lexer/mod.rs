//! Plans a lexer: at one position, the longest match among several rules, and of those the earliest.
//!
//! A rule's match is the longest text that it can match there. That would defeat a lazy quantifier,
//! and means nothing to a backtracker, so for a rule with either it is the one that a search prefers.
//!
//! | Rule | Engine |
//! | --- | --- |
//! | Regular | One DFA for all, whose common paths are also code, the *shortcut*, in that form |
//! | Regular, past the DFA's budget | One NFA for all |
//! | Irregular, or lazy and past the budget | A search of its own |

mod graph;
mod groups;
mod keywords;
mod shortcut;

use super::alternation::Plan;
use super::dfas::Tables;
use super::options::{Form, Options};
use super::prepare::prepare;
use crate::analysis::{FirstSet, FirstSets, drop_groups, simplify};
use crate::automata::{
    Alphabet, Budget, Dfa, Matches, Start, determinize, preferred_match, thompson,
};

use crate::program::lexer::{GroupFinder, Shortcut};
use crate::syntax::{
    ByteSet, Class, Direction, Error, GroupId, Haystack, Node, Pattern, PatternId,
};

const JOINT_BUDGET: Budget = Budget(20_000_000);
/// For one rule alone, once the rules have passed their joint budget.
const SINGLE_BUDGET: Budget = Budget(500_000);

/// A kind of token.
pub struct Rule<'p> {
    pub pattern: &'p Pattern,
    /// The groups that the token's fields are made of.
    pub read: Vec<GroupId>,
}

/// The fields are those of [`crate::program::lexer::LexerOperations`].
pub struct LexerPlan {
    pub(crate) shortcut: Option<Shortcut>,
    /// The classes of the shortcut's runs.
    pub(crate) classes: Vec<Class>,
    pub(crate) keywords: Option<Vec<u8>>,
    pub(crate) dfa: Option<(Alphabet, Dfa)>,
    pub(crate) nfa: Option<Tables>,
    pub(crate) searches: Vec<(PatternId, Derived)>,
    pub(crate) groups: Vec<GroupFinder<Derived>>,
}

/// A pattern that the planner has derived from a rule's, and its plan.
pub(crate) type Derived = (Pattern, Plan);

type Member = (PatternId, Node);

pub fn plan(rules: &[Rule], options: &Options) -> Result<LexerPlan, (PatternId, Error)> {
    let (mut regular, mut searches, mut groups) = (Vec::new(), Vec::new(), Vec::new());
    // The DFA alone cannot decide a token that starts with one of these.
    let mut contested = ByteSet::EMPTY;
    for (id, rule) in (0..).map(PatternId).zip(rules) {
        let blame = |error| (id, error);
        let root = prepare(rule.pattern, options.tuning).map_err(blame)?;
        let automaton = for_automaton(rule.pattern, root.clone());
        groups.push(groups::finder(rule, automaton.is_none(), options).map_err(blame)?);
        if let Some(root) = automaton {
            regular.push((id, root));
        } else {
            contested |= first_bytes(&root);
            searches.push((
                id,
                anchored(rule.pattern, Node::Empty, options).map_err(blame)?,
            ));
        }
    }

    let (dfa, tangled) = share_dfa(&mut regular);
    let mut nfa = None;
    if let Some(&(first, _)) = tangled.first() {
        contested = (tangled.iter()).fold(contested, |all, rule| all | first_bytes(&rule.1));
        let whole = 0..rules[first.0 as usize].pattern.source.len();
        let too_large = Error::new(whole, "this lexer's automaton would be too large");
        nfa = Some(tables(&tangled).ok_or((first, too_large))?);
    }
    let is_code = options.tuning.form == Form::Code;
    let split = is_code.then(|| keywords::split_off(&regular)).flatten();
    let (automaton, hosts) = match &split {
        Some(split) => (Some(&split.automaton), &split.hosts[..]),
        None => (dfa.as_ref().filter(|_| is_code), &[][..]),
    };
    let mut classes = Vec::new();
    let shortcut = automaton
        .map(|(alphabet, dfa)| shortcut::plan(alphabet, dfa, contested, hosts, &mut classes));
    Ok(LexerPlan {
        shortcut,
        classes,
        keywords: split.map(|split| split.table),
        dfa,
        nfa,
        searches,
        groups,
    })
}

/// `pattern` and then `suffix`, or else nothing. That matches at every start offset, so only a
/// `(*SKIP)` moves a search on from there. A token starts where it is looked for, so `\K` is dropped.
fn anchored(pattern: &Pattern, suffix: Node, options: &Options) -> Result<Derived, Error> {
    let mut pattern = pattern.clone();
    pattern.root.transform(&mut |node| match node {
        Node::ResetStart => Node::Empty,
        other => other,
    });
    pattern.root = Node::alternate([Node::concat([pattern.root, suffix]), Node::Empty]);
    let plan = Plan::new(&pattern, options)?;
    Ok((pattern, plan))
}

/// A regular tree whose longest match is the rule's match, if there is one.
fn for_automaton(pattern: &Pattern, mut root: Node) -> Option<Node> {
    if pattern.irregular.is_some() {
        return None;
    }
    drop_groups(&mut root);
    let is_lazy = |node: &Node| matches!(node, Node::Repeat(repeat) if !repeat.greedy && repeat.max != Some(repeat.min));
    match pattern.root.any(is_lazy) {
        true => preferred_match(&root),
        false => Some(root),
    }
}

fn first_bytes(root: &Node) -> ByteSet {
    FirstSets::new(root).first(root, FirstSet::ANY).bytes
}

/// A DFA for as many of `members` as fit its budget, and the others, which it removes.
fn share_dfa(members: &mut Vec<Member>) -> (Option<(Alphabet, Dfa)>, Vec<Member>) {
    if let Some(dfa) = longest_dfa(members, JOINT_BUDGET) {
        return (Some(dfa), Vec::new());
    }
    let fits = |member: &Member| longest_dfa(std::slice::from_ref(member), SINGLE_BUDGET).is_some();
    let mut tangled: Vec<Member>;
    (*members, tangled) = members.drain(..).partition(fits);
    while !members.is_empty() {
        // With nothing left out, the attempt above has already failed.
        let attempt = (!tangled.is_empty()).then(|| longest_dfa(members, JOINT_BUDGET));
        if let Some(dfa) = attempt.flatten() {
            return (Some(dfa), tangled);
        }
        tangled.extend(members.split_off(members.len() / 2));
    }
    (None, tangled)
}

fn longest_dfa(members: &[Member], mut budget: Budget) -> Option<(Alphabet, Dfa)> {
    let Tables { alphabet, nfa, .. } = tables(members)?;
    let dfa = determinize(&nfa, &alphabet, Start::Anchored, Matches::All, &mut budget)?;
    Some((alphabet, dfa))
}

fn tables(members: &[Member]) -> Option<Tables> {
    members.first()?;
    let numbered = |(id, root): &Member| Node::concat([root.clone(), Node::Accept(*id)]);
    let mut union = Node::alternate(members.iter().map(numbered));
    simplify(&mut union);
    let alphabet = Alphabet::for_search(&union, Haystack::Text);
    let nfa = thompson(&union, &alphabet, Direction::Forward)?;
    Some(Tables {
        alphabet,
        nfa,
        is_anchored: true,
    })
}
