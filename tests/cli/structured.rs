//! GraphML, GEXF, GML, Pajek and node-link JSON: each case stands for a kind of file.

use crate::sandbox::{Ran, Sandbox, assert_close, gzip, utf16, zip};

fn run(command: &str, content: impl AsRef<[u8]>, flags: &str) -> Ran {
    Sandbox::with("g", content).run(&format!("{command} g --component all {flags}"))
}

/// Checks the number of nodes, and the edges, as in `a-b b-c`.
#[track_caller]
pub fn reads(content: impl AsRef<[u8]>, flags: &str, n: usize, edges: &str) -> Ran {
    let listed = run("centrality", &content, flags).exits(0).rows();
    let mut found: Vec<String> = listed
        .iter()
        .map(|row| format!("{}-{}", row["u"], row["v"]))
        .collect();
    found.sort();
    assert_eq!(found.join(" "), edges);
    let ran = run("index", content, flags).exits(0);
    assert_eq!(ran.rows()[0]["n"], n.to_string());
    ran
}

/// Checks that a file is the path of three nodes with these weights.
#[track_caller]
pub fn weighs(content: &str, flags: &str, [first, second]: [f64; 2]) -> Ran {
    let list = format!("a b {first}\nb c {second}\n");
    let expected = run("index", list, "--weighted").exits(0).rows();
    let ran = run("index", content, &format!("--weighted {flags}")).exits(0);
    let expected = expected[0]["forest_index"].parse().unwrap();
    assert_close(&ran.rows()[0]["forest_index"], expected);
    ran
}

#[track_caller]
pub fn refused(content: &str, flags: &str, words: &str) -> Ran {
    run("index", content, flags).exits(2).says(words)
}

const NODES: &str = "<node id='a'/><node id='b'/><node id='c'/>";
const EDGES: &str = "<edge source='a' target='b'/><edge source='b' target='c'/>";
const PATH: &str = "a-b b-c";

fn graphml(keys: &str, body: &str) -> String {
    format!("<graphml xmlns='urn:g' xmlns:y='urn:y'>{keys}\n<graph>{body}</graph></graphml>")
}

/// The path, with these children in its two edges.
fn graphml_path(keys: &str, [first, second]: [&str; 2]) -> String {
    let edges = format!(
        "<edge id='7' source='a' target='b'>{first}</edge>\n\
         <edge id='8' source='b' target='c'>{second}</edge>"
    );
    graphml(keys, &format!("{NODES}{edges}"))
}

/// The path, with the ids 1 to 3 and these children in its nodes.
fn graphml_named([a, b, c]: [&str; 3]) -> String {
    let body = format!(
        "<node id='1'><data key='n'>{a}</data></node><node id='2'><data key='n'>{b}</data></node>\
         <node id='3'><data key='n'>{c}</data></node>\
         <edge source='1' target='2'/><edge source='2' target='3'/>"
    );
    graphml("<key id='n' for='node' attr.name='name'/>", &body)
}

fn gexf(attributes: &str, edges: &str) -> String {
    format!(
        "<gexf><graph><attributes class='edge'>{attributes}</attributes>\
         <nodes>{NODES}</nodes><edges>{edges}</edges></graph></gexf>"
    )
}

#[test]
fn nodes_are_declared_once_before_or_after_their_edges() {
    let file = graphml("", &format!("{EDGES}{NODES}<node id='d'/>"));
    reads(&file, "", 4, PATH).says("1 declared node without an edge");
    reads(&file, "--drop-unused-nodes", 3, PATH).says("without an edge dropped");
    reads(graphml("", EDGES), "", 3, PATH);
    refused(&file, "--bipartite apart", "leave out --bipartite");

    let stray = graphml("", &format!("{NODES}\n<edge source='a' target='x'/>"));
    refused(&stray, "", "line 3: an edge ends at `x`, and no node has");
    let twice = graphml("", &format!("{NODES}{EDGES}\n<node id='b'/>"));
    refused(
        &twice,
        "",
        "line 3: the id `b` is also that of the node on line 2",
    );
    refused(&graphml("", "<edge source='a'/>"), "", "has no `target`");
}

#[test]
fn names_are_printed_only_if_each_node_has_its_own() {
    let named = graphml_named(["<![CDATA[<A>]]>", "B&amp;&#233;", "\n  C\u{2028}\u{a0}D\n "]);
    reads(named, "", 3, "<A>-B&é B&é-C\u{2028}\u{a0}D").says("go by their names");
    reads(graphml_named(["é", "e\u{301}", "c"]), "", 3, "1-2 2-3").says("`e\u{301}` is repeated");
    reads(graphml_named(["a", "", "c"]), "", 3, "1-2 2-3").says("some have no name");
    let numbers = graphml_named(["7", "07", "8"]);
    reads(numbers, "--labels numbers", 3, "1-2 2-3");

    let drawn = graphml_named([
        "<y:ShapeNode><y:NodeLabel>a<y:LabelModel> </y:LabelModel></y:NodeLabel></y:ShapeNode>",
        "<y:List><y:Label><y:Label.Text>b</y:Label.Text></y:Label></y:List>",
        "<y:Label Text='c'/>",
    ]);
    reads(drawn, "", 3, PATH);
}

#[test]
fn weights_come_from_the_usual_attribute_or_the_named_one() {
    let keys = "<key id='w' for='edge' attr.name='weight'/><key id='k' attr.name='km'/>";
    let file = graphml_path(keys, ["<data key='w'> 2 </data>", "<data key='k'>5</data>"]);
    weighs(&file, "", [2.0, 1.0]).says("weights from `weight`, and 1 for 1 edge without");
    weighs(&file, "--weight km", [1.0, 5.0]);
    reads(&file, "", 3, PATH).says("`weight` ignored (--weighted reads weights)");
    reads(&file, "--min-weight 2", 3, "a-b");
    refused(&file, "--weighted --weight kn", "did you mean `km`");
    refused(&file, "--keep id,kn", "did you mean `km`");
    refused(&file, "--weighted --weight id", "id is not its weight");

    let unusual = graphml_path(keys, ["<data key='k'>5</data>", ""]);
    refused(&unusual, "--weighted", "no edge has a weight").says("with --weight: `km`\n");
    let key = "<key id='w' for='edge' attr.name='weight'><default>3</default></key>";
    let with_default = graphml_path(key, ["<data key='w'>2</data>", ""]);
    weighs(&with_default, "", [2.0, 3.0]);
    let negative = graphml_path(key, ["", "<data key='w'>-2</data>"]);
    refused(&negative, "--weighted", "line 3: the weight -2");
}

#[test]
fn graphml_structure_is_flattened_or_refused() {
    let nested = "<node id='a'><port name='p'/><graph><node id='b'/><node id='c'/>\
        <edge source='b' target='c'/></graph></node><edge source='a' sourceport='p' target='b'/>";
    reads(graphml("", nested), "", 3, PATH).says("1 group flattened");
    let two = format!("{NODES}{EDGES}</graph><graph>{NODES}<edge source='a' target='c'/>");
    reads(graphml("", &two), "", 3, PATH).says("the first of 2 graphs read");
    let prefixed = "<g:graphml xmlns:g='urn:g' xmlns:h='urn:g' xmlns:y='urn:y'><g:graph>\
        <g:edge source='a' target='b'/><h:edge source='b' target='c'/>\
        <y:edge source='a' target='c'/></g:graph></g:graphml>";
    reads(prefixed, "", 3, PATH);

    let with = |more: &str| graphml("", &format!("{NODES}{EDGES}{more}"));
    refused(&with("<hyperedge/>"), "", "line 2: this is a hyperedge");
    refused(&with("<locator/>"), "", "in another file");
    refused(&with(&format!("<more>{EDGES}</more>")), "", "no <edge> in");
    refused(&with("").repeat(2), "", "a second document");
}

#[test]
fn only_xmls_own_entities_are_replaced() {
    let doctype = "<?xml version='1.0'?><!-- x --><!DOCTYPE graphml [\
        <!ENTITY far SYSTEM 'beside.txt'><!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>\n";
    let unused = graphml_named(["a", "b", "c"]);
    reads(format!("{doctype}{unused}"), "", 3, PATH);
    for body in [
        graphml_named(["&far;", "b", "c"]),
        graphml_named(["&b;", "b", "c"]),
        graphml("", "<node id='&b;'/>"),
    ] {
        refused(&format!("{doctype}{body}"), "", "line 3: the entity `&");
    }
}

#[test]
fn nesting_and_declared_sizes_have_limits() {
    for deep in [
        graphml("", &"<node id='a'><graph>".repeat(50_000)),
        gexf("", &"<edges>".repeat(50_000)),
        "graph [ ".repeat(50_000),
        format!("{{\"graph\": {}", "[".repeat(50_000)),
    ] {
        refused(&deep, "", "nested more than 100 deep");
    }
    refused("*Vertices 999999999999\n*Edges\n1 2\n", "", "limits are");
    let long = format!("<node id='{}'/>", "x".repeat(5000));
    refused(&graphml("", &long), "", "longer than 4,096 bytes");
}

#[test]
fn gexf_has_weights_in_two_places_and_over_time() {
    let own = "<edge source='a' target='b' weight='2'/><edge source='b' target='c'/>";
    weighs(&gexf("", own), "", [2.0, 1.0]);
    refused(&gexf("", EDGES), "--weighted", "no edge has a weight");

    let declared = "<attribute id='0' title='Weight'/>\
        <attribute id='1' title='flow'><default>4</default></attribute>";
    let edges = "<edge source='a' target='b' weight='2'><attvalues>\
        <attvalue for='0' value='2.0'/><attvalue for='1' value='6'/></attvalues></edge>\
        <edge source='b' target='c' start='1'><attvalues>\
        <attvalue for='0' value='3' end='2'/><attvalue for='0' value='5'/></attvalues></edge>";
    let file = gexf(declared, edges);
    weighs(&file, "--weight flow", [6.0, 4.0]).says("times ignored");
    refused(&file, "--weighted", "the weights 3 and 5");
    weighs(&file, "--repeats sum", [2.0, 8.0]);

    let hierarchy = format!(
        "<gexf><graph><nodes><node id='g'><nodes>{NODES}</nodes><edges>{EDGES}</edges></node>\
         </nodes></graph></gexf>"
    );
    reads(hierarchy, "", 4, PATH).says("1 group flattened");
}

#[test]
fn gml_has_comments_entities_and_nested_lists() {
    let file = "# made by hand\nCreator \"x\"\nVersion 1\ngraph\n[ directed 1 # node [ id 9 ]\n\
        edge [ source 01 target 2 value 2 graphics [ source 3 weight 9 ] ]\n\
        edge [ source 2 target 1 value 2 ] edge [ source 2 target C value 0.5E1 ]\n\
        node [ id 1 label \"a&quot;&eacute;\" note \"two\n] lines\" graphics [ id 5 ] ]\n\
        node [ id 2 label \"b # &\" ] node [ id \"C\" label \"c\\\" ] ]";
    reads(file, "", 3, "a\"é-b # & b # &-c\\").says("1 repeat");
    weighs(file, "", [2.0, 5.0]);

    let path = "node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]";
    reads(format!("graph [ {path} node [ ] ]"), "", 3, "1-2");
    reads(format!("My own net\ngraph [ {path} ]"), "", 2, "1-2").says("1 line above the graph");
    reads(format!("graph [ {path} ] graph [ ]"), "", 2, "1-2").says("the first of 2");
    for (tail, words) in [
        ("] edge [ source 2 target 1 ]", "line 2: this edge is not"),
        ("edge [ source 1 ] ]", "line 2: this edge lacks"),
        ("edge [ source 1 source 2 target 1 ] ]", "a second `source`"),
        ("label \"a \\\"b\\\"\" ]", "&quot;"),
        ("] ]", "`]` stands where GML has a key"),
        ("", "cut short"),
    ] {
        refused(&format!("graph [ {path}\n{tail}"), "", words);
    }
    refused("Creator \"x\"\nVersion 1\n", "", "cut short");
}

#[test]
fn pajek_lists_its_edges_in_many_ways() {
    let vertices = "A title\n% note\n*Network n\n*Vertices 3\n1 \"a\" 0.1 0.2\n3 c box\n2 b\n";
    for edges in [
        "*Edges\n1 2\n2 3\n",
        "*Arcs\n*arcs\n1 2 1 c Blue\n2 1\n*EDGES 1\n3\t2 % note\n",
        "*Edgeslist\n2 1 3\n3\n",
        "*Arcslist\n1 2\n3 2\n",
        "*Matrix\n0 1 0\n0 0\n0\n0 1 0.0\n",
        "*Edges\n1 2 1 [1-3, 5]\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n",
    ] {
        reads(format!("{vertices}{edges}"), "", 3, PATH);
    }
    let relations = format!("{vertices}*Arcs :1 \"x\"\n1 2 2 w 9\n*Arcs\n2: 2 3 w 7\n");
    weighs(&relations, "", [2.0, 1.0]).says("2 relations merged");
    weighs(
        "*Vertices 3\n*Matrix\n0 2 0\n2 0 3\n0 3 0\n",
        "",
        [2.0, 3.0],
    );
    let project = format!("{vertices}*Edges\n1 2\n2 3\n*Network m\n*Vertices 3\n*Edges\n1 3\n");
    reads(project, "", 3, PATH).says("the first of 2 graphs");

    reads("*Vertices 4\n2 b\n*Edges\n1 2\n", "", 4, "1-2");
    reads("*Vertices 2\n0 A a 0 0\n1 B\n*Edges\n0 1\n", "", 2, "A a-B");
    reads(
        "*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0\n",
        "",
        5,
        "1-3 1-5 2-4",
    );
    reads("*Vertices 3 1\n*Edges\n1 2\n1 3\n", "", 3, "1-2 1-3");
}

#[test]
fn pajek_that_does_not_add_up_is_refused() {
    for (file, words) in [
        ("*Vertices 3\n1 a\n2 b\n", "line 1: no *Edges"),
        ("*Vertices 3\n1 \"a\n", "line 2: a quote does not close"),
        ("*Vertices 3\n*Edges\n1 2\n2", "line 4: an edge needs two"),
        ("*Vertices 3\n*Edges 3\n1 2\n2 3\n", "3 edges declared, 2"),
        ("*Vertices 2\n*Matrix\n0 1\n1", "4 matrix entries declared"),
        ("*Vertices 3\n*Edges\n0 1\n", "line 3: an edge ends at `0`"),
        ("*Vertices 3\n0 a\n*Edges\n1 2\n", "line 2: this vertex is"),
        ("*Vertices 2\n1 a\n1 b\n*Edges\n1 2\n", "line 3: the id `1`"),
        ("*Vertices 4 2\n*Edges\n1 2\n", "of one mode"),
        ("*Edges\n1 2\n*Vertices 2\n", "line 1: *Edges does not"),
        ("*Vertices 2\n*Edges\n1 2\n*Events\n", "`*Events` is not"),
    ] {
        refused(file, "", words);
    }
}

fn node_link(nodes: &str, links: &[(&str, &str)]) -> String {
    let link = |(u, v): &(&str, &str)| format!("\n{{\"source\": {u}, \"target\": {v}}}");
    let links: Vec<String> = links.iter().map(link).collect();
    format!("{{\"nodes\": [{nodes}], \"links\": [{}]}}", links.join(","))
}

#[test]
fn json_ids_keep_their_types() {
    let nodes = r#"{"id": 1, "x": NaN}, {"id": "1"}, {"id": [0, 1], "y": -Infinity}"#;
    let mixed = node_link(nodes, &[("1.0", "\"1\""), ("[0,1]", "1")]);
    reads(mixed, "", 3, "\"1\"-1 1-[0,1]").says("are two nodes");
    let slip = node_link(r#"{"id": 1}, {"id": 2}"#, &[("\"1\"", "2")]);
    refused(&slip, "", "line 2: an edge ends at \"1\", which is not");

    let huge = ["18446744073709551616", "18446744073709551617"];
    let file = node_link(&huge.join(","), &[(huge[0], huge[1])]);
    reads(file, "", 2, &huge.join("-"));
    let edges_first = r#"{"edges": [{"source": "a", "target": "b", "weight": 2, "key": 0},
        {"source": "c", "target": "b", "weight": null}],
        "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}]}"#;
    weighs(edges_first, "", [2.0, 1.0]);
}

#[test]
fn json_links_go_by_position_only_where_they_cannot_be_ids() {
    let named = r#"{"name": "b"}, {"name": "a"}, {"name": "c"}"#;
    let by_position = [("0", "1"), ("0", "2")];
    reads(node_link(named, &by_position), "", 3, PATH).says("count the nodes from 0");
    let with_ids = named.replace("name", "id");
    reads(node_link(&with_ids, &by_position), "", 3, PATH);
    reads(node_link("{}, {}, {}", &by_position), "", 3, "0-1 0-2");
    let by_name = [("\"a\"", "\"b\""), ("{\"name\": \"c\"}", "\"b\"")];
    reads(node_link(named, &by_name), "", 3, PATH);

    let shuffled = r#"{"id": 2}, {"id": 0}, {"id": 1}"#;
    reads(node_link(shuffled, &by_position), "", 3, "0-1 0-2");
    let from_one = node_link(r#"{"id": 1}, {"id": 2}, {"id": 3}"#, &by_position);
    let ran = refused(&from_one, "", "by id, or by position").says("--links positions");
    assert!(!ran.err.contains("--links ids"));
    reads(&from_one, "--links positions", 3, "1-2 1-3");
    refused(&from_one, "--links ids", "no node has that id");
}

#[test]
fn json_links_that_may_be_ids_or_positions_follow_the_option() {
    let file = node_link("2, 0, 1", &[("0", "1"), ("0", "2")]);
    reads(&file, "", 3, "0-1 0-2").says("links name ids (if they count from 0, give --links");
    let from_networkx_1 = file.replacen('{', "{\"graph\": [],", 1);
    refused(&from_networkx_1, "", "--links positions").says("--links ids");
    reads(&from_networkx_1, "--links ids", 3, "0-1 0-2");
    reads(&from_networkx_1, "--links positions", 3, "0-2 1-2");

    let beyond = node_link("1, 2", &[("1", "2")]);
    refused(&beyond, "--links positions", "line 2: `2` is no position");
    refused("1 2\n", "--links ids", "no use for --links");
}

#[test]
fn weights_are_read_as_their_writers_spell_them() {
    let key = "<key id='w' for='edge' attr.name='weight'/>";
    let data = [
        "<data key='w'>0x1.4p+1</data>",
        "<data key='w'>0x1p-2</data>",
    ];
    weighs(&graphml_path(key, data), "", [2.5, 0.25]);
    let gml = "graph [ edge [ source 1 target 2 weight NP.FLOAT64(2.5) ]\n\
        edge [ source 2 target 3 weight NP.FLOAT32(25E-02) ] ]";
    weighs(gml, "", [2.5, 0.25]);
    let json = r#"{"links": [{"source": 0, "target": 1, "id": 0, "data": {"weight": "2.5"}},
        {"source": 1, "target": 2, "id": 1, "data": null}]}"#;
    weighs(json, "", [2.5, 1.0]);
}

#[test]
fn two_attributes_that_differ_on_an_edge_are_asked_about() {
    let in_gexf = gexf(
        "<attribute id='w' title='weight'/>",
        "<edge source='a' target='b' weight='4'><attvalues><attvalue for='w' value='2'/>\
         </attvalues></edge><edge source='b' target='c' weight='3'/>",
    );
    let keys = "<key id='d0' attr.name='Weight'/><key id='d1' attr.name='weight'/>";
    let data = [
        "<data key='d0'>2</data><data key='d1'>4</data>",
        "<data key='d1'>3</data>",
    ];
    let in_json = r#"{"links": [{"source": 0, "target": 1, "weight": 2, "data": {"weight": 4}},
        {"source": 1, "target": 2, "data": {"weight": 3}}]}"#;
    for (file, first, second) in [
        (in_gexf.as_str(), "w.weight", "edge.weight"),
        (&graphml_path(keys, data), "d0.Weight", "d1.weight"),
        (in_json, "edge.weight", "data.weight"),
    ] {
        let advice = format!("for 2, give --weight {first}; for 4, give --weight {second}");
        refused(file, "--weighted --repeats sum", &advice);
        weighs(file, &format!("--weight {first}"), [2.0, 1.0]);
        weighs(file, &format!("--weight {second}"), [4.0, 3.0]);
        reads(
            file,
            "--repeats count",
            3,
            if file == in_json { "0-1 1-2" } else { PATH },
        );
    }

    // NetworkX declares a key for the whole numbers, and one for the others.
    let by_type = ["<data key='d0'>2</data>", "<data key='d1'>0.5</data>"];
    let keys = keys.replace("Weight", "weight");
    weighs(&graphml_path(&keys, by_type), "", [2.0, 0.5]);
}

#[test]
fn gephi_s_ids_run_to_the_end_of_their_lines() {
    let ids = ["New York City", "#1 [old] Main St", "New Delhi"];
    let nodes = ids.map(|id| format!("node\n[\nid {id}\n]\n")).concat();
    let edge = |u: &str, v: &str| format!("edge\n[\nid {u} to {v}\nsource {u}\ntarget {v}\n]\n");
    let edges = edge(ids[0], ids[1]) + &edge(ids[0], ids[2]);
    let file = format!("graph\n[\nCreator \"Gephi\"\n{nodes}{edges}]\n");
    let expected = "#1 [old] Main St-New York City New Delhi-New York City";
    reads(file, "", 3, expected);

    let rewritten = "Creator \"Gephi\" graph [\nnode [ id 1 label \"a\"\n]\nnode [ id 2 ]\n\
        edge [ source 1 target 2 ]\n]";
    reads(rewritten, "", 2, "1-2");
}

#[test]
fn a_minus_in_pajek_is_part_of_a_declared_number_or_else_a_negative_tie() {
    let vertices = "*Vertices 3\n-7 a\n7 b\n-90000000000 c\n";
    for edges in [
        "*Edges\n-7 7 2\n7 -90000000000\n",
        "*Arcslist\n7 -7 -90000000000\n",
    ] {
        reads(format!("{vertices}{edges}"), "", 3, PATH);
    }
    let signed = "*Vertices 3\n*Arcslist\n2 1 -3\n";
    reads(signed, "", 3, "1-2 2-3");
    reads(signed, "--min-weight 1", 3, "1-2");
    refused(
        "*Vertices 3\n*Edges\n1 -2\n",
        "",
        "line 3: an edge ends at `-2`",
    );
}

#[test]
fn other_markup_and_json_is_named() {
    let link = r#"{"source": 1, "target": 2}"#;
    let both = format!(r#"{{"links": [{link}], "edges": [{link}]}}"#);
    for (file, words) in [
        ("<!-- x -->\n<html><p>502<br></html>", "a web page"),
        ("HTTP/1.1 404\n\n<!DOCTYPE html>\n<p>a b", "a web page"),
        ("<Error><Code>No such key</Code></Error>", "server's error"),
        ("<graph xmlns=\"urn:XGMML\">\n<node/>", "this is XGMML;"),
        ("<?xml version='1.0'?><rss/>", "neither GraphML nor GEXF"),
        (
            "<network xmlns=\"http://sndlib.zib.de/network\"/>",
            "SNDlib",
        ),
        (r#"{"network": {"items": [], "links": []}}"#, "VOSviewer"),
        (r#"{"message": "Not Found"}"#, "(`Not Found`)"),
        (r#"{"nodes": [], "adjacency": []}"#, "adjacency JSON"),
        (r#"{"id": 1, "children": [{"id": 2}]}"#, "a tree"),
        (r#"{"elements": {"nodes": []}}"#, "Cytoscape.js"),
        (r#"{"edges": [{"data": {"source": 1}}]}"#, "Cytoscape.js"),
        (r#"[{"CXVersion": "2.0"}]"#, "CX"),
        (r#"{"graph": {"nodes": {}, "edges": []}}"#, "JGF"),
        (r#"{"a": ["b", "c"]}"#, "not node-link data"),
        ("{\"a\": 1,\n'b': 2}", "line 2: not valid JSON"),
        (&format!("[{link}]"), "a JSON list of edges"),
        (&format!("{link}\n{link}"), "line 2: more follows"),
        (&both, "both `links` and `edges`"),
    ] {
        refused(file, "", words);
    }
}

#[test]
fn an_edge_list_stays_one_whatever_its_name_or_first_labels() {
    for (name, list) in [
        ("x.net", "1 2\n2 3\n"),
        ("x.gml", "graph node\nnode edge\n"),
        ("x.json", "[ a\na ]\n"),
        ("x.net", "* network\nnetwork vertices\n"),
        ("x.gml", "version 1\nversion 2\n"),
        ("x.gml", "a graph\ngraph [\n"),
        ("x.graphml", "<a> <b>\n<b> <c>\n"),
    ] {
        let ran = Sandbox::with(name, list).run(&format!("index {name}"));
        let rows = ran.exits(0).says("edge-list").rows();
        assert_eq!([&rows[0]["n"], &rows[0]["m"]], ["3", "2"], "{list}");
    }
}

#[test]
fn they_are_read_packed_in_utf16_and_on_one_long_line() {
    let file = graphml_named(["a", "b", "c"]);
    reads(gzip(file.as_bytes()), "", 3, PATH).says("graphml");
    reads(zip(&[("README", "x"), ("a.xml", &file)]), "", 3, PATH);
    reads(utf16(&file), "--format graphml", 3, PATH);
    refused(&file, "--format gexf", "does not open with <gexf>");
    refused(&file, "--columns 1,2", "no use for --columns");
    let long = graphml("", &format!("{EDGES}<!--{}-->", "x".repeat(17 << 20)));
    run("index", long, "").exits(0).says("3 nodes, 2 edges");
}
