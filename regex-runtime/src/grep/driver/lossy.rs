//! Output for a console that refuses what is not UTF-8, as that of Windows does.

use std::io::{self, Write};
use std::vec::Vec;

/// Writes U+FFFD for each invalid sequence, if it `is_console`.
pub(super) struct Lossy<W> {
    output: W,
    is_console: bool,
    /// The last write may have ended inside a character.
    unfinished: Vec<u8>,
}

impl<W: Write> Lossy<W> {
    pub fn new(output: W, is_console: bool) -> Self {
        Lossy {
            output,
            is_console,
            unfinished: Vec::new(),
        }
    }
}

impl<W: Write> Write for Lossy<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_console {
            return self.output.write(bytes);
        }
        let all = [&std::mem::take(&mut self.unfinished), bytes].concat();
        let mut chunks = all.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            self.output.write_all(chunk.valid().as_bytes())?;
            match chunk.invalid() {
                [] => {}
                last if chunks.peek().is_none() => self.unfinished = last.to_vec(),
                _ => self.output.write_all("\u{FFFD}".as_bytes())?,
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_console_gets_only_utf8_wherever_the_writes_end() {
        let line = b"caf\xE9 \xE2\x82\xAC \xE2\x82\n";
        for (is_console, want) in [(true, "caf\u{FFFD} € \u{FFFD}\n".as_bytes()), (false, line)] {
            for len in 1..=line.len() {
                let mut lossy = Lossy::new(Vec::new(), is_console);
                line.chunks(len)
                    .try_for_each(|chunk| lossy.write_all(chunk))
                    .unwrap();
                assert_eq!(lossy.output, want);
            }
        }
    }
}
