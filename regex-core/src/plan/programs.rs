//! Plans each operation of a regex, a set and a stream.

use super::scan::Scan;
use super::search::{MAIN_BUDGET, Needs, STANDBY_BUDGET};
use super::{Engine, Options, Search, Starts, Tables, Tuning};
use crate::analysis::{
    drop_groups, is_anchored, matches_nothing, normalize, simplify, size, trim, within_lines,
};
use crate::automata::{
    Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize, determinize_operators,
};
use crate::syntax::{Condition, Direction, Error, GroupId, Haystack, Node, Pattern, PatternId};

/// The groups that `Captures` holds inline, group 0 included.
pub const INLINE_GROUPS: usize = 16;
/// `is_match` gets code of its own only up to this many nodes.
const MAX_SEPARATE_SIZE: usize = 16;
/// Up to this many patterns, a scan for each beats one DFA for all.
const MAX_SEPARATE_MEMBERS: usize = 6;

/// The tree that the planner works on: operators determinized, and rewritten.
pub fn prepare(pattern: &Pattern, tuning: Tuning) -> Result<Node, Error> {
    let mut root = pattern.root.clone();
    normalize(&mut root);
    determinize_operators(&mut root)?;
    rewrite(&mut root, tuning);
    Ok(root)
}

fn rewrite(root: &mut Node, tuning: Tuning) {
    if !tuning.no_rewrite {
        simplify(root);
    }
}

/// A tree that matches in the same texts as `root`, with what cannot affect that left out.
fn for_any_match(root: &Node, pattern: &Pattern, tuning: Tuning) -> Node {
    let mut root = root.clone();
    drop_groups(&mut root);
    if pattern.irregular.is_none() && !tuning.no_rewrite {
        root = trim(root);
    }
    rewrite(&mut root, tuning);
    root
}

fn whole(pattern: &Pattern, message: &str, help: &str) -> Error {
    Error::new(0..pattern.source.len(), message).with_help(help)
}

fn too_large(pattern: &Pattern) -> Error {
    whole(
        pattern,
        "this pattern's automaton would be too large",
        "lower the counts of its repetitions",
    )
}

const ENABLE_ALLOC: &str = "enable the `alloc` feature of regex-aot";

/// Plans a search with `root`, which stands for `pattern`.
fn search(root: Node, pattern: &Pattern, needs: Needs, options: &Options) -> Result<Search, Error> {
    let search = Search::new(root, needs, options).ok_or_else(|| too_large(pattern))?;
    match (&pattern.irregular, options.alloc || !search.needs_heap()) {
        (_, true) => Ok(search),
        (Some((span, name)), _) => {
            let message =
                format!("this pattern could need the heap to backtrack, because it has {name}");
            Err(Error::new(span.clone(), message)
                .with_help(format!("{ENABLE_ALLOC}, or bound its repetitions")))
        }
        (None, _) => Err(whole(
            pattern,
            "this pattern is so large that a search could need the heap",
            ENABLE_ALLOC,
        )),
    }
}

fn needs_of(pattern: &Pattern, wants_groups: bool) -> Needs {
    let is_regular = pattern.irregular.is_none();
    let groups = if wants_groups || !is_regular {
        pattern.group_names.len()
    } else {
        1
    };
    Needs {
        haystack: pattern.haystack,
        groups,
        is_regular,
        is_set: false,
    }
}

/// How to find the lines of a buffer that might match.
#[derive(Debug)]
pub enum Lines {
    /// Every line must be tried.
    Each,
    /// The search of `is_match` is safe on a buffer.
    Shared,
    Own(Box<Search>),
}

#[derive(Debug)]
pub struct RegexPlan {
    /// Serves `find` and `captures`, and the other operations unless they have their own.
    pub main: Search,
    pub is_match: Option<Search>,
    pub lines: Lines,
    pub matches_nothing: bool,
}

impl RegexPlan {
    pub fn new(pattern: &Pattern, options: &Options) -> Result<RegexPlan, Error> {
        if !options.alloc && pattern.group_names.len() > INLINE_GROUPS {
            let message = "this pattern has more than 15 groups, so its captures need the heap";
            return Err(whole(
                pattern,
                message,
                &format!("{ENABLE_ALLOC}, or write `(?:..)` for groups that you do not read"),
            ));
        }
        let root = prepare(pattern, options.tuning)?;
        let mut plain = root.clone();
        drop_groups(&mut plain);
        let any = for_any_match(&root, pattern, options.tuning);
        // The main search can stop early by itself, but cannot leave out a leading repetition.
        let loses_start =
            matches!(plain.parts().first(), Some(Node::Repeat(repeat)) if repeat.max.is_none());
        let is_separate = loses_start
            && pattern.irregular.is_none()
            && any != plain
            && size(&any) <= MAX_SEPARATE_SIZE;
        let side_search = |root| search(root, pattern, needs_of(pattern, false), options);
        let shared = if is_separate { &any } else { &plain };
        let lines = match options.lines.then(|| within_lines(&any)).flatten() {
            None => Lines::Each,
            Some(tree) if tree == *shared => Lines::Shared,
            Some(tree) => {
                side_search(tree).map_or(Lines::Each, |search| Lines::Own(Box::new(search)))
            }
        };
        Ok(RegexPlan {
            matches_nothing: matches_nothing(&root),
            main: search(root, pattern, needs_of(pattern, true), options)?,
            is_match: is_separate.then(|| side_search(any)).transpose()?,
            lines,
        })
    }
}

/// How a set finds out which of its patterns match.
#[derive(Debug)]
pub enum SetMatcher {
    /// A search for each.
    Each(Vec<Search>),
    /// One automaton that follows them all.
    Together(Box<(Alphabet, Dfa)>),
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
        let (union, groups) = union(roots, options.tuning);
        let needs = Needs {
            haystack,
            groups,
            is_regular: irregular.is_none(),
            is_set: true,
        };
        let first = search(union, pattern, needs, options).map_err(|error| (blamed, error))?;

        let wants_one = options
            .tuning
            .engine
            .map_or(patterns.len() > MAX_SEPARATE_MEMBERS, |engine| {
                engine == Engine::Dfa
            });
        let together = (wants_one && irregular.is_none()).then(|| {
            all_matches(
                any.clone(),
                haystack,
                Start::Anywhere,
                Budget(MAIN_BUDGET.0 / 3),
            )
        });
        let matcher = match together.flatten() {
            Some(automaton) => SetMatcher::Together(Box::new(automaton)),
            None => {
                let each = numbered().zip(any).map(|((id, pattern), root)| {
                    search(root, pattern, needs_of(pattern, false), options)
                        .map_err(|error| (id, error))
                });
                SetMatcher::Each(each.collect::<Result<_, _>>()?)
            }
        };
        Ok(SetPlan {
            first,
            matcher,
            matches_nothing,
        })
    }
}

/// The alternation of `roots`, each ending in its number, and its count of groups. Only groups
/// that are read remain, renumbered so that no two patterns share one.
fn union(roots: Vec<Node>, tuning: Tuning) -> (Node, usize) {
    let mut groups = 1;
    let branches = (0..).map(PatternId).zip(roots).map(|(id, mut root)| {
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
    roots: Vec<Node>,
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
        let roots = roots
            .iter()
            .map(|root| root.clone().unwrap_or(Node::alternate([])));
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

#[derive(Debug)]
pub enum Recognizer {
    /// The scan, if there is one, finds the starts of matches.
    Dfa(Dfa, Option<Scan>),
    Nfa,
}

#[derive(Debug)]
pub struct StreamPlan {
    pub tables: Tables,
    pub recognizer: Recognizer,
    pub is_anchored: bool,
    pub matches_nothing: bool,
}

impl StreamPlan {
    pub fn new(pattern: &Pattern, options: &Options) -> Result<StreamPlan, Error> {
        if let Some((span, name)) = &pattern.irregular {
            let message = format!(
                "{name} needs the backtracker, which cannot run on a stream or in a const context"
            );
            return Err(Error::new(span.clone(), message)
                .with_help("the backtracker must keep the whole input; use `regex!`"));
        }
        let tuning = options.tuning;
        let root = for_any_match(&prepare(pattern, tuning)?, pattern, tuning);
        let alphabet = Alphabet::for_search(&root, pattern.haystack);
        let nfa =
            Nfa::new(&root, &alphabet, Direction::Forward).ok_or_else(|| too_large(pattern))?;
        let is_anchored = is_anchored(&root, Direction::Forward);
        let start = if is_anchored {
            Start::Anchored
        } else {
            Start::Anywhere
        };
        let mut budget = Budget(if tuning.engine == Some(Engine::Nfa) {
            0
        } else {
            MAIN_BUDGET.0 / 3
        });
        let recognizer = match determinize(&nfa, &alphabet, start, Matches::Earliest, &mut budget) {
            Some(dfa) => Recognizer::Dfa(
                dfa,
                Starts::choose(
                    &root,
                    Tuning {
                        no_pivot: true,
                        ..tuning
                    },
                )
                .scan()
                .cloned(),
            ),
            None => Recognizer::Nfa,
        };
        Ok(StreamPlan {
            tables: Tables { alphabet, nfa },
            recognizer,
            is_anchored,
            matches_nothing: matches_nothing(&root),
        })
    }
}
