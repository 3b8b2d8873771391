//! Tells GraphML and GEXF from other XML and from web pages, by the root element.

use quick_xml::Reader;
use quick_xml::events::Event;

use super::foreign::FROM_SNDLIB;
use super::options::Format;
use crate::support::error::{Error, Result};

const FETCH_AGAIN: &str = "the download probably failed, so fetch the file again";
const EXPORT: &str = "export the graph as GraphML, GEXF, GML or an edge list";

/// In lower case. No list of edges has a line that starts so.
const DECLARATIONS: [&str; 5] = [
    "<?xml ",
    "<!doctype ",
    "<graphml xmlns",
    "<gexf xmlns",
    "<gexf version",
];
/// In lower case. They settle it at the top of a file.
const OPENINGS: [&str; 9] = [
    "<?xml",
    "<!doctype",
    "<!--",
    "<graphml",
    "<gexf",
    "<html",
    "<head>",
    "<body>",
    "<h1>",
];
const HTML_ROOTS: [&str; 12] = [
    "html", "head", "body", "h1", "h2", "title", "meta", "script", "div", "p", "pre", "center",
];

fn starts_with_any(text: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| {
        let opening = text.get(..start.len());
        opening.is_some_and(|opening| opening.eq_ignore_ascii_case(start))
    })
}

/// Whether a document starts here, even below a title.
pub fn has_declaration(text: &str) -> bool {
    starts_with_any(text, &DECLARATIONS)
}

/// Whether a file that starts so is markup. Labels may be in angle brackets too, as RDF's are, so
/// an unknown tag must have an attribute or close at the file's end.
pub fn has_opening(text: &str) -> bool {
    if starts_with_any(text, &OPENINGS) {
        return true;
    }
    let Some(tag) = text.strip_prefix('<') else {
        return false;
    };
    let length = tag.find(|c: char| !c.is_ascii_alphanumeric() && !":_-.".contains(c));
    let (name, rest) = tag.split_at(length.unwrap_or(tag.len()));
    let inside = rest.split(['>', '<']).next().unwrap_or_default();
    let has_attribute = inside.starts_with([' ', '\t', '\n']) && inside.contains("=\"");
    let closes = text.trim_ascii_end().ends_with(&format!("</{name}>"));
    !name.is_empty() && (has_attribute || closes)
}

/// The format of a text that is markup.
pub fn format(text: &str) -> Result<Format> {
    let mut reader = Reader::from_str(text);
    let (what, remedy) = loop {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                let name = root.local_name().into_inner().to_ascii_lowercase();
                match name.as_str() {
                    "graphml" => return Ok(Format::Graphml),
                    "gexf" => return Ok(Format::Gexf),
                    _ => break other(&name, root.attributes_raw()),
                }
            }
            Ok(Event::DocType(name)) if starts_with_any(&name, &["html"]) => {
                break other("html", "");
            }
            Ok(Event::Eof) | Err(_) => {
                break (
                    "XML that is cut short before its first element",
                    FETCH_AGAIN,
                );
            }
            Ok(_) => {}
        }
    };
    Err(Error::input(format!("this is {what}")).advise(remedy))
}

/// What a document with this root is, and what to do.
fn other(root: &str, attributes: &str) -> (&'static str, &'static str) {
    match root {
        _ if HTML_ROOTS.contains(&root) => ("a web page, not a graph", FETCH_AGAIN),
        "error" | "errors" | "errorresponse" => {
            ("a server's error in XML, not a graph", FETCH_AGAIN)
        }
        "graph" if attributes.to_ascii_lowercase().contains("xgmml") => {
            ("XGMML", "in Cytoscape, export the network as GraphML")
        }
        "graph" => ("XGMML, or a <graph> without its <graphml>", EXPORT),
        "network" if attributes.contains("sndlib") => {
            ("an SNDlib network, which is not read", FROM_SNDLIB)
        }
        "gxl" => ("GXL", EXPORT),
        "svg" | "mxfile" => ("a drawing, not a graph", EXPORT),
        "osm" => (
            "an OpenStreetMap extract",
            "build the street network with OSMnx, and save it as GraphML",
        ),
        "workbook" => ("a spreadsheet in XML", "save the sheet as CSV"),
        _ => ("XML, but neither GraphML nor GEXF", EXPORT),
    }
}
