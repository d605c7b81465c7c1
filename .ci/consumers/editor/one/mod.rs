pub fn word(line: &str) -> &str {
    regex_aot::regex_match!(line, { include_str!("pattern.re") => word, _ => "" })
}
