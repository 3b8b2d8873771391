//! MATPOWER's power grids and EPANET's water networks.

use crate::sandbox::{Sandbox, zip};
use crate::structured::{reads, refused, weighs};

const BUSES: &str = "mpc.bus = [\n1 3 0;\n2 1 0;\n30 1 135/sqrt(3);\n];\n";

fn branch(ends: &str, [r, x]: [f64; 2], status: u8) -> String {
    format!("{ends}\t{r}\t{x}\t0\t90\t0\t0\t0\t0\t{status}")
}

/// The path 1–2–30, whose first edge is two circuits, and a branch that is out of service.
fn branches() -> [String; 4] {
    [
        branch("1 2", [0.3, 0.4], 1),
        branch("2 1", [0.0, 0.25], 1),
        branch("1 30", [0.0, 0.1], 0),
        branch("2 30", [0.0, 2.0], 1),
    ]
}

fn case(below: &str) -> String {
    let rows = branches().join(";\n");
    format!("function mpc = a\n%A grid.\n{BUSES}mpc.branch = [\n{rows};\n];\n{below}")
}

#[test]
fn a_case_s_edges_are_its_branches_in_service() {
    reads(case(""), "", 3, "1-2 2-30").says("1 of 4 branches out of service");
    let isolated = case("").replace("30 1 135", "30 4 135");
    reads(isolated, "", 3, "1-2").says("2 of 4 branches");
    let with_dc_line = case("mpc.dcline = [1 30 1];\nmpc.bus_name = {'a'; 'b % c'; 'd'};");
    reads(with_dc_line, "", 3, "1-2 2-30").says("1 DC line left out");

    let ran = Sandbox::with("g", case("")).run("centrality g --keep id,rateA");
    let rows = ran.exits(0).rows();
    let first = rows.iter().find(|row| row["u"] == "1").unwrap();
    assert_eq!([&first["id"], &first["rateA"]], ["1;2", "90"]);
}

#[test]
fn parallel_circuits_add_up() {
    weighs(&case(""), "", [6.0, 0.5]).says("weights from `admittance`");
    weighs(&case(""), "--weight x --invert-weights", [6.5, 0.5]);
    weighs(&case(""), "--weight ratea", [180.0, 90.0]);
    weighs(&case(""), "--repeats max", [4.0, 0.5]);
    weighs(&case(""), "--repeats count", [2.0, 1.0]);
}

#[test]
fn a_table_may_be_laid_out_as_matlab_allows() {
    let rows = branches();
    let other = branch("1 30", [0.0, 1.0], 1);
    for table in [
        rows.join("; "),
        rows.join(" % a note; ]\n").replace('\t', ", "),
        rows.join("\n").replace("\t90", " ... more\n90"),
        rows.join(&format!(";\n%{other};\n%{{\n{other};\n%}}\n")),
    ] {
        let version_2 = format!("{BUSES}mpc.version = '2'; mpc.branch=[{table}]");
        weighs(&version_2, "", [6.0, 0.5]);
        let head = "function [baseMVA, bus, gen, branch] = a\n";
        let version_1 = format!("{head}{}", version_2.replace("mpc.", ""));
        weighs(&version_1, "", [6.0, 0.5]);
    }
}

#[test]
fn a_case_is_refused_if_code_may_change_what_is_read() {
    let in_ohms = case("mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;");
    reads(&in_ohms, "", 3, "1-2 2-30");
    refused(&in_ohms, "--weighted", "line 14: code");
    let harmless = "mpc.bus(:, PD) = 0; v = mpc.bus(1, 2); max(1, mpc.branch(1, 1) == 2)";
    weighs(&case(harmless), "", [6.0, 0.5]);
    for code in [
        "mpc.branch(3, BR_STATUS) = 1;",
        "x = 1; mpc.branch(mpc.branch(:, 1) == 2, 11) = 0;",
        "if true, mpc.branch(1, :) = []; end",
        "mpc.bus(3, [PD, BUS_TYPE]) = [0 4];",
        "mpc.branch = [mpc.branch; more];",
        "mpc.branch = other;",
    ] {
        refused(&case(code), "", "line 14: code").says("savecase");
    }
}

#[test]
fn a_broken_case_is_refused() {
    let whole = case("");
    for (file, words) in [
        (
            whole[..whole.len() - 3].to_owned(),
            "line 8: this table has no `]`",
        ),
        (BUSES.to_owned(), "lacks the table"),
        (
            whole.replace("2 30\t", "2 31\t"),
            "line 12: an edge ends at `31`",
        ),
        (
            whole.replace("0.25", "1 / 4"),
            "line 10: this row has 13 columns",
        ),
        (
            whole.replace("0;\n2 30", "off;\n2 30"),
            "line 11: `off` is not",
        ),
    ] {
        refused(&file, "", words);
    }
}

fn network(more: &str) -> String {
    format!(
        "[TITLE]\nA town; graph [ 1 2\n[JUNCTIONS]\n;ID Elev\n b 10 ;\n c 12\n\
         [RESERVOIRS]\na 50\n[Pipes] ; mains\np1\ta\tb\t200\t8\t100\t0\tOpen\n{more}\n\
         [COORDINATES]\na 1 2\n[END]\n[PIPES]\np9 a c 1 1 1\n"
    )
}

#[test]
fn pipes_pumps_and_valves_are_edges() {
    for link in [
        "p2 b c 50 4 100",
        "p2 b c 50 4 100 0 CV",
        "[PUMPS]\np2 b c HEAD 1\n[STATUS]\np2 Closed",
        "[valve]\nv1 \"b\" c 4 PRV 50 0",
    ] {
        reads(network(link), "", 3, "a-b b-c").says("epanet");
    }
    let tank = "[TANKS]\n\"#1 hill\" 9 1\n[PUMPS]\np2 \"#1 hill\" c POWER 5";
    reads(network(tank), "", 4, "#1 hill-c a-b");
}

#[test]
fn a_pipe_that_stays_closed_is_no_edge() {
    for closed in [
        "p2 b c 50 4 100 0 Closed",
        "p2 b c 50 4 100 CLOSED",
        "p2 b c 50 4 100\n[STATUS]\np2 closed",
    ] {
        reads(network(closed), "", 3, "a-b").says("1 closed pipe left out");
        for opening in [
            "[STATUS]\np2 OPEN",
            "[CONTROLS]\nLink p2 OPEN AT TIME 4",
            "[RULES]\nRULE 1\nIF SYSTEM TIME > 4\nTHEN PIPE p2 STATUS IS OPEN",
        ] {
            reads(network(&format!("{closed}\n{opening}")), "", 3, "a-b b-c");
        }
    }
}

#[test]
fn a_pump_weighs_as_the_strongest_pipe() {
    let by_length = "--weight length --invert-weights --weight-scale 0.01";
    let parallel = "p2 b a 50 4 100\n";
    let with_pump = network(&format!("{parallel}[PUMPS]\np3 b c HEAD 1"));
    weighs(&with_pump, "", [12.0, 8.0]).says("weights from `diameter`");
    weighs(&with_pump, by_length, [2.5, 2.0]);
    let with_valve = network(&format!("{parallel}[VALVES]\nv1 b c 3 PRV 50"));
    weighs(&with_valve, "", [12.0, 3.0]);
    weighs(&with_valve, by_length, [2.5, 2.0]);
}

#[test]
fn a_broken_network_and_a_drainage_model_are_refused() {
    for (more, words) in [
        ("[TANKS]\nsee the map", "line 12: `see` is not followed by"),
        ("p2 b", "line 11: the pipe `p2` lacks"),
        ("p2 b c 50", "line 11: the pipe `p2` has no diameter"),
        ("p2 b d 50 4 100", "line 11: an edge ends at `d`"),
        ("[STATUS]\np1 p5 CLOSED", "line 12: this is not one link"),
    ] {
        refused(&network(more), "", words);
    }
    let drains = "[JUNCTIONS]\na 1\nb 1\n[CONDUITS]\nc1 a b 9\n[PUMPS]\np1 a b curve\n";
    refused(drains, "", "SWMM");
}

#[test]
fn a_timetable_is_named_but_its_links_may_be_read() {
    let transfers = "from_stop_id,to_stop_id\na,b\nb,c\n";
    let feed = zip(&[("stop_times.txt", "trip_id"), ("transfers.txt", transfers)]);
    reads(&feed, "--member transfers.txt", 3, "a-b b-c");
    let ran = Sandbox::with("feed.zip", feed).run("index feed.zip");
    ran.exits(2).says("GTFS");
}
