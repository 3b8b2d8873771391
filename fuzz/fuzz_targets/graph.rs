#![no_main]

use std::sync::LazyLock;

static KIND: LazyLock<String> = LazyLock::new(|| std::env::var("FUZZ_KIND").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|data: &[u8]| forestcut::fuzzing::graph(data, &KIND));
