//! Replacing matches.

use alloc::borrow::Cow;

use super::{Captures, Haystack, Match, Owned, Regex, SetReplacer, append, raw};
use crate::support::template::{Dollar, read_dollar, template_replacers};

impl Regex {
    /// Replaces the first match. Without a match, the haystack is returned borrowed.
    ///
    /// The replacement is a template as in [`Captures::expand`], a closure that takes
    /// [`Captures`], or any other [`Replacer`].
    ///
    /// ```
    /// let re = regex_aot::regex!(r"(\w+), (\w+)");
    /// assert_eq!(re.replace("world, hello", "$2 $1"), "hello world");
    /// ```
    #[inline]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Haystack, rep: R) -> Cow<'h, Haystack> {
        self.replacen(haystack, 1, rep)
    }

    /// Like [`replace`](Self::replace), for every match.
    ///
    /// ```
    /// use regex_aot::{Captures, regex};
    ///
    /// let lengths = regex!(r"\w+").replace_all("to be sure", |word: &Captures| {
    ///     word[0].len().to_string()
    /// });
    /// assert_eq!(lengths, "2 2 4");
    /// ```
    #[inline]
    pub fn replace_all<'h, R: Replacer>(
        &self,
        haystack: &'h Haystack,
        rep: R,
    ) -> Cow<'h, Haystack> {
        self.replacen(haystack, 0, rep)
    }

    /// Like [`replace`](Self::replace), for the first `limit` matches. A limit of 0 means all.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex!(r"\d").replacen("1234", 3, "*"), "***4");
    /// ```
    #[inline]
    pub fn replacen<'h, R: Replacer>(
        &self,
        haystack: &'h Haystack,
        limit: usize,
        mut rep: R,
    ) -> Cow<'h, Haystack> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        let mut edited = Edited::new(haystack);
        if let Some(fixed) = rep.no_expansion() {
            // Borrowed, since the iterator is large enough for a move to show on a line of text.
            for found in self.find_iter(haystack).by_ref().take(limit) {
                append(edited.cut(found), &fixed);
            }
            return edited.finish();
        }
        let mut matches = self.captures_iter(haystack);
        for _ in 0..limit {
            let Some(captures) = matches.advance() else {
                break;
            };
            rep.replace_append(captures, edited.cut(captures.get_match()));
        }
        edited.finish()
    }
}

/// A haystack that is copied only once something in it is replaced.
pub(super) struct Edited<'h> {
    haystack: &'h Haystack,
    output: Option<Owned>,
    /// The haystack before this offset has been dealt with.
    done: usize,
}

impl<'h> Edited<'h> {
    #[inline]
    pub(super) fn new(haystack: &'h Haystack) -> Self {
        Edited {
            haystack,
            output: None,
            done: 0,
        }
    }

    /// Copies the text before the match, drops the match, and lends the output for its replacement.
    #[inline(always)]
    pub(super) fn cut(&mut self, found: Match<'_>) -> &mut Owned {
        /// Room for a few replacements that are longer than their matches.
        const SLACK: usize = 16;
        let output = self
            .output
            .get_or_insert_with(|| Owned::with_capacity(self.haystack.len() + SLACK));
        append(output, &self.haystack[self.done..found.start()]);
        self.done = found.end();
        output
    }

    #[inline]
    pub(super) fn finish(self) -> Cow<'h, Haystack> {
        let Some(mut output) = self.output else {
            return Cow::Borrowed(self.haystack);
        };
        append(&mut output, &self.haystack[self.done..]);
        Cow::Owned(output)
    }
}

impl Captures<'_> {
    /// Appends `replacement` to `dst`, with the text of groups in place of references to them.
    ///
    /// `$1` and `$name` take as many ASCII letters, digits and underscores as follow, so write
    /// `${1}st` where `$1st` would name a group `1st`. A group that is absent or unknown gives no
    /// text. `$$` gives one dollar sign.
    ///
    /// ```
    /// let price = regex_aot::regex!(r"(?<whole>\d+),(\d\d)").captures("12,50").unwrap();
    /// let mut line = String::from("total: ");
    /// price.expand("$$$whole.${2}", &mut line);
    /// assert_eq!(line, "total: $12.50");
    /// ```
    pub fn expand(&self, replacement: &Haystack, dst: &mut Owned) {
        let mut rest = replacement;
        while let Some(dollar) = raw(rest).iter().position(|&byte| byte == b'$') {
            let (meaning, len) = read_dollar(&raw(rest)[dollar + 1..], self.names(), &self.offsets);
            let kept = dollar + usize::from(matches!(meaning, Dollar::Literal));
            append(dst, &rest[..kept]);
            if let Dollar::Group(index) = meaning {
                append(
                    dst,
                    self.get(index).map_or(&rest[..0], |group| group.text()),
                );
            }
            rest = &rest[dollar + 1 + len..];
        }
        append(dst, rest);
    }
}

/// Something that says what to put in place of a match.
///
/// Strings are templates, as in [`Captures::expand`]. Closures compute the text from the groups.
///
/// ```
/// use regex_aot::{Captures, Replacer, regex};
///
/// struct Numbering(u32);
///
/// impl Replacer for Numbering {
///     fn replace_append(&mut self, _: &Captures<'_>, dst: &mut String) {
///         self.0 += 1;
///         dst.push_str(&format!("${}", self.0));
///     }
/// }
///
/// let mut numbering = Numbering(0);
/// assert_eq!(regex!(r"\?").replace_all("(?, ?)", numbering.by_ref()), "($1, $2)");
/// assert_eq!(numbering.0, 2);
/// ```
pub trait Replacer {
    /// Appends the replacement for one match to `dst`.
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned);

    /// The replacement, if it is the same for every match. The search then skips the groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        None
    }

    /// Borrows this replacer, so that it can be used again afterwards.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }
}

template_replacers! {
    [] &Haystack,
    [] Owned,
    [] &Owned,
    [] Cow<'_, Haystack>,
    [] &Cow<'_, Haystack>,
}

impl<F, T> Replacer for F
where
    F: FnMut(&Captures<'_>) -> T,
    T: AsRef<Haystack>,
{
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        append(dst, self(caps).as_ref());
    }
}

/// The borrowed replacer of [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
        self.0.replace_append(caps, dst);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        self.0.no_expansion()
    }
}

/// A replacement in which `$` has no special meaning.
///
/// ```
/// use regex_aot::{NoExpand, regex};
///
/// assert_eq!(regex!("PRICE").replace("only PRICE", NoExpand("$5")), "only $5");
/// ```
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Haystack);

impl Replacer for NoExpand<'_> {
    #[inline]
    fn replace_append(&mut self, _: &Captures<'_>, dst: &mut Owned) {
        append(dst, self.0);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Haystack>> {
        Some(Cow::Borrowed(self.0))
    }
}
