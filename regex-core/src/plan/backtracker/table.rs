//! Adds the steps that count work, use the memo and guard choices to a backtracker's graph.

use regex_aot_engine::backtrack::{Op, StepId};

use super::{Counter, Graph, Step, Tie};
use crate::analysis::FirstSet;
use crate::plan::options::{Optimisation, Tuning};
use crate::syntax::{ByteSet, Class};

/// The operations with their next steps. Each step of the graph keeps its id, which
/// now names the first of the operations that it has become.
pub(super) fn flatten(
    graph: &mut Graph,
    joins: &[StepId],
    remembered: &[StepId],
    tuning: Tuning,
) -> Vec<(Op, StepId)> {
    let mut table = Vec::from_iter(graph.steps.iter().map(|step| (step.op, step.next)));
    // Puts `op` before what is at `id`, which moves to the place that is returned.
    let mut prepend = |id: StepId, op: &dyn Fn(StepId) -> Op| {
        let moved = StepId(table.len() as u32);
        let old = std::mem::replace(&mut table[id.0 as usize], (op(moved), moved));
        table.push(old);
        moved
    };
    let has_skip = graph
        .steps
        .iter()
        .any(|step| matches!(step.op, Op::Skip { .. }));
    for id in (0..graph.steps.len() as u32).map(StepId) {
        let step = graph.step(id).clone();
        // A way that cannot start at the next byte is neither tried nor kept for later.
        if let (Op::Split { other }, true) = (step.op, tuning.uses(Optimisation::Pruning)) {
            for (way, instead) in [(other, step.next), (step.next, other)] {
                if let Some(guard) = guard(graph, graph.step(way).first, instead) {
                    prepend(id, &|_| guard);
                }
            }
        }
        if let Some(run) = whole_run(graph, id).filter(|_| tuning.uses(Optimisation::Pruning)) {
            prepend(id, &|_| run);
        }
        if joins.binary_search(&id).is_ok() {
            let look_up = remembered
                .binary_search(&id)
                .map(|number| look_up(&step, number, remembered.len(), has_skip));
            let mut own = None;
            for op in look_up.unwrap_or_default().into_iter().rev() {
                own.get_or_insert(prepend(id, &|_| op));
            }
            prepend(id, &|moved| Op::Join {
                other: own.unwrap_or(moved),
            });
        }
    }
    table
}

/// One operation for the greedy loop over a class that `head` begins, if that never gives back.
///
/// It is sound where the loop ends a scope, which drops its choices, and where no member can start
/// what follows. The run of `[^()]*\)` is followed by `)` at its end or nowhere.
fn whole_run(graph: &Graph, head: StepId) -> Option<Op> {
    let (Op::Split { other }, body) = (graph.step(head).op, graph.step(graph.step(head).next))
    else {
        return None;
    };
    let (Op::Read { class }, exit) = (body.op, graph.step(other)) else {
        return None;
    };
    let members = FirstSet::of_class(&graph.classes.list[class.0 as usize]);
    let is_final =
        matches!(exit.op, Op::Leave | Op::LeaveAndRewind) || !members.overlaps(exit.first);
    (body.next == head && is_final).then_some(Op::Run { class, other })
}

/// An operation that goes to `other` where `first` is not met, unless that could be anywhere.
fn guard(graph: &mut Graph, first: FirstSet, other: StepId) -> Option<Op> {
    match (first.bytes, first.allows_end()) {
        (ByteSet::ALL, _) => None,
        (bytes, false) => Some(Op::GoUnlessNext {
            class: graph.class(&Class::bytes(bytes)),
            other,
        }),
        (bytes, true) => Some(Op::GoIfNext {
            class: graph.class(&Class::bytes(!bytes)),
            other,
        }),
    }
}

/// The operations that look `step` up in the memo, as the one of `count` with this `number`.
fn look_up(step: &Step, number: usize, count: usize, has_skip: bool) -> Vec<Op> {
    let (frame, number, count) = (&step.frame, number as u32, count as u32);
    let distance = frame.tie.and_then(|Tie { end, reach }| {
        Some(Op::KeyByDistance {
            cell: end,
            reach: reach? as u32,
        })
    });
    let counts = frame
        .counters
        .iter()
        .map(|&Counter { cell, values }| Op::KeyByCount { cell, values });
    // An iteration is empty only if those inside it are, so their number says which.
    let base = (!frame.entries.is_empty()).then(|| Op::KeyByZero {
        values: frame.entries.len() as u32 + 1,
    });
    let entries = frame
        .entries
        .iter()
        .map(|&cell| Op::KeyByEmptiness { cell });
    let visit = frame
        .leave
        .map_or(Op::Visit { number, count }, |leave| Op::VisitInScope {
            number,
            count,
            leave,
        });
    distance
        .into_iter()
        .chain(counts)
        .chain(base)
        .chain(entries)
        // A skip abandons a path without proof that its steps fail. A later attempt can meet those
        // steps only at its own start, since it begins no earlier than where that path ended.
        .chain(has_skip.then_some(Op::KeyByStart))
        .chain([visit])
        .collect()
}
