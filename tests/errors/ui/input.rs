use regex_aot::{bytes, captures, is_match, regex, regex_set};

const PATTERN: &str = "a";

macro_rules! anchored {
    ($pattern:expr) => {
        regex!(concat!("^", $pattern, "$"))
    };
}

fn main() {
    regex!("\d+").is_match("1");
    regex!(PATTERN);
    regex!(concat!("^", PATTERN));
    regex!('a');
    regex!("a", "i");
    bytes::regex!(b"a");
    anchored!("a{2,1}");
    regex_set!("a", "b");
    regex_set!(["a", "b(", "c"]);
    captures!("a");
    captures!("[a", "text");
    is_match!("a)", "text");
}

#[no_implicit_prelude]
mod without_prelude {
    const _: bool = ::regex_aot::is_match!("(", "");
}
