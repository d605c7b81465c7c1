//! The steps of repetitions.

use regex_aot_engine::backtrack::{Op, StepId};

use super::Builder;
use crate::analysis::{FirstSet, is_nullable, size};
use crate::plan::backtracker::Counter;
use crate::syntax::{Class, Node, Repeat};

/// A counted loop is written out up to this many nodes, about what the steps of a counter take.
const MAX_UNROLLED: usize = 12;

impl Builder {
    pub(super) fn repeat(&mut self, repeat: &Repeat, next: StepId) -> StepId {
        if let (Node::Class(class), true) = (&repeat.body, self.is_plain) {
            return self.run(class, repeat, next);
        }
        let (start, required) = match repeat.max {
            None => (self.unbounded(repeat, next), repeat.min.saturating_sub(1)),
            Some(_) => (next, repeat.min),
        };
        let max = repeat.max.unwrap_or(required);
        if !self.is_plain && max > 1 && max as usize * size(&repeat.body) > MAX_UNROLLED {
            return self.counted(repeat, required, max, start);
        }
        let options = (required..max).fold(start, |rest, _| {
            let body = self.node(&repeat.body, rest);
            let (op, first) = split(repeat, body, start);
            self.add(op, first)
        });
        (0..required).fold(options, |rest, _| self.node(&repeat.body, rest))
    }

    /// One step for a repeated class. It stops only where what follows can start: in `[^;]+? Build`, before a
    /// space. In `\d+\.` it never gives back.
    fn run(&mut self, class: &Class, repeat: &Repeat, next: StepId) -> StepId {
        let (members, after) = (FirstSet::of_class(class), self.first(next));
        let (class, min, max) = (
            self.graph.class(class),
            repeat.min,
            repeat.max.unwrap_or(u32::MAX),
        );
        let op = if min == max || !members.bytes.intersects(after.bytes) {
            Op::Possessive { class, min, max }
        } else {
            let barred = self.graph.class(&Class::bytes(!after.bytes));
            match repeat.greedy {
                true => Op::Greedy {
                    class,
                    min,
                    max,
                    barred,
                },
                false => Op::Lazy {
                    class,
                    min,
                    max,
                    barred,
                },
            }
        };
        self.add_with(op, next, if min == 0 { members.or(after) } else { members })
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
}

fn split(repeat: &Repeat, body: StepId, exit: StepId) -> (Op, StepId) {
    if repeat.greedy {
        (Op::Split { other: exit }, body)
    } else {
        (Op::Split { other: body }, exit)
    }
}
