//! `regex-aot explain` as a process.

use std::process::{Command, Output};

fn run(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_regex-aot"));
    command.arg("explain").args(arguments).output().unwrap()
}

fn explain(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert!(output.status.success(), "{arguments:?}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_summary_names_engines_and_costs() {
    let cases: [(&[&str], &[&str]); 9] = [
        (
            &["Holmes"],
            &[
                "vector scan for the start",
                "engine direct code",
                "time linear",
                "allocates never",
            ],
        ),
        (&[r"\w+@example"], &["a point inside a match"]),
        (&[r"^\d+"], &["one attempt", "bytes for all operations"]),
        (
            &[r"(a|b*?)*a[ab]{25}c"],
            &["engine NFA simulation", "a DFA would pass its budget"],
        ),
        (
            &[r"(\w+)+ \1"],
            &["because it has a backreference", "worse than linear"],
        ),
        (
            &[r"(?=k)(k+)+m"],
            &["backtracker", "time linear", "allocates only if"],
        ),
        (&[&"(a)".repeat(16)], &["allocates yes"]),
        (&[r"(?b)a+&b+"], &["kind regular", "it matches nothing"]),
        (
            &["--grep", r"(?-u:\xFF)\s"],
            &["on bytes", "lines, for grep", r"\xFF at +0"],
        ),
    ];
    for (arguments, phrases) in cases {
        let summary = explain(arguments);
        let words = summary.split_whitespace().collect::<Vec<_>>().join(" ");
        for phrase in phrases {
            assert!(words.contains(phrase), "no {phrase:?} in:\n{summary}");
        }
    }
}

#[test]
fn the_tree_shows_groups_literals_and_classes() {
    let tree = r#"sequence
  assertion \b
  literal "id"
  group 1 <rest>
    alternatives
      class [^\s"]
      repeat 1 or more, lazy
        class \p{L}
  negative look-ahead
    backreference to group 1 <rest>
"#;
    assert_eq!(
        explain(&["--tree", r#"\bid(?<rest>[^\s"]|\pL+?)(?!\1)"#]),
        tree
    );
}

/// The lines of a graph after its settings.
fn graph(arguments: &[&str]) -> Vec<String> {
    let graph = explain(arguments);
    let lines = graph.lines().map(str::trim);
    let lines = lines.filter(|line| line.contains("->") || line.contains("peripheries"));
    lines.map(str::to_owned).collect()
}

#[test]
fn graphs_have_readable_labels() {
    assert_eq!(
        graph(&["--dfa", r#""\d+\b"#]),
        [
            r#"start -> 0 [label="", style=solid];"#,
            r#"0 -> 1 [label="\"", style=solid];"#,
            r#"1 -> 2 [label="\\d", style=solid];"#,
            r#"2 [shape=ellipse, peripheries=2, label="2\nbefore \\W\nor the end"];"#,
            r#"2 -> 2 [label="\\d", style=solid];"#,
        ]
    );
    assert_eq!(
        graph(&["--nfa", r"([\w-])"]),
        [
            r#"start -> 0 [label="", style=solid];"#,
            r#"0 -> 1 [label="open 1", style=dashed];"#,
            r#"1 -> 2 [label="[\\w\\-]", style=solid];"#,
            r#"2 -> 3 [label="close 1", style=dashed];"#,
            r#"3 [shape=circle, peripheries=2, label="3"];"#,
        ]
    );
    let boolean = graph(&["--dfa", "(?b)[a-c]&!b"]);
    assert_eq!(boolean[1], r#"0 -> 1 [label="[ac]", style=solid];"#);
}

#[test]
fn the_code_is_formatted_rust() {
    let code = explain(&["--code", "--", "-(a|b)+"]);
    assert!(code.contains("\npub const PROGRAM: Program = Program {\n    pattern: \"-(a|b)+\",\n"));
}

#[test]
fn a_mistake_is_named_and_gives_status_2() {
    let cases: [(&[&str], &str); 8] = [
        (&[], "no pattern given"),
        (&["a", "b"], "more than one pattern"),
        (&["-x+"], "put `--` before"),
        (&["--nfa", "--dfa", "a"], "only one of"),
        (&["ab("], "    ab(\n      ^"),
        (&[r"(?-u:\xFF)"], "UTF-8"),
        (
            &["--dfa", r"(a)\1"],
            "no automaton, because it has a backreference",
        ),
        (&["--dfa", "[ab]*a[ab]{30}"], "too large"),
    ];
    for (arguments, message) in cases {
        let output = run(arguments);
        let error = String::from_utf8(output.stderr).unwrap();
        assert!(error.contains(message), "{arguments:?}: {error}");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
    }
}

#[test]
fn the_manual_shows_what_it_prints() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/grep.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    let (_, example) = manual.split_once("$ regex-aot explain '").unwrap();
    let (pattern, rest) = example.split_once("'\n").unwrap();
    let summary = explain(&[pattern]);
    assert!(
        rest.starts_with(&summary),
        "docs/grep.md should show:\n{summary}"
    );
}

#[test]
fn a_set_names_its_members_without_a_literal() {
    let mut list = tempfile::NamedTempFile::new().unwrap();
    let rules = String::from_iter((0..8).map(|number| format!("\\w+ key{number}\n")));
    std::io::Write::write_all(&mut list, rules.as_bytes()).unwrap();
    let summary = explain(&["-f", list.path().to_str().unwrap(), "-e", r"\d+"]);
    let words = summary.split_whitespace().collect::<Vec<_>>().join(" ");
    let slow =
        r#"no useful literal, so these set the speed 8 \d+ found by their literals 0 " key0""#;
    assert!(words.contains(slow), "{summary}");

    let refusal = run(&["-e", "a", "-e", "b("]);
    assert_eq!(refusal.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refusal.stderr).contains("pattern 1: "));
}

#[test]
fn a_list_of_words_is_one_member() {
    let words = Vec::from_iter((0..100).map(|number| format!("{number}th")));
    let summary = explain(&[&words.join("|")]);
    assert!(summary.contains("searched as 1 member"), "{summary}");
}
