//! Each part of the layer, from text to what it finds.

use super::*;
use names::Strength;

fn table(text: &str) -> Table<'_> {
    let top = dialect::of_edges(&Rows::new(text, "#%"), None, false);
    let top = top.unwrap_or_else(|_| panic!("{text} is in doubt"));
    Table::of_edges(&top, &ReadOptions::default()).unwrap()
}

#[test]
fn delimiter_quote_and_escape_are_those_under_which_rows_agree() {
    for (text, last) in [
        ("a;b\nb;c, d\n", "c, d"),
        ("sep=:\na:b\nb:c\n", "c"),
        ("a,b\nb,\"c \"\"d\"\"\"\n", "c \"d\""),
        ("a,b\nb,\"c \\\"d\\\"\"\n", "c \"d\""),
        ("a,b\nb,c\\, d\n", "c, d"),
        ("a,b\nb,\"c:\\\"\n", "c:\\"),
        ("a,b\nb,'c, d''s'\n", "c, d's"),
        ("a,'t Zand\nb,'s Heer Abtskerke\n", "'s Heer Abtskerke"),
        ("\"a 'b\",c\nc,\"'d\"\n", "'d"),
        ("a\tb\nb\t\"'\"\"c\"\n", "'\"c"),
        ("a\tb\nb\t\"c\" d\n", "\"c\" d"),
        ("bus1#bus2\na#b\nb#c, d\n", "c, d"),
    ] {
        assert_eq!(table(text).data.column(1).last(), Some(last), "{text}");
    }
}

#[test]
fn titles_and_the_header_are_told_from_data() {
    for (text, skipped, header) in [
        ("a,b\nb,c\n", 0, ""),
        ("Friends\nfrom,to\na,b\nb,c\n", 2, "from to"),
        ("Roads, 2020 survey\nx,y\n1,2\n2,3\n", 2, "x y"),
        ("x,y,km\na,b,1\nb,c,2\n", 1, "x y km"),
        (",x,y\n0,a,b\n1,b,c\n", 1, " x y"),
        ("# src dst\n1 2\n2 3\n", 0, "src dst"),
    ] {
        let table = table(text);
        assert_eq!(table.skipped.len(), skipped, "{text}");
        assert_eq!(table.header.join(" "), header, "{text}");
    }
}

#[test]
fn a_matrix_has_titles_above_its_last_row_of_words() {
    for (text, titles) in [("Ties\n,a,b\na,0,1\n", 1), ("a,,\nb,,1\nc,1,\n", 0)] {
        let sample = dialect::with_delimiter(&Rows::new(text, ""), b',');
        assert_eq!(header::titles_of_matrix(&sample), titles, "{text}");
    }
}

#[test]
fn each_column_has_a_kind() {
    use Kind::*;
    let table = table("1,7,a,2.0,0.5,1999,x\n2,7,b,3.0,1,2004,\n3,9,a,1.0,2,2004,\n");
    let kinds = Vec::from_iter(table.columns.iter().map(|column| column.kind));
    assert_eq!(
        kinds[1..],
        [Integers, Words, WholeDecimals, Fractions, Times, Gaps]
    );
    assert!(table.columns[0].counts_rows && !table.columns[1].counts_rows);
}

#[test]
fn a_missing_value_is_known_in_any_case() {
    assert!(
        ["NULL", "n/a", "NaN", "\\N", "#N/A"]
            .into_iter()
            .all(is_missing)
    );
    for label in ["Nancy", "Nat", "Na+", "N", "->", "*", ""] {
        assert!(!is_missing(label), "{label}");
    }
    assert_eq!(
        ["NA", "TRUE"].map(Cell::of),
        [Cell::Missing, Cell::Number(1.0)]
    );
}

#[test]
fn words_pair_up_inside_longer_names() {
    for (header, expected) in [
        ("UID,From Bus,To Bus", Some(([1, 2], Strength::Link))),
        ("toNode,x,fromNode", Some(([0, 2], Strength::Link))),
        ("id,source_gene,target_cell", Some(([1, 2], Strength::Link))),
        ("name,bus0,bus1", Some(([1, 2], Strength::Twins))),
        ("fbus,tbus", Some(([0, 1], Strength::Twins))),
        ("from_date,total,tomato", None),
    ] {
        let pairs = names::pairs(&Vec::from_iter(header.split(',')));
        let found = Vec::from_iter(pairs.iter().map(|pair| (pair.columns, pair.strength)));
        assert_eq!(found, Vec::from_iter(expected), "{header}");
    }
}
