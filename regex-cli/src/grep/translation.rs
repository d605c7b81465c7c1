//! A pattern respelt in this crate's syntax, with the way back to what the user wrote.

use std::ops::Range;

/// The characters that need a backslash to be literal.
pub const SPECIAL: &str = r"\.+*?()|[]{}^$";

#[derive(Default)]
pub struct Translation {
    pub text: String,
    /// The parts that were not copied, in order.
    edits: Vec<Edit>,
    /// How much of the user's pattern `text` stands for.
    read: usize,
    /// What is allowed, but probably a slip.
    pub warnings: Vec<String>,
}

struct Edit {
    written: Range<usize>,
    translated: Range<usize>,
}

impl Translation {
    /// A pattern that matches exactly `literal`.
    pub fn of_literal(literal: &[u8]) -> Translation {
        let mut translation = Translation::default();
        for chunk in literal.utf8_chunks() {
            for character in chunk.valid().chars() {
                translation.literal(character.len_utf8(), character);
            }
            for byte in chunk.invalid() {
                translation.replace(1, &format!(r"(?-u:\x{byte:02X})"));
            }
        }
        translation
    }

    /// The offset in the user's pattern of what comes next.
    pub fn position(&self) -> usize {
        self.read
    }

    /// The next `length` bytes of the user's pattern.
    pub fn span(&self, length: usize) -> Range<usize> {
        self.read..self.read + length
    }

    /// Adds the next part of the user's pattern as it is.
    pub fn copy(&mut self, part: &str) {
        self.text += part;
        self.read += part.len();
    }

    /// Adds `text` for the next `length` bytes of the user's pattern.
    pub fn replace(&mut self, length: usize, text: &str) {
        self.edits.push(Edit {
            written: self.span(length),
            translated: self.text.len()..self.text.len() + text.len(),
        });
        self.text += text;
        self.read += length;
    }

    /// Adds a literal `character` for the next `length` bytes of the user's pattern.
    pub fn literal(&mut self, length: usize, character: char) {
        if SPECIAL.contains(character) {
            self.replace(length, &format!(r"\{character}"));
        } else if length == character.len_utf8() {
            self.copy(character.encode_utf8(&mut [0; 4]));
        } else {
            self.replace(length, character.encode_utf8(&mut [0; 4]));
        }
    }

    /// The part of the user's pattern that `span` of the text came from.
    pub fn written_span(&self, span: Range<usize>) -> Range<usize> {
        let start = self.written_byte(span.start).start;
        if span.is_empty() {
            return start..start;
        }
        start..self.written_byte(span.end - 1).end
    }

    fn written_byte(&self, offset: usize) -> Range<usize> {
        let copied_from = match self
            .edits
            .iter()
            .rfind(|edit| edit.translated.start <= offset)
        {
            Some(edit) if offset < edit.translated.end => return edit.written.clone(),
            Some(edit) => edit.written.end + (offset - edit.translated.end),
            None => offset,
        };
        copied_from..copied_from + 1
    }
}
