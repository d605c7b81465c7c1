//! The ways in which `FromMatch` fills a field, and `find`.

#![deny(warnings)]

use std::error::Error;
use std::num::ParseIntError;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use regex_aot::{FromMatch, FromMatchError, Match};

#[derive(Debug, Default, PartialEq, FromMatch)]
#[regex(r"(\d+),(\d+)")]
struct Point(u8, u8);

#[derive(Debug, PartialEq, FromMatch)]
#[regex(r"^<(?<name>\w+)(?<mark>!)?>$")]
struct Tag<'h> {
    name: Match<'h>,
    mark: Option<Match<'h>>,
}

#[derive(Debug, PartialEq, FromMatch)]
#[regex(r"(?<from>\S+) to (?<to>\S+)(?: as (?<tag>\S+))?")]
struct Line<'h> {
    from: Point,
    to: Point,
    tag: Option<Tag<'h>>,
}

fn hex(text: &str) -> Result<u8, ParseIntError> {
    u8::from_str_radix(text, 16)
}

#[test]
fn a_field_may_derive_from_match() {
    let line = Line::parse("1,2 to 3,4 as <edge>").unwrap();
    assert_eq!((line.from, line.to), (Point(1, 2), Point(3, 4)));
    let tag = line.tag.unwrap();
    assert_eq!(
        (tag.name.range(), tag.name.as_str(), tag.mark),
        (15..19, "edge", None)
    );
    assert_eq!(Line::parse("1,2 to 3,4").unwrap().tag, None);
}

#[test]
fn sources_lead_to_the_innermost_error() {
    let chain = |text| {
        let error = Line::parse(text).unwrap_err().clone();
        let errors = std::iter::successors(Some(&error as &dyn Error), |&error| error.source());
        Vec::from_iter(errors.map(ToString::to_string))
    };
    let too_large = [
        r#"cannot convert "3,400" for field `to`"#,
        r#"cannot convert "400" for field `1`"#,
        "number too large to fit in target type",
    ];
    assert_eq!(chain("1,2 to 3,400"), too_large);
    assert_eq!(
        chain("1,2 to 3,4x")[1],
        "the text does not match the pattern"
    );
    assert_eq!(chain("").len(), 1);
}

#[test]
fn the_error_is_still_a_plain_value() {
    fn check<T: Clone + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(one: T, other: T) {
        assert!(one == other);
    }
    check::<FromMatchError>(
        Point::parse("1,300").unwrap_err(),
        Point::parse("2,300").unwrap_err(),
    );
}

#[test]
fn with_names_the_conversion() {
    fn trimmed(text: &str) -> Result<&str, String> {
        text.strip_prefix('_').ok_or(format!("no _ in {text}"))
    }
    fn never(_: &str) -> Result<u8, ()> {
        Err(())
    }
    #[derive(Debug, PartialEq, FromMatch)]
    #[regex(r"(\w+) (\w+)(?: (\w+))?(!)?")]
    struct Record<'h>(
        #[regex(with = hex)] u8,
        #[regex(with = trimmed)] &'h str,
        #[regex(with = str::parse::<u16>)] Option<u16>,
        #[regex(default, with = never)] u8,
    );
    assert_eq!(
        Record::parse("ff _a 300"),
        Ok(Record(255, "a", Some(300), 0))
    );
    let error = |text| Record::parse(text).unwrap_err();
    assert!(error("fg _a").source().unwrap().is::<ParseIntError>());
    assert_eq!(error("ff a").source().unwrap().to_string(), "no _ in a");
    assert_eq!(error("ff _a!").field(), Some("3"));
    assert!(error("ff _a!").source().is_none());
}

#[test]
fn default_fills_only_an_absent_group() {
    #[derive(Debug, PartialEq, FromMatch)]
    #[regex(r"(\w+)?:(\d*)?(?:@(.*))?")]
    struct Spot<'h, T>(
        #[regex(default)] &'h str,
        #[regex(default)] Option<T>,
        #[regex(default)] Point,
    );

    assert_eq!(Spot::parse(":1"), Ok(Spot("", Some(1), Point(0, 0))));
    assert_eq!(Spot::parse("a:1@2,3"), Ok(Spot("a", Some(1), Point(2, 3))));
    assert_eq!(Spot::<u8>::parse("a:1@").unwrap_err().field(), Some("2"));
}

#[test]
fn from_str_wins_over_from_match() {
    #[derive(Debug, PartialEq, FromMatch)]
    #[regex(r"(\d+)")]
    struct Both(u8);
    impl FromStr for Both {
        type Err = ParseIntError;
        fn from_str(text: &str) -> Result<Both, ParseIntError> {
            hex(text).map(Both)
        }
    }
    #[derive(FromMatch)]
    #[regex("(.*)")]
    struct Outer(Both);
    assert_eq!(Outer::parse("10").unwrap().0, Both(16));
}

#[test]
fn a_parameter_may_be_read_either_way() {
    #[derive(FromMatch)]
    #[regex(r"\[(.*)\]")]
    struct Bracketed<T: for<'h> FromMatch<'h>>(T);
    assert_eq!(Bracketed::<Point>::parse("[1,2]").unwrap().0, Point(1, 2));

    #[derive(Debug, FromMatch)]
    #[regex("(.+)?")]
    struct MayBorrow<T: FromStr<Err: Error + Send + Sync>>(#[regex(default)] T);
    assert_eq!(MayBorrow::<u8>::parse("").unwrap().0, 0);

    #[derive(Debug, FromMatch)]
    #[regex("(.+)")]
    struct Owned<T: FromStr<Err: Error + Send + Sync + 'static>>(T);
    assert!(Owned::<u8>::parse("x").unwrap_err().source().is_some());
}

#[test]
fn find_gives_the_first_match() {
    assert_eq!(Point::find("at 1,2 and 3,4"), Some(Ok(Point(1, 2))));
    assert_eq!(
        Point::find("300,1 3,4").unwrap().unwrap_err().field(),
        Some("0")
    );
    assert_eq!(Point::find("nowhere"), None);
}

mod without_importing_the_trait {
    #[derive(Debug, PartialEq, regex_aot::FromMatch)]
    enum Word {
        #[regex("a")]
        A,
    }

    #[derive(regex_aot::FromMatch)]
    enum Own {
        #[regex("a")]
        A,
    }

    impl Own {
        fn find() -> u8 {
            1
        }
        fn lex() -> u8 {
            2
        }
    }

    #[test]
    fn a_type_keeps_its_own_functions() {
        assert_eq!(Word::find("ba"), Some(Ok(Word::A)));
        assert_eq!((Own::find(), Own::lex()), (1, 2));
    }
}
