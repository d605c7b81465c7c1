use regex_aot::{bytes, regex, stream};

fn main() {
    regex!(r"(?b)!([01]*1[01]{30})");
    stream!(r"(\w+) \1");
    bytes::stream!(r"a(?=b)");
}
