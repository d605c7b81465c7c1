//! The macros without the prelude, under other names, and among names that shadow ours.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]
#![no_implicit_prelude]

/// Uses every macro through the path `$aot`, with a pattern for each engine.
macro_rules! use_every_macro {
    ($($aot:ident)::+) => {
        #[derive($($aot)::+::FromMatch)]
        #[regex(r"(?<key>\w+)=(?<value>\d+)?", crate = $($aot)::+)]
        struct Setting<'h> {
            key: &'h ::std::primitive::str,
            value: ::std::option::Option<::std::primitive::u8>,
        }

        static DATE: &$($aot)::+::Regex = $($aot)::+::regex!(r"\b(\d{4})-(\d\d)\b");
        const _: () = ::std::assert!($($aot)::+::is_match!("^a+$", "aa"));

        #[test]
        fn every_macro_works() {
            ::std::assert!(DATE.is_match("2026-12"));
            ::std::assert!($($aot)::+::regex!(r"(?i)holmes|watson|\w+\s+lestrade").is_match("Watson"));
            ::std::assert!($($aot)::+::regex!(r"(?<=a+)(\w+?)(?>b|c)\1").is_match("axbx"));
            ::std::assert!(!$($aot)::+::regex!("[01]*1[01]{22}").is_match("101"));
            ::std::assert!($($aot)::+::bytes::regex!(r"(?-u)\xFF").is_match(b"\xFF"));
            ::std::assert!($($aot)::+::regex_set!(["a", r"\d"]).is_match("1"));
            ::std::assert!($($aot)::+::bytes::regex_set!(["a", r"\d"]).is_match(b"1"));
            ::std::assert!($($aot)::+::stream!("a*").finish().is_some());
            ::std::assert!($($aot)::+::bytes::stream!("a").finish().is_none());
            ::std::assert_eq!($($aot)::+::captures!("(a)(b)?", "a").unwrap().1, "a");
            ::std::assert_eq!($($aot)::+::regex_match!("ab", { "b" => "", "a(?<rest>.)(?<unused>c)?" => rest, _ => "" }), "b");
            ::std::assert_eq!(Setting::parse("a=1").unwrap().key, "a");
            ::std::assert_eq!(Setting::parse("a=1").unwrap().value.unwrap(), 1);
        }
    };
}

mod strict {
    #![forbid(unused, nonstandard_style, unreachable_pub, deprecated)]
    use_every_macro!(regex_aot);
    use ::regex_aot;
}

mod renamed {
    use ::regex_aot as patterns;
    use_every_macro!(patterns);
}

mod facade {
    pub(crate) use ::regex_aot as inner;
}

mod re_exported {
    use_every_macro!(crate::facade::inner);
}

#[allow(
    dead_code,
    unused_macros,
    nonstandard_style,
    reason = "these exist to get in the way"
)]
mod shadowed {
    macro_rules! shadow {
        (types $($name:ident)*) => { $(struct $name;)* };
        (constants $($name:ident)*) => { $(const $name: () = ();)* };
        (macros $($name:ident)*) => { $(macro_rules! $name { () => {} })* };
    }
    shadow!(types Option Some None Result Ok Err Regex Program Cursor Span usize u8 u64 str bool);
    shadow!(constants i at start end text haystack slots groups cursor state present PROGRAM REGEX);
    shadow!(macros assert debug_assert matches panic unreachable compile_error);
    mod core {}
    mod std {}
    mod generated {}
    mod regex_aot {}

    use ::regex_aot as patterns;
    use_every_macro!(patterns);
}

mod forwarded {
    use ::regex_aot::{captures, regex, regex_match};
    use ::std::{assert, assert_eq};

    macro_rules! as_literal {
        ($pattern:literal) => {
            regex!($pattern)
        };
    }
    macro_rules! as_expression {
        ($pattern:expr) => {
            regex!($pattern)
        };
    }
    macro_rules! anchored {
        ($pattern:expr) => { as_expression!(concat!("^", $pattern, '$')) };
    }
    macro_rules! one_arm {
        ($text:expr, $pattern:expr => $value:expr) => { regex_match!($text, { $pattern => $value, _ => "" }) };
    }

    #[test]
    fn patterns_pass_through_other_macros() {
        assert_eq!(as_literal!(r#"a"b"#).as_str(), "a\"b");
        assert_eq!(as_expression!("\\d\u{e9}").as_str(), r"\dé");
        assert_eq!(
            anchored!(::std::concat!("a{", 2, "}", true, stringify!(x),)).as_str(),
            "^a{2}truex$"
        );
        assert_eq!(one_arm!("ab", concat!("a", "(?<rest>.)") => rest), "b");
        assert!(regex!(concat!(),).is_match(""));
    }

    #[test]
    fn the_text_is_in_the_callers_scope() {
        mod generated {
            pub const TEXT: &str = "a";
        }
        assert_eq!(captures!("a", generated::TEXT).unwrap(), ("a",));
        assert_eq!(
            regex_match!(generated::TEXT, { "a" => generated::TEXT, _ => "" }),
            "a"
        );
    }
}
