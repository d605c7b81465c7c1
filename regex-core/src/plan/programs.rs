//! Plans each operation of a regex and of a stream.

use super::engines::MAIN_BUDGET;
use super::scan::Scan;
use super::search::Needs;
use super::{Attempt, Engine, Options, Search, Starts, Tables, Tuning};
use crate::analysis::{
    drop_groups, is_anchored, matches_nothing, normalize, simplify, size, trim, within_lines,
};
use crate::automata::{
    Alphabet, Budget, Dfa, Matches, Nfa, Start, determinize, determinize_operators,
};
use crate::syntax::{Direction, Error, Node, Pattern};

/// The groups that `Captures` holds inline, group 0 included.
pub const INLINE_GROUPS: usize = 16;
/// `is_match` gets code of its own only up to this many nodes.
const MAX_SEPARATE_SIZE: usize = 16;

/// The tree that the planner works on: operators determinized, and rewritten.
pub fn prepare(pattern: &Pattern, tuning: Tuning) -> Result<Node, Error> {
    let mut root = pattern.root.clone();
    normalize(&mut root);
    determinize_operators(&mut root)?;
    rewrite(&mut root, tuning);
    Ok(root)
}

pub(super) fn rewrite(root: &mut Node, tuning: Tuning) {
    if !tuning.no_rewrite {
        simplify(root);
    }
}

/// A tree that matches in the same texts as `root`, with what cannot affect that left out.
pub(super) fn for_any_match(root: &Node, pattern: &Pattern, tuning: Tuning) -> Node {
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
pub(super) fn search(
    root: Node,
    pattern: &Pattern,
    needs: Needs,
    options: &Options,
) -> Result<Search, Error> {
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

pub(super) fn needs_of(pattern: &Pattern, wants_groups: bool) -> Needs {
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

/// Refuses a pattern whose groups this build's `Captures` cannot hold.
pub fn check_captures(pattern: &Pattern, options: &Options) -> Result<(), Error> {
    if !options.alloc && pattern.group_names.len() > INLINE_GROUPS {
        let message = "this pattern has more than 15 groups, so its captures need the heap";
        return Err(whole(
            pattern,
            message,
            &format!("{ENABLE_ALLOC}, or write `(?:..)` for groups that you do not read"),
        ));
    }
    Ok(())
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
        let root = prepare(pattern, options.tuning)?;
        let mut plain = root.clone();
        drop_groups(&mut plain);
        let any = for_any_match(&root, pattern, options.tuning);
        // The main search can stop early by itself, but cannot leave out a leading repetition.
        let loses_start =
            matches!(plain.parts().first(), Some(Node::Repeat(repeat)) if repeat.max.is_none());
        let is_shorter = loses_start && any != plain && size(&any) <= MAX_SEPARATE_SIZE;
        let matches_nothing = matches_nothing(&root);
        let main = search(root, pattern, needs_of(pattern, true), options)?;
        let is_code_for_groups = matches!(&main.attempt, Attempt::Direct(direct) if main.groups > 1 && (main.prefers_dfa_to(direct) || main.prefers_one_pass_to(direct)));
        let is_separate = pattern.irregular.is_none() && (is_shorter || is_code_for_groups);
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
            matches_nothing,
            main,
            is_match: is_separate.then(|| side_search(any)).transpose()?,
            lines,
        })
    }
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
                .0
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
