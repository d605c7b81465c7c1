//! Long lists of words and of patterns, which take ways of their own.

use crate::harness::{Folder, Grep, Outcome, has_gnu_grep_in_utf8};

fn list(patterns: &str, filler: impl Fn(usize) -> String) -> String {
    String::from_iter((0..100).map(|number| filler(number) + "\n")) + patterns
}

#[test]
fn lists_select_what_gnu_grep_does() {
    if !has_gnu_grep_in_utf8() {
        return;
    }
    let folder = Folder::new();
    let words = "sam\nsamwise\nsam\nwise man\nжук\nÉcole\n中文\nx\n";
    folder.write("words", list(words, |number| format!("word{number}")));
    folder.write(
        "mixed",
        list("sam\ns.mwise\n[0-9]{3}\n", |number| format!("word{number}")),
    );
    folder.write(
        "rules",
        list("sam\ns.mwise\nжу*к\n", |number| {
            format!("wo+rd{number}[a-z]*")
        }),
    );
    let text = "samwise man\nSam\nsam\nжуки ЖУК\nécole\n说中文\nword7 word77x word100\nbox\n\nnone 123\nwooord5ab";
    folder.write("text", text);
    for file in ["words", "mixed", "rules"] {
        for flags in ["-n", "-nw", "-nx", "-ni", "-nwi", "-cv", "-ob", "-owi"] {
            let arguments = ["-E", flags, "-f", file, "text"];
            let [ours, gnu] =
                [Grep::RunTime, Grep::Gnu].map(|grep| folder.in_utf8(grep, &arguments));
            assert_eq!(ours, gnu, "{arguments:?}");
        }
    }
}

#[test]
fn a_list_of_words_folds_case_as_a_pattern_does() {
    let folder = Folder::new();
    folder.write(
        "words",
        list("kiss\nΣΟΦΟΣ\n", |number| format!("word{number}")),
    );
    folder.write("text", "\u{212A}iſs\nkis\nσοφος\n");
    let outcome = folder.grep(&["-Fio", "-f", "words", "text"]);
    assert_eq!(outcome, Outcome::quiet("\u{212A}iſs\nσοφος\n", 0));
}

#[test]
fn a_list_may_have_irregular_patterns() {
    let folder = Folder::new();
    folder.write(
        "rules",
        list("(b)\\1\n(?=(c))cd\n", |number| {
            format!(r"(?<!\w)(key){number}(?!\d)")
        }),
    );
    folder.write("text", "key7\nakey7\nkey100\nkey99.\nabb\nab\ncd\n");
    let outcome = folder.grep(&["-f", "rules", "text"]);
    assert_eq!(outcome, Outcome::quiet("key7\nkey99.\nabb\ncd\n", 0));
}
