//! From a tree to the backtracker's steps, last step first.

use std::collections::BTreeSet;

use super::{CellId, Context, Machine, Op, Step, StepId, Test, Value};
use crate::analysis::{
    Follow, Next, is_nullable, length, referenced_groups, size, without_commitments,
};
use crate::syntax::{
    Around, Automaton, Condition, Direction, GroupId, Haystack, Look, Node, Repeat,
};

/// A counted loop is written out up to this many nodes, and keeps a counter beyond.
const MAX_UNROLLED: usize = 12;

struct Builder {
    steps: Vec<Step>,
    cells: usize,
    follow: Follow,
    haystack: Haystack,
    referenced: BTreeSet<GroupId>,
    direction: Direction,
    context: Context,
}

pub(super) fn build(root: &Node, haystack: Haystack, groups: usize) -> Machine {
    let mut builder = Builder {
        steps: Vec::new(),
        cells: 2 * groups,
        follow: Follow::new(root),
        haystack,
        referenced: referenced_groups(root),
        direction: Direction::Forward,
        context: Context::default(),
    };
    builder.add_with(Op::Stop, StepId::FAIL, Next::NONE);
    builder.add_with(Op::Stop, StepId::FAIL, Next::ANY);
    let start = builder.node(root, StepId::MATCH);
    Machine {
        steps: builder.steps,
        start,
        slots: 2 * groups,
        cells: builder.cells,
        arrivals: Vec::new(),
        memo_count: 0,
        needs_heap: true,
    }
}

impl Builder {
    fn first(&self, id: StepId) -> Next {
        self.steps[id.0].first
    }

    fn add_with(&mut self, op: Op, next: StepId, first: Next) -> StepId {
        let first = if self.direction == Direction::Forward {
            first
        } else {
            Next::ANY
        };
        self.steps.push(Step {
            op,
            next,
            first,
            context: self.context.clone(),
            memo: None,
        });
        StepId(self.steps.len() - 1)
    }

    /// Adds a step that stays at the position.
    fn add(&mut self, op: Op, next: StepId) -> StepId {
        let id = self.add_with(op, next, self.first(next));
        if let Some(other) = self.steps[id.0].other() {
            self.steps[id.0].first = self.first(id).or(self.first(other));
        }
        id
    }

    /// A step for a loop to come back to, whose operation [`Builder::fill`] supplies.
    fn reserve(&mut self, first: Next) -> StepId {
        self.add_with(Op::Look(Look::ALWAYS), StepId::FAIL, first)
    }

    fn fill(&mut self, id: StepId, (op, next): (Op, StepId)) {
        (self.steps[id.0].op, self.steps[id.0].next) = (op, next);
    }

    fn register(&mut self) -> CellId {
        self.cells += 1;
        CellId(self.cells - 1)
    }

    fn node(&mut self, node: &Node, next: StepId) -> StepId {
        let first = |builder: &Builder| builder.follow.first(node, builder.first(next));
        match node {
            Node::Empty => next,
            Node::Class(class) => {
                self.add_with(Op::Read(class.clone(), self.direction), next, first(self))
            }
            Node::Look(look) => self.add_with(Op::Look(*look), next, first(self)),
            Node::Backref(backref) => self.add_with(Op::Backref(*backref), next, first(self)),
            Node::Concat(parts) if self.direction == Direction::Forward => {
                parts.iter().rfold(next, |next, part| self.node(part, next))
            }
            Node::Concat(parts) => parts.iter().fold(next, |next, part| self.node(part, next)),
            Node::Alternate(branches) => self.alternate(branches, next),
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Group(group, body) => self.group(*group, body, next),
            Node::Atomic(body) => {
                let start = self.scope(false, next, StepId::FAIL, |builder, leave| {
                    builder.node(body, leave)
                });
                self.steps[start.0].first = if self.direction == Direction::Forward {
                    first(self)
                } else {
                    Next::ANY
                };
                start
            }
            Node::Around(around) => {
                let start = self.around(around, next, StepId::FAIL);
                self.steps[start.0].first = if self.direction == Direction::Forward {
                    first(self)
                } else {
                    Next::ANY
                };
                start
            }
            Node::Conditional(conditional) => {
                let (yes, no) = (
                    self.node(&conditional.yes, next),
                    self.node(&conditional.no, next),
                );
                match &conditional.condition {
                    Condition::GroupIsSet(group) => self.add(Op::If(Test::IsSet(*group), no), yes),
                    Condition::Around(around) => self.around(around, yes, no),
                }
            }
            Node::ResetStart => self.add(Op::Set(CellId(0), Value::Position), next),
            Node::Accept(pattern) => {
                self.add(Op::Set(CellId(1), Value::Number(pattern.0 as usize)), next)
            }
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
            .reduce(|rest, start| self.add(Op::Split(rest), start))
            .unwrap_or(StepId::FAIL)
    }

    /// A group that is read keeps its old value until it closes.
    fn group(&mut self, group: GroupId, body: &Node, next: StepId) -> StepId {
        let (mut near, mut far) = (
            CellId(2 * group.0 as usize),
            CellId(2 * group.0 as usize + 1),
        );
        if self.direction == Direction::Backward {
            (near, far) = (far, near);
        }
        let mut close = self.add(Op::Set(far, Value::Position), next);
        if self.referenced.contains(&group) {
            let opened = self.register();
            close = self.add(Op::Set(near, Value::Copy(opened)), close);
            near = opened;
        }
        let body = self.node(body, close);
        self.add(Op::Set(near, Value::Position), body)
    }

    fn scope(
        &mut self,
        rewinds: bool,
        matched: StepId,
        failed: StepId,
        body: impl FnOnce(&mut Builder, StepId) -> StepId,
    ) -> StepId {
        let (context, direction) = (std::mem::take(&mut self.context), self.direction);
        let leave = self.add_with(Op::Leave { rewinds }, matched, Next::ANY);
        self.context.leave = Some(leave);
        let body = body(self, leave);
        (self.context, self.direction) = (context, direction);
        self.add_with(Op::Enter(failed), body, Next::ANY)
    }

    fn around(&mut self, around: &Around, holds: StepId, fails: StepId) -> StepId {
        let (matched, failed) = if around.negated {
            (fails, holds)
        } else {
            (holds, fails)
        };
        self.scope(true, matched, failed, |builder, leave| {
            builder.direction = Direction::Forward;
            if around.direction == Direction::Forward {
                return builder.alternate(&around.branches, leave);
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
                return builder.behind_by_running_forward(&around.branches, leave);
            };
            builder.direction = Direction::Backward;
            builder.alternate(&branches, leave)
        })
    }

    /// As PCRE2 does: each branch from its furthest start on, until one ends at the position.
    fn behind_by_running_forward(&mut self, branches: &[Node], leave: StepId) -> StepId {
        let end = self.register();
        let reach = branches
            .iter()
            .try_fold(0, |reach, branch| Some(length(branch).max?.max(reach)));
        self.context.tie = Some((end, reach));
        let arrive = self.add(Op::If(Test::IsAt(end), StepId::FAIL), leave);
        let starts = branches.iter().map(|branch| {
            let length = length(branch);
            let mut body = self.node(branch, arrive);
            if self.haystack == Haystack::Text {
                body = self.add(Op::If(Test::IsCharBoundary, StepId::FAIL), body);
            }
            let try_here = self.reserve(Next::ANY);
            let advance = self.add_with(Op::Advance(end, length.min), try_here, Next::ANY);
            self.fill(try_here, (Op::Split(advance), body));
            self.add_with(Op::Rewind(length.max), try_here, Next::ANY)
        });
        let starts = starts.collect();
        let start = self.first_of(starts);
        self.add(Op::Set(end, Value::Position), start)
    }

    fn repeat(&mut self, repeat: &Repeat, next: StepId) -> StepId {
        let (start, required) = match repeat.max {
            None => (self.unbounded(repeat, next), repeat.min.saturating_sub(1)),
            Some(_) => (next, repeat.min),
        };
        let max = repeat.max.unwrap_or(required);
        if max > 1 && max as usize * size(&repeat.body) > MAX_UNROLLED {
            return self.counted(repeat, required as usize, max as usize, start);
        }
        let options = (required..max).fold(start, |rest, _| {
            let body = self.node(&repeat.body, rest);
            let (op, first) = split(repeat, body, start);
            self.add(op, first)
        });
        (0..required).fold(options, |rest, _| self.node(&repeat.body, rest))
    }

    /// The condition at the head of a loop, which may iterate or leave.
    fn at_head(&self, repeat: &Repeat, next: StepId) -> Next {
        self.follow
            .first(&repeat.body, self.first(next))
            .or(self.first(next))
    }

    /// The last required iteration, if there is one, and any number more.
    fn unbounded(&mut self, repeat: &Repeat, next: StepId) -> StepId {
        let head = self.reserve(self.at_head(repeat, next));
        let body = if is_nullable(&repeat.body) {
            let entry = self.register();
            self.context.entries.push(entry);
            let check = self.add(Op::If(Test::IsAt(entry), head), next);
            let body = self.node(&repeat.body, check);
            self.context.entries.pop();
            self.add(Op::Set(entry, Value::Position), body)
        } else {
            self.node(&repeat.body, head)
        };
        self.fill(head, split(repeat, body, next));
        if repeat.min == 0 { head } else { body }
    }

    fn counted(&mut self, repeat: &Repeat, min: usize, max: usize, next: StepId) -> StepId {
        let counter = self.register();
        self.context.counters.push((counter, max + 1));
        let head = self.reserve(self.at_head(repeat, next));
        let count = self.add(Op::Set(counter, Value::Increment), head);
        let body = self.node(&repeat.body, count);
        let mut optional = next;
        if max > min {
            let (op, first) = split(repeat, body, next);
            let choice = self.add(op, first);
            optional = self.add(Op::If(Test::IsBelow(counter, max), next), choice);
        }
        self.fill(head, (Op::If(Test::IsBelow(counter, min), optional), body));
        self.context.counters.pop();
        self.add(Op::Set(counter, Value::Number(0)), head)
    }

    fn automaton(&mut self, automaton: &Automaton, next: StepId) -> StepId {
        let entries: Vec<_> = automaton
            .states
            .iter()
            .map(|_| self.reserve(Next::ANY))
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
            self.steps[entry.0].next = self.first_of(ways);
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
        (Op::Split(exit), body)
    } else {
        (Op::Split(body), exit)
    }
}

/// The tree to run backward for a branch of a look-behind, if that gives the right answer.
///
/// Running backward is linear, and finds a match exactly when running forward would, unless the
/// order of steps shows. It shows in references and in atomic groups. It shows in groups too, where
/// PCRE2 defines it only for a bounded length.
fn for_running_backward(branch: &Node, is_bounded: bool) -> Option<Node> {
    let order_shows = |node: &Node| {
        matches!(
            node,
            Node::Group(..) | Node::Atomic(_) | Node::Conditional(_)
        )
    };
    let must_run_forward =
        !referenced_groups(branch).is_empty() || (is_bounded && branch.any(order_shows));
    if must_run_forward {
        None
    } else {
        without_commitments(branch)
    }
}
