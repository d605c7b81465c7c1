//! Every link from one page of the manual to another leads to a file, and to a heading that it has.

use std::fs;
use std::path::Path;

use regex_aot::regex;

fn without_code_blocks(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap_or_else(|error| panic!("{page:?}: {error}"));
    regex!(r"(?s)```.*?```").replace_all(&text, "").into_owned()
}

/// As GitHub and rustdoc derive them from the headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |title: &str| regex!(r"[^\w -]").replace_all(title, "").to_lowercase();
    regex!(r"(?m)^#+ (.*)")
        .captures_iter(&without_code_blocks(page))
        .map(|heading| anchor(&heading[1]).replace(' ', "-"))
        .collect()
}

#[test]
fn links_between_pages_lead_somewhere() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let mut checked = 0;
    for entry in fs::read_dir(&docs).unwrap() {
        let page = entry.unwrap().path();
        let text = without_code_blocks(&page);
        for link in regex!(r"\]\(([\w-]+\.md)?(?:#([\w-]+))?\)").captures_iter(&text) {
            let target = link.get(1).map(|file| docs.join(file.as_str()));
            let anchors = anchors(target.as_ref().unwrap_or(&page));
            if let Some(part) = link.get(2) {
                let is_there = anchors.iter().any(|anchor| anchor == part.as_str());
                assert!(is_there, "{page:?} has the dead link {}", &link[0]);
            }
            checked += 1;
        }
    }
    assert!(checked > 0);
}
