//! `score`, `distance`, `--protect` and `--candidates`.

use crate::sandbox::{KITE, KITE_INDEX, Ran, Sandbox, assert_close, gzip, number, utf16};

const STRATEGIES: &str =
    "optimum greedy fast-greedy top-fegc betweenness deg-product deg-sum random pendant";

fn with_list(graph: &str, list: impl AsRef<[u8]>, arguments: &str) -> Ran {
    let sandbox = Sandbox::with("graph.txt", graph);
    sandbox.write("list.txt", list);
    sandbox.run(arguments)
}

fn score(graph: &str, list: impl AsRef<[u8]>) -> Ran {
    with_list(graph, list, "score graph.txt --edges list.txt")
}

#[track_caller]
fn edges(ran: Ran) -> Vec<String> {
    let rows = ran.exits(0).rows();
    let edge = |row: &crate::sandbox::Row| format!("{}-{}", row["u"], row["v"]);
    rows.iter().map(edge).collect()
}

#[test]
fn every_prefix_is_scored_in_the_files_order() {
    let rows = score(KITE, "5 4\n1 2\n3 1\n3 4\n2 3\n").exits(0).rows();
    assert_close(&rows[4]["delta"], 20.0 - KITE_INDEX);
    let rest = Sandbox::with("rest.txt", "1 3\n2 3\n3 4\n5 5\n");
    let index = rest.run("index rest.txt --component all").exits(0).rows();
    assert_close(
        &rows[1]["delta"],
        number(&index[0]["forest_index"]) - KITE_INDEX,
    );
}

#[test]
fn any_layout_gives_the_same_edges() {
    for list in [
        "4 3\n1 2\n",
        "# mine\n\n3\t4\t1\n% next\n2\t1\t3\n",
        "from;to\r\n3;4\r\n1;2\r\n",
        "id,From Bus,To Bus\n2,3,4\n3,1,2\n",
        ",0,1\n0,3,4\n1,1,2\n",
        "first,next\n3,4\n1,2\n",
        "0,3,4,0.5,0.5\n1,1,2,0.5,1\n",
        "L7 3 4\nL9 1 2\n",
        "\"V1\" \"V2\"\n\"1\" 3 4\n\"5\" 1 2\n",
        "  u v\n0 3 4\n1 1 2\n",
        "u,v\n3,4,0.5\n1,2,2\n",
        "sep=;\n3;4\n1;2\n",
        "3 -> 4\n1 -> 2\n",
        "3 4 {'weight': 2}\n1 2 {}\n",
        "3.0,4.0\n1.0,2.0\n",
        "[(3, 4), (1, 2)]\n",
        "[[3 4]\n [1 2]]\n",
        "k,u,v,gain,delta,source,target\n1,3,4,1,1,1,3\n#2,4,5,1,1,1,3\n3,1,2,1,2,2,3\n",
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]\n\
         edge [ source 4 target 3 ] edge [ source 1 target 2 ] ]",
    ] {
        assert_eq!(edges(score(KITE, list)), ["3-4", "1-2"], "{list}");
    }
    assert_eq!(edges(score(KITE, gzip(b"4 3\n"))), ["3-4"]);
    assert_eq!(edges(score(KITE, utf16("\u{feff}u,v\n4,3\n"))), ["3-4"]);
}

#[test]
fn a_first_row_is_not_lost_as_a_header() {
    let letters = "a b\nb u\nu v\nv a\na u\n";
    assert_eq!(edges(score(letters, "u v\na b\n")), ["u-v", "a-b"]);
    assert_eq!(edges(score(letters, "a,b\nu,v\n")), ["a-b", "u-v"]);
    score(letters, "x y\na b\n")
        .exits(2)
        .says("line 1: the graph has no node `x`");
    score(KITE, "8 9\n1 2\n")
        .exits(2)
        .says("line 1: the graph has no node `8`");
}

#[test]
fn the_output_of_attack_is_read_back_whatever_its_labels() {
    let labels = [
        "=SUM(A1)",
        "-x",
        "@you",
        "#tag",
        "a,b",
        "say \\\"hi\\\"",
        " pad ",
        "two\\nlines",
        "'",
        "'+y",
        "007",
        "7",
        "u",
        "NA",
    ];
    let node = |label: &&str| format!(r#"{{"id": "{label}"}}"#);
    let link = |pair: &[&str]| format!(r#"{{"source": "{}", "target": "{}"}}"#, pair[0], pair[1]);
    let nodes = Vec::from_iter(labels.iter().map(node)).join(",");
    let links = Vec::from_iter(labels.windows(2).map(link)).join(",");
    let graph = format!(r#"{{"nodes": [{nodes}], "links": [{links}]}}"#);

    let attack = with_list(&graph, "", "attack graph.txt -k 13").exits(0);
    assert_eq!(score(&graph, &attack.out).exits(0).out, attack.out);
    let all = with_list(&graph, "", "centrality graph.txt").exits(0);
    assert_eq!(edges(score(&graph, &all.out)), edges(all));
}

#[test]
fn two_labels_that_are_escaped_alike_are_not_mixed_up() {
    let graph = "source,target\n=x,a\n'=x,a\n'=x,b\na,b\n";
    let header = "k,u,v,gain,delta\n";
    score(graph, format!("{header}1,'=x,b,1,1\n")).exits(0);
    score(graph, format!("{header}1,'=x,a,1,1\n"))
        .exits(2)
        .says("line 2: `'=x` and `a` name two pairs");
}

#[test]
fn labels_may_start_like_comments() {
    let graph = "source,target\n\"#a\",\"#b\"\n\"#b\",c\n\"#a\",c\n";
    assert_eq!(edges(score(graph, "# note\n#a #b\n#b c\n")).len(), 2);
    score(graph, "#z #b\nc #a\n").exits(2).says("no node `#z`");
}

#[test]
fn a_wrong_row_is_refused_with_its_line_and_a_remedy() {
    let graph = format!("{KITE}8 9\n");
    for (list, words) in [
        ("1 2\n\n2 77\n", "line 3: the graph has no node `77`; use"),
        ("1 77 2\n", "line 1: the graph has no node `77`"),
        (
            "1 2\n1 5\n",
            "line 2: `1`–`5` is no edge of the graph; mend",
        ),
        ("1 2\n1 8\n", "line 2: `1`–`8` is no edge"),
        ("1 2\n3 3\n", "line 2: `3`–`3` is no edge"),
        (
            "1 2\n3 4\n2 1\n",
            "line 3: `2`–`1` repeats the edge of line 1",
        ),
        (
            "1 2\n9 8\n",
            "line 2: `9` is outside the kept component; give --component all",
        ),
        ("1 2\n3\n", "line 2: a pair needs two labels"),
        ("1 2 3\n3 4\n", "line 1: this row is longer than others"),
        (
            "1 2 3\n2 3 4\n",
            "line 1: the first column could hold labels or count the rows",
        ),
        (
            "k,u,v,gain,delta\n\n1,1,5,0,0\n",
            "line 3: `1`–`5` is no edge",
        ),
        ("(1, 2)\n(1, 5)\n", "line 2: `1`–`5` is no edge"),
        ("u,v\n", "no edge is listed"),
        (
            "u v\n1 3 4\n2 1 2\n",
            "line 1: the header is one name short",
        ),
        ("1 2 3 4\n", "line 1: this row has more than two nodes"),
    ] {
        let ran = score(&graph, list).exits(2);
        assert!(ran.says(&format!("list.txt: {words}")).out.is_empty());
    }
    let all = "score graph.txt --edges list.txt --component all";
    assert_eq!(edges(with_list(&graph, "9 8\n", all)), ["8-9"]);
}

#[test]
fn standard_input_serves_one_file_only() {
    let sandbox = Sandbox::with("graph.txt", KITE);
    sandbox.write("list.txt", "3 4\n");
    let list = std::fs::File::open(sandbox.path("list.txt")).unwrap();
    let mut command = sandbox.command("score graph.txt --edges -");
    assert_eq!(edges(Ran::of(command.stdin(list))), ["3-4"]);
    sandbox.run("score - --edges -").exits(2).says("only one");
}

#[test]
fn distances_are_those_of_the_definition() {
    let arguments = "distance graph.txt --pairs list.txt --component all";
    let ran = with_list("1 2\n3 3\n4 4\n", "2 1\n1 1\n3 4\n1 3\n2 1\n", arguments);
    let rows = ran.exits(0).rows();
    assert_eq!([&rows[0]["u"], &rows[0]["v"]], ["2", "1"]);
    assert_close(&rows[0]["distance"], 2.0 / 3.0);
    assert_close(&rows[0]["proximity"], 1.0 / 3.0);
    assert_eq!(rows[1]["distance"], "0");
    assert_eq!([&rows[2]["distance"], &rows[2]["proximity"]], ["2", "0"]);
    assert_close(&rows[3]["distance"], 5.0 / 3.0);
    assert_eq!(rows[4], rows[0]);

    with_list("1 2\n3 3\n", "1 3\n", "distance graph.txt --pairs list.txt")
        .exits(2)
        .says("line 1: `3` is outside the kept component");
}

#[test]
fn every_strategy_keeps_to_the_edges_that_may_go() {
    let sandbox = Sandbox::with("graph.txt", format!("{KITE}8 9\n"));
    sandbox.write("stay.txt", "5 4\n4 5\n8 9\n");
    sandbox.write("choice.txt", "4 5\n1 2\n3 1\n");
    let attack = "attack graph.txt --protect stay.txt --candidates choice.txt";
    for strategy in STRATEGIES.split(' ') {
        let ran = sandbox.run(&format!("{attack} -k 2 -s {strategy}"));
        let mut picked = edges(ran.says("2 of 5 edges may go").says("1 row passed over"));
        picked.sort();
        assert_eq!(picked, ["1-2", "1-3"], "{strategy}");
    }
    sandbox
        .run(&format!("{attack} -k 3"))
        .exits(2)
        .says("choose k from 1 to 2");
    sandbox.write("stay.txt", "4 5\n1 4\n");
    sandbox
        .run(&format!("{attack} -k 1"))
        .exits(2)
        .says("stay.txt: line 2: `1`–`4` is no edge");
}
