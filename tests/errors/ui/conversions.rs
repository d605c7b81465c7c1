use regex_aot::FromMatch;

#[derive(FromMatch)]
#[regex(r"(\w+)", from_str)]
struct Borrowed<'h>(&'h str);

#[derive(FromMatch)]
#[regex(r"(\d+)", deserialize)]
struct WithoutTheFeature(u8);

#[derive(FromMatch)]
enum Misplaced {
    #[regex("a", from_str)]
    A,
}

fn main() {}
