//! Follows the jumps of a function's steps. It adds the saves and restores of groups that its
//! failures need, and drops the steps that nothing reaches.
//!
//! It is sound whatever made the steps, because it asks only which writes can come before which
//! jumps. In `(?:(a)(?:b|c))*`, the failure of the choice jumps out of the iteration after group 1
//! is written, so the iteration saves and restores that group.

use std::collections::BTreeSet;

use super::{Steps, steps};
use crate::program::{Arm, Label, LocalId, Step, Value};
use crate::syntax::GroupId;

type Groups = BTreeSet<GroupId>;

/// What a break out of a block does to the groups that the block has written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Restore {
    Nothing,
    /// The break is a failure, which gives them back their old values.
    Saved,
    /// The same, where they were all unset.
    Unset,
}

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Break(Label),
    Continue(Label),
    Fail,
    Match,
}

/// A place that the steps being followed can jump to.
struct Target {
    exit: Exit,
    /// The length of [`Flow::written`] where its block began.
    mark: usize,
    /// The groups that can have been written since then, if some step jumps here.
    written: Option<Groups>,
    /// The value of [`Flow::jumps`] after the last such step.
    last_jump: usize,
}

/// The groups that a function can have written when it returns.
struct Effects {
    on_failure: Groups,
    on_match: Groups,
}

pub(super) struct Flow {
    labels: Vec<Restore>,
    pub locals: usize,
    functions: Vec<Effects>,
    targets: Vec<Target>,
    /// The writes that can have happened on the way to the current step.
    written: Vec<GroupId>,
    jumps: usize,
    is_reachable: bool,
}

impl Flow {
    pub fn new(labels: Vec<Restore>, locals: usize) -> Flow {
        Flow {
            labels,
            locals,
            functions: Vec::new(),
            targets: Vec::new(),
            written: Vec::new(),
            jumps: 0,
            is_reachable: true,
        }
    }

    /// Takes the functions in the order of their ids.
    pub fn settle(&mut self, function: Steps) -> Steps {
        self.is_reachable = true;
        self.open(Exit::Match);
        self.open(Exit::Fail);
        let steps = self.steps(function);
        debug_assert!(!self.is_reachable, "a function ends by returning");
        let (on_failure, on_match) = (
            self.close().unwrap_or_default(),
            self.close().unwrap_or_default(),
        );
        self.functions.push(Effects {
            on_failure,
            on_match,
        });
        steps
    }

    fn open(&mut self, exit: Exit) {
        self.targets.push(Target {
            exit,
            mark: self.written.len(),
            written: None,
            last_jump: 0,
        });
    }

    /// Ends the innermost target's block, and returns what the jumps to it have written.
    fn close(&mut self) -> Option<Groups> {
        let target = self.targets.pop().expect("a target is open");
        self.written.truncate(target.mark);
        target.written
    }

    fn jump(&mut self, exit: Exit) {
        let target = self.targets.iter_mut().rfind(|target| target.exit == exit);
        let target = target.expect("a jump is inside its target");
        target
            .written
            .get_or_insert_default()
            .extend(&self.written[target.mark..]);
        self.jumps += 1;
        (target.last_jump, self.is_reachable) = (self.jumps, false);
    }

    fn steps(&mut self, steps: Steps) -> Steps {
        let mut settled = Steps::with_capacity(steps.len());
        for step in steps {
            if self.is_reachable {
                self.step(step, &mut settled);
            }
        }
        settled
    }

    /// Follows steps that run only at times, after `first` has been written.
    fn branch(&mut self, steps: &mut Steps, first: &Groups) {
        let mark = self.written.len();
        self.written.extend(first);
        *steps = self.steps(std::mem::take(steps));
        if !std::mem::replace(&mut self.is_reachable, true) {
            self.written.truncate(mark);
        }
    }

    fn step(&mut self, mut step: Step, settled: &mut Steps) {
        match &mut step {
            Step::Block(label, body) => {
                return settled.extend(self.block(*label, std::mem::take(body)));
            }
            Step::Loop(label, body) => *body = self.repeat(*label, std::mem::take(body)),
            Step::SetGroup(group, ..) => self.written.push(*group),
            Step::Call {
                function,
                otherwise,
            } => {
                self.branch(otherwise, &self.functions[function.0].on_failure.clone());
                self.written.extend(&self.functions[function.0].on_match);
            }
            Step::If(_, steps)
            | Step::Read {
                otherwise: steps, ..
            }
            | Step::RunBranch {
                otherwise: steps, ..
            }
            | Step::LookAround {
                otherwise: steps, ..
            }
            | Step::RunDfa {
                otherwise: steps, ..
            }
            | Step::Word {
                otherwise: steps, ..
            }
            | Step::Pop {
                otherwise: steps, ..
            } => self.branch(steps, &Groups::new()),
            Step::Switch(arms) => arms
                .iter_mut()
                .for_each(|Arm { steps, .. }| self.branch(steps, &Groups::new())),
            Step::Break(label) => self.jump(Exit::Break(*label)),
            Step::Continue(label) => self.jump(Exit::Continue(*label)),
            Step::Fail => self.jump(Exit::Fail),
            Step::Match => self.jump(Exit::Match),
            // The search loop clears all the groups after an unsure attempt.
            Step::Unsure => self.is_reachable = false,
            Step::Let(..)
            | Step::Set(..)
            | Step::Accept(_)
            | Step::Take { .. }
            | Step::FindGroups { .. }
            | Step::Burn(_)
            | Step::BurnSince { .. }
            | Step::NewTrail(_)
            | Step::Push(..) => {}
        }
        settled.push(step);
    }

    fn block(&mut self, label: Label, body: Steps) -> Steps {
        self.open(Exit::Break(label));
        let (jumps, restore) = (self.jumps, self.labels[label.0]);
        let body = self.steps(body);
        let is_left = self
            .targets
            .last()
            .is_some_and(|target| target.last_jump > jumps);
        if self.is_reachable {
            debug_assert!(restore == Restore::Nothing, "a success ends in a jump");
            self.jump(Exit::Break(label));
        }
        let Some(written) = self.close() else {
            return body;
        };
        self.is_reachable = true;
        let (mut saves, mut restores) = (Steps::new(), Steps::new());
        for group in written {
            match restore {
                Restore::Nothing => self.written.push(group),
                Restore::Unset => restores.push(Step::SetGroup(group, Value::Unset, Value::Unset)),
                Restore::Saved => {
                    let (start, end) = (LocalId(self.locals), LocalId(self.locals + 1));
                    self.locals += 2;
                    saves.extend([
                        Step::Let(start, Value::Slot(group.start_slot())),
                        Step::Let(end, Value::Slot(group.end_slot())),
                    ]);
                    restores.push(Step::SetGroup(group, start.into(), end.into()));
                }
            }
        }
        if is_left {
            steps![saves, Step::Block(label, body), restores]
        } else {
            body
        }
    }

    fn repeat(&mut self, label: Label, body: Steps) -> Steps {
        self.open(Exit::Break(label));
        self.open(Exit::Continue(label));
        let jumps = self.jumps;
        let body = self.steps(body);
        if self.is_reachable {
            self.jump(Exit::Continue(label));
        }
        // Any jump out of the loop can come after earlier rounds.
        let earlier = self.close().unwrap_or_default();
        for target in self
            .targets
            .iter_mut()
            .filter(|target| target.last_jump > jumps)
        {
            target.written.get_or_insert_default().extend(&earlier);
        }
        let written = self.close();
        self.is_reachable = written.is_some();
        self.written.extend(written.unwrap_or_default());
        body
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Test;

    const FAILURE: Label = Label(0);
    const AGAIN: Label = Label(1);

    fn write(group: u32) -> Step {
        Step::SetGroup(GroupId(group), Value::Position, Value::Position)
    }

    fn may_fail() -> Step {
        Step::If(Test::WantsAny, vec![Step::Break(FAILURE)])
    }

    /// The groups that are restored after `body` has failed.
    fn restored(body: Steps) -> Vec<u32> {
        let mut flow = Flow::new(vec![Restore::Saved, Restore::Nothing], 0);
        let steps = flow.settle(vec![
            Step::Block(FAILURE, steps![body, Step::Match]),
            Step::Fail,
        ]);
        let after = steps
            .iter()
            .skip_while(|step| !matches!(step, Step::Block(..)));
        let groups = after.filter_map(|step| match step {
            Step::SetGroup(group, ..) => Some(group.0),
            _ => None,
        });
        groups.collect()
    }

    #[test]
    fn only_what_is_written_before_a_failure_is_restored() {
        assert_eq!(restored(vec![write(1), may_fail(), write(2)]), [1]);
        assert_eq!(restored(vec![may_fail(), write(1)]), [0u32; 0]);
    }

    #[test]
    fn a_failure_in_a_loop_restores_what_earlier_rounds_wrote() {
        assert_eq!(
            restored(vec![Step::Loop(AGAIN, vec![may_fail(), write(3)])]),
            [3]
        );
    }
}
