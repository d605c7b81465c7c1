//! Writes a member's parts as steps, from the last to the first.
//!
//! In that order each step knows the bytes that what follows it can start with. Those guard its
//! choices: in `[^;]+? Build`, the run stops only before a space, and in `\d+\.` it never gives back.

use regex_aot_engine::filtered::{ByteSetId, Greed, Literal, Scope, Step, StepId, TableBuilder};

use super::literals::spellings;
use super::part::{Around, Back, Loop, Part};
use crate::syntax::{ByteSet, Class, Look};

/// A step, and the bytes with which a match can go on from there.
#[derive(Clone, Copy)]
pub struct Entry {
    pub step: StepId,
    pub first: ByteSet,
}

pub struct Steps<'t>(pub &'t mut TableBuilder);

impl Steps<'_> {
    pub fn member(&mut self, parts: &[Part]) -> Entry {
        let end = Entry {
            step: self.0.step(Step::Match),
            first: ByteSet::ALL,
        };
        self.sequence(parts, end)
    }

    pub fn set(&mut self, bytes: ByteSet) -> ByteSetId {
        self.0.byte_set([bytes.low, bytes.high])
    }

    fn sequence(&mut self, mut parts: &[Part], mut next: Entry) -> Entry {
        while let Some((part, earlier)) = parts.split_last() {
            let (mut literal, mut first) = (Literal::default(), next.first);
            while let [earlier @ .., Part::Class(class)] = parts {
                match is_pair_at_most(class)
                    .then(|| spellings(class))
                    .flatten()
                    .as_deref()
                {
                    Some([only]) if only.len + literal.len <= Literal::MAX_LEN => {
                        (literal, first, parts) =
                            (only.then(literal), class.first_bytes(), earlier);
                    }
                    _ => break,
                }
            }
            if literal.len > 0 {
                next = Entry {
                    step: self.0.step(Step::Bytes(literal, next.step)),
                    first,
                };
            } else {
                (next, parts) = (self.part(part, next), earlier);
            }
        }
        next
    }

    fn part(&mut self, part: &Part, next: Entry) -> Entry {
        let (step, first) = match part {
            Part::Class(class) => return self.run(class, (1, Some(1)), true, next),
            Part::Look(look) if look.implies(Look::TEXT_END) => {
                (Step::Look(*look, next.step), ByteSet::EMPTY)
            }
            Part::Look(look) => (Step::Look(*look, next.step), next.first),
            &Part::Save(slot) => (
                Step::Save {
                    slot,
                    next: next.step,
                },
                next.first,
            ),
            Part::Choice(ways) => {
                let entries = ways.iter().map(|way| self.sequence(way, next)).collect();
                return self.either(entries);
            }
            // What follows a scope has no say in the way that is taken through it.
            Part::Leave => (
                Step::Leave {
                    scope: Scope::Atomic,
                    next: Some(next.step),
                },
                ByteSet::ALL,
            ),
            Part::Enter => (
                Step::Enter {
                    body: next.step,
                    otherwise: None,
                },
                next.first,
            ),
            Part::Around(around) => (self.around(around, next.step), next.first),
            Part::Loop(own) => return self.repeat(own, next),
            Part::Words(list) => (
                Step::Words {
                    words: &list.words,
                    fold: list.fold,
                    next: next.step,
                },
                list.first_bytes(),
            ),
        };
        Entry {
            step: self.0.step(step),
            first,
        }
    }

    fn around(&mut self, Around { is_negated, ways }: &Around, next: StepId) -> Step<'static> {
        let entries = ways.iter().map(|(back, way)| {
            let scope = back.map_or(Scope::Ahead, |_| Scope::Behind);
            let leave = self.0.step(Step::Leave {
                scope,
                next: (!is_negated).then_some(next),
            });
            let body = self.sequence(
                way,
                Entry {
                    step: leave,
                    first: ByteSet::ALL,
                },
            );
            back.map_or(body, |Back { count, decodes }| Entry {
                step: self.0.step(Step::Back {
                    count,
                    decodes,
                    next: body.step,
                }),
                first: ByteSet::ALL,
            })
        });
        let entries = entries.collect();
        Step::Enter {
            body: self.either(entries).step,
            otherwise: is_negated.then_some(next),
        }
    }

    fn either(&mut self, ways: Vec<Entry>) -> Entry {
        let either = ways
            .into_iter()
            .rev()
            .reduce(|later, way| self.split([way, later]));
        either.expect("a choice has ways")
    }

    fn split(&mut self, ways: [Entry; 2]) -> Entry {
        let step = Step::Split(ways.map(|way| (way.step, self.set(way.first))));
        Entry {
            step: self.0.step(step),
            first: ways[0].first | ways[1].first,
        }
    }

    fn run(
        &mut self,
        class: &Class,
        (min, max): (u32, Option<u32>),
        greedy: bool,
        next: Entry,
    ) -> Entry {
        let greed = match greedy {
            _ if max == Some(min) || !class.first_bytes().intersects(next.first) => {
                Greed::Possessive
            }
            true => Greed::Greedy,
            false => Greed::Lazy,
        };
        let step = Step::Run {
            narrow: self.set(class.narrow()),
            wide: if class.is_wide() { class.ranges() } else { &[] },
            min,
            max,
            greed,
            guard: self.set(next.first),
            next: next.step,
        };
        let skipped = if min == 0 { next.first } else { ByteSet::EMPTY };
        Entry {
            step: self.0.step(step),
            first: class.first_bytes() | skipped,
        }
    }

    fn repeat(&mut self, own: &Loop, next: Entry) -> Entry {
        if let [Part::Class(class)] = &own.body[..] {
            return self.run(class, (own.min, own.max), own.greedy, next);
        }
        let in_order = |body| {
            if own.greedy {
                [body, next]
            } else {
                [next, body]
            }
        };
        let (mut entry, mut copies) = (next, own.min);
        if let Some(max) = own.max {
            for _ in own.min..max {
                let body = self.sequence(&own.body, entry);
                entry = self.split(in_order(body));
            }
        } else {
            let first = first_bytes(&own.body) | next.first;
            let again = Entry {
                step: self.0.step(Step::Match),
                first,
            };
            let body = self.sequence(&own.body, again);
            let split = Step::Split(in_order(body).map(|way| (way.step, self.set(way.first))));
            self.0.replace(again.step, split);
            (entry, copies) = (
                if own.min == 0 { again } else { body },
                own.min.saturating_sub(1),
            );
        }
        (0..copies).fold(entry, |next, _| self.sequence(&own.body, next))
    }
}

fn is_pair_at_most(class: &Class) -> bool {
    class.ranges().len() <= 2 && class.ranges().iter().all(|(first, last)| first == last)
}

/// The bytes that a match of `parts` can start with, unless it is empty.
fn first_bytes(parts: &[Part]) -> ByteSet {
    let mut bytes = ByteSet::EMPTY;
    for part in parts {
        bytes |= match part {
            Part::Class(class) => class.first_bytes(),
            Part::Look(_) | Part::Save(_) | Part::Enter | Part::Leave | Part::Around(_) => {
                ByteSet::EMPTY
            }
            Part::Choice(ways) => ways
                .iter()
                .fold(ByteSet::EMPTY, |all, way| all | first_bytes(way)),
            Part::Loop(own) => first_bytes(&own.body),
            Part::Words(list) => list.first_bytes(),
        };
        if part.length().min > 0 {
            break;
        }
    }
    bytes
}
