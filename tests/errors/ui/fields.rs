use regex_aot::FromMatch;

struct Color;

#[derive(FromMatch)]
#[regex(r"(?<color>\w+)")]
struct Unconvertible {
    color: Color,
}

#[derive(FromMatch)]
#[regex(r"(\d)?")]
struct NoDefault(#[regex(default)] std::num::NonZeroU8);

#[derive(FromMatch)]
#[regex(r"(\d)")]
struct WrongType(#[regex(with = str::parse::<u16>)] u8);

#[derive(FromMatch)]
#[regex(r"(\d)")]
struct Quoted(#[regex(with = "hex")] u8);

#[derive(FromMatch)]
#[regex(r"(\d)")]
struct Unknown(#[regex(rename = "x")] u8);

#[derive(FromMatch)]
#[regex(r"(\d)", skip = " ")]
struct SkipOnStruct(u8);

fn main() {}
