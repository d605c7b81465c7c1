//! Picks the few byte tests that rule out the most positions for the least work.

mod frequency;
mod teddy;

use regex_aot_engine::table::probe::{Nibbles, Test};

use super::options::{Optimisation, Tuning};
use crate::analysis::Profile;
use crate::syntax::ByteSet;
pub(super) use frequency::{Script, is_alphabet};

/// Estimated cycles for a false candidate: leaving the kernel and an attempt, each with a wrong guess.
pub(super) const ATTEMPT_COST: f32 = 50.0;
/// Estimated cycles for each byte of text, for one probe: two and eight vector instructions for
/// each 64 bytes, at about four a cycle.
const BYTE_PROBE_COST: f32 = 0.008;
const TABLE_PROBE_COST: f32 = 0.035;

/// The numbers of byte and class probes that a prefilter may have. Each shape is compiled once in a crate
/// that uses it, so there are few.
const SHAPES: [(usize, usize); 14] = [
    (1, 0),
    (2, 0),
    (3, 0),
    (4, 0),
    (5, 0),
    (6, 0),
    (1, 1),
    (2, 1),
    (1, 2),
    (0, 1),
    (0, 2),
    (0, 3),
    (0, 5),
    (0, 8),
];

/// A probe outside the shortest match must pass so many times fewer positions, to be worth its padding.
const OUTSIDE_HANDICAP: f32 = 2.0;

/// A thorough prefilter that passes more than this is no cure.
const MAX_THOROUGH_RATE: f32 = 0.05;
/// Nor is one that ordinary text passes more often than this, and than the quick one.
const MAX_USUAL_RATE: f32 = 0.0001;
/// A quick prefilter can test as many bytes as a shorter literal has.
const LEAST_THOROUGH_BYTES: usize = 3;
/// Teddy takes the macro some milliseconds for so many, and would do so twice.
const MAX_THOROUGH_VARIANTS: usize = 32;

/// A test of one byte.
#[derive(Clone, Debug)]
pub struct Probe {
    /// From the position under test.
    pub offset: isize,
    pub test: Test,
    /// Every byte that can pass.
    pub passes: ByteSet,
}

/// Probes that every match passes.
#[derive(Clone, Debug)]
pub struct Prefilter {
    pub probes: Vec<Probe>,
    /// The least number of bytes from a candidate to the end of the text.
    pub min_len: usize,
    /// The estimated share of positions that pass.
    pub pass_rate: f32,
    /// Estimated cycles for each byte of text, false candidates included.
    pub cost: f32,
    /// More probes for the same point, for a text that the model of frequencies is wrong about.
    pub thorough: Option<Box<Thorough>>,
}

#[derive(Clone, Debug)]
pub struct Thorough {
    pub prefilter: Prefilter,
    /// It pays where false starts are closer than this.
    pub gap: usize,
}

/// The point in a match that a prefilter is to find.
#[derive(Clone)]
pub(super) struct Target {
    pub before: Profile,
    /// What follows the point fits one of these.
    pub variants: Vec<Profile>,
    pub min_len: usize,
    pub script: Script,
    /// The cycles that a false candidate costs.
    pub candidate_cost: f32,
}

/// One offset, as a probe could test it.
#[derive(Clone, Copy)]
struct Column {
    offset: isize,
    set: ByteSet,
    share: f32,
}

impl Prefilter {
    /// The cheapest prefilter for `target`.
    pub(super) fn choose(target: &Target, tuning: Tuning) -> Option<Prefilter> {
        let columns = target.columns();
        let plain = plain(target, &columns, |_| true);
        // Teddy needs at least two table probes.
        let is_cheap = plain
            .as_ref()
            .is_some_and(|plain| plain.cost <= 2.0 * TABLE_PROBE_COST);
        if target.variants.len() < 2 || is_cheap || !tuning.uses(Optimisation::Teddy) {
            return plain;
        }
        let teddy = teddy::choose(target, columns.iter().find(|column| column.offset == -1));
        plain
            .into_iter()
            .chain(teddy)
            .min_by(|one, other| one.cost.total_cmp(&other.cost))
    }

    /// The best prefilter for a `target` of literals, in a text in which no byte is rare.
    pub(super) fn choose_thorough(mut target: Target, tuning: Tuning) -> Option<Prefilter> {
        let is_literal = |variant: &Profile| literal_bytes(variant) >= LEAST_THOROUGH_BYTES;
        if target.variants.len() > MAX_THOROUGH_VARIANTS
            || !target.variants.iter().all(is_literal)
            || !tuning.uses(Optimisation::Thorough)
        {
            return None;
        }
        let usual = target.script;
        target.script = usual.hostile();
        let columns = target.columns();
        let mut plain = plain(&target, &columns, |(_, classes)| classes == 0);
        // A kernel asks the first two before the rest. A share is positive, so its bits are in its order.
        if let Some(own) = &mut plain {
            own.probes
                .sort_by_key(|probe| usual.share(probe.passes).to_bits());
        }
        let teddy = (target.variants.len() > 1 && tuning.uses(Optimisation::Teddy))
            .then(|| teddy::choose(&target, None));
        plain
            .into_iter()
            .chain(teddy.flatten())
            .min_by(|one, other| one.cost.total_cmp(&other.cost))
    }

    pub(super) fn is_teddy(&self) -> bool {
        self.probes
            .iter()
            .any(|probe| matches!(probe.test, Test::Teddy(_)))
    }

    /// Whether no candidate lies inside a character.
    pub(super) fn finds_boundaries(&self) -> bool {
        let rules_out = |probe: &Probe| {
            probe.offset == 0
                && !matches!(probe.test, Test::Teddy(_))
                && !probe.passes.intersects(ByteSet::CONTINUATION)
        };
        self.probes.iter().any(rules_out)
            && (self.thorough.as_ref()).is_none_or(|own| own.prefilter.finds_boundaries())
    }

    pub(super) fn has_a_byte(&self) -> bool {
        self.probes.iter().any(|probe| probe.passes.len() == 1)
    }

    pub(super) fn has_only_bytes(&self) -> bool {
        self.probes
            .iter()
            .all(|probe| matches!(probe.test, Test::Byte { .. }))
    }

    /// Adds the thorough prefilter, if there are more bytes of its `target` to test.
    pub(super) fn add_thorough(&mut self, target: Target, tuning: Tuning) {
        let candidate_cost = target.candidate_cost;
        let of_probes = |own: &Prefilter| own.cost - own.pass_rate * candidate_cost;
        // More probes can still be worse ones, such as the zeros of UTF-16.
        let script = target.script;
        let usual_rate = |own: &Prefilter| -> f32 {
            own.probes
                .iter()
                .map(|probe| script.share(probe.passes))
                .product()
        };
        let is_better = |own: &Prefilter| {
            own.pass_rate <= MAX_THOROUGH_RATE
                && (own.is_teddy() || usual_rate(own) <= usual_rate(self).max(MAX_USUAL_RATE))
                && (own.probes.len() > self.probes.len() || (own.is_teddy() && !self.is_teddy()))
        };
        self.thorough = Prefilter::choose_thorough(target, tuning)
            .filter(is_better)
            .map(|prefilter| {
                let extra = (of_probes(&prefilter) - of_probes(self)).max(BYTE_PROBE_COST);
                Box::new(Thorough {
                    gap: (ATTEMPT_COST / 2.0 / extra) as usize,
                    prefilter,
                })
            });
    }
}

impl Target {
    /// Whether every match has a byte at `offset`. A probe anywhere else needs padded loads at the
    /// ends of each text.
    fn covers(&self, offset: isize) -> bool {
        usize::try_from(offset).is_ok_and(|offset| offset < self.min_len)
    }

    /// The offsets at which not every byte is possible.
    fn columns(&self) -> Vec<Column> {
        let reach = self.variants.iter().map(Vec::len).min().unwrap_or(0);
        let union = |at| {
            self.variants
                .iter()
                .fold(ByteSet::EMPTY, |all, variant: &Profile| all | variant[at])
        };
        let before = (1..)
            .map(|back: isize| -back)
            .zip(self.before.iter().copied());
        let sets = before.chain((0..).zip((0..reach).map(union)));
        sets.filter(|(_, set)| *set != ByteSet::ALL)
            .map(|(offset, set)| self.column(offset, set))
            .collect()
    }

    fn column(&self, offset: isize, set: ByteSet) -> Column {
        Column {
            offset,
            set,
            share: self.script.share(set),
        }
    }
}

/// How many of its bytes are known, but perhaps for their case.
fn literal_bytes(variant: &Profile) -> usize {
    variant.iter().filter(|set| set.len() <= 2).count()
}

/// The cheapest prefilter of byte and class probes, in a shape that the caller `allows`.
fn plain(
    target: &Target,
    classes: &[Column],
    allows: fn((usize, usize)) -> bool,
) -> Option<Prefilter> {
    // A byte probe ignores some bits, so with more than four of them it passes too much.
    let narrow = classes
        .iter()
        .filter(|class| (1..=16).contains(&class.set.len()));
    let bytes = Vec::from_iter(narrow.filter_map(|class| {
        // Binary text is full of zeros, which the model of frequencies does not know.
        let passes = byte_test(class.set).1;
        (class.set.contains(0) || !passes.contains(0)).then(|| target.column(class.offset, passes))
    }));
    // The scout gives two probes the speed of one, and a text can be full of any one byte.
    let exact = bytes
        .iter()
        .filter(|column| column.set.len() <= 2 && target.covers(column.offset));
    let least_probes = exact.count().clamp(1, 2);
    let mut best: Option<Prefilter> = None;
    for (byte_count, class_count) in SHAPES
        .into_iter()
        .filter(|&shape| allows(shape) && shape.0 + shape.1 >= least_probes)
    {
        let least_cost = best.as_ref().map_or(f32::INFINITY, |best| best.cost);
        let probe_cost =
            byte_count as f32 * BYTE_PROBE_COST + class_count as f32 * TABLE_PROBE_COST;
        if probe_cost >= least_cost {
            continue;
        }
        let mut chosen = Vec::new();
        let pools = std::iter::repeat_n(&bytes[..], byte_count)
            .chain(std::iter::repeat_n(classes, class_count));
        let pass_rate: f32 = pools
            .map(|pool| pick(target, pool, &mut chosen).unwrap_or(f32::INFINITY))
            .product();
        let cost = probe_cost + pass_rate * target.candidate_cost;
        if cost < least_cost {
            let (bytes, classes) = chosen.split_at(byte_count);
            let probes = bytes
                .iter()
                .map(byte_probe)
                .chain(classes.iter().map(class_probe))
                .collect();
            best = Some(Prefilter {
                probes,
                min_len: target.min_len,
                pass_rate,
                cost,
                thorough: None,
            });
        }
    }
    best
}

fn byte_probe(column: &Column) -> Probe {
    Probe {
        offset: column.offset,
        test: byte_test(column.set).0,
        passes: column.set,
    }
}

/// Moves the most selective unused column to `chosen`, and returns the share that it passes.
fn pick(target: &Target, pool: &[Column], chosen: &mut Vec<Column>) -> Option<f32> {
    let mut best: Option<(f32, Column)> = None;
    for column in pool {
        let gap = chosen
            .iter()
            .map(|other| other.offset.abs_diff(column.offset))
            .min();
        // A text that has a byte once is likely to be full of it.
        let is_again = column.set.len() <= 2 && chosen.iter().any(|other| other.set == column.set);
        let share = given_neighbour(
            if is_again {
                column.share.sqrt()
            } else {
                column.share
            },
            gap,
        );
        let merit = |share: f32, column: &Column| match target.covers(column.offset) {
            true => share,
            false => share * OUTSIDE_HANDICAP,
        };
        if gap != Some(0) && best.is_none_or(|best| merit(share, column) < merit(best.0, &best.1)) {
            best = Some((share, *column));
        }
    }
    chosen.extend(best.map(|best| best.1));
    best.map(|best| best.0)
}

/// Bytes of one word go together, so a probe says less the nearer it is to another. Only square
/// roots are used, which round alike on every machine.
fn given_neighbour(share: f32, gap: Option<usize>) -> f32 {
    let root = share.sqrt();
    match gap {
        Some(0 | 1) => root * root.sqrt().sqrt(),
        Some(2 | 3) => root * root.sqrt(),
        None => share,
        _ => root * root.sqrt() * root.sqrt().sqrt().sqrt(),
    }
}

/// The tightest test of the form `byte | fold == value` that passes all of `set`.
fn fold_and_value(set: ByteSet) -> (u8, u8) {
    // A larger set leaves hardly a bit to test, and takes the macro long to go through.
    if set.len() > 32 {
        return (u8::MAX, u8::MAX);
    }
    let (any, all) = set
        .bytes()
        .fold((0, 0xFF), |(any, all), byte| (any | byte, all & byte));
    (any ^ all, any)
}

/// The same as a probe's test, and what it passes.
fn byte_test(set: ByteSet) -> (Test, ByteSet) {
    let (fold, any) = fold_and_value(set);
    let all = any ^ fold;
    let (mut bits, mut passes) = (fold, ByteSet::single(all));
    while bits != 0 {
        passes |= ByteSet::single(all | bits);
        bits = (bits - 1) & fold;
    }
    (Test::Byte { fold, value: any }, passes)
}

/// The members of `set` with one high nibble, as bits for their low nibbles.
fn row(set: ByteSet, high: usize) -> u16 {
    (if high < 8 { set.low } else { set.high } >> (high % 8 * 16)) as u16
}

fn from_rows(row: impl Fn(usize) -> u16) -> ByteSet {
    let half = |first: usize| {
        (0..8).fold(0, |half, high| {
            half | u128::from(row(first + high)) << (16 * high)
        })
    };
    ByteSet {
        low: half(0),
        high: half(8),
    }
}

/// Each distinct row gets a bit. Rows beyond the eighth share the last, which passes more.
fn class_probe(column: &Column) -> Probe {
    let (mut nibbles, mut rows) = (Nibbles::default(), Vec::new());
    for high in (0..16).filter(|&high| row(column.set, high) != 0) {
        let row = row(column.set, high);
        let bit = rows
            .iter()
            .position(|&known| known == row)
            .unwrap_or(rows.len().min(7));
        rows.resize(rows.len().max(bit + 1), 0);
        rows[bit] |= row;
        nibbles.high[high] = 1 << bit;
    }
    for (low, bits) in nibbles.low.iter_mut().enumerate() {
        *bits = (0..)
            .zip(&rows)
            .fold(0, |bits, (bit, row)| bits | ((row >> low & 1) as u8) << bit);
    }
    let passes = from_rows(|high| {
        rows.get(nibbles.high[high].trailing_zeros() as usize)
            .copied()
            .unwrap_or(0)
    });
    Probe {
        offset: column.offset,
        test: Test::Class(nibbles),
        passes,
    }
}
