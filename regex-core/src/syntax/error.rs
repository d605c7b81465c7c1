//! A fault in a pattern, and how it is shown.

use std::fmt;
use std::ops::Range;

use super::unicode;

/// How many characters of a long line are shown on either side of the fault's start.
const CONTEXT: usize = 40;
/// A line of at most this many characters is shown whole.
const WHOLE_LINE: usize = 100;

/// Why a pattern was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// The bytes of the pattern that are at fault.
    pub span: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

impl Error {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Error {
        Error {
            span,
            message: message.into(),
            help: None,
        }
    }

    /// Names the fix.
    pub fn with_help(mut self, help: impl Into<String>) -> Error {
        self.help = Some(help.into());
        self
    }

    /// The cause, the faulty line of `pattern` with carets under the fault, and the fix.
    pub fn render(&self, pattern: &str) -> String {
        let is_boundary = |&at: &usize| pattern.is_char_boundary(at);
        let start = (0..=self.span.start.min(pattern.len()))
            .rfind(is_boundary)
            .unwrap_or(0);
        let line_start = pattern[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = pattern[start..]
            .find('\n')
            .map_or(pattern.len(), |at| start + at);
        let end = (self.span.end.max(start)..line_end)
            .find(is_boundary)
            .unwrap_or(line_end);

        let (mut from, mut to) = (line_start, line_end);
        if pattern[from..to].chars().nth(WHOLE_LINE).is_some() {
            let earlier = pattern[from..start].char_indices().nth_back(CONTEXT - 1);
            let later = pattern[start..to].char_indices().nth(CONTEXT);
            from += earlier.map_or(0, |(at, _)| at);
            to = later.map_or(to, |(at, _)| start + at);
        }

        let mut before = String::from("    ");
        if pattern.contains('\n') {
            before += &format!("line {}: ", pattern[..start].matches('\n').count() + 1);
        }
        if from > line_start {
            before += "...";
        }
        before += &visible(&pattern[from..start]);
        let fault = visible(&pattern[start..end.min(to)]);
        let after = visible(&pattern[end.min(to)..to]);
        let cut = if to < line_end { "..." } else { "" };
        let indent = " ".repeat(columns(&before));
        let carets = "^".repeat(columns(&fault).max(1));

        let mut text = format!("{self}\n{before}{fault}{after}{cut}\n{indent}{carets}");
        if let Some(help) = &self.help {
            text += &format!("\nhelp: {help}");
        }
        text
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Replaces the characters whose width depends on the terminal.
fn visible(text: &str) -> String {
    let invisible = unicode::named("Other");
    let show = |character: char| match character {
        '\t' => "    ".to_owned(),
        _ if invisible.contains(character.into()) => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    text.chars().map(show).collect()
}

/// The width of `text` in a terminal.
fn columns(text: &str) -> usize {
    let marks = unicode::named("Mn").union(&unicode::named("Me"));
    let emoji = unicode::named("Emoji_Presentation");
    let width = |character: char| match u32::from(character) {
        code if marks.contains(code) => 0,
        code if emoji.contains(code) => 2,
        // The East Asian wide and full-width blocks.
        0x1100..=0x115F
        | 0x2E80..=0x303E
        | 0x3041..=0xA4CF
        | 0xAC00..=0xD7A3
        | 0xF900..=0xFAFF
        | 0xFE30..=0xFE6F
        | 0xFF01..=0xFF60
        | 0xFFE0..=0xFFE6
        | 0x2_0000..=0x3_FFFD => 2,
        _ => 1,
    };
    text.chars().map(width).sum()
}
