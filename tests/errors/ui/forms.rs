use regex_aot::{FromMatch, captures, regex};

#[derive(FromMatch)]
#[regex("a", code, tables)]
struct Twice;

#[derive(FromMatch)]
enum OnAVariant {
    #[regex("a", tables)]
    A,
}

fn main() {
    regex!(#[fast] "a");
    regex!(#[code] #[tables] "a");
    regex!(#[code] "a{1000}{1000}{1000}");
    regex!(#[tables] "a{1000}{1000}{1000}");
    captures!("(?:\\w{500}){500}x", "a");
    regex!(#[tables] "a^");
}
