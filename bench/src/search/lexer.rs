//! The logos twin of the set in `definitions/lexer.toml`.

use logos::Logos;

use super::model::{Input, token_weight};

/// In the order of the set's patterns, since the count depends on each token's index.
#[derive(Logos)]
enum Token {
    #[regex(r"[ \t]+")]
    Space,
    #[token("\n")]
    Newline,
    #[regex(r"#[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(
        "and|class|def|elif|else|for|from|if|import|in|is|not|or|raise|return|try|while|with",
        priority = 20
    )]
    Keyword,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"0x[0-9a-fA-F]+|[0-9]+(?:\.[0-9]+)?")]
    Number,
    #[regex(r#""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#)]
    String,
    #[regex(r"->|\*\*|//|<<|>>|[-+*/%&|^<>=!]=?")]
    Operator,
    #[regex(r"[()\[\]{},:;.@]")]
    Punctuation,
    #[regex(".", priority = 0)]
    Other,
}

pub fn weigh_tokens(input: &Input) -> usize {
    Token::lexer(input.text.whole)
        .spanned()
        .map(|(token, span)| token.map_or(0, |token| token_weight(token as usize, span.len())))
        .sum()
}
