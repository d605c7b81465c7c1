//! The run-time side of the typed macros and of `#[derive(FromMatch)]`.

mod alternatives;
mod cause;
mod conversion;
#[cfg(feature = "serde")]
mod deserialize;
mod error;
mod from_match;
mod groups;
mod lexer;

pub use alternatives::{Alternatives, GroupSearch};
pub use cause::{Cause, DropCause, Failed, KeepCause};
pub use conversion::{Conversion, ViaFromMatch, ViaFromStr};
#[cfg(feature = "serde")]
pub use deserialize::deserialize;
pub use error::FromMatchError;
pub use from_match::{FromMatch, FromMatchIter};
pub use groups::{Groups, Locate, Searchable};
pub use lexer::{Lexer, NoRules, SpannedLexer, Token};
