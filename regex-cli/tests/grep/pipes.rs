//! Inputs that never end, and outputs that close or fill up.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use crate::harness::{Folder, Grep};

fn spawn(grep: Grep, flags: &[&str]) -> Child {
    let mut command = grep.doubled_words();
    command.args(flags).stdin(Stdio::piped());
    command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn a_line_comes_out_while_the_input_is_open_and_a_closed_output_ends_the_search() {
    for grep in Grep::OURS {
        let mut child = spawn(grep, &["--line-buffered"]);
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(b"no\nso so\n").unwrap();
        let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
        assert_eq!(first.unwrap().unwrap(), "so so");

        // Far more than a pipe holds, so the write fails only if the grep has left.
        assert!(
            stdin
                .write_all("so so\n".repeat(1 << 20).as_bytes())
                .is_err()
        );
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.stderr, output.status.code()), (vec![], Some(0)));
    }
}

#[test]
fn a_settled_answer_does_not_wait_for_the_end_of_the_input() {
    for grep in Grep::OURS {
        for flag in ["-q", "-l", "-m1"] {
            let mut child = spawn(grep, &[flag]);
            let mut stdin = child.stdin.take().unwrap();
            stdin.write_all(b"so so\n").unwrap();
            assert!(child.wait().unwrap().success());
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for grep in Grep::OURS {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let outcome = Folder::new().run(grep.doubled_words().stdout(full));
        assert!(outcome.stderr.starts_with("write error: "));
        assert_eq!(outcome.status, 2);
    }
}
