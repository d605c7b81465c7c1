use regex_aot::FromMatch;

#[derive(FromMatch)]
#[regex(r"(?<host>\w+):(?<prot>\d+)")]
struct FieldWithoutGroup<'h> {
    host: &'h str,
    port: u16,
}

#[derive(FromMatch)]
#[regex(r"(\d+)")]
struct PositionWithoutGroup(u8, u8);

#[derive(FromMatch)]
#[regex(r"(?<host>\w+):(?<port>\d+)")]
struct GroupWithoutField {
    port: u16,
}

#[derive(FromMatch)]
#[regex(r"\w+(?::(?<port>\d+))?")]
struct NotAnOption {
    port: u16,
}

#[derive(FromMatch)]
#[regex(r"(\d+")]
struct BadPattern(u8);

#[derive(FromMatch)]
#[regex("a")]
#[regex("b")]
struct TwoPatterns;

#[derive(FromMatch)]
#[regex(r"(\d+)")]
struct PatternOnField(#[regex("a")] u8);

#[derive(FromMatch)]
enum VariantWithoutPattern {
    #[regex("a")]
    A,
    B,
}

#[derive(FromMatch)]
#[regex("a")]
enum PatternOnEnum {
    A,
}

#[derive(FromMatch)]
enum NoVariants {}

fn main() {
    // A type whose derive failed can still be used without a second error.
    let _ = BadPattern::parse("1");
    let _ = <NotAnOption as FromMatch>::find_iter("a:1");
}
