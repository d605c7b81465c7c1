//! The traits that plug `bytes::Regex` into ripgrep's libraries.

use grep_matcher::{Match, Matcher, NoError};

use crate::bytes::{CaptureLocations, Regex};
use crate::support::group_index;

/// With the feature `grep-matcher`, a pattern can drive grep-searcher and grep-printer.
///
/// ```
/// use grep_matcher::Matcher;
///
/// fn lines(matcher: impl Matcher, text: &[u8]) -> usize {
///     let lines = text.split(|&byte| byte == b'\n');
///     lines.filter(|line| matcher.is_match(line).is_ok_and(|found| found)).count()
/// }
///
/// assert_eq!(lines(regex_aot::bytes::regex!(r"^\d+$"), b"1\nb\n33"), 2);
/// ```
impl Matcher for Regex {
    type Captures = CaptureLocations;
    type Error = NoError;

    #[inline]
    fn find_at(&self, haystack: &[u8], at: usize) -> Result<Option<Match>, NoError> {
        let found = Regex::find_at(self, haystack, at);
        Ok(found.map(|found| Match::new(found.start(), found.end())))
    }

    #[inline]
    fn is_match_at(&self, haystack: &[u8], at: usize) -> Result<bool, NoError> {
        Ok(Regex::is_match_at(self, haystack, at))
    }

    #[inline]
    fn shortest_match_at(&self, haystack: &[u8], at: usize) -> Result<Option<usize>, NoError> {
        Ok(Regex::shortest_match_at(self, haystack, at))
    }

    #[inline]
    fn captures_at(
        &self,
        haystack: &[u8],
        at: usize,
        locations: &mut CaptureLocations,
    ) -> Result<bool, NoError> {
        Ok(self.captures_read_at(locations, haystack, at).is_some())
    }

    #[inline]
    fn new_captures(&self) -> Result<CaptureLocations, NoError> {
        Ok(self.capture_locations())
    }

    #[inline]
    fn capture_count(&self) -> usize {
        self.captures_len()
    }

    #[inline]
    fn capture_index(&self, name: &str) -> Option<usize> {
        group_index(self.program().names, name)
    }
}

impl grep_matcher::Captures for CaptureLocations {
    #[inline]
    fn len(&self) -> usize {
        CaptureLocations::len(self)
    }

    #[inline]
    fn get(&self, i: usize) -> Option<Match> {
        CaptureLocations::get(self, i).map(|(start, end)| Match::new(start, end))
    }
}
