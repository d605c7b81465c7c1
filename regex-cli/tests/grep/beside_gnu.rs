//! Output, messages and exit status are GNU grep's.

use std::os::unix::fs::symlink;

use crate::harness::{Folder, Grep, has_gnu_grep};

const PROSE: &str = "it it starts\none\ntwo\nso so and no no\nby by\nthree\n\nfour\nfive\nsix\n\
                     the theme\ngo go\nseven\nends at at\n";

fn corpus() -> Option<Folder> {
    let folder = has_gnu_grep().then(Folder::new)?;
    for name in [
        "prose",
        "-dash",
        "tree/a.txt",
        "tree/b.rs",
        "tree/sub/c.txt",
        "tree/sub/[d].md",
    ] {
        folder.write(name, PROSE);
    }
    folder.write("tree/.hidden/e1.txt", "up up\n");
    folder.write("empty", "");
    folder.write("blank", "\n\n");
    folder.write("none", "nothing here\n");
    folder.write("unended", "last\nis is");
    folder.write("binary", "text\nx x\0y y\nz z\n");
    folder.write("latin1", b"caf\xE9, on on\nna\xEFve\n");
    for (target, link) in [
        ("../prose", "tree/file-link"),
        ("..", "tree/sub/loop"),
        ("absent", "tree/broken"),
        ("tree/sub", "sub-link"),
    ] {
        symlink(target, folder.path().join(link)).unwrap();
    }
    Some(folder)
}

fn compare(folder: &Folder, arguments: &str) {
    let expected = folder.search(Grep::Gnu, arguments);
    for grep in Grep::OURS {
        assert_eq!(
            folder.search(grep, arguments),
            expected,
            "{grep:?} {arguments}"
        );
    }
}

const FLAGS: &str = "-v -c -n -b -o -q -s -l -L -h -H -m0 -m1 -m2 -A0 -A1 -A3 -B1 -B2 -C1 -2 -a -I \
                     -Z -U --color=always --color --line-buffered";
const OPERANDS: [&str; 7] = [
    "prose",
    "",
    "none",
    "unended empty - blank prose",
    "binary latin1 binary prose",
    "absent prose tree",
    "none absent",
];

#[test]
fn each_flag_on_each_kind_of_file() {
    let Some(folder) = corpus() else { return };
    for flag in FLAGS.split_whitespace() {
        for operands in OPERANDS {
            compare(&folder, &format!("{flag} {operands}"));
        }
    }
}

#[test]
fn random_combinations_of_flags() {
    let Some(folder) = corpus() else { return };
    let flags: Vec<_> = FLAGS.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..800 {
        let chosen: Vec<_> = (0..random.usize(2..6))
            .map(|_| flags[random.usize(..flags.len())])
            .collect();
        compare(
            &folder,
            &format!("{} {}", chosen.join(" "), random.choice(OPERANDS).unwrap()),
        );
    }
}

#[test]
fn ways_to_spell_arguments() {
    let Some(folder) = corpus() else { return };
    for arguments in [
        "-vnbHA1 prose",
        "prose -n -A 1 none",
        "-n -- -dash",
        "-c -- prose -n",
        "-10 -n prose",
        "-1 -0 prose",
        "-1n2 prose",
        "-A0 -C2 prose",
        "-m -1 prose",
        "-m 99999999999999999999 -B 99999999999999999999 prose",
        "--invert-match --line-number --byte-offset --with-filename --null prose",
        "--after-context=1 --before-context 2 --max-count=3 --no-filename prose none",
        "--cont=1 --colour=always --only prose",
        "--count --no-messages --text --binary absent binary",
        "--files-with-matches prose none",
        "--files-without-match --binary-files=without-match prose binary",
        "--binary-f=text binary",
        "--silent absent prose",
        "--quiet prose absent",
        "--color=never - -",
    ] {
        compare(&folder, arguments);
    }
}

#[test]
fn directories_links_and_globs() {
    let Some(folder) = corpus() else { return };
    for recursion in [
        "-rc",
        "--dereference-recursive -l",
        "-Rs -h",
        "--recursive -L",
    ] {
        for rest in [
            "",
            ".",
            "tree",
            "tree/ prose",
            "tree//",
            "prose",
            "sub-link",
            "tree/file-link",
            "--include=*.txt",
            "--include=*.txt --include=*.rs tree prose",
            "--exclude=*.txt tree",
            "--include=*.txt --exclude=a* tree",
            "--exclude=a* --include=*.txt tree",
            "--include=sub/*.txt tree tree/sub/c.txt",
            "--exclude=absent absent tree/a.txt",
            r"--include=\[d\].* --include=[^a-b].txt --include=?[[:digit:]]** tree",
            "--include=[d* tree",
            "--exclude-dir=sub tree",
            "--exclude-dir=sub/ --exclude-dir=.*",
            "--exclude-dir=loop tree",
            "--exclude-dir=sub tree/sub prose",
        ] {
            compare(&folder, &format!("{recursion} {rest}"));
        }
    }
}

/// Large enough for threads to share, with a long line, and a NUL that makes them hand over.
#[test]
fn a_large_file() {
    let Some(folder) = corpus() else { return };
    let mut random = fastrand::Rng::with_seed(6);
    let mut lines = |count: usize| -> String {
        let line = |index| match random.usize(..50) {
            0 => format!("{index} needle\n"),
            width => "-".repeat(width * 8) + "\n",
        };
        (0..count).map(line).collect()
    };
    let (first, second) = (lines(14_000), lines(14_000));
    folder.write("large", format!("{first}{second}needle"));
    folder.write(
        "long",
        format!("{first}{} needle\n{second}", "=".repeat(1_500_000)),
    );
    folder.write("late-nul", format!("{first}needle\0needle\n{second}"));
    for arguments in [
        "-nb large long",
        "-c large long late-nul",
        "-vc large long",
        "-onb -a late-nul",
        "-n -C2 large",
        "-n -B2000 -m3 large",
    ] {
        let run = |grep: Grep| folder.run(grep.command().arg("needle").args(arguments.split(' ')));
        assert!(run(Grep::RunTime) == run(Grep::Gnu), "{arguments}");
    }
}

#[test]
fn patterns_given_at_run_time() {
    let Some(folder) = corpus() else { return };
    folder.write(
        "words",
        "foo\nfoobar foo_x (foo)\nFOO bar\n\na.c abc\n-x-\naa bb ab\n@a @ b@\n",
    );
    folder.write("list", "foo\nfoobar\nbar\n");
    let patterns: [&[&str]; 15] = [
        &["-E", "fo+"],
        &["-P", r"foo(?=bar)|(?<=\()\w+"],
        &["-F", "a.c"],
        &["-F", "-e", "(foo)", "-e", "-x-"],
        &["-F", "@"],
        &["-e", "foo", "-e", "foobar", "-e", "oob"],
        &["-E", "-e", "fo", "-e", "f[a-z]+"],
        &["-E", "-e", r"(a)\1", "-e", r"(b)\1"],
        &["bar\nabc"],
        &["-f", "list"],
        &["--file=list", "--regexp=aa"],
        &["-f", "empty"],
        &["-f", "blank"],
        &[""],
        &["-E", "^$"],
    ];
    for pattern in patterns {
        for flags in [
            "-n",
            "-i",
            "-w",
            "-x",
            "-wx",
            "-ob",
            "-owi",
            "-v",
            "-c",
            "-vc",
            "-L",
            "--color=always",
        ] {
            let run = |grep: Grep| folder.run(grep.command().arg(flags).args(pattern).arg("words"));
            assert_eq!(run(Grep::RunTime), run(Grep::Gnu), "{flags} {pattern:?}");
        }
    }
}
