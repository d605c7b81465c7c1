//! The parts for repetitions: runs of a class, and loops.

use super::{After, Builder, is_open};
use crate::analysis::{FirstSet, contexts_of, is_nullable, length, prefers_reading, size};
use crate::plan::direct::{
    EmptyIteration, Loop, LoopRetry, Part, Run, RunRetry, Sequence, Skips, possessive,
};
use crate::plan::options::Optimisation;
use crate::syntax::{Class, Contexts, GroupId, Look, Node, Repeat};

/// A counted loop with choices inside is written out up to this many nodes, a fifth of the most code.
const MAX_UNROLLED: usize = 80;

impl Builder {
    pub(super) fn repeat(
        &mut self,
        repeat: &Repeat,
        after: After,
        parts: &mut Sequence,
    ) -> Option<After> {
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
                if after.is_certain && self.tuning.uses(Optimisation::Stride) =>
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
            .then(|| possessive::body(repeat, after.next, &self.first_sets))
            .flatten();
        // One of these can be many of the pattern's own, so it is what a stride has to measure.
        let iteration = possessive.as_ref().unwrap_or(&repeat.body);
        let mut body = self.inner(
            iteration,
            After {
                next: again.or(after.next),
                is_certain,
            },
        )?;
        let is_exclusive = self.prunes && !is_nullable(&repeat.body) && !again.overlaps(after.next);
        let retry = if is_open(&body) && !is_final {
            LoopRetry::Ways(self.register())
        } else if repeat.max != Some(repeat.min) && !after.is_certain && !is_exclusive {
            let has_stride = repeat.greedy
                && self.needs.is_regular
                && !repeat.body.has_groups()
                && self.tuning.uses(Optimisation::Stride);
            match length(iteration).fixed() {
                Some(len @ 1..) if has_stride => LoopRetry::Stride(len),
                _ => LoopRetry::Count,
            }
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
            prefilter: None,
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
