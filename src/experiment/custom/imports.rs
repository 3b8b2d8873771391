//! The modules that Python source imports, since an edit to one changes a method as much as an edit
//! to its script.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "py") && path.is_file()
}

/// Whether Python could import something from this folder.
pub fn is_package(path: &Path) -> bool {
    let mut entries = fs::read_dir(path).into_iter().flatten().flatten();
    entries.any(|entry| is_source(&entry.path()))
}

/// The top-level names that a script or a package imports; none for any other file.
pub fn imported_by(path: &Path) -> BTreeSet<String> {
    if is_source(path) {
        let source = fs::read(path).unwrap_or_default();
        return imported_in(&String::from_utf8_lossy(&source));
    }
    let mut names = BTreeSet::new();
    if is_package(path) {
        for entry in fs::read_dir(path).into_iter().flatten().flatten() {
            // A link to a folder may lead back here.
            if is_source(&entry.path()) || !entry.path().is_symlink() {
                names.extend(imported_by(&entry.path()));
            }
        }
    }
    names
}

fn imported_in(source: &str) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    let source = source.replace("\\\r\n", " ").replace("\\\n", " ");
    for statement in source.split(['\n', ';', ':']).map(str::trim) {
        let modules = if let Some(list) = statement.strip_prefix("import ") {
            list.split(',').collect()
        } else {
            Vec::from_iter(statement.strip_prefix("from "))
        };
        for module in modules {
            let mut words = module
                .trim()
                .split(|c: char| !c.is_alphanumeric() && c != '_');
            let top = words.next().filter(|top| !top.is_empty());
            names.extend(top.map(str::to_owned));
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_import_gives_its_top_level_name() {
        let source = "import a, \\\n b.x as y\nfrom c.x import (y,\n z)\nfrom . import y\n\
            def f():\n    import d; import e # too\ntry: import f\nimportant = 1";
        assert!(
            imported_in(source)
                .iter()
                .eq(["a", "b", "c", "d", "e", "f"])
        );
    }
}
