//! Both greps as processes: beside GNU grep, and where they differ from it on purpose.

#![cfg(unix)]

mod beside_gnu;
mod files;
mod harness;
mod patterns;
mod pipes;
