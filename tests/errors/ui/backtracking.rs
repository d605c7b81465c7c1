use regex_aot::{is_match, regex};

fn references() {
    regex!(r"(a)\2");
    regex!(r"(a)\g{-2}");
    regex!(r"(?<word>\w+) \k<wrod>");
    regex!(r"(a)\100");
    regex!(r"(?(1)a|b)");
    regex!(r"(a)(?(1)a|b|c)");
    regex!(r"(?(?:a)b)");
    regex!(r"(?=a\K)");
    regex!(r"a(?#comment");
}

fn unsupported() {
    regex!(r"(a|(?1)b)");
    regex!(r"a(*PRUNE)b");
    regex!(r"(?|(?<a>a)|(?<b>b))");
    regex!(r"\C+");
}

fn boolean_operands() {
    regex!(r"(?b)(?<word>\w+)&.*a.*");
    regex!(r"(?b)(a)(!\1)");
    regex!(r"(?b)\w+&(?=a).*");
    regex!(r"(?b)hello!");
}

fn only_regular() {
    is_match!(r"(a)\1", "aa");
}

fn main() {}
