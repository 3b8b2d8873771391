//! Builds the shipped specs and graphs into the binary, and records the compiler and the commit.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// What the binary is made from, besides its dependencies.
const SOURCES: [&str; 3] = ["src", "configs", "datasets.toml"];

fn main() {
    embed("configs", "toml", "configs.rs");
    embed("configs/graphs", "txt", "graphs.rs");
    for source in SOURCES {
        println!("cargo::rerun-if-changed={source}");
    }
    record("FORESTCUT_COMPILER", compiler());
    record("FORESTCUT_COMMIT", commit());
}

/// Writes `(stem, content)` for each file of one extension, as Rust source, to `target`.
fn embed(folder: &str, extension: &str, target: &str) {
    let mut source = String::from("&[");
    for path in files(folder, extension) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let file = format!("/{folder}/{stem}.{extension}");
        let content = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {file:?}))");
        source += &format!("({stem:?}, {content}),");
    }
    source += "]";
    let out = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&out).join(target), source).expect("OUT_DIR is writable");
}

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("the folder ships with the crate");
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    paths
}

fn record(variable: &str, value: Option<String>) {
    let value = value.as_deref().unwrap_or("unknown");
    println!("cargo::rustc-env={variable}={value}");
}

fn compiler() -> Option<String> {
    let rustc = env::var("RUSTC").ok()?;
    output(&rustc, &["--version"])
}

fn commit() -> Option<String> {
    // A copy inside some other repository must not take that one's commit.
    if !Path::new(".git").exists() {
        return None;
    }
    if let Some(log) = output("git", &["rev-parse", "--git-path", "logs/HEAD"])
        && Path::new(&log).exists()
    {
        println!("cargo::rerun-if-changed={log}");
    }
    let mut status = vec!["status", "--porcelain", "--", "Cargo.toml", "Cargo.lock"];
    status.extend(SOURCES);
    let changes = output("git", &status)?;
    let hash = output("git", &["rev-parse", "HEAD"])?;
    let suffix = if changes.is_empty() { "" } else { "-modified" };
    Some(hash + suffix)
}

/// What a program prints, if it succeeds.
fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    let text = String::from_utf8_lossy(&output.stdout);
    output.status.success().then(|| text.trim().to_owned())
}
