//! The memory guard under limits set from outside: a refusal or an answer, never an abort.

use crate::sandbox::{KITE, Ran, Sandbox, gzip};

/// `limit` is an option of `ulimit` with its kibibytes.
fn run_under(limit: &str, sandbox: &Sandbox, arguments: &str) -> Ran {
    let line = format!("ulimit {limit} && exec \"$0\" --offline {arguments}");
    let mut shell = sandbox.program("sh");
    Ran::of(shell.args(["-c", &line, env!("CARGO_BIN_EXE_forestcut")]))
}

fn declaring(nodes: usize) -> String {
    format!("%%MatrixMarket matrix coordinate pattern symmetric\n{nodes} {nodes} 1\n2 1\n")
}

#[test]
fn small_files_that_stand_for_huge_ones_are_refused_under_ulimit() {
    let sandbox = Sandbox::with("a.mtx", declaring(20_000_000));
    sandbox.write("a.gz", gzip(&vec![b'\n'; 1_000_000]).repeat(6000));
    for limit in ["-v 600000", "-d 600000"] {
        run_under(limit, &sandbox, "index a.mtx")
            .exits(2)
            .says("the declared number of nodes needs about");
        run_under(limit, &sandbox, "index a.gz")
            .exits(2)
            .says("reading this much text needs about");
    }
}

#[test]
fn short_rows_of_new_labels_are_refused_though_their_text_would_fit() {
    let mut rows = String::new();
    for row in 0..400_000 {
        rows += &format!("a{row:x} b{row:x}\n");
    }
    let sandbox = Sandbox::with("a.txt", rows);
    run_under("-d 130000", &sandbox, "--threads 1 index a.txt")
        .exits(2)
        .says("reading this graph needs about");
}

/// The matrix is tiny, but each thread that multiplies maps a buffer by the size of the caches.
#[test]
fn the_dense_engine_answers_or_refuses_under_any_limit() {
    let mut edges = String::new();
    for node in 0..200 {
        for step in 1..12 {
            edges += &format!("{node} {}\n", (node + step * step) % 200);
        }
    }
    let sandbox = Sandbox::with("a.txt", edges);
    let arguments = "--threads 4 attack a.txt -k 1 --engine dense";
    let unlimited = sandbox.run(arguments).exits(0).out;
    for mebibytes in [70, 150, 250, 500, 64_000] {
        let ran = run_under(&format!("-d {}", mebibytes << 10), &sandbox, arguments);
        if ran.code == Some(2) && mebibytes <= 500 {
            ran.says("the dense engine needs about");
        } else {
            assert_eq!(ran.exits(0).out, unlimited);
        }
    }
}

#[test]
fn threads_leave_room_for_the_work_also_in_a_worker() {
    let sandbox = Sandbox::with("kite.txt", KITE);
    let spec = "[[experiment]]\ndatasets = 'kite.txt'\nstrategies = 'greedy'\nk = 2\n";
    sandbox.write("a.toml", spec);
    for limit in ["-v 600000", "-d 600000"] {
        run_under(limit, &sandbox, "--threads 64 run a.toml --force")
            .exits(0)
            .says("not 64: each takes memory");
    }
}

#[test]
fn slurm_s_grant_for_each_cpu_is_a_limit() {
    let sandbox = Sandbox::with("a.mtx", declaring(400_000));
    let run_on = |cpus| {
        let mut command = sandbox.command("index a.mtx");
        command.env("SLURM_MEM_PER_CPU", "40");
        Ran::of(command.env("SLURM_CPUS_ON_NODE", cpus))
    };
    run_on("1").exits(2).says("of memory");
    run_on("16").exits(0);
}
