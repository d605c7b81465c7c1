//! Runs other programs, and turns their failures into errors that say why.

use std::process::{Command, Output, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use wait_timeout::ChildExt;

/// The standard output of a command that must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    checked(output).with_context(|| format!("{command:?} failed"))
}

/// Like [`output`], but stops the command at `limit`. What it pipes must fit a pipe's buffer.
pub fn output_within(command: &mut Command, limit: Duration) -> Result<String> {
    let child = command.stdin(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut child = child.with_context(|| format!("cannot start {:?}", command.get_program()))?;
    if child.wait_timeout(limit)?.is_none() {
        child.kill()?;
        child.wait()?;
        bail!("takes over {} s", limit.as_secs());
    }
    checked(child.wait_with_output()?)
}

fn checked(output: Output) -> Result<String> {
    if !output.status.success() {
        bail!(
            "{} ({})",
            String::from_utf8_lossy(&output.stderr).trim(),
            output.status
        );
    }
    Ok(String::from_utf8(output.stdout)?)
}
