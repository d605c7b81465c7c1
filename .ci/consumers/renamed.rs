//! Every macro, with the dependency renamed to `patterns`.

#![deny(warnings)]

use patterns::{FromMatch, bytes, captures, is_match, regex, regex_match, regex_set, stream};

#[derive(FromMatch)]
#[regex(crate = patterns)]
#[regex(r":(?<port>\d+)")]
struct Address {
    port: u16,
}

const _: () = assert!(is_match!(r"^\d+$", "80"));

fn main() {
    assert!(regex!(r"(\w)\1").is_match("aa"));
    assert!(bytes::regex!(r"(?-u)\xFF").is_match(b"\xFF"));
    assert!(regex_set!(["a", "b"]).matches("b").matched(1));
    assert_eq!(stream!("^$").finish(), Some(0));
    assert_eq!(captures!(r"(\d)px", "4px"), Some(("4px", "4")));
    assert_eq!(
        regex_match!("go up", { r"go (?<to>\w+)" => to, _ => "" }),
        "up"
    );
    assert_eq!(Address::parse(":80").unwrap().port, 80);
}
