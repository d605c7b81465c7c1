//! `pattern!`, `include_str!` and `env!` in patterns. `.ci/check-install` tries them across crates.

#![deny(warnings)]

use regex_aot::{
    FromMatch, Regex, bytes, captures, captures_iter, is_match, pattern, regex, regex_match,
    regex_search, regex_set, stream,
};

pub mod net {
    regex_aot::pattern!(
        /// A number from 0 to 255.
        pub BYTE = r"(?:25[0-5]|2[0-4]\d|1?\d?\d)"
    );
    regex_aot::pattern!(DOT = r"\.");
    regex_aot::pattern!(pub(crate) PAIR = concat!(BYTE!(), DOT!(), BYTE!()));
}

pub mod hex {
    regex_aot::pattern!(pub BYTE = "[0-9a-f]{2}");
}

use net::PAIR;

static WHOLE_PAIR: &Regex = regex!(concat!("^", PAIR!(), "$"));
const _: () = assert!(is_match!(PORT!(), ":80"));

// After its first use, and without its own parts in scope there.
pattern!(PORT = concat!(":(?<port>", r"\d{", 1, ',', 5, "})"));
pattern!(ADDRESS = include_str!("fragments/address.re"));

#[test]
fn a_fragment_is_a_plain_literal_elsewhere() {
    const TEXT: &str = concat!("^", PAIR!(), "$");
    assert_eq!(WHOLE_PAIR.as_str(), TEXT);
    assert!(matches!(r":(?<port>\d{1,5})", PORT!()));
    assert_eq!(ADDRESS!(), include_str!("fragments/address.re"));
}

#[test]
fn every_macro_takes_fragments() {
    assert!(WHOLE_PAIR.is_match("10.255") && !WHOLE_PAIR.is_match("10.256"));
    assert!(bytes::regex!(PAIR!()).is_match(b"\xFF1.2"));
    let set = regex_set!([PORT!(), "x", concat!(PAIR!(), PORT!())]);
    assert!(set.matches("1.2:3").iter().eq([0, 2]));
    let mut stream = stream!(PAIR!());
    stream.push(b"v1.2");
    assert_eq!(stream.finish(), Some(4));
    assert_eq!(captures!(PORT!(), "a:80"), Some((":80", "80")));
    assert_eq!(captures_iter!(PAIR!(), "1.2 3.4").count(), 2);
}

#[test]
fn the_groups_of_a_fragment_become_variables() {
    let other = "none";
    let port = |text| regex_match!(text, { concat!(PAIR!(), PORT!()) => port, _ => other });
    assert_eq!([port("1.2:80"), port(":80")], ["80", "none"]);
    assert_eq!(
        regex_search!("at a:1", { ADDRESS!() => host, _ => "" }),
        "a"
    );
}

#[test]
fn the_derive_takes_fragments() {
    #[derive(Debug, PartialEq, FromMatch)]
    enum Target {
        #[regex(concat!("(", net::BYTE!(), ")"))]
        Byte(u8),
        #[regex(PORT!())]
        Port { port: u16 },
        #[regex(include_str!("fragments/address.re"))]
        Address { host: String, port: u16 },
    }
    assert_eq!(Target::parse("255"), Ok(Target::Byte(255)));
    assert_eq!(Target::parse(":8"), Ok(Target::Port { port: 8 }));
    let (host, port) = ("a.b".to_owned(), 8);
    assert_eq!(Target::parse("a.b:8"), Ok(Target::Address { host, port }));
}

#[test]
fn fragments_of_one_name_stay_apart() {
    let both = regex!(concat!(net::BYTE!(), "=", crate::hex::BYTE!()));
    assert_eq!(both.find("255=ff").unwrap().len(), 6);

    macro_rules! define {
        ($($module:ident $text:literal)*) => {$(
            mod $module {
                regex_aot::pattern!(pub SAME = $text);
            }
        )*};
    }
    define!(one "a" two "a" three "b");
    let joined = regex!(concat!(one::SAME!(), two::SAME!(), three::SAME!()));
    assert_eq!(joined.as_str(), "aab");
}

#[test]
fn a_fragment_may_be_any_part_and_may_be_conditional() {
    pattern!(OPEN = "(?:");
    pattern!(
        #[cfg(test)]
        CLOSE = ")+"
    );
    pattern!(
        #[cfg(not(test))]
        CLOSE = MISSING!()
    );
    assert_eq!(regex!(concat!(OPEN!(), "ab", CLOSE!())).as_str(), "(?:ab)+");
}

#[test]
fn repeating_a_fragment_costs_no_recursion() {
    pattern!(A = "a");
    macro_rules! doubled {
        (; $($part:tt)*) => { regex!(concat!($($part)*)) };
        (x $($more:ident)*; $($part:tt)*) => { doubled!($($more)*; $($part)* $($part)*) };
    }
    assert_eq!(doubled!(x x x x x x x x; A!(),).as_str(), "a".repeat(256));
}

#[test]
fn a_path_may_start_at_the_crates_folder() {
    let address = regex!(include_str!(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fragments/address.re"
    )));
    assert_eq!(address.as_str(), ADDRESS!());
}

#[test]
fn a_group_binds_where_its_name_is_written() {
    macro_rules! wrapped {
        ($text:expr, $($pattern:literal)+ => $value:expr) => {
            regex_match!($text, { concat!("(?:<x>)?", $($pattern),+) => $value, _ => "" })
        };
    }
    assert_eq!(wrapped!("a", "(?'x'a)" => x), "a");
    assert_eq!(wrapped!("<x>a", "(?P<x>a)" => x), "a");
    assert_eq!(wrapped!("a", "(?<" "x" ">a)" => x), "a");

    macro_rules! named {
        ($text:expr, $name:ident => $value:expr) => {
            regex_match!($text, { concat!("(?<", stringify!($name), ">a)") => $value, _ => "" })
        };
    }
    assert_eq!(named!("a", x => x), "a");
}
