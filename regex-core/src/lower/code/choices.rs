//! Lowers a choice, to a switch on the next byte where that tells branches apart.
//!
//! A switch is sound because it leaves out only branches whose first set lacks the byte, and keeps
//! the others in order. In `b1|c2|d3|e4` it tries one branch in place of four.

use regex_aot_engine::prefilter::trie;

use super::{Builder, RETRY_WORK, Restore, Steps, go_to, steps};
use crate::lower::intern;
use crate::plan::WordList;
use crate::plan::direct::{Branch, Choice, Part};
use crate::program::{Arm, Step, TrieId, Value};
use crate::syntax::ByteSet;

/// With fewer arms, LLVM makes a `match` into the same chain of tests.
const MIN_ARMS: usize = 4;

/// Branches that start with the same bytes, in order.
struct Family<'a> {
    bytes: ByteSet,
    branches: Vec<&'a Branch>,
}

impl Builder<'_> {
    /// Each word at the position in turn, until the `rest` matches after one.
    pub(super) fn words(&mut self, list: &WordList, rest: &[Part], fail: &[Step]) -> Steps {
        let (start, rank) = (self.local(), self.local());
        let trie = TrieId(intern(
            &mut self.lowering.parts.tries,
            trie::write(&list.words),
        ));
        let word = steps![
            self.burn(RETRY_WORK),
            Step::Word {
                trie,
                fold: list.fold,
                rank,
                otherwise: fail.to_vec()
            }
        ];
        if rest.is_empty() {
            return steps![Step::Let(rank, 0.into()), word];
        }
        let again = self.label(Restore::Nothing);
        let body = steps![
            word,
            self.attempt(rest, &[Step::Break(again)]),
            go_to(start)
        ];
        vec![
            Step::Let(start, Value::Position),
            Step::Let(rank, 0.into()),
            Step::Loop(again, body),
        ]
    }

    pub(super) fn choice(&mut self, choice: &Choice, fail: &[Step]) -> Step {
        let label = self.label(Restore::Nothing);
        // A last branch that matches anywhere needs no test, and nothing restored.
        let (tried, default) = match choice.branches.split_last() {
            Some((last, others)) if !last.parts.iter().any(Part::can_fail) => (others, Some(last)),
            _ => (&choice.branches[..], None),
        };
        let mut steps = Steps::new();
        for families in switches(tried) {
            let is_switch = families.len() >= MIN_ARMS;
            let arms = families.into_iter().map(|Family { bytes, branches }| {
                let attempts = branches
                    .iter()
                    .flat_map(|branch| self.attempt(&branch.parts, &[Step::Break(label)]));
                Arm {
                    bytes,
                    steps: attempts.collect(),
                }
            });
            match is_switch {
                true => steps.push(Step::Switch(arms.collect())),
                false => steps.extend(arms.flat_map(|arm| arm.steps)),
            }
        }
        let end = default.map_or(fail.to_vec(), |branch| self.sequence(&branch.parts, fail));
        Step::Block(label, steps![steps, end])
    }
}

/// Splits `branches` into stretches whose first bytes are, for any two, equal or disjoint.
fn switches(branches: &[Branch]) -> Vec<Vec<Family<'_>>> {
    let mut switches: Vec<Vec<Family<'_>>> = Vec::new();
    for branch in branches {
        // A branch that can match at the end of the text stays out of any switch.
        let is_general = branch.first.allows_end() || branch.first.bytes.is_empty();
        let bytes = if is_general {
            ByteSet::ALL
        } else {
            branch.first.bytes
        };
        let fits = |families: &&mut Vec<Family<'_>>| {
            families
                .iter()
                .all(|family| family.bytes == bytes || !family.bytes.intersects(bytes))
        };
        let own = Family {
            bytes,
            branches: vec![branch],
        };
        match switches.last_mut().filter(fits) {
            Some(families) => match families.iter_mut().find(|family| family.bytes == bytes) {
                Some(family) => family.branches.push(branch),
                None => families.push(own),
            },
            None => switches.push(vec![own]),
        }
    }
    switches
}
