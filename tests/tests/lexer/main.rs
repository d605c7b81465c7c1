//! `FromMatch::lex`

mod definition;
mod random;

use definition::{Rule, check};
use regex_aot::{FromMatch, pattern, regex};

pattern!(COMMENT = r"(?s)/\*.*?\*/");

#[derive(Debug, PartialEq, FromMatch)]
#[regex(skip = r"\s+", skip = COMMENT!())]
enum Token<'h> {
    #[regex("let")]
    Let,
    #[regex(r"(\pL\w*)")]
    Name(&'h str),
    #[regex("=")]
    Assign,
    #[regex("(<|<=|==|/|[*])")]
    Operator(&'h str),
    #[regex(r"(\d+)(?:\.(\d+))?")]
    Number(u8, Option<u8>),
    #[regex(r#"(?<quote>['"])(?<text>.*?)\k<quote>"#)]
    Quoted { quote: char, text: &'h str },
}

fn tokens(text: &str) -> Vec<Token<'_>> {
    Token::lex(text).collect::<Result<_, _>>().unwrap()
}

#[test]
fn the_longest_match_wins_and_then_the_earliest_variant() {
    use Token::*;
    assert_eq!(tokens("let letter le"), [Let, Name("letter"), Name("le")]);
    assert_eq!(
        tokens("===<=<"),
        [Operator("=="), Assign, Operator("<="), Operator("<")]
    );
    assert_eq!(
        tokens("1.5 2 größe"),
        [Number(1, Some(5)), Number(2, None), Name("größe")]
    );
    assert_eq!(tokens(" \n"), []);
}

#[test]
fn a_lazy_quantifier_stays_lazy() {
    assert_eq!(tokens("/* a */ b /* c */"), [Token::Name("b")]);
    let quoted = |quote, text| Token::Quoted { quote, text };
    assert_eq!(
        tokens(r#"'a"' "b" ''"#),
        [quoted('\'', "a\""), quoted('"', "b"), quoted('\'', "")]
    );
}

#[test]
fn an_error_has_its_span_and_the_lexer_goes_on() {
    let items = Token::lex("a @€ 1.300 1.").spanned();
    let items = Vec::from_iter(items.map(|(item, span)| {
        (
            item.map_err(|error| (error.to_string(), error.span())),
            span,
        )
    }));
    let error = |message: &str, span| Err((message.to_owned(), span));
    let expected = [
        (Ok(Token::Name("a")), 0..1),
        (error(r#"unexpected "@" at byte 2"#, 2..3), 2..3),
        (error(r#"unexpected "€" at byte 3"#, 3..6), 3..6),
        (error(r#"cannot convert "300" for field `1`"#, 9..12), 7..12),
        (Ok(Token::Number(1, None)), 13..14),
        (error(r#"unexpected "." at byte 14"#, 14..15), 14..15),
    ];
    assert_eq!(items, expected);
}

#[test]
fn a_clone_looks_ahead_and_the_end_is_final() {
    let mut lexer = Token::lex("let a ");
    assert_eq!(
        (lexer.span(), lexer.next(), lexer.slice()),
        (0..0, Some(Ok(Token::Let)), "let")
    );
    assert_eq!(lexer.clone().next(), Some(Ok(Token::Name("a"))));
    assert_eq!(
        (lexer.nth(1), lexer.next(), lexer.span()),
        (None, None, 6..6)
    );
}

#[test]
fn skip_concerns_only_the_lexer() {
    assert!(Token::parse(" let").is_err());
    assert_eq!(Token::find("/* let */"), Some(Ok(Token::Operator("/"))));
}

/// Defines an enum without fields, and compares its lexer with the definition.
macro_rules! check_rules {
    ($pieces:expr; $($variant:ident $pattern:literal)*) => {{
        #[derive(FromMatch)]
        enum Kind { $(#[regex($pattern)] $variant),* }
        let lexer = |text: &str| {
            let items = Kind::lex(text).spanned();
            items.map(|(kind, span)| (kind.ok().map(|kind| (kind as usize, vec![])), span)).collect()
        };
        check(&[$(Rule::longest($pattern)),*], 0, &$pieces, lexer, stringify!($($pattern)*));
    }};
}

#[test]
fn searches_that_fail_far_ahead_change_no_token() {
    check_rules!(["a", "aa", "aaa", "aaaaa", "a", "b", "c"]; A "a" B "(?:aaa)+b" C "(?:aa)+c" D "a{40}d");
    check_rules!(["(", "((", "é", "é", ")"]; Open r"\(" Pair r"\([(é]*\)\b" Word "é{1,3}");
}

#[test]
fn keywords_are_whole_tokens_of_any_length() {
    check_rules!(
        ["if", "in", "_", " ", " ", "\0", "abcdefghijklmno", "p", "é"];
        If "if" Long "abcdefghijklmno" Longer "abcdefghijklmnop" Name r"[a-z\x00]+" In "in|if_" Word r"\w+"
    );
}

#[test]
fn a_rule_too_tangled_for_a_dfa_still_offers_its_longest_match() {
    check_rules!(["0", "1", "0110", "1001011", "x"]; Bit "[01]" Tangled r"1|[01]*1[01]{20}\B" Same "0[01]{20}x?");
}

#[test]
fn a_lexer_too_large_for_code_falls_back_on_its_table() {
    check_rules!(["a", "b", "ab", "bbab", "-"]; Counted "[ab]*a[ab]{9}" Short "a|b{2,30}" Dash "-");
}

#[test]
fn backtracking_rules_see_the_text_around_them() {
    #[derive(FromMatch)]
    enum Kind {
        #[regex(r"(?<=\.)\w+")]
        Field,
        #[regex(r"\w+(?=\()")]
        Call,
        #[regex(r"\w+|.")]
        Other,
    }
    let rules = [
        Rule::Preferred(regex!(r"(?<=\.)\w+")),
        Rule::Preferred(regex!(r"\w+(?=\()")),
        Rule::longest(r"\w+|."),
    ];
    let lexer = |text: &str| {
        let items = Kind::lex(text).spanned();
        Vec::from_iter(items.map(|(kind, span)| (Some((kind.unwrap() as usize, vec![])), span)))
    };
    check(
        &rules,
        0,
        &["a", "é", ".", "(", " "],
        lexer,
        "fields and calls",
    );
}

#[test]
fn a_token_starts_where_the_last_one_ended_whatever_the_verbs() {
    #[derive(Debug, PartialEq, FromMatch)]
    enum Part<'h> {
        #[regex(r"'\w*'(*SKIP)(*FAIL)|'\w")]
        Lifetime,
        #[regex(r"\$\K(\w+?)\d*\b")]
        Variable(&'h str),
        #[regex(r"\((?:[^()]|(?0))*\)")]
        Nested,
        #[regex(".")]
        Other,
    }
    use Part::*;
    let parts = Part::lex("'a'+'b$xy1(())(").spanned();
    let parts = Vec::from_iter(parts.map(|(part, span)| (part.unwrap(), span.len())));
    let other = || (Other, 1);
    let rest = [(Lifetime, 2), (Variable("xy"), 4), (Nested, 4), other()];
    assert_eq!(parts[..4], [other(), other(), other(), other()]);
    assert_eq!(parts[4..], rest);
}

/// Quadratic work would take hours.
#[test]
fn comments_that_never_close_take_linear_time() {
    assert_eq!(Token::lex(&"/* ".repeat(200_000)).count(), 400_000);
}

#[test]
fn a_bump_extends_the_span_and_keeps_what_is_known_of_dead_ends() {
    // Were the open comments read anew after each bump, this would take hours.
    let text = "/* ab".repeat(100_000);
    let (mut lexer, mut count) = (Token::lex(&text), 0);
    while let Some(token) = lexer.next() {
        if token == Ok(Token::Operator("*")) {
            lexer.bump(2);
            assert_eq!((lexer.slice(), lexer.remainder().len() % 5), ("* a", 1));
        }
        count += 1;
    }
    assert_eq!(count, 300_000);
}

#[test]
#[should_panic = "inside a character"]
fn a_bump_into_a_character_panics() {
    Token::lex("é").bump(1);
}
