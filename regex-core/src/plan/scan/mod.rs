//! Picks the few byte tests that rule out the most positions for the least work.

mod buckets;
mod frequency;

use crate::analysis::Profile;
use crate::syntax::ByteSet;
pub(super) use frequency::Script;

/// Estimated cycles for each byte of text, for one probe.
const BYTE_PROBE_COST: f32 = 0.008;
const TABLE_PROBE_COST: f32 = 0.035;

/// The numbers of byte and class probes that a scan may have. Each mix is compiled once in a crate
/// that uses it, so there are few.
const MIXES: [(usize, usize); 12] = [
    (1, 0),
    (2, 0),
    (3, 0),
    (4, 0),
    (1, 1),
    (2, 1),
    (1, 2),
    (0, 1),
    (0, 2),
    (0, 3),
    (0, 5),
    (0, 8),
];

/// A test of one byte.
#[derive(Clone, Debug)]
pub struct Probe {
    /// From the position under test.
    pub offset: isize,
    pub test: Test,
    /// Every byte that can pass.
    pub passes: ByteSet,
}

#[derive(Clone, Debug)]
pub enum Test {
    /// `byte | fold == value`
    Byte { fold: u8, value: u8 },
    /// `low[byte & 15] & high[byte >> 4] != 0`
    Class(Nibbles),
    /// Like a class, with a table for each group of eight buckets. In some group, some one bit must
    /// survive all the bucket probes of the scan.
    Buckets(Vec<Nibbles>),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Nibbles {
    pub low: [u8; 16],
    pub high: [u8; 16],
}

/// Probes that every match passes: byte probes, then class probes, then bucket probes.
#[derive(Clone, Debug)]
pub struct Scan {
    pub probes: Vec<Probe>,
    /// The least number of bytes from a candidate to the end of the text.
    pub min_len: usize,
    /// The estimated share of positions that pass.
    pub pass_rate: f32,
    /// Estimated cycles for each byte of text, false candidates included.
    pub cost: f32,
}

/// One offset, as a probe could test it.
#[derive(Clone, Copy)]
struct Column {
    offset: isize,
    set: ByteSet,
    share: f32,
}

impl Scan {
    /// The cheapest scan for matches that fit `before` and one of `variants`, where a candidate
    /// costs `candidate_cost` cycles.
    pub(super) fn choose(
        script: Script,
        before: &Profile,
        variants: &[Profile],
        min_len: usize,
        candidate_cost: f32,
    ) -> Option<Scan> {
        let reach = variants.iter().map(Vec::len).min().unwrap_or(0);
        let union = (0..reach).map(|at| {
            variants
                .iter()
                .fold(ByteSet::EMPTY, |all, variant| all | variant[at])
        });
        let sets = (1..)
            .map(|back: isize| -back)
            .zip(before.iter().copied())
            .chain((0..).zip(union));
        let column = |(offset, set)| Column {
            offset,
            set,
            share: script.share(set),
        };
        let classes: Vec<Column> = sets
            .filter(|(_, set)| *set != ByteSet::ALL)
            .map(column)
            .collect();
        let is_narrow = |class: &&Column| (1..=16).contains(&class.set.len());
        let bytes: Vec<Column> = classes
            .iter()
            .filter(is_narrow)
            .map(|class| column((class.offset, byte_test(class.set).1)))
            .collect();

        let mut best: Option<(f32, f32, Vec<Column>, usize)> = None;
        for (byte_count, class_count) in MIXES {
            let (mut chosen, mut rate) = (Vec::new(), 1.0);
            let pools = std::iter::repeat_n(&bytes, byte_count)
                .chain(std::iter::repeat_n(&classes, class_count));
            let probe_cost =
                byte_count as f32 * BYTE_PROBE_COST + class_count as f32 * TABLE_PROBE_COST;
            if best.as_ref().is_some_and(|best| best.0 <= probe_cost) {
                continue;
            }
            for pool in pools {
                rate *= pick(pool, &mut chosen).unwrap_or(f32::INFINITY);
            }
            let cost = probe_cost + rate * candidate_cost;
            if cost < best.as_ref().map_or(f32::INFINITY, |best| best.0) {
                best = Some((cost, rate, chosen, byte_count));
            }
        }
        let plain = best.map(|(cost, pass_rate, columns, byte_count)| {
            let probe = |(index, column): (usize, &Column)| match index < byte_count {
                true => Probe {
                    offset: column.offset,
                    test: byte_test(column.set).0,
                    passes: column.set,
                },
                false => class_probe(column),
            };
            Scan {
                probes: columns.iter().enumerate().map(probe).collect(),
                min_len,
                pass_rate,
                cost,
            }
        });
        let is_cheap = plain
            .as_ref()
            .is_some_and(|scan| scan.cost <= 2.0 * TABLE_PROBE_COST);
        if variants.len() < 2 || is_cheap {
            return plain;
        }
        let guard = classes.iter().find(|column| column.offset == -1);
        let bucketed = buckets::choose(script, variants, guard, min_len, candidate_cost);
        plain
            .into_iter()
            .chain(bucketed)
            .min_by(|one, other| one.cost.total_cmp(&other.cost))
    }
}

/// Moves the most selective unused column to `chosen`, and returns the share that it passes.
fn pick(pool: &[Column], chosen: &mut Vec<Column>) -> Option<f32> {
    let mut best: Option<(f32, Column)> = None;
    for column in pool {
        let mut gap = usize::MAX;
        for other in chosen.iter() {
            gap = gap.min(other.offset.abs_diff(column.offset));
        }
        let share = given_neighbour(column.share, gap);
        if gap > 0 && best.is_none_or(|best| share < best.0) {
            best = Some((share, *column));
        }
    }
    chosen.extend(best.map(|best| best.1));
    best.map(|best| best.0)
}

/// Bytes of one word go together, so a probe says less the nearer it is to another. Only square
/// roots are used, which round alike on every machine.
fn given_neighbour(share: f32, gap: usize) -> f32 {
    let root = share.sqrt();
    match gap {
        0 | 1 => root * root.sqrt().sqrt(),
        2 | 3 => root * root.sqrt(),
        usize::MAX => share,
        _ => root * root.sqrt() * root.sqrt().sqrt().sqrt(),
    }
}

/// The tightest byte test that passes all of `set`, and what it passes.
fn byte_test(set: ByteSet) -> (Test, ByteSet) {
    let (any, all) = set
        .bytes()
        .fold((0, 0xFF), |(any, all), byte| (any | byte, all & byte));
    let (fold, mut bits, mut passes) = (any ^ all, any ^ all, ByteSet::single(all));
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
