//! This pattern keeps a choice point for each turn of its loop, so it needs `alloc`.

fn main() {
    assert!(regex_aot::regex!(r"^(a|ab|b)*\1$").is_match("abb"));
}
