//! Tables whose rows or columns look like edges, and are something else.

use crate::sandbox::Sandbox;
use crate::tables::{EDGES, Edges, advice, expected, number, reads, rows, run, word};

/// A row for each edge, as `row` writes it from the ends and their groups.
fn grouped(edges: &[(usize, usize)], row: fn([usize; 2], [usize; 2]) -> String) -> String {
    let line = |&(u, v): &(usize, usize)| row([u, v], [u % 3, v % 3]) + "\n";
    edges.iter().map(line).collect()
}

#[test]
fn columns_that_describe_the_ends_give_way_to_them() {
    let star = Vec::from_iter((2..30).map(|leaf| (1, leaf)));
    let bipartite = EDGES.map(|(u, v)| (u, 100 + v));
    for edges in [&EDGES[..], &star, &bipartite] {
        let data = grouped(edges, |[u, v], [a, b]| format!("{u},{v},C{a},C{b}"));
        for header in ["", "payer,shop,from_city,to_city\n"] {
            reads(&format!("{header}{data}"), "", &expected(edges, number));
        }
    }
}

#[test]
fn the_finer_of_two_graphs_in_a_table_is_proposed_first() {
    let transfers = grouped(&EDGES, |[u, v], [a, b]| format!("R{a},R{b},{u},{v}"));
    let transfers = format!("from_route,to_route,from_stop,to_stop\n{transfers}");
    assert_eq!(advice(&transfers, "")[0], "--columns from_stop,to_stop");

    let payments = grouped(&EDGES, |[u, v], [a, b]| {
        format!("2022/09/01,{a},n{u},{b},n{v}")
    });
    let payments = format!("Timestamp,From Bank,Account,To Bank,Account.1\n{payments}");
    assert_eq!(advice(&payments, "")[0], "--columns 3,5");
}

#[test]
fn years_and_clock_times_are_not_taken_for_ends() {
    let seats = grouped(&EDGES, |[u, v], [a, b]| format!("{u},10{v},200{a},201{b}"));
    let seats = format!("person_id,company_id,from,to\n{seats}");
    assert_eq!(advice(&seats, "")[0], "--columns person_id,company_id");

    let shifts = rows(&EDGES, word, "{u},{v},{w}:30,1{w}:00");
    let shifts = format!("worker,partner,from,to\n{shifts}");
    assert_eq!(advice(&shifts, "")[0], "--columns worker,partner");

    let stops = rows(&EDGES, number, "T{w},08:{i}:00,S{v},{u}");
    run(
        "index",
        &format!("trip,arrival_time,stop,sequence\n{stops}"),
        "",
    )
    .exits(2);
}

#[test]
fn users_and_movies_with_the_same_numbers_are_asked_about() {
    let text = format!(
        "userId,movieId,rating\n{}",
        rows(&EDGES, number, "{u},{v},{x}")
    );
    assert_eq!(
        advice(&text, ""),
        ["--bipartite apart", "--bipartite merged"]
    );
    reads(&text, "--bipartite merged", &expected(&EDGES, number));
    reads(
        &text.replace("movieId", "friendId"),
        "",
        &expected(&EDGES, number),
    );
}

#[test]
fn a_footer_is_no_edge() {
    let table = format!("from,to,w\n{}", rows(&EDGES, word, "{u},{v},{x}"));
    let with_ids = format!("id,from,to\n{}", rows(&EDGES, number, "A{i},{u},{v}"));
    for (text, line) in [
        (format!("{table},,\nSource: the grid,2020,\n\n"), 20),
        (format!("{table}\nRemark,scores are estimates\n"), 20),
        (rows(&EDGES, word, "{u} {v}") + "(17 rows)\n", 18),
        (with_ids + "Total,93,126\n", 19),
    ] {
        let ran = run("index", &text, "").exits(2);
        ran.says("looks like a footer")
            .says(&format!("line {line}:"));
    }
    run("index", &format!("{table}source,n1,2\n"), "").exits(0);
}

#[test]
fn a_rule_or_units_below_the_header_make_no_node() {
    for top in ["from,to,km\n---,---,---\n", "from,to,km\nname,name,km\n"] {
        let text = format!("{top}{}", rows(&EDGES, word, "{u},{v},{x}"));
        let flags = advice(&text, "")[0].replace(" and ", " ");
        let ran = reads(&text, &flags, &expected(&EDGES, word));
        ran.says("12 nodes");
    }
}

#[test]
fn a_code_after_the_ends_is_not_the_weight() {
    for code in ["transfer_type", "pmid", "layer"] {
        let data = rows(&EDGES, word, "{u},{v},{w},{x}");
        let text = format!("from,to,{code},minutes\n{data}");
        run("index", &text, "--weighted")
            .exits(0)
            .says("columns from, to, minutes");
    }
}

#[test]
fn the_row_names_that_r_writes_are_passed_over() {
    let data = rows(&EDGES, number, "{u} {v} {x}");
    let numbered = data
        .lines()
        .zip(1..)
        .map(|(row, own)| format!("\"{own}\" {row}\n"));
    let text = format!(
        "\"from\" \"to\" \"weight\"\n{}",
        String::from_iter(numbered)
    );
    reads(&text, "--weighted", &expected(&EDGES, number)).says("columns from, to, weight");
}

#[test]
fn other_layouts_are_named() {
    for (text, cause) in [
        (
            "name,friends\na,\"b, c\"\nb,\"a, c\"\nc,\"a, b\"\n",
            "a list of its neighbours",
        ),
        ("1::8::3\n1::12::1\n2::8::5\n", "parted by `::`"),
        ("c,b,a,\n1,1,0,a\n2,0,1,b\n0,2,1,c\n", "labels in column 4"),
        (
            "\"_id\",\"_labels\",\"_start\",\"_end\"\n\"1\",\":P\",,\n,,\"1\",\"2\"\n",
            "Neo4j",
        ),
    ] {
        run("index", text, "").exits(2).says(cause);
    }
}

#[test]
fn a_header_with_hundreds_of_empty_names_is_no_crash() {
    let text = format!("a{0}b\n1{0}2\n2{0}3\n", ",".repeat(390));
    run("index", &text, "").exits(2);
}

#[test]
fn an_edge_list_is_read_whatever_its_ending() {
    let sandbox = Sandbox::with("a.tgf", "1 2\n2 3\n3 1\n3 4\n");
    sandbox.run("index a.tgf").exits(0).says("4 nodes, 4 edges");
}

#[test]
fn a_list_of_nodes_does_not_add_a_node_in_another_spelling() {
    for (label, cause) in [
        (number as fn(usize) -> String, "one node or two"),
        (word, "by names"),
    ] {
        let sandbox = Sandbox::with("a.txt", rows(&EDGES, label, "{u} {v}"));
        sandbox.write("nodes.txt", "1.0\n2.0\n");
        let command = "index a.txt --nodes nodes.txt";
        sandbox.run(command).exits(2).says(cause);
        sandbox
            .run(&format!("{command} --labels text"))
            .exits(0)
            .says("14 nodes");
    }
}

#[test]
fn a_matrix_with_groups_beside_its_labels_is_not_offered_as_bipartite() {
    let mut text = format!(
        ",,Head\n,,{}\nHead",
        Vec::from_iter((1..=12).map(word)).join(",")
    );
    for u in 1..=12 {
        let is_edge = |v: usize| EDGES.contains(&(u.min(v), u.max(v)));
        let cells = (1..=12).map(|v| if is_edge(v) { "3" } else { "" });
        text += &format!(",n{u},{}\n", Vec::from_iter(cells).join(","));
    }
    assert_eq!(advice(&text, ""), [""; 0]);
}

#[test]
fn a_sound_star_is_proposed_before_flawed_columns_beside_it() {
    let row = |leaf: usize| format!("Hub,leaf{leaf},city{},city{}\n", leaf % 7, leaf * leaf % 5);
    let text: String = (1..20).map(row).collect();
    assert_eq!(advice(&text, "")[0], "--columns 1,2");
}

#[test]
fn a_header_in_two_rows_is_named() {
    let data = rows(&EDGES, number, "{u},g{u},{v},g{v}");
    let text = format!("Protein A,,Protein B,\nid,name,id,name\n{data}");
    run("index", &text, "")
        .exits(2)
        .says("the header has two rows");
}

#[test]
fn a_colon_after_each_head_gets_no_option_that_would_split_its_node() {
    let sandbox = Sandbox::with("a.adjlist", "a: b c\nb: a c\nc: a b\n");
    let ran = sandbox.run("index a.adjlist").exits(2);
    assert!(!ran.says("second separator").err.contains("--labels"));
}

#[test]
fn a_table_named_sif_is_read_by_its_header() {
    let header = "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tDATA\tPUBMED_ID\n";
    let data = rows(&EDGES, word, "{u}\tinteracts-with\t{v}\tReactome\t{id}");
    let sandbox = Sandbox::with("a.sif", format!("{header}{data}"));
    sandbox
        .run("index a.sif")
        .exits(0)
        .says("12 nodes, 17 edges");
}

#[test]
fn a_list_of_nodes_may_be_headed_by_the_edges_own_word() {
    let edges = format!("from_harbour,to_harbour\n{}", rows(&EDGES, word, "{u},{v}"));
    let sandbox = Sandbox::with("a.csv", edges);
    sandbox.write("nodes.txt", "Harbour\nn1\nlone\n");
    let ran = sandbox.run("index a.csv --nodes nodes.txt");
    ran.exits(0).says("13 nodes");
}

#[test]
fn a_header_without_data_is_no_edge() {
    run("index", "plant,visitor,site\n", "")
        .exits(2)
        .says("could be a header");
}

#[test]
fn a_missing_value_is_no_hub() {
    let table = format!("source,target\n{}", rows(&EDGES, word, "{u},{v}"));
    for rows in ["n1,?\nn2,?\n", "x,?\n?,y\nz,?\n", "?,n1\n"] {
        for missing in ["NULL", "N/A", "nan", "None", "\\N"] {
            let text = table.clone() + &rows.replace('?', missing);
            let cause = format!("line 19: `{missing}` could be a missing value");
            run("index", &text, "").exits(2).says(&cause);
            run("index", &text, "--bipartite apart")
                .exits(2)
                .says(&cause);
        }
    }
    let sif = Sandbox::with("a.sif", "a pp b\nb pp c\nc pp None\n");
    sif.run("index a.sif").exits(2).says("line 3: `None`");

    let gene = |node: usize| if node == 3 { "nan".into() } else { word(node) };
    let text = format!("source,target\n{}", rows(&EDGES, gene, "{u},{v}"));
    reads(&text, "", &expected(&EDGES, gene)).says("`nan` read as a node");
}

#[test]
fn rows_that_repeat_for_good_reason_keep_their_ends() {
    let visits = EDGES.map(|(u, v)| (u, 100 + v));
    for (header, pattern, edges) in [
        ("person,friend,place", "{u},{v},room{i}", &EDGES),
        ("plant,visitor,date", "{u},{v},2020-01-{i}", &visits),
        ("plant,visitor,record", "{u},{v},r{id}", &visits),
    ] {
        let text = format!(
            "{header},n\n{}",
            rows(&edges.repeat(3), word, &format!("{pattern},{{x}}"))
        );
        reads(&text, "", &expected(edges, word));
    }
}

#[test]
fn a_question_about_weights_names_their_column() {
    for rows in ["7,a,b\n9,b,a\n", "7,a,b\n0,b,c\n", "\"1,200\",a,b\n"] {
        let ran = run("index", &format!("Plant,node1,node2\n{rows}"), "--weighted");
        ran.exits(2).says("column Plant");
    }
}

#[test]
fn a_file_that_is_no_table_matches_no_format() {
    for text in [
        "nodes:\n  - id: a\n  - id: b\nedges:\n  - source: a\n    target: b\n",
        "This is a note about the data.\nIt was collected in 2019 by us.\nPlease cite.\n",
        "[grid]\nbuses=3\nlines=2\n",
        "@article{a,\n title={A b},\n author={C, D},\n year=2020\n}\n",
        "It was late.\n\"Well,\" she said, \"not so\nvery late.\" And they left the house.\nEnd\n",
    ] {
        let ran = run("index", text, "").exits(2).says("matches no format");
        assert!(!ran.err.contains("mend"), "{}", ran.err);
    }
}

/// Six plants and eleven visitors, each pair of which is seen at several of four sites.
fn sightings(header: &str, pattern: &str) -> (String, Edges) {
    let visits = Vec::from_iter((0..24).map(|row| (1 + row / 4, 101 + row * 5 % 11)));
    let at = |site: &str| rows(&visits, word, &pattern.replace("{site}", site));
    let data = ["North", "South", "East", "West"].map(at).concat();
    (format!("{header}\n{data}"), expected(&visits, word))
}

#[test]
fn the_ends_of_observations_are_not_their_few_sites() {
    let (text, visits) = sightings("plant,visitor,site", "{u},{v},{site}");
    reads(&text, "--header yes", &visits);
    let (text, _) = sightings("site,plant,visitor", "{site},{u},{v}");
    assert_eq!(advice(&text, "--header yes"), ["--columns plant,visitor"]);
}

#[test]
fn a_record_s_id_is_no_end() {
    let visits = Vec::from_iter((0..24).map(|row| (1 + row / 4, 101 + row * 5 % 11)));
    let text = "record,plant,visitor\n".to_owned() + &rows(&visits, word, "obs{i},{u},{v}");
    assert_eq!(advice(&text, "--header yes"), ["--columns plant,visitor"]);
}

#[test]
fn columns_that_describe_the_ends_are_not_proposed() {
    let meals = grouped(&EDGES, |[u, v], [a, b]| format!("C{a},C{b},n{u},n{v}"));
    let text = format!("class1,class2,consumer,resource\n{meals}");
    assert_eq!(
        advice(&text, "--header yes"),
        ["--columns consumer,resource"]
    );
}

#[test]
fn pairs_of_words_are_no_matrix() {
    let text =
        "the cat\ncat is\nis none\nnone of\nof the\nis unknown\nthe unknown\ncat .\nunknown .\n";
    for flags in ["", "--format edge-list"] {
        run("index", text, flags).exits(0).says("7 nodes, 9 edges");
    }
    let ran = run("index", "a,b\nb,NULL\nc,NULL\na,c\n", "");
    ran.exits(2).says("`NULL` could be a missing value");
}

#[test]
fn the_column_after_the_ends_is_the_weight_unless_it_may_be_a_category() {
    let text = "from,to,score,p\na,b,0.5,0.01\nb,c,0.5,0.02\nc,d,0.7,0.03\n";
    run("index", text, "--weighted")
        .exits(0)
        .says("columns from, to, score");
    let text = "from,to,month,seats\na,b,1,150\nb,c,1,90\nc,d,2,310\n".to_owned();
    assert_eq!(
        advice(&text, "--weighted"),
        ["--weight month", "--weight seats"]
    );
    let text = "from,to,km,built\n".to_owned() + &rows(&EDGES, word, "{u},{v},{x},199{w}");
    let ran = run("index", &text, "--weighted");
    ran.exits(0).says("columns from, to, km");
}

#[test]
fn a_missing_value_is_known_in_any_punctuation() {
    let table = format!("source,target\n{}", rows(&EDGES, word, "{u},{v}"));
    for missing in ["<null>", "[NULL]", "n.a.", "(blank)", "NaT", "--"] {
        let text = table.clone() + &"n1,?\nx,?\ny,?\n".replace('?', missing);
        let cause = format!("`{missing}` could be a missing value");
        run("index", &text, "").exits(2).says(&cause);
    }
}

#[test]
fn short_rows_get_no_advice_that_makes_a_node_of_a_number() {
    let grouped = "source target\nAnna Bert 2.5\n     Carl 1.5\nBert Carl 3.0\nCarl Dora 0.5\n";
    assert_eq!(advice(grouped, ""), [""; 0]);
    let counted = format!("12\n17\n{}", rows(&EDGES, number, "{u} {v}"));
    assert_eq!(advice(&counted, ""), ["--skip-rows 2"]);
}

#[test]
fn one_odd_first_row_leaves_a_file_a_table() {
    let text = format!("n1,n2,met at school\n{}", rows(&EDGES, word, "{u},{v}"));
    run("index", &text, "").exits(2).says("where line 1 has 3");
}
