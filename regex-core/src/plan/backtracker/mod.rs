//! Builds the backtracker's graph of steps, for any pattern.

mod bounds;
mod build;
mod calls;
mod memo;
mod table;

use regex_aot_engine::backtracker::{self, CellId, ClassId, Op, StepId};

use super::search::Needs;
use super::{Optimisation, Options};
use crate::analysis::{FirstSet, subroutines};
use crate::syntax::{Class, Node};

const FAIL: StepId = StepId(0);
const MATCH: StepId = StepId(1);

/// The work allowed for each byte before the memo is switched on, besides two for each join. A
/// look-up in the memo costs about as much as this many steps.
const MEMO_RATE: usize = 16;

#[derive(Clone, Debug)]
struct Step {
    op: Op,
    next: StepId,
    /// What must come next for this step to lead to the end of its scope.
    first: FirstSet,
    frame: Frame,
}

/// What the outcome of a step depends on, besides the position and the groups.
#[derive(Clone, Debug, Default)]
struct Frame {
    /// The step that ends the enclosing scope.
    leave: Option<StepId>,
    /// The counters of the loops around it in that scope.
    counters: Vec<Counter>,
    /// Where the current iteration began, for each such loop whose body can match nothing.
    entries: Vec<CellId>,
    tie: Option<Tie>,
}

#[derive(Clone, Copy, Debug)]
struct Counter {
    cell: CellId,
    /// How many values it can have.
    values: u32,
}

/// The scope must end at the position in a register.
#[derive(Clone, Copy, Debug)]
struct Tie {
    end: CellId,
    /// Its steps stay within so many bytes of that, if there is a bound.
    reach: Option<usize>,
}

struct Graph {
    steps: Vec<Step>,
    start: StepId,
    classes: Vec<Class>,
    cells: usize,
    /// The steps of subroutines come before this one.
    first_main_step: StepId,
    /// What a call does depends on nothing but the position.
    has_pure_calls: bool,
    skips_in_scope: bool,
}

#[derive(Clone, Debug)]
pub struct Backtracker {
    pub steps: Vec<(Op, StepId)>,
    start: StepId,
    slots: usize,
    rate: usize,
    pub(super) classes: Vec<Class>,
    pub(super) cells: usize,
    /// The number of steps whose outcome at each position is remembered.
    pub memo_count: usize,
    /// Its stack can outgrow the inline part, or it needs its memo.
    pub needs_heap: bool,
    /// Some look-behind must be tried from every earlier position.
    pub rereads_text: bool,
    /// A call, or a skip inside a scope, leaves repeated work that the memo cannot cover.
    pub outruns_memo: bool,
}

impl Backtracker {
    pub(super) fn new(root: &Node, needs: Needs, options: &Options) -> Backtracker {
        let mut graph = build::build(root, needs);
        let joins = graph.joins();
        let is_starved = !options.tuning.uses(Optimisation::Fuel);
        let needs_heap = bounds::needs_heap(root) || (options.alloc && is_starved);
        let remembered = if options.alloc && needs_heap {
            memo::choose(&graph, &joins, root)
        } else {
            Vec::new()
        };
        let steps = table::flatten(&mut graph, &joins, &remembered, options.tuning);
        Backtracker {
            steps,
            start: graph.start,
            slots: 2 * needs.groups,
            rate: if is_starved {
                0
            } else {
                MEMO_RATE + 2 * joins.len()
            },
            cells: graph.cells,
            memo_count: remembered.len(),
            needs_heap,
            rereads_text: graph
                .steps
                .iter()
                .any(|step| step.frame.tie.is_some_and(|tie| tie.reach.is_none())),
            outruns_memo: graph.skips_in_scope || !subroutines(root).is_empty(),
            classes: graph.classes,
        }
    }

    pub(super) fn write(&self) -> Vec<u8> {
        backtracker::write(&self.steps, self.start, self.slots, self.rate)
    }
}

impl Graph {
    fn step(&self, id: StepId) -> &Step {
        &self.steps[id.0 as usize]
    }

    fn class(&mut self, class: &Class) -> ClassId {
        ClassId(super::lower::intern(&mut self.classes, class.clone()) as u32)
    }

    /// The steps that several lead to, in ascending order. Every cycle passes one.
    fn joins(&self) -> Vec<StepId> {
        let mut arrivals = vec![0; self.steps.len()];
        for target in self
            .steps
            .iter()
            .flat_map(Step::targets)
            .chain([self.start])
        {
            arrivals[target.0 as usize] += 1;
        }
        let ids = (MATCH.0 + 1..self.steps.len() as u32).map(StepId);
        ids.filter(|id| arrivals[id.0 as usize] > 1).collect()
    }
}

impl Step {
    fn targets(&self) -> impl Iterator<Item = StepId> + use<> {
        [Some(self.next), self.op.other()].into_iter().flatten()
    }
}
