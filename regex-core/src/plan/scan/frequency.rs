//! A rough model of how often bytes occur, in a mix of prose, source code and logs.
//!
//! It only ranks probes. A wrong guess costs speed until the search hands over, never an answer.

use crate::syntax::ByteSet;

/// Occurrences in 10,000 bytes, by tier.
const TIERS: [(&[u8], f32); 12] = [
    (b" ", 1500.0),
    (b"e", 800.0),
    (b"taoins", 520.0),
    (b"rl", 380.0),
    (b"hdu\n", 260.0),
    (b"cmfp.", 170.0),
    (b"gwy,_01", 120.0),
    (b"b2()'\"-/:=", 75.0),
    (b"vk3456789IT", 50.0),
    (b"xASECRNO\t", 28.0),
    (b"LDMPHWBFY?!;[]*#\r", 16.0),
    (b"jqzGUVK{}<>\\+&", 8.0),
];
const RARE: f32 = 3.0;
const CONTROL: f32 = 0.2;

static ASCII: [f32; 128] = {
    let mut shares = [CONTROL / 10_000.0; 128];
    let mut byte = 0x20;
    while byte < 0x7F {
        shares[byte] = RARE / 10_000.0;
        byte += 1;
    }
    let mut tier = 0;
    while tier < TIERS.len() {
        let (bytes, count) = TIERS[tier];
        let mut index = 0;
        while index < bytes.len() {
            shares[bytes[index] as usize] = count / 10_000.0;
            index += 1;
        }
        tier += 1;
    }
    shares
};

/// The share of bytes that are in `set`.
pub fn share(set: ByteSet) -> f32 {
    // Summing over the smaller side keeps this quick for the large sets.
    let is_large = set.low.count_ones() > 64;
    let (mut rest, mut sum) = (if is_large { !set.low } else { set.low }, 0.0);
    while rest != 0 {
        sum += ASCII[rest.trailing_zeros() as usize];
        rest &= rest - 1;
    }
    let ascii = if is_large {
        (1.0 - sum).max(0.05)
    } else {
        sum.min(0.95)
    };
    let (continuations, leads) = (
        (set.high as u64).count_ones() as f32,
        ((set.high >> 64) as u64).count_ones() as f32,
    );
    // A pattern that spells out other scripts will meet text in them, where a few lead bytes make
    // up much of the text. One that merely allows them, as `\w` does, mostly meets ASCII.
    let high = if set.low == 0 {
        (0.15 * leads).min(0.45) + (0.015 * continuations).min(0.55)
    } else {
        0.0001 * (leads + continuations)
    };
    (ascii + high).min(1.0)
}
