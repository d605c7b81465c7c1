//! Chooses the steps whose outcome the backtracker remembers.
//!
//! Work can repeat only where paths join. An outcome may be remembered there if it depends on no
//! group: that is, if every path on to the end of the scope writes a group before it reads it.

use super::{Machine, Op, Step, Test, Value};
use crate::analysis::referenced_groups;
use crate::syntax::{GroupId, Node};

/// Bits for cells that may be read later. Those beyond the first 127 share one, which stays set.
type Live = u128;
const SHARED: Live = 1 << 127;

pub(super) fn choose(machine: &mut Machine, root: &Node) {
    let live = match referenced_groups(root).is_empty() {
        true => vec![0; machine.steps.len()],
        false => liveness(machine),
    };
    for (index, step) in machine.steps.iter_mut().enumerate() {
        let is_join =
            machine.arrivals[index] > 1 && !matches!(step.op, Op::Stop | Op::Leave { .. });
        if is_join && live[index] == 0 && !matches!(step.context.tie, Some((_, None))) {
            step.memo = Some(machine.memo_count);
            machine.memo_count += 1;
        }
    }
}

fn liveness(machine: &Machine) -> Vec<Live> {
    let mut tracked = Vec::new();
    let mut bit = |cell: usize| {
        let index = tracked
            .iter()
            .position(|&known| known == cell)
            .unwrap_or(tracked.len());
        tracked.extend((index == tracked.len()).then_some(cell));
        1 << index.min(127)
    };
    let of_group = |group: GroupId| [2 * group.0 as usize, 2 * group.0 as usize + 1];
    let reads = |step: &Step| match step.op {
        Op::Backref(backref) => of_group(backref.group).to_vec(),
        Op::If(Test::IsSet(group), _) => of_group(group).to_vec(),
        Op::Set(_, Value::Copy(cell)) => vec![cell.0],
        _ => Vec::new(),
    };
    let reads: Vec<Live> = machine
        .steps
        .iter()
        .map(|step| reads(step).into_iter().fold(0, |all, cell| all | bit(cell)))
        .collect();
    let writes = |step: &Step| match step.op {
        Op::Set(cell, _) => tracked
            .iter()
            .position(|&known| known == cell.0)
            .map_or(0, |index| 1 << index.min(127) & !SHARED),
        _ => 0,
    };
    let writes: Vec<Live> = machine.steps.iter().map(writes).collect();

    let mut live = reads.clone();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (index, step) in machine.steps.iter().enumerate() {
            let mut later = step.targets().fold(0, |all, target| all | live[target.0]);
            match step.op {
                Op::Leave { .. } => later = 0,
                // What follows the scope counts for the step that enters it, not for those inside.
                Op::Enter(_) => {
                    let body = &machine.steps[step.next.0];
                    later |= live[body
                        .context
                        .leave
                        .map_or(body, |leave| &machine.steps[leave.0])
                        .next
                        .0];
                }
                _ => {}
            }
            let now = reads[index] | later & !writes[index];
            has_changed |= std::mem::replace(&mut live[index], now) != now;
        }
    }
    live
}
