//! Reads `text, { pattern if guard => value, .. }`.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Ident, Token};

use super::Extent;
use crate::answers::{Answers, Conditions};
use crate::failure::{Failure, Result};
use crate::source::{Written, constant_name};

pub struct Input {
    pub text: TokenStream,
    /// Those that this build has. The last, and only the last, takes every text.
    pub arms: Vec<Arm>,
}

pub struct Arm {
    /// Absent for `_`.
    pub pattern: Option<Written>,
    pub guard: Option<TokenStream>,
    pub body: TokenStream,
    pub has_cfg: bool,
    span: Span,
}

impl Arm {
    fn takes_every_text(&self) -> bool {
        self.pattern.is_none() && self.guard.is_none()
    }
}

impl Input {
    pub fn parse(input: TokenStream, extent: Extent, answers: &Answers) -> Result<Input> {
        let tokens = Vec::from_iter(input);
        let (block, text) = match without_comma(&tokens) {
            [text @ .., comma, TokenTree::Group(block)]
                if !text.is_empty()
                    && is_punct(comma, ',')
                    && block.delimiter() == Delimiter::Brace =>
            {
                (block, text.iter().cloned().collect())
            }
            _ => return Err(usage(extent)),
        };
        let written = split_arms(&Vec::from_iter(block.stream()))?.into_iter();
        let written =
            written.map(|(head, body)| (|head: ParseStream| arm(head, body)).parse2(head));
        let written = written.collect::<syn::Result<Vec<_>>>()?;
        let has_pattern = written.iter().any(|(_, arm)| arm.pattern.is_some());
        let mut arms = answers.enabled(written)?;

        let Some(last) = arms.iter().position(Arm::takes_every_text) else {
            let message =
                "missing `_` arm\nhelp: end with `_ => ..` for the texts that no pattern matches";
            return Err(Failure::new(block.span(), message));
        };
        if let Some(later) = arms.get(last + 1).filter(|_| !arms[last].has_cfg) {
            let message = "unreachable arm: the `_` arm before it takes every text";
            return Err(Failure::new(later.span, message));
        }
        if !has_pattern {
            let message = "expected an arm with a pattern before `_`";
            return Err(Failure::new(block.span(), message));
        }
        arms.truncate(last + 1);
        Ok(Input { text, arms })
    }
}

fn usage(extent: Extent) -> Failure {
    let name = match extent {
        Extent::WholeText => "regex_match",
        Extent::Anywhere => "regex_search",
    };
    let message = format!(r#"expected `{name}!(text, {{ "pattern" => value, _ => other }})`"#);
    Failure::new(Span::call_site(), message)
}

fn arm(head: ParseStream, body: TokenStream) -> syn::Result<(Conditions, Arm)> {
    let conditions: Conditions = head.parse()?;
    let span = head.span();
    refuse_binding(head)?;
    let pattern = match head.parse::<Option<Token![_]>>()? {
        Some(_) => None,
        None => Some(head.parse()?),
    };
    let guard = match head.parse::<Option<Token![if]>>()? {
        Some(word) if head.is_empty() => {
            return Err(syn::Error::new(
                word.span,
                "expected a condition after `if`",
            ));
        }
        Some(_) => Some(head.parse()?),
        None if head.is_empty() => None,
        None => {
            let message =
                "expected `=>`\nhelp: an arm has one pattern; write alternatives inside it";
            return Err(head.error(message));
        }
    };
    let arm = Arm {
        pattern,
        guard,
        body,
        has_cfg: !conditions.is_empty(),
        span,
    };
    Ok((conditions, arm))
}

/// In a plain `match`, a name would take any value.
fn refuse_binding(head: ParseStream) -> syn::Result<()> {
    let rest = head.fork();
    match rest.parse::<Ident>() {
        Ok(name)
            if constant_name(head).is_none()
                && (rest.is_empty() || rest.peek(Token![if]) || rest.peek(Token![@])) =>
        {
            Err(head.error(format!(
                "an arm cannot bind the text to `{name}`\nhelp: write `_` for the texts that no \
                 pattern matches, and name the text before the macro; a pattern binds its named \
                 groups"
            )))
        }
        _ => Ok(()),
    }
}

/// What is left and right of each `=>`.
///
/// An expression has no `=>` outside delimiters, so the arms can be told apart without the cost of
/// building syn's parser for expressions.
fn split_arms(tokens: &[TokenTree]) -> Result<Vec<(TokenStream, TokenStream)>> {
    let is_arrow = |pair: &[TokenTree]| {
        matches!(&pair[0], TokenTree::Punct(first) if first.as_char() == '=' && first.spacing() == Spacing::Joint)
            && is_punct(&pair[1], '>')
    };
    let mut arms = Vec::new();
    let mut rest = tokens;
    while let [first, ..] = rest {
        let fault = |message| Failure::new(first.span(), message);
        let arrow = rest.windows(2).position(is_arrow).filter(|&at| at > 0);
        let arrow = arrow.ok_or_else(|| fault("expected `pattern => value`"))?;
        let (head, tail) = (&rest[..arrow], &rest[arrow + 2..]);
        let end = match tail.windows(2).position(is_arrow) {
            None => tail.len(),
            Some(next) => start_of_head(&tail[..next])
                .ok_or_else(|| fault("expected a comma after this arm"))?,
        };
        let body = without_comma(&tail[..end]);
        if body.is_empty() {
            return Err(fault("expected a value after `=>`"));
        }
        arms.push((
            head.iter().cloned().collect(),
            body.iter().cloned().collect(),
        ));
        rest = &tail[end..];
    }
    Ok(arms)
}

/// Where one arm's value ends and the next arm starts, in the `tokens` between two arrows.
///
/// A value ends in a comma or a block. A guard may hold both, so it is set aside first: its `if`
/// is the only one that follows what could end a pattern. In an expression, `if` never follows an
/// operand.
fn start_of_head(tokens: &[TokenTree]) -> Option<usize> {
    let is_guard = |pair: &[TokenTree]| {
        let ends_pattern = match &pair[0] {
            TokenTree::Ident(word) => ![
                "else", "return", "break", "match", "if", "while", "in", "mut",
            ]
            .iter()
            .any(|keyword| word == keyword),
            TokenTree::Punct(_) => false,
            TokenTree::Literal(_) | TokenTree::Group(_) => true,
        };
        ends_pattern && matches!(&pair[1], TokenTree::Ident(word) if word == "if")
    };
    let guard = tokens.windows(2).position(is_guard);
    let before_guard = guard.map_or(tokens, |at| &tokens[..=at]);
    // The head has at least one token, which is a block in `NAME! {}`.
    let ends_value = |token: &TokenTree| {
        is_punct(token, ',')
            || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
    };
    let (_, earlier) = before_guard.split_last()?;
    earlier.iter().rposition(ends_value).map(|last| last + 1)
}

fn without_comma(tokens: &[TokenTree]) -> &[TokenTree] {
    match tokens {
        [rest @ .., last] if is_punct(last, ',') => rest,
        _ => tokens,
    }
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}
