//! Names the JSON that is not node-link data.

use super::json::{Object, Piece};
use crate::support::error::{Error, Result};
use crate::support::text::excerpt;

pub const AS_EDGE_LIST: &str = "write the edges as CSV, with the columns source and target";
const FROM_CYTOSCAPE: &str = "in Cytoscape, export the network as GraphML";
const FROM_NETWORKX: &str = "save what `networkx.node_link_data` gives, or use `write_graphml`";
const FROM_VOSVIEWER: &str = "in VOSviewer, save the network as a Pajek or GML file";

/// Keys under which a server explains a failure.
const COMPLAINTS: [&str; 5] = ["message", "error", "errors", "detail", "error_description"];

fn named(what: &str, remedy: &str) -> Error {
    Error::input(format!("this is {what}")).advise(remedy)
}

fn first_object(list: Option<Piece>) -> Object {
    let first = list.and_then(Piece::first_item);
    first.and_then(Piece::object).unwrap_or_default()
}

/// For a file that is not an object.
pub fn name_list(list: Piece) -> Error {
    let first = first_object(Some(list));
    if first.has("CXVersion") || first.has("numberVerification") || first.has("metaData") {
        named("Cytoscape's CX", FROM_CYTOSCAPE)
    } else if first.has("data") {
        named("Cytoscape.js JSON", FROM_CYTOSCAPE)
    } else if first.has("source") && first.has("target") {
        named(
            "a JSON list of edges, not node-link data",
            "put `{\"links\":` before it and `}` after it",
        )
    } else {
        named("JSON, but not node-link data", AS_EDGE_LIST)
    }
}

/// Cytoscape.js may have `nodes` and `edges` too, with everything under `data`.
pub fn refuse_cytoscape(links: Piece) -> Result<()> {
    let first = first_object(Some(links));
    if first.has("data") && !first.has("source") {
        return Err(named("Cytoscape.js JSON", FROM_CYTOSCAPE));
    }
    Ok(())
}

/// For an object without a list of links.
pub fn name_object(top: &Object) -> Error {
    let graph = top.get("graph").and_then(Piece::object).unwrap_or_default();
    let network = top.get("network").and_then(Piece::object);
    let complaint = COMPLAINTS.iter().find_map(|key| top.get(key));
    if top.has("adjacency") {
        named("NetworkX's adjacency JSON", FROM_NETWORKX)
    } else if top.has("children") {
        named("a tree in JSON, as NetworkX and d3 write", FROM_NETWORKX)
    } else if top.has("elements") {
        named("Cytoscape.js JSON", FROM_CYTOSCAPE)
    } else if network.is_some_and(|network| network.has("items")) {
        named("VOSviewer's JSON, which is not read", FROM_VOSVIEWER)
    } else if top.has("graphs") || graph.has("nodes") || graph.has("edges") {
        named("the JSON Graph Format (JGF)", AS_EDGE_LIST)
    } else if top.has("nodes") {
        named(
            "JSON with nodes but no list `links` or `edges`",
            AS_EDGE_LIST,
        )
    } else if let Some(complaint) = complaint {
        let said = excerpt(&complaint.text());
        named(
            &format!("a server's answer in JSON (`{said}`), not a graph"),
            "the download probably failed, so fetch the file again",
        )
    } else {
        named("JSON, but not node-link data", AS_EDGE_LIST)
    }
}
