//! The traits that plug `bytes::Regex` into ripgrep's libraries.

use std::sync::LazyLock;

use grep_matcher::{ByteSet, LineMatchKind, Match, Matcher, NoError};

use crate::bytes::{CaptureLocations, Regex};

/// With the feature `grep-matcher`, a pattern can drive grep-searcher and grep-printer.
///
/// grep-searcher skips from one candidate line to the next if the pattern plainly stays within a
/// line: it has nothing that could match LF, such as `\s` or `[^a]`, and `^` and `$` only after a
/// leading `(?m)`. It tries any other pattern on each line, as it does one that was made at run time.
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
        let first = self.names().index_of(name.as_bytes())?;
        let is_shared = self
            .capture_names()
            .skip(first + 1)
            .any(|own| own == Some(name));
        Some(if is_shared {
            SHARED_NAME | first
        } else {
            first
        })
    }

    /// This, and not `line_terminator`, which would make a searcher for CRLF or NUL fail.
    fn non_matching_bytes(&self) -> Option<&ByteSet> {
        static LINE_FEED: LazyLock<ByteSet> = LazyLock::new(|| {
            let mut set = ByteSet::empty();
            set.add(b'\n');
            set
        });
        stays_within_a_line(self.compiled_pattern()?).then(|| &*LINE_FEED)
    }

    #[inline]
    fn find_candidate_line(&self, lines: &[u8]) -> Result<Option<LineMatchKind>, NoError> {
        let candidate = match self.program().line_candidate {
            Some(search) => search.line_candidate(lines, 0),
            None => Some(0),
        };
        // No line follows the last terminator, though a pattern sees an empty one there.
        let is_in_a_line = |&offset: &usize| offset < lines.len() || !lines.ends_with(b"\n");
        Ok(candidate.filter(is_in_a_line).map(LineMatchKind::Candidate))
    }
}

/// A matcher has one index for each name. With this bit it stands for whichever group of that name took part.
const SHARED_NAME: usize = 1 << (usize::BITS - 1);

/// Whether `pattern` neither reads an LF nor tells one from the edge of the text. When in doubt,
/// which is for all syntax that is not listed here, it says no.
///
/// Both parts are needed. Told that no match holds an LF, a multi-line searcher goes line by line
/// too, where `^a` would match in every line instead of the first.
fn stays_within_a_line(pattern: &str) -> bool {
    let leading_flags = pattern
        .strip_prefix("(?")
        .and_then(|rest| rest.split_once(')'));
    let anchors_at_lines =
        leading_flags.is_some_and(|(flags, _)| matches!(flags, "m" | "im" | "mi"));
    let mut rest = pattern.as_bytes();
    while let [first, tail @ ..] = rest {
        let is_harmless = match (first, tail) {
            // A range that starts at a tab can hold an LF.
            (b'\\', [b't', after @ ..]) => !after.starts_with(b"-"),
            (b'\\', [letter, ..]) => {
                letter.is_ascii_punctuation() || b" wdSbB123456789".contains(letter)
            }
            (b'[', [b'^' | b':', ..]) => false,
            (b'(', [b'?', b'<' | b'P' | b'=' | b'!' | b'>', ..]) => true,
            (b'(', [b'?', flags @ ..]) => {
                let is_leading = anchors_at_lines && rest.len() == pattern.len();
                let end = flags.iter().find(|flag| !b"iuU-".contains(flag));
                is_leading || matches!(end, Some(b':' | b')'))
            }
            (b'^' | b'$', _) => anchors_at_lines,
            _ => !first.is_ascii_control(),
        };
        if !is_harmless {
            return false;
        }
        rest = &tail[usize::from(*first == b'\\')..];
    }
    true
}

impl grep_matcher::Captures for CaptureLocations {
    #[inline]
    fn len(&self) -> usize {
        CaptureLocations::len(self)
    }

    #[inline]
    fn get(&self, i: usize) -> Option<Match> {
        let is_name = i & SHARED_NAME != 0 && i ^ SHARED_NAME < CaptureLocations::len(self);
        let group = if is_name {
            self.latest_namesake(i ^ SHARED_NAME)
        } else {
            i
        };
        CaptureLocations::get(self, group).map(|(start, end)| Match::new(start, end))
    }
}
