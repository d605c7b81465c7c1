//! The pattern flags of `regex-aot grep`, where GNU grep is no guide.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::harness::{Folder, Grep, Outcome};

#[test]
fn pattern_flags_select_these_lines() {
    let folder = Folder::new();
    folder.write("file", "cat\nCat dog\ncats\na)b\nécat\nÉCAT\n");
    let cases: [(&[&str], &str); 11] = [
        (&["cat", "--not", "s$", "--not", "é"], "cat\n"),
        (&["-io", "cat", "--not", "DOG|É"], "cat\ncat\n"),
        (&["-v", "a", "--not", "dog"], "Cat dog\nÉCAT\n"),
        (&["-w", "cat"], "cat\n"),
        (&["-ix", "écat"], "écat\nÉCAT\n"),
        (&["-x", "c|cat|cats"], "cat\ncats\n"),
        (&["-x", "(?x) c a t # a comment"], "cat\n"),
        (&["-x", r"\Qa)b"], "a)b\n"),
        (&["-e", "(?i)DOG", "-e", "CAT"], "Cat dog\nÉCAT\n"),
        (&["-e", "(?<x>s)", "-e", "(?<x>b)"], "cats\na)b\n"),
        (&["-o", r"Cat \K\w+"], "dog\n"),
    ];
    for (arguments, stdout) in cases {
        let outcome = folder.grep(&[arguments, &["file"]].concat());
        assert_eq!(outcome, Outcome::quiet(stdout, 0), "{arguments:?}");
    }
}

#[test]
fn recursion_skips_and_the_search_start_see_one_line() {
    let folder = Folder::new();
    folder.write("file", "(a(b\n(c(d))\n\"x\ny\" \"z\" x\n");
    let cases: [(&[&str], &str); 5] = [
        (&["-o", r"\((?:[^()]|(?0))*\)"], "(c(d))\n"),
        (&["-x", r"\(\w(?0)?\)"], "(c(d))\n"),
        (&["-o", r#""[^"]*"(*SKIP)(*F)|[x-z]"#], "x\ny\nz\nx\n"),
        (&["-o", r"\G\(\w"], "(a\n(b\n(c\n(d\n"),
        (
            &["-e", r"(y)(?1)?\H\h", "-e", r"(?|(q)|(b))$"],
            "(a(b\ny\" \"z\" x\n",
        ),
    ];
    for (arguments, stdout) in cases {
        let outcome = folder.grep(&[arguments, &["file"]].concat());
        assert_eq!(outcome, Outcome::quiet(stdout, 0), "{arguments:?}");
    }
}

#[test]
fn a_bad_pattern_is_shown_as_it_was_typed() {
    let folder = Folder::new();
    for flags in ["-n", "-i", "-w", "-ix"] {
        let outcome = folder.grep(&[flags, "-e", "fine", "-e", "a)(b"]);
        assert!(
            outcome.stderr.contains("\n    a)(b\n     ^\n"),
            "{outcome:?}"
        );
        assert_eq!(outcome.status, 2);
    }
    folder.write("list", "fine\n[z-a]\n");
    assert!(folder.grep(&["-f", "list"]).stderr.starts_with("list:2: "));
    assert!(
        folder
            .grep(&["-f", "absent"])
            .stderr
            .starts_with("absent: ")
    );
    assert!(folder.grep(&[]).stderr.starts_with("no pattern given"));
    assert!(
        folder
            .grep(&["-FE", "a"])
            .stderr
            .starts_with("-F conflicts")
    );
}

#[test]
fn only_a_literal_pattern_may_hold_invalid_utf8() {
    let folder = Folder::new();
    folder.write("stdin", b"caf\xE9\ncafe\n");
    let pattern = OsStr::from_bytes(b"f\xE9");
    let run = |flag| folder.run(Grep::RunTime.command().arg(flag).arg(pattern));
    assert_eq!(run("-F"), Outcome::quiet("caf\\xe9\n", 0));
    assert!(run("-E").stderr.contains(r"(?-u:\xE9)"));
    assert_eq!(folder.grep(&["-wo", "caf"]), Outcome::quiet("caf\n", 0));
}

#[test]
fn a_pattern_file_may_be_long_and_come_from_windows() {
    let folder = Folder::new();
    let list: String = (0..3000)
        .map(|index| format!("id{}\r\n", index * 7))
        .collect();
    folder.write("list", format!("\u{FEFF}{list}"));
    folder.write("stdin", "id0\nid8\nid700 id20993\n");
    let outcome = folder.grep(&["-owf", "list"]);
    assert_eq!(outcome, Outcome::quiet("id0\nid700\nid20993\n", 0));

    folder.write("list", "i\0d\x000\0\n\0");
    assert!(folder.grep(&["-f", "list"]).stderr.contains("UTF-16"));
}
