//! Many files on several threads.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::harness::{Folder, Grep, has_gnu_grep};

/// Enough files for full batches, and one whose output is several pieces.
fn tree() -> Folder {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(8);
    for index in 0..400 {
        let lines = if index == 150 {
            6000
        } else {
            random.usize(..12)
        };
        let line = |_| match random.usize(..300) {
            0 if lines < 12 => "\0\n",
            1..60 => "a needle in it\n",
            _ => "hay\n",
        };
        let content: String = (0..lines).map(line).collect();
        folder.write(
            &format!("tree/{}/{}/{index}", index % 7, index % 3),
            content,
        );
    }
    folder
}

#[test]
fn output_and_messages_keep_their_order() {
    let Some(folder) = has_gnu_grep().then(tree) else {
        return;
    };
    for flags in [
        "-rn",
        "-rc",
        "-rl",
        "-rL",
        "-rv",
        "-rA1",
        "-rq",
        "-ro -m1",
        "-r --line-buffered",
    ] {
        let run = |grep: Grep| {
            let operands = ["needle", "tree", "absent", "-", "tree/3", "-"];
            folder.run(grep.command().args(flags.split(' ')).args(operands))
        };
        assert!(run(Grep::RunTime) == run(Grep::Gnu), "{flags}");
    }
}

#[test]
fn a_stream_is_left_alone_once_the_answer_is_known() {
    let folder = tree();
    let mut command = Grep::RunTime.command();
    command
        .args(["-rq", "needle", "tree", "-"])
        .current_dir(folder.path());
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_file_named_after_a_stream_is_read_after_it() {
    let folder = Folder::new();
    let mut command = Grep::RunTime.command();
    command
        .args(["-h", "a", "-", "late"])
        .current_dir(folder.path());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"a\n").unwrap();
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();
    folder.write("late", "at last\n");
    drop(stdin);
    assert_eq!(child.wait_with_output().unwrap().stdout, b"at last\n");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_bounded_behind_a_slow_file_and_a_closed_pipe_ends_every_thread() {
    let folder = Folder::new();
    // The first file takes long and prints nothing. The second prints 300 MB, mostly its name.
    folder.write("slow", "b\n".repeat(1_000_000));
    folder.write("file", "a\n".repeat(100_000));
    let long_name = "./".repeat(1500) + "file";
    let mut command = Grep::RunTime.command();
    command
        .args(["-v", "b", "slow", &long_name])
        .current_dir(folder.path());
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut output = child.stdout.take().unwrap();
    let copied = std::io::copy(&mut output.by_ref().take(200 << 20), &mut std::io::sink());
    assert_eq!(copied.unwrap(), 200 << 20);

    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status
        .split_once("VmHWM:")
        .unwrap()
        .1
        .split_whitespace()
        .next();
    assert!(
        peak.unwrap().parse::<u32>().unwrap() < 48 * 1024,
        "{status}"
    );
    drop(output);
    assert!(child.wait().unwrap().success());
}
