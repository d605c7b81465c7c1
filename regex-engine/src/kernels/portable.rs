//! The kernels without vector instructions: bytes are compared a word at a time, and classes looked
//! up in their tables.

#![allow(
    dead_code,
    reason = "where there are vectors, only tests ask for a twin"
)]

use super::prefilter::KernelShape;
use super::{Candidates, Members, Prefilter};
use crate::kernels::probe::Probe;
use crate::table::corrupt;
use crate::table::probe::Shape;

/// The widest integer that the target handles in one instruction.
#[cfg(any(target_pointer_width = "64", target_family = "wasm"))]
type Word = u64;
#[cfg(not(any(target_pointer_width = "64", target_family = "wasm")))]
type Word = u32;

const WORD_BYTES: usize = size_of::<Word>();
/// One in each byte.
const ONES: Word = Word::MAX / 0xFF;
/// The loop over these is unrolled, and a 32-bit processor often has little flash.
const BLOCK_WORDS: usize = WORD_BYTES / 2;
/// The positions that a prefilter tests at once.
const BLOCK: usize = BLOCK_WORDS * WORD_BYTES;

/// See [`Members::run_until`].
#[inline]
pub fn run(members: impl Members, haystack: &[u8], mut at: usize, limit: usize) -> usize {
    let limit = limit.min(haystack.len());
    while at < limit && members.contains(haystack[at]) {
        at += 1;
    }
    at
}

/// See [`Members::run_back_to`].
#[inline]
pub fn run_back(members: impl Members, haystack: &[u8], floor: usize, mut at: usize) -> usize {
    while at > floor && at <= haystack.len() && members.contains(haystack[at - 1]) {
        at -= 1;
    }
    at
}

/// See [`super::prefilter::Kernel`].
pub fn prefilter<S: KernelShape>(
    filter: &Prefilter<'_>,
    haystack: &[u8],
    mut at: usize,
) -> Candidates {
    let shape = filter.shape_in::<S>();
    let probes = part(filter.records, 0, shape.records() * Probe::LEN);
    let end = (haystack.len() + 1).saturating_sub(filter.min_len);
    while at < end {
        // All that the probes of a block read, unless some of it is outside the haystack.
        let window = haystack
            .get(at.wrapping_sub(filter.behind)..)
            .and_then(|rest| rest.get(..filter.furthest + BLOCK));
        let (mask, lanes) = match window {
            Some(window) if end - at >= BLOCK => (test_block(probes, shape, window), BLOCK),
            _ => (filter.passes(shape, haystack, at).into(), 1),
        };
        at += lanes;
        if mask != 0 {
            return Candidates {
                end: at,
                mask: u64::from(mask) << (64 - lanes),
            };
        }
    }
    Candidates { end, mask: 0 }
}

/// Indexing would bring the 2 kB that format its panic into a bare-metal program.
#[inline(always)]
fn part(bytes: &[u8], start: usize, len: usize) -> &[u8] {
    let part = bytes.get(start..).and_then(|rest| rest.get(..len));
    part.unwrap_or_else(|| corrupt())
}

/// A bit for each position of a block that passes. Each probe after the first kind is asked only
/// about the positions that are left.
#[inline(always)]
fn test_block(probes: &[u8], shape: Shape, window: &[u8]) -> u32 {
    let probe = |index| Probe::at(probes, index);
    let bytes_of = |index| part(window, probe(index).offset(), BLOCK);
    let mut mask = u32::MAX >> (32 - BLOCK);
    if shape.bytes > 0 {
        let mut mismatches = [0; BLOCK_WORDS];
        for index in 0..shape.bytes {
            let fold = ONES * Word::from(probe(index).low()[0]);
            let value = ONES * Word::from(probe(index).high()[0]);
            for (mismatch, bytes) in mismatches
                .iter_mut()
                .zip(bytes_of(index).chunks_exact(WORD_BYTES))
            {
                let word = Word::from_le_bytes(bytes.try_into().unwrap_or_default());
                *mismatch |= (word | fold) ^ value;
            }
        }
        mask = zero_bytes(mismatches);
    }
    // A counted repetition has one class at many offsets, and one look at the window serves them all.
    let is_as_first =
        |index| (probe(index).low(), probe(index).high()) == (probe(0).low(), probe(0).high());
    let is_repeated = shape.bytes == 0 && shape.classes > 2 && window.len() <= 64 && is_as_first(1);
    let members = is_repeated.then(|| {
        let add = |all: u64, &byte: &u8| all << 1 | u64::from(probe(0).bits(byte) != 0);
        window.iter().rfold(0, add)
    });
    for index in shape.bytes..shape.bytes + shape.classes {
        let bytes = bytes_of(index);
        let passes = |lane: usize| probe(index).bits(bytes[lane]) != 0;
        mask = match members.filter(|_| is_as_first(index)) {
            Some(members) => mask & (members >> probe(index).offset()) as u32,
            None if index == 0 => all_that(passes),
            None => those_that(mask, passes),
        };
    }
    let mut agreed = 0;
    for group in 0..shape.groups {
        let first = shape.bytes + shape.classes;
        let (mut buckets, mut live) = ([0; BLOCK], 0);
        // The first two probes rule out most lanes, and cost less than a branch for each would.
        let second = first + usize::from(shape.teddy > 1);
        let [one, other] = [first, second].map(|index| probe(index + group * shape.teddy));
        let pairs = bytes_of(first).iter().zip(bytes_of(second));
        for (bucket, (&byte, &later)) in buckets.iter_mut().zip(pairs).rev() {
            *bucket = one.bits(byte) & other.bits(later);
            live = live << 1 | u32::from(*bucket != 0);
        }
        agreed |= those_that(live & mask & !agreed, |lane| {
            let narrow = |live: u8, index: usize| {
                live & probe(index + group * shape.teddy).bits(bytes_of(index)[lane])
            };
            (second + 1..shape.loads()).fold(buckets[lane], narrow) != 0
        });
    }
    if shape.groups > 0 { agreed } else { mask }
}

#[inline(always)]
fn all_that(passes: impl Fn(usize) -> bool) -> u32 {
    (0..BLOCK).rfold(0, |mask, lane| mask << 1 | u32::from(passes(lane)))
}

#[inline(always)]
fn those_that(mut untested: u32, passes: impl Fn(usize) -> bool) -> u32 {
    let mut mask = 0;
    while untested != 0 {
        let lane = untested.trailing_zeros() as usize % BLOCK;
        mask |= u32::from(passes(lane)) << lane;
        untested &= untested - 1;
    }
    mask
}

/// A bit for each byte of the little-endian `words` that is zero.
#[inline(always)]
fn zero_bytes(words: [Word; BLOCK_WORDS]) -> u32 {
    const TOPS: Word = ONES << 7;
    /// A product with it has the lowest bit of each byte, in order, in its highest bits.
    const GATHER: Word =
        (0x0102_0408_1020_4080_u64 >> (64 - Word::BITS) << (8 - WORD_BYTES)) as Word;
    // A borrow can mark the byte after a zero too, so this says only whether there is one.
    let borrows = words
        .iter()
        .fold(0, |any, word| any | word.wrapping_sub(ONES) & !word);
    if borrows & TOPS == 0 {
        return 0;
    }
    words.iter().rfold(0, |mask, word| {
        let zeros = !(((word & !TOPS) + !TOPS) | word) & TOPS;
        let gathered = (zeros >> 7).wrapping_mul(GATHER) >> (Word::BITS as usize - WORD_BYTES);
        mask << WORD_BYTES | u32::from(gathered as u8)
    })
}
