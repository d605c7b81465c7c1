//! Builds the filter and the hash table of some literals.

use alloc::vec;
use alloc::vec::Vec;

use super::{BUCKETS, ENTRY_BYTES, Literal, key_mask, slot_of};
use crate::table::Writer;
use crate::table::grams::{OFFSETS, gram_hash};

/// More literals than this have most of the trigrams that a text does.
const MAX_FOR_TRIGRAMS: usize = 6000;
/// The sizes of a filter, in entries. The middle one fills most of a first-level cache.
const LEAST_GRAMS: usize = 1 << 10;
const CACHED_GRAMS: usize = 1 << 13;
const MOST_GRAMS: usize = 1 << 16;
/// A literal that only one gram stands for lets through a position in so many, by collision.
const GRAMS_PER_LONE_GRAM: usize = 512;
const MAX_PADDED: usize = 3;
/// Up to this size the hash table is kept mostly empty, so that a false candidate meets no entry.
const MOST_SPARE_SLOTS: usize = 1 << 13;

/// The table that [`super::Literals::new`] reads, for literals that are not empty, with their tags.
pub(crate) fn write(literals: &[(Literal, u32)]) -> Vec<u8> {
    let mut counts = [0; Literal::MAX_LEN + 1];
    literals
        .iter()
        .for_each(|(literal, _)| counts[literal.len] += 1);
    let shortest = counts
        .iter()
        .position(|&count| count > 0)
        .unwrap_or(Literal::MAX_LEN);
    let gram_len = if counts[3] > 0 && literals.len() <= MAX_FOR_TRIGRAMS {
        3
    } else {
        4
    };
    let lengths = bucket_lengths(&counts);
    let short_buckets = (0..BUCKETS)
        .filter(|&bucket| usize::from(lengths[bucket]) < gram_len)
        .fold(0u8, |bits, bucket| bits | 1 << bucket);

    // A bucket has no say at an offset where its literals have no whole gram.
    let mut blank = [0u8; OFFSETS];
    for (bucket, &len) in lengths.iter().enumerate() {
        for offset in (0..OFFSETS).filter(|offset| offset + gram_len <= len.into()) {
            blank[OFFSETS - 1 - offset] |= 1 << bucket;
        }
    }
    let size_for = |lone: usize| (lone * GRAMS_PER_LONE_GRAM).clamp(LEAST_GRAMS, CACHED_GRAMS);
    let size = size_for(counts[gram_len])
        .max(4 * literals.len())
        .min(MOST_GRAMS);
    let mut grams = blank.repeat(size.next_power_of_two());
    let mut short_grams = match counts[..gram_len].iter().sum() {
        0 => Vec::new(),
        count => {
            let size = size_for(count + 8 * counts[1])
                .max(16 * count)
                .min(MOST_GRAMS);
            [0, 0, 0, short_buckets].repeat(size.next_power_of_two())
        }
    };
    // A few single bytes are entered with every second byte, so that the others keep theirs.
    let short_len = if counts[1] <= MAX_PADDED && counts[2] > 0 {
        2
    } else {
        shortest
    };
    let (gram_mask, short_mask) = (key_mask(gram_len) as u32, key_mask(short_len) as u32);
    let mut buckets_of_len: [Vec<usize>; Literal::MAX_LEN + 1] = Default::default();
    (0..BUCKETS).for_each(|bucket| buckets_of_len[usize::from(lengths[bucket])].push(bucket));
    for (literal, _) in literals {
        // Literals that start alike share a bucket, which keeps the others' grams few.
        let buckets = &buckets_of_len[literal.len];
        let start = literal.value as u32 & key_mask(2) as u32;
        let bit = 1u8 << buckets[gram_hash(start) % buckets.len()];
        if literal.len < gram_len {
            for padding in 0..if literal.len < short_len { 256 } else { 1 } {
                let gram = (literal.value as u32 | padding << 8) & short_mask;
                let index = gram_hash(gram) & (short_grams.len() - 4);
                short_grams[index + OFFSETS - 1] &= !bit;
            }
        }
        let mut offset = 0;
        while offset < OFFSETS && offset + gram_len <= literal.len {
            let gram = (literal.value >> (8 * offset)) as u32 & gram_mask;
            let index = gram_hash(gram) & (grams.len() - 4);
            grams[index + OFFSETS - 1 - offset] &= !bit;
            offset += 1;
        }
    }
    let filters = Writer::default()
        .number(gram_mask as usize)
        .bytes(&grams)
        .number(short_mask as usize)
        .bytes(&short_grams)
        .number(shortest)
        .bytes(&lengths);
    write_hash_table(filters, literals).0
}

/// A bucket for each length that occurs, and the rest for the most crowded lengths.
fn bucket_lengths(counts: &[usize; Literal::MAX_LEN + 1]) -> [u8; BUCKETS] {
    let mut shares = [0; Literal::MAX_LEN + 1];
    [(); BUCKETS].map(|()| {
        let load = |&len: &usize| {
            (
                counts[len] > 0 && shares[len] == 0,
                counts[len] / (shares[len] + 1),
                counts[len],
            )
        };
        let len = (1..=Literal::MAX_LEN).max_by_key(load).unwrap_or(1);
        shares[len] += 1;
        len as u8
    })
}

fn write_hash_table(writer: Writer, literals: &[(Literal, u32)]) -> Writer {
    let roomy = (4 * literals.len()).clamp(16, MOST_SPARE_SLOTS);
    let bits = literals.len().max(roomy).next_power_of_two().ilog2() as usize;
    let slot = |literal: &Literal| slot_of(literal.value & key_mask(literal.len), 64 - bits);
    let mut slots = vec![0u32; (1 << bits) + 1];
    literals
        .iter()
        .for_each(|(literal, _)| slots[slot(literal)] += 1);
    (1..slots.len()).for_each(|index| slots[index] += slots[index - 1]);
    // Each slot fills from its end, so its entries keep their order and its number becomes its start.
    let mut entries = vec![0; literals.len() * ENTRY_BYTES];
    for (literal, tag) in literals.iter().rev() {
        let index = &mut slots[slot(literal)];
        *index -= 1;
        let entry = &mut entries[*index as usize * ENTRY_BYTES..][..ENTRY_BYTES];
        entry[..8].copy_from_slice(&literal.value.to_le_bytes());
        entry[8..16].copy_from_slice(&literal.mask.to_le_bytes());
        entry[16..].copy_from_slice(&tag.to_le_bytes());
    }
    writer.number(64 - bits).numbers(&slots, 4).bytes(&entries)
}
