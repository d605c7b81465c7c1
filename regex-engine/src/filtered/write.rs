//! Filtered members as the compiler describes them, and the writer of their table.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{Literal, MEMBER_NUMBERS, STEP_NUMBERS, Scope, UNBOUNDED, backup, op};
use crate::look::Look;
use crate::table::Writer;
use crate::text::Fold;
use crate::{PatternId, literals, trie};

/// Asking about one trigger that reaches far costs as much as scanning this many bytes.
const BYTES_PER_FAR_TRIGGER: usize = 32;
/// The work that a byte pays for, where a byte of a run is one unit: about what an NFA would take.
const RATE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StepId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSetId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greed {
    Greedy,
    Lazy,
    /// No shorter run could be followed by a match.
    Possessive,
}

/// One step of an attempt. A *guard* has the bytes that can come next if what it guards is to match.
#[derive(Clone, Copy)]
pub enum Step<'s> {
    Match,
    Bytes(Literal, StepId),
    /// Members of a class: the bytes in `narrow`, and the characters in the ranges `wide`.
    Run {
        narrow: ByteSetId,
        wide: &'s [(u32, u32)],
        min: u32,
        max: Option<u32>,
        greed: Greed,
        guard: ByteSetId,
        next: StepId,
    },
    /// Two ways on with their guards, the preferred one first.
    Split([(StepId, ByteSetId); 2]),
    Look(Look, StepId),
    Save {
        slot: usize,
        next: StepId,
    },
    /// Begins a scope. A negated one has a step to go on with if its body fails.
    Enter {
        body: StepId,
        otherwise: Option<StepId>,
    },
    /// Ends the innermost scope. A negated one has no next step.
    Leave {
        scope: Scope,
        next: Option<StepId>,
    },
    /// Steps back over so many characters, or bytes.
    Back {
        count: usize,
        decodes: bool,
        next: StepId,
    },
    /// One of some distinct folded words in ascending order, each with its rank.
    Words {
        words: &'s [(Vec<u8>, u32)],
        fold: Fold,
        next: StepId,
    },
}

/// What stands behind a member's attempts.
pub enum Backup {
    /// Nothing: each attempt has a small bound on its work and its frames.
    None,
    /// The tables that take over when attempts cost too much, and the most bytes in a match.
    Nfa {
        alphabet: Vec<u8>,
        nfa: Vec<u8>,
        max_len: Option<usize>,
    },
    /// The index of the search that takes over, for a member that is not regular.
    OwnSearch(usize),
    /// The steps match more than the member does, so the search with this index has the last word.
    Check(usize),
}

/// Up to `max` bytes of a set.
pub struct Stretch {
    pub bytes: [u128; 2],
    pub max: Option<usize>,
}

/// Literals that a member's matches can have at one point.
pub struct TriggerSpec {
    pub literals: Vec<Literal>,
    /// The fewest bytes before that point.
    pub lead: usize,
    /// What comes before that point, from the nearest to the furthest.
    pub prefix: Vec<Stretch>,
}

pub struct MemberSpec {
    pub pattern: PatternId,
    pub start: StepId,
    pub guard: ByteSetId,
    /// Every match starts at the start of the text.
    pub is_anchored: bool,
    pub backup: Backup,
    /// Every match has a literal of one of them.
    pub triggers: Vec<TriggerSpec>,
}

/// Builds the table that [`super::Filtered::new`] reads.
#[derive(Default)]
pub struct TableBuilder {
    literals: Vec<(Literal, u32)>,
    members: Vec<[u32; MEMBER_NUMBERS]>,
    triggers: Vec<[u32; 7]>,
    stretches: Vec<[u32; 2]>,
    steps: Vec<[u32; STEP_NUMBERS]>,
    byte_sets: Vec<u8>,
    pool: Vec<u8>,
    known_sets: BTreeMap<[u128; 2], ByteSetId>,
    known_ranges: Vec<(Vec<(u32, u32)>, u32)>,
    hits_end: usize,
    prefix_bytes: [u128; 2],
    /// The most bytes before the literal, for each trigger.
    reaches: Vec<usize>,
}

fn bound(bound: Option<usize>) -> usize {
    bound.map_or(UNBOUNDED, |bound| bound.min(UNBOUNDED))
}

impl TableBuilder {
    /// The set that has byte `b` if bit `b % 128` of `halves[b / 128]` is set.
    pub fn byte_set(&mut self, halves: [u128; 2]) -> ByteSetId {
        *self.known_sets.entry(halves).or_insert_with(|| {
            let id = ByteSetId(self.byte_sets.len() as u32);
            halves
                .iter()
                .for_each(|half| self.byte_sets.extend(half.to_le_bytes()));
            id
        })
    }

    pub fn step(&mut self, step: Step<'_>) -> StepId {
        let record = self.encode(step);
        self.steps.push(record);
        StepId(self.steps.len() as u32 - 1)
    }

    /// Overwrites a step, to close a loop.
    pub fn replace(&mut self, id: StepId, step: Step<'_>) {
        self.steps[id.0 as usize] = self.encode(step);
    }

    fn encode(&mut self, step: Step<'_>) -> [u32; STEP_NUMBERS] {
        let halves = |word: u64| (word as u32, (word >> 32) as u32);
        let (operation, extra, next, [a, b, c, d]) = match step {
            Step::Match => (op::MATCH, 0, StepId(0), [0; 4]),
            Step::Bytes(literal, next) => {
                let (value, mask) = (halves(literal.value), halves(literal.mask));
                (
                    op::BYTES,
                    literal.len as u32,
                    next,
                    [value.0, value.1, mask.0, mask.1],
                )
            }
            Step::Run {
                narrow,
                wide,
                min,
                max,
                greed,
                guard,
                next,
            } => {
                let operation = match greed {
                    Greed::Greedy => op::GREEDY,
                    Greed::Lazy => op::LAZY,
                    Greed::Possessive => op::POSSESSIVE,
                };
                let counts = [min, max.unwrap_or(UNBOUNDED as u32)];
                (
                    operation,
                    narrow.0 / 32,
                    next,
                    [self.ranges(wide), counts[0], counts[1], guard.0],
                )
            }
            Step::Split([first, second]) => (
                op::SPLIT,
                0,
                first.0,
                [first.1.0, second.0.0, second.1.0, 0],
            ),
            Step::Look(look, next) => (
                op::LOOK,
                0,
                next,
                [halves(look.0).0, halves(look.0).1, 0, 0],
            ),
            Step::Save { slot, next } => (op::SAVE, 0, next, [slot as u32, 0, 0, 0]),
            Step::Enter { body, otherwise } => (
                op::ENTER,
                otherwise.is_some().into(),
                body,
                [otherwise.map_or(0, |step| step.0), 0, 0, 0],
            ),
            Step::Leave { scope, next } => (
                op::LEAVE,
                next.is_none().into(),
                next.unwrap_or(StepId(0)),
                [scope as u32, 0, 0, 0],
            ),
            Step::Back {
                count,
                decodes,
                next,
            } => (op::BACK, decodes.into(), next, [count as u32, 0, 0, 0]),
            Step::Words { words, fold, next } => (
                op::WORDS,
                fold as u32,
                next,
                [self.pooled(&trie::write(words)), 0, 0, 0],
            ),
        };
        [operation as u32 | extra << 8, next.0, a, b, c, d]
    }

    /// The offset of the list of `ranges` in the pool, or zero if there are none.
    fn ranges(&mut self, ranges: &[(u32, u32)]) -> u32 {
        if ranges.is_empty() {
            return 0;
        }
        if let Some((_, offset)) = self.known_ranges.iter().find(|known| known.0 == ranges) {
            return *offset;
        }
        let ends = Vec::from_iter(ranges.iter().flat_map(|&(first, last)| [first, last]));
        let offset = self.pooled(&Writer::default().numbers(&ends, 4).0);
        self.known_ranges.push((ranges.to_vec(), offset));
        offset
    }

    /// Adds `table` to the pool, at an offset that is not zero.
    fn pooled(&mut self, table: &[u8]) -> u32 {
        let offset = self.pool.len().max(1);
        self.pool.resize(offset, 0);
        self.pool.extend_from_slice(table);
        offset as u32
    }

    /// Members come in ascending order of pattern.
    pub fn member(&mut self, member: MemberSpec) {
        let (kind, argument, max_len) = match member.backup {
            Backup::None => (backup::NONE, 0, None),
            Backup::Nfa {
                alphabet,
                nfa,
                max_len,
            } => {
                let tables = Writer::default().bytes(&alphabet).bytes(&nfa);
                (backup::NFA, self.pooled(&tables.0), max_len)
            }
            Backup::Check(index) => (backup::CHECK, index as u32, None),
            Backup::OwnSearch(index) => (backup::OWN_SEARCH, index as u32, None),
        };
        for trigger in &member.triggers {
            self.trigger(trigger, &member.pattern, member.is_anchored);
        }
        self.members.push([
            member.pattern.0,
            member.start.0,
            member.guard.0,
            kind as u32,
            argument,
            bound(max_len) as u32,
        ]);
    }

    fn trigger(&mut self, trigger: &TriggerSpec, pattern: &PatternId, is_anchored: bool) {
        let (tag, first_stretch) = (self.triggers.len() as u32, self.stretches.len() as u32);
        self.literals
            .extend(trigger.literals.iter().map(|&literal| (literal, tag)));
        let mut reach = 0usize;
        for &Stretch { bytes, max } in &trigger.prefix {
            let set = self.byte_set(bytes);
            self.stretches.push([set.0, bound(max) as u32]);
            self.prefix_bytes = [0, 1].map(|half| self.prefix_bytes[half] | bytes[half]);
            reach = bound(reach.checked_add(bound(max)));
        }
        self.reaches.push(reach);
        self.hits_end = self
            .hits_end
            .max(bound(reach.checked_add(1).filter(|_| is_anchored)));
        self.triggers.push([
            pattern.0,
            self.members.len() as u32,
            bound(Some(trigger.lead)) as u32,
            reach as u32,
            is_anchored.into(),
            first_stretch,
            self.stretches.len() as u32,
        ]);
    }

    /// Without `has_slack`, a search takes its rare paths as soon as it can.
    pub fn finish(mut self, has_slack: bool) -> Vec<u8> {
        let prefix_bytes = self.byte_set(self.prefix_bytes);
        let mut reaches = self.reaches.clone();
        reaches.sort_unstable_by(|one, other| other.cmp(one));
        let costs = reaches.iter().chain(&[0]).enumerate();
        let costs =
            costs.map(|(far, &near)| (near.saturating_add(far * BYTES_PER_FAR_TRIGGER), near));
        let (mut look_ahead, near) = costs.min().filter(|_| has_slack).unwrap_or((1, 0));
        // A prefix that can span words and lines is not going to end soon.
        if [b' ', b'\n']
            .iter()
            .all(|byte| self.prefix_bytes[0] >> byte & 1 != 0)
        {
            look_ahead = near + 1;
        }
        let far = (0..).zip(&self.reaches).filter(|(_, reach)| **reach > near);
        let far_triggers = Vec::from_iter(far.map(|(tag, _)| tag));
        Writer::default()
            .bytes(&literals::write(&self.literals))
            .numbers(self.members.as_flattened(), 4)
            .numbers(self.triggers.as_flattened(), 4)
            .numbers(self.stretches.as_flattened(), 4)
            .numbers(self.steps.as_flattened(), 4)
            .bytes(&self.byte_sets)
            .bytes(&self.pool)
            .number(self.hits_end)
            .number(prefix_bytes.0 as usize)
            .number(self.reaches.iter().copied().max().unwrap_or(0))
            .number(look_ahead)
            .number(near)
            .numbers(&far_triggers, 4)
            .number(if has_slack { RATE } else { 0 })
            .0
    }
}
