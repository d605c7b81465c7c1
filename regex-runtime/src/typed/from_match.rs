//! Types that are read from a match.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::groups::shift;
use super::{Alternatives, FromMatchError, Lexer, Locate, Token};
use crate::Match;
use crate::engine::{Cursor, Span};
use crate::support::Walk;

/// A type whose fields are the groups of a pattern. Implement it with `#[derive(FromMatch)]`.
///
/// ```
/// use regex_aot::FromMatch;
///
/// #[derive(FromMatch)]
/// #[regex(r"(?<host>[\w.]+):(?<port>\d+)(?:/(?<path>.*))?")]
/// struct Address<'h> {
///     host: &'h str,
///     port: u16,
///     path: Option<&'h str>,
/// }
///
/// let address = Address::parse("example.org:80")?;
/// assert_eq!((address.host, address.port, address.path), ("example.org", 80, None));
/// # Ok::<(), regex_aot::FromMatchError>(())
/// ```
///
/// - A named field takes the group of its name. A tuple's fields take the groups in order.
/// - A field is `&str`, [`Match`], any [`FromStr`](core::str::FromStr) type, a type that derives
///   `FromMatch`, or an `Option` of one.
/// - `#[regex(with = path)]` on a field converts by a `fn(&str) -> Result<T, E>` instead.
/// - A field whose group can be absent is an `Option`, or has `#[regex(default)]`.
/// - An enum has a pattern on each variant, and the first that matches wins.
/// - `#[regex(from_str)]` on a type that borrows nothing implements [`FromStr`](core::str::FromStr) too. With the
///   feature `serde`, `#[regex(deserialize)]` implements `Deserialize`, from a string.
/// - `#[regex(crate = path)]` names this crate where it is not `::regex_aot`.
///
/// `parse` and `find_iter` work without the trait in scope, and so does everything in the module
/// that defines the type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a match",
    label = "implements neither `FromMatch` nor, as a field may, `FromStr`",
    note = "derive `FromMatch` for it; a field may instead implement `FromStr`, or name a function with `#[regex(with = path)]`"
)]
pub trait FromMatch<'h>: Sized {
    /// Reads a value from a text that matches as a whole.
    ///
    /// # Errors
    ///
    /// If the text does not match, or a group cannot be converted to its field's type.
    ///
    /// ```
    /// #[derive(regex_aot::FromMatch)]
    /// #[regex(r"(\d+)x(\d+)")]
    /// struct Size(u32, u32);
    ///
    /// assert!(matches!(Size::parse("640x480"), Ok(Size(640, 480))));
    /// assert!(Size::parse("640x480 pixels").is_err());
    /// ```
    #[inline]
    fn parse(text: &'h str) -> Result<Self, FromMatchError> {
        Self::from_group(Match::new(text, 0, text.len()))
    }

    /// Reads a value from the first match in a text, if there is one.
    ///
    /// ```
    /// #[derive(regex_aot::FromMatch)]
    /// #[regex(r"(\d+) ms")]
    /// struct Delay(u16);
    ///
    /// assert!(matches!(Delay::find("took 25 ms, then 7 ms"), Some(Ok(Delay(25)))));
    /// assert!(matches!(Delay::find("took 99999 ms"), Some(Err(_))));
    /// assert!(Delay::find("timed out").is_none());
    /// ```
    #[inline]
    fn find(text: &'h str) -> Option<Result<Self, FromMatchError>> {
        Self::find_iter(text).next()
    }

    /// Reads a value from each match that [`Regex::find_iter`](crate::Regex::find_iter) would
    /// give. A match that cannot be converted yields an error, and the search goes on.
    ///
    /// ```
    /// #[derive(regex_aot::FromMatch)]
    /// #[regex(r"(\d+)%")]
    /// struct Share(u8);
    ///
    /// let shares = Share::find_iter("5%, 300% and 20%").map(|share| Some(share.ok()?.0));
    /// assert!(shares.eq([Some(5), None, Some(20)]));
    /// ```
    #[inline]
    fn find_iter(text: &'h str) -> FromMatchIter<'h, Self> {
        FromMatchIter {
            text,
            walk: Walk::START,
            cursor: Cursor::fresh(),
            item: PhantomData,
        }
    }

    /// Splits a text into the variants of an enum: at each position the longest match, and of
    /// equally long ones the earliest variant.
    ///
    /// `#[regex(skip = pattern)]` on the enum names text to pass over. It competes like a variant
    /// that comes first. A character at which nothing matches, or a token that cannot be converted,
    /// is an error, after which the lexer goes on. An empty match is no token.
    ///
    /// A pattern offers the longest text that it can match, so `=|==` takes both signs. One with a
    /// lazy quantifier or with backtracking syntax offers the match that a search would give, so
    /// `/\*.*?\*/` ends at the first `*/`.
    ///
    /// ```
    /// use regex_aot::FromMatch;
    ///
    /// #[derive(Debug, PartialEq, FromMatch)]
    /// #[regex(skip = r"\s+")]
    /// enum Token<'h> {
    ///     #[regex("let")]
    ///     Let,
    ///     #[regex("([a-z]+)")]
    ///     Name(&'h str),
    /// }
    ///
    /// let mut tokens = Token::lex("let @letter");
    /// assert_eq!(tokens.next(), Some(Ok(Token::Let)));
    /// assert_eq!(tokens.next().unwrap().unwrap_err().span(), 4..5);
    /// assert_eq!(tokens.next(), Some(Ok(Token::Name("letter"))));
    /// assert_eq!(tokens.span(), 5..11);
    /// ```
    #[inline]
    fn lex(text: &'h str) -> Lexer<'h, Self>
    where
        Self: Token,
    {
        Lexer::new(text)
    }

    #[doc(hidden)]
    const WHOLE: Alternatives;
    #[doc(hidden)]
    const ANYWHERE: Alternatives;
    /// Builds a value from the match that `locate` finds, and gives that match's span.
    #[doc(hidden)]
    fn from_search(
        text: &'h str,
        locate: impl Locate,
    ) -> Option<(Span, Result<Self, FromMatchError>)>;

    /// Parses the text of `group`. A field that is a [`Match`] counts from the start of the
    /// group's haystack.
    #[doc(hidden)]
    #[inline]
    fn from_group(group: Match<'h>) -> Result<Self, FromMatchError> {
        let found = Self::from_search(group.haystack, |offsets: &mut [[usize; 2]]| {
            let text = group.as_str().as_bytes();
            let alternative = Self::WHOLE.search(text, 0, &mut Cursor::fresh(), offsets)?;
            shift(offsets, group.start());
            Some(alternative)
        });
        found.map_or_else(
            || Err(FromMatchError::no_match(group.range())),
            |(_, value)| value,
        )
    }
}

/// The iterator of [`FromMatch::find_iter`], which has an example.
#[must_use = "an iterator searches only when it is consumed"]
pub struct FromMatchIter<'h, T> {
    text: &'h str,
    walk: Walk,
    cursor: Cursor,
    item: PhantomData<fn() -> T>,
}

impl<'h, T: FromMatch<'h>> Iterator for FromMatchIter<'h, T> {
    type Item = Result<T, FromMatchError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut item = None;
        self.walk.next(self.text, |start| {
            let (span, value) = T::from_search(self.text, |offsets: &mut [[usize; 2]]| {
                T::ANYWHERE.search(self.text.as_bytes(), start, &mut self.cursor, offsets)
            })?;
            item = Some(value);
            Some(span)
        })?;
        item
    }
}

impl<'h, T: FromMatch<'h>> FusedIterator for FromMatchIter<'h, T> {}

impl<T> Clone for FromMatchIter<'_, T> {
    fn clone(&self) -> Self {
        FromMatchIter {
            cursor: self.cursor.clone(),
            ..*self
        }
    }
}

impl<T> fmt::Debug for FromMatchIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromMatchIter")
            .field("text", &self.text)
            .finish_non_exhaustive()
    }
}
