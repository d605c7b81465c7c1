//! From a tree to sequences. It goes from right to left, so that each node knows what must follow it.

use std::collections::BTreeSet;

use super::around::AroundDfas;
use super::guard::Guards;
use super::{
    Branch, Choice, Draft, EmptyIteration, Loop, LoopRetry, Part, Run, RunRetry, Sequence, Skips,
    irregular, literals, possessive,
};
use crate::analysis::{
    FirstSet, FirstSets, char_length, contexts_of, is_nullable, length, prefers_reading,
    referenced_groups, size,
};
use crate::plan::search::Needs;
use crate::plan::{Optimisation, Tuning};
use crate::program::RegisterId;
use crate::syntax::{
    Around, Class, Condition, Conditional, Contexts, Direction, GroupId, Haystack, Look, Node,
    Repeat,
};

/// The most parts of direct code, which rustc optimises in about half a second.
const MAX_SIZE: usize = 450;
/// A counted loop with choices inside is written out up to this many nodes, a fifth of that.
const MAX_UNROLLED: usize = 80;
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
    let guards = Guards::new(limit, needs.haystack);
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
        stops_early: needs.is_regular && tuning.uses(Optimisation::EarlyStop),
        may_memoize: builder.referenced.is_empty()
            && !builder.has_skip
            && tuning.uses(Optimisation::RunMemo),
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
            Node::Alternate(branches) => {
                self.choice(&branches.iter().collect::<Vec<_>>(), after)?
            }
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

    fn conditional(&mut self, conditional: &Conditional, after: After) -> Option<Part> {
        let mut branches = Vec::new();
        for (node, negated) in [(&conditional.yes, false), (&conditional.no, true)] {
            let test = match &conditional.condition {
                Condition::GroupIsSet(group) => Part::IsSet {
                    group: *group,
                    negated,
                },
                Condition::Around(around) if around.branches.iter().any(Node::has_groups) => {
                    return None;
                }
                Condition::Around(around) => self.peek(around, around.negated != negated)?,
            };
            branches.push(Branch {
                first: FirstSet::ANY,
                parts: [vec![test], self.sequence(node, after)?].concat(),
            });
        }
        let is_open = branches.iter().any(|branch| is_open(&branch.parts));
        Some(Part::Choice(Choice { branches, is_open }))
    }

    /// A DFA decides a look-around that has no code, or whose code could reread the text.
    fn peek(&mut self, around: &Around, negated: bool) -> Option<Part> {
        let used = self.used;
        let code = self.peek_by_code(around, negated);
        let needs_dfa = code.is_none() || self.around_dfas.rereads(around);
        let Some(dfa) = needs_dfa.then(|| self.around_dfas.of(around)).flatten() else {
            return code;
        };
        let keeps_groups = !negated && around.branches.iter().any(Node::has_groups);
        if !keeps_groups || code.is_none() {
            self.used = used;
        }
        let mut body = vec![Part::Around(dfa)];
        if keeps_groups {
            self.used.is_inexact |= code.is_none();
            let branches =
                [Part::UnlessGroupsWanted, code.unwrap_or(Part::Unsure)].map(|part| Branch {
                    first: FirstSet::ANY,
                    parts: vec![part],
                });
            body.push(Part::Choice(Choice {
                branches: branches.into(),
                is_open: false,
            }));
        }
        Some(Part::Peek { negated, body })
    }

    fn peek_by_code(&mut self, around: &Around, negated: bool) -> Option<Part> {
        let mut branches = Vec::new();
        for node in &around.branches {
            let parts = match (around.direction, node) {
                (Direction::Forward, _) => self.inner(node, After::END)?,
                (_, Node::Class(class)) => vec![Part::OneBack(class.clone())],
                _ => {
                    let in_chars = char_length(node)
                        .fixed()
                        .filter(|_| self.needs.haystack == Haystack::Text);
                    let back = length(node)
                        .fixed()
                        .map(Part::Back)
                        .or(in_chars.map(Part::BackChars))?;
                    [vec![back], self.inner(node, After::END)?].concat()
                }
            };
            branches.push(Branch {
                first: FirstSet::ANY,
                parts,
            });
        }
        let body = match &mut branches[..] {
            [only] => std::mem::take(&mut only.parts),
            _ => vec![Part::Choice(Choice {
                branches,
                is_open: false,
            })],
        };
        Some(Part::Peek { negated, body })
    }

    fn repeat(&mut self, repeat: &Repeat, after: After, parts: &mut Sequence) -> Option<After> {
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
        let part = match (body, *min, max) {
            (_, _, Some(0)) => return Some(after),
            (_, 1, Some(1)) => return self.node(body, after, parts),
            (Node::Class(class), ..) => Part::Run(self.run(class, *min, max, *greedy, after)),
            // No copy is ever given back, since what follows cannot fail.
            (Node::Backref(reference), 0 | 1, None)
                if after.is_certain && self.tuning.uses(Optimisation::Copies) =>
            {
                self.add(Part::Copies(*reference), parts)?;
                return self.repeat(&part(*min, Some(*min)), After::END, parts);
            }
            (_, 0, Some(1)) if *greedy => self.choice(&[body, &Node::Empty], after)?,
            (_, 0, Some(1)) => self.choice(&[&Node::Empty, body], after)?,
            // Only the last required iteration is followed by anything but another.
            (_, 2.., _) if max != Some(*min) || self.ends_differently(body, after) => {
                let after = self.repeat(&part(1, max.map(|max| max - (min - 1))), after, parts)?;
                return self.repeat(&part(min - 1, Some(min - 1)), after, parts);
            }
            _ => {
                let saved = self.used;
                let repeat = self.general_loop(&part(*min, max), after)?;
                if matches!(repeat.retry, LoopRetry::Ways(_))
                    && self.tuning.uses(Optimisation::Unroll)
                    && max.is_some_and(|max| max as usize * size(body) <= MAX_UNROLLED)
                {
                    self.used = saved;
                    return self.node(&unrolled(part(*min, max)), after, parts);
                }
                Part::Loop(repeat)
            }
        };
        self.add(part, parts)?;
        let first = self.first_sets.first(body, after.next);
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
        let again = self.first_sets.first(body, after.next);
        length(body).fixed().is_none() && again.or(after.next) != again
    }

    fn general_loop(&mut self, repeat: &Repeat, after: After) -> Option<Loop> {
        let empty = match repeat.max.is_none() && is_nullable(&repeat.body) {
            false => EmptyIteration::Ordinary,
            true if !self.needs.is_regular => EmptyIteration::EndsLoop,
            true if prefers_reading(&repeat.body) => EmptyIteration::OnlyFirst(self.register()),
            true => return None,
        };
        let again = self.first_sets.first(&repeat.body, after.next);
        let is_final = after.is_certain && repeat.min <= 1;
        let is_certain = is_final && !matches!(empty, EmptyIteration::OnlyFirst(_));
        let possessive = (self.prunes && self.referenced.is_empty())
            .then(|| possessive::body(repeat, after.next, &self.first_sets));
        let mut body = self.inner(
            possessive.flatten().as_ref().unwrap_or(&repeat.body),
            After {
                next: again.or(after.next),
                is_certain,
            },
        )?;
        let is_exclusive = self.prunes && !is_nullable(&repeat.body) && !again.overlaps(after.next);
        let retry = if is_open(&body) && !is_final {
            LoopRetry::Ways(self.register())
        } else if repeat.max != Some(repeat.min) && !after.is_certain && !is_exclusive {
            LoopRetry::Count
        } else {
            LoopRetry::Never
        };
        if let EmptyIteration::OnlyFirst(register) = empty {
            body.push(Part::NotEmpty(register));
        }
        if let LoopRetry::Ways(register) = retry {
            body.push(Part::NthWay(register));
        }
        let mut groups = Vec::new();
        repeat.body.walk(&mut |node| match node {
            Node::Group(group, _) => groups.push(*group),
            Node::ResetStart => groups.push(GroupId(0)),
            _ => {}
        });
        let built = Loop {
            body,
            min: repeat.min as usize,
            max: repeat.max.map(|max| max as usize),
            greedy: repeat.greedy || retry == LoopRetry::Never,
            retry,
            empty,
            is_last: false,
            groups,
        };
        self.used.trails += usize::from(built.has_trail());
        self.used.is_inexact |= built.can_forget_a_way();
        Some(built)
    }

    fn register(&mut self) -> RegisterId {
        self.used.registers += 1;
        RegisterId(self.used.registers - 1)
    }

    /// A retry is worth it only at a byte that is both a member and a possible start of the rest.
    /// In `\d+px` there is none, so the run never gives back.
    fn run(&self, class: &Class, min: u32, max: Option<u32>, greedy: bool, after: After) -> Run {
        let before = if min > 0 {
            contexts_of(class)
        } else {
            Contexts::ALL
        };
        let inside = FirstSet::of_class(class).within(Look::between(before, Contexts::ALL));
        let stops = if self.prunes {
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
            memo: None,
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
