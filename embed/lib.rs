//! Builds the shipped specs, graphs and registry, and the commit, into the `forestcut` command.
//!
//! This is a macro because Cargo compiles all of a package again whenever its build script runs.
//! With a macro, a commit or an edit of a spec costs only the few lines of `src/main.rs`.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use proc_macro::TokenStream;

/// What the command is made from, besides its dependencies.
const SOURCES: [&str; 7] = [
    "Cargo.lock",
    "Cargo.toml",
    "build.rs",
    "configs",
    "datasets.toml",
    "embed",
    "src",
];

/// A value of the type `Shipped`, which must be in scope.
#[proc_macro]
pub fn shipped(_: TokenStream) -> TokenStream {
    let root = env::var_os("CARGO_MANIFEST_DIR").expect("Cargo names the package's folder");
    let mut package = Package {
        root: root.into(),
        inputs: Vec::new(),
    };
    let registry = package.text(Path::new("datasets.toml"));
    let specs = package.texts("configs", "toml");
    let graphs = package.texts("configs/graphs", "txt");
    let commit = package.commit().unwrap_or_else(|| "unknown".to_owned());

    let mut source = String::new();
    if !is_library_of_own_binary() {
        // Cargo compiles a crate again when a file that it includes has changed.
        for path in &package.inputs {
            source += &format!(
                "const _: &[u8] = include_bytes!({:?});",
                path.to_string_lossy()
            );
        }
    }
    source += &format!(
        "Shipped {{ registry: {registry:?}, specs: &{specs:?}, graphs: &{graphs:?}, commit: {commit:?} }}"
    );
    format!("{{ {source} }}").parse().expect("it is valid Rust")
}

/// Our binary brings its own copy, so the library's has to be kept fresh only for other programs.
fn is_library_of_own_binary() -> bool {
    env::var_os("CARGO_PRIMARY_PACKAGE").is_some() && env::var_os("CARGO_BIN_NAME").is_none()
}

struct Package {
    root: PathBuf,
    /// The files on which the macro's value depends, besides the Rust sources.
    inputs: Vec<PathBuf>,
}

impl Package {
    fn text(&mut self, file: &Path) -> String {
        self.depend_on(file);
        let text = fs::read_to_string(self.root.join(file));
        text.unwrap_or_else(|cause| panic!("{}: {cause}", file.display()))
    }

    /// The stem and the text of each file with this extension, in order.
    fn texts(&mut self, folder: &str, extension: &str) -> Vec<(String, String)> {
        let entries = fs::read_dir(self.root.join(folder)).expect("it ships with the crate");
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|ending| ending == extension));
        paths.sort();

        let mut texts = Vec::new();
        for path in paths {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            texts.push((stem.into_owned(), self.text(&path)));
        }
        texts
    }

    fn commit(&mut self) -> Option<String> {
        // A copy inside some other repository must not take that one's commit.
        if !self.root.join(".git").exists() {
            return None;
        }
        let log = self.git(&["rev-parse", "--git-path", "logs/HEAD"])?;
        for file in [&log, "Cargo.toml", "Cargo.lock"] {
            self.depend_on(Path::new(file));
        }
        let hash = self.git(&["rev-parse", "HEAD"])?;
        let changes = self.git(&[&["status", "--porcelain", "--"], &SOURCES[..]].concat())?;
        let suffix = if changes.is_empty() { "" } else { "-modified" };
        Some(hash + suffix)
    }

    fn depend_on(&mut self, file: &Path) {
        let path = self.root.join(file);
        if path.exists() {
            self.inputs.push(path);
        }
    }

    /// What git prints, if it succeeds.
    fn git(&self, arguments: &[&str]) -> Option<String> {
        let mut git = Command::new("git");
        git.arg("--no-optional-locks").args(arguments);
        let output = git.current_dir(&self.root).output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        output.status.success().then(|| text.trim().to_owned())
    }
}
