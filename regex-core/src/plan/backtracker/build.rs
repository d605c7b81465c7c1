//! From a tree to the backtracker's steps, last step first.

use std::collections::{BTreeMap, BTreeSet};

use regex_aot_engine::backtracker::{CellId, Op, StepId};

use super::{Counter, FAIL, Frame, Graph, MATCH, Step, Tie};
use crate::analysis::{
    FirstSet, FirstSets, is_nullable, length, referenced_groups, size, without_atomics,
};
use crate::plan::search::Needs;
use crate::syntax::{
    Around, Automaton, Backref, ByteSet, Class, Condition, Direction, GroupId, Haystack, Look,
    Node, Repeat, SubroutineId,
};

/// A counted loop is written out up to this many nodes, about what the steps of a counter take.
const MAX_UNROLLED: usize = 12;

pub(super) struct Builder {
    pub graph: Graph,
    first_sets: FirstSets,
    haystack: Haystack,
    pub referenced: BTreeSet<GroupId>,
    pub direction: Direction,
    pub frame: Frame,
    /// The first step of each subroutine.
    pub entries: BTreeMap<SubroutineId, StepId>,
    pub frame_pointer: Option<CellId>,
    /// Stands for the part of the pattern that a skip here would end, once there is one.
    pub skip_owner: Option<CellId>,
}

pub(super) fn build(root: &Node, needs: Needs) -> Graph {
    let mut builder = Builder {
        graph: Graph {
            steps: Vec::new(),
            start: FAIL,
            classes: Vec::new(),
            cells: 2 * needs.groups,
            first_main_step: FAIL,
            has_pure_calls: true,
            skips_in_scope: false,
        },
        first_sets: FirstSets::new(root),
        haystack: needs.haystack,
        referenced: referenced_groups(root),
        direction: Direction::Forward,
        frame: Frame::default(),
        entries: BTreeMap::new(),
        frame_pointer: None,
        skip_owner: None,
    };
    builder.add_with(Op::Fail, FAIL, FirstSet::NONE);
    builder.add_with(Op::Match, FAIL, FirstSet::ANY);
    builder.subroutines(root);
    Graph {
        start: builder.node(root, MATCH),
        ..builder.graph
    }
}

impl Builder {
    fn first(&self, id: StepId) -> FirstSet {
        self.graph.step(id).first
    }

    pub fn step_mut(&mut self, id: StepId) -> &mut Step {
        &mut self.graph.steps[id.0 as usize]
    }

    /// Going backward, nothing is known about the next byte.
    fn set_first(&mut self, id: StepId, first: FirstSet) -> StepId {
        self.step_mut(id).first = if self.direction == Direction::Forward {
            first
        } else {
            FirstSet::ANY
        };
        id
    }

    pub fn add_with(&mut self, op: Op, next: StepId, first: FirstSet) -> StepId {
        self.graph.steps.push(Step {
            op,
            next,
            first,
            frame: self.frame.clone(),
        });
        self.set_first(StepId(self.graph.steps.len() as u32 - 1), first)
    }

    /// Adds a step that stays at the position.
    pub fn add(&mut self, op: Op, next: StepId) -> StepId {
        let other = op.other().map_or(FirstSet::NONE, |other| self.first(other));
        self.add_with(op, next, self.first(next).or(other))
    }

    /// A step for a loop to come back to, whose operation [`Builder::fill`] supplies.
    pub fn reserve(&mut self, first: FirstSet) -> StepId {
        self.add_with(Op::Look { look: Look::ALWAYS }, FAIL, first)
    }

    pub fn fill(&mut self, id: StepId, (op, next): (Op, StepId)) {
        let step = self.step_mut(id);
        (step.op, step.next) = (op, next);
    }

    pub fn register(&mut self) -> CellId {
        self.graph.cells += 1;
        CellId(self.graph.cells as u32 - 1)
    }

    pub fn node(&mut self, node: &Node, next: StepId) -> StepId {
        let first = |builder: &Builder| builder.first_sets.first(node, builder.first(next));
        match node {
            Node::Empty | Node::Subroutines(_) => next,
            Node::SearchStart => self.add(Op::AtSearchStart, next),
            Node::Skip => self.skip(next),
            Node::Call(call) => self.call(call, first(self), next),
            Node::Class(class) => {
                let class = self.graph.class(class);
                let op = if self.direction == Direction::Forward {
                    Op::Read { class }
                } else {
                    Op::ReadBack { class }
                };
                self.add_with(op, next, first(self))
            }
            Node::Look(look) => self.add_with(Op::Look { look: *look }, next, first(self)),
            &Node::Backref(Backref { group, fold }) => {
                self.add_with(Op::Backref { group, fold }, next, first(self))
            }
            Node::Concat(parts) if self.direction == Direction::Forward => {
                parts.iter().rfold(next, |next, part| self.node(part, next))
            }
            Node::Concat(parts) => parts.iter().fold(next, |next, part| self.node(part, next)),
            Node::Alternate(branches) => self.alternate(branches, next),
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Group(group, body) => self.group(*group, body, next),
            Node::Atomic(body) => {
                let start = self.scope(Op::Leave, next, FAIL, |builder, leave| {
                    builder.node(body, leave)
                });
                self.set_first(start, first(self))
            }
            Node::Around(around) => {
                let start = self.around(around, around.negated, next, FAIL);
                self.set_first(start, first(self))
            }
            Node::Conditional(conditional) => {
                let (yes, no) = (
                    self.node(&conditional.yes, next),
                    self.node(&conditional.no, next),
                );
                match &conditional.condition {
                    Condition::GroupIsSet(group) => self.add(
                        Op::GoUnlessSet {
                            group: *group,
                            other: no,
                        },
                        yes,
                    ),
                    Condition::Around(around) => self.around(around, true, yes, no),
                }
            }
            Node::ResetStart => self.add(
                Op::SetToPosition {
                    cell: CellId(GroupId(0).start_slot() as u32),
                },
                next,
            ),
            Node::Accept(pattern) => self.add(Op::Accept { pattern: *pattern }, next),
            Node::Automaton(automaton) if self.direction == Direction::Forward => {
                self.automaton(automaton, next)
            }
            Node::Automaton(automaton) => self.automaton(&automaton.reversed(), next),
            Node::Boolean(_) => unreachable!("operators are determinized before planning"),
        }
    }

    fn alternate(&mut self, branches: &[Node], next: StepId) -> StepId {
        let starts = branches
            .iter()
            .map(|branch| self.node(branch, next))
            .collect();
        self.first_of(starts)
    }

    fn first_of(&mut self, starts: Vec<StepId>) -> StepId {
        starts
            .into_iter()
            .rev()
            .reduce(|rest, start| self.add(Op::Split { other: rest }, start))
            .unwrap_or(FAIL)
    }

    /// A group that is read keeps its old value until it closes.
    fn group(&mut self, group: GroupId, body: &Node, next: StepId) -> StepId {
        let (mut near, mut far) = (
            CellId(group.start_slot() as u32),
            CellId(group.end_slot() as u32),
        );
        if self.direction == Direction::Backward {
            (near, far) = (far, near);
        }
        let mut close = self.add(Op::SetToPosition { cell: far }, next);
        if self.referenced.contains(&group) {
            let opened = self.register();
            close = self.add(
                Op::Copy {
                    cell: near,
                    from: opened,
                },
                close,
            );
            near = opened;
        }
        let body = self.node(body, close);
        self.add(Op::SetToPosition { cell: near }, body)
    }

    fn scope(
        &mut self,
        leave: Op,
        matched: StepId,
        failed: StepId,
        body: impl FnOnce(&mut Builder, StepId) -> StepId,
    ) -> StepId {
        let (frame, direction) = (std::mem::take(&mut self.frame), self.direction);
        let leave = self.add_with(leave, matched, FirstSet::ANY);
        self.frame.leave = Some(leave);
        let body = body(self, leave);
        (self.frame, self.direction) = (frame, direction);
        self.add_with(Op::Enter { other: failed }, body, FirstSet::ANY)
    }

    fn around(
        &mut self,
        around: &Around,
        confines_skips: bool,
        holds: StepId,
        fails: StepId,
    ) -> StepId {
        let (matched, failed) = if around.negated {
            (fails, holds)
        } else {
            (holds, fails)
        };
        self.scope(
            Op::LeaveAndRewind,
            matched,
            failed,
            |builder, leave| match confines_skips {
                true => builder.behind_barrier(|builder| builder.around_body(around, leave)),
                false => builder.around_body(around, leave),
            },
        )
    }

    fn around_body(&mut self, around: &Around, leave: StepId) -> StepId {
        self.direction = Direction::Forward;
        if around.direction == Direction::Forward {
            return self.alternate(&around.branches, leave);
        }
        let is_bounded = around
            .branches
            .iter()
            .all(|branch| length(branch).max.is_some());
        let backward = around
            .branches
            .iter()
            .map(|branch| for_running_backward(branch, is_bounded));
        let Some(branches) = backward.collect::<Option<Vec<_>>>() else {
            return self.behind_by_running_forward(&around.branches, leave);
        };
        self.direction = Direction::Backward;
        self.alternate(&branches, leave)
    }

    /// As PCRE2 does: each branch from its furthest start on, until one ends at the position.
    fn behind_by_running_forward(&mut self, branches: &[Node], leave: StepId) -> StepId {
        let end = self.register();
        let reach = branches
            .iter()
            .try_fold(0, |reach, branch| Some(length(branch).max?.max(reach)));
        self.frame.tie = Some(Tie { end, reach });
        let arrive = self.add(
            Op::GoUnlessAt {
                cell: end,
                other: FAIL,
            },
            leave,
        );
        let starts = branches.iter().map(|branch| {
            let length = length(branch);
            let mut body = self.node(branch, arrive);
            if self.haystack == Haystack::Text {
                let class = self.graph.class(&Class::bytes(ByteSet::CONTINUATION));
                body = self.add(Op::GoIfNext { class, other: FAIL }, body);
            }
            let try_here = self.reserve(FirstSet::ANY);
            let advance = self.add_with(
                Op::Advance {
                    cell: end,
                    gap: length.min as u32,
                },
                try_here,
                FirstSet::ANY,
            );
            self.fill(try_here, (Op::Split { other: advance }, body));
            let rewind = length
                .max
                .map_or(Op::RewindToStart, |max| Op::Rewind { bytes: max as u32 });
            self.add_with(rewind, try_here, FirstSet::ANY)
        });
        let starts = starts.collect();
        let start = self.first_of(starts);
        self.add(Op::SetToPosition { cell: end }, start)
    }

    fn repeat(&mut self, repeat: &Repeat, next: StepId) -> StepId {
        let (start, required) = match repeat.max {
            None => (self.unbounded(repeat, next), repeat.min.saturating_sub(1)),
            Some(_) => (next, repeat.min),
        };
        let max = repeat.max.unwrap_or(required);
        if max > 1 && max as usize * size(&repeat.body) > MAX_UNROLLED {
            return self.counted(repeat, required, max, start);
        }
        let options = (required..max).fold(start, |rest, _| {
            let body = self.node(&repeat.body, rest);
            let (op, first) = split(repeat, body, start);
            self.add(op, first)
        });
        (0..required).fold(options, |rest, _| self.node(&repeat.body, rest))
    }

    /// The condition at the head of a loop, which may iterate or leave.
    fn at_head(&self, repeat: &Repeat, next: StepId) -> FirstSet {
        self.first_sets
            .first(&repeat.body, self.first(next))
            .or(self.first(next))
    }

    /// The last required iteration, if there is one, and any number more.
    fn unbounded(&mut self, repeat: &Repeat, next: StepId) -> StepId {
        let head = self.reserve(self.at_head(repeat, next));
        let body = if is_nullable(&repeat.body) {
            let entry = self.register();
            self.frame.entries.push(entry);
            let check = self.add(
                Op::GoUnlessAt {
                    cell: entry,
                    other: head,
                },
                next,
            );
            let body = self.node(&repeat.body, check);
            self.frame.entries.pop();
            self.add(Op::SetToPosition { cell: entry }, body)
        } else {
            self.node(&repeat.body, head)
        };
        self.fill(head, split(repeat, body, next));
        if repeat.min == 0 { head } else { body }
    }

    fn counted(&mut self, repeat: &Repeat, min: u32, max: u32, next: StepId) -> StepId {
        let counter = self.register();
        self.frame.counters.push(Counter {
            cell: counter,
            values: max + 1,
        });
        let head = self.reserve(self.at_head(repeat, next));
        let count = self.add(Op::Increment { cell: counter }, head);
        let body = self.node(&repeat.body, count);
        let mut optional = next;
        if max > min {
            let (op, first) = split(repeat, body, next);
            let choice = self.add(op, first);
            optional = self.add(
                Op::GoUnlessBelow {
                    cell: counter,
                    count: max,
                    other: next,
                },
                choice,
            );
        }
        self.fill(
            head,
            (
                Op::GoUnlessBelow {
                    cell: counter,
                    count: min,
                    other: optional,
                },
                body,
            ),
        );
        self.frame.counters.pop();
        self.add(Op::SetToZero { cell: counter }, head)
    }

    fn automaton(&mut self, automaton: &Automaton, next: StepId) -> StepId {
        let entries: Vec<_> = automaton
            .states
            .iter()
            .map(|_| self.reserve(FirstSet::ANY))
            .collect();
        for (state, &entry) in automaton.states.iter().zip(&entries) {
            let edges = state
                .edges
                .iter()
                .map(|(class, to)| self.node(&Node::Class(class.clone()), entries[to.0 as usize]));
            let mut ways: Vec<_> = edges.collect();
            if state.exit != Look::NEVER {
                ways.push(self.node(&Node::Look(state.exit), next));
            }
            self.step_mut(entry).next = self.first_of(ways);
        }
        let starts = automaton
            .starts
            .iter()
            .map(|(look, id)| self.node(&Node::Look(*look), entries[id.0 as usize]))
            .collect();
        self.first_of(starts)
    }
}

fn split(repeat: &Repeat, body: StepId, exit: StepId) -> (Op, StepId) {
    if repeat.greedy {
        (Op::Split { other: exit }, body)
    } else {
        (Op::Split { other: body }, exit)
    }
}

/// The tree to run backward for a branch of a look-behind, if that gives the right answer.
///
/// Running backward is linear, and finds a match exactly when running forward would, unless the
/// order of steps shows. It shows in references, calls, skips and atomic groups. It shows in groups too, where
/// PCRE2 defines it only for a bounded length.
fn for_running_backward(branch: &Node, is_bounded: bool) -> Option<Node> {
    let order_shows = |node: &Node| {
        matches!(
            node,
            Node::Group(..) | Node::Atomic(_) | Node::Conditional(_)
        )
    };
    let is_one_way = branch.any(|node| matches!(node, Node::Skip | Node::Call(_)));
    let must_run_forward = is_one_way
        || !referenced_groups(branch).is_empty()
        || (is_bounded && branch.any(order_shows));
    if must_run_forward {
        None
    } else {
        without_atomics(branch)
    }
}
