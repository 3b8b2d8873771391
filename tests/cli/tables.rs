//! Which columns of a table are the ends and the weight, what a refusal advises, and what labels
//! undergo.

use std::collections::BTreeSet;

use crate::sandbox::{KITE, Ran, Sandbox};

/// Two rings of six nodes, joined by three spokes, with a chord in each.
#[rustfmt::skip]
pub const EDGES: [(usize, usize); 17] = [
    (1, 2), (1, 3), (1, 6), (1, 7), (2, 3), (3, 4), (3, 9), (4, 5), (5, 6), (5, 11), (7, 8),
    (7, 12), (8, 9), (8, 10), (9, 10), (10, 11), (11, 12),
];

pub type Edges = BTreeSet<[String; 2]>;

pub fn number(node: usize) -> String {
    node.to_string()
}

pub fn word(node: usize) -> String {
    format!("n{node}")
}

/// A row for each edge, from a pattern in which `{u}` and `{v}` are its ends, `{i}` counts from 0,
/// `{id}` from 5000, `{w}` is a small whole weight and `{x}` a fraction.
pub fn rows(edges: &[(usize, usize)], label: fn(usize) -> String, pattern: &str) -> String {
    let mut text = String::new();
    for (index, &(u, v)) in edges.iter().enumerate() {
        text += &pattern
            .replace("{u}", &label(u))
            .replace("{v}", &label(v))
            .replace("{i}", &index.to_string())
            .replace("{id}", &(5000 + index).to_string())
            .replace("{w}", &(1 + index * index % 3).to_string())
            .replace("{x}", &format!("{}.5", index % 4));
        text.push('\n');
    }
    text
}

pub fn expected(edges: &[(usize, usize)], label: fn(usize) -> String) -> Edges {
    edges
        .iter()
        .map(|&(u, v)| sorted(label(u), label(v)))
        .collect()
}

fn sorted(u: String, v: String) -> [String; 2] {
    let mut ends = [u, v];
    ends.sort();
    ends
}

pub fn run(command: &str, text: &str, flags: &str) -> Ran {
    Sandbox::with("a.txt", text).run(&format!("{command} a.txt --component all {flags}"))
}

#[track_caller]
pub fn reads(text: &str, flags: &str, edges: &Edges) -> Ran {
    let ran = run("centrality", text, flags);
    assert_eq!(ran.code, Some(0), "{text}\n{}", ran.err);
    assert_eq!(&edges_of(&ran), edges, "{text}");
    ran
}

/// The edges that `centrality` printed.
pub fn edges_of(ran: &Ran) -> Edges {
    let ends = |row: &crate::sandbox::Row| sorted(row["u"].clone(), row["v"].clone());
    ran.rows().iter().map(ends).collect()
}

/// The options that a refusal proposes, likeliest first.
#[track_caller]
pub fn advice(text: &str, flags: &str) -> Vec<String> {
    proposals(&run("index", text, flags).exits(2))
}

pub fn proposals(ran: &Ran) -> Vec<String> {
    let message = ran.err.lines().next().unwrap();
    let proposals = message.split(", give ").skip(1);
    proposals
        .map(|rest| rest.split(';').next().unwrap().to_owned())
        .collect()
}

#[test]
fn names_in_pairs_find_the_ends_behind_an_id() {
    for (header, pattern, taken) in [
        (
            "UID,From Bus,To Bus,R",
            "A{i},{u},{v},{x}",
            "From Bus, To Bus",
        ),
        ("link_id,a_node,b_node", "{i},{u},{v}", "a_node, b_node"),
        ("fid,start,end", "{i},{u},{v}", "start, end"),
        ("name,kv,bus0,bus1", "L{i},380,{u},{v}", "bus0, bus1"),
        (
            "zone,toNode,x,fromNode",
            "{w},{v},{x},{u}",
            "fromNode, toNode",
        ),
        (
            "subject,predicate,object",
            "{u},knows,{v}",
            "subject, object",
        ),
        ("LINK,A,B,a0,a1", "{i},{u},{v},{w},0", "A, B"),
        (
            "#Pair ID,Gene A,Gene B,Score",
            "{id},{u},{v},-",
            "Gene A, Gene B",
        ),
    ] {
        for label in [number, word] {
            let text = format!("{header}\n{}", rows(&EDGES, label, pattern));
            reads(&text, "", &expected(&EDGES, label)).says(&format!("columns {taken};"));
        }
    }
}

#[test]
fn values_alone_decide_where_nothing_else_can_be_the_ends() {
    for pattern in [
        "{i},{u},{v}",
        "{x},{u},{v}",
        "{u},{x},{v}",
        "{i},{u},{v},ac,{x}",
    ] {
        reads(&rows(&EDGES, word, pattern), "", &expected(&EDGES, word));
    }
    let text = format!(",0,1,2\n{}", rows(&EDGES, number, "{i},{x},{u},{v}"));
    reads(&text, "", &expected(&EDGES, number)).says("columns 3, 4");
}

#[test]
fn a_doubt_shows_the_rows_and_its_likeliest_choice_is_right() {
    for (header, pattern, label) in [
        ("", "{i},{u},{v}", number as fn(usize) -> String),
        ("", "{id} {u} {v} {x}", number),
        ("", "{w},{u},{v}", number),
        ("", "{u} binds {v}", word),
        ("", "{u} -> {v}", number),
        ("hours,person,friend\n", "{w},{u},{v}", word),
    ] {
        let text = header.to_owned() + &rows(&EDGES, label, pattern);
        run("index", &text, "")
            .exits(2)
            .says(&format!("[{}]", label(2)));
        reads(&text, &advice(&text, "")[0], &expected(&EDGES, label));
    }
}

#[test]
fn two_named_pairs_that_are_two_graphs_are_asked_about() {
    let row = |&(u, v): &(usize, usize)| format!("x,{},{},{u},{v}\n", u % 5, (u + 1) % 5);
    let text = "note,from_zone,to_zone,from_bus,to_bus\n".to_owned();
    let text = text + &EDGES.iter().map(row).collect::<String>();
    assert_eq!(
        advice(&text, ""),
        ["--columns from_bus,to_bus", "--columns from_zone,to_zone"]
    );
}

#[test]
fn trees_stars_and_bipartite_lists_keep_their_first_two_columns() {
    let tree: Vec<_> = (2..20).map(|child| (child, child / 2)).collect();
    let star: Vec<_> = (2..20).map(|leaf| (leaf, 1)).collect();
    let ring: Vec<_> = (1..20).map(|node| (node, node % 19 + 1)).collect();
    let two_mode: Vec<_> = (0..24)
        .map(|row| (1 + row / 3, 101 + row * 5 % 7))
        .collect();
    for edges in [tree, star, ring, two_mode] {
        for extra in ["{w}", "{x}", "{i}", "1{id}00000", "{w} 1999"] {
            for pattern in [
                format!("{{u}} {{v}} {extra}"),
                format!("{{v}} {{u}} {extra}"),
            ] {
                reads(
                    &rows(&edges, number, &pattern),
                    "",
                    &expected(&edges, number),
                );
            }
        }
    }
}

#[test]
fn the_weight_is_never_an_id() {
    let weighted = run("index", &rows(&EDGES, word, "{u},{v},{x}"), "--weighted").exits(0);
    for (header, pattern) in [
        (
            "node1,node2,node1_id,node2_id,fusion,combined_score",
            "{u},{v},{id},{id},0,{x}",
        ),
        ("source,target,line_id,length", "{u},{v},{id},{x}"),
        ("length,from,to,no", "{x},{u},{v},{i}"),
    ] {
        let text = format!("{header}\n{}", rows(&EDGES, word, pattern));
        assert_eq!(run("index", &text, "--weighted").exits(0).out, weighted.out);
    }
    let text = format!(
        "id,from_bus,to_bus,r,x\n{}",
        rows(&EDGES, word, "{i},{u},{v},{w},{x}")
    );
    assert_eq!(advice(&text, "--weighted"), ["--weight r", "--weight x"]);
    assert_eq!(
        run("index", &text, "--weighted --weight x").exits(0).out,
        weighted.out
    );
    run("index", &text, "--weight x")
        .exits(2)
        .says("add --weighted or --min-weight");
}

#[test]
fn rows_that_are_no_edges_get_no_advice_that_would_make_them_so() {
    let two_words = rows(&EDGES, |node| format!("Upper N{node}"), "{u} {v} {}");
    let some_with_two = rows(
        &EDGES,
        |node| "New ".repeat(node % 2) + &word(node),
        "{u} {v}",
    );
    let arrays = "1,1,2,3,3,4,5\n2,3,3,4,5,5,6\n".to_owned();
    let joined = format!(
        "SUID,interaction,name\n{}",
        rows(&EDGES, word, "{id},pp,{u} (pp) {v}")
    );
    let colons = "1: 2 3\n2: 1 3\n3: 1 2\n".to_owned();
    for text in [two_words, some_with_two, arrays, joined, colons] {
        assert_eq!(advice(&text, ""), [""; 0], "{text}");
    }
}

#[test]
fn adjacency_lists_are_told_from_metis_and_from_tables() {
    let ragged = "a;b;c\nb;c\nc;a;b;d\nd;c;e\ne;d\n";
    let equal = "a,b,c\nb,c,d\nc,d,e\nd,e,a\ne,a,b\n";
    for (text, edges) in [(ragged, 5), (equal, 10)] {
        assert_eq!(advice(text, ""), ["--format adjacency-list"]);
        let ran = run("index", text, "--format adjacency-list").exits(0);
        assert_eq!(ran.rows()[0]["m"], edges.to_string());
    }
    let metis_ring = "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n";
    assert_eq!(advice(metis_ring, ""), ["--format metis"]);
}

#[test]
fn pandas_s_numbered_header_is_asked_about_or_noticed() {
    let from_100 = |node: usize| (100 + node).to_string();
    let text = format!("0,1\n{}", rows(&EDGES, from_100, "{u},{v}"));
    reads(&text, &advice(&text, "")[0], &expected(&EDGES, from_100));
    run("index", "0,1\n0,2\n2,3\n", "")
        .exits(0)
        .says("if it is pandas's header");
}

#[test]
fn columns_go_by_name_in_a_comment_and_after_skipped_rows() {
    let data = rows(&EDGES, word, "x,{u},{v}");
    for (top, flags) in [
        ("#note,person,friend\n", ""),
        (
            "A title, with a comma\nnote,person,friend\n",
            "--skip-rows 1",
        ),
        ("A title\nnote,person,friend\n", "--skip-rows 2"),
    ] {
        let flags = format!("{flags} --columns person,friend");
        reads(&format!("{top}{data}"), &flags, &expected(&EDGES, word));
    }
}

#[test]
fn a_label_keeps_its_no_break_space_and_has_its_accents_composed() {
    let path = |labels: [&str; 3]| -> Edges {
        let [a, b, c] = labels.map(str::to_owned);
        [sorted(a, b.clone()), sorted(b, c)].into()
    };
    reads(
        "a b\u{a0}1\nb\u{a0}1 c\n",
        "",
        &path(["a", "b\u{a0}1", "c"]),
    );
    reads("a\u{a0}b\nb\u{a0}c\n", "", &path(["a", "b", "c"]));
    reads(
        "a,Zoe\u{308}\u{a0}\nZo\u{eb},c\n",
        "",
        &path(["a", "Zo\u{eb}", "c"]),
    );
}

#[test]
fn labels_that_look_alike_stay_apart_with_a_notice() {
    for [one, other] in [["Ann", "ann"], ["A1", "Ａ１"], ["St  Paul", "St Paul"]] {
        let ran = run("index", &format!("x\t{one}\nx\t{other}\n"), "").exits(0);
        let ran = ran.says(&format!("`{one}` and `{other}` look alike"));
        assert_eq!(ran.rows()[0]["n"], "3");
    }
    assert!(
        !run("index", "x,Ann\nx,Anna\n", "")
            .exits(0)
            .err
            .contains("look alike")
    );
}

#[test]
fn konect_s_parallel_edges_add_up() {
    let parallel = run("index", "% sym positive\n1 2\n2 1 2\n2 3\n", "--weighted").exits(0);
    assert_eq!(
        parallel.out,
        run("index", "1 2 3\n2 3 1\n", "--weighted").exits(0).out
    );
}

#[test]
fn a_file_of_nodes_adds_the_isolated_ones() {
    for nodes in [
        "8\n9\n",
        "id\n1\n2\n3\n4\n5\n8\n9\n",
        "Label,Id\nan ant,1\na bee,2\nhare,8\nibis,9\n",
        ",bus\n0,1\n1,2\n2,3\n3,4\n4,5\n5,8\n6,9\n",
    ] {
        let sandbox = Sandbox::with("a.txt", KITE);
        sandbox.write("nodes.csv", nodes);
        let ran = sandbox.run("index a.txt --nodes nodes.csv").exits(0);
        let ran = ran.says("2 isolated nodes from nodes.csv, the first `8`");
        assert_eq!(ran.rows()[0]["n"], "7", "{nodes}");
    }
    let sandbox = Sandbox::with("a.txt", KITE);
    sandbox.write("nodes.csv", "name,colour\nant,red\n");
    sandbox
        .run("index a.txt --nodes nodes.csv")
        .exits(2)
        .says("nodes.csv: no column");
}

#[test]
fn a_threshold_drops_light_edges_and_keeps_their_ends() {
    let text = "a b 2\nb c 0.7\nc d -1\nd e 0\ne f 0.69\n";
    let lone = "d d 1\ne e 1\nf f 1\n";
    for flags in ["", "--weighted"] {
        let ran = run("index", text, &format!("{flags} --min-weight 0.7")).exits(0);
        let ran = ran.says("3 edges lighter than 0.7 dropped");
        assert_eq!(
            ran.out,
            run("index", &format!("a b 2\nb c 0.7\n{lone}"), flags)
                .exits(0)
                .out
        );
    }
    run("index", text, "--min-weight 5")
        .exits(2)
        .says("lower --min-weight");
    run("index", text, "--weighted --min-weight -0.5")
        .exits(2)
        .says("d – e: the weight 0");
}

const GRID: &str = "UID,From,To,k\nA1,1,2,x\nA2,2,3,x\nA3,1,3,x\nB1,3,4,y\nB2,4,3,y\nC1,8,9,z\n";

#[test]
fn kept_columns_follow_their_edges_into_the_output() {
    let sandbox = Sandbox::with("a.csv", GRID);
    let attack = sandbox.run("attack a.csv -k 1 --keep uid,k").exits(0);
    let attack = attack.prints("k,u,v,gain,delta,UID,kept_k\n1,3,4,");
    assert!(attack.out.ends_with(",B1;B2,y\n"), "{}", attack.out);
    assert_eq!(
        sandbox.run("centrality a.csv --keep 1").exits(0).rows()[1]["UID"],
        "A3"
    );
    sandbox
        .run("attack a.csv -k 1 --keep uuid")
        .exits(2)
        .says("did you mean `UID`");
}

#[test]
fn a_spec_keeps_columns_and_finds_its_nodes_beside_it() {
    let spec = "[[graph]]\nname = 'grid'\nfile = 'a.csv'\nkeep = ['UID']\nnodes = 'nodes.txt'\n\
        [[experiment]]\ndatasets = ['grid', 'karate-club']\nstrategies = 'greedy'\nk = 2\n";
    let sandbox = Sandbox::with("specs/a.toml", spec);
    sandbox.write("specs/a.csv", GRID);
    sandbox.write("specs/nodes.txt", "20\n");
    sandbox
        .run("run specs/a.toml")
        .exits(0)
        .says("grid: 7 nodes");
    sandbox.write("specs/a.csv", GRID.replace("C1", "C7"));
    sandbox
        .run("run specs/a.toml")
        .exits(0)
        .says("0 cells computed");
    sandbox.run("report specs/a.toml").exits(0);
    let edges = sandbox.rows("out/results/a/edges.csv");
    let kept: Vec<&str> = edges.iter().map(|row| row["UID"].as_str()).collect();
    assert_eq!(kept, ["C7", "B1;B2", "", ""]);
}

#[test]
fn the_dialect_is_that_under_which_the_rows_agree() {
    for (header, pattern) in [
        ("id,wkt,bus0,bus1", "L{i},'LINE({i} 1,2 {w})',{u},{v}"),
        ("id,tags,bus0,bus1", r#"L{i},'"a"=>"b, c"',{u},{v}"#),
        ("id,note,bus0,bus1", r#"L{i},"the \"old\", {i}",{u},{v}"#),
        ("id,note,bus0,bus1", r"L{i},north\, {i},{u},{v}"),
        ("l_id#v_id_1#v_id_2#operator", "{id}#{u}#{v}#South, East"),
    ] {
        let text = format!("{header}\n{}", rows(&EDGES, number, pattern));
        reads(&text, "", &expected(&EDGES, number));
    }
    let late = "from,to\n".to_owned() + &"a,b\n".repeat(30_000) + "b,'c, d'\n";
    let path = [["a", "b"], ["b", "c, d"]].map(|ends| ends.map(String::from));
    reads(&late, "", &path.into());
}
