use regex_aot::{pattern, regex};

pattern!(DIGITS = r"\d{2,1}");
pattern!(PAIR = concat!("a", DIGITS!(), "b"));
pattern!(UNNAMED);

macro_rules! plain {
    () => {
        "a"
    };
}

fn main() {
    regex!(concat!("^", PAIR!(), "$"));
    regex!(plain!());
    regex!(include_str!("unclosed.re"));
    regex!(include_str!("missing.re"));
    regex!(env!("REGEX_AOT_NOT_SET"));
}
