//! Both greps as processes: beside GNU grep, and where they differ from it on purpose.

#![cfg(unix)]

mod beside_gnu;
mod files;
mod flags;
mod harness;
mod lists;
mod patterns;
mod pipes;
mod syntaxes;
mod trees;
mod warnings;
