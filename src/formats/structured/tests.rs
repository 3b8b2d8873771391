//! Random graphs with awkward names, written in each format, must read back as they were.

use proptest::prelude::*;
use serde_json::json;

use crate::formats::archive::Named;
use crate::formats::options::ReadOptions;
use crate::graph::Graph;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::testing::{graphs, seeded};

const AWKWARD: [&str; 10] = [
    "a \"b\" c",
    "<&amp;>",
    "no\u{a0}break",
    "line\u{2028}and\u{85}more",
    "] # % [",
    "back\\",
    "*Edges",
    "NaN",
    "é中🙂",
    " padded ",
];

/// A graph with its nodes numbered from 1.
struct Plan {
    names: Vec<String>,
    edges: Vec<(usize, usize, f64)>,
    edges_come_first: bool,
}

impl Plan {
    fn new(graph: &Graph, shift: usize) -> Self {
        let name = |node: usize| {
            let stem = AWKWARD[(node + shift) % AWKWARD.len()];
            stem.repeat(1 + node / AWKWARD.len())
        };
        let edge = |edge: usize| {
            let (u, v) = graph.endpoints(edge);
            (v + 1, u + 1, graph.weight(edge))
        };
        Self {
            names: (0..graph.node_count()).map(name).collect(),
            edges: (0..graph.edge_count()).map(edge).collect(),
            edges_come_first: shift.is_multiple_of(2),
        }
    }

    fn graph(&self) -> Graph {
        let name = |node: usize| self.names[node - 1].clone();
        let edges = self.edges.iter().map(|&(u, v, w)| (name(u), name(v), w));
        let loops = self
            .names
            .iter()
            .map(|name| (name.clone(), name.clone(), 1.0));
        Graph::from_weighted_edges(edges.chain(loops)).unwrap()
    }

    fn nodes(&self, write: impl Fn(usize, &str) -> String) -> Vec<String> {
        let numbered = (1..).zip(&self.names);
        numbered.map(|(id, name)| write(id, name)).collect()
    }

    fn edges(&self, write: impl Fn(usize, usize, f64) -> String) -> Vec<String> {
        self.edges.iter().map(|&(u, v, w)| write(u, v, w)).collect()
    }

    fn in_order(&self, mut nodes_and_edges: [String; 2], between: &str) -> String {
        if self.edges_come_first {
            nodes_and_edges.reverse();
        }
        nodes_and_edges.join(between)
    }

    fn graphml(&self) -> String {
        let nodes = self.nodes(|id, name| {
            format!("<node id='{id}'><data key='n'><![CDATA[{name}]]></data></node>")
        });
        let edges = self.edges(|u, v, w| {
            format!("<edge source='{u}' target='{v}'><data key='w'>{w:e}</data></edge>")
        });
        let body = self.in_order([nodes.concat(), edges.concat()], "\n");
        format!(
            "<graphml><key id='n' for='node' attr.name='name'/>\
             <key id='w' for='edge' attr.name='weight'/><graph>{body}</graph></graphml>"
        )
    }

    fn gexf(&self) -> String {
        let nodes = self.nodes(|id, name| format!("<node id='{id}' label='{}'/>", escaped(name)));
        let edges = self.edges(|u, v, w| format!("<edge source='{u}' target='{v}' weight='{w}'/>"));
        let nodes = format!("<nodes>{}</nodes>", nodes.concat());
        let edges = format!("<edges>{}</edges>", edges.concat());
        let body = self.in_order([nodes, edges], "");
        format!("<gexf><graph>{body}</graph></gexf>")
    }

    fn gml(&self) -> String {
        let nodes = self.nodes(|id, name| format!("node [id {id} label \"{}\"]", escaped(name)));
        let edges = self.edges(|u, v, w| format!("edge [source {u} target {v} value {w}]\n"));
        let body = self.in_order([nodes.concat(), edges.concat()], " ");
        format!("graph [ {body} ]")
    }

    fn pajek(&self) -> String {
        let nodes = self.nodes(|id, name| format!("{id} \"{name}\" 0.0 0.0 ellipse\n"));
        let edges = self.edges(|u, v, w| format!("{u} {v} {w}\n"));
        let count = nodes.len();
        format!(
            "*Vertices {count}\n{}*Arcs\n{}",
            nodes.concat(),
            edges.concat()
        )
    }

    fn node_link(&self) -> String {
        let nodes = self.nodes(|id, name| json!({"id": [id], "name": name}).to_string());
        let edges =
            self.edges(|u, v, w| json!({"source": [u], "target": [v], "weight": w}).to_string());
        let nodes = format!("\"nodes\": [{}]", nodes.join(","));
        let edges = format!("\"links\": [{}]", edges.join(","));
        format!("{{{}}}", self.in_order([nodes, edges], ","))
    }

    /// Those that show where they end.
    fn closed_formats(&self) -> [String; 4] {
        [self.graphml(), self.gexf(), self.gml(), self.node_link()]
    }
}

fn escaped(name: &str) -> String {
    let name = name.replace('&', "&amp;");
    name.replace('<', "&#60;").replace('"', "&quot;")
}

fn read(text: &str) -> Result<Graph> {
    let file = Named {
        name: String::new(),
        bytes: text.into(),
    };
    let options = ReadOptions::default().with("weighted", "true")?;
    Ok(crate::formats::read(file, &options, &Context::default())?.graph)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_graph_reads_back_as_it_was_written(graph in graphs(14, 30), shift in 0..10usize) {
        let plan = Plan::new(&graph, shift);
        for text in plan.closed_formats().into_iter().chain([plan.pajek()]) {
            prop_assert_eq!(read(&text).unwrap(), plan.graph(), "{}", text);
        }
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let path = Graph::from_edges([(1, 2), (2, 3), (3, 4)]).unwrap();
    for shift in [0, 5] {
        for text in Plan::new(&path, shift).closed_formats() {
            for (end, _) in text.char_indices() {
                assert!(read(&text[..end]).is_err(), "{}", &text[..end]);
            }
        }
    }
}

#[cfg(feature = "experiments")]
#[test]
fn kept_attributes_go_with_the_printed_labels() {
    let text = "<graphml><key id='k' for='edge' attr.name='kind'><default>rail</default></key>\
        <graph><node id='1' name='a'/><node id='2' name='b'/>\
        <edge id='7' source='1' target='2'><data key='k'>road</data></edge>\
        <edge id='8' source='2' target='1'/></graph></graphml>";
    let file = Named {
        name: String::new(),
        bytes: text.into(),
    };
    let options = ReadOptions::default().with("keep", "id,kind").unwrap();
    let loaded = crate::formats::read(file, &options, &Context::default());
    let kept = loaded.unwrap().kept;
    assert_eq!(kept.names, ["id", "kind"]);
    assert_eq!(
        kept.fields(&["a".into(), "b".into()], &kept.names),
        ["7;8", "road;rail"]
    );
}
