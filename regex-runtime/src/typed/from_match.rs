//! Types that are read from a match.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Alternatives, FromMatchError};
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
/// - A field is `&str`, [`Match`](crate::Match), any [`FromStr`](core::str::FromStr) type, or an
///   `Option` of one. It must be an `Option` if its group can be absent.
/// - An enum has a pattern on each variant, and the first that matches wins.
/// - `#[regex(crate = path)]` names this crate where it is not `::regex_aot`.
///
/// The derive also adds both functions to the type itself, so the trait need be in scope only in
/// generic code.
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
        let found = Self::search(Self::WHOLE, text, 0, &mut { Cursor::NEW });
        found.map_or(Err(FromMatchError::NO_MATCH), |(_, value)| value)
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
            cursor: Cursor::NEW,
            item: PhantomData,
        }
    }

    #[doc(hidden)]
    const WHOLE: Alternatives;
    #[doc(hidden)]
    const ANYWHERE: Alternatives;
    #[doc(hidden)]
    fn search(
        alternatives: Alternatives,
        text: &'h str,
        start: usize,
        cursor: &mut Cursor,
    ) -> Option<(Span, Result<Self, FromMatchError>)>;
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
            let (span, value) = T::search(T::ANYWHERE, self.text, start, &mut self.cursor)?;
            item = Some(value);
            Some(span)
        })?;
        item
    }
}

impl<'h, T: FromMatch<'h>> FusedIterator for FromMatchIter<'h, T> {}

impl<T> Clone for FromMatchIter<'_, T> {
    fn clone(&self) -> Self {
        FromMatchIter { ..*self }
    }
}

impl<T> fmt::Debug for FromMatchIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromMatchIter")
            .field("text", &self.text)
            .finish_non_exhaustive()
    }
}
