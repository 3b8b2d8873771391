//! What is built into the command besides its code.

use std::sync::OnceLock;

static CURRENT: OnceLock<Shipped> = OnceLock::new();

/// The files that ship with the command, and the commit that it was built from.
pub struct Shipped {
    /// The text of `datasets.toml`.
    pub registry: &'static str,
    /// The stem and the text of each file in `configs/`.
    pub specs: &'static [(&'static str, &'static str)],
    /// The same for `configs/graphs/`.
    pub graphs: &'static [(&'static str, &'static str)],
    /// Its hash, with `-modified` after it if the sources differ from it; or `unknown`.
    pub commit: &'static str,
}

impl Shipped {
    /// Puts the binary's copy in place of the library's, which Cargo can then leave as it is after
    /// a commit or an edit of a spec.
    pub fn install(self) {
        assert!(CURRENT.set(self).is_ok(), "another copy is in use already");
    }

    pub(crate) fn current() -> &'static Self {
        CURRENT.get_or_init(library_copy)
    }
}

#[cfg(not(test))]
fn library_copy() -> Shipped {
    forestcut_embed::shipped!()
}

/// The unit tests read the files as they are when the tests run.
#[cfg(test)]
fn library_copy() -> Shipped {
    use std::fs;
    use std::path::Path;

    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let text = |path: &Path| &*fs::read_to_string(path).unwrap().leak();
    let texts = |folder: &str, extension: &str| {
        let mut texts = Vec::new();
        for entry in fs::read_dir(root.join(folder)).unwrap().flatten() {
            let name = entry.file_name().into_string().unwrap().leak();
            if let Some(stem) = name.strip_suffix(extension) {
                texts.push((stem, text(&entry.path())));
            }
        }
        texts.sort();
        texts.leak()
    };
    Shipped {
        registry: text(&root.join("datasets.toml")),
        specs: texts("configs", ".toml"),
        graphs: texts("configs/graphs", ".txt"),
        commit: "unknown",
    }
}
