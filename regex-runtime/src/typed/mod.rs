//! The run-time side of `captures!`, `regex_match!` and `#[derive(FromMatch)]`.

mod alternatives;
mod conversion;
mod error;
mod from_match;

pub use alternatives::{Alternatives, GroupSearch};
pub use conversion::{Conversion, ViaFromStr};
pub use error::FromMatchError;
pub use from_match::{FromMatch, FromMatchIter};
