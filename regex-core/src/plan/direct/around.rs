//! Turns look-arounds into DFAs, which direct code calls as one step.
//!
//! It is sound for a regular body, because a look-around asks only whether there is a match, and
//! that depends neither on preferences nor on the direction of reading. The DFA remembers its
//! outcomes from one search to the next, so `(?<!#.*)\d` reads a line once for all its digits.

use std::rc::Rc;

use regex_aot_engine::automata::dfa::AroundId;

use crate::analysis::{drop_groups, is_anchored, length, rereading_look_aheads};
use crate::automata::{Alphabet, Budget, Dfa, Matches, Start, determinize, thompson};
use crate::plan::options::{Optimisation, Tuning};
use crate::syntax::{Around, Direction, Haystack, Node};

/// For all the look-arounds of one draft: about what rustc takes for a small pattern's code.
const BUDGET: Budget = Budget(3_000_000);

#[derive(Debug)]
pub struct AroundDfa {
    pub id: AroundId,
    pub direction: Direction,
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    /// The most bytes that a match has.
    pub reach: Option<usize>,
}

pub(super) struct AroundDfas {
    haystack: Haystack,
    budget: Budget,
    rereading: Vec<Around>,
    known: Vec<(Node, Rc<AroundDfa>)>,
}

impl AroundDfas {
    pub fn new(root: &Node, haystack: Haystack, tuning: Tuning) -> AroundDfas {
        let is_on = tuning.uses(Optimisation::AroundDfa);
        // An anchored pattern has one attempt, for which the account is enough.
        let has_many_attempts =
            is_on && !root.is_regular() && !is_anchored(root, Direction::Forward);
        AroundDfas {
            haystack,
            budget: if is_on { BUDGET } else { Budget(0) },
            rereading: match has_many_attempts {
                true => rereading_look_aheads(root),
                false => Vec::new(),
            },
            known: Vec::new(),
        }
    }

    /// Whether the code of a look-ahead could read the same text for many positions.
    pub fn rereads(&self, around: &Around) -> bool {
        self.rereading.contains(around)
    }

    /// The DFA that says whether the body of `around` matches, without finding its groups.
    pub fn of(&mut self, around: &Around) -> Option<Rc<AroundDfa>> {
        let direction = around.direction;
        let branches = around
            .branches
            .iter()
            .map(|branch| flattened(branch, direction));
        let mut body = Node::alternate(branches);
        drop_groups(&mut body);
        let is_same =
            |known: &&(Node, Rc<AroundDfa>)| known.0 == body && known.1.direction == direction;
        if let Some((_, known)) = self.known.iter().find(is_same) {
            return Some(known.clone());
        }
        if !body.is_regular() || self.budget.0 == 0 {
            return None;
        }
        let alphabet = Alphabet::for_search(&body, self.haystack);
        let nfa = thompson(&body, &alphabet, direction)?;
        let built = Rc::new(AroundDfa {
            id: AroundId(self.known.len().try_into().ok()?),
            direction,
            dfa: determinize(
                &nfa,
                &alphabet,
                Start::Anchored,
                Matches::Earliest,
                &mut self.budget,
            )?,
            alphabet,
            reach: length(&body).max,
        });
        self.known.push((body, built.clone()));
        Some(built)
    }
}

/// At the far end of a look-around, one that looks further the same way is just more of it:
/// `(?=a(?=b))` is `(?=ab)`.
fn flattened(branch: &Node, direction: Direction) -> Node {
    let mut parts = branch.parts().to_vec();
    let far_end = match direction {
        Direction::Forward => parts.last_mut(),
        Direction::Backward => parts.first_mut(),
    };
    if let Some(part) = far_end {
        match part {
            Node::Around(inner) if !inner.negated && inner.direction == direction => {
                *part = Node::alternate(inner.branches.iter().map(|own| flattened(own, direction)));
            }
            _ => {}
        }
    }
    Node::concat(parts)
}
