use regex_aot::regex_match;

fn main() {
    let line = "a1";
    regex_match!(line, {
        r"\w+" => 1,
        r"[a-c]\d" => 2,
        _ => 0,
    });
    regex_match!(line, { "a" => 1, _ => 0, "b" => 2 });
    regex_match!(line, { "a" => 1 });
    regex_match!(line, { r"(?<n>\d+" => n.len(), _ => 0 });
    regex_match!(line, { "(?<self>a)" => 1, _ => 0 });
    regex_match!(line, { "a" if => 1, _ => 0 });
    regex_match!(line, { "a" | "b" => 1, _ => 0 });
    regex_match!(line, { "a" => 1 _ => 0 });
}
