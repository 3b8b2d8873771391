//! Formats whose lines could pass for an edge list's: each is read as what it is, or named.

use std::fs::File;

use crate::sandbox::{KITE, KITE_INDEX, Ran, Sandbox, assert_close, gzip};

const WEIGHTED_INDEX: f64 = 7.484608619;
const STAMP: &str = "#write.py\n# GMT Mon Jan 05 10:00:00 2026\n# \n";
const NUMBERS: [&str; 5] = ["1", "2", "3", "4", "5"];
const WORDS: [&str; 5] = ["ash", "box", "elm", "fir", "oak"];

/// The kite's rows, from a pattern with U, V and W for the ends and the weight.
fn kite(labels: [&str; 5], pattern: &str) -> String {
    let edges = [
        (0, 1, "2"),
        (0, 2, "0.5"),
        (1, 2, "1"),
        (2, 3, "3"),
        (3, 4, "0.25"),
    ];
    let mut text = String::new();
    for (u, v, weight) in edges {
        let row = pattern.replace('W', weight);
        text += &row.replace('U', labels[u]).replace('V', labels[v]);
    }
    text
}

/// The name `-` stands for standard input.
fn index(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Ran {
    let sandbox = Sandbox::with(name, content);
    let mut command = sandbox.command(&format!("index {name} --component all {flags}"));
    command.stdin(File::open(sandbox.path(name)).unwrap());
    command.output().unwrap().into()
}

#[track_caller]
fn has_size(name: &str, text: &str, flags: &str, size: [usize; 2]) -> Ran {
    let ran = index(name, text, flags);
    assert_eq!(ran.code, Some(0), "{text}\n{}", ran.err);
    let row = &ran.rows()[0];
    let found = ["n", "m"].map(|column| row[column].parse::<usize>().unwrap());
    assert_eq!(found, size, "{text}\n{}", ran.err);
    ran
}

#[track_caller]
fn is_kite(name: &str, text: &str, flags: &str) -> Ran {
    let ran = has_size(name, text, flags, [5, 5]);
    let is_weighted = flags.contains("--weighted");
    let expected = if is_weighted {
        WEIGHTED_INDEX
    } else {
        KITE_INDEX
    };
    assert_close(&ran.rows()[0]["forest_index"], expected);
    ran
}

#[track_caller]
fn refused(name: &str, text: &str, flags: &str, words: &str) -> Ran {
    let ran = index(name, text, flags);
    assert_eq!(ran.code, Some(2), "{text}\n{}", ran.err);
    ran.says(words)
}

#[test]
fn dimacs_and_pace_are_read() {
    let edges = kite(NUMBERS, "e U V\n");
    is_kite(
        "-",
        &format!("c one\nc\np edge 5 5\nn 1 7\n{edges}c two\n"),
        "",
    )
    .says("dimacs");
    is_kite("-", &format!("# above\np tw 5 5\n{KITE}"), "");
    is_kite("-", &format!("p ocr 2 3 5\n{KITE}"), "");
    let from_zero = kite(["0", "1", "2", "3", "4"], "e U V\n");
    is_kite("-", &format!("p col 5 5\n{from_zero}"), "");
    has_size("-", &format!("p ds 7 5\n{KITE}"), "", [7, 5]);

    let arcs = kite(NUMBERS, "a U V W\na V U W\n");
    is_kite("a.gr", &format!("p sp 5 10\n{arcs}"), "--weighted");
    let flows = format!("p min 5 5\nn 1 4\n{}", kite(NUMBERS, "a U V 0 W 9\n"));
    is_kite("-", &flows, "--weighted").says("capacities");
    let costs = format!("p min 5 5\n{}", kite(NUMBERS, "a U V 0 9 W\n"));
    is_kite("-", &costs, "--weighted --columns 2,3,6");
}

#[test]
fn dimacs_counts_an_edge_once_or_twice_but_is_not_cut_in_half() {
    let once = kite(NUMBERS, "e U V\n");
    let twice = kite(NUMBERS, "e U V\ne V U\n");
    is_kite("-", &format!("p edge 5 5\n{twice}"), "");
    is_kite("-", &format!("p edge 5 10\n{once}"), "").says("count each twice");
    refused("-", &format!("p edge 5 20\n{twice}"), "", "cut short");
    refused("-", &format!("p edge 8 10\n{once}"), "", "cut short");
    refused("-", &format!("p tw 5 10\n{KITE}"), "", "cut short");
    refused(
        "-",
        &format!("p edge 5 6\n{once}"),
        "",
        "line 1: 6 edges declared",
    );
    refused("-", &format!("p edge 5 4\n{once}"), "", "added to");
}

#[test]
fn faulty_dimacs_is_refused() {
    for (text, flags, words) in [
        ("p cnf 3 2\n1 -3 0\n2 3 -1 0\n", "", "CNF"),
        ("p hs 3 2\n1 2\n2 3\n", "", "hypergraph"),
        ("p aux sp co 2\nv 1 5 5\nv 2 6 6\n", "", "coordinates"),
        ("p new 3 2\n1 2\n2 3\n", "", "`new` is unknown"),
        ("p edge 3 2\ne 1 2\ne 2 4\n", "", "line 3: `4` is no node"),
        ("p edge 3 2\ne 0 2\ne 2 3\n", "", "both 0 and 3"),
        ("p edge 3 2\ne 1 2\ne 2", "", "line 3"),
        ("p edge 2 1\ne 1 2\np edge 2 1\n", "", "another graph"),
        ("p edge 999999999999 1\ne 1 2\n", "", "limits"),
        ("p edge 2 1\ne 1 2\n", "--weighted", "no weight"),
        ("p edge 2 1\ne 1 2\n", "--columns 1,2", "columns 2 and 3"),
    ] {
        refused("-", text, flags, words);
    }
}

fn tntp(nodes: usize, links: usize, header: &str, row: &str) -> String {
    format!(
        "<NUMBER OF ZONES> 1\n<NUMBER OF NODES> {nodes}\t\n<NUMBER OF LINKS> {links}\n\
         <END OF METADATA>\n\n~ drawn from memory to scale\n{header}\n{}",
        kite(NUMBERS, row)
    )
}

#[test]
fn tntp_goes_by_its_header() {
    let header = "~\tInit node\tTerm node\tCapacity\tLength (km)\t;";
    let by_capacity = tntp(5, 5, header, "\tU\tV\tW\t7\t;\n");
    is_kite("-", &by_capacity, "--columns 1,2");
    is_kite("-", &by_capacity, "--skip-rows 6 --columns 1,2");
    is_kite("-", &by_capacity, "--weighted").says("weights from column Capacity");
    refused("-", &by_capacity, "--columns 2,3", "columns 1 and 2");
    refused("-", &by_capacity, "--weighted --weight lenght", "Length");
    for header in [header, "~ Init node Term node Capacity Length ;", ""] {
        let by_length = tntp(5, 5, header, "U V 900 W;\n");
        is_kite("-", &by_length, "--weighted --weight length");
    }
    has_size("-", &tntp(6, 5, header, "U V 1 1 ;\n"), "", [6, 5]);
}

#[test]
fn tntp_is_counted_and_its_companions_named() {
    refused("-", &tntp(5, 6, "", "U V 1 ;\n"), "", "6 links declared");
    refused("-", &tntp(4, 5, "", "U V 1 ;\n"), "", "4 nodes declared");
    let whole = tntp(5, 5, "", "U V 100 ;\n");
    refused("-", &whole[..whole.len() - 4], "", "cut short");
    let trips = "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n";
    refused("-", trips, "", "trips");
    refused(
        "-",
        "Node\tX\tY\t;\n1\t5\t6\t;\n2\t7\t8\t;\n",
        "",
        "coordinates",
    );
    let flows = format!("From\tTo\tVolume\tCost\n{}", kite(NUMBERS, "U\tV\tW\t1\n"));
    refused("a_flow.tntp", &flows, "", "flows").says("--format edge-list");
}

#[test]
fn sif_is_read() {
    let lists = "ash pp box elm\nbox pd elm\nelm pp fir\nfir pp oak\n";
    is_kite("a.sif", lists, "").says("sif");
    is_kite("a.sif", lists, "--columns 1,3");
    is_kite("-", lists, "--format sif");
    has_size("a.sif", &format!("yew\n{lists}"), "", [6, 5]);
    let spaced = ["red ash", "box", "red elm", "fir", "oak"];
    is_kite("a.sif", &kite(spaced, "U\tbinds to\tV\n"), "");
    let nicknamed = ["\"red\" ash", "box", "\"wych\" elm", "fir", "oak"];
    is_kite("a.sif", &kite(nicknamed, "U\tpp\tV\n"), "");
    is_kite("a.sif", &kite(spaced, "'U' pp 'V'\n"), "");
    is_kite("a.sif", &format!("# by hand\n#see also box\n{lists}"), "");
    is_kite("a.sif", &kite(WORDS, "U\tW\tV\n"), "--weighted");
    is_kite("a.sif", &kite(NUMBERS, "U W V\n"), "--weighted");

    refused("a.sif", lists, "--weighted", "not a weight");
    refused("a.sif", &format!("{lists}oak pp"), "", "line 5");
    refused("a.sif", "a\tpp\tb\nb pp c\n", "", "line 2");
    refused("a.sif", &kite(WORDS, "U interacts with V\n"), "", "tabs");
    refused("a.sif", &kite(WORDS, "U pp V W\n"), "", "--columns 1,3,4");
}

#[test]
fn a_table_named_sif_stays_a_table() {
    is_kite("a.sif", &kite(WORDS, "U\tV\n"), "").says("edge-list");
    is_kite("a.sif", &kite(WORDS, "U,V\n"), "");
    is_kite("a.sif", &kite(WORDS, "U V W\n"), "--weighted");
    is_kite("a.sif", &kite(WORDS, "U pp V W\n"), "--columns 1,3");
    let headed = format!("source\tkind\ttarget\n{}", kite(WORDS, "U\tpp\tV\n"));
    is_kite("a.sif", &headed, "");
}

#[test]
fn adjacency_lists_are_read() {
    let lists = "1 2 3\n2 3\n3 4\n4 5\n5\n";
    for delimiter in [" ", ",", "\t", ";", "|", ", "] {
        let text = lists.replace(' ', delimiter);
        is_kite("-", &format!("{STAMP}{text}"), "").says("adjacency-list");
        has_size("a.adjlist", &format!("{text}6\n7\n8\n9\n10\n"), "", [10, 5]);
    }
    is_kite("a.adjlist", "a b c # two\nb c\nd c e\n", "");
    is_kite(
        "a.adjlist",
        "a x,b x,c x\nb x,c x,\nc x,d x,\nd x,e x,\n",
        "",
    );
    is_kite("a.adjlist", "a,x b,x c,x\nb,x c,x\nc,x d,x\nd,x e,x\n", "");
    refused("a.adjlist", lists, "--weighted", "has no weights");

    let ragged = "ash;box;elm\nbox;ash;elm\nelm;ash;box;fir\nfir;elm;oak\noak;fir\n";
    refused("a.csv", ragged, "", "--format adjacency-list");
    is_kite("a.csv", ragged, "--format adjacency-list");
    let headed = format!("node;first;second;third\n{ragged}");
    refused("a.csv", &headed, "--format adjacency-list", "--header yes");
    is_kite("a.csv", &headed, "--format adjacency-list --skip-rows 1");
}

#[test]
fn doubtful_adjacency_lists_are_refused() {
    refused("-", &format!("{STAMP}1 2 3\n2 3\n3 4\n"), "", "cut short");
    let spaced = "Ann Lee Bo Ek Cy Orr\nBo Ek Cy Orr\nCy Orr\n";
    refused("-", &format!("{STAMP}{spaced}"), "", "labels hold spaces");
    for (text, words) in [
        (spaced, "`Bo Ek` could be one label"),
        ("(0, 0) (0, 1)\n(0, 1)\n", "holds the delimiter"),
        ("1: 2 3\n2: 3\n", "second separator"),
        ("1\t2,3\n2\t1,3\n3\t1,2\n", "second separator"),
        ("1,2,3.0\n2,3,\n3,,\n", "--labels numbers"),
        ("a,b,c\nb,c,NA\nc,NA,NA\n", "missing value"),
        ("1 2 0.5 3 1.5\n2 3 2.5\n", "weight"),
        ("0,1,2\n0,1,3\n1,2,\n", "--header yes"),
    ] {
        refused("a.adjlist", text, "", words);
    }
}

#[test]
fn pairs_are_read_as_python_prints_them() {
    let list = kite(NUMBERS, "(U, V), ");
    let list = list.trim_end_matches([',', ' ']);
    let tuples = ["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)", "(2, 'a')"];
    let quoted = [
        r"'it\'s'",
        "\"a, (b)\"",
        r"'\xe9'",
        r"'\ud83c\udf33'",
        "'#'",
    ];
    for text in [
        kite(NUMBERS, "(U, V)\n"),
        kite(NUMBERS, "[U, V],\n"),
        kite(NUMBERS, "(np.int64(U), V)\n"),
        kite(tuples, "(U, V)\n"),
        kite(quoted, "(U, V)\n"),
        list.to_owned(),
        format!("# above\nedges = [{list}]\n"),
        format!("({list})"),
        format!("{{{list}}}"),
        format!("EdgeView([{list}])"),
        format!("[{}]", kite(tuples, "(U, V),\n")),
        format!("[{}]", kite(NUMBERS, "[U V]\n ")),
        format!("array([{}], dtype=int32)", kite(NUMBERS, "[U, V],\n")),
    ] {
        is_kite("-", &text, "").says("pairs");
    }
    for text in [
        kite(WORDS, "('U', 'V', W)\n"),
        kite(NUMBERS, "(U, V, {'at': [1, 2], 'weight': np.float64(W)})\n"),
        format!("[{}]", kite(NUMBERS, "[U. V. W]\n")),
        format!("{{{}}}", kite(NUMBERS, "(U, V): W, ")),
    ] {
        is_kite("-", &text, "--weighted");
    }
    let lengths = kite(NUMBERS, "(U, V, {'km': W})\n");
    refused("-", &lengths, "--weighted", "--weight,");
    is_kite("-", &lengths, "--weighted --weight km");
}

#[test]
fn other_things_in_brackets_are_refused() {
    for (text, words) in [
        ("[[0 1]\n [1 2]\n ...\n [8 9]]", "line 3: `...`"),
        ("[[0 0 1 2]\n [1 2 2 3]]", "2×E"),
        ("tensor([[0, 0, 1],\n [1, 2, 2]])", "2×E"),
        ("[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", "matrix"),
        ("[[1, 2], [0, 2, 3], [0, 1]]", "lists of neighbours"),
        ("{0: [1, 2],\n 1: [2]}", "dictionary of nodes"),
        ("{(0, 1): [(0, 2)], (0, 2): []}", "dictionary of nodes"),
        ("[(0, 1), (1, 2),", "cut short"),
        ("EdgeView([(0, 1), (1, 2)]", "cut short"),
        ("(0, 1)\n(1, 2", "cut short"),
        ("[(0, 1)]\n[(1, 2)]", "line 2"),
        ("(New York, Boston)\n(Boston, Salem)", "quotes"),
        ("('a', 'binds', 'b')", "neither a weight"),
        ("[(1, 2), ('1', 3)]", "two nodes"),
        (&"[".repeat(100_000), "32 deep"),
    ] {
        refused("-", text, "", words);
    }
    refused(
        "-",
        "MultiEdgeView([(0, 1, 1)])",
        "--weighted",
        "no weights",
    );
}

#[test]
fn lgl_and_tgf_are_read() {
    is_kite("-", "# a\nb\nc\n# b\nc\n# c\nd\n# d\ne\n", "").says("lgl");
    let weighted = "# 1\n2 2\n3 0.5\n# 2\n3 1\n# 3\n4 3\n# 4\n5 0.25\n";
    is_kite("-", &format!("# made by hand\n{weighted}"), "--weighted");
    has_size("-", &format!("{weighted}# 6\n"), "", [6, 5]);
    let whole_weights = weighted.replace("0.", "");
    refused("-", &whole_weights, "", "--format lgl");
    is_kite("a.lgl", &whole_weights, "");

    let edges = kite(NUMBERS, "U V W\n");
    let named = format!("1 red ash\n2 box\n3 elm\n4 fir\n5 oak\n#\n{edges}");
    is_kite("-", &named, "--weighted").says("tgf");
    has_size("-", &format!("1\n2\n3\n4\n5\n6\n#\n{KITE}"), "", [6, 5]);
    refused("-", &format!("{named}5 6\n"), "", "line 12: `6`");
    refused("-", "1 0\n2 1\n3 2\n#\n1 2\n1 3\n", "", "--format tgf");
    refused("a.tgf", "1 ash\n2 box\n", "", "cut short");
}

#[test]
fn other_texts_are_named_under_any_name() {
    for (text, what) in [
        ("1 2\n2 {}\n3 {}\n2 1\n3 {'weight': 2}\n3 0\n", "multi-line"),
        ("a 2\nb\nc\nd 1\ne\n", "multi-line"),
        (
            "nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n",
            "GDF",
        ),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n2 3\n", "UCINET"),
        ("dl\nN = 3\ndata:\n0 1 0\n1 0 1\n0 1 0\n", "UCINET"),
        ("*Node data\nID\na\nb\n*Tie data\nfrom to\na b\n", "VNA"),
        ("/* a\nb */\ngraph {\n a -- b\n}\n", "DOT"),
        ("// a\nstrict digraph \"a b\"\n{ a -> b }\n", "DOT"),
        (">>graph6<<DxC\n", "graph6"),
        ("DxC\nD~{\n", "graph6"),
        (":Fa@x^\n", "sparse6"),
        ("?SNDlib native format\nNODES (\n a ( 1 2 )\n)\n", "SNDlib"),
        ("trip_id,stop_id,stop_sequence\n7,a,1\n7,b,2\n", "GTFS"),
        ("0, 100.0, 33 / PSS(R)E 33\na\nb\n1,'A',138\n", "PSS/E"),
        ("LEDA.GRAPH\nvoid\nvoid\n-2\n", "LEDA"),
        ("(tlp \"2.3\"\n(nodes 0..2)\n(edge 0 0 1)\n)\n", "Tulip"),
        ("SECTION Graph\nNodes 2\nEdges 1\nE 1 2 1\nEND\n", "Steiner"),
        ("NAME : a\nEDGE_DATA_SECTION\n1 2\n2 3\n", "TSPLIB"),
        ("t # 0\nv 0 1\nv 1 1\ne 0 1 1\n", "gSpan"),
        (
            "CREATE (a)-[:KNOWS]->(b)\nCREATE (b)-[:KNOWS]->(c)\n",
            "Cypher",
        ),
        ("-- dump\nINSERT INTO e VALUES (1,2);\n", "SQL"),
        ("<a:1> <a:to> <a:2> .\n<a:2> <a:to> <a:3> .\n", "N-Triples"),
        ("((a,b),(c,d));\n", "Newick"),
        ("IGRAPH U--- 3 2 --\n+ edges:\n0--1 1--2\n", "igraph"),
        ("graph TD\na --> b\nb --> c\n", "Mermaid"),
    ] {
        refused("-", text, "", what);
        refused("a.csv", &format!("# above\n\n{text}"), "", what);
    }
}

#[test]
fn binary_files_are_named() {
    let files: [(&[u8], &str); 9] = [
        (b"\x93NUMPY\x01\0", "numpy.savetxt"),
        (b"\x80\x04\x95\x10\0", "pickle"),
        (b"MATLAB 5.0 MAT-file, Platform", "MATLAB"),
        (b"\x89HDF\r\n\x1a\n\0", "HDF5"),
        (b"PAR1\x15\x04", "read_parquet"),
        (b"ARROW1\0\0", "read_feather"),
        (&gzip(b"X\n\0\0\0\x03"), "RDS"),
        (b"SQLite format 3\0", "SQLite"),
        (b"\xe2\x9b\xbe gt\x01\0", "graph-tool"),
    ];
    for (bytes, what) in files {
        index("a.txt", bytes, "").exits(2).says(what);
    }
}

#[test]
fn edge_lists_that_resemble_these_formats_stay_edge_lists() {
    let firsts = [
        "p", "c", "e", "a", "dl", "graph", "digraph", "t", "create", "(a)", "[a]",
    ];
    for first in firsts {
        for pattern in [
            "U V\n",
            "U V W\n",
            "U V 1 2\n",
            "U V {'weight': W}\n",
            "U|V\n",
        ] {
            let text = kite([first, "sp", "n", "edge", "v"], pattern);
            is_kite("-", &text, "").says("edge-list");
        }
    }
    for text in [
        "# edges\n1 2\n1 3\n# more\n2 3\n3 4\n# last\n4 5\n",
        "# 1\n1 2\n1 3\n# 2\n2 3\n# 3\n3 4\n# 4\n4 5\n",
        "1 2\n2 3\n3 4\n4 5\n#\n1 3\n",
        "a b\nb c\nc a\n#\nc d\nd e\n",
        "#from,to\na,b\na,c\nb,c\nc,d\nd,e\n",
        "[my graph]\n1 2\n1 3\n2 3\n3 4\n4 5\n",
        &format!("{STAMP}{}", kite(NUMBERS, "U V W\n")),
        &kite(["(0, 0)", "(0, 1)", "(1, 0)", "(1, 1)", "(2, 1)"], "U\tV\n"),
    ] {
        is_kite("-", text, "").says("edge-list");
    }
    has_size("-", "1 2\n3 4\n#\n1 3\n", "", [4, 3]);
    is_kite(
        "-",
        &format!("# edges\n{}", kite(NUMBERS, "U:V\n")),
        "--delimiter :",
    );
    has_size("-", "1 2\n1 3\n2 3\n", "", [3, 3]);

    let dimacs = format!("c a\np edge 5 5\n{}", kite(NUMBERS, "e U V\n"));
    for flags in [
        "--skip-rows 2",
        "--comments cp",
        "--skip-rows 1 --header yes",
    ] {
        is_kite("a.col", &dimacs, &format!("{flags} --columns 2,3"));
    }
}
