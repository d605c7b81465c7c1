//! Lays out the haystacks and pattern lists, and finds them.

mod json;
mod made;
mod random;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fmt, fs};

use anyhow::{Context, Result, ensure};

use crate::{paths, process};

/// A file that is neither the project's nor generated, and that this machine lacks.
#[derive(Debug)]
pub struct Missing(pub String);

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "needs the outside data `{}`", self.0)
    }
}

impl std::error::Error for Missing {}

/// Looks in the laid-out data, then among the project's files, then in rebar's.
pub fn locate(data: &Path, folder: &str, name: &str) -> Result<PathBuf, Missing> {
    let roots = [data.to_owned(), paths::bench().to_owned()].into_iter();
    roots
        .chain(paths::rebar())
        .map(|root| root.join(folder).join(name))
        .find(|path| path.exists())
        .ok_or_else(|| Missing(name.to_owned()))
}

pub fn read(data: &Path, folder: &str, name: &str) -> Result<Vec<u8>> {
    let path = locate(data, folder, name)?;
    fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
}

/// Fills [`paths::DATA`] by the source folder's script, or else with what the project can make.
pub fn prepare() -> Result<()> {
    let data = &*paths::DATA;
    // An interrupted preparation must not pass for a whole one.
    let partial = &data.with_extension("partial");
    remove(partial)?;
    if let Some(source) = paths::source() {
        if data.exists() && !changed_since(&source, data)? {
            return json::write(data);
        }
        let script = source.join("prepare");
        process::output(Command::new("python3").arg(script).arg(partial))?;
    } else {
        if let Some(rebar) = paths::rebar() {
            ensure!(
                rebar.join("haystacks").exists(),
                "REGEX_AOT_BENCH_REBAR is no checkout of rebar: {} has no `haystacks`",
                rebar.display()
            );
        }
        made::write(partial)?;
    }
    json::write(partial)?;
    remove(data)?;
    Ok(fs::rename(partial, data)?)
}

fn remove(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}

fn changed_since(source: &Path, data: &Path) -> Result<bool> {
    let prepared = fs::metadata(data)?.modified()?;
    for file in files_under(source)? {
        if fs::metadata(file)?.modified()? > prepared {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The files at any depth, sorted by their paths' components.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let entries = fs::read_dir(folder);
    for entry in entries.with_context(|| format!("cannot list {}", folder.display()))? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            files.extend(files_under(&entry.path())?);
        } else {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}
