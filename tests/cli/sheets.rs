//! Adjacency matrices, workbooks, and the ways in which a zip may be packed.

use crate::sandbox::{KITE_INDEX, Ran, Sandbox, assert_close};

const WEIGHTED_INDEX: f64 = 7.484608619;

const WORDS: [&str; 5] = ["ant", "bee", "cat", "dog", "eel"];
const FROM_0: [&str; 5] = ["0", "1", "2", "3", "4"];

/// The kite's weights.
const WEIGHTS: [[f64; 5]; 5] = [
    [0.0, 2.0, 0.5, 0.0, 0.0],
    [2.0, 0.0, 1.0, 0.0, 0.0],
    [0.5, 1.0, 0.0, 3.0, 0.0],
    [0.0, 0.0, 3.0, 0.0, 0.25],
    [0.0, 0.0, 0.0, 0.25, 0.0],
];

fn index(content: impl AsRef<[u8]>, flags: &str) -> Ran {
    Sandbox::with("a", content).run(&format!("index a --component all {flags}"))
}

#[track_caller]
fn has_size(content: impl AsRef<[u8]>, flags: &str, size: [usize; 2]) -> Ran {
    let shown = String::from_utf8_lossy(content.as_ref()).into_owned();
    let ran = index(content, flags);
    assert_eq!(ran.code, Some(0), "{shown}\n{}", ran.err);
    let row = &ran.rows()[0];
    let found = ["n", "m"].map(|key| row[key].parse::<usize>().unwrap());
    assert_eq!(found, size, "{shown}");
    ran
}

#[track_caller]
fn is_kite(content: impl AsRef<[u8]>, flags: &str) -> Ran {
    let ran = has_size(content, flags, [5, 5]);
    let is_weighted = flags.contains("--weighted");
    let expected = if is_weighted {
        WEIGHTED_INDEX
    } else {
        KITE_INDEX
    };
    assert_close(&ran.rows()[0]["forest_index"], expected);
    ran
}

/// The kite's matrix with commas, each cell written from its row, its column and its weight.
fn matrix(labels: Option<[&str; 5]>, cell: impl Fn(usize, usize, f64) -> String) -> String {
    let mut text = String::new();
    for (i, weights) in WEIGHTS.iter().enumerate() {
        let mut fields = Vec::from_iter(labels.map(|labels| labels[i].to_owned()));
        fields.extend((0..5).map(|j| cell(i, j, weights[j])));
        text += &(fields.join(",") + "\n");
    }
    text
}

fn plain(_: usize, _: usize, weight: f64) -> String {
    weight.to_string()
}

fn blank_zeros(_: usize, _: usize, weight: f64) -> String {
    if weight == 0.0 {
        String::new()
    } else {
        weight.to_string()
    }
}

fn labelled(cell: impl Fn(usize, usize, f64) -> String) -> String {
    format!(",{}\n{}", WORDS.join(","), matrix(Some(WORDS), cell))
}

fn without_trailing_commas(text: &str) -> String {
    let lines: Vec<&str> = text
        .lines()
        .map(|line| line.trim_end_matches(','))
        .collect();
    lines.join("\n") + "\n"
}

#[test]
fn a_matrix_with_any_labels_round_it_and_any_delimiter() {
    for labels in [WORDS, FROM_0, ["10", "35", "20", "7", "8"]] {
        let names = labels.join(",");
        let rows = matrix(Some(labels), plain);
        let bare = matrix(None, plain);
        let texts = [
            format!(",{names}\n{rows}"),
            format!("node,{names}\n{rows}"),
            format!("{names}\n{rows}"),
            format!("{names}\n{bare}"),
            rows,
        ];
        for text in texts {
            is_kite(&text, "--weighted").says("matrix");
            is_kite(text.replace(',', " "), "--weighted");
            is_kite(text.replace(',', ";").replace('.', ","), "--weighted");
        }
    }
    let numpy = matrix(None, |_, _, weight| format!("{weight:.18e}"));
    is_kite(numpy.replace(',', " "), "--weighted").says("numbered from 1");
    let from_r = matrix(Some(["1", "2", "3", "4", "5"]), plain);
    is_kite(format!("\"\",V1,V2,V3,V4,V5\n{from_r}"), "").says("by position");
}

#[test]
fn a_matrix_as_people_type_it() {
    let blanks = labelled(blank_zeros);
    let in_margin: Vec<String> = blanks.lines().map(|line| format!(",{line}\n")).collect();
    let lower = |i, j, weight| {
        if j < i {
            plain(i, j, weight)
        } else {
            String::new()
        }
    };
    let dashes = |i, j, weight| {
        if i == j {
            "-".into()
        } else {
            plain(i, j, weight)
        }
    };
    let mut shuffled: Vec<&str> = blanks.lines().collect();
    shuffled[1..].reverse();
    let texts = [
        without_trailing_commas(&blanks),
        format!("Who eats whom, 2020\n\n{blanks}"),
        format!(",Friends,,,,,\n,,,,,,\n{}", in_margin.concat()),
        without_trailing_commas(&labelled(lower)),
        labelled(|i, j, weight| lower(j, i, weight)),
        labelled(dashes),
        shuffled.join("\n"),
        matrix(None, blank_zeros),
    ];
    for text in texts {
        is_kite(text, "--weighted");
    }
    is_kite(
        labelled(|_, _, weight| (weight > 0.0).to_string().to_uppercase()),
        "",
    );
    is_kite(labelled(plain).replace(",0,", ",NA,"), "").says("missing values read as no edge");
}

#[test]
fn an_empty_row_is_an_isolated_node() {
    has_size(",a,b,c,d\na,,1\nb,1,,1\nc,,1\nd\n", "", [4, 2]);
    has_size(",1,,1\n1,,,\n,,,\n1,,,\n", "", [4, 2]);
    has_size("a,b,c,d\n,1,,1\n1,,,\n,,,\n1,,,\n", "", [4, 2]);
    has_size("1 -1 0 0\n-1 2 -1 0\n0 -1 1 0\n0 0 0 0\n", "", [4, 2]);
}

#[test]
fn totals_are_no_nodes() {
    let rows = "a,0,1,1,2\nb,1,0,0,1\nc,1,0,0,1\n";
    has_size(format!(",a,b,c,Total\n{rows}"), "", [3, 2]).says("a column of totals");
    has_size(format!(",a,b,c,Summe\n{rows}Summe,2,1,1,4\n"), "", [3, 2]);
    index(format!(",a,b,c,Total\n{rows}Total,9,1,1,4\n"), "")
        .exits(2)
        .says("`Total` is not");
    // Each row of a triangle ends in the sum of the rest.
    has_size(",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", "", [3, 3]);
}

#[test]
fn a_laplacian_and_a_directed_matrix() {
    let laplacian = |i: usize, j, weight: f64| {
        let entry = if i == j {
            WEIGHTS[i].iter().sum()
        } else {
            -weight
        };
        entry.to_string()
    };
    is_kite(matrix(None, laplacian), "--weighted").says("Laplacian");
    let directed = ",a,b,c\na,0,2,0\nb,3,0,1\nc,0,0,0\n";
    has_size(directed, "", [3, 2]);
    index(directed, "--weighted").exits(2).says("--repeats");
}

#[test]
fn a_rectangle_is_bipartite_or_asked_about() {
    let events = ",E1,E2,E3\nann,1,0,1\nbob,0,1,1\ncy,1,1,0\ndi,0,0,1\n";
    has_size(events, "", [7, 7]).says("bipartite");
    let counts = "who,E1,E2,E3\nann,4,2,1\nbob,3,1,1\ncy,1,5,7\ndi,2,2,1\n";
    let square = ",tea,jam,pie\nann,1,0,1\nbob,0,1,1\ncy,1,1,1\n";
    let bare = "1 0 1\n0 1 1\n1 1 0\n0 0 1\n";
    for (text, size) in [(counts, [7, 12]), (square, [6, 7]), (bare, [7, 7])] {
        index(text, "").exits(2).says("--bipartite apart");
        has_size(text, "--format matrix --bipartite apart", size);
    }
}

#[test]
fn a_broken_matrix_is_refused() {
    let whole = [
        labelled(plain),
        matrix(None, plain),
        matrix(Some(["10", "35", "20", "7", "8"]), plain),
        format!("0,1,2,3,4\n{}", matrix(None, plain)),
    ];
    for text in whole {
        let (cut, _) = text.trim_end().rsplit_once('\n').unwrap();
        let ran = index(cut, "").exits(2).says("cut short");
        assert!(!ran.err.contains("--"), "{}", ran.err);
        index(&text[..text.len() - 8], "")
            .exits(2)
            .says("cut short");
    }
    let text = labelled(plain);
    index(text.replace("bee,2,0,", "bee,2,"), "")
        .exits(2)
        .says("line 3: 4 cells");
    index(text.replace("bee,2", "bee,two"), "")
        .exits(2)
        .says("line 3: the entry `two`");
    index(text.replace("\nbee", "\nbea"), "")
        .exits(2)
        .says("`bee` has no row");
    index(text.replace("bee", "ant"), "")
        .exits(2)
        .says("labelled `ant`");
    index(&text, "--format csv")
        .exits(2)
        .says("--format matrix");
}

#[test]
fn a_small_square_may_be_edges() {
    let either = "0 1 5\n2 0 3\n1 2 0\n";
    index(either, "")
        .exits(2)
        .says("--format matrix")
        .says("--columns 1,2");
    has_size(either, "--columns 1,2", [3, 3]).says("edge-list");
    has_size(either, "--format matrix", [3, 3]).says("matrix");
    has_size("0 1 1\n1 0 0\n1 0 0\n", "", [3, 2]).says("matrix");
    has_size("0 1 1\n0 2 1\n1 2 1\n", "", [3, 3]).says("edge-list");
    has_size("1 2 1 7\n2 3 1 8\n3 4 1 9\n4 5 1 9\n", "", [5, 4]).says("edge-list");
}
