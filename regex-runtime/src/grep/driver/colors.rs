//! The colours of `--color`, as `GREP_COLORS` sets them.

use std::format;
use std::vec::Vec;

/// The escape sequences around some text. Both are empty for plain text.
#[derive(Clone, Default)]
pub(super) struct Color {
    pub start: Vec<u8>,
    end: Vec<u8>,
}

impl Color {
    pub fn is_plain(&self) -> bool {
        self.start.is_empty()
    }

    #[inline]
    pub fn paint(&self, text: &[u8], output: &mut Vec<u8>) {
        if self.is_plain() {
            output.extend_from_slice(text);
        } else {
            output.extend_from_slice(&self.start);
            output.extend_from_slice(text);
            output.extend_from_slice(&self.end);
        }
    }
}

/// The colours within one kind of line.
#[derive(Default)]
pub(super) struct LineColors {
    pub matches: Color,
    pub rest: Color,
}

/// The default has no colour.
#[derive(Default)]
pub(super) struct Palette {
    pub selected: LineColors,
    pub context: LineColors,
    pub file_name: Color,
    pub line_number: Color,
    pub byte_offset: Color,
    pub separator: Color,
}

const DEFAULTS: &str = "mt=01;31:fn=35:ln=32:bn=32:se=36";

impl Palette {
    /// As in GNU grep, an unknown capability is passed over and a malformed one ends the list.
    pub fn new(grep_colors: &str, invert: bool) -> Palette {
        let is_sgr = |value: &str| value.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b';'));
        let capabilities: Vec<_> = (DEFAULTS.split(':').chain(grep_colors.split(':')))
            .map(|entry| {
                entry
                    .split_once('=')
                    .map_or((entry, None), |(name, sgr)| (name, Some(sgr)))
            })
            .take_while(|(name, sgr)| sgr.is_none_or(|sgr| !name.is_empty() && is_sgr(sgr)))
            .collect();
        let has = |flag| capabilities.iter().any(|&(name, _)| name == flag);
        let erase = if has("ne") { "" } else { "\x1B[K" };
        let color = |names: &[&str]| {
            let mut latest_first = capabilities.iter().rev();
            match latest_first.find_map(|(name, sgr)| sgr.filter(|_| names.contains(name))) {
                None | Some("") => Color::default(),
                Some(sgr) => Color {
                    start: format!("\x1B[{sgr}m{erase}").into(),
                    end: format!("\x1B[m{erase}").into(),
                },
            }
        };
        let (selected, context) = if invert && has("rv") {
            ("cx", "sl")
        } else {
            ("sl", "cx")
        };
        Palette {
            selected: LineColors {
                matches: color(&["mt", "ms"]),
                rest: color(&[selected]),
            },
            context: LineColors {
                matches: color(&["mt", "mc"]),
                rest: color(&[context]),
            },
            file_name: color(&["fn"]),
            line_number: color(&["ln"]),
            byte_offset: color(&["bn"]),
            separator: color(&["se"]),
        }
    }
}
