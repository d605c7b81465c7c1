//! What a pattern asks for that the reading of a file can put out of its reach.

/// A guess from a pattern's text. It decides which warnings are worth looking for, and never
/// which lines match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mentions {
    pub(super) beyond_ascii: BeyondAscii,
    pub(super) carriage_return: bool,
    pub(super) byte_order_mark: bool,
}

/// Which characters outside ASCII can be part of a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum BeyondAscii {
    #[default]
    Nothing,
    /// Broad classes, such as `.` and `\w`.
    Classes,
    /// Particular characters or scripts.
    Characters,
}

impl Mentions {
    /// For a matcher that has no pattern to read.
    pub(super) const UNKNOWN: Mentions = Mentions {
        beyond_ascii: BeyondAscii::Classes,
        carriage_return: false,
        byte_order_mark: false,
    };

    /// For a pattern that is plain text.
    pub fn in_literal(text: &[u8]) -> Mentions {
        let mut mentions = Mentions::default();
        // Text that is not UTF-8 stands for its bytes.
        for character in std::str::from_utf8(text).unwrap_or_default().chars() {
            mentions.add_character(character.into());
        }
        mentions
    }

    /// For a pattern in any of grep's syntaxes.
    pub fn in_pattern(pattern: &str) -> Mentions {
        let mut mentions = Mentions::in_literal(pattern.as_bytes());
        let names_bytes = pattern.contains("(?-u");
        let mut rest = pattern.as_bytes();
        while let [first, tail @ ..] = rest {
            match (first, tail) {
                (b'\\', [b'r' | b'R', ..]) => mentions.carriage_return = true,
                (b'\\', [b'p' | b'P', ..]) => mentions.widen(BeyondAscii::Characters),
                (b'\\', [letter @ (b'x' | b'u' | b'U'), digits @ ..]) => {
                    match hexadecimal(*letter, digits) {
                        Some(0x80..=0xFF) if names_bytes => {}
                        code => mentions.add_character(code.unwrap_or(0)),
                    }
                }
                (b'\\', [b'w' | b'W' | b's' | b'S' | b'd' | b'D' | b'B', ..])
                | (b'[', [b'^' | b':', ..])
                | (b'(', [b'?', b'b', ..])
                | (b'.', _) => mentions.widen(BeyondAscii::Classes),
                _ => {}
            }
            rest = &tail[usize::from(*first == b'\\').min(tail.len())..];
        }
        if pattern.starts_with("(?-u)") && pattern.is_ascii() && !pattern.contains("(?u") {
            mentions.beyond_ascii = BeyondAscii::Nothing;
        }
        mentions.carriage_return |= pattern.contains("[:cntrl:]");
        mentions.byte_order_mark |= pattern.to_ascii_lowercase().contains(r"\xef\xbb\xbf");
        mentions
    }

    /// What either pattern mentions.
    pub fn or(self, other: Mentions) -> Mentions {
        Mentions {
            beyond_ascii: self.beyond_ascii.max(other.beyond_ascii),
            carriage_return: self.carriage_return || other.carriage_return,
            byte_order_mark: self.byte_order_mark || other.byte_order_mark,
        }
    }

    fn add_character(&mut self, code: u32) {
        match code {
            0x0D => self.carriage_return = true,
            0xFEFF => self.byte_order_mark = true,
            0x80.. => self.widen(BeyondAscii::Characters),
            _ => {}
        }
    }

    fn widen(&mut self, to: BeyondAscii) {
        self.beyond_ascii = self.beyond_ascii.max(to);
    }
}

/// The code that follows `\x`, `\u` or `\U`.
fn hexadecimal(letter: u8, text: &[u8]) -> Option<u32> {
    let digits = match (text, letter) {
        ([b'{', rest @ ..], _) => rest.split(|&byte| byte == b'}').next()?,
        (_, b'x') => text.get(..2)?,
        (_, b'u') => text.get(..4)?,
        _ => text.get(..8)?,
    };
    u32::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
}
