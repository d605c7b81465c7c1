//! Random sets of tokens, as source for the test of the lexer.

use std::fmt::Write;

use fastrand::Rng;

const PIECES: [&str; 12] = [
    "a", "b", "a", "ab", "ba", "aab", "1", " ", "\n", "é", "=", "€",
];
const ATOMS: [&str; 15] = [
    "a", "b", "ab", "1", "=", "é", " ", r"\w", r"\s", "[ab]", "[a-z]", "[^a]", ".", r"\pL",
    "(?i:A)",
];
const LOOKS: [&str; 7] = [r"\b", r"\B", "^", "$", "(?m:^)", "(?m:$)", r"(?-u:\b)"];
const IRREGULAR: [&str; 5] = ["(?=a)", "(?!b)", "(?<=a)", r"(?<!\s)", "(?>a|ab)"];
/// Rules that a name may stand in for, and names.
const WORDS: [&str; 8] = [
    "ab",
    "ab|ba|aab",
    "a[ab]b?",
    "ba1?",
    r"\w+",
    "[a-z]+",
    r"[a-z]\w*\b",
    r"\b[ab]+",
];

#[derive(Default)]
struct Pattern {
    text: String,
    groups: usize,
    /// It is lazy or irregular.
    offers_preferred: bool,
}

impl Pattern {
    fn new(random: &mut Rng) -> Pattern {
        let mut pattern = Pattern::default();
        match random.u8(..80) {
            0 => {
                // Too tangled for a DFA.
                pattern.text += "[01]*1[01]{20}|";
                pattern.sequence(random, 1);
            }
            1..30 => pattern.text += random.choice(WORDS).unwrap(),
            _ => pattern.sequence(random, 2),
        }
        pattern
    }

    fn sequence(&mut self, random: &mut Rng, depth: u8) {
        for _ in 0..random.u8(1..4) {
            match random.u8(..30) {
                0..3 => self.text += random.choice(LOOKS).unwrap(),
                3 => {
                    self.offers_preferred = true;
                    self.text += random.choice(IRREGULAR).unwrap();
                }
                4..12 if depth > 0 => self.group(random, depth - 1),
                _ => {
                    write!(self.text, "(?:{})", random.choice(ATOMS).unwrap()).unwrap();
                    self.quantifier(random);
                }
            }
        }
    }

    fn group(&mut self, random: &mut Rng, depth: u8) {
        self.groups += 1;
        self.text += "(";
        self.sequence(random, depth);
        if random.bool() {
            self.text += "|";
            self.sequence(random, depth);
        }
        self.text += ")";
        self.quantifier(random);
    }

    fn quantifier(&mut self, random: &mut Rng) {
        let quantifier = random
            .choice(["", "", "", "", "?", "*", "+", "{1,3}"])
            .unwrap();
        self.text += quantifier;
        if !quantifier.is_empty() && random.u8(..8) == 0 {
            self.offers_preferred = true;
            self.text += "?";
        }
    }
}

/// A block that defines a lexer, as code for an even seed and otherwise as tables, and checks it.
pub fn token_set(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let form = ["code", "tables"][seed as usize % 2];
    let patterns = Vec::from_iter((0..random.u8(2..7)).map(|_| Pattern::new(random)));
    let skips = random.usize(..2);
    let [mut attributes, mut variants, mut arms, mut rules] = [const { String::new() }; 4];
    for (index, pattern) in patterns.iter().enumerate() {
        let text = format!("{:?}", pattern.text);
        rules += &match pattern.offers_preferred {
            true => format!("Rule::Preferred(regex_aot::regex!({text})), "),
            false => format!("Rule::longest({text}), "),
        };
        let Some(variant) = index.checked_sub(skips) else {
            write!(attributes, "#[regex(skip = {text})] ").unwrap();
            continue;
        };
        let types = "Option<Match<'h>>, ".repeat(pattern.groups);
        let names: String = (0..pattern.groups)
            .map(|group| format!("g{group}, "))
            .collect();
        write!(variants, "#[regex({text})] V{variant}({types}), ").unwrap();
        write!(
            arms,
            "Token::V{variant}({names}) => ({variant}, spans(&[{names}])), "
        )
        .unwrap();
    }
    let lifetime = if variants.contains("'h") { "<'h>" } else { "" };
    let what = Vec::from_iter(patterns.iter().map(|pattern| &pattern.text));
    format!(
        "{{ #[derive(FromMatch)] #[regex({form})] {attributes} enum Token{lifetime} {{ {variants} }}
            let lexer = |text: &str| Token::lex(text).spanned()
                .map(|(token, span)| (token.ok().map(|token| match token {{ {arms} }}), span)).collect();
            check(&[{rules}], {skips}, &{PIECES:?}, lexer, {:?}); }}",
        format!("seed {seed}: {what:?} with {skips} skips"),
    )
}
