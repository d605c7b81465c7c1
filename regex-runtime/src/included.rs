//! The warning for a relative `include_str!` that reads another file in a pattern than it would elsewhere.

/// A stable macro cannot warn, but it can name a constant that is deprecated for one parameter.
pub struct Included<const AS_STD_WOULD: bool>;

impl Included<true> {
    pub const RELATIVE_PATH: () = ();
}

impl Included<false> {
    #[deprecated = "in a pattern this path starts from the file that holds it, while std's \
        `include_str!` would start from the file that calls the macro; to leave no doubt, write \
        `concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/src/...\")`"]
    pub const RELATIVE_PATH: () = ();
}

/// Whether two paths are the same once each `.` and `..` is resolved.
pub const fn is_same_path(one: &str, other: &str) -> bool {
    resolved(one.as_bytes()) == resolved(other.as_bytes())
}

/// A hash of what is left of `path`, since a const function has no room to build that.
const fn resolved(mut path: &[u8]) -> u64 {
    const FNV_PRIME: u64 = 0x100_0000_01B3;
    // The names are read from the end, so that a `..` comes before the one that it cancels.
    let (mut hash, mut to_cancel) = (1, 0);
    while !path.is_empty() {
        let (mut start, mut with_name) = (path.len(), hash);
        while start > 0 && !matches!(path[start - 1], b'/' | b'\\') {
            start -= 1;
            with_name = (with_name ^ path[start] as u64).wrapping_mul(FNV_PRIME);
        }
        match path.split_at(start).1 {
            b"" | b"." => {}
            b".." => to_cancel += 1,
            _ if to_cancel > 0 => to_cancel -= 1,
            _ => hash = with_name.wrapping_mul(FNV_PRIME),
        }
        path = path.split_at(start.saturating_sub(1)).0;
    }
    hash ^ to_cancel
}

#[cfg(test)]
mod tests {
    #[test]
    fn paths_are_compared_as_resolved() {
        for (one, other, same) in [
            ("src/a.rs/../x.re", "src/b.rs/.././x.re", true),
            ("src/a.rs/../../x.re", r"tests\a.rs/../../x.re", true),
            ("src/b/../a.rs/../x.re", "src//a.rs/../x.re", true),
            ("src/a.rs/../x.re", "src/b/a.rs/../x.re", false),
            ("a.rs/../x.re", "../a.rs/../x.re", false),
            ("ab/c", "a/bc", false),
        ] {
            assert_eq!(super::is_same_path(one, other), same, "{one} and {other}");
        }
    }
}
