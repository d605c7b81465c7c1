//! Chooses the literals by which a member is found.
//!
//! Every match passes each point of a member's sequence, so the literals that start at any one of
//! them will do. A choice is passed in one of its ways, so each way can bring its own point. The
//! best are those that a text has least often. Byte frequencies say little about that for words, so
//! a literal that many members have counts as common: in rules for user agents, it is ` Build`.

use std::sync::LazyLock;

use regex_aot_engine::prefilter::literals::Literal;

use super::literals::{Chain, SHORT, starts};
use super::part::{Loop, Part, length};
use crate::plan::prefilter::Script;
use crate::syntax::ByteSet;

/// Later points in one sequence are not weighed, if an earlier one has a literal.
const MAX_POINTS: usize = 64;
/// Further stretches seldom tighten the bound.
const MAX_STRETCHES: usize = 4;
/// The share of a text's positions that a literal is taken to have for the square of the number of
/// other members that have it, up to about once a line.
const RATE_PER_SHARING: f32 = 2e-7;
const MAX_SHARED_RATE: f32 = 0.01;
/// What a literal costs for being in the table, as such a share.
const RATE_PER_LITERAL: f32 = 1e-9;
/// The same for the second filter, which short literals need.
const RATE_OF_SHORT: f32 = 1e-3;

/// How often each byte occurs. In a literal, even a rare byte is no great surprise.
static SHARES: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| match byte {
        // Only a binary text is searched for it, and half of UTF-16 is zeros.
        0 => 0.5,
        1..0x80 => Script::ASCII.share(ByteSet::single(byte as u8)).max(0.02),
        0x80..0xC0 => 0.03,
        _ => 0.3,
    })
});

/// The estimated share of a text's positions at which one of `literals` starts.
pub fn rate(literals: &[Literal]) -> f32 {
    let (shares, mut sum) = (&*SHARES, 0.0);
    for literal in literals {
        // A letter of either case is mostly a small one.
        let (bytes, mut product, mut index) = (literal.value | !literal.mask, 1.0, 0);
        while index < literal.len {
            product *= shares[(bytes >> (8 * index)) as u8 as usize];
            index += 1;
        }
        sum += product;
    }
    sum
}

/// Up to `max` bytes of a set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub bytes: ByteSet,
    pub max: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Trigger {
    pub literals: Vec<Literal>,
    /// The fewest bytes before them.
    pub lead: usize,
    /// What comes before them, from the nearest to the furthest.
    pub prefix: Vec<Stretch>,
}

impl Trigger {
    pub fn new(literals: Vec<Literal>, before: Chain<'_>) -> Trigger {
        let (mut lead, mut prefix) = (0usize, Vec::<Stretch>::new());
        for part in before.sequences().flat_map(|parts| parts.iter().rev()) {
            let (length, bytes, is_full) =
                (part.length(), part.bytes(), prefix.len() == MAX_STRETCHES);
            lead = lead.saturating_add(length.min);
            match prefix.last_mut() {
                _ if length.max == Some(0) => {}
                Some(last)
                    if is_full
                        || last.bytes == bytes
                        || (last.max.is_some() && matches!(part, Part::Class(_))) =>
                {
                    last.bytes |= bytes;
                    last.max = last
                        .max
                        .zip(length.max)
                        .and_then(|(one, other)| one.checked_add(other));
                }
                _ => prefix.push(Stretch {
                    bytes,
                    max: length.max,
                }),
            }
        }
        Trigger {
            literals,
            lead,
            prefix,
        }
    }

    /// The most starts that a hit leads to.
    pub fn window(&self) -> f32 {
        let reach = self
            .prefix
            .iter()
            .map(|stretch| stretch.max.map_or(f32::INFINITY, |max| max as f32));
        reach.sum::<f32>() - self.lead as f32 + 1.0
    }
}

/// How many members have each literal, by its hash.
pub struct Census {
    /// A count, and the last member that it has counted.
    cells: Vec<(u32, usize)>,
    /// The member that is being counted, from one on. None once all are.
    member: Option<usize>,
}

impl Census {
    pub fn of<'p>(members: impl ExactSizeIterator<Item = &'p [Part]>) -> Census {
        let size = (512 * members.len()).next_power_of_two().min(1 << 20);
        let mut census = Census {
            cells: vec![(0, 0); size],
            member: None,
        };
        if members.len() > 1 {
            for (index, parts) in members.enumerate() {
                census.member = Some(index + 1);
                census.triggers(parts);
            }
        }
        census.member = None;
        census
    }

    /// The best triggers of a member. If it has no literals, one of theirs is empty.
    pub fn triggers(&mut self, parts: &[Part]) -> Vec<Trigger> {
        self.best(parts, None, None).triggers
    }

    fn cost(&mut self, literals: &[Literal]) -> f32 {
        let mut shared = 0.0;
        for literal in literals {
            let hash =
                (literal.value ^ literal.mask << 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40;
            let index = hash as usize & (self.cells.len() - 1);
            let (count, last) = &mut self.cells[index];
            match self.member {
                Some(member) if member != *last => (*count, *last) = (*count + 1, member),
                // One other may be a collision.
                _ => {
                    shared += MAX_SHARED_RATE
                        .min(RATE_PER_SHARING * (count.saturating_sub(2) as f32).powi(2))
                }
            }
        }
        let is_short = literals.iter().any(|literal| literal.len < SHORT);
        let filter = if is_short { RATE_OF_SHORT } else { 0.0 };
        filter + rate(literals) + shared + RATE_PER_LITERAL * literals.len() as f32
    }

    fn best(
        &mut self,
        parts: &[Part],
        before: Option<&Chain<'_>>,
        after: Option<&Chain<'_>>,
    ) -> Candidate {
        let mut best = Candidate {
            triggers: Vec::new(),
            cost: f32::INFINITY,
        };
        for index in 0..parts.len().max(1) {
            if index >= MAX_POINTS && best.cost < 1.0 {
                break;
            }
            let before = Chain {
                parts: &parts[..index],
                outer: before,
            };
            let later = Chain {
                parts: parts.get(index + 1..).unwrap_or_default(),
                outer: after,
            };
            match parts.get(index) {
                Some(Part::Mark) if index + 1 < parts.len() => {}
                Some(Part::Words(list)) => self.weigh(list.literals.clone(), before, 0, &mut best),
                Some(Part::Choice(ways)) => {
                    let each = ways
                        .iter()
                        .map(|way| self.best(way, Some(&before), Some(&later)));
                    best.improve(each.reduce(Candidate::or).expect("a choice has ways"));
                }
                // The first turn will do.
                Some(Part::Loop(own))
                    if own.min > 0 && !matches!(own.body[..], [Part::Class(_)]) =>
                {
                    best.improve(self.best(&own.body, Some(&before), None));
                }
                part => {
                    self.weigh(
                        starts(Chain {
                            parts: &parts[index..],
                            outer: after,
                        }),
                        before,
                        0,
                        &mut best,
                    );
                    // So will the last turn of a run: `\d+%` has a digit before its `%`.
                    if let Some(Part::Loop(Loop { body, min: 1.., .. })) = part {
                        let literals = starts(Chain {
                            parts: body,
                            outer: Some(&later),
                        });
                        let before = Chain {
                            parts: &parts[..=index],
                            ..before
                        };
                        self.weigh(literals, before, length(body).min, &mut best);
                    }
                }
            }
        }
        best
    }

    /// Offers `literals` to `best`. They start after `before`, or with its last `overlap` bytes.
    fn weigh(
        &mut self,
        literals: Vec<Literal>,
        before: Chain<'_>,
        overlap: usize,
        best: &mut Candidate,
    ) {
        let cost = self.cost(&literals);
        if cost < best.cost {
            let mut trigger = Trigger::new(literals, before);
            trigger.lead -= overlap;
            // Many starts take longer to try, and a long prefix longer to rule out.
            let starts = trigger.window().min(200.0) + trigger.lead.min(200) as f32 / 8.0;
            best.improve(Candidate {
                cost: cost * (1.0 + starts / 16.0),
                triggers: vec![trigger],
            });
        }
    }
}

struct Candidate {
    triggers: Vec<Trigger>,
    cost: f32,
}

impl Candidate {
    fn improve(&mut self, other: Candidate) {
        if other.cost < self.cost {
            *self = other;
        }
    }

    fn or(mut self, other: Candidate) -> Candidate {
        for trigger in other.triggers {
            let is_alike =
                |known: &&mut Trigger| known.lead == trigger.lead && known.prefix == trigger.prefix;
            match self.triggers.iter_mut().take(MAX_POINTS).find(is_alike) {
                Some(known) => known.literals.extend(trigger.literals),
                None => self.triggers.push(trigger),
            }
        }
        self.cost += other.cost;
        self
    }
}
