//! `#[derive(FromMatch)]`

use std::error::Error;
use std::net::Ipv4Addr;

use regex_aot::{FromMatch, Match, regex};

#[derive(Debug, PartialEq, FromMatch)]
#[regex(r"(?<host>[\w.]+):(?<port>\d+)(?:/(?<path>.*))?")]
struct Address<'h> {
    port: u16,
    host: &'h str,
    path: Option<&'h str>,
}

#[derive(Debug, PartialEq, FromMatch)]
enum Token<'h> {
    #[regex("if|iffy")]
    Keyword,
    #[regex(r"(\d+)(?:\.(\d+))?")]
    Number(u8, Option<u8>),
    #[regex(r"(?<type>\w+)")]
    Word { r#type: &'h str },
    #[regex(r#"(?<quote>['"])(?<text>.*?)\k<quote>"#)]
    Quoted { quote: char, text: String },
}

#[test]
fn parse_takes_only_a_whole_text() {
    let expected = Address {
        host: "example.org",
        port: 80,
        path: Some("a/b"),
    };
    assert_eq!(Address::parse("example.org:80/a/b"), Ok(expected));
    for text in [" a:1", "a:1 ", "a:1\n", ""] {
        let error = Address::parse(text).unwrap_err();
        assert_eq!((error.field(), error.text()), (None, None));
    }
}

#[test]
fn a_failed_conversion_names_the_field_and_its_text() {
    fn port(text: String) -> Result<u16, Box<dyn Error + Send + Sync>> {
        Ok(Address::parse(&text)?.port)
    }
    let message = port("a:65536".into()).unwrap_err().to_string();
    assert_eq!(message, "cannot convert \"65536\" for field `port`");
    let error = Token::parse("1.256").unwrap_err();
    assert_eq!((error.field(), error.text()), (Some("1"), Some("256")));
}

#[test]
fn the_first_variant_that_matches_wins() {
    assert_eq!(Token::parse("iffy"), Ok(Token::Keyword));
    assert_eq!(Token::parse("12"), Ok(Token::Number(12, None)));
    assert_eq!(Token::parse("12a"), Ok(Token::Word { r#type: "12a" }));
    let tokens: Vec<_> = Token::find_iter("iffy 300 1.5 \"it's\"")
        .map(Result::ok)
        .collect();
    let expected = [
        Some(Token::Keyword),
        Some(Token::Word { r#type: "fy" }),
        None,
        Some(Token::Number(1, Some(5))),
        Some(Token::Quoted {
            quote: '"',
            text: "it's".into(),
        }),
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn find_iter_agrees_with_captures_iter() {
    #[derive(FromMatch)]
    #[regex(r"(\d*)(x)?")]
    struct Run<'h>(Match<'h>, Option<Match<'h>>);

    for text in ["", "é12xé", "1 2x  x3"] {
        let typed =
            Run::find_iter(text).map(|run| run.map(|Run(digits, x)| (Some(digits), x)).unwrap());
        let plain = regex!(r"(\d*)(x)?")
            .captures_iter(text)
            .map(|found| (found.get(1), found.get(2)));
        assert_eq!(
            typed.collect::<Vec<_>>(),
            plain.collect::<Vec<_>>(),
            "{text:?}"
        );
    }
}

#[test]
fn types_may_be_generic_or_aliased() {
    type Word<'h> = &'h str;

    #[derive(FromMatch)]
    #[regex(r"(\w+) (\w+)=(\S+)")]
    struct Entry<'a, 'b, T, const N: usize = 1>(Word<'a>, Option<&'b str>, T)
    where
        T: Copy;

    fn read<'h, T: FromMatch<'h>>(text: &'h str) -> T {
        T::parse(text).unwrap()
    }

    let entry: Entry<Ipv4Addr> = read("set host=127.0.0.1");
    assert_eq!(
        (entry.0, entry.1, entry.2),
        ("set", Some("host"), Ipv4Addr::LOCALHOST)
    );
}

mod without_the_trait_in_scope {
    #[derive(regex_aot::FromMatch)]
    #[regex(r"(\d+)(?:px|em)")]
    struct Length(u32);

    #[test]
    fn the_functions_are_there() {
        assert_eq!(Length::parse("3px").unwrap().0, 3);
        assert_eq!(Length::find_iter("3px 4em").count(), 2);
    }
}

#[test]
fn from_str_is_given_on_request() {
    #[derive(Debug, PartialEq, regex_aot::FromMatch)]
    #[regex(r"(\w+)x(\w+)", from_str)]
    struct Pair<T>(T, T);

    assert_eq!("3x4".parse(), Ok(Pair(3u8, 4)));
    assert_eq!("3x400".parse::<Pair<u8>>(), Pair::parse("3x400"));
    assert_eq!("3x400".parse::<Pair<u8>>().unwrap_err().span(), 2..5);
}
