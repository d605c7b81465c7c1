//! A rough model of how often bytes occur, in a mix of prose, source code and logs.
//!
//! It only ranks probes. A wrong guess costs speed until the search hands over, never an answer.

use crate::syntax::{ByteSet, Class, Node};

/// Occurrences in 10,000 bytes, by tier.
const TIERS: [(&[u8], f32); 12] = [
    (b" ", 1500.0),
    (b"e", 800.0),
    (b"taoins", 520.0),
    (b"rl", 380.0),
    (b"hdu\n", 260.0),
    (b"cmfp.", 170.0),
    (b"gwy,_01<>", 120.0),
    (b"b2()'\"-/:=", 75.0),
    (b"vk3456789IT", 50.0),
    (b"xASECRNO\t;[]{}", 28.0),
    (b"LDMPHWBFY?!*#\r", 16.0),
    (b"jqzGUVK\\+&", 8.0),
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

/// A pattern with a zero byte is for binary data, of which about this much is zeros.
const ZEROS: f32 = 0.3;
/// The share of each byte in a text of a few symbols, such as DNA.
const HOSTILE: f32 = 0.2;

/// A class of at most so many bytes, such as the hexadecimal digits, is the alphabet of some texts.
const MAX_ALPHABET: u32 = 22;
/// The first bytes of the characters that take two, and of kana and ideographs, as in `Script::leads`.
const SHORT_LEADS: u64 = u32::MAX as u64;
const EAST_ASIAN_LEADS: u64 = 0x7F << (0xE3 - 0xC0);
/// The first of the unified ideographs.
const IDEOGRAPH: u32 = 0x4E00;

/// Whether some texts have little but members of `class`. Digits and white space come in short runs.
pub fn is_alphabet(class: &Class) -> bool {
    let bytes = class.first_bytes();
    (4..=MAX_ALPHABET).contains(&bytes.len()) && bytes.bytes().any(|own| own.is_ascii_alphabetic())
}

/// The kind of text that a pattern is likely to meet.
#[derive(Clone, Copy, Debug)]
pub struct Script {
    /// Bit `b` is set if the pattern asks for a script in which characters start with the byte `0xC0 + b`.
    leads: u64,
    /// That is Chinese or Japanese, which put no spaces between words.
    is_unspaced: bool,
    /// The pattern names the zero byte.
    is_binary: bool,
    pub is_hostile: bool,
}

impl Script {
    pub const ASCII: Script = Script {
        leads: 0,
        is_unspaced: false,
        is_binary: false,
        is_hostile: false,
    };

    pub fn of(root: &Node) -> Script {
        let mut script = Script::ASCII;
        root.walk(&mut |node| match node {
            Node::Class(class) if class.is_wide() && class.first_bytes().low == 0 => {
                let leads = (class.first_bytes().high >> 64) as u64;
                let is_east_asian = leads & EAST_ASIAN_LEADS != 0;
                // An alphabet lies on both sides of a boundary between leads.
                script.leads |= leads | (leads << 1 | leads >> 1) & SHORT_LEADS;
                script.leads |= if is_east_asian { EAST_ASIAN_LEADS } else { 0 };
                script.is_unspaced |= is_east_asian && leads & SHORT_LEADS == 0;
            }
            Node::Class(class) => script.is_binary |= class.only_member() == Some(0),
            _ => {}
        });
        script
    }

    /// Whether the text will be full of characters outside ASCII.
    pub fn is_wide(self) -> bool {
        self.leads != 0
    }

    /// Whether a run of `class` goes on from one word to the next.
    pub fn spans_words(self, class: &Class) -> bool {
        class.contains(u32::from(b' ')) || self.fills_phrases(class)
    }

    /// Whether it does so because the words have nothing between them.
    pub fn fills_phrases(self, class: &Class) -> bool {
        self.is_unspaced && class.contains(IDEOGRAPH)
    }

    /// A text in which no byte is rare.
    pub fn hostile(self) -> Script {
        Script {
            is_hostile: true,
            ..self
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
        let [own, other] = [self.leads, !self.leads]
            .map(|leads| ((set.high >> 64) as u64 & leads).count_ones() as f32);
        let high = match self.is_wide() {
            false => 0.0001 * (other + continuations),
            // Once one probe has found a character's boundary, the next lead byte is no surprise.
            true => (0.45 * own + 0.015 * other).min(0.9) + (0.025 * continuations).min(0.9),
        };
        let mut share = ascii + high;
        if self.is_binary && set.contains(0) {
            share += ZEROS;
        }
        if self.is_hostile {
            share = share.max((HOSTILE * (set.len() as f32).sqrt()).min(0.95));
        }
        share.min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    #[test]
    fn letters_span_words_only_where_the_pattern_is_for_a_script_without_spaces() {
        let Node::Class(letters) = tree(r"\w") else {
            panic!("not a class");
        };
        let spans = |source| Script::of(&tree(source)).spans_words(&letters);
        assert!(spans(r"\w+学") && spans(r"\p{Han}") && !spans(r"\w+да") && !spans(r"\p{Greek}"));
    }
}
