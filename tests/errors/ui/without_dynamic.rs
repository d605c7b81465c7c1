use regex_aot::{Regex, bytes};

fn main() {
    let pattern = String::from("a");
    Regex::new(&pattern).unwrap().is_match("a");
    bytes::Regex::new("a").unwrap();
}
