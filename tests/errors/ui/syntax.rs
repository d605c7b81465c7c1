use regex_aot::{Regex, bytes, regex};

// Neither the type of the static nor a use of the value adds a second error.
static UNCLOSED: &Regex = regex!(r"(\d+");

fn groups() {
    let _: bool = regex!(r"a)").is_match("a");
    regex!(r"(?<year>\d+)-(?<year>\d+)");
    regex!(r"(?<1>\d+)");
    regex!(r"(?<first-name>\w+)");
    regex!(r"(?<>a)");
    regex!(r"(?z)a");
    regex!(r"(?ii)a");
    regex!(r"(?i-)a");
}

fn classes() {
    regex!(r"[a-z");
    regex!(r"日本語[z-a]");
    regex!(r"[\w-.]");
    regex!(r"[\b]");
    regex!(r"\p{Greeek}");
    regex!(r"\p{Greek");
    regex!(r"(?-u)\xFF");
    bytes::regex!(r"(?-u)\pL");
    bytes::regex!(r"(?-u)[é]");
}

fn repetitions() {
    regex!(r"*.txt");
    regex!(r"fn main\(\) {");
    regex!(r"a{2");
    regex!(r"a{2,x}");
    regex!(r"a{,}");
    regex!(r"a{3,2}");
    regex!(r"a{99999999999}");
}

fn escapes() {
    regex!(r"\y");
    regex!(r"\xZZ");
    regex!(r"\u{D800}");
    regex!(r"\b{begin}");
    regex!(r"C:\");
    regex!("C:\\");
    regex!(
        r"(?x)
        \d+   # the number
        \i    # the unit"
    );
}

macro_rules! doubled {
    ([] $($text:literal)*) => { regex!(concat!($($text),*)) };
    ([$first:tt $($rest:tt)*] $($text:literal)*) => { doubled!([$($rest)*] $($text)* $($text)*) };
}

fn limits() {
    regex!(r"(a{1000}){1000}{1000}");
    doubled!([1 2 3 4 5 6 7 8 9 10] "((((((((((");
}

fn main() {}
