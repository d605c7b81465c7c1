//! Lists the links in a Markdown file: `cargo run --example search -- README.md`.

use std::io::{self, Write};
use std::{env, fs};

use regex_aot::{Regex, regex};

static LINK: &Regex = regex!(r"\[(?<text>[^\]]+)\]\((?<target>[^)\s]+)\)");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = env::args().nth(1).ok_or("usage: search FILE")?;
    let page = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    match list_links(&page, &mut io::stdout().lock()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => Ok(result?),
    }
}

fn list_links(page: &str, output: &mut impl Write) -> io::Result<()> {
    for (number, line) in (1..).zip(page.lines()) {
        for link in LINK.captures_iter(line) {
            writeln!(output, "{number}: {} -> {}", &link["text"], &link["target"])?;
        }
    }
    Ok(())
}
