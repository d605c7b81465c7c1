//! A grep for doubled words, such as "the the".
//!
//! `cargo run --release -p regex-aot --features grep --example grep -- -rn docs`

fn main() -> std::process::ExitCode {
    regex_aot::grep::main(regex_aot::bytes::regex!(r"\b(\w+) \1\b"))
}
