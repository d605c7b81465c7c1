//! Leaves the large branches of a very large pattern out of its direct code.
//!
//! A DFA stands in for each, and finds the end of its preferred match, and an NFA finds the groups
//! in that. Tables cost rustc next to nothing. If the rest of the pattern then fails, the attempt is
//! unsure, and the backtracker runs the whole pattern.

use std::rc::Rc;

use crate::analysis::{drop_groups, has_empty_loop, is_nullable, size};
use crate::automata::{Budget, Dfa, Matches, Start, determinize};
use crate::plan::dfas::Tables;
use crate::plan::options::{Optimisation, Tuning};
use crate::plan::words::WordList;
use crate::syntax::{Haystack, Node};

/// The sizes, in nodes, above which branches are left out, each tried if the last left too much.
pub(super) const LIMITS: [usize; 3] = [usize::MAX, 250, 100];
/// For all the guards of one draft: a tenth of what rustc takes for the rest of such a pattern.
const BUDGET: Budget = Budget(4_000_000);

/// A list of words with no more nodes than this is quicker as code.
const LEAST_LIST_SIZE: usize = 200;

/// The words of an alternation, if a trie should stand in for its code.
pub(super) fn word_list(node: &Node, tuning: Tuning) -> Option<WordList> {
    let is_large = size(node) > LEAST_LIST_SIZE || !tuning.uses(Optimisation::SmallBranches);
    (is_large && tuning.uses(Optimisation::Trie)).then(|| WordList::spelt_out(node, 2))?
}

#[derive(Debug)]
pub struct Guard {
    pub tables: Tables,
    pub dfa: Rc<Dfa>,
    pub has_groups: bool,
}

pub(super) struct Guards {
    limit: usize,
    haystack: Haystack,
    tuning: Tuning,
    budget: Budget,
    known: Vec<(Node, Rc<Dfa>)>,
}

impl Guards {
    pub fn new(limit: usize, haystack: Haystack, tuning: Tuning) -> Guards {
        Guards {
            limit,
            haystack,
            tuning,
            budget: BUDGET,
            known: Vec::new(),
        }
    }

    /// The nodes that remain of `node` once its large branches are left out.
    pub fn kept_size(&self, node: &Node) -> usize {
        let (mut size, is_choice) = (1, matches!(node, Node::Alternate(_)));
        node.for_each_child(&mut |child| {
            size += match self.kept_size(child) {
                own if is_choice && own > self.limit && can_be_guarded(child) => 1,
                own => own,
            }
        });
        if is_choice && size > LEAST_LIST_SIZE && word_list(node, self.tuning).is_some() {
            1
        } else {
            size
        }
    }

    /// The guard of `branch`, if that is left out. Copies with other groups share a DFA.
    pub fn of(&mut self, branch: &Node) -> Option<Rc<Guard>> {
        if self.limit == usize::MAX
            || self.kept_size(branch) <= self.limit
            || !can_be_guarded(branch)
        {
            return None;
        }
        let mut tree = branch.clone();
        drop_groups(&mut tree);
        let tables = Tables::new(branch, self.haystack)?;
        if !self.known.iter().any(|known| known.0 == tree) {
            let dfa = determinize(
                &tables.nfa,
                &tables.alphabet,
                Start::Anchored,
                Matches::Preferred,
                &mut self.budget,
            )?;
            self.known.push((tree.clone(), Rc::new(dfa)));
        }
        let dfa = self.known.iter().find(|known| known.0 == tree)?.1.clone();
        Some(Rc::new(Guard {
            tables,
            dfa,
            has_groups: branch.has_groups(),
        }))
    }
}

/// Where a loop can match nothing, an automaton has another rule than the backtracker.
fn can_be_guarded(branch: &Node) -> bool {
    let is_regular = |node: &Node| {
        matches!(
            node,
            Node::Empty
                | Node::Class(_)
                | Node::Look(_)
                | Node::Concat(_)
                | Node::Alternate(_)
                | Node::Repeat(_)
                | Node::Group(..)
        )
    };
    !branch.any(|node| !is_regular(node)) && !is_nullable(branch) && !has_empty_loop(branch)
}
