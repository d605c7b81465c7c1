//! One pattern, or one list of words, as a matcher, on the compiler's interpreter.

use std::ops::Range;

use regex_aot::grep::Matcher;
use regex_aot_core::interpret::{Cursor, Regex};
use regex_aot_core::plan::{WordList, word_list};
use regex_aot_core::syntax::{Error, Look, Pattern};

use super::interpreted;
use super::longest::Longest;

#[derive(Clone, Copy)]
pub struct Engine {
    regex: Regex<'static>,
    longest: Option<Longest>,
}

impl Engine {
    /// With `takes_longest`, a match is the longest at its start, as POSIX has it.
    pub fn new(pattern: &Pattern, takes_longest: bool) -> Result<Engine, Error> {
        Ok(Engine {
            regex: interpreted::of_pattern(pattern, true)?,
            longest: if takes_longest {
                Longest::new(pattern)?
            } else {
                None
            },
        })
    }

    /// Matches a word of `list` between two assertions.
    pub fn of_words(list: WordList, bounds: [Look; 2]) -> Engine {
        Engine {
            regex: interpreted::of_plan(&word_list(list, bounds)),
            longest: None,
        }
    }
}

impl Matcher for Engine {
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        let span = self.regex.main.find(line, start, &mut Cursor::fresh())?;
        let (start, end) = (span.start(), span.end());
        Some(
            start
                ..self
                    .longest
                    .map_or(end, |longest| longest.end(line, start, end)),
        )
    }

    fn matches_line(&self, line: &[u8]) -> bool {
        self.regex.is_match.is_match(line, 0)
    }

    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        self.regex
            .line_candidate
            .map_or(Some(0), |search| search.line_candidate(lines, 0))
    }
}
