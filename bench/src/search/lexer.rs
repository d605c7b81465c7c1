//! The logos twins of the lexers in `definitions/lexer.toml`. Each has its variants in the order of
//! the patterns there, since the count depends on a token's index.

use anyhow::{Result, bail};
use logos::Logos;

use super::model::{Input, Runner, token_weight};
use super::spec::Model;

#[derive(Logos)]
enum Python {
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

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Json {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""(?:[^"\\\x00-\x1F]|\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
}

macro_rules! weigh_tokens {
    ($token:ident) => {
        Box::new(|input: &Input| {
            let tokens = $token::lexer(input.text.whole).spanned();
            tokens
                .map(|(token, span)| {
                    token.map_or(0, |token| token_weight(token as usize, span.len()))
                })
                .sum()
        })
    };
}

pub fn twin(model: &Model) -> Result<Runner> {
    Ok(match model {
        Model::Tokens { language, .. } if language == "python" => weigh_tokens!(Python),
        Model::Tokens { language, .. } if language == "json" => weigh_tokens!(Json),
        _ => bail!("logos has no twin for {model:?}"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The weight of the longest matches in `text`, which has no error, by the row's own patterns.
    fn weigh(row: &toml::Value, mut text: &str) -> usize {
        let patterns = row["regex"]
            .as_array()
            .unwrap()
            .iter()
            .chain(row.get("skip"));
        let whole = patterns.map(|pattern| format!("^(?:{})$", pattern.as_str().unwrap()));
        let (whole, mut total) = (regex::RegexSet::new(whole).unwrap(), 0);
        while !text.is_empty() {
            let token = |end| Some((whole.matches(text.get(..end)?).iter().next()?, end));
            let (kind, end) = (1..=text.len()).rev().find_map(token).unwrap();
            if kind < row["regex"].as_array().unwrap().len() {
                total += token_weight(kind, end);
            }
            text = &text[end..];
        }
        total
    }

    #[test]
    fn the_rows_and_their_twins_find_the_same_tokens() {
        let file: toml::Table = include_str!("../../definitions/lexer.toml")
            .parse()
            .unwrap();
        for row in file["bench"].as_array().unwrap() {
            let language = row["language"].as_str().unwrap().to_owned();
            let text = match language.as_str() {
                "python" => "def iffy(x): # é\n\treturn x ** 0x1F >= 1.5 if 'a\\'' else \"open $\n",
                _ => r#"{"a\"\u00e9": [-1.5e3, 0, true, false, null], "é": {}}"#,
            };
            let mut twin = twin(&Model::Tokens {
                language,
                skip: None,
            })
            .unwrap();
            assert_eq!(twin(&Input::new(text.as_bytes())), weigh(row, text));
        }
    }
}
