//! Builds the shipped specs and graphs into the binary, and records the compiler and the commit.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program)
        .args(arguments)
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// `(stem, content)` for each file of one extension, as Rust source.
fn embed(folder: &str, extension: &str) -> String {
    let mut paths: Vec<_> = fs::read_dir(folder)
        .expect("the folder ships with the crate")
        .flatten()
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    let mut source = String::from("&[");
    for path in paths
        .iter()
        .filter(|path| path.extension().is_some_and(|own| own == extension))
    {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let file = format!("/{folder}/{stem}.{extension}");
        write!(
            source,
            "({stem:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {file:?}))),"
        )
        .expect("a string grows");
    }
    source + "]"
}

fn commit() -> Option<String> {
    // A copy inside some other repository must not take that one's commit.
    Path::new(".git").exists().then_some(())?;
    if let Some(log) = output("git", &["rev-parse", "--git-path", "logs/HEAD"])
        .filter(|log| Path::new(log).exists())
    {
        println!("cargo::rerun-if-changed={log}");
    }
    let changes = output(
        "git",
        &[
            "status",
            "--porcelain",
            "--",
            "src",
            "configs",
            "datasets.toml",
            "Cargo.toml",
            "Cargo.lock",
        ],
    )?;
    Some(output("git", &["rev-parse", "HEAD"])? + if changes.is_empty() { "" } else { "-modified" })
}

fn main() {
    let out = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    for (name, folder, extension) in [
        ("configs.rs", "configs", "toml"),
        ("graphs.rs", "configs/graphs", "txt"),
    ] {
        fs::write(Path::new(&out).join(name), embed(folder, extension))
            .expect("OUT_DIR is writable");
    }
    println!(
        "cargo::rerun-if-changed=configs\ncargo::rerun-if-changed=src\ncargo::rerun-if-changed=datasets.toml"
    );
    let compiler = env::var("RUSTC")
        .ok()
        .and_then(|rustc| output(&rustc, &["--version"]));
    println!(
        "cargo::rustc-env=FORESTCUT_COMPILER={}",
        compiler.as_deref().unwrap_or("unknown")
    );
    println!(
        "cargo::rustc-env=FORESTCUT_COMMIT={}",
        commit().as_deref().unwrap_or("unknown")
    );
}
