//! `slurm`: what the scripts ask for, and whose options win.

use std::collections::HashMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::sandbox::{Ran, Sandbox, assert_holds};

const SPEC: &str = "[[experiment]]\ndatasets = 'karate-club'\nstrategies = 'greedy'\nk = 2\n";

/// A stand-in that notes its arguments and the script, which is a file or its input.
/// scripts/slurm-check.sh uses a real Slurm.
const SBATCH: &str = r#"#!/bin/sh
job=array
[ ! -e array.script ] || job=report
echo "$@" ${SBATCH_ARRAY_INX:-} ${SLURM_MEM_PER_NODE:-} > $job.arguments
for last; do :; done
case $last in *.sbatch) cat "$last" ;; *) cat ;; esac > $job.script
case $* in *--test-only*) ;; *) echo 7 ;; esac
"#;

const FOLDER: &str = "out/slurm/a";

/// Runs `submit.sh` with variables and arguments, both as a shell reads them.
fn submit(variables: &str, arguments: &str) -> Sandbox {
    let sandbox = Sandbox::with("a.toml", SPEC);
    sandbox.run("slurm a.toml").exits(0);
    sandbox.write("bin/sbatch", SBATCH);
    let executable = fs::Permissions::from_mode(0o755);
    fs::set_permissions(sandbox.path("bin/sbatch"), executable).unwrap();
    let line = format!("PATH=\"$PWD/bin:$PATH\" {variables} sh {FOLDER}/submit.sh {arguments}");
    Ran::of(sandbox.program("sh").args(["-c", &line])).exits(0);
    sandbox
}

fn directives(script: &str) -> HashMap<&str, &str> {
    let lines = script.lines();
    let options = lines.filter_map(|line| line.strip_prefix("#SBATCH --"));
    options.filter_map(|it| it.split_once('=')).collect()
}

#[test]
fn a_directive_is_left_out_just_when_the_user_gives_a_rival_of_it() {
    let cases: [(&str, &str, &[&str]); 14] = [
        ("", "", &[]),
        ("", "--mem=1G --mem-bind=local -c 4 -t 5", &[]),
        ("", "--tres-per-task gres/gpu:1 --comment cpu=1", &[]),
        ("", "--mem-per-cpu=3G", &["mem"]),
        ("", "-p short --mem-per-cpu 3G", &["mem"]),
        ("", "--mem-per-c=3G", &["mem"]),
        ("SBATCH_MEM_PER_CPU=3G", "", &["mem"]),
        ("SBATCH_MEM_PER_GPU=3G", "", &["mem"]),
        ("SBATCH_CPUS_PER_GPU=2", "", &["cpus-per-task"]),
        ("SBATCH_TRES_PER_TASK=cpu=2", "", &["cpus-per-task"]),
        ("", "--tres-per-task=cpu=4", &["cpus-per-task"]),
        ("", "--tres-per-task cpu:4", &["cpus-per-task"]),
        ("", "--time-min=30", &["time"]),
        (
            "",
            "--mem-per-gpu=3G --cpus-per-gpu 2",
            &["mem", "cpus-per-task"],
        ),
    ];
    for (variables, arguments, left_out) in cases {
        let sandbox = submit(variables, arguments);
        for job in ["array", "report"] {
            let read = |extension| sandbox.read(&format!("{FOLDER}/{job}.{extension}"));
            let written = read("sbatch");
            let mut expected = directives(&written);
            for option in left_out {
                expected.remove(option).unwrap();
            }
            let submitted = read("script");
            assert_eq!(directives(&submitted), expected, "{variables} {arguments}");
            assert_eq!(submitted.lines().last(), written.lines().last());
            assert_holds(&read("arguments"), arguments);
        }
    }
}

#[test]
fn there_is_one_report_and_it_waits_for_the_array_whatever_the_user_gives() {
    for range in ["--array=1%1", "--array 1", "--arr=1", "-a 1", "-a1"] {
        let arguments = format!("-A lab {range} --dependency=afterok:3");
        let sandbox = submit("", &arguments);
        let given = |job| sandbox.read(&format!("{FOLDER}/{job}.arguments"));
        assert_holds(&given("array"), &arguments);
        assert_eq!(
            given("report"),
            "--parsable -A lab --dependency=afterok:3 --dependency=afterany:7 report.sbatch\n"
        );
    }
}

#[test]
fn the_report_inherits_neither_a_range_nor_another_job_s_grant() {
    let sandbox = submit("SBATCH_ARRAY_INX=1 SLURM_MEM_PER_NODE=100", "");
    let given = |job| sandbox.read(&format!("{FOLDER}/{job}.arguments"));
    assert_eq!(given("array"), "--parsable array.sbatch 1\n");
    assert!(given("report").ends_with("report.sbatch\n"));
}

#[test]
fn a_trial_submission_has_no_report() {
    let sandbox = submit("", "--test-only");
    assert_eq!(sandbox.files(FOLDER, "arguments").len(), 1);
}

#[test]
fn the_paper_asks_for_less_than_a_day_and_four_gibibytes_a_cpu() {
    let sandbox = Sandbox::new();
    sandbox.run("slurm paper").exits(0);
    let script = sandbox.read("out/slurm/paper/array.sbatch");
    let asked = directives(&script);
    let number = |name: &str| -> u64 { asked[name].trim_end_matches('M').parse().unwrap() };
    // FastGreedy at ε = 0.1 takes hours on a graph of Flixster's size, and 1.7 GB.
    assert!((6 * 60..24 * 60).contains(&number("time")), "{script}");
    let most = 4096 * number("cpus-per-task");
    assert!((2048..most).contains(&number("mem")), "{script}");
}
