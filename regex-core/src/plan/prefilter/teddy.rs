//! Teddy: a prefilter for several unlike starts at once. Each is given a bucket, and a position
//! passes if all the probes agree on some bucket.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::frequency::Script;
use super::{
    Column, Nibbles, Prefilter, Probe, TABLE_PROBE_COST, Target, Test, class_probe, from_rows,
    given_neighbour, row,
};
use crate::analysis::Profile;
use crate::syntax::ByteSet;

/// A bit of a table's byte for each.
const BUCKETS_PER_GROUP: usize = 8;
/// Each count is a kernel of its own. Twelve groups cost about what a DFA's step does.
const GROUP_COUNTS: [usize; 5] = [1, 2, 4, 8, 12];
/// Further groups reuse the loads of the first.
const EXTRA_PROBE_COST: f32 = 0.025;
/// A probe beyond the shortest match needs padded loads, which cost a short text about one more probe.
const OUTSIDE_COST: f32 = TABLE_PROBE_COST;
/// The offsets that probes are chosen from: the length of a long word.
const REACH: usize = 10;
/// The offsets that decide which variants share a bucket: the length of a short one.
const SHARED_REACH: usize = 4;
/// One probe is a class probe, and past six a probe costs more than the candidates that it saves.
const PROBE_COUNTS: RangeInclusive<usize> = 2..=6;

/// What two nibble tables can say of one bucket: any of these high nibbles with any low one.
#[derive(Clone, Copy, Default, PartialEq)]
struct Cell {
    low: u16,
    high: u16,
}

impl Cell {
    fn of(set: ByteSet) -> Cell {
        let mut cell = Cell::default();
        for high in 0..16 {
            let row = row(set, high);
            cell.low |= row;
            cell.high |= u16::from(row != 0) << high;
        }
        cell
    }

    fn or(self, other: Cell) -> Cell {
        Cell {
            low: self.low | other.low,
            high: self.high | other.high,
        }
    }

    fn set(self) -> ByteSet {
        from_rows(|high| {
            if self.high >> high & 1 != 0 {
                self.low
            } else {
                0
            }
        })
    }
}

type Bucket = [Cell; REACH];

/// Remembers shares, since the same few cells are weighed again and again.
struct Scales {
    script: Script,
    known: BTreeMap<u32, f32>,
}

impl Scales {
    fn share(&mut self, cell: Cell) -> f32 {
        *self
            .known
            .entry(u32::from(cell.high) << 16 | u32::from(cell.low))
            .or_insert_with(|| self.script.share(cell.set()))
    }

    fn pass_rate(&mut self, cells: impl Iterator<Item = Cell>) -> f32 {
        cells
            .take(SHARED_REACH)
            .map(|cell| self.share(cell))
            .product()
    }
}

/// `guard` is a column before the position, which all variants share.
pub(super) fn choose(target: &Target, guard: Option<&Column>) -> Option<Prefilter> {
    let mut scales = Scales {
        script: target.script,
        known: BTreeMap::new(),
    };
    let mut best: Option<Prefilter> = None;
    for groups in GROUP_COUNTS {
        let buckets = fill(&target.variants, groups * BUCKETS_PER_GROUP, &mut scales);
        let own = with_buckets(&buckets, target, guard, &mut scales)?;
        // More groups pay only while false candidates cost more than three probes for each would.
        let is_last = buckets.len() < groups * BUCKETS_PER_GROUP
            || own.pass_rate * target.candidate_cost < 3.0 * groups as f32 * EXTRA_PROBE_COST;
        if best.as_ref().is_none_or(|best| own.cost < best.cost) {
            best = Some(own);
        }
        if is_last {
            break;
        }
    }
    best
}

/// Adds the most selective offset again and again, and keeps the cheapest number of them.
fn with_buckets(
    buckets: &[Bucket],
    target: &Target,
    guard: Option<&Column>,
    scales: &mut Scales,
) -> Option<Prefilter> {
    let extra_groups = buckets.len().div_ceil(BUCKETS_PER_GROUP).checked_sub(1)?;
    let shares: Vec<[f32; REACH]> = buckets
        .iter()
        .map(|bucket| bucket.map(|cell| scales.share(cell)))
        .collect();
    let (mut offsets, mut rates) = (Vec::<usize>::new(), vec![1.0; buckets.len()]);
    let total = |rates: &[f32]| rates.iter().sum::<f32>().min(1.0);
    let merit = |(offset, rates): &(usize, Vec<f32>)| {
        let edges = if target.covers(*offset as isize) || target.script.is_hostile {
            0.0
        } else {
            OUTSIDE_COST
        };
        total(rates) * target.candidate_cost + edges
    };
    let mut best = Prefilter {
        probes: Vec::new(),
        min_len: target.min_len,
        pass_rate: 1.0,
        cost: f32::INFINITY,
        thorough: None,
    };
    let (mut best_count, mut best_guard) = (0, None);
    while offsets.len() < *PROBE_COUNTS.end() {
        let with = |offset: usize| {
            let gap = offsets.iter().map(|chosen| chosen.abs_diff(offset)).min();
            let rates = rates
                .iter()
                .zip(&shares)
                .map(|(rate, shares)| rate * given_neighbour(shares[offset], gap));
            (offset, rates.collect::<Vec<f32>>())
        };
        let unused = (0..REACH).filter(|offset| !offsets.contains(offset));
        let offset;
        (offset, rates) = unused
            .map(with)
            .min_by(|one, other| merit(one).total_cmp(&merit(other)))?;
        offsets.push(offset);
        for guard in [None, guard]
            .into_iter()
            .filter(|_| PROBE_COUNTS.contains(&offsets.len()))
        {
            let pass_rate = total(&rates) * guard.map_or(1.0, |guard| guard.share);
            let cost = (offsets.len() + guard.iter().len()) as f32 * TABLE_PROBE_COST
                + (offsets.len() * extra_groups) as f32 * EXTRA_PROBE_COST
                + pass_rate * target.candidate_cost;
            if cost < best.cost {
                (best.cost, best.pass_rate, best_count, best_guard) =
                    (cost, pass_rate, offsets.len(), guard);
            }
        }
    }
    best.probes.extend(best_guard.map(class_probe));
    best.probes.extend(
        offsets[..best_count]
            .iter()
            .map(|&offset| probe(buckets, offset)),
    );
    Some(best)
}

/// Places the variants, likeliest first, each where it lets the fewest more positions pass.
fn fill(variants: &[Profile], count: usize, scales: &mut Scales) -> Vec<Bucket> {
    let possible = variants
        .iter()
        .filter(|variant| !variant.contains(&ByteSet::EMPTY));
    let cells = possible.map(|variant| {
        std::array::from_fn(|at| Cell::of(variant.get(at).copied().unwrap_or(ByteSet::ALL)))
    });
    let mut weighed: Vec<(f32, Bucket)> = cells
        .map(|cells: Bucket| (scales.pass_rate(cells.into_iter()), cells))
        .collect();
    if weighed.len() <= count {
        return weighed.into_iter().map(|variant| variant.1).collect();
    }
    weighed.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut buckets: Vec<(f32, Bucket)> = Vec::new();
    for (rate, cells) in weighed {
        let joined =
            |bucket: &Bucket| -> Bucket { std::array::from_fn(|at| bucket[at].or(cells[at])) };
        let options = buckets.iter().enumerate().map(|(index, (before, bucket))| {
            (
                scales.pass_rate(bucket.iter().zip(cells).map(|(one, other)| one.or(other)))
                    - before,
                index,
            )
        });
        match options.min_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((more, index)) if buckets.len() == count || more <= 1.5 * rate => {
                buckets[index] = (buckets[index].0 + more, joined(&buckets[index].1));
            }
            _ => buckets.push((rate, cells)),
        }
    }
    buckets.into_iter().map(|bucket| bucket.1).collect()
}

fn probe(buckets: &[Bucket], offset: usize) -> Probe {
    let mut tables = vec![Nibbles::default(); buckets.len().div_ceil(BUCKETS_PER_GROUP)];
    let mut passes = ByteSet::EMPTY;
    for (index, bucket) in buckets.iter().enumerate() {
        let (nibbles, bit) = (
            &mut tables[index / BUCKETS_PER_GROUP],
            index % BUCKETS_PER_GROUP,
        );
        let cell = bucket[offset];
        passes |= cell.set();
        for nibble in 0..16 {
            nibbles.low[nibble] |= ((cell.low >> nibble & 1) as u8) << bit;
            nibbles.high[nibble] |= ((cell.high >> nibble & 1) as u8) << bit;
        }
    }
    Probe {
        offset: offset as isize,
        test: Test::Teddy(tables),
        passes,
    }
}
