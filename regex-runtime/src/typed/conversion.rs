//! From a group to the type of its field.
//!
//! Generated code calls `Conversion::<T>::NEW.convert(group, FromMatch::from_group)`, and method
//! lookup takes the first `convert` that fits `T`: an inherent one for the types that borrow, then
//! [`ViaFromStr`], then [`ViaFromMatch`], which needs one more `&`. One trait could not cover
//! these, because a type may qualify twice.
//!
//! The last fits every type, and leaves the check to its argument. A type that cannot be converted
//! is thus reported once, in terms of the public trait.

use core::convert::Infallible;
use core::marker::PhantomData;
use core::str::FromStr;

use super::{Alternatives, FromMatch, FromMatchError, Locate};
use crate::Match;
use crate::engine::Span;

pub struct Conversion<T>(PhantomData<T>);

type Nested<'h, T> = fn(Match<'h>) -> Result<T, FromMatchError>;

impl<T> Conversion<T> {
    pub const NEW: Conversion<T> = Conversion(PhantomData);
}

impl<'h> Conversion<&'h str> {
    #[inline]
    pub fn convert(self, group: Match<'h>, _: Nested<'h, Unused>) -> Result<&'h str, Infallible> {
        Ok(group.as_str())
    }
}

impl<'h> Conversion<Match<'h>> {
    #[inline]
    pub fn convert(self, group: Match<'h>, _: Nested<'h, Unused>) -> Result<Match<'h>, Infallible> {
        Ok(group)
    }
}

pub trait ViaFromStr<T: FromStr>: Sized {
    #[inline]
    fn convert<'h>(self, group: Match<'h>, _: Nested<'h, Unused>) -> Result<T, T::Err> {
        group.as_str().parse()
    }
}

impl<T: FromStr> ViaFromStr<T> for Conversion<T> {}

pub trait ViaFromMatch<T> {
    #[inline]
    fn convert<'h>(&self, group: Match<'h>, read: Nested<'h, T>) -> Result<T, FromMatchError> {
        read(group)
    }
}

impl<T> ViaFromMatch<T> for Conversion<T> {}

/// Gives a type to the argument that only [`ViaFromMatch`] uses.
pub enum Unused {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl FromMatch<'_> for Unused {
    const WHOLE: Alternatives = Alternatives::NONE;
    const ANYWHERE: Alternatives = Alternatives::NONE;

    fn from_search(_: &str, _: impl Locate) -> Option<(Span, Result<Unused, FromMatchError>)> {
        None
    }
}
