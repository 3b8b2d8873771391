//! What users stored with each format must open in every later release. `tests/stored/` holds a
//! spec, a registry, a cache, records and results of each; add a folder for a new format, and
//! change none.

use crate::sandbox::Sandbox;

fn stored(format: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&std::path::Path::new("tests/stored").join(format), ".");
    sandbox
}

#[test]
fn format_1_opens_whole() {
    let sandbox = stored("format-1");
    sandbox.copy_in(&sandbox.path("results/spec"), "before");
    // The only cell that is tried again is the one that failed.
    sandbox
        .run("run spec.toml --offline --out .")
        .exits(1)
        .says("from the cache")
        .says("1 cell computed, 7 reused");
    for name in ["curves", "edges", "cells"] {
        let old = sandbox.rows(&format!("before/{name}.csv"));
        let new = sandbox.rows(&format!("results/spec/{name}.csv"));
        assert_eq!(old.len(), new.len(), "{name}");
        // A later release may add columns.
        for (old, new) in old.iter().zip(&new) {
            for (column, value) in old {
                assert_eq!(&new[column], value, "{name}: {column}");
            }
        }
    }
    sandbox.run("compare before results/spec").exits(0);
}

#[test]
fn a_record_from_a_later_release_is_left_alone() {
    let sandbox = stored("format-1");
    let record = sandbox.files("records/cells", "json").remove(0);
    std::fs::write(&record, "{\"format\":2,\"sha256\":\"\"}\nnew").unwrap();
    sandbox
        .run("run spec.toml --offline --out . --force")
        .exits(2)
        .says("from a later forestcut; upgrade, or choose another --out");
    assert!(std::fs::read_to_string(record).unwrap().ends_with("new"));
}
