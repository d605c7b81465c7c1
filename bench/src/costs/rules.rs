//! Generates rules like those of a secret scanner or a parser of user agents.

use crate::survey::dice::Dice;
use crate::survey::language::capitalise;
use crate::words;

/// Distinct rules, each with a line that it matches. A shorter list is a prefix of a longer one.
pub fn rules(count: usize) -> Vec<(String, String)> {
    let dice = &mut Dice::new(&[3]);
    let names = words::list(count);
    names.iter().map(|name| rule(name, dice)).collect()
}

fn rule(name: &str, dice: &mut Dice) -> (String, String) {
    let length = dice.pick(&[16, 20, 24, 32, 36, 40, 64]);
    let class = dice.word("[a-z0-9] [A-Za-z0-9] [a-f0-9] [A-Za-z0-9_-] [A-Za-z0-9+/]");
    let token = format!("{class}{{{length}}}");
    let secret = dice.string("abcdef0123456789", length..=length);
    let title = capitalise(name);
    match dice.below(6) {
        0 => (format!(r"\b{name}_{token}\b"), format!("{name}_{secret}")),
        1 => (
            format!(r#"(?i){name}[a-z0-9_ .-]{{0,20}}(?:=|:|=>)[ "']{{0,5}}({token})"#),
            format!("{title}_key = '{secret}'"),
        ),
        2 => (
            format!(r"https://[a-z0-9.-]+\.{name}\.example/(?:hooks|api)/{token}"),
            format!("https://eu.{name}.example/api/{secret}"),
        ),
        3 => (
            format!(r"({title})/([0-9]+)\.([0-9]+)(?:\.([0-9]+))?"),
            format!("{title}/12.4"),
        ),
        4 => (
            format!(r"; {{0,2}}({title}[ _-][^;/]{{1,100}}?)(?: Build|\))"),
            format!("; {title} X2 Build"),
        ),
        _ => (
            format!(r"(?i)\b{name}-(?:live|test)-{class}{{{length},}}"),
            format!("{name}-test-{secret}"),
        ),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_rule_matches_its_line() {
        for (rule, line) in super::rules(40) {
            assert!(
                regex::Regex::new(&rule).unwrap().is_match(&line),
                "{rule} on {line}"
            );
        }
    }
}
