//! Generates the JSON that the lexers read.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::random::Random;

const RECORDS: usize = 2_000;
const KEYS: [&str; 10] = [
    "id",
    "name",
    "created_at",
    "url",
    "owner",
    "text",
    "follower_count",
    "type",
    "value",
    "x",
];

enum Value {
    Scalar(String),
    List(Vec<Value>),
    Object(Vec<(&'static str, Value)>),
}

/// Writes the files that `data` lacks.
pub fn write(data: &Path) -> Result<()> {
    let folder = data.join("haystacks/made");
    fs::create_dir_all(&folder)?;
    for (name, record, is_indented) in [
        (
            "mixed-indented.json",
            mixed as fn(&mut Random) -> Value,
            true,
        ),
        ("mixed-compact.json", mixed, false),
        ("uniform-indented.json", uniform, true),
    ] {
        if !folder.join(name).exists() {
            let rng = &mut Random::new(1);
            let records = Value::List((0..RECORDS).map(|_| record(rng)).collect());
            fs::write(folder.join(name), records.text(is_indented.then_some(0)))?;
        }
    }
    Ok(())
}

/// A record whose values are of any kind and depth.
fn mixed(rng: &mut Random) -> Value {
    Value::Object(KEYS.map(|key| (key, any(rng, 3))).into())
}

/// A record like every other, which makes most of a lexer's branches predictable.
fn uniform(rng: &mut Random) -> Value {
    Value::Object(vec![
        ("id", number(rng)),
        ("name", words(rng, 2)),
        ("active", literal(rng)),
        ("position", Value::List(vec![fraction(rng), fraction(rng)])),
        ("tags", Value::List(vec![words(rng, 1), words(rng, 1)])),
    ])
}

fn any(rng: &mut Random, depth: usize) -> Value {
    let count = rng.between(1, 7);
    match rng.below(20) {
        0..2 if depth > 0 => {
            let member = |_| (rng.choice(&KEYS), any(rng, depth - 1));
            Value::Object((0..count).map(member).collect())
        }
        2..4 if depth > 0 => Value::List((0..count).map(|_| any(rng, depth - 1)).collect()),
        0..10 => words(rng, 1),
        10..12 => words(rng, 2 * count),
        12..16 => number(rng),
        16..18 => fraction(rng),
        _ => literal(rng),
    }
}

fn words(rng: &mut Random, count: usize) -> Value {
    let word = |_| match rng.below(40) {
        0 => rng.choice(&[r"\n", r#"\""#, r"\u00e9", "größe"]).to_owned(),
        length => rng.string("abcdefghijklmnopqrstuvwxyz", 2 + length % 9),
    };
    Value::Scalar(format!(
        "\"{}\"",
        Vec::from_iter((0..count).map(word)).join(" ")
    ))
}

fn number(rng: &mut Random) -> Value {
    let bits = rng.between(1, 32) as u32;
    Value::Scalar(rng.bits(bits).to_string())
}

fn fraction(rng: &mut Random) -> Value {
    Value::Scalar(format!("{:.5}", f64::from(rng.bits(24)) / 46_603.0 - 180.0))
}

fn literal(rng: &mut Random) -> Value {
    Value::Scalar(rng.choice(&["true", "false", "null"]).to_owned())
}

impl Value {
    /// Without a depth, it has no white space between tokens.
    fn text(&self, depth: Option<usize>) -> String {
        let inner = depth.map(|depth| depth + 1);
        let line =
            |depth: Option<usize>| depth.map_or(String::new(), |n| format!("\n{}", "  ".repeat(n)));
        let (open, items, close): (_, Vec<_>, _) = match self {
            Value::Scalar(text) => return text.clone(),
            Value::List(items) => (
                '[',
                items.iter().map(|item| item.text(inner)).collect(),
                ']',
            ),
            Value::Object(members) => {
                let colon = if depth.is_some() { ": " } else { ":" };
                let member =
                    |(key, value): &(_, Value)| format!("\"{key}\"{colon}{}", value.text(inner));
                ('{', members.iter().map(member).collect(), '}')
            }
        };
        let items = items.join(&format!(",{}", line(inner)));
        format!("{open}{}{items}{}{close}", line(inner), line(depth))
    }
}
