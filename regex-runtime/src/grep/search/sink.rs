//! Where lines go.

use std::ops::ControlFlow;

use super::Notes;

/// A selected line or a line of context. [`Searcher`](super::Searcher) has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line<'a> {
    /// The line without its terminator.
    pub text: &'a [u8],
    /// Its number, from 1, if [asked for](super::Searcher::line_numbers).
    pub number: Option<u64>,
    /// The offset of `text` in the input, or in its UTF-8 form if the input was decoded.
    pub offset: u64,
    /// False for a line of context.
    pub selected: bool,
    /// False if the sink also got the line just before this one.
    pub starts_group: bool,
}

/// Receives lines from a [`Searcher`](super::Searcher). A closure over a [`Line`] is a sink.
///
/// ```
/// use regex_aot::{bytes::regex, grep::{Line, Searcher, Sink}};
/// use std::ops::ControlFlow;
///
/// struct FirstOffset(Option<u64>);
///
/// impl Sink for FirstOffset {
///     fn line(&mut self, line: Line<'_>) -> ControlFlow<()> {
///         self.0 = Some(line.offset);
///         ControlFlow::Break(())
///     }
/// }
///
/// let mut first = FirstOffset(None);
/// Searcher::new().search(regex!("b"), &b"a\nb\nb\n"[..], &mut first)?;
/// assert_eq!(first.0, Some(2));
/// # Ok::<(), std::io::Error>(())
/// ```
pub trait Sink {
    /// Takes the next line. `Break` ends the search.
    fn line(&mut self, line: Line<'_>) -> ControlFlow<()>;

    /// Called before the searcher waits for more input: the time to flush. `Break` ends the search.
    fn caught_up(&mut self) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Takes all that the search of this input has noticed so far.
    #[doc(hidden)]
    fn take_notes(&mut self, _notes: Notes) {}
}

impl<F: FnMut(Line<'_>) -> ControlFlow<()>> Sink for F {
    fn line(&mut self, line: Line<'_>) -> ControlFlow<()> {
        self(line)
    }
}
