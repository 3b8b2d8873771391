//! Adjacency matrices, workbooks, and the ways in which a zip may be packed.

use std::io::{Cursor, Write};

use crate::sandbox::{KITE, KITE_INDEX, Ran, Sandbox, assert_close, gzip, zip};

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
    has_size("7,9,4,2,5\n,1,,1,\n1,,,,\n,,,,\n1,,,,\n,,,,\n", "", [5, 2]);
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
    let marked = format!("{events}#eve,0,1,0\n");
    index(marked, "").exits(2).says("--comments none");
    let counts = "who,E1,E2,E3\nann,4,2,1\nbob,3,1,1\ncy,1,5,7\ndi,2,2,1\n";
    let square = ",tea,jam,pie\nann,1,0,1\nbob,0,1,1\ncy,1,1,1\n";
    let named = "who,tea,jam,pie\nann,2,0,1\nbob,0,3,0\ncy,0,0,4\ndi,1,0,2\n";
    let bare = "1 0 1\n0 1 1\n1 1 0\n0 0 1\n";
    for (text, size) in [
        (counts, [7, 12]),
        (square, [6, 7]),
        (named, [7, 6]),
        (bare, [7, 7]),
    ] {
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
    let words = labelled(|_, _, weight| if weight > 0.0 { "T" } else { "F" }.into());
    index(words, "").exits(2).says("its entries are words");
    let sized = format!("5\n{}", matrix(None, plain));
    index(sized, "").exits(2).says("--skip-rows 1");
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
    let star = "i,j,w,t\n2,1,0,1\n3,1,0,0\n4,1,1,1\n5,1,1,0\n6,1,0,1\n";
    has_size(star, "", [6, 5]).says("edge-list");
    has_size("1 2 1 7\n2 3 1 8\n3 4 1 9\n4 5 1 9\n", "", [5, 4]).says("edge-list");
}

const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A workbook from its sheets' names and rows. Style 1 is a date. `more` are further parts.
fn workbook_with(sheets: &[(&str, &str)], settings: &str, more: &[(&str, &str)]) -> Vec<u8> {
    let relation = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{RELATION}/{kind}" Target="{target}"/>"#)
    };
    let mut parts = Vec::new();
    let mut listed = String::new();
    let mut relations = String::new();
    for (id, (name, rows)) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet name="{name}" r:id="r{id}"/>"#);
        relations += &relation(id, "worksheet", &format!("{id}.xml"));
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/{id}.xml"), sheet));
    }
    let book = format!("<workbook><sheets>{listed}</sheets>{settings}</workbook>");
    parts.push(("xl/workbook.xml".into(), book));
    let root = relation(0, "officeDocument", "xl/workbook.xml");
    for (name, list) in [
        ("_rels/.rels", root),
        ("xl/_rels/workbook.xml.rels", relations),
    ] {
        parts.push((
            name.into(),
            format!("<Relationships>{list}</Relationships>"),
        ));
    }
    let mut members: Vec<(&str, &str)> = parts.iter().map(|(a, b)| (&**a, &**b)).collect();
    members.extend(more);
    zip(&members)
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let styles = r#"<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
    workbook_with(sheets, "", &[("xl/styles.xml", styles)])
}

/// Rows from lines with commas. A field is a number, a word, or a cell in XML.
fn cells(text: &str) -> String {
    let mut rows = String::new();
    for line in text.lines() {
        rows += "<row>";
        for field in line.split(',') {
            rows += &match field {
                "" => "<c/>".into(),
                _ if field.starts_with('<') => field.into(),
                _ if field.parse::<f64>().is_ok() => format!("<c><v>{field}</v></c>"),
                _ => format!(r#"<c t="inlineStr"><is><t>{field}</t></is></c>"#),
            };
        }
        rows += "</row>";
    }
    rows
}

fn one_sheet(text: &str) -> Vec<u8> {
    workbook(&[("Data", &cells(text))])
}

const EDGES: &str = "source,target,weight\n1,2,2\n1.0,3,0.5\n2,3,1\n3,4,3\n4,5,0.25\n";

fn packed(name: &str, content: &[u8], method: zip::CompressionMethod) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(method);
    archive.start_file(name, options).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

/// Overwrites a field of the first member, at these offsets in its two headers.
fn patch(archive: &mut [u8], offsets: [usize; 2], value: &[u8]) {
    let central = archive.windows(4).position(|own| own == b"PK\x01\x02");
    for at in [offsets[0], central.unwrap() + offsets[1]] {
        archive[at..at + value.len()].copy_from_slice(value);
    }
}

const FLAGS: [usize; 2] = [6, 8];
const METHOD: [usize; 2] = [8, 10];
const CHECKSUM: [usize; 2] = [14, 16];
const SIZE: [usize; 2] = [22, 24];

#[test]
fn a_workbook_holds_a_table_or_a_matrix_and_comes_like_any_file() {
    let book = one_sheet(EDGES);
    is_kite(&book, "--weighted").says("sheet `Data`");
    is_kite(
        one_sheet(&format!("\n\n{}", labelled(blank_zeros))),
        "--weighted",
    )
    .says("matrix");
    has_size(one_sheet(",1,,1\n1\n\n1\n"), "", [4, 2]);
    is_kite(gzip(&book), "");
    is_kite(packed("b.xlsx", &book, zip::CompressionMethod::Stored), "");
    let sandbox = Sandbox::with("a", &book);
    let input = std::fs::File::open(sandbox.path("a")).unwrap();
    let ran = Ran::from(sandbox.command("index -").stdin(input).output().unwrap());
    assert_close(&ran.exits(0).rows()[0]["forest_index"], KITE_INDEX);
}

#[test]
fn a_cell_keeps_its_text_and_a_row_its_number() {
    let text = "from,to\n#a,b&#9;c\n\"d\",#a\n\"d\",e&#10;f\n";
    let sandbox = Sandbox::with("a", one_sheet(text));
    let ran = sandbox.run("centrality a").exits(0);
    let fields: Vec<String> = ran
        .rows()
        .into_iter()
        .flat_map(|row| row.into_values())
        .collect();
    for label in ["#a", "b\tc", "\"d\"", "e\nf"] {
        assert!(fields.contains(&label.into()), "{label:?} in {fields:?}");
    }
    let broken = one_sheet(&format!("{text}\n,g\n"));
    index(broken, "").exits(2).says("sheet `Data`: line 6");
}

#[test]
fn errors_dates_and_formulas_without_a_value_are_not_labels() {
    let with = |cell: &str| cells(&format!("from,to\na,b\nb,{cell}\n"));
    let book = |cell: &str| workbook(&[("Data", &with(cell))]);
    let date = r#"<c s="1"><v>45352</v></c>"#;
    for (cell, words) in [
        (
            r#"<c t="e"><v>#N/A</v></c>"#,
            "`#N/A` is a spreadsheet's error",
        ),
        ("<c><f>A1</f><v/></c>", "this formula has no stored value"),
        (date, "the label `2024-03-01` is a date"),
        ("1234567890123450000", "only 15 digits"),
    ] {
        index(book(cell), "")
            .exits(2)
            .says("row 3, cell B3")
            .says(words);
    }
    has_size(book(date), "--labels text", [3, 2]).says("is a date");
    has_size(
        one_sheet(&format!("from,to,day\na,b,{date}\nb,c,{date}\n")),
        "",
        [3, 2],
    );

    let zero = "<c><f>A1</f><v>0</v></c>";
    has_size(book(zero), "", [3, 2]);
    let settings = r#"<calcPr fullCalcOnLoad="1"/>"#;
    let uncomputed = workbook_with(&[("Data", &with(zero))], settings, &[]);
    index(uncomputed, "").exits(2).says("never been computed");
}

#[test]
fn the_sheet_is_plain_or_asked_for() {
    let edges = cells(EDGES);
    let other = cells("from,to\na,b\n");
    let notes = cells("Notes\n");
    is_kite(workbook(&[("Empty", "<row><c/></row>"), ("B", &edges)]), "");
    is_kite(workbook(&[("Nodes", &other), ("Edge List", &edges)]), "").says("`Edge List`");
    let several = workbook(&[("About", &notes), ("Old", &other), ("New", &edges)]);
    let ran = index(&several, "")
        .exits(2)
        .says("--sheet Old")
        .says("--sheet New");
    assert!(!ran.err.contains("--sheet About"), "{}", ran.err);
    is_kite(&several, "--sheet new");
    index(&several, "--sheet Newer")
        .exits(2)
        .says("`Old`, `New`");
    index(KITE, "--sheet New").exits(2).says("only a workbook");
}

#[test]
fn other_programs_files_are_named() {
    let ods = zip(&[("mimetype", ""), ("content.xml", "")]);
    let xls = vec![0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1];
    for (file, words) in [
        (ods, "ods"),
        (xls, "such as xls"),
        (zip(&[("xl/workbook.bin", "")]), "xlsb"),
        (zip(&[("word/document.xml", "")]), "docx"),
        (
            zip(&[("data.npy", ""), ("indptr.npy", "")]),
            "scipy.io.mmwrite",
        ),
    ] {
        index(file, "").exits(2).says(words);
    }
}

#[test]
fn the_limits_cover_a_workbook() {
    let limited = |book: Vec<u8>| {
        let sandbox = Sandbox::with("a", book);
        let mut command = sandbox.command("index a");
        Ran::from(
            command
                .env("FORESTCUT_MAX_BYTES", "1000000")
                .output()
                .unwrap(),
        )
        .exits(2)
    };
    limited(workbook(&[("A", &" ".repeat(2_000_000))])).says("the limit");
    let far_cells = (1..100).map(|row| format!(r#"<c r="XFD{row}"><v>1</v></c>"#));
    limited(workbook(&[("A", &far_cells.collect::<String>())])).says("the limit");
    limited(workbook(&[("A", &"<a>".repeat(1000))])).says("nested");

    let format = format!(
        r#"<numFmt numFmtId="200" formatCode="{}"/>"#,
        "0".repeat(100_000)
    );
    let uses = r#"<xf numFmtId="200"/>"#.repeat(20_000);
    let styles = format!("<styleSheet><numFmts>{format}</numFmts><cellXfs>{uses}");
    limited(workbook_with(
        &[("A", "")],
        "",
        &[("xl/styles.xml", &styles)],
    ))
    .says("styles");

    for field in [SIZE, CHECKSUM] {
        let mut lying = one_sheet(EDGES);
        patch(&mut lying, field, &[9, 0, 0, 0]);
        limited(lying).says("damaged");
    }
    let disordered = r#"<c r="A2"><v>1</v></c><c r="A1"><v>2</v></c>"#;
    limited(workbook(&[("A", disordered)])).says("out of order");
}

#[test]
fn a_zip_may_be_packed_with_bzip2_or_lzma_but_not_encrypted() {
    is_kite(
        packed("k", KITE.as_bytes(), zip::CompressionMethod::Bzip2),
        "",
    );

    // The zip crate writes no LZMA, so this is the kite as Python's `lzma` packs it.
    let stream = b"\x00\x18\x88\x02\xa6\xc3\x27\x05\xf1\x7a\x34\xfe\xf4\x94\x2b\
                   \x6f\x88\x36\x33\x8f\x54\x7f\xfd\xb4\x74\x00";
    let mut checksum = flate2::Crc::new();
    checksum.update(KITE.as_bytes());
    for dictionary in [1 << 16, 0xf000_0000_u32] {
        let member = [
            b"\x09\x04\x05\x00\x5d".as_slice(),
            &dictionary.to_le_bytes(),
            stream,
        ];
        let mut archive = packed("k", &member.concat(), zip::CompressionMethod::Stored);
        patch(&mut archive, METHOD, &[14, 0]);
        patch(&mut archive, CHECKSUM, &checksum.sum().to_le_bytes());
        patch(&mut archive, SIZE, &[KITE.len() as u8, 0, 0, 0]);
        is_kite(archive, "");
    }

    let mut encrypted = zip(&[("k", KITE)]);
    patch(&mut encrypted, FLAGS, &[1, 0]);
    let ran = index(encrypted, "").exits(2).says("encrypted");
    assert!(!ran.err.contains("damaged"), "{}", ran.err);
}

#[test]
fn a_cell_that_is_merged_down_its_column_stands_in_each_row() {
    let book = |text: &str, ranges: &[&str]| {
        let merged = ranges
            .iter()
            .map(|own| format!(r#"<mergeCell ref="{own}"/>"#));
        let merged = String::from_iter(merged);
        let rows = cells(text);
        let sheet = format!("{rows}</sheetData><mergeCells>{merged}</mergeCells><sheetData>");
        workbook(&[("Data", &sheet)])
    };
    let grouped = "source,target,weight\n1,2,2\n,3,0.5\n3,2,1\n,4,3\n4,5,0.25\n";
    is_kite(book(grouped, &["A2:A3", "A4:A5"]), "--weighted");
    index(book(grouped, &["A2:A3"]), "").exits(2).says("line 5");
    let at_right = "Kite\nweight,from,to\n2,2,1\n0.5,3\n3,3,4\n0.25,5\n1,2,3\n";
    is_kite(book(at_right, &["A1:C1", "C3:C4", "C5:C6"]), "--weighted");
}
