//! From a tree to steps. It goes from right to left, so that each node knows what must follow it.

use std::collections::BTreeSet;

use super::{
    Block, Branch, Choice, Direct, Loop, Register, Run, RunRetry, Skips, Step, literals, looks,
    skips,
};
use crate::analysis::{
    Follow, Next, char_length, has_empty_loop, is_nullable, length, referenced_groups, sides_of,
    size,
};
use crate::syntax::{
    Around, Class, Condition, Conditional, Direction, GroupId, Haystack, Look, Node, Repeat, Sides,
};

/// A counted loop with choices inside is written out, up to this many nodes.
const MAX_UNROLLED: usize = 80;

/// What follows a node, up to where choices are dropped anyway.
#[derive(Clone, Copy)]
struct After {
    next: Next,
    /// It always matches.
    is_certain: bool,
}

impl After {
    const END: After = After {
        next: Next::ANY,
        is_certain: true,
    };
}

struct Lowering {
    follow: Follow,
    haystack: Haystack,
    referenced: BTreeSet<GroupId>,
    /// Groups outside every choice and loop, in a pattern that reads none.
    fixed: BTreeSet<GroupId>,
    shortcuts: bool,
    registers: usize,
    room: usize,
    is_exact: bool,
}

pub(super) fn lower(
    root: &Node,
    haystack: Haystack,
    max_size: usize,
    shortcuts: bool,
) -> Option<Direct> {
    if size(root) > 16 * max_size || has_empty_loop(root) {
        return None;
    }
    let (referenced, mut fixed) = (referenced_groups(root), BTreeSet::new());
    if referenced.is_empty() {
        find_fixed(root, &mut fixed);
    }
    let follow = Follow::new(root);
    let mut lowering = Lowering {
        follow,
        haystack,
        referenced,
        fixed,
        shortcuts,
        registers: 0,
        room: max_size,
        is_exact: true,
    };
    let mut main = lowering.block(root, After::END)?;
    if shortcuts {
        skips::mark(&mut main, haystack, !lowering.referenced.is_empty());
        looks::simplify(&mut main);
    }
    Some(Direct {
        main,
        functions: Vec::new(),
        registers: lowering.registers,
        fixed_groups: lowering.fixed.len(),
        is_exact: lowering.is_exact,
        is_linear: false,
        failure_work: 0,
        size: max_size - lowering.room,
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

fn is_open(block: &Block) -> bool {
    block.iter().any(Step::is_open)
}

impl Lowering {
    fn block(&mut self, node: &Node, after: After) -> Option<Block> {
        let mut steps = Vec::new();
        self.node(node, after, &mut steps)?;
        steps.reverse();
        Some(steps)
    }

    fn add(&mut self, step: Step, steps: &mut Block) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        steps.push(step);
        Some(())
    }

    /// Adds the steps of `node`, last first. Returns what then follows the node before it.
    fn node(&mut self, node: &Node, after: After, steps: &mut Block) -> Option<After> {
        let known = steps.len();
        let step = match node {
            Node::Empty => return Some(after),
            Node::Concat(parts) => {
                return parts
                    .iter()
                    .try_rfold(after, |after, part| self.node(part, after, steps));
            }
            Node::Group(group, body) => return self.group(*group, body, after, steps),
            Node::Repeat(repeat) => return self.repeat(repeat, after, steps),
            Node::Class(class) => {
                if let Some(step) = literals::prepend(class, steps) {
                    self.add(step, steps)?;
                }
                return Some(After {
                    next: Next::of_class(class),
                    is_certain: false,
                });
            }
            Node::Look(look) => Step::Look(*look),
            Node::Alternate(branches) => {
                self.choice(&branches.iter().collect::<Vec<_>>(), after)?
            }
            Node::Atomic(body) => Step::Scope(self.block(body, After::END)?),
            Node::Around(around) => self.peek(around, around.negated)?,
            Node::Conditional(conditional) => self.conditional(conditional, after)?,
            Node::Backref(backref) => Step::Backref(*backref),
            Node::ResetStart => Step::ResetStart,
            Node::Accept(pattern) => Step::Accept(*pattern),
            Node::Boolean(_) | Node::Automaton(_) => return None,
        };
        match step {
            Step::Scope(body) if !is_open(&body) => steps.extend(body.into_iter().rev()),
            step => self.add(step, steps)?,
        }
        Some(self.before(node, after, &steps[known..]))
    }

    fn before(&self, node: &Node, after: After, steps: &[Step]) -> After {
        After {
            next: self.follow.first(node, after.next),
            is_certain: after.is_certain && !steps.iter().any(Step::can_fail),
        }
    }

    fn group(
        &mut self,
        group: GroupId,
        body: &Node,
        after: After,
        steps: &mut Block,
    ) -> Option<After> {
        let (open, close) = if self.fixed.contains(&group) {
            (
                Step::Save(2 * group.0 as usize),
                Step::Save(2 * group.0 as usize + 1),
            )
        } else {
            let register = Register(self.registers);
            self.registers += 1;
            (Step::Open(register), Step::Close(group, register))
        };
        steps.push(close);
        let before = self.node(body, after, steps)?;
        self.add(open, steps)?;
        Some(before)
    }

    /// The first way through a choice is the only one that counts if what follows cannot fail, if
    /// all ways end at one place, or if the next character allows only one.
    fn choice(&mut self, nodes: &[&Node], after: After) -> Option<Step> {
        let mut branches = Vec::new();
        let (mut is_exclusive, mut earlier) = (self.shortcuts, Next::NONE);
        for node in nodes {
            let first = self.follow.first(node, after.next);
            is_exclusive &= !first.overlaps(earlier);
            earlier = earlier.or(first);
            branches.push(Branch {
                first,
                steps: self.block(node, after)?,
            });
        }
        let ends_alike = || {
            let fixed = length(nodes[0]).fixed();
            self.shortcuts
                && self.referenced.is_empty()
                && fixed.is_some()
                && nodes.iter().all(|node| length(node).fixed() == fixed)
        };
        if after.is_certain || ends_alike() {
            return Some(Step::Choice(Choice {
                branches,
                is_open: false,
            }));
        }
        let nullable: Vec<usize> = (0..nodes.len())
            .filter(|&index| is_nullable(nodes[index]))
            .collect();
        let is_open = !is_exclusive
            || nullable.len() > 1
            || branches.iter().any(|branch| is_open(&branch.steps));
        if let (false, &[index]) = (is_open, &nullable[..]) {
            // It can match anywhere, so it must not hide the branch that the character calls for.
            branches[index..].rotate_left(1);
        }
        Some(Step::Choice(Choice { branches, is_open }))
    }

    fn conditional(&mut self, conditional: &Conditional, after: After) -> Option<Step> {
        let mut branches = Vec::new();
        for (node, negated) in [(&conditional.yes, false), (&conditional.no, true)] {
            let test = match &conditional.condition {
                Condition::GroupIsSet(group) => Step::IsSet {
                    group: *group,
                    negated,
                },
                Condition::Around(around) if around.branches.iter().any(Node::has_groups) => {
                    return None;
                }
                Condition::Around(around) => self.peek(around, around.negated != negated)?,
            };
            branches.push(Branch {
                first: Next::ANY,
                steps: [vec![test], self.block(node, after)?].concat(),
            });
        }
        let is_open = branches.iter().any(|branch| is_open(&branch.steps));
        Some(Step::Choice(Choice { branches, is_open }))
    }

    fn peek(&mut self, around: &Around, negated: bool) -> Option<Step> {
        let mut branches = Vec::new();
        for node in &around.branches {
            let steps = match (around.direction, node) {
                (Direction::Forward, _) => self.block(node, After::END)?,
                (_, Node::Class(class)) => vec![Step::OneBack(class.clone())],
                _ => {
                    let in_chars = char_length(node)
                        .fixed()
                        .filter(|_| self.haystack == Haystack::Text);
                    let back = length(node)
                        .fixed()
                        .map(Step::Back)
                        .or(in_chars.map(Step::BackChars))?;
                    [vec![back], self.block(node, After::END)?].concat()
                }
            };
            branches.push(Branch {
                first: Next::ANY,
                steps,
            });
        }
        let body = match &mut branches[..] {
            [only] => std::mem::take(&mut only.steps),
            _ => vec![Step::Choice(Choice {
                branches,
                is_open: false,
            })],
        };
        Some(Step::Peek { negated, body })
    }

    fn repeat(&mut self, repeat: &Repeat, after: After, steps: &mut Block) -> Option<After> {
        let Repeat {
            body, min, greedy, ..
        } = repeat;
        let max = if !greedy && after.is_certain {
            Some(*min)
        } else {
            repeat.max
        };
        let part = |min, max| Repeat {
            body: body.clone(),
            min,
            max,
            greedy: *greedy,
        };
        let step = match (body, *min, max) {
            (_, _, Some(0)) => return Some(after),
            (_, 1, Some(1)) => return self.node(body, after, steps),
            (Node::Class(class), ..) => Step::Run(self.run(class, *min, max, *greedy, after)),
            (_, 0, Some(1)) if *greedy => self.choice(&[body, &Node::Empty], after)?,
            (_, 0, Some(1)) => self.choice(&[&Node::Empty, body], after)?,
            // Only the last required iteration is followed by anything but another.
            (_, 2.., _) if max != Some(*min) || self.ends_differently(body, after) => {
                let after = self.repeat(&part(1, max.map(|max| max - (min - 1))), after, steps)?;
                return self.repeat(&part(min - 1, Some(min - 1)), after, steps);
            }
            _ => {
                let saved = (self.room, self.registers, self.is_exact);
                let repeat = self.general_loop(&part(*min, max), after)?;
                if repeat.is_unsure
                    && max.is_some_and(|max| max as usize * size(body) <= MAX_UNROLLED)
                {
                    (self.room, self.registers, self.is_exact) = saved;
                    return self.node(&unrolled(part(*min, max)), after, steps);
                }
                Step::Loop(repeat)
            }
        };
        self.add(step, steps)?;
        let first = self.follow.first(body, after.next);
        Some(After {
            next: if *min == 0 {
                first.or(after.next)
            } else {
                first
            },
            is_certain: after.is_certain && *min == 0,
        })
    }

    /// Whether what follows a loop allows more than another iteration would.
    fn ends_differently(&self, body: &Node, after: After) -> bool {
        let again = self.follow.first(body, after.next);
        length(body).fixed().is_none() && again.or(after.next) != again
    }

    fn general_loop(&mut self, repeat: &Repeat, after: After) -> Option<Loop> {
        let again = self.follow.first(&repeat.body, after.next);
        let is_certain = after.is_certain && repeat.min <= 1;
        let body = self.block(
            &repeat.body,
            After {
                next: again.or(after.next),
                is_certain,
            },
        )?;
        let is_unsure = is_open(&body) && !is_certain;
        self.is_exact &= !is_unsure;
        let is_exclusive =
            self.shortcuts && !is_nullable(&repeat.body) && !again.overlaps(after.next);
        let retries = repeat.max != Some(repeat.min) && !after.is_certain && !is_exclusive;
        let (min, max) = (repeat.min as usize, repeat.max.map(|max| max as usize));
        Some(Loop {
            body,
            min,
            max,
            greedy: repeat.greedy || !retries,
            retries,
            is_unsure,
        })
    }

    fn run(&self, class: &Class, min: u32, max: Option<u32>, greedy: bool, after: After) -> Run {
        let before = if min > 0 { sides_of(class) } else { Sides::ALL };
        let inside = Next::of_class(class).within(Look::between(before, Sides::ALL));
        let stops = if self.shortcuts {
            inside.and(after.next).bytes
        } else {
            class.first_bytes()
        };
        let retry = match greedy {
            _ if max == Some(min) || stops.is_empty() || after.is_certain => RunRetry::Never,
            true => RunRetry::GiveBack(stops),
            false => RunRetry::Extend(stops),
        };
        Run {
            class: class.clone(),
            min: min as usize,
            max: max.map(|max| max as usize),
            retry,
            skips: Skips::Nothing,
            is_last: false,
        }
    }
}

/// A bounded repetition as copies and nested options.
fn unrolled(repeat: Repeat) -> Node {
    let option = |rest, _| {
        Node::repeat(
            Node::concat([repeat.body.clone(), rest]),
            0,
            Some(1),
            repeat.greedy,
        )
    };
    let options = (repeat.min..repeat.max.unwrap_or(0)).fold(Node::Empty, option);
    Node::concat(std::iter::repeat_n(repeat.body.clone(), repeat.min as usize).chain([options]))
}
