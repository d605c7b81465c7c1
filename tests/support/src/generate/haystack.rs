//! Haystacks that hold matches, near misses and noise, on both sides of vector blocks.

use super::pattern::Dialect;
use super::vocabulary::{COMMON_CHARACTERS, INVALID_UTF8, MORE_CHARACTERS};
use super::{Rng, pick};
use crate::Kind;

/// The widths that scans work in.
const BLOCKS: &[usize] = &[16, 32, 64, 64, 128];

/// Haystacks made from texts that are likely to match, and from the texts of the pattern's pieces.
pub(super) fn around(
    samples: &[Vec<u8>],
    pieces: &[Vec<u8>],
    rng: &mut Rng,
    dialect: Dialect,
) -> Vec<Vec<u8>> {
    let mut haystacks = vec![Vec::new()];
    for _ in 0..4 {
        let sample = &samples[rng.usize(..samples.len())];
        haystacks.push(sample.clone());
        haystacks.push(damaged(sample, rng, dialect));
    }
    for count in [3, 6, 12, 40] {
        let mut mixed = Vec::new();
        for _ in 0..count {
            let sample = &samples[rng.usize(..samples.len())];
            mixed.extend(match rng.u8(..4) {
                0 if mixed.len() < 200 => sample.clone(),
                1 if mixed.len() < 200 => damaged(sample, rng, dialect),
                _ => noise(rng, dialect).to_vec(),
            });
        }
        haystacks.push(mixed);
    }
    for _ in 0..4 {
        let middle = haystacks[rng.usize(1..12)].clone();
        let filler = pick(rng, &["~", " ", "a", "\n", "ж"]);
        haystacks.push(padded(&middle, filler, rng));
    }
    for count in [2, 3, 5, 9].into_iter().filter(|_| !pieces.is_empty()) {
        let piece = |_| &pieces[rng.usize(..pieces.len())][..];
        haystacks.push(Vec::from_iter((0..count).map(piece)).concat());
    }
    // A match inside the start of another makes a search give up a path late.
    let (one, other) = (&samples[0], &samples[rng.usize(..samples.len())]);
    let cut = dialect.kind().boundary_from(one, rng.usize(..=one.len()));
    haystacks.push([&one[..cut], other].concat());
    // Many near misses in a row run the account into debt, and bring in the factors and the fallback.
    if !pieces.is_empty() {
        let miss = match rng.bool() {
            true => damaged(other, rng, dialect),
            false => pieces[rng.usize(..pieces.len())].clone(),
        };
        if matches!(dialect, Dialect::Regular(_)) {
            haystacks.push([&miss.repeat(150 / miss.len().max(1) + 1), &one[..]].concat());
        }
    }
    haystacks
}

fn noise(rng: &mut Rng, dialect: Dialect) -> &'static [u8] {
    if dialect.kind() == Kind::Bytes && rng.u8(..5) == 0 {
        return pick(rng, INVALID_UTF8);
    }
    dialect
        .pick(rng, COMMON_CHARACTERS, MORE_CHARACTERS)
        .as_bytes()
}

/// The sample cut short, or with one place changed.
fn damaged(sample: &[u8], rng: &mut Rng, dialect: Dialect) -> Vec<u8> {
    let boundary = |at| dialect.kind().boundary_from(sample, at).min(sample.len());
    let at = boundary(rng.usize(..=sample.len()));
    let (before, after) = (&sample[..at], &sample[boundary(at + 1)..]);
    match rng.u8(..5) {
        0 => before.to_vec(),
        1 => [before, after].concat(),
        2 => [before, noise(rng, dialect), after].concat(),
        3 => [before, noise(rng, dialect), &sample[at..]].concat(),
        _ => [before, &sample[at..].to_ascii_uppercase()].concat(),
    }
}

/// Puts filler on both sides, so that `middle` touches or straddles the end of a vector block.
pub fn padded(middle: &[u8], filler: &str, rng: &mut Rng) -> Vec<u8> {
    let before = pick(rng, BLOCKS).saturating_sub(rng.usize(..=middle.len()));
    let after = pick(rng, &[0, 1, 7, 33, 70]);
    let fill = |bytes: usize| filler.repeat(bytes.div_ceil(filler.len()));
    [fill(before).as_bytes(), middle, fill(after).as_bytes()].concat()
}

/// Cuts the input at random, into pieces of at most `longest` bytes. Some are empty.
pub fn chunks<'a>(mut input: &'a [u8], longest: usize, rng: &mut Rng) -> Vec<&'a [u8]> {
    let mut chunks = Vec::new();
    while !input.is_empty() {
        let (chunk, rest) = input.split_at(rng.usize(..=longest.min(input.len())));
        chunks.push(chunk);
        input = rest;
    }
    chunks
}
