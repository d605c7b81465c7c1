//! Files as people save them, and mistakes on the command line.

use std::fs::File;

use crate::harness::{Folder, Grep, Outcome};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn saved_forms_give_the_output_of_the_clean_file() {
    let folder = Folder::new();
    let clean = "été été\nplain\nend end\n";
    let windows = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    for (flags, content) in [
        ("", windows.clone().into_bytes()),
        ("", clean.trim_end().into()),
        ("", utf16(&windows, u16::to_le_bytes)),
        ("", utf16(&windows, u16::to_be_bytes)),
        ("--encoding utf-16le", utf16(clean, u16::to_le_bytes)),
        (
            "--encoding=latin1",
            clean.chars().map(|character| character as u8).collect(),
        ),
    ] {
        folder.write("file", content);
        let expected = Outcome::quiet("1:été été\n3:end end\n", 0);
        for grep in Grep::OURS {
            assert_eq!(folder.search(grep, &format!("{flags} -n file")), expected);
        }
        let mut anchored = Grep::RunTime.command();
        anchored
            .args(flags.split_whitespace())
            .args(["-n", r"^é.*é$|d\z", "file"]);
        assert_eq!(folder.run(&mut anchored), expected);
    }
}

#[test]
fn a_pattern_never_sees_a_terminator() {
    let folder = Folder::new();
    folder.write("file", "a\nb\r\na\r\nb\n");
    for pattern in [
        r"a\sb",
        r"[^ab]",
        r"(?s)a.",
        r"a(?=\s)",
        r"(?<=\n)b",
        r"\r",
        "^$",
    ] {
        assert_eq!(
            folder.grep(&["-c", pattern, "file"]),
            Outcome::quiet("0\n", 1),
            "{pattern}"
        );
    }
    for pattern in [r"\Ab\z", r"b(?!\s)", r"(?<![\s\S])b", r"(?m)^b$"] {
        assert_eq!(
            folder.grep(&["-c", pattern, "file"]),
            Outcome::quiet("2\n", 0),
            "{pattern}"
        );
    }
    assert_eq!(
        folder.grep(&["-Un", r"b\r$", "file"]),
        Outcome::quiet("2:b\r\n", 0)
    );
    assert_eq!(
        folder.grep(&["-Un", "b$", "file"]),
        Outcome::quiet("4:b\n", 0)
    );
}

#[test]
fn unmarked_utf16_is_reported_and_the_search_goes_on() {
    let folder = Folder::new();
    folder.write("wide", utf16("so so\n", u16::to_le_bytes));
    for grep in Grep::OURS {
        let outcome = folder.search(grep, "-h wide stdin");
        assert!(outcome.stderr.starts_with("wide: looks like UTF-16"));
        assert_eq!((outcome.stdout.as_str(), outcome.status), ("in in\n", 2));
    }
}

#[test]
fn a_late_nul_has_one_meaning_in_every_mode() {
    let folder = Folder::new();
    let filler = format!("{}\n", "-".repeat(999)).repeat(2500);
    folder.write(
        "file",
        format!("\u{FEFF}key 1\n{filler}key 2\nkey\0\n{filler}key late\n"),
    );
    let text_part = "1:key 1\n2502:key 2\n";
    let outcome = folder.grep(&["-n", "key", "file"]);
    assert_eq!(outcome.stdout, text_part);
    assert_eq!(outcome.stderr, "file: binary file matches\n");
    for (flags, pattern, stdout, status) in [
        ("-c", "key", "4\n", 0),
        ("-l", "late", "file\n", 0),
        ("-In", "^key", text_part, 0),
        ("-Ic", "key", "2\n", 0),
        ("-Il", "key", "file\n", 0),
        ("-IL", "late", "file\n", 1),
        ("-Iq", "late", "", 1),
        ("-a", "late", "key late\n", 0),
    ] {
        assert_eq!(
            folder.grep(&[flags, pattern, "file"]),
            Outcome::quiet(stdout, status),
            "{flags}"
        );
    }
}

#[test]
fn the_output_file_is_not_searched() {
    let folder = Folder::new();
    for grep in Grep::OURS {
        let output = File::create(folder.path().join("out")).unwrap();
        let outcome = folder.run(grep.doubled_words().arg("-r").stdout(output));
        assert_eq!(outcome.stderr, "out: input file is also the output\n");
    }
}

#[test]
fn a_mistake_is_named_and_gives_status_2() {
    let folder = Folder::new();
    for grep in Grep::OURS {
        for (arguments, cause) in [
            ("-j", "invalid option -- 'j'"),
            ("--colors", "unrecognized option '--colors'"),
            ("--co", "ambiguous"),
            ("-A", "missing argument"),
            ("-A -1", "invalid context length"),
            ("-m x", "invalid max count"),
            ("--count=3", "unexpected argument"),
            ("--color=blue", "always, never or auto"),
            ("--encoding=morse", "unknown encoding 'morse'"),
        ] {
            let outcome = folder.search(grep, arguments);
            assert!(outcome.stderr.contains(cause), "{outcome:?}");
            assert_eq!((outcome.stdout.as_str(), outcome.status), ("", 2));
        }
        let help = folder.search(grep, "--help");
        assert!(help.stdout.contains("--exclude-dir=GLOB") && help.status == 0);
    }
}
