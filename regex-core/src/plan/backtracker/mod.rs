//! Builds the backtracker's graph of steps, for any pattern.

mod bounds;
mod build;
mod calls;
mod memo;
mod table;

use std::collections::HashMap;

use regex_aot_engine::backtrack::{self, CellId, ClassId, Op, StepId};

use super::needs::Needs;
use super::options::{Optimisation, Options};
use super::words::WordList;
use crate::analysis::{FirstSet, subroutines};
use crate::syntax::{Class, Look, Node};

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

/// The classes that steps name. The members of a set share them.
#[derive(Clone, Debug, Default)]
pub struct Classes {
    pub list: Vec<Class>,
    ids: HashMap<Class, ClassId>,
}

struct Graph {
    steps: Vec<Step>,
    start: StepId,
    classes: Classes,
    tries: Vec<u8>,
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
    tries: Vec<u8>,
    pub classes: Classes,
    pub cells: usize,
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
        Backtracker::with_classes(root, needs, options, Classes::default())
    }

    /// Steps for a regular tree that an automaton stands behind. They have no memo, and read no cell.
    pub(super) fn plain(
        root: &Node,
        needs: Needs,
        options: &Options,
        classes: Classes,
    ) -> Backtracker {
        let mut graph = build::build(root, needs, options.tuning, classes, true);
        let loops = Vec::from_iter(
            graph
                .joins()
                .into_iter()
                .filter(|&id| graph.step(id).targets().any(|target| target > id)),
        );
        let steps = table::flatten(&mut graph, &loops, &[], options.tuning);
        Backtracker {
            start: graph.start,
            tries: graph.tries,
            ..Backtracker::of_steps(steps, graph.classes)
        }
    }

    /// Steps that start with the last, and have no memo.
    pub(super) fn of_steps(steps: Vec<(Op, StepId)>, classes: Classes) -> Backtracker {
        Backtracker {
            start: StepId(steps.len() as u32 - 1),
            steps,
            slots: 0,
            rate: 0,
            tries: Vec::new(),
            classes,
            cells: 0,
            memo_count: 0,
            needs_heap: false,
            rereads_text: false,
            outruns_memo: false,
        }
    }

    /// One of the words of `list` between two assertions.
    pub(super) fn of_words(list: &WordList, [before, after]: [Look; 2]) -> Backtracker {
        let mut tries = Vec::new();
        let words = Op::Words {
            trie: backtrack::add_trie(&mut tries, &list.words),
            fold: list.fold,
        };
        let ops = [
            Op::Match,
            Op::Look { look: after },
            words,
            Op::Look { look: before },
        ];
        let ops = ops
            .into_iter()
            .filter(|op| !matches!(op, Op::Look { look: Look::ALWAYS }));
        let steps = (0u32..)
            .zip(ops)
            .map(|(id, op)| (op, StepId(id.saturating_sub(1))));
        Backtracker {
            tries,
            ..Backtracker::of_steps(steps.collect(), Classes::default())
        }
    }

    pub(super) fn with_classes(
        root: &Node,
        needs: Needs,
        options: &Options,
        classes: Classes,
    ) -> Backtracker {
        let mut graph = build::build(root, needs, options.tuning, classes, false);
        let joins = graph.joins();
        let is_starved = !options.tuning.uses(Optimisation::Credit);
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
            tries: graph.tries,
            classes: graph.classes,
        }
    }

    pub fn write(&self) -> Vec<u8> {
        backtrack::write(&self.steps, &self.tries, self.start, self.slots, self.rate)
    }
}

impl Graph {
    fn step(&self, id: StepId) -> &Step {
        &self.steps[id.0 as usize]
    }

    fn class(&mut self, class: &Class) -> ClassId {
        let Classes { list, ids } = &mut self.classes;
        *ids.entry(class.clone()).or_insert_with(|| {
            list.push(class.clone());
            ClassId(list.len() as u32 - 1)
        })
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
