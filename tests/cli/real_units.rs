//! Weights in real units: inverted, merged, thinned out and scaled.

use crate::sandbox::{Ran, Sandbox, assert_close, number};

fn index(rows: &str, flags: &str) -> Ran {
    let table = format!("source,target,weight\n{}\n", rows.replace(' ', "\n"));
    Sandbox::with("g.csv", table).run(&format!("index g.csv --component all {flags}"))
}

fn value(ran: &Ran) -> f64 {
    number(&ran.rows()[0]["forest_index"])
}

/// Checks that the rows, under the flags, are the graph that `plain` lists with its final weights.
#[track_caller]
fn comes_to(rows: &str, flags: &str, plain: &str) -> Ran {
    let expected = value(&index(plain, "--weighted").exits(0));
    let ran = index(rows, flags).exits(0);
    assert_close(&ran.rows()[0]["forest_index"], expected);
    ran
}

#[test]
fn a_scale_divides_the_weights_of_the_edges_that_are_kept() {
    let rows = "a,b,6e9 b,a,6e9 b,c,2e9 c,c,9e9 a,c,1";
    for (scale, plain) in [
        ("max", "a,b,1 b,c,0.333333333333"),
        ("MEAN", "a,b,1.5 b,c,0.5"),
        ("1e9", "a,b,6 b,c,2"),
    ] {
        let flags = format!("--weighted --min-weight 2 --weight-scale {scale}");
        comes_to(rows, &flags, plain).says("weights divided by");
    }
    let summed = "--weighted --repeats sum --weight-scale max";
    comes_to("a,b,3 b,a,1 b,c,2", summed, "a,b,1 b,c,0.5");
    for scale in ["0", "-1", "inf", "1,5", "median"] {
        let ran = index(rows, &format!("--weighted --weight-scale {scale}"));
        ran.exits(2).says("give max, mean or a positive number");
    }
}

#[test]
fn rows_are_inverted_before_they_are_merged_and_compared() {
    let rows = "a,b,2 b,a,4 b,c,0.5 a,c,100";
    let flags = "--weighted --invert-weights --min-weight 0.1 --repeats";
    comes_to(rows, &format!("{flags} sum"), "a,b,0.75 b,c,2").says("weights inverted");
    comes_to(rows, &format!("{flags} max"), "a,b,0.5 b,c,2");
    comes_to(rows, "--invert-weights --min-weight 0.4", "a,b,1 b,c,1");
    let ran = index(rows, "--weighted --invert-weights").exits(2);
    ran.says("the inverted weights 0.25 and 0.5");
    let ran = index("a,b,2 b,c,0", &format!("{flags} sum")).exits(2);
    ran.says("line 3: the weight 0.0 has no inverse");
}

#[test]
fn counting_rows_reads_no_weights() {
    let rows = "a,b,x b,a, a,b,-1 b,c,7 b,c,7 c,c,1 a,c,1";
    let counted = "a,b,3 b,c,2 a,c,1";
    comes_to(rows, "--repeats count", counted).says("3 repeats counted as weight");
    comes_to(rows, "--repeats count --weighted", counted);
    let flags = "--repeats count --min-weight 2 --weight-scale 2";
    comes_to(rows, flags, "a,b,1.5 b,c,1");
}

#[test]
fn an_option_that_has_no_weights_to_work_on_says_so() {
    let rows = "a,b,2 b,a,3 b,c,4";
    comes_to(rows, "--repeats sum", "a,b,1 b,c,1").says("--repeats sum ignored without --weighted");
    for (flags, remedy) in [
        ("--invert-weights", "add --weighted or --min-weight"),
        ("--weight-scale max --min-weight 1", "add --weighted"),
        ("--repeats count --invert-weights", "or --repeats count"),
        ("--repeats count --weight weight", "or --repeats count"),
    ] {
        let ran = index(rows, flags).exits(2);
        ran.says("nothing uses them").says(remedy);
    }
}

#[test]
fn a_weight_out_of_range_is_placed_and_gets_a_remedy_that_works() {
    for (rows, flags, cause, remedy) in [
        ("a,b,1 b,c,3e9", "", "line 3: the weight 3e9", "max"),
        ("a,b,1 b,c,1e15", "", "line 3: the weight 1e15", "1e9"),
        ("a,b,1e-13 b,c,1e-3", "", "line 2: the weight 1e-13", "mean"),
        (
            "a,b,1e-7 b,c,1",
            "--invert-weights",
            "line 2: once inverted, the weight 1e7",
            "max",
        ),
        (
            "a,b,9e5 b,a,8e5 b,c,1",
            "--repeats sum",
            "the edge a – b: the weight 1.7e6",
            "max",
        ),
    ] {
        let remedy = format!("--weight-scale {remedy}");
        let ran = index(rows, &format!("--weighted {flags}")).exits(2);
        ran.says(cause).says(&remedy);
        index(rows, &format!("--weighted {flags} {remedy}")).exits(0);
    }
    let ran = index("a,b,1e-9 b,c,1e10", "--weighted --weight-scale max").exits(2);
    ran.says("line 2: once scaled").says("with --min-weight");

    let with_zero = "a,b,2 b,c,0 a,c,3";
    let ran = index(with_zero, "--weighted --weight-scale mean").exits(2);
    ran.says("line 3: the weight 0").says("--min-weight 1e-12");
    comes_to(with_zero, "--weighted --min-weight 1e-12", "a,b,2 a,c,3");
}

#[test]
fn weights_that_differ_in_the_last_bits_are_one_in_either_order() {
    let [one, other] = ["a,b,0.30000000000000004", "b,a,0.3"];
    let read = |rows: String| index(&rows, "--weighted").exits(0).out;
    assert_eq!(read(format!("{one} {other}")), read(other.into()));
    assert_eq!(read(format!("{other} {one}")), read(other.into()));
    index("a,b,0.3 b,a,0.3000001", "--weighted").exits(2);
}

#[test]
fn any_reader_takes_any_spelling_of_a_number() {
    comes_to(
        "a,b,0x1.4p+1 b,c,np.float64(3.5)",
        "--weighted",
        "a,b,2.5 b,c,3.5",
    );
}

#[test]
fn a_spec_runs_again_when_a_weight_option_changes() {
    let sandbox = Sandbox::with("g.csv", "source,target,weight\na,b,2\nb,a,2\nb,c,8\n");
    let variants = [
        "",
        "weight_scale = 'max'",
        "weight_scale = 'mean'",
        "weight_scale = 4",
        "weight_scale = 0.5",
        "invert_weights = true",
        "repeats = 'count'",
    ];
    for (runs, keys) in (1..).zip(variants) {
        let spec = format!(
            "[[graph]]\nname = 'g'\nfile = 'g.csv'\nweighted = true\n{keys}\n\
             [[experiment]]\ndatasets = 'g'\nstrategies = 'greedy'\nk = 1"
        );
        sandbox.write("a.toml", spec);
        sandbox.run("run a.toml --out out").exits(0);
        for kind in ["graphs", "cells"] {
            let records = sandbox.files(&format!("out/records/{kind}"), "json");
            assert_eq!(records.len(), runs, "{kind} after `{keys}`");
        }
    }
}
