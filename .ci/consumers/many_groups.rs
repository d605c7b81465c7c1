//! Captures of more than 15 groups need `alloc`.

fn main() {
    let re = regex_aot::regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)");
    assert_eq!(&re.captures("abcdefghijklmnop").unwrap()[16], "p");
}
