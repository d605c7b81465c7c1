use regex_aot::{bytes, replace, replace_all};

fn main() {
    replace_all!(r"(?<year>\d{4})-(\d\d)", "", "$yaer/$2");
    replace_all!(r"(?<year>\d{4})-(\d\d)", "", "$year/$1x");
    replace_all!(r"(?<year>\d{4})", "", "$year_end");
    replace!(r"(\d)", "", "costs $5");
    replace!(r"(\d)", "", "${name}");
    bytes::replace!("a", b"", b"\xFF$1");
    replace!("a", "");
    replace!("a", "", |_| "b");
}
