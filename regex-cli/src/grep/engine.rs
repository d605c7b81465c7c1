//! One pattern, or one list of words, as a matcher, on the compiler's interpreter.

use std::ops::Range;

use regex_aot::grep::Matcher;
use regex_aot_core::Options;
use regex_aot_core::interpret::{Arena, Cursor, Regex};
use regex_aot_core::plan::{Plan, WordList, word_list};
use regex_aot_core::program::RegexProgram;
use regex_aot_core::syntax::{Error, Look, Pattern};

#[derive(Clone, Copy)]
pub struct Engine(Regex<'static>);

impl Engine {
    pub fn new(pattern: &Pattern) -> Result<Engine, Error> {
        let options = Options {
            cache_lasts: true,
            lines: true,
            interpreted: true,
            ..Options::default()
        };
        Ok(Engine::of(Plan::new(pattern, &options)?.lower()))
    }

    /// Matches a word of `list` between two assertions.
    pub fn of_words(list: WordList, bounds: [Look; 2]) -> Engine {
        Engine::of(word_list(list, bounds).lower())
    }

    fn of(program: RegexProgram) -> Engine {
        // Patterns live until the program ends.
        let (program, arena) = (Box::new(program), Box::new(Arena::new()));
        Engine(Regex::new(Box::leak(program), Box::leak(arena)))
    }
}

impl Matcher for Engine {
    fn find_in_line(&self, line: &[u8], start: usize) -> Option<Range<usize>> {
        let span = self.0.main.find(line, start, &mut Cursor::fresh())?;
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
