//! From a tree to sequences. It goes from right to left, so that each node knows what must follow it.

mod arounds;
mod repeats;

use std::collections::BTreeSet;
use std::rc::Rc;

use super::around::AroundDfas;
use super::guard::{Guards, word_list};
use super::{Branch, Choice, Draft, Part, Sequence, irregular, literals};
use crate::analysis::{FirstSet, FirstSets, is_nullable, length, referenced_groups};
use crate::plan::needs::Needs;
use crate::plan::options::{Optimisation, Tuning};
use crate::plan::prefilter::Script;
use crate::program::RegisterId;
use crate::syntax::{Class, Direction, GroupId, Node};

/// The most parts of direct code, which rustc optimises in about half a second.
const MAX_SIZE: usize = 450;
/// Each trail takes a kilobyte, and this leaves four fifths of a 128 KiB stack to the rest.
const MAX_TRAILS: usize = 24;

/// What follows a node, up to where choices are dropped anyway.
#[derive(Clone, Copy)]
struct After {
    next: FirstSet,
    /// It always matches.
    is_certain: bool,
}

impl After {
    const END: After = After {
        next: FirstSet::ANY,
        is_certain: true,
    };
}

struct Builder {
    first_sets: FirstSets,
    needs: Needs,
    tuning: Tuning,
    prunes: bool,
    has_skip: bool,
    referenced: BTreeSet<GroupId>,
    /// Groups outside every choice and loop, in a pattern that reads none. Every match sets them
    /// anew, so a failure can leave them as they are.
    fixed: BTreeSet<GroupId>,
    guards: Guards,
    around_dfas: AroundDfas,
    /// The loops, atomic groups and look-arounds around the node at hand.
    depth: usize,
    used: Used,
}

/// What the parts so far have taken.
#[derive(Clone, Copy, Default)]
struct Used {
    size: usize,
    registers: usize,
    trails: usize,
    guards: usize,
    /// Some trail can forget a choice for good, or some branch, call or skip is left to the fallback.
    is_inexact: bool,
}

/// A branch of more than `limit` nodes is left to the fallback.
pub(super) fn build(root: &Node, needs: Needs, limit: usize, tuning: Tuning) -> Option<Draft> {
    let guards = Guards::new(limit, needs.haystack, tuning);
    // No part stands for more nodes than a literal of a vector's length does.
    if guards.kept_size(root) > 16 * MAX_SIZE || !irregular::skips_end_attempts(root) {
        return None;
    }
    let (referenced, mut fixed) = (referenced_groups(root), BTreeSet::new());
    if referenced.is_empty() && tuning.uses(Optimisation::FixedGroups) {
        find_fixed(root, &mut fixed);
    }
    let mut builder = Builder {
        first_sets: FirstSets::new(root),
        needs,
        tuning,
        prunes: tuning.uses(Optimisation::Pruning),
        has_skip: root.has_skip(),
        referenced,
        fixed,
        guards,
        around_dfas: AroundDfas::new(root, needs.haystack, tuning),
        depth: 0,
        used: Used::default(),
    };
    let main = builder.sequence(root, After::END)?;
    let Used {
        size,
        registers,
        trails,
        is_inexact,
        ..
    } = builder.used;
    (trails <= MAX_TRAILS).then(|| Draft {
        main,
        registers,
        sets_every_group: builder.fixed.len() + 1 == needs.groups,
        is_exact: !is_inexact,
        is_anchored: crate::analysis::is_anchored(root, Direction::Forward),
        is_regular: needs.is_regular,
        stops_early: needs.is_regular && tuning.uses(Optimisation::EarlyStop),
        may_memoize: builder.referenced.is_empty()
            && !builder.has_skip
            && tuning.uses(Optimisation::RunMemo),
        script: Script::of(root),
        failed_run: None,
        size,
    })
}

fn find_fixed(node: &Node, fixed: &mut BTreeSet<GroupId>) {
    for part in node.parts() {
        if let Node::Group(group, body) = part {
            fixed.insert(*group);
            find_fixed(body, fixed);
        }
    }
}

fn is_open(sequence: &Sequence) -> bool {
    sequence.iter().any(Part::is_open)
}

impl Builder {
    fn sequence(&mut self, node: &Node, after: After) -> Option<Sequence> {
        let mut parts = Vec::new();
        self.node(node, after, &mut parts)?;
        parts.reverse();
        Some(parts)
    }

    /// A sequence whose choices can be dropped before the pattern has matched.
    fn inner(&mut self, node: &Node, after: After) -> Option<Sequence> {
        self.depth += 1;
        let parts = self.sequence(node, after);
        self.depth -= 1;
        parts
    }

    fn add(&mut self, part: Part, parts: &mut Sequence) -> Option<()> {
        self.used.size += 1;
        parts.push(part);
        (self.used.size <= MAX_SIZE).then_some(())
    }

    /// Adds the parts of `node`, last first. Returns what then follows the node before it.
    fn node(&mut self, node: &Node, after: After, parts: &mut Sequence) -> Option<After> {
        let known = parts.len();
        let part = match node {
            Node::Empty | Node::Subroutines(_) => return Some(after),
            // Nothing before it is ever tried again.
            Node::Skip => {
                self.used.is_inexact = true;
                return self.add(Part::Skip, parts).map(|()| After::END);
            }
            Node::SearchStart => Part::SearchStart,
            Node::Call(_) => {
                self.used.is_inexact = true;
                self.add(Part::Unsure, parts)?;
                match self.first_sets.first(node, after.next) {
                    first if first.allows_end() => Part::Scope(Vec::new()),
                    first => Part::One(Class::bytes(first.bytes)),
                }
            }
            Node::Concat(nodes) => {
                return nodes
                    .iter()
                    .try_rfold(after, |after, node| self.node(node, after, parts));
            }
            Node::Group(group, body) => return self.group(*group, body, after, parts),
            Node::Repeat(repeat) => return self.repeat(repeat, after, parts),
            Node::Class(class) => {
                let own = match self.tuning.uses(Optimisation::Literals) {
                    true => literals::prepend(class, parts),
                    false => Some(Part::One(class.clone())),
                };
                if let Some(part) = own {
                    self.add(part, parts)?;
                }
                return Some(After {
                    next: FirstSet::of_class(class),
                    is_certain: false,
                });
            }
            Node::Look(look) => Part::Look(*look),
            Node::Alternate(branches) => match word_list(node, self.tuning) {
                Some(list) => Part::Words {
                    is_open: !after.is_certain && list.nesting() > 1,
                    list: Rc::new(list),
                },
                None => self.choice(&branches.iter().collect::<Vec<_>>(), after)?,
            },
            Node::Atomic(body) => Part::Scope(self.inner(body, After::END)?),
            Node::Around(around) => self.peek(around, around.negated)?,
            Node::Conditional(conditional) => self.conditional(conditional, after)?,
            Node::Backref(backref) => Part::Backref(*backref),
            Node::ResetStart => Part::ResetStart,
            Node::Accept(pattern) => Part::Accept(*pattern),
            Node::Boolean(_) | Node::Automaton(_) => return None,
        };
        match part {
            Part::Scope(body) if !is_open(&body) => parts.extend(body.into_iter().rev()),
            part => self.add(part, parts)?,
        }
        Some(self.before(node, after, &parts[known..]))
    }

    fn before(&self, node: &Node, after: After, parts: &[Part]) -> After {
        After {
            next: self.first_sets.first(node, after.next),
            is_certain: after.is_certain && !parts.iter().any(Part::can_fail),
        }
    }

    fn group(
        &mut self,
        group: GroupId,
        body: &Node,
        after: After,
        parts: &mut Sequence,
    ) -> Option<After> {
        let (open, close) = if self.fixed.contains(&group) {
            (Part::Save(group.start_slot()), Part::Save(group.end_slot()))
        } else {
            let register = self.register();
            (Part::Open(register), Part::Close(group, register))
        };
        parts.push(close);
        let before = self.node(body, after, parts)?;
        self.add(open, parts)?;
        Some(before)
    }

    /// The first way through a choice is the only one that counts if what follows cannot fail, if
    /// all ways end at one place, or if the next character allows only one. `(?:a|ab)c` is none of
    /// these, and stays open.
    fn choice(&mut self, nodes: &[&Node], after: After) -> Option<Part> {
        let (mut branches, guards) = (Vec::new(), self.used.guards);
        let (mut is_exclusive, mut earlier) = (self.prunes, FirstSet::NONE);
        for node in nodes {
            let first = self.first_sets.first(node, after.next);
            is_exclusive &= !first.overlaps(earlier);
            earlier = earlier.or(first);
            let parts = match self.guards.of(node) {
                Some(guard) => {
                    self.used.is_inexact = true;
                    self.used.guards += 1;
                    // Nothing undoes a guard's groups, so no failure may get past it.
                    [Part::Guard(guard)]
                        .into_iter()
                        .chain((self.depth > 0).then_some(Part::Unsure))
                        .collect()
                }
                None => self.sequence(node, after)?,
            };
            branches.push(Branch { first, parts });
        }
        let ends_alike = || {
            let fixed = length(nodes[0]).fixed();
            self.prunes
                && self.used.guards == guards
                && self.referenced.is_empty()
                && !self.has_skip
                && fixed.is_some()
                && nodes.iter().all(|node| length(node).fixed() == fixed)
        };
        if after.is_certain || ends_alike() {
            return Some(Part::Choice(Choice {
                branches,
                is_open: false,
            }));
        }
        let nullable: Vec<usize> = (0..nodes.len())
            .filter(|&index| is_nullable(nodes[index]))
            .collect();
        let is_open = !is_exclusive
            || nullable.len() > 1
            || branches.iter().any(|branch| is_open(&branch.parts));
        if let (false, &[index]) = (is_open, &nullable[..]) {
            // It can match anywhere, so it must not hide the branch that the character calls for.
            branches[index..].rotate_left(1);
        }
        Some(Part::Choice(Choice { branches, is_open }))
    }

    fn register(&mut self) -> RegisterId {
        self.used.registers += 1;
        RegisterId(self.used.registers - 1)
    }
}
