//! Chooses the steps whose outcome the backtracker remembers.
//!
//! Work can repeat only where paths join. An outcome may be remembered there if it depends on no
//! group: that is, if every path on to the end of the scope writes a group before it reads it.
//! Inside a subroutine it also depends on the callers, so only whole calls that fail are remembered.

use regex_aot_engine::backtrack::{Op, StepId};

use super::{Graph, Step};
use crate::analysis::referenced_groups;
use crate::syntax::Node;

/// Bits for cells that may be read later. Those beyond the first 127 share one, which stays set.
type Live = u128;
const SHARED: Live = 1 << 127;

/// The `joins` to remember.
pub(super) fn choose(graph: &Graph, joins: &[StepId], root: &Node) -> Vec<StepId> {
    // A skip can abandon a scope halfway, and the memo would take the steps so far for failures.
    let has_calls = graph
        .steps
        .iter()
        .any(|step| matches!(step.op, Op::Call { .. }));
    if graph.skips_in_scope || (has_calls && !graph.has_pure_calls) {
        return Vec::new();
    }
    let live = match referenced_groups(root).is_empty() {
        true => vec![0; graph.steps.len()],
        false => liveness(graph),
    };
    let can_remember = |id: &StepId| {
        let step = graph.step(*id);
        live[id.0 as usize] == 0
            && *id >= graph.first_main_step
            && !matches!(step.op, Op::Leave | Op::LeaveAndRewind)
            && step.frame.tie.is_none_or(|tie| tie.reach.is_some())
    };
    joins.iter().copied().filter(can_remember).collect()
}

fn liveness(graph: &Graph) -> Vec<Live> {
    let mut tracked = Vec::new();
    let mut bit = |cell: usize| {
        let index = tracked
            .iter()
            .position(|&known| known == cell)
            .unwrap_or(tracked.len());
        tracked.extend((index == tracked.len()).then_some(cell));
        1 << index.min(127)
    };
    let reads = |step: &Step| match step.op {
        Op::Backref { group, .. } | Op::GoUnlessSet { group, .. } => {
            vec![group.start_slot(), group.end_slot()]
        }
        Op::Copy { from, .. } => vec![from.0 as usize],
        _ => Vec::new(),
    };
    let reads: Vec<Live> = graph
        .steps
        .iter()
        .map(|step| reads(step).into_iter().fold(0, |all, cell| all | bit(cell)))
        .collect();
    let writes = |step: &Step| match step.op {
        Op::SetToPosition { cell } | Op::Copy { cell, .. } => tracked
            .iter()
            .position(|&known| known == cell.0 as usize)
            .map_or(0, |index| 1 << index.min(127) & !SHARED),
        _ => 0,
    };
    let writes: Vec<Live> = graph.steps.iter().map(writes).collect();

    let mut live = reads.clone();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (index, step) in graph.steps.iter().enumerate() {
            let mut later = step
                .targets()
                .fold(0, |all, target| all | live[target.0 as usize]);
            match step.op {
                Op::Leave | Op::LeaveAndRewind => later = 0,
                // What follows the scope counts for the step that enters it, not for those inside.
                Op::Enter { .. } => {
                    let body = graph.step(step.next);
                    later |= live[body
                        .frame
                        .leave
                        .map_or(body, |leave| graph.step(leave))
                        .next
                        .0 as usize];
                }
                _ => {}
            }
            let now = reads[index] | later & !writes[index];
            has_changed |= std::mem::replace(&mut live[index], now) != now;
        }
    }
    live
}
