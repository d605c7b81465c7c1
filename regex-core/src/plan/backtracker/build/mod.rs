//! From a tree to the backtracker's steps, last step first.

mod repeats;
mod scopes;

use std::collections::{BTreeMap, BTreeSet};

use regex_aot_engine::backtrack::{CellId, Op, StepId, add_trie};
use regex_aot_engine::prefilter::literals::Literal;

use super::{Classes, FAIL, Frame, Graph, MATCH, Step};
use crate::analysis::{FirstSet, FirstSets, referenced_groups};
use crate::plan::needs::Needs;
use crate::plan::options::{Optimisation, Tuning};
use crate::plan::words::{self, WordList, spellings};
use crate::syntax::{
    Automaton, Backref, Class, Condition, Direction, GroupId, Haystack, Look, Node, SubroutineId,
};

pub(super) struct Builder {
    pub graph: Graph,
    root: Node,
    first_sets: FirstSets,
    tuning: Tuning,
    /// No memo will look at the steps, and they may use no register.
    is_plain: bool,
    haystack: Haystack,
    pub referenced: BTreeSet<GroupId>,
    pub direction: Direction,
    pub frame: Frame,
    /// The first step of each subroutine.
    pub entries: BTreeMap<SubroutineId, StepId>,
    pub frame_pointer: Option<CellId>,
    /// Stands for the part of the pattern that a skip here would end, once there is one.
    pub skip_owner: Option<CellId>,
    /// The owner of the skips in the subroutine that is being built, if a pattern can call it.
    pub call_owner: Option<CellId>,
}

pub(super) fn build(
    root: &Node,
    needs: Needs,
    tuning: Tuning,
    classes: Classes,
    is_plain: bool,
) -> Graph {
    let mut builder = Builder {
        graph: Graph {
            steps: Vec::new(),
            start: FAIL,
            classes,
            tries: Vec::new(),
            cells: 2 * needs.groups,
            first_main_step: FAIL,
            has_pure_calls: true,
            skips_in_scope: false,
        },
        root: root.clone(),
        first_sets: FirstSets::new(root),
        tuning,
        is_plain,
        haystack: needs.haystack,
        referenced: referenced_groups(root),
        direction: Direction::Forward,
        frame: Frame::default(),
        entries: BTreeMap::new(),
        frame_pointer: None,
        skip_owner: None,
        call_owner: None,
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
                self.sequence(parts, next)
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
                if let (Condition::Around(around), Direction::Backward) =
                    (&conditional.condition, self.direction)
                {
                    return self.conditional_backward(conditional, around, next);
                }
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

    /// Neighbouring characters are compared at once, in either case.
    fn sequence(&mut self, mut parts: &[Node], mut next: StepId) -> StepId {
        while let Some((part, earlier)) = parts.split_last() {
            let (mut literal, all) = (Literal::default(), parts);
            while let [earlier @ .., Node::Class(class)] = parts {
                let is_small = class.ranges().len() <= 2
                    && class.ranges().iter().all(|(first, last)| first == last)
                    && self.tuning.uses(Optimisation::Literals);
                match is_small.then(|| spellings(class)).flatten().as_deref() {
                    Some([only]) if only.len + literal.len <= Literal::MAX_LEN => {
                        (literal, parts) = (only.then(literal), earlier)
                    }
                    _ => break,
                }
            }
            next = match all.get(parts.len()) {
                Some(first) => self.add_with(
                    Op::Bytes {
                        value: literal.value,
                        mask: literal.mask,
                    },
                    next,
                    self.first_sets.first(first, FirstSet::ANY),
                ),
                None => {
                    parts = earlier;
                    self.node(part, next)
                }
            };
        }
        next
    }

    fn alternate(&mut self, branches: &[Node], next: StepId) -> StepId {
        let mut starts = Vec::new();
        for run in words::runs(branches, self.tuning) {
            match (run.len() > 1 && self.direction == Direction::Forward)
                .then(|| WordList::of_branches(run))
                .flatten()
            {
                Some(list) => {
                    let op = Op::Words {
                        trie: add_trie(&mut self.graph.tries, &list.words),
                        fold: list.fold,
                    };
                    let first = FirstSet::of_class(&Class::bytes(list.first_bytes()));
                    starts.push(self.add_with(op, next, first));
                }
                None => starts.extend(run.iter().map(|branch| self.node(branch, next))),
            }
        }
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
