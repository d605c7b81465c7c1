//! Patterns that arrive at run time. The regex crate searches with them.

use alloc::boxed::Box;
use alloc::string::String;
use core::str::FromStr;

use super::{Haystack, Regex, regex_crate};
use crate::Error;
use crate::engine::{Entry, Outline, Program, Span, UNSET};
use crate::support::SharedNames;

#[derive(Clone, Debug)]
pub(super) struct Dynamic {
    regex: regex_crate::Regex,
    /// Copies of what `regex` knows, in the forms that a `const fn` can read.
    pub pattern: Box<str>,
    pub group_count: usize,
    pub names: SharedNames,
    /// It may have flags that its pattern does not show.
    pub is_from_builder: bool,
}

/// The regex crate's storage for groups, which a caller may keep between searches.
#[derive(Clone, Debug, Default)]
pub(super) struct Scratch(Option<Box<regex_crate::CaptureLocations>>);

// Each is cold and out of line, so that a search with a compiled pattern pays one branch for it.
impl Dynamic {
    #[cold]
    #[inline(never)]
    pub fn is_match(&self, haystack: &Haystack, at: usize) -> bool {
        self.regex.is_match_at(haystack, at)
    }

    #[cold]
    #[inline(never)]
    pub fn shortest_match(&self, haystack: &Haystack, at: usize) -> Option<usize> {
        self.regex.shortest_match_at(haystack, at)
    }

    #[cold]
    #[inline(never)]
    pub fn find(&self, haystack: &Haystack, at: usize) -> Option<Span> {
        let found = self.regex.find_at(haystack, at)?;
        Some(Span::new(found.start(), found.end()))
    }

    #[cold]
    #[inline(never)]
    pub fn captures(&self, haystack: &Haystack, at: usize, slots: &mut [usize]) -> bool {
        self.captures_in(&mut self.regex.capture_locations(), haystack, at, slots)
    }

    /// `scratch` is new, or was last used by a pattern with as many groups.
    #[cold]
    #[inline(never)]
    pub fn captures_reusing(
        &self,
        scratch: &mut Scratch,
        haystack: &Haystack,
        at: usize,
        slots: &mut [usize],
    ) -> bool {
        let new = || Box::new(self.regex.capture_locations());
        self.captures_in(scratch.0.get_or_insert_with(new), haystack, at, slots)
    }

    fn captures_in(
        &self,
        locations: &mut regex_crate::CaptureLocations,
        haystack: &Haystack,
        at: usize,
        slots: &mut [usize],
    ) -> bool {
        if self
            .regex
            .captures_read_at(locations, haystack, at)
            .is_none()
        {
            return false;
        }
        for (group, pair) in slots.chunks_exact_mut(2).enumerate() {
            (pair[0], pair[1]) = locations.get(group).unwrap_or((UNSET, UNSET));
        }
        true
    }
}

impl Regex {
    /// Compiles a pattern at run time, with the regex crate. It needs the feature `dynamic`.
    ///
    /// The pattern has that crate's syntax and costs: it takes no backreferences or look-around,
    /// and `a++` is not possessive.
    ///
    /// # Errors
    ///
    /// If the regex crate refuses the pattern.
    ///
    /// ```
    /// use regex_aot::{Error, Regex, regex};
    ///
    /// fn separator(custom: Option<&str>) -> Result<Regex, Error> {
    ///     custom.map_or(Ok(regex!(r"\s*,\s*").clone()), Regex::new)
    /// }
    ///
    /// assert!(separator(None)?.split("a, b").eq(["a", "b"]));
    /// assert!(separator(Some(&regex_aot::escape("|")))?.split("a|b").eq(["a", "b"]));
    /// assert!(separator(Some("(")).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new(pattern: &str) -> Result<Regex, Error> {
        regex_crate::Regex::new(pattern).map(|regex| Regex::running_on(regex, false))
    }
}

/// Keeps the options of the `RegexBuilder` that made it. It needs the feature `dynamic`.
///
/// ```
/// let built = regex::RegexBuilder::new("ok").case_insensitive(true).build()?;
/// assert!(regex_aot::Regex::from(built).is_match("OK"));
/// # Ok::<(), regex_aot::Error>(())
/// ```
impl From<regex_crate::Regex> for Regex {
    fn from(regex: regex_crate::Regex) -> Regex {
        Regex::running_on(regex, true)
    }
}

impl Regex {
    fn running_on(regex: regex_crate::Regex, is_from_builder: bool) -> Regex {
        let names = regex.capture_names().map(|name| name.map(Box::from));
        Regex {
            // None of its searches is ever run.
            program: Program {
                pattern: "",
                names: &[],
                static_captures_len: regex.static_captures_len(),
                main: Entry::NONE,
                is_match: Entry::NONE,
                is_budgeted: false,
                line_candidate: None,
                outline: Outline::Unknown,
            },
            dynamic: Some(Box::new(Dynamic {
                pattern: regex.as_str().into(),
                group_count: regex.captures_len(),
                names: names.collect(),
                is_from_builder,
                regex,
            })),
        }
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        Regex::new(&pattern)
    }
}
