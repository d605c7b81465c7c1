//! An upper bound on how the time of one search grows with the length of the text.
//!
//! The planner proves most searches linear. For the rest, this counts the ways that plain
//! backtracking can take through the part of the tree that the memo does not cover.

use std::collections::BTreeSet;

use regex_aot_core::analysis::{
    for_running_backward, is_anchored, is_nullable, length, referenced_groups,
};
use regex_aot_core::plan::{Fallback, Search};
use regex_aot_core::syntax::{Around, Class, Condition, Direction, GroupId, Node, Repeat, Unit};

/// A choice that is repeated more often than this is as bad as one repeated without end.
const MAX_SMALL_COUNT: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Growth {
    /// The length of the text to this power.
    Power(u32),
    Exponential,
}

use Growth::{Exponential, Power};

impl Growth {
    const CONSTANT: Growth = Power(0);
    pub const LINEAR: Growth = Power(1);

    fn times(self, other: Growth) -> Growth {
        match (self, other) {
            (Power(one), Power(other)) => Power(one.saturating_add(other)),
            _ => Exponential,
        }
    }

    fn repeated(self, count: u32) -> Growth {
        match self {
            Power(power) => Power(power.saturating_mul(count)),
            Exponential => Exponential,
        }
    }
}

pub fn worst_case(search: &Search) -> Growth {
    let root = &search.root;
    let referenced = referenced_groups(root);
    let (has_memo, rereads_text) = match &search.engines.fallback {
        Fallback::Backtracker(backtracker) if backtracker.outruns_memo => return Exponential,
        Fallback::Backtracker(backtracker) => {
            (backtracker.memo_count > 0, backtracker.rereads_text)
        }
        _ => (false, false),
    };
    if !search.counts_steps() || (referenced.is_empty() && !rereads_text) {
        return Growth::LINEAR;
    }
    // The memo covers what comes before the first referenced group and after the last reference,
    // unless a reference can see a group's value from before the attempt reached it.
    let mut parts = root.parts();
    let mut has_one_start = is_anchored(root, Direction::Forward);
    if has_memo && !rereads_text && sets_before_reading(root, &mut BTreeSet::new()) {
        let is_involved = |part: &Node| {
            !referenced_groups(part).is_empty()
                || part.any(|node| matches!(node, Node::Group(id, _) if referenced.contains(id)))
        };
        let first = parts.iter().position(is_involved).unwrap_or(0);
        let end = parts
            .iter()
            .rposition(is_involved)
            .map_or(parts.len(), |last| last + 1);
        has_one_start &= parts[..first].iter().all(|part| length(part).max.is_some());
        parts = &parts[first..end];
    }
    backtracking(root, parts, has_one_start)
}

/// A bound for an irregular tree, however it is searched.
pub fn without_plan(root: &Node) -> Growth {
    let rereads_text = |around: &Around| {
        around.direction == Direction::Backward
            && (around.branches.iter()).any(|branch| length(branch).max.is_none())
            && for_running_backward(&around.branches).is_none()
    };
    let may_outrun_memo = root.any(|node| match node {
        Node::Around(around) => rereads_text(around),
        Node::Conditional(conditional) => {
            matches!(&conditional.condition, Condition::Around(around) if rereads_text(around))
        }
        _ => false,
    });
    match may_outrun_memo || !referenced_groups(root).is_empty() {
        true => backtracking(root, root.parts(), false),
        false => Growth::LINEAR,
    }
}

/// The time to try every way through some `parts` of `root`, from each start.
fn backtracking(root: &Node, parts: &[Node], has_one_start: bool) -> Growth {
    let counter = Counter {
        root,
        reads_forward: true,
    };
    let starts = Power(u32::from(!has_one_start));
    let attempt = counter.sequence(parts, &Next::Unknown).work;
    starts.times(attempt).max(Growth::LINEAR)
}

/// Whether every way through `node` sets each group before it reads it. Adds to `set` the groups
/// that every way sets.
fn sets_before_reading(node: &Node, set: &mut BTreeSet<GroupId>) -> bool {
    match node {
        Node::Concat(parts) => parts.iter().all(|part| sets_before_reading(part, set)),
        Node::Group(id, body) => {
            let holds = sets_before_reading(body, set);
            set.insert(*id);
            holds
        }
        Node::Alternate(branches) => {
            (branches.iter()).all(|branch| sets_before_reading(branch, &mut set.clone()))
        }
        Node::Repeat(repeat) => sets_before_reading(&repeat.body, &mut set.clone()),
        other => referenced_groups(other).is_subset(set),
    }
}

/// What must come next in the text, or else the rest of the pattern is decided in constant time.
#[derive(Clone)]
enum Next {
    In(Class),
    Unknown,
}

impl Next {
    fn or(&self, other: &Next) -> Next {
        match (self, other) {
            (Next::In(one), Next::In(other)) => Next::In(one.union(other)),
            _ => Next::Unknown,
        }
    }

    fn excludes(&self, other: &Next) -> bool {
        matches!((self, other), (Next::In(one), Next::In(other)) if one.intersection(other).is_empty())
    }
}

/// The cost of trying every way through a node, from one position.
#[derive(Clone, Copy)]
struct Cost {
    /// How many ways get past the next character. `None` is at most one, which unlike a constant
    /// stays so when it is repeated.
    ways: Option<Growth>,
    work: Growth,
}

impl Cost {
    const STEP: Cost = Cost::one_way(Growth::CONSTANT);
    const EXPONENTIAL: Cost = Cost {
        ways: Some(Exponential),
        work: Exponential,
    };

    const fn one_way(work: Growth) -> Cost {
        Cost { ways: None, work }
    }

    fn then(self, next: Cost) -> Cost {
        let Some(ways) = self.ways else {
            return self.max(next);
        };
        Cost {
            ways: Some(ways.times(next.ways.unwrap_or(Growth::CONSTANT))),
            work: self.work.max(ways.times(next.work)),
        }
    }

    fn max(self, other: Cost) -> Cost {
        Cost {
            ways: self.ways.max(other.ways),
            work: self.work.max(other.work),
        }
    }
}

#[derive(Clone, Copy)]
struct Counter<'a> {
    root: &'a Node,
    /// In a look-behind, the next character settles no choice.
    reads_forward: bool,
}

impl Counter<'_> {
    fn first(self, node: &Node, next: &Next) -> Next {
        match node {
            _ if !self.reads_forward => Next::Unknown,
            Node::Class(class) if class.unit() == Unit::Char => Next::In(class.clone()),
            Node::Empty | Node::Look(_) | Node::ResetStart => next.clone(),
            Node::Group(_, body) | Node::Atomic(body) => self.first(body, next),
            Node::Concat(parts) => {
                (parts.iter().rev()).fold(next.clone(), |next, part| self.first(part, &next))
            }
            Node::Alternate(branches) => (branches.iter())
                .fold(Next::In(Class::none()), |all, branch| {
                    all.or(&self.first(branch, next))
                }),
            Node::Repeat(repeat) if repeat.min == 0 => self.first(&repeat.body, next).or(next),
            Node::Repeat(repeat) => self.first(&repeat.body, next),
            _ => Next::Unknown,
        }
    }

    fn sequence(self, parts: &[Node], next: &Next) -> Cost {
        let (mut cost, mut next) = (Cost::STEP, next.clone());
        for part in parts.iter().rev() {
            cost = self.cost(part, &next).then(cost);
            next = self.first(part, &next);
        }
        cost
    }

    fn cost(self, node: &Node, next: &Next) -> Cost {
        match node {
            Node::Empty | Node::Class(_) | Node::Look(_) | Node::ResetStart | Node::Accept(_) => {
                Cost::STEP
            }
            Node::SearchStart | Node::Skip | Node::Subroutines(_) => Cost::STEP,
            Node::Call(_) => Cost::one_way(Exponential),
            Node::Concat(parts) => self.sequence(parts, next),
            Node::Alternate(branches) => self.choice(branches, next),
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Group(_, body) => self.cost(body, next),
            Node::Backref(reference) => {
                let is_long = self.root.any(|node| {
                    matches!(node, Node::Group(id, body) if *id == reference.group && length(body).max.is_none())
                });
                Cost::one_way(Power(u32::from(is_long)))
            }
            Node::Atomic(body) => Cost::one_way(self.cost(body, &Next::Unknown).work),
            Node::Around(around) => self.around(around),
            Node::Conditional(conditional) => {
                let test = match &conditional.condition {
                    Condition::GroupIsSet(_) => Cost::STEP,
                    Condition::Around(around) => self.around(around),
                };
                test.then(
                    self.cost(&conditional.yes, next)
                        .max(self.cost(&conditional.no, next)),
                )
            }
            // Deterministic, but it can be left at each position.
            Node::Boolean(_) | Node::Automaton(_) => Cost {
                ways: Some(Growth::LINEAR),
                work: Growth::LINEAR,
            },
        }
    }

    fn choice(self, branches: &[Node], next: &Next) -> Cost {
        let (mut cost, mut seen) = (Cost::STEP, Next::In(Class::none()));
        for branch in branches {
            let first = self.first(branch, next);
            cost = cost.max(self.cost(branch, next));
            if !first.excludes(&seen) {
                cost.ways = cost.ways.max(Some(Growth::CONSTANT));
            }
            seen = seen.or(&first);
        }
        cost
    }

    fn repeat(self, repeat: &Repeat, next: &Next) -> Cost {
        let again = self.first(&repeat.body, next);
        let body = match repeat.max {
            Some(0 | 1) => self.cost(&repeat.body, next),
            _ => self.cost(&repeat.body, &again.or(next)),
        };
        let rounds = Power(u32::from(repeat.max.is_none()));
        let has_one_count =
            repeat.max == Some(repeat.min) || (!is_nullable(&repeat.body) && again.excludes(next));
        match (body.ways, repeat.max) {
            (None, _) => Cost {
                ways: (!has_one_count).then_some(rounds),
                work: rounds.times(body.work),
            },
            (Some(ways), Some(max @ ..=MAX_SMALL_COUNT)) => Cost {
                ways: Some(ways.repeated(max)),
                work: ways.repeated(max.saturating_sub(1)).times(body.work),
            },
            (Some(_), _) => Cost::EXPONENTIAL,
        }
    }

    fn around(self, around: &Around) -> Cost {
        let reads_forward = around.direction == Direction::Forward;
        let inside = Counter {
            reads_forward,
            ..self
        };
        let work = around.branches.iter().map(|branch| {
            let Cost { ways, work } = inside.cost(branch, &Next::Unknown);
            match reads_forward {
                true => work,
                // It may be read from its end, or from each earlier position.
                false => work
                    .times(ways.unwrap_or(Growth::CONSTANT))
                    .times(Power(u32::from(length(branch).max.is_none()))),
            }
        });
        Cost::one_way(work.max().unwrap_or(Growth::CONSTANT))
    }
}
