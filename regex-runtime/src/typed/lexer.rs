//! Splits a text into the variants of an enum.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::groups::shift;
use super::{FromMatch, FromMatchError};
use crate::engine::{DeadEnds, Lexeme, Lexicon};

/// What the derive adds for an enum.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no lexer",
    note = "`lex` needs an enum that derives `FromMatch`"
)]
pub trait Token {
    /// The `skip` patterns, and then those of the variants.
    type Rules: Lexicon;
    const SKIPS: usize;
}

/// Stands in for rules that did not compile.
pub struct NoRules;

impl Lexicon for NoRules {}

/// The iterator of [`FromMatch::lex`], which has an example.
#[must_use = "an iterator searches only when it is consumed"]
pub struct Lexer<'h, T> {
    text: &'h str,
    /// The latest item's span. The next starts at its end.
    start: usize,
    end: usize,
    dead_ends: DeadEnds,
    token: PhantomData<fn() -> T>,
}

impl<'h, T> Lexer<'h, T> {
    #[inline]
    pub(super) fn new(text: &'h str) -> Self {
        Lexer {
            text,
            start: 0,
            end: 0,
            dead_ends: DeadEnds::NONE,
            token: PhantomData,
        }
    }

    /// Where the item that `next` gave last lies in the text. Before the first item and after the
    /// last, it is empty.
    ///
    /// ```
    /// # #[derive(regex_aot::FromMatch)]
    /// # #[regex(skip = " ")]
    /// # enum Token { #[regex(r"\w+")] Word }
    /// let mut lexer = Token::lex("to be");
    /// lexer.nth(1);
    /// assert_eq!((lexer.span(), lexer.slice()), (3..5, "be"));
    /// ```
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The text of [`span`](Self::span), which has an example.
    #[inline]
    pub fn slice(&self) -> &'h str {
        &self.text[self.span()]
    }

    /// The text after [`span`](Self::span). [`bump`](Self::bump) has an example.
    #[inline]
    pub fn remainder(&self) -> &'h str {
        &self.text[self.end..]
    }

    /// Goes on from the same place with the rules of another enum. The span stays, and later ones still count
    /// from the start of the text.
    ///
    /// ```
    /// # use regex_aot::FromMatch;
    /// #[derive(FromMatch)]
    /// enum Code { #[regex("'")] Quote }
    /// #[derive(FromMatch)]
    /// enum Quoted { #[regex("[^']+")] Text }
    ///
    /// let mut code = Code::lex("'to be'");
    /// code.next();
    /// let mut quoted = code.morph::<Quoted>();
    /// quoted.next();
    /// assert_eq!(quoted.span(), 1..6);
    /// ```
    #[inline]
    pub fn morph<Other: FromMatch<'h> + Token>(self) -> Lexer<'h, Other> {
        Lexer {
            start: self.start,
            end: self.end,
            ..Lexer::new(self.text)
        }
    }

    /// Pairs each item with its span.
    ///
    /// ```
    /// # #[derive(regex_aot::FromMatch)]
    /// # #[regex(skip = " ")]
    /// # enum Token { #[regex(r"\w+")] Word }
    /// assert!(Token::lex("to be").spanned().map(|(_, span)| span).eq([0..2, 3..5]));
    /// ```
    #[inline]
    pub fn spanned(self) -> SpannedLexer<'h, T> {
        SpannedLexer(self)
    }
}

impl<T: Token> Lexer<'_, T> {
    /// Adds the next `len` bytes to the latest item's span, so that the next item starts after them.
    ///
    /// # Panics
    ///
    /// If that passes the end of the text, or ends inside a character.
    ///
    /// ```
    /// # #[derive(regex_aot::FromMatch)]
    /// # enum Token { #[regex("//")] Comment }
    /// let mut lexer = Token::lex("// note\nrest");
    /// lexer.next();
    /// lexer.bump(lexer.remainder().find('\n').unwrap());
    /// assert_eq!(lexer.slice(), "// note");
    /// ```
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, len: usize) {
        let end = self.end.saturating_add(len);
        assert!(
            self.text.is_char_boundary(end),
            "a bump of {len} bytes ends inside a character or past the text"
        );
        if let Some(dfa) = T::Rules::DFA.filter(|_| !self.dead_ends.is_empty()) {
            self.dead_ends = self
                .dead_ends
                .moved(dfa, self.text.as_bytes(), self.end..end);
        }
        self.end = end;
    }

    #[inline(always)]
    fn longest(&mut self) -> Option<Lexeme> {
        let (text, at) = (self.text.as_bytes(), self.end);
        // The shortcut neither heeds dead ends nor moves them along.
        if self.dead_ends.is_empty() {
            let found = T::Rules::shortcut(text, at);
            if found.is_some() {
                return found;
            }
        }
        // Lending out a copy leaves the lexer's own fields free to stay in registers.
        let mut dead_ends = self.dead_ends;
        let found = dead_ends.longest(T::Rules::DFA, T::Rules::OTHERS, text, at);
        self.dead_ends = dead_ends;
        found
    }
}

impl<'h, T: FromMatch<'h> + Token> Iterator for Lexer<'h, T> {
    type Item = Result<T, FromMatchError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let text = self.text;
        loop {
            let start = self.end;
            self.start = start;
            if start >= text.len() {
                return None;
            }
            let Some(Lexeme { rule, end }) = self.longest() else {
                self.end += text[start..].chars().next().map_or(1, char::len_utf8);
                return Some(Err(FromMatchError::unexpected(text, self.span())));
            };
            self.end = end;
            let Some(variant) = rule.checked_sub(T::SKIPS) else {
                continue;
            };
            let found = T::from_search(text, |offsets: &mut [[usize; 2]]| {
                if !T::Rules::groups(rule, text.as_bytes(), start, end, offsets) {
                    T::WHOLE.groups_of(variant, &text.as_bytes()[start..end], offsets);
                    shift(offsets, start);
                }
                Some(variant)
            });
            return found.map(|(_, token)| token);
        }
    }
}

impl<'h, T: FromMatch<'h> + Token> FusedIterator for Lexer<'h, T> {}

impl<T> Clone for Lexer<'_, T> {
    fn clone(&self) -> Self {
        Lexer { ..*self }
    }
}

impl<T> fmt::Debug for Lexer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("text", &self.text)
            .field("span", &self.span())
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`], which has an example.
#[must_use = "an iterator searches only when it is consumed"]
pub struct SpannedLexer<'h, T>(Lexer<'h, T>);

impl<'h, T: FromMatch<'h> + Token> Iterator for SpannedLexer<'h, T> {
    type Item = (Result<T, FromMatchError>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'h, T: FromMatch<'h> + Token> FusedIterator for SpannedLexer<'h, T> {}

impl<T> Clone for SpannedLexer<'_, T> {
    fn clone(&self) -> Self {
        SpannedLexer(self.0.clone())
    }
}

impl<T> fmt::Debug for SpannedLexer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SpannedLexer").field(&self.0).finish()
    }
}
