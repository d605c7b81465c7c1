//! Generates the files under `haystacks/made` and `regexes/made`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::random::Random;
use crate::process;

const LINES: usize = 20_000;
const LOWER_CASE: &str = "abcdefghijklmnopqrstuvwxyz";
const WORD_CHARACTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

/// Writes every file that can be made from what this machine has.
pub fn write(data: &Path) -> Result<()> {
    let (haystacks, regexes) = (data.join("haystacks/made"), data.join("regexes/made"));
    fs::create_dir_all(&haystacks)?;
    fs::create_dir_all(&regexes)?;
    for (name, contents) in records().into_iter().chain(unusual()) {
        fs::write(haystacks.join(name), contents)?;
    }
    if let Some(library) = python_library()? {
        fs::write(haystacks.join("python-stdlib.txt"), library)?;
    }
    let subtitles = |language| {
        let name = format!("opensubtitles/{language}-sampled.txt");
        fs::read_to_string(super::locate(data, "haystacks", &name).ok()?).ok()
    };
    if let (Some(english), Some(chinese)) = (subtitles("en"), subtitles("zh")) {
        let start: String = english.chars().take(200_000).collect();
        let utf16: Vec<_> = start.encode_utf16().flat_map(u16::to_le_bytes).collect();
        fs::write(haystacks.join("utf16.bin"), utf16)?;
        for (name, contents) in word_lists(&english, &chinese)? {
            fs::write(regexes.join(name), contents)?;
        }
    }
    Ok(())
}

/// A file's name and contents.
type File = (&'static str, Vec<u8>);

fn lines(count: usize, mut line: impl FnMut() -> String) -> Vec<u8> {
    let text: String = (0..count).map(|_| line() + "\n").collect();
    text.into_bytes()
}

/// One-line records. In the short kinds, one line in five has a character spoilt.
fn records() -> Vec<File> {
    let rng = &mut Random::new(1);
    let mut short = |record: fn(&mut Random) -> String| lines(LINES, || spoil(record(rng), rng));
    vec![
        ("dates.txt", short(date)),
        ("uuids.txt", short(uuid)),
        ("emails.txt", short(email)),
        ("addresses.txt", short(address)),
        ("words.txt", short(identifier)),
        ("versions.txt", short(version)),
        ("access-log.txt", lines(LINES / 4, || request(rng))),
    ]
}

fn spoil(mut line: String, rng: &mut Random) -> String {
    let at = rng.below(line.len());
    if rng.below(5) == 0 {
        line.replace_range(at..=at, rng.choice(&[" ", "/", "é", "!"]));
    }
    line
}

fn word(rng: &mut Random, shortest: usize, longest: usize) -> String {
    let length = rng.between(shortest, longest + 1);
    rng.string(LOWER_CASE, length)
}

fn identifier(rng: &mut Random) -> String {
    let length = rng.between(2, 21);
    rng.string(WORD_CHARACTERS, length)
}

fn date(rng: &mut Random) -> String {
    let (year, month) = (rng.between(1900, 2100), rng.between(1, 13));
    format!("{year}-{month:02}-{:02}", rng.between(1, 29))
}

fn uuid(rng: &mut Random) -> String {
    let [d, c, b, a] = [(); 4].map(|()| rng.bits(32));
    let mut text = format!("{a:08x}{b:08x}{c:08x}{d:08x}");
    for at in [20, 16, 12, 8] {
        text.insert(at, '-');
    }
    text
}

fn email(rng: &mut Random) -> String {
    let (first, last, host) = (word(rng, 3, 8), word(rng, 3, 10), word(rng, 3, 9));
    let domain = rng.choice(&["com", "com", "org"]);
    format!("{first}.{last}@{host}.example.{domain}")
}

fn address(rng: &mut Random) -> String {
    [(); 4].map(|()| rng.below(256).to_string()).join(".")
}

fn version(rng: &mut Random) -> String {
    let [major, minor, patch, candidate] = [4, 40, 200, 9].map(|end| rng.below(end));
    let (candidate, build) = (format!("-rc.{candidate}"), format!("+{}", word(rng, 7, 7)));
    let suffix = rng.choice(&["", "", &candidate, &build]);
    format!("{major}.{minor}.{patch}{suffix}")
}

fn request(rng: &mut Random) -> String {
    let folders: Vec<_> = (0..rng.between(1, 4)).map(|_| word(rng, 3, 10)).collect();
    let mut target = folders.join("/");
    for place in 0..rng.below(4) {
        target.push(if place == 0 { '?' } else { '&' });
        target += &format!("{}={}", word(rng, 1, 7), word(rng, 1, 12));
    }
    let (client, name) = (address(rng), word(rng, 4, 8));
    let user = rng.choice(&["-", "-", &name]);
    let day = rng.between(1, 29);
    let time = [24, 60, 60].map(|end| format!("{:02}", rng.below(end)));
    let method = rng.choice(&["GET", "GET", "POST", "DELETE"]);
    let (status, size) = (rng.choice(&[200, 200, 304, 404, 500]), rng.below(90_000));
    let referrer = format!("https://{}.example/{}", word(rng, 4, 9), word(rng, 0, 20));
    let [gecko, firefox] = [(); 2].map(|()| rng.between(90, 140));
    format!(
        "{client} - {user} [{day:02}/Mar/2026:{} +0000] \"{method} /{target} HTTP/1.1\" \
         {status} {size} \"{referrer}\" \
         \"Mozilla/5.0 (X11; Linux x86_64; rv:{gecko}.0) Gecko/20100101 Firefox/{firefox}.0\"",
        time.join(":")
    )
}

/// Haystacks whose bytes are not distributed as those of prose or code are.
fn unusual() -> Vec<File> {
    let rng = &mut Random::new(2);
    let mut disk = Vec::new();
    for _ in 0..1500 {
        disk.resize(disk.len() + rng.below(400), 0);
        disk.extend((rng.below(500) as u32).to_be_bytes());
        disk.extend((rng.bits(16) as u16).to_be_bytes());
    }
    let hex = lines(5000, || {
        let width = rng.choice(&[12, 32]);
        format!("{:064x}", rng.bits(width))
    });
    vec![
        ("disk.bin", disk),
        ("hex.txt", hex),
        ("dna.txt", rng.string("acgt", 300_000).into_bytes()),
        ("bits.txt", rng.string("01", 100_000).into_bytes()),
    ]
}

fn word_lists(english: &str, chinese: &str) -> Result<Vec<File>> {
    fn distinct<'t>(pattern: &str, text: &'t str) -> Result<Vec<&'t str>> {
        let regex = regex::Regex::new(pattern)?;
        let found: BTreeSet<_> = regex.find_iter(text).map(|m| m.as_str()).collect();
        Ok(found.into_iter().collect())
    }
    let phrases = distinct(r"[\u4e00-\u9fff]{4}", chinese)?;
    let words = distinct(r"\b[a-z]{6}\b", english)?;
    let rng = &mut Random::new(3);
    let mut list = |items, count, margin| {
        let sample = rng.sample(items, count).into_iter();
        let entries = sample.map(|item| format!("{margin}{item}{margin}\n"));
        entries.collect::<String>().into_bytes()
    };
    Ok(vec![
        ("chinese-2000.txt", list(&phrases, 2000, "")),
        ("chinese-400.txt", list(&phrases, 400, "")),
        ("contains.txt", list(&words, 120, ".*")),
    ])
}

/// The installed Python's library without its tests: several MB of real source text.
fn python_library() -> Result<Option<String>> {
    const LEFT_OUT: [&str; 5] = ["site-packages", "test", "tests", "idle_test", "encodings"];
    let ask = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let Ok(root) = process::output(Command::new("python3").args(["-c", ask])) else {
        return Ok(None);
    };
    let root = Path::new(root.trim());
    let mut text = String::new();
    for file in super::files_under(root)? {
        let mut parts = file.strip_prefix(root)?.iter();
        let left_out = parts.any(|part| LEFT_OUT.iter().any(|name| part == *name));
        if !left_out && file.extension().is_some_and(|extension| extension == "py") {
            text += &String::from_utf8_lossy(&fs::read(file)?).replace("\r\n", "\n");
        }
    }
    Ok(Some(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each length depends on every draw before it.
    #[test]
    fn the_haystacks_have_the_lengths_behind_the_published_figures() {
        let lengths = |files: Vec<File>| Vec::from_iter(files.iter().map(|file| file.1.len()));
        assert_eq!(
            lengths(records()),
            [221046, 740943, 660711, 286484, 240176, 229949, 1093030]
        );
        assert_eq!(lengths(unusual()), [307617, 325000, 300000, 100000]);
    }
}
