//! Records the compiler. Whatever changes more often belongs in `embed/`, because Cargo compiles
//! the whole library again each time that this script runs.

use std::env;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let compiler = compiler().unwrap_or_else(|| "unknown".to_owned());
    println!("cargo::rustc-env=FORESTCUT_COMPILER={compiler}");
}

fn compiler() -> Option<String> {
    let rustc = env::var_os("RUSTC")?;
    let output = Command::new(rustc).arg("--version").output().ok()?;
    let version = String::from_utf8_lossy(&output.stdout);
    output.status.success().then(|| version.trim().to_owned())
}
