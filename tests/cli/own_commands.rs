//! A `[[strategy]]` with a command: permission, keys, wrong answers, and its place in the outputs.

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::sandbox::{KITE, Ran, Row, Sandbox, assert_close, assert_holds, number};

/// The last k edges, from the last. It notes each call.
const LAST: &str = "echo \"$2 $3\" >> calls\nsed 1d \"$1\" | sort -r | head -n \"$2\"\n";
const COMMAND: &str = "command = ['sh', 'mine.sh', '{graph}', '{k}']";
const RUN: &str = "run lab/a.toml --allow-commands";

fn spec(strategy: &str, experiment: &str) -> String {
    format!(
        "[[strategy]]\nname = 'mine'\n{strategy}\n\
         [[experiment]]\ndatasets = 'kite.txt'\nstrategies = ['greedy', 'mine']\n{experiment}\n"
    )
}

/// The spec is not in the working folder.
fn lab(strategy: &str, experiment: &str) -> Sandbox {
    let sandbox = Sandbox::with("lab/a.toml", spec(strategy, experiment));
    sandbox.write("lab/kite.txt", KITE);
    sandbox.write("lab/mine.sh", LAST);
    sandbox
}

fn rows_of_mine(sandbox: &Sandbox, file: &str) -> Vec<Row> {
    let mut rows = sandbox.rows(&format!("out/results/a/{file}.csv"));
    rows.retain(|row| row["strategy"] == "mine");
    rows
}

fn write_program(sandbox: &Sandbox, name: &str, body: &str) {
    sandbox.write(name, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn a_command_runs_for_each_k_and_is_scored_like_any_edges() {
    let sandbox = lab(COMMAND, "k = '1..2'\nseeds = '1..3'");
    sandbox.run(RUN).exits(0);
    assert_eq!(sandbox.read("lab/calls"), "1 \n2 \n");

    sandbox.write("chosen.txt", "4 5\n3 4\n");
    let scored = sandbox.run("score lab/kite.txt --edges chosen.txt").rows();
    let curve = rows_of_mine(&sandbox, "curves");
    assert_eq!(curve.len(), 2);
    for (ours, scored) in curve.iter().zip(&scored) {
        assert_close(&ours["delta"], number(&scored["delta"]));
    }
    for cell in rows_of_mine(&sandbox, "cells") {
        assert!(number(&cell["wall_seconds"]) > 0.0 && number(&cell["peak_bytes"]) > 0.0);
    }
    assert_holds(&sandbox.read("out/results/a/summary.csv"), "mine_share");
}

#[test]
fn nothing_runs_without_permission_and_stored_cells_need_none() {
    let hidden = r#"command = ["sh", "mine.sh", "{graph}", "{k}", "\r\u001b[2K\u202e\n"]"#;
    let sandbox = lab(hidden, "k = 2");
    let shown = r#"["sh", "mine.sh", "{graph}", "{k}", "\r\u{1b}[2K\u{202e}\n"]"#;
    for command in ["run lab/a.toml", "slurm lab/a.toml"] {
        let refusal = sandbox.run(command).exits(2);
        refusal.says(shown).says("give --allow-commands");
    }
    let dry_run = sandbox.run(&format!("{RUN} --dry-run")).exits(0);
    dry_run.prints(shown).prints(r#"the files ["mine.sh"]"#);
    sandbox.run("claims lab/a.toml").exits(0);
    sandbox.run("report lab/a.toml").exits(2);
    assert!(!sandbox.path("lab/calls").exists() && !sandbox.path("out").exists());

    sandbox.run(RUN).exits(0);
    fs::remove_file(sandbox.path("lab/calls")).unwrap();
    sandbox.run("run lab/a.toml").exits(0).says("2 reused");
    sandbox.run("run lab/a.toml --force").exits(2);
    sandbox.write("lab/mine.sh", format!("{LAST}\n"));
    sandbox.run("run lab/a.toml").exits(2);
    sandbox.run("report lab/a.toml").exits(0);
    assert_eq!(rows_of_mine(&sandbox, "cells")[0]["status"], "not-run");
    assert!(!sandbox.path("lab/calls").exists());
}

#[test]
fn a_change_to_any_file_that_counts_redoes_the_command_s_cells_alone() {
    let strategy = "command = ['sh', '-c', 'sh mine.sh $0 {k}', '{graph}', '--model=m{k}.bin', \
        '-m', 'tools.cut', 'calls']\ndepends = 'lib'\nwrites = 'calls'";
    let sandbox = lab(strategy, "k = 2");
    let files = [
        "mine.sh",
        "m2.bin",
        "tools/helper.py",
        "lib/deep/a",
        "far.py",
        "near.py",
    ];
    for name in &files[1..] {
        sandbox.write(&format!("lab/{name}"), "old");
    }
    sandbox.write("lab/tools/cut.py", "import sys, near");
    sandbox.write("lab/near.py", "from far import x\nimport tools");
    sandbox.run(RUN).exits(0);
    sandbox.write("lab/unused.py", "nothing imports it");
    sandbox.write("lab/m1.bin", "for another k");
    sandbox.write("lab/tools/__pycache__/helper.pyc", "made by a run");
    sandbox.run(RUN).exits(0).says("0 cells computed");
    for name in files {
        sandbox.write(&format!("lab/{name}"), format!("{LAST}# new\n"));
        sandbox.run(RUN).exits(0).says("1 cell computed, 1 reused");
    }
}

#[test]
fn another_program_on_the_path_redoes_its_cells_and_a_report_needs_none() {
    let sandbox = lab("command = ['chooser', '{k}']", "k = 1");
    let path = format!("{}:/usr/bin:/bin", sandbox.path("bin").display());
    let run = || Ran::of(sandbox.command(RUN).env("PATH", &path)).exits(0);
    write_program(&sandbox, "bin/chooser", "echo 0 1");
    run();
    run().says("0 cells computed");
    write_program(&sandbox, "bin/chooser", "echo 3 4");
    run().says("1 cell computed");
    sandbox.run("report lab/a.toml").exits(0);
    assert_eq!(rows_of_mine(&sandbox, "edges")[0]["v"], "5");
}

#[test]
fn a_wrong_answer_fails_its_cell_with_the_cause_and_the_others_go_on() {
    let cases = [
        (
            "echo why >&2; exit 3",
            "status: 3 (its standard error ends: why)",
        ),
        ("echo 0 1; echo 0 2; kill -9 $$", "signal: 9"),
        ("echo 0 1", "printed 1 edge for k = 2"),
        ("echo 0 1; echo 0 2; echo 1 2", "printed 3 edges for k = 2"),
        ("echo 0 1; echo 1 0", "`1 0` repeats the edge of line 1"),
        (
            "echo loading; echo 0 1; echo 0 2",
            "`loading` is not two node",
        ),
        ("echo 0 1; echo 4 5", "`4 5` is not an edge"),
        ("echo 0 1 2; echo 0 2", "is not the edge's weight"),
        ("yes 0 1", "printed more than"),
        (
            "echo 0 1; echo 0 2; echo >> $0",
            ".sh changed during the run",
        ),
    ];
    let sandbox = Sandbox::with("kite.txt", KITE);
    let mut text = String::new();
    let mut names = Vec::new();
    for (number, (script, _)) in cases.iter().enumerate() {
        sandbox.write(&format!("{number}.sh"), script);
        text += &format!("[[strategy]]\nname = 's{number}'\ncommand = ['sh', '{number}.sh']\n");
        names.push(format!("s{number}"));
    }
    names.extend(["absent".into(), "greedy".into()]);
    text += &format!(
        "[[strategy]]\nname = 'absent'\ncommand = './absent'\n\
         [[experiment]]\ndatasets = 'kite.txt'\nstrategies = {names:?}\nk = 2\n"
    );
    sandbox.write("a.toml", text);
    sandbox.run("run a.toml --allow-commands").exits(1);
    let cells = sandbox.rows("out/results/a/cells.csv");
    for (cell, (_, cause)) in cells.iter().zip(cases) {
        assert_eq!(cell["status"], "failed");
        assert_holds(&cell["cause"], cause);
    }
    assert_holds(&cells[cases.len()]["cause"], "cannot start `./absent`");
    assert_eq!(cells[cases.len() + 1]["status"], "done");
}

#[test]
fn a_script_that_breaks_takes_its_old_values_out_of_the_results() {
    let sandbox = lab(COMMAND, "k = 2");
    sandbox.run(RUN).exits(0);
    sandbox.copy_in(&sandbox.path("out/results/a"), "before");
    sandbox.run("compare before out/results/a").exits(0);

    sandbox.write("lab/mine.sh", "echo 0 1; echo 0 2");
    sandbox.run(RUN).exits(0);
    let comparison = sandbox.run("compare before out/results/a --values-only");
    comparison.exits(1).prints("changed");

    sandbox.write("lab/mine.sh", "exit 1");
    sandbox.run(RUN).exits(1);
    assert!(rows_of_mine(&sandbox, "curves").is_empty());
}

#[test]
fn a_nested_command_runs_once_and_once_more_to_show_that_it_is() {
    let sandbox = lab(&format!("{COMMAND}\nnested = true"), "k = '1..4'");
    sandbox.run(RUN).exits(0);
    assert_eq!(sandbox.read("lab/calls"), "4 \n2 \n");
    assert_eq!(rows_of_mine(&sandbox, "curves").len(), 4);

    sandbox.write("lab/mine.sh", "tail -n $2 $1");
    sandbox.run(RUN).exits(1).says("the command is not nested");

    // One that is not told k may rank every edge.
    let ranking = "command = ['cat', '{graph}']\nnested = true";
    sandbox.write("lab/a.toml", spec(ranking, "k = '1..4'"));
    sandbox.run(RUN).exits(0);
    assert_eq!(rows_of_mine(&sandbox, "edges").len(), 4);
}

#[test]
fn seeds_reach_the_command_and_one_that_goes_its_own_way_is_noticed() {
    let seeded = "command = ['sh', 'mine.sh', '{graph}', '{k}', '{seed}']";
    let sandbox = lab(seeded, "k = 1\nseeds = [3, 7]");
    let ran = sandbox.run(RUN).exits(0);
    ran.says("mine gave the same edges with every seed");
    assert_eq!(sandbox.read("lab/calls"), "1 3\n1 7\n");

    sandbox.write("lab/a.toml", spec(seeded, "k = 1\nrepeats = 2"));
    let fickle = "if [ -e was ]; then echo 0 1; else touch was; echo 0 2; fi";
    sandbox.write("lab/mine.sh", fickle);
    let ran = sandbox.run(RUN).exits(1);
    ran.says("other edges when it was repeated");
}

#[test]
fn a_command_learns_which_edges_may_go_and_must_keep_to_them() {
    let strategy = "command = ['sh', 'mine.sh', '{graph}', '{protected}', '{candidates}']\n\
        [[graph]]\nname = 'kite.txt'\nfile = 'weighted.txt'\nweighted = true\n\
        component = 'all'\nprotect = 'keep.txt'";
    let sandbox = lab(strategy, "k = 1");
    sandbox.write(
        "lab/weighted.txt",
        "b c 0.30000000000000004\nc d 1\na a 1\n",
    );
    sandbox.write("lab/keep.txt", "d c\n");
    sandbox.write("lab/mine.sh", "cat $1 $2 > given; cat $3");
    sandbox.run(RUN).exits(0);
    assert_eq!(
        sandbox.read("lab/given"),
        "# Nodes: 4 Edges: 2\n1 2 0.30000000000000004\n2 3 1\n2 3\n"
    );
    sandbox.write("lab/mine.sh", "cat $2");
    sandbox.run(RUN).exits(1).says("`2 3` is protected");
}

#[test]
fn slurm_s_shards_get_the_permission_and_make_up_the_run() {
    let sandbox = lab(COMMAND, "k = '1..3'\ntime_limit = '1 h'");
    let slurm = "slurm lab/a.toml --shards 3 --threads 16 --allow-commands";
    sandbox.run(slurm).exits(0).says("131 min each");
    assert!(!sandbox.path("lab/calls").exists());
    for task in ["1", "2", "3"] {
        let mut job = sandbox.program("sh");
        job.arg("array.sbatch").env("SLURM_ARRAY_TASK_ID", task);
        job.env("SLURM_CPUS_PER_TASK", "1");
        Ran::of(job.current_dir(sandbox.path("out/slurm/a"))).exits(0);
    }
    assert_eq!(sandbox.read("lab/calls").lines().count(), 3);
    sandbox.run("run lab/a.toml").exits(0).says("4 reused");
}

#[test]
fn each_strategy_has_its_own_colour_in_every_figure_and_a_place_in_claims() {
    let sandbox = lab(COMMAND, "k = 2");
    let text = format!(
        "include = 'a.toml'\nclaims = 'says.toml'\n[[strategy]]\nname = 'Other'\n{COMMAND}\n\
         [[experiment]]\nname = 'both'\ndatasets = 'kite.txt'\nk = 2\n\
         strategies = ['other', 'MINE', 'greedy']\n\
         [[figure]]\nname = 'all'\n[[figure]]\nname = 'other'\nstrategies = 'other'\n\
         [[figure]]\nname = 'time'\nkind = 'time'\nstrategies = 'other'\n\
         [[figure]]\nname = 'mine'\nkind = 'share'\nstrategies = 'mine'\n"
    );
    sandbox.write("lab/b.toml", text);
    let claim = "[[claim]]\nid = 'a'\nwhere = ''\nsays = ''\nreason = ''\nexperiments = 'both'\n\
        tests = { kind = 'share', strategy = 'mine', of = ['other'], at_least = 100, from_k = 1 }";
    sandbox.write("lab/says.toml", claim);
    sandbox.run("run lab/b.toml --allow-commands").exits(0);

    let colours = |figure: &str| {
        let svg = sandbox.read(&format!("out/figures/b/{figure}.svg"));
        let mut own = BTreeSet::from(["#7B2FE0", "#8C510A"]);
        own.retain(|colour| svg.to_uppercase().contains(colour));
        own
    };
    assert_eq!(colours("all").len(), 2);
    assert_eq!(colours("other"), colours("time"));
    assert_eq!(&colours("other") ^ &colours("mine"), colours("all"));

    let findings = sandbox.run("claims lab/b.toml --findings").rows();
    assert_eq!(findings[0]["holds"], "true");
    sandbox.write("lab/says.toml", claim.replace("'mine'", "'mien'"));
    let refusal = sandbox.run("claims lab/b.toml").exits(2);
    refusal.says("line 7: unknown strategy `mien`; did you mean `mine`?");
}

#[test]
fn a_wrong_table_is_refused_at_its_line() {
    for (table, said) in [
        (
            "name = 'Top_FEGC'\ncommand = 'a'",
            "line 3: `Top_FEGC` would be",
        ),
        ("name = 'MINE'\ncommand = 'a'", "line 3: another strategy"),
        ("name = 'b'", "line 2: a strategy has exactly one of"),
        ("name = 'b'\ncommand = []", "line 4: `command` is empty"),
        (
            "name = 'b'\ncommand = 'sh a.sh'",
            "line 4: `command` is a list",
        ),
        (
            "name = 'b'\ncommand = ['a', '{graf}']",
            "line 4: unknown placeholder",
        ),
        (
            "name = 'b'\ncommand = 'a'\ndepends = 'c'",
            "line 5: there is no file",
        ),
    ] {
        let sandbox = lab(COMMAND, "k = 1");
        let text = format!("include = 'a.toml'\n[[strategy]]\n{table}");
        sandbox.write("lab/b.toml", text);
        sandbox.run("run lab/b.toml").exits(2).says(said);
    }
}
