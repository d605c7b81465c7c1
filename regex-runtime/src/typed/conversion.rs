//! From a group to the type of its field.
//!
//! Generated code names `Conversion::<T>::convert`. That is an inherent function for the types
//! that borrow, and the trait's for all others. One trait could not cover both, because `&str`
//! might gain `FromStr`.

use core::marker::PhantomData;
use core::str::FromStr;

use crate::Match;

pub struct Conversion<T>(PhantomData<T>);

impl<'h> Conversion<&'h str> {
    #[inline]
    pub fn convert(group: Match<'h>) -> Option<&'h str> {
        Some(group.as_str())
    }
}

impl<'h> Conversion<Match<'h>> {
    #[inline]
    pub fn convert(group: Match<'h>) -> Option<Match<'h>> {
        Some(group)
    }
}

pub trait ViaFromStr<T> {
    #[inline]
    fn convert(group: Match<'_>) -> Option<T>
    where
        T: FromStr,
    {
        group.as_str().parse().ok()
    }
}

impl<T> ViaFromStr<T> for Conversion<T> {}
