//! What users stored with a release must open in every later one. Each folder of `tests/stored/`
//! holds a spec, a registry, a cache, records and results as a release wrote them. Add a folder for
//! a release that stores something new, and change none.

use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime};

use crate::sandbox::Sandbox;

/// A copy of a folder of samples, with their results moved to `before/`.
pub fn stored(folder: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&Path::new("tests/stored").join(folder), ".");
    fs::rename(sandbox.path("results/spec"), sandbox.path("before")).unwrap();
    sandbox
}

fn assert_same_results(sandbox: &Sandbox) {
    for name in ["curves", "edges", "cells"] {
        let old = sandbox.rows(&format!("before/{name}.csv"));
        let new = sandbox.rows(&format!("results/spec/{name}.csv"));
        assert_eq!(old.len(), new.len(), "{name}");
        // A later release may add columns.
        for (old, new) in old.iter().zip(&new) {
            for (column, value) in old {
                assert_eq!(new.get(column), Some(value), "{name}: {column}");
            }
        }
    }
    sandbox.run("compare before results/spec").exits(0);
}

#[test]
fn format_1_opens_whole() {
    let sandbox = stored("format-1");
    // The only cell that is tried again is the one that failed.
    sandbox
        .run("run spec.toml --offline --out .")
        .exits(1)
        .says("from the cache")
        .says("1 cell computed, 7 reused");
    assert_same_results(&sandbox);
}

#[test]
fn the_newer_records_open_whole() {
    let sandbox = stored("380ecd1");
    // A report computes nothing, so all that it shows has come from the records.
    sandbox.run("report spec.toml --offline --out .").exits(0);
    assert_same_results(&sandbox);
    // Without the record of its shape, the drawing would have only the five dots of its legend.
    let drawing = sandbox.read("figures/spec/drawing.svg");
    assert!(drawing.matches("<circle").count() >= 5 + 6);
}

#[test]
fn the_newer_records_are_reused() {
    let sandbox = stored("380ecd1");
    let records = |kinds: [&str; 2]| {
        let files = |kind| sandbox.files(&format!("records/{kind}"), "json");
        kinds.map(files).concat()
    };
    let computed = records(["cells", "measures"]);
    // A run copies these from the graph again, under the same names.
    let copied = records(["shapes", "kept"]);
    let long_ago = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    for path in &computed {
        let file = File::options().write(true).open(path).unwrap();
        file.set_modified(long_ago).unwrap();
    }

    // Without --allow-commands, the user's command cannot run again.
    sandbox
        .run("run spec.toml --offline --out .")
        .exits(0)
        .says("0 cells computed, 34 reused");
    assert_same_results(&sandbox);
    assert_eq!(records(["cells", "measures"]), computed);
    assert_eq!(records(["shapes", "kept"]), copied);
    for path in &computed {
        let modified = path.metadata().unwrap().modified().unwrap();
        assert_eq!(modified, long_ago, "{} was written again", path.display());
    }
    sandbox
        .run("index Kite --offline")
        .exits(0)
        .says("from the cache");
}

#[test]
fn a_record_from_a_later_release_is_left_alone() {
    let sandbox = stored("format-1");
    let record = sandbox.files("records/cells", "json").remove(0);
    fs::write(&record, "{\"format\":2,\"sha256\":\"\"}\nnew").unwrap();
    sandbox
        .run("run spec.toml --offline --out . --force")
        .exits(2)
        .says("from a later forestcut; upgrade, or choose another --out");
    assert!(fs::read_to_string(record).unwrap().ends_with("new"));
}
