//! Every macro and the derive, as code and as tables.

use regex_aot::{
    FromMatch, Regex, bytes, captures, captures_iter, is_match, pattern, regex, regex_match,
    regex_search, regex_set, stream,
};

pattern!(WORD = r"[a-z]+");

macro_rules! in_each_form {
    ($($module:ident: $(#[$form:ident])?;)*) => {$(
        mod $module {
            use super::*;

            static SIZE: &Regex = regex!($(#[$form])? r"(\d+)(px)?");

            #[derive(Debug, FromMatch, PartialEq)]
            #[regex(skip = " +" $(, $form)?)]
            enum Token<'t> {
                #[regex("let")]
                Let,
                #[regex(r"([a-z]+)")]
                Name(&'t str),
                #[regex(r"(\d+)(?:px)?")]
                Size(u32),
            }

            #[test]
            fn a_value_is_a_constant() {
                assert_eq!(SIZE.replace_all("0 12px", "<$1|$2>"), "<0|> <12|px>");
                assert_eq!(SIZE.shortest_match("a 12px"), Some(3));
                assert!(regex!($(#[$form])? concat!("^", WORD!(), "$")).is_match("word"));
                assert!(regex!($(#[$form])? r"\b(\w+) \1\b").is_match("the the"));
                assert!(bytes::regex!($(#[$form])? r"(?-u)\xFF+").is_match(b"a\xFF"));
                let set = regex_set!($(#[$form])? [r"\d", #[cfg(any())] "left out", WORD!(), "(?<=a)1"]);
                assert!(set.matches("a2").iter().eq([0, 1]));
            }

            #[test]
            fn a_stream_and_a_const_test_take_the_attribute() {
                let mut stream = stream!($(#[$form])? "OK");
                stream.push(b"O");
                stream.push(b"K");
                assert_eq!(stream.finish(), Some(2));
                assert!(is_match!($(#[$form])? "^a+$", "aa"));
            }

            /// Each result borrows from a temporary, which must last to the end of the statement.
            #[test]
            fn a_call_keeps_the_callers_temporaries() {
                let text = || "GO 12PX".to_lowercase();
                assert_eq!(captures!($(#[$form])? r"(\d+)px", &text()), Some(("12px", "12")));
                assert!(captures_iter!($(#[$form])? WORD!(), &text()).eq([("go",), ("px",)]));
                assert_eq!(regex_match!($(#[$form])? &text(), { "stop" => "", r"go (?<to>.*)" => to, _ => "" }), "12px");
                assert_eq!(regex_search!($(#[$form])? &text(), { r"(?<n>\d+)" => n, _ => "" }), "12");
            }

            #[test]
            fn arms_take_the_type_that_is_expected() {
                let value: Box<dyn ToString> = regex_match!($(#[$form])? "7", { r"\d" => Box::new(7), _ => Box::new("none") });
                assert_eq!(value.to_string(), "7");
            }

            #[test]
            fn a_type_parses_and_lexes() {
                assert_eq!(Token::parse("12px"), Ok(Token::Size(12)));
                let tokens: Result<Vec<_>, _> = Token::lex("let lets 3px").collect();
                assert_eq!(tokens, Ok(vec![Token::Let, Token::Name("lets"), Token::Size(3)]));
            }
        }
    )*};
}

in_each_form! {
    by_default: ;
    as_code: #[code];
    as_tables: #[tables];
}

/// An irregular pattern is code in both forms, so a budget means the same.
#[test]
fn a_budget_is_the_same_in_both_forms() {
    let text = format!("{}b!", "a".repeat(40));
    let forms = [
        regex!(
            #[code]
            r"^(\w*)(\w*)\2\1!"
        ),
        regex!(
            #[tables]
            r"^(\w*)(\w*)\2\1!"
        ),
    ];
    let least = forms.map(|re| {
        (0..100_000)
            .step_by(50)
            .find(|&steps| re.with_budget(steps).is_match(&text).is_ok())
    });
    assert!(least[0].is_some_and(|steps| steps > 0));
    assert_eq!(least[0], least[1]);
    assert_eq!(
        regex!(
            #[tables]
            r"\w+!"
        )
        .with_budget(0)
        .is_match(&text),
        Ok(true)
    );
}
