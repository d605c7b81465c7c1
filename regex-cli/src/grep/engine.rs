//! One pattern as a matcher, on the compiler's interpreter.

use std::ops::Range;

use regex_aot::grep::Matcher;
use regex_aot_core::Options;
use regex_aot_core::interpret::{Arena, Cursor, Regex, Searcher};
use regex_aot_core::plan::RegexPlan;
use regex_aot_core::syntax::{Error, Pattern};

pub struct Engine(Regex<'static>);

impl Engine {
    pub fn new(pattern: &Pattern) -> Result<Engine, Error> {
        let options = Options {
            lines: true,
            interpreted: true,
            ..Options::default()
        };
        // Patterns live until the program ends.
        let program = Box::leak(Box::new(RegexPlan::new(pattern, &options)?.lower()));
        Ok(Engine(Regex::new(
            program,
            Box::leak(Box::new(Arena::new())),
        )))
    }
}

impl Matcher for Engine {
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        let span = self.0.main.find(line, start, &mut { Cursor::NEW })?;
        Some(span.start()..span.end())
    }

    fn matches_line(&self, line: &[u8]) -> bool {
        self.0.is_match.is_match(line, 0)
    }

    fn candidate_line(&self, lines: &[u8]) -> Option<usize> {
        self.0
            .line_candidate
            .map_or(Some(0), |search| search.line_candidate(lines, 0))
    }
}
