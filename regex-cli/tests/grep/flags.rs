//! The flags for NUL-ended lines, labels, separators, colours and choosing files, beside GNU grep.

use std::process::Command;

use crate::harness::{Folder, Grep, has_gnu_grep, has_gnu_grep_in_utf8};

const PROSE: &str = "it it starts\none\ntwo\nthree\nand so so and no no\n\nfour\n";

fn compare(folder: &Folder, arguments: &str, variable: (&str, &str)) {
    let run = |grep: Grep| {
        let mut command = grep.doubled_words();
        folder.run(
            command
                .env(variable.0, variable.1)
                .args(arguments.split_whitespace()),
        )
    };
    for grep in Grep::OURS {
        assert_eq!(
            run(grep),
            run(Grep::Gnu),
            "{grep:?} {arguments} {variable:?}"
        );
    }
}

#[test]
fn records_labels_and_separators() {
    let Some(folder) = has_gnu_grep().then(Folder::new) else {
        return;
    };
    folder.write("prose", PROSE);
    folder.write("records", "a\nso so\r\n\0b\0\0c\0no no\r\0d\0go go");
    for arguments in [
        "-z records prose",
        "-znb -C1 records records",
        "-zvc records",
        "-zvn -m3 records",
        "-zob --color=always records",
        "-zlZ records",
        "-zIU records",
        "--null-data --null -H -A0 records",
        "--label=input -H",
        "--label input -c prose -",
        "-A1 --group-separator=== prose prose",
        "-A0 --group-separator= --color=always prose",
        "-B1 --no-group-separator prose prose",
        "-1 --no-group-separator --group-separator=+ stdin prose",
    ] {
        compare(&folder, arguments, ("LC_ALL", "C"));
    }
    for pattern in ["a.so", "^so", "a$", "^b$", r"a\sso"] {
        for syntax in ["-zc", "-zcE", "-zcG"] {
            let run = |grep: Grep| folder.run(grep.command().args([syntax, pattern, "records"]));
            assert_eq!(run(Grep::RunTime), run(Grep::Gnu), "{syntax} {pattern}");
        }
    }
    // Large enough for threads to share.
    folder.write("large", format!("{}\nx\0", "-".repeat(9999)).repeat(600));
    let run = |grep: Grep| folder.run(grep.command().args(["-zonb", "x", "large"]));
    assert!(run(Grep::RunTime) == run(Grep::Gnu));
    assert_eq!(folder.grep(&["-zP", "a.so", "records"]).status, 1);
    assert_eq!(folder.grep(&["-i", "--no-ignore-case", "IN"]).status, 1);
    assert_eq!(folder.grep(&["--no-ignore-case", "-i", "IN"]).status, 0);
}

#[test]
fn colours_from_the_environment() {
    let Some(folder) = has_gnu_grep().then(Folder::new) else {
        return;
    };
    folder.write("prose", format!("{PROSE}by by.\r\n"));
    for colors in [
        "",
        "ms=1:mc=2:sl=3:cx=4:fn=5:ln=6:bn=7:se=38;5;8",
        "ms=9:mt=1:sl=3:cx=4:rv:ne",
        "ms=:fn=:sl=3",
        "fn=1:xx=2::ln=3:bn",
        "fn=1:ln=x:se=3",
    ] {
        for flags in ["", "-v", "-o", "-c", "-l", "--color=never"] {
            let arguments = format!("--color=always -UHnb -A1 {flags} prose");
            compare(&folder, &arguments, ("GREP_COLORS", colors));
        }
    }
}

#[test]
fn directories_devices_and_excluded_names() {
    let Some(folder) = has_gnu_grep_in_utf8().then(Folder::new) else {
        return;
    };
    for name in [
        "a.txt",
        "É.txt",
        "é.rs",
        "1 2",
        "x-y",
        "x]y",
        "x\ty",
        "sub/b.txt",
    ] {
        folder.write(&format!("tree/{name}"), PROSE);
    }
    std::os::unix::fs::symlink("/dev/null", folder.path().join("tree/device")).unwrap();
    folder.write("globs", "*.rs  \r\n\n[[:digit:]]*\nb.*");
    for arguments in [
        "-d skip tree stdin",
        "-d read tree stdin",
        "--directories=recurse tree",
        "-d rec",
        "-r -d skip tree",
        "-R -d skip -r tree",
        "-D skip tree/device - stdin",
        "--devices=read tree/device",
        "-R -D skip tree",
        "-r -D read tree",
        "-r --exclude-from=globs tree",
        "-r --exclude-from globs --include=é* tree",
        "--exclude-from=absent stdin",
        r"-r --include=x[]-]y --include=[!a-z\É].* tree",
    ] {
        compare(&folder, &format!("-c {arguments}"), ("LC_ALL", "C.UTF-8"));
    }
    let cut_names = folder.search(Grep::RunTime, "-c --de --nul --exclude-=sub tree");
    assert_eq!(
        cut_names,
        folder.search(Grep::Gnu, "-cRZ --exclude-dir=sub tree")
    );
    for class in
        "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split(' ')
    {
        let arguments = format!("-rl --include=[[:{class}:]].* --include=?[![:{class}:]]? tree");
        compare(&folder, &arguments, ("LC_ALL", "C.UTF-8"));
    }
}

#[test]
fn help_and_version() {
    let folder = Folder::new();
    for grep in Grep::OURS {
        for flag in ["-V", "--version"] {
            let outcome = folder.run(grep.command().arg(flag));
            assert!(
                outcome
                    .stdout
                    .ends_with(concat!(" ", env!("CARGO_PKG_VERSION"), "\n"))
            );
            assert_eq!(outcome.status, 0);
        }
        assert!(folder.search(grep, "--help").stdout.contains("Examples:\n"));
    }
    let mut help = Command::new(env!("CARGO_BIN_EXE_regex-aot"));
    assert_eq!(
        folder.run(help.args(["help", "grep"])),
        folder.grep(&["--help"])
    );
}

#[test]
fn the_manual_names_every_long_flag_of_ours_and_of_gnu_grep() {
    let manual = include_str!("../../../docs/grep.md");
    let greps = [Some(Grep::RunTime), has_gnu_grep().then_some(Grep::Gnu)];
    for grep in greps.into_iter().flatten() {
        let help = Folder::new().run(grep.command().arg("--help")).stdout;
        let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(&format!("`{flag}")), "{flag}");
        }
    }
}
