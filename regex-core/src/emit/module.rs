//! The items written so far, and the literals that they are made of.

use std::collections::HashMap;

use crate::syntax::{ByteSet, Class, Haystack};

pub(super) struct Module {
    pub haystack: Haystack,
    pub source: String,
    pub byte_types: HashMap<ByteSet, String>,
    pub class_types: HashMap<Class, String>,
    names: usize,
}

impl Module {
    pub fn new(haystack: Haystack) -> Module {
        Module {
            haystack,
            source: String::new(),
            byte_types: HashMap::new(),
            class_types: HashMap::new(),
            names: 0,
        }
    }

    /// A name that nothing else in the module has.
    pub fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn item(&mut self, item: &str) {
        self.source.push_str(item);
        self.source.push('\n');
    }

    /// Defines a constant, and returns its name.
    pub fn constant(&mut self, stem: &str, ty: &str, value: &str) -> String {
        let name = self.name(stem);
        self.item(&format!("const {name}: {ty} = {value};"));
        name
    }
}

/// A byte string literal.
pub(super) fn bytes(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let (mut text, mut len, mut index) = (vec![0; 4 * bytes.len()], 0, 0);
    let out: &mut [u8] = &mut text;
    // Tables have up to millions of bytes, so this loop calls nothing.
    while index < bytes.len() {
        let byte = bytes[index];
        if matches!(byte, b' '..0x7F) && byte != b'"' && byte != b'\\' {
            out[len] = byte;
            len += 1;
        } else {
            (out[len], out[len + 1]) = (b'\\', b'x');
            (out[len + 2], out[len + 3]) = (DIGITS[byte as usize >> 4], DIGITS[byte as usize & 15]);
            len += 4;
        }
        index += 1;
    }
    format!(
        "b\"{}\"",
        str::from_utf8(&text[..len]).expect("only ASCII was written")
    )
}

/// A byte string of little-endian numbers, each `width` bytes long.
pub(super) fn numbers(numbers: &[u32], width: usize) -> String {
    let mut table = vec![0; numbers.len() * width];
    let (out, mut index): (&mut [u8], _) = (&mut table, 0);
    while index < out.len() {
        out[index] = (numbers[index / width] >> (8 * (index % width))) as u8;
        index += 1;
    }
    bytes(&table)
}

/// A count, where `None` stands for no limit.
pub(super) fn limit(max: Option<usize>) -> String {
    max.map_or("usize::MAX".into(), |max| max.to_string())
}
