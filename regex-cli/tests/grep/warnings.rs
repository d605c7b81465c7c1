//! What GNU grep finds, or would find in the file's own encoding, is found or warned of.

use crate::harness::{Folder, Grep, Outcome, has_gnu_grep};

const WINDOWS_1252: &[u8] = b"ok\nuser=Jos\xE9 denied\n";
const GBK: &[u8] = b"ok\nuser=\xD5\xC5\xC8\xFD denied\n";

#[track_caller]
fn assert_one_warning(outcome: &Outcome, file: &str, cause: &str) {
    let Outcome { stderr, .. } = outcome;
    assert!(
        stderr.starts_with(&format!("{file}: warning: ")) && stderr.contains(cause),
        "{outcome:?}"
    );
    assert_eq!(stderr.lines().count(), 1, "{outcome:?}");
}

/// With the flags that a warning names, the output is what GNU grep gives for bytes.
#[track_caller]
fn assert_like_gnu(folder: &Folder, flags: &[&str], arguments: &[&str]) {
    if has_gnu_grep() {
        let expected = folder.run(Grep::Gnu.command().args(arguments));
        assert_eq!(folder.grep(&[flags, arguments].concat()), expected);
    }
}

#[test]
fn invalid_utf8_that_could_hide_a_match() {
    let folder = Folder::new();
    for (content, encoding, letters) in [
        (WINDOWS_1252, "cp1252", r"=\w{4} "),
        (GBK, "cp936", r"=\w{2} "),
    ] {
        folder.write("one", content);
        folder.write("two", content);
        for pattern in [
            "user=.* denied",
            letters,
            "=[^ ]+ d",
            "José|张三",
            r"\p{Han}|\xE9",
        ] {
            let outcome = folder.grep(&[pattern, "stdin", "one", "two"]);
            assert_one_warning(&outcome, "one", "--encoding");
            assert_eq!(outcome.status, 1);
            assert_eq!(folder.grep(&["-s", pattern, "one"]), Outcome::quiet("", 1));
            let decoded = folder.grep(&["--encoding", encoding, "-c", pattern, "one"]);
            assert_eq!(decoded, Outcome::quiet("1\n", 0));
        }
        assert_like_gnu(
            &folder,
            &["--encoding", encoding],
            &["-c", "user=.* denied", "one"],
        );
        assert_one_warning(&folder.grep(&["-o", "user=.*", "one"]), "one", "--encoding");
        assert_one_warning(&folder.grep(&["-v", "=.* d", "one"]), "one", "--encoding");
        for harmless in [
            "absent",
            "denied",
            "user=.* granted",
            "user=.*",
            "(?-u)=.* denied",
        ] {
            assert_eq!(folder.grep(&[harmless, "one"]).stderr, "", "{harmless}");
        }
        assert_eq!(
            folder.grep(&["-l", "ok|=.* d", "one"]),
            Outcome::quiet("one\n", 0)
        );
    }
    folder.write("stdin", b"\xE9t\xE9 \xE9t\xE9\n");
    for grep in Grep::OURS {
        assert_one_warning(&folder.search(grep, ""), "(standard input)", "--encoding");
    }
    folder.write("binary", [b"\0", WINDOWS_1252].concat());
    assert_eq!(folder.grep(&["=.* d", "binary"]), Outcome::quiet("", 1));
}

#[test]
fn invalid_utf8_deep_in_a_large_file_or_throughout() {
    let folder = Folder::new();
    let filler = format!("{}\n", "-".repeat(999)).repeat(3000);
    folder.write("deep", [filler.as_bytes(), GBK, filler.as_bytes()].concat());
    assert_one_warning(
        &folder.grep(&["user=.* denied", "deep"]),
        "deep",
        "--encoding",
    );
    folder.write("throughout", [&[0xE9; 999][..], b"\n"].concat().repeat(600));
    assert_one_warning(
        &folder.grep(&["a.b", "throughout"]),
        "throughout",
        "--encoding",
    );
}

#[test]
fn a_carriage_return_that_is_taken_for_a_terminator() {
    let folder = Folder::new();
    folder.write("dos", "a\r\nb\r\n");
    for pattern in [r"\r$", "\r", r"a\x0D", "[[:cntrl:]]"] {
        assert_one_warning(&folder.grep(&[pattern, "stdin", "dos", "dos"]), "dos", "-U");
        assert_eq!(folder.grep(&["-s", pattern, "dos"]), Outcome::quiet("", 1));
    }
    assert_one_warning(&folder.grep(&["-c", r"\r$", "dos"]), "dos", "-U");
    assert_like_gnu(&folder, &["-U"], &["\r$", "dos"]);
    for harmless in [r"a\r?$", r"c\r", "a$"] {
        assert_eq!(folder.grep(&[harmless, "dos"]).stderr, "", "{harmless}");
    }
}

#[test]
fn lines_that_end_in_cr_alone() {
    let folder = Folder::new();
    for content in ["one\rtwo\r", "one\rtwo", "\"in\na cell\"\rtwo\r"] {
        folder.write("mac", content);
        assert_one_warning(&folder.grep(&["^two$", "mac", "mac"]), "mac", "CR alone");
        assert_like_gnu(&folder, &["-s"], &["-n", "two", "mac"]);
    }
    for grep in Grep::OURS {
        assert_one_warning(&folder.search(grep, "mac"), "mac", "CR alone");
    }
    for content in ["a\r", "b\na\r", "10%\ra\n"] {
        folder.write("stdin", content);
        assert_like_gnu(&folder, &[], &["a"]);
        assert_like_gnu(&folder, &[], &["-c", "a$"]);
    }
}

#[test]
fn a_byte_order_mark_is_text_without_an_encoding() {
    let folder = Folder::new();
    folder.write("marked", "\u{FEFF}a\n");
    folder.write("wide", b"\xFF\xFEa\0\n\0");
    assert_like_gnu(
        &folder,
        &["--encoding=none"],
        &["-b", "^\u{FEFF}", "marked", "stdin"],
    );
    let raw = folder.grep(&["--encoding=none", "-l", r"(?-u)^\xFF\xFE", "marked", "wide"]);
    assert_eq!(raw, Outcome::quiet("wide\n", 0));
    assert_one_warning(
        &folder.grep(&[r"\x{FEFF}", "marked"]),
        "marked",
        "--encoding=none",
    );
}

#[test]
fn nuls_that_look_like_utf16() {
    let folder = Folder::new();
    folder.write("tree/wide", "a\0b\0c\0d\0");
    folder.write("tree/wider", b"\xFF\xFE\0\0a\0\0\0");
    folder.write("tree/plain", "a\n");
    assert_like_gnu(&folder, &[], &["-rI", "a", "tree"]);
    assert_like_gnu(&folder, &[], &["-zn", "c", "tree/wide"]);
}

#[test]
fn a_pattern_file_is_read_like_the_others() {
    let folder = Folder::new();
    let cases: [(&str, &[u8], &str); 7] = [
        ("cp1252", b"caf\xE9\n", "café\n"),
        ("cp932", b"\x95\x5C\n", "表\n"),
        // Also valid UTF-8, but for a character that GBK lacks.
        ("cp936", b"\xD2\xBB\n", "一\n"),
        ("cp949", b"\xC7\xD1\n", "한\n"),
        ("cp950", b"\xA4\xA4\n", "中\n"),
        ("utf-16le", b"a\0b\0\n\0", "ab\n"),
        ("utf-8-sig", b"\xEF\xBB\xBFab\n", "ab\n"),
    ];
    for (encoding, bytes, text) in cases {
        folder.write("stdin", bytes);
        for list in [bytes, text.as_bytes()] {
            folder.write("list", list);
            let outcome = folder.grep(&["-xf", "list", "--encoding", encoding]);
            assert_eq!(outcome, Outcome::quiet(text, 0), "{encoding}");
        }
    }
    for (list, cause) in [(&b"caf\xE9\n"[..], "--encoding"), (b"a\rb\r", "CR alone")] {
        folder.write("list", list);
        assert_one_warning(&folder.grep(&["-Ff", "list"]), "list", cause);
    }
    folder.write("list", "a\r\n");
    folder.write("stdin", "a\na\r\n");
    assert_like_gnu(&folder, &[], &["-nf", "list", "-U"]);
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_gives_status_2() {
    use std::fs::File;

    let folder = Folder::new();
    for grep in Grep::OURS {
        for flag in ["--help", "-V", "-c", "-rl"] {
            let full = File::options().write(true).open("/dev/full").unwrap();
            for output in [full, File::open("/dev/null").unwrap()] {
                let outcome = folder.run(grep.doubled_words().arg(flag).stdout(output));
                assert!(outcome.stderr.starts_with("write error: "), "{flag}");
                assert_eq!(outcome.status, 2);
            }
        }
    }
}
