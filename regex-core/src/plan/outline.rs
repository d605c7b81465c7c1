//! Plans the outline of a pattern: the NFAs that say how far an attempt can read.

use std::rc::Rc;

use regex_aot_engine::automata::nfa::FAR_SLOT;
use regex_aot_engine::search::outline::{Extent, SHORT_MATCH};

use super::alternation::{MIN_BRANCHES, Plan, branches};
use super::dfas::Tables;
use super::needs::Needs;
use super::options::{Form, Optimisation, Options, Tuning};
use super::prepare::{prepare, rewrite};
use super::search::Search;
use crate::analysis::{all_that_is_read, drop_groups, is_nullable, length, read_behind};
use crate::automata::NfaState;
use crate::syntax::{ByteSet, Class, GroupId, Node, Pattern};

/// Stands around each far loop until the NFA is made. No pattern has so many groups.
const FAR_GROUP: GroupId = GroupId(1 << 28);
/// A class with LF and so many ASCII members can run through most texts.
const BROAD_CLASS: u32 = 100;

#[derive(Debug)]
pub enum Outline {
    /// The caller has no use for one.
    None,
    /// The NFA of the main search, in the form of tables.
    OfSearch,
    /// The pattern's NFA. If it `is_shared`, its search has the same alphabet, and may have the same NFA.
    Nfa {
        tables: Rc<Tables>,
        is_shared: bool,
    },
    Parts(Vec<Part>, Extent),
}

#[derive(Debug)]
pub struct Part {
    /// None if the NFA would be too large.
    pub tables: Option<Tables>,
    /// Finds what comes before a far loop.
    pub gate: Option<Search>,
    pub is_short: bool,
    pub carries_over: bool,
}

impl Outline {
    /// That of a pattern with this `plan`.
    pub fn new(pattern: &Pattern, plan: &Plan, options: &Options) -> Outline {
        if !options.outlines {
            return Outline::None;
        }
        let prepared;
        let root = match plan {
            Plan::Single(plan) => &plan.main.root,
            Plan::Alternation(_) => {
                let Ok(root) = prepare(pattern, options.tuning.without(Optimisation::Rewrite))
                else {
                    return Outline::None;
                };
                prepared = root;
                &prepared
            }
        };
        let tree = match plan {
            Plan::Single(plan) if pattern.irregular.is_none() && gate(root).is_none() => {
                return Outline::of_regular(&plan.main);
            }
            _ => traced(root, pattern),
        };
        let mut trees = match plan {
            Plan::Single(_) => vec![tree],
            Plan::Alternation(_) => in_parts(&tree, options.tuning),
        };
        trees.iter_mut().for_each(drop_groups);
        let parts = trees
            .into_iter()
            .map(|tree| Part::of_tree(tree, root, pattern));
        Outline::Parts(parts.collect(), read_behind([root]))
    }

    fn of_regular(search: &Search) -> Outline {
        let own = || Tables::new(&search.root, search.needs.haystack).map(Rc::new);
        let shared = search.engines.tables.clone();
        let is_shared = shared.is_some();
        match search.form {
            Form::Tables => Outline::OfSearch,
            Form::Code => shared
                .or_else(own)
                .map_or(Outline::None, |tables| Outline::Nfa { tables, is_shared }),
        }
    }
}

/// The tree whose paths cover all that the pattern reads.
fn traced(root: &Node, pattern: &Pattern) -> Node {
    match pattern.irregular {
        None => root.clone(),
        Some(_) => all_that_is_read(root),
    }
}

/// The branches of a wide alternation. Those without a repetition stay together, since their reverse automaton
/// is no more than a trie.
fn in_parts(tree: &Node, tuning: Tuning) -> Vec<Node> {
    let is_plain =
        |branch: &Node| !branch.any(|node| matches!(node, Node::Repeat(own) if own.max != Some(1)));
    let branches = branches::split(tree, MIN_BRANCHES, tuning);
    let runs = branches.chunk_by(|one, next| is_plain(one) && is_plain(next));
    runs.map(|run| Node::alternate(run.to_vec())).collect()
}

impl Part {
    /// The part for all of a pattern, with its groups if it is regular.
    pub(super) fn new(root: &Node, pattern: &Pattern) -> Part {
        Part::of_tree(traced(root, pattern), root, pattern)
    }

    fn of_tree(mut tree: Node, root: &Node, pattern: &Pattern) -> Part {
        let gate = gate(&tree).and_then(|mut before| {
            let options = Options {
                tuning: Tuning::default().in_form(Form::Tables),
                ..Options::default()
            };
            let needs = Needs {
                groups: 1,
                is_regular: true,
                ..Needs::any_match(pattern)
            };
            drop_groups(&mut before);
            rewrite(&mut before, options.tuning);
            Search::as_tables(&before, needs, &options)
        });
        if gate.is_some() {
            tree.transform(&mut |node| match is_far_loop(&node) {
                true => Node::Group(FAR_GROUP, Box::new(node)),
                false => node,
            });
        }
        let mut tables = Tables::new(&tree, pattern.haystack);
        for state in tables.iter_mut().flat_map(|own| &mut own.nfa.states) {
            match state {
                NfaState::Save(slot, _) if *slot as usize >= FAR_GROUP.start_slot() => {
                    *slot = FAR_SLOT
                }
                _ => {}
            }
        }
        Part {
            tables,
            gate,
            is_short: pattern.irregular.is_none()
                && length(&tree).max.is_some_and(|max| max <= SHORT_MATCH),
            carries_over: pattern.irregular.is_some()
                && root.any(|node| matches!(node, Node::ResetStart | Node::Skip)),
        }
    }
}

/// Whether `node` is a repetition that can run through most texts, such as `[^"]*`.
fn is_far_loop(node: &Node) -> bool {
    let is_broad = |class: &Class| {
        class.contains(b'\n'.into()) && (class.narrow() & ByteSet::ASCII).len() >= BROAD_CLASS
    };
    matches!(node, Node::Repeat(repeat) if repeat.max.is_none()
        && repeat.body.any(|inner| matches!(inner, Node::Class(class) if is_broad(class))))
}

/// What every path into a far loop of `root` begins with, if it has such a loop and that is not empty.
fn gate(root: &Node) -> Option<Node> {
    before_far_loops(root).filter(|before| !is_nullable(before))
}

fn before_far_loops(node: &Node) -> Option<Node> {
    match node {
        Node::Group(_, body) => before_far_loops(body),
        Node::Alternate(branches) => {
            let each = Vec::from_iter(branches.iter().filter_map(before_far_loops));
            (!each.is_empty()).then(|| Node::alternate(each))
        }
        Node::Concat(parts) => {
            let first = parts.iter().position(|part| part.any(is_far_loop))?;
            // A path to a later loop may take another way through this part.
            let is_last = !parts[first + 1..].iter().any(|part| part.any(is_far_loop));
            let inside = before_far_loops(&parts[first]).filter(|_| is_last);
            Some(Node::concat(parts[..first].iter().cloned().chain(inside)))
        }
        _ => node.any(is_far_loop).then_some(Node::Empty),
    }
}
