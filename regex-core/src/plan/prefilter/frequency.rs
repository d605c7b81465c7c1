//! A rough model of how often bytes occur, in a mix of prose, source code and logs.
//!
//! It only ranks probes. A wrong guess costs speed until the search hands over, never an answer.

use crate::syntax::{ByteSet, Node};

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

/// The kind of text that a pattern is likely to meet.
#[derive(Clone, Copy)]
pub enum Script {
    /// The pattern at most allows other characters, as `\w` does.
    Ascii,
    /// The pattern asks for other characters, so the text will be full of their lead bytes.
    Other,
}

impl Script {
    pub fn of(root: &Node) -> Script {
        let is_other =
            |node: &Node| matches!(node, Node::Class(class) if class.first_bytes().low == 0);
        if root.any(is_other) {
            Script::Other
        } else {
            Script::Ascii
        }
    }

    /// The share of bytes that are in `set`.
    pub fn share(self, set: ByteSet) -> f32 {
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
        let continuations = (set.high as u64).count_ones() as f32;
        let leads = ((set.high >> 64) as u64).count_ones() as f32;
        let high = match self {
            Script::Ascii => 0.0001 * (leads + continuations),
            // Once one probe has found a character's boundary, the next lead byte is no surprise.
            Script::Other => (0.45 * leads).min(0.9) + (0.025 * continuations).min(0.9),
        };
        (ascii + high).min(1.0)
    }
}
