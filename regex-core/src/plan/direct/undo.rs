//! Which groups a failed block may leave changed.

use std::collections::BTreeSet;

use super::{Direct, Step};
use crate::syntax::GroupId;

type Groups = BTreeSet<GroupId>;

/// Answers for the blocks of one [`Direct`]. `\K` counts as a write to group 0.
pub struct Undo {
    /// What each function writes, and what it leaks.
    functions: Vec<(Groups, Groups)>,
    is_needed: bool,
}

impl Undo {
    pub fn new(direct: &Direct) -> Undo {
        let mut undo = Undo {
            functions: Vec::new(),
            is_needed: true,
        };
        for function in &direct.functions {
            undo.functions
                .push((undo.writes(function), undo.leaks(function)));
        }
        undo.is_needed = !undo.writes(&direct.main).is_empty();
        undo
    }

    /// The groups that `block` may write.
    pub fn writes(&self, block: &[Step]) -> Groups {
        let mut groups = Groups::new();
        for step in block.iter().filter(|_| self.is_needed) {
            match step {
                Step::Close(group, _) => groups.extend([*group]),
                Step::ResetStart => groups.extend([GroupId(0)]),
                Step::Choice(choice) => groups.extend(
                    choice
                        .branches
                        .iter()
                        .flat_map(|branch| self.writes(&branch.steps)),
                ),
                Step::Loop(repeat) => groups.extend(self.writes(&repeat.body)),
                Step::Scope(body) | Step::Peek { body, .. } => groups.extend(self.writes(body)),
                Step::Call(function) => groups.extend(&self.functions[function.0].0),
                _ => {}
            }
        }
        groups
    }

    /// The groups that `block` may write and then fail without restoring. A step that retries or
    /// chooses restores what its own failed tries wrote.
    pub fn leaks(&self, block: &[Step]) -> Groups {
        let Some(last) = block
            .iter()
            .rposition(Step::can_fail)
            .filter(|_| self.is_needed)
        else {
            return Groups::new();
        };
        let last = block[..last]
            .iter()
            .position(restores_later_steps)
            .unwrap_or(last);
        let mut groups = self.writes(&block[..last]);
        match &block[last] {
            Step::Loop(_) | Step::Peek { .. } | Step::Scope(_) => {
                groups.extend(self.writes(&block[last..=last]))
            }
            Step::Call(function) => groups.extend(&self.functions[function.0].1),
            _ => {}
        }
        groups
    }
}

/// A greedy loop that is unsure gives up in place of retrying, so it restores nothing.
fn restores_later_steps(step: &Step) -> bool {
    step.is_open() && !matches!(step, Step::Loop(repeat) if repeat.greedy && repeat.is_unsure)
}
