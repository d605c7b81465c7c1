use regex_aot::FromMatch;

#[derive(FromMatch)]
#[regex(skip = r"(\s+")]
enum BadSkip {
    #[regex("a")]
    A,
}

#[derive(FromMatch)]
enum SkipOnVariant {
    #[regex(" ", skip)]
    Space,
}

#[derive(FromMatch)]
#[regex("a")]
struct NotAnEnum;

fn main() {
    // A type whose derive failed can still be used without a second error.
    let _ = BadSkip::lex("a").count();
    let _ = NotAnEnum::lex("a");
}
