//! A user's command and all that it starts: limits cover them, and none is left behind.

use std::fs;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::sandbox::{Ran, Sandbox, assert_holds, number};

/// Starts a child, and an orphan in a session of its own. `started` has their numbers and its own.
const FAMILY: &str = "echo $1 > graph\nsleep 600 &\nchild=$!\n\
    (setsid sleep 600 & echo $! > orphan)\necho $$ $child $(cat orphan) > new; mv new started\n";

fn sandbox(script: &str, limits: &str) -> Sandbox {
    let spec = format!(
        "[[strategy]]\nname = 'mine'\ncommand = ['sh', 'mine.sh', '{{graph}}']\n\
         [[experiment]]\ndatasets = 'karate-club'\nstrategies = 'mine'\nk = 1\n{limits}"
    );
    let sandbox = Sandbox::with("a.toml", spec);
    sandbox.write("mine.sh", script);
    sandbox
}

fn run(sandbox: &Sandbox) -> Ran {
    sandbox.run("run a.toml --allow-commands")
}

fn start(sandbox: &Sandbox) -> Child {
    let mut command = sandbox.command("run a.toml --allow-commands");
    command.env("TMPDIR", sandbox.path(""));
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let run = command.process_group(0).spawn().unwrap();
    wait_until(|| sandbox.path("started").exists());
    run
}

#[track_caller]
fn wait_until(holds: impl Fn() -> bool) {
    for _ in 0..6000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never came about");
}

fn survivors(sandbox: &Sandbox) -> usize {
    let is_alive = |process: &&str| {
        let state = fs::read_to_string(format!("/proc/{process}/stat"));
        state.is_ok_and(|state| !state.contains(") Z "))
    };
    let started = sandbox.read("started");
    started.split_whitespace().filter(is_alive).count()
}

fn signal(sandbox: &Sandbox, name: &str, target: &str) {
    let line = format!("kill -s {name} -- {target}");
    Ran::of(sandbox.program("sh").args(["-c", &line])).exits(0);
}

#[test]
fn a_command_that_answers_leaves_no_process_and_no_file() {
    let sandbox = sandbox(&format!("{FAMILY}echo 0 1"), "");
    run(&sandbox).exits(0);
    assert_eq!(survivors(&sandbox), 0);
    assert!(!Path::new(sandbox.read("graph").trim()).exists());
}

#[test]
fn a_hang_ends_at_the_time_limit_with_its_last_words() {
    let script = format!("echo waiting >&2\n{FAMILY}wait");
    let sandbox = sandbox(&script, "time_limit = 2");
    let ran = run(&sandbox).exits(1).says("over-time");
    ran.says("standard error ends: waiting");
    assert_eq!(survivors(&sandbox), 0);
}

#[test]
fn the_memory_limit_covers_the_sum_of_the_processes() {
    // Each `dd` fills its buffer, and then waits for a reader.
    let holder = "dd if=/dev/zero bs=30M count=1 | sleep 600 &\n";
    let script = format!("{FAMILY}{}wait", holder.repeat(4));
    let sandbox = sandbox(&script, "memory_limit = '100 MB'\ntime_limit = 60");
    run(&sandbox).exits(1).says("over-memory");
    assert_eq!(survivors(&sandbox), 0);
}

#[test]
fn the_peak_counts_a_grandchild_however_short_its_life() {
    let script = "sh -c 'dd if=/dev/zero of=/dev/null bs=80M count=1; true'; echo 0 1";
    let sandbox = sandbox(script, "");
    run(&sandbox).exits(0);
    let cell = &sandbox.rows("out/results/a/cells.csv")[0];
    assert!(number(&cell["peak_bytes"]) > 80e6, "{cell:?}");
    assert!(number(&cell["cpu_seconds"]) > 0.0, "{cell:?}");
}

#[test]
fn nothing_outlives_an_interrupted_or_killed_run() {
    for name in ["TERM", "KILL"] {
        let sandbox = sandbox(&format!("{FAMILY}wait"), "");
        let run = start(&sandbox);
        assert_eq!(survivors(&sandbox), 3);
        // To the whole group, as a terminal sends Ctrl-C.
        signal(&sandbox, name, &format!("-{}", run.id()));
        run.wait_with_output().unwrap();
        wait_until(|| survivors(&sandbox) == 0);
        wait_until(|| !Path::new(sandbox.read("graph").trim()).exists());
        assert!(sandbox.files("out/records/cells", "json").is_empty());
    }
}

#[test]
fn the_run_ends_the_command_of_a_killed_worker() {
    let script = "echo $PPID > worker; sleep 600 & echo $$ $! > new; mv new started; wait";
    let sandbox = sandbox(script, "");
    let run = start(&sandbox);
    signal(&sandbox, "KILL", sandbox.read("worker").trim());
    let ran = Ran::from(run.wait_with_output().unwrap()).exits(1);
    assert_holds(&ran.err, "the worker ended with");
    assert_eq!(survivors(&sandbox), 0);
}
