//! Files as people save them: each case stands for a kind.

use crate::sandbox::{KITE, KITE_INDEX, Ran, Sandbox, assert_close, gzip, utf16, zip};

const WEIGHTED_INDEX: f64 = 7.484608619;
const BANNER: &str = "%%MatrixMarket matrix coordinate pattern symmetric\n";

fn index(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Ran {
    Sandbox::with(name, content).run(&format!("index {name} {flags}"))
}

#[track_caller]
fn reads(
    name: &str,
    content: impl AsRef<[u8]>,
    flags: &str,
    (n, m, value): (usize, usize, f64),
) -> Ran {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    let ran = index(name, content, flags);
    assert_eq!(ran.code, Some(0), "{shown}\n{}", ran.err);
    let row = &ran.rows()[0];
    assert_eq!(
        (row["n"].parse(), row["m"].parse()),
        (Ok(n), Ok(m)),
        "{shown}"
    );
    assert_close(&row["forest_index"], value);
    ran
}

#[track_caller]
fn is_kite(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Ran {
    reads(
        name,
        content,
        &format!("--component all {flags}"),
        (5, 5, KITE_INDEX),
    )
}

/// The kite's rows, from a pattern with U, V and W for the ends and the weight.
fn kite(labels: [&str; 5], pattern: &str) -> String {
    let edges = [
        (0, 1, "2"),
        (0, 2, "0.5"),
        (1, 2, "1"),
        (2, 3, "3"),
        (3, 4, "0.25"),
    ];
    let row = |(u, v, w): (usize, usize, &str)| {
        pattern
            .chars()
            .map(|c| match c {
                'U' => labels[u].into(),
                'V' => labels[v].into(),
                'W' => w.into(),
                _ => c.to_string(),
            })
            .collect::<String>()
    };
    edges.map(row).concat()
}

const NUMBERS: [&str; 5] = ["1", "2", "3", "4", "5"];
const WORDS: [&str; 5] = ["ant", "bee", "cat", "dog", "eel"];
const NAMES: [&str; 5] = ["Mary Ann", "René", "Wu Lan", "Åsa", "Tom"];

#[test]
fn any_usual_separator_line_ending_and_padding() {
    let patterns = [
        "U V\n",
        "U,V\r\n",
        "U;V\r",
        "U\tV\n\n",
        "U|V\n",
        "  U   V \n",
        "U, V\n",
        "\"U\",\"V\"\n",
        "U,V,,\n,,,\n",
        ",U,V\n",
        "U\t\tV\n",
        "U V {}\n",
    ];
    for (labels, pattern) in [NUMBERS, WORDS]
        .into_iter()
        .flat_map(|labels| patterns.map(|pattern| (labels, pattern)))
    {
        is_kite("a.txt", kite(labels, pattern), "");
    }
    is_kite("a.txt", "1\t2\n1 3\n2\t3\n3\t4\n4\t5", "");
    is_kite("a.txt", kite(NUMBERS, "U:V\n"), "--delimiter :");
}

#[test]
fn byte_order_marks_utf16_and_code_pages() {
    let text = format!("From\tTo\r\n{}", kite(NAMES, "U\tV\r\n"));
    is_kite("a.txt", format!("\u{feff}{text}"), "");
    is_kite("a.txt", utf16(&format!("\u{feff}{text}")), "");
    is_kite("a.txt", utf16(&text), "");
    let (latin, ..) = encoding_rs::WINDOWS_1252.encode(&text);
    Sandbox::with("a.txt", latin)
        .run("centrality a.txt")
        .exits(0)
        .prints("René")
        .says("windows-1252");
    let (cyrillic, ..) = encoding_rs::WINDOWS_1251.encode("Аня,Борис\nБорис,Вера\n");
    Sandbox::with("a.txt", cyrillic)
        .run("centrality a.txt --encoding windows-1251")
        .exits(0)
        .prints("Аня,Борис");
    index("a.txt", b"Ren\xc3\xa9,Tom\nRen\xe9,Ann\n", "")
        .exits(2)
        .says("line 2")
        .says("--encoding");
}

#[test]
fn titles_headers_and_extra_columns() {
    for top in [
        "source,target\n",
        "Survey of friends\n\nFrom,To\n",
        "sep=,\nnode_1,node_2\n",
        "# a comment\n",
        "Survey of friends\n",
    ] {
        is_kite("a.csv", top.to_owned() + &kite(NUMBERS, "U,V\n"), "");
        is_kite("a.csv", top.to_owned() + &kite(NAMES, "U,V\n"), "");
    }
    is_kite(
        "a.csv",
        "person,friend\n".to_owned() + &kite(NUMBERS, "U,V\n"),
        "",
    )
    .says("header skipped");
    is_kite(
        "a.csv",
        "person,friend,years\n".to_owned() + &kite(NAMES, "U,V,W\n"),
        "",
    );
    is_kite(
        "a.csv",
        "id,kind,source,target,note\n".to_owned()
            + &kite(NAMES, "7,x,U,V,\"two\nlines, \"\"quoted\"\"\"\n"),
        "",
    )
    .says("3 columns ignored");
    is_kite("a.csv", ",0,1\n".to_owned() + &kite(NUMBERS, "9,U,V\n"), "");
    is_kite(
        "a.csv",
        format!("source,target\n{0}source,target\n{0}", kite(WORDS, "U,V\n")),
        "",
    )
    .says("5 repeats");
    is_kite("a.txt", kite(NUMBERS, "x U V\n"), "--columns 2,3");
    for first in ["id", "year"] {
        let text = format!("{first},person,friend\n{}", kite(WORDS, "2019,U,V\n"));
        is_kite("a.csv", text, "").says("columns person, friend");
    }
    is_kite(
        "a.csv",
        "person,friend,start,end\n".to_owned() + &kite(NUMBERS, "U,V,1990,1995\n"),
        "",
    )
    .says("columns person, friend");
    is_kite(
        "a.txt",
        "# time src dst\n".to_owned() + &kite(NUMBERS, "77 U V\n"),
        "",
    );
}

#[test]
fn labels_of_any_kind_come_back_unchanged() {
    let huge = [
        "7",
        "4294967303",
        "9007199254740995",
        "9007199254740996",
        "36893488147419103232",
    ];
    for labels in [
        huge,
        ["-20", "-3", "0", "5", "010"],
        ["a#1", "a#2", "b%", "c", "d"],
    ] {
        is_kite("a.txt", kite(labels, "U V\n"), "");
        let ran = Sandbox::with("a.txt", kite(labels, "V U\n"))
            .run("centrality a.txt")
            .exits(0);
        assert_eq!(
            ran.rows()
                .iter()
                .map(|row| format!("{} {}\n", row["u"], row["v"]))
                .collect::<String>(),
            kite(labels, "U V\n")
        );
    }
    is_kite(
        "a.tsv",
        kite(["Ng, A", "Ray, B", "Lo, C", "Day, D", "Fox, E"], "U\tV\n"),
        "",
    );
    is_kite("a.txt", kite(WORDS, "sp|U|human\tsp|V|human\n"), "");
    is_kite(
        "a.txt",
        kite(WORDS, "U, Oregon, north\tV, Oregon, north\n"),
        "",
    );
    is_kite("a.csv", kite(WORDS, "sp|U|human,sp|V|human\n"), "");
}

#[test]
fn repeats_both_directions_and_loops_are_dropped_and_counted() {
    let snap = format!(
        "# Nodes: 5 Edges: 11\r\n{}40\t40\r\n",
        kite(["0", "40", "41", "800", "9999"], "U\tV\r\nV\tU\r\n")
    );
    is_kite("a.txt", snap, "").says("11 rows; 1 loop and 5 repeats dropped");
    is_kite("a.txt", kite(NUMBERS, "U V W\n"), "").says("--weighted");
}

#[test]
fn weights_with_either_decimal_mark_and_in_any_column() {
    let with_commas = |pattern| kite(WORDS, pattern).replace('.', ",");
    for text in [
        kite(NUMBERS, "U V W\n"),
        kite(NUMBERS, "U V W\nV U W\n"),
        kite(NUMBERS, "U V W\n").replace('.', ","),
        kite(WORDS, "U V {'colour': 1, 'weight': W}\n"),
        kite(WORDS, "U V {'weight': np.float64(W), 'colour': 'red'}\n"),
        with_commas("U;V;W\r\n"),
        with_commas("U V W\n"),
        with_commas("U,V,\"W\"\n"),
        "Weight,Target,Type,Source\n".to_owned() + &kite(NAMES, "W,V,x,U\n"),
    ] {
        reads("a.txt", text, "--weighted", (5, 5, WEIGHTED_INDEX));
    }
}

#[test]
fn repeated_edges_with_different_weights_need_a_rule() {
    let text = "1 2 1\n2 1 3\n";
    index("a.txt", text, "--weighted")
        .exits(2)
        .says("the edge 1 – 2")
        .says("--repeats");
    for (rule, weight) in [("sum", 4.0), ("mean", 2.0), ("min", 1.0), ("max", 3.0)] {
        reads(
            "a.txt",
            text,
            &format!("--weighted --repeats {rule}"),
            (2, 1, 2.0 / (1.0 + 2.0 * weight)),
        );
    }
}

#[test]
fn matrix_market_strict_and_bent() {
    let entries = kite(NUMBERS, "V U\n");
    is_kite("a.mtx", format!("{}5 5 5\n{entries}", &BANNER[1..]), "");
    is_kite(
        "a.txt",
        format!(
            " %%MatrixMarket matrix coordinate real general\n % x\n5 5 11\n2 2 -4\n{}",
            kite(NUMBERS, "U V 1\nV U 1\n")
        ),
        "",
    );
    reads(
        "a.mtx",
        format!("{BANNER}% 8 8 5\n{entries}"),
        "",
        (5, 5, KITE_INDEX),
    );
    reads(
        "a.mtx",
        format!("{BANNER}7 7 5\n{entries}"),
        "--component all",
        (7, 5, 23.82692308),
    )
    .says("2 declared nodes");
    is_kite(
        "a.mtx",
        format!("{BANNER}7 7 5\n{entries}"),
        "--drop-unused-nodes",
    );
    index("a.mtx", format!("{BANNER}4 4 5\n{entries}"), "")
        .exits(2)
        .says("line 7");
}

#[test]
fn konect_bipartite_and_dynamic() {
    let bipartite = "% bip unweighted\n% 4 3 2\n1 1\n2 1\n2 2\n3 2\n";
    reads("out.a", bipartite, "", (5, 4, 8.181818182));
    reads("out.a", bipartite, "--bipartite merged", (3, 2, 2.25));
    reads(
        "a.txt",
        "1 1\n2 1\n2 2\n3 2\n",
        "--bipartite apart",
        (5, 4, 8.181818182),
    );
    is_kite(
        "out.a",
        format!(
            "% sym dynamic\n5 1 -1 9\n{}1 5 +1 2\n",
            kite(NUMBERS, "U V +1 1\n")
        ),
        "",
    );
}

#[test]
fn metis_with_node_weights_and_isolated_nodes() {
    is_kite(
        "a.graph",
        "% kite\n5 5 10 2\n9 9 2 3\n9 9 1 3\n9 9 1 2 4\n9 9 3 5\n9 9 4\n",
        "",
    );
    reads(
        "a.graph",
        "7 5\n\n3 4\n2 4\n2 3 5\n4 6\n5\n",
        "--component all",
        (7, 5, 23.82692308),
    );
    index("a.txt", "5 5\n2 3\n1 3\n1 2 4\n3 5\n4\n", "")
        .exits(2)
        .says("--format metis");
}

#[test]
fn the_largest_component_is_kept_unless_told() {
    let text = format!("{KITE}11 12\n");
    reads("a.txt", &text, "", (5, 5, KITE_INDEX)).says("2 nodes and 1 edge dropped");
    reads("a.txt", &text, "--component all", (7, 6, 19.16025641));
}

#[test]
fn archives_and_standard_input() {
    is_kite(
        "a.gz",
        [gzip(&KITE.as_bytes()[..8]), gzip(&KITE.as_bytes()[8..])].concat(),
        "",
    );
    let two = zip(&[
        ("readme.html", "<html>"),
        ("a.edges", "1 2\n"),
        ("b.edges", KITE),
    ]);
    index("a.zip", &two, "")
        .exits(2)
        .says("--member: a.edges, b.edges");
    is_kite("a.zip", &two, "--member b.edges");
    let piped = Sandbox::new().pipe(&gzip(KITE.as_bytes()), "index -");
    assert_close(&piped.exits(0).rows()[0]["forest_index"], KITE_INDEX);
}

#[test]
fn a_doubtful_file_is_refused_with_the_option_that_settles_it() {
    for (text, flags, cure) in [
        (
            "person,friend\n".to_owned() + &kite(WORDS, "U,V\n"),
            "",
            "--header yes",
        ),
        (format!("5 5\n{KITE}"), "", "--skip-rows"),
        (kite(NUMBERS, "U.0,V\n"), "", "--labels numbers"),
        (
            kite(["a,1", "b,2", "c,3", "d,4", "e,5"], "U V\n"),
            "",
            "--delimiter space",
        ),
        (
            kite(["#a", "#b", "c", "d", "e"], "U V\n").replace("#b c", "c #b"),
            "",
            "--comments none",
        ),
        (
            kite(NUMBERS, "U;V;1,000\n"),
            "--weighted",
            "--decimal comma",
        ),
        (KITE.replace("3 4", "3 4 5 6"), "", "--columns 1,2"),
        (
            "5 5\n".to_owned() + &kite(NUMBERS, "U V\nV U\n"),
            "",
            "--skip-rows",
        ),
        (kite(WORDS, "U binds V\n"), "", "--columns 1,3"),
        (kite(WORDS, "U,binds,V\n"), "", "--columns 1,3"),
        (
            "0,1\n".to_owned() + &kite(WORDS, "U,V\n"),
            "",
            "--header yes",
        ),
        (
            kite(["DE", "FR", "NA", "ZA", "BW"], "U,V\n"),
            "",
            "--labels text",
        ),
        (
            "V1 V2\n1 1 2\n2 1 3\n3 2 3\n4 3 4\n5 4 5\n".into(),
            "",
            "--columns 2,3",
        ),
    ] {
        index("a.txt", &text, flags).exits(2).says(cure);
        let value = match cure {
            "--skip-rows" => "1",
            _ => "",
        };
        is_kite("a.txt", &text, &format!("{flags} {cure} {value}"));
    }
}

#[test]
fn a_broken_file_is_refused_with_its_name_line_and_remedy() {
    for (text, flags, words) in [
        (
            format!("{BANNER}5 5 5\n2 1\n3 2\n4 3\n"),
            "",
            "line 2: 5 entries declared, 3 found",
        ),
        (
            format!("% sym unweighted\n% 6 5 5\n{KITE}"),
            "",
            "line 2: 6 rows declared, 5 found",
        ),
        (
            format!("# Nodes: 5 Edges: 7\n{KITE}"),
            "",
            "line 1: 7 edges declared, 5 found",
        ),
        (
            "5 5\n2 3\n1 3\n".into(),
            "--format metis",
            "read as METIS: line 1: 10 edge ends declared, 4 found",
        ),
        (
            "<!doctype html><title>502</title>".into(),
            "",
            "this is a web page",
        ),
        ("% no rows\n".into(), "", "no edges"),
        (String::new(), "", "no edges"),
        (
            "New York Boston\nNew York Chicago\n".into(),
            "",
            "line 1: these rows have three words",
        ),
        (
            "source,target,year\na,b,2019\n".into(),
            "--weighted",
            "line 1: no column is named as the weight",
        ),
        (
            "from to\n1 a b\n2 b c\n".into(),
            "--columns from,to",
            "line 1: no header names every field",
        ),
        ("from\tto\n".into(), "", "no edges"),
        (
            "1,2\n#DIV/0!,3\n2,3\n".into(),
            "",
            "line 2: `#DIV/0!` is a spreadsheet's error",
        ),
        (
            "1 2\n2 3\n9\n1 3\n".into(),
            "",
            "line 3: an edge needs two labels",
        ),
        (
            "a,b\nb,\"c\nc,a\n".into(),
            "",
            "line 2: a quote does not close",
        ),
        (
            format!("{KITE}Total 5\n"),
            "",
            "line 6: `Total` stands among labels that are numbers",
        ),
        (
            "(0, 0) (0, 1) {}\n(0, 0) (1, 0) {}\n".into(),
            "",
            "line 1: the labels seem to hold the delimiter",
        ),
        (format!("{KITE}Total 5\nMean 2\n"), "", "line 6: `Total`"),
        (
            kite(WORDS, "U, Oregon, north;V, Oregon, north\n"),
            "",
            "both `;` and `,` split these rows",
        ),
        (
            "1 2 1\n2 3\n".into(),
            "--weighted --columns 1,2,3",
            "line 2: this row has no weight",
        ),
        (
            "1 2 1\n2 3 x\n".into(),
            "--weighted",
            "line 2: the weight `x` is not a number",
        ),
        (
            "1 2 1\n2 3 1e9\n".into(),
            "--weighted",
            "line 2: the weight 1e9 is outside 1e-12 to 1e6, where results are right to \
             1e-6; rescale",
        ),
    ] {
        index("a.txt", text, flags)
            .exits(2)
            .says(&format!("a.txt: {words}"));
    }
    for weight in ["0", "-2", "NaN", "inf"] {
        index("a.txt", format!("1 2 1\n2 3 {weight}\n"), "--weighted")
            .exits(2)
            .says("line 2")
            .says("not a positive, finite number");
    }
}

#[test]
fn limits_are_checked_before_the_memory_is_taken() {
    index(
        "a.mtx",
        format!("{BANNER}900000000000 900000000000 1\n2 1\n"),
        "",
    )
    .exits(2)
    .says("the limits are");
    index("a.graph", "99999999999999 1\n", "")
        .exits(2)
        .says("the limits are");
    index("a.txt", format!("1 2\n{}", "x".repeat(17 << 20)), "")
        .exits(2)
        .says("line 2: longer than");
    let bomb = Sandbox::with("a.gz", gzip(&vec![b'\n'; 3 << 20]));
    Ran::from(
        bomb.command("index a.gz")
            .env("FORESTCUT_MAX_BYTES", "2000000")
            .output()
            .unwrap(),
    )
    .exits(2)
    .says("more than 2.0 MB");
}
