//! GraphML: `<key>`s that declare attributes, then a `<graph>` of `<node>`s and `<edge>`s with
//! `<data>`. Nested graphs are flattened, and an edge between ports joins their nodes.

use foldhash::HashMap;

use super::declared::{Declared, Id, Names, Values};
use super::xml::{Element, Step, Xml, without_layout};
use crate::support::error::{Result, refuse};

/// The elements in which yEd and yFiles put the text that they draw.
const DRAWN_LABELS: [&str; 3] = ["NodeLabel", "EdgeLabel", "Label.Text"];

/// The XML attributes of an edge that are not its data.
const STRUCTURAL: [&str; 5] = ["source", "target", "sourceport", "targetport", "directed"];

pub fn read(text: &str, first_line: usize, declared: &mut Declared) -> Result<()> {
    let mut reader = Reader {
        xml: Xml::new(text, first_line, declared.collector.context),
        declared,
        node_keys: HashMap::default(),
        edge_keys: HashMap::default(),
    };
    reader.document()?;
    reader.xml.finish()
}

/// What a `<data>` holds.
#[derive(Default)]
struct Content {
    text: String,
    drawn_label: Option<String>,
}

struct Reader<'r, 'c, 'a> {
    xml: Xml<'r>,
    declared: &'r mut Declared<'c, 'a>,
    /// The attributes' names by their keys.
    node_keys: HashMap<String, String>,
    edge_keys: HashMap<String, String>,
}

impl Reader<'_, '_, '_> {
    fn document(&mut self) -> Result<()> {
        self.xml.open_root("graphml")?;
        while let Some(child) = self.xml.child()? {
            match child.custom_name() {
                Some("key") => self.key(&child)?,
                Some("graph") => {
                    self.declared.graphs += 1;
                    match self.declared.graphs {
                        1 => self.graph()?,
                        _ => self.xml.skip()?,
                    }
                }
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    fn key(&mut self, key: &Element) -> Result<()> {
        let id = key.require("id")?;
        let name = key.declared_name("attr.name")?;
        let default = self.xml.default()?;
        let domain = key.get("for").unwrap_or("all");
        if matches!(domain, "edge" | "all") {
            self.declared.add_attribute(&name, default);
            self.edge_keys.insert(id.to_owned(), name.clone());
        }
        if matches!(domain, "node" | "all") {
            self.node_keys.insert(id.to_owned(), name);
        }
        Ok(())
    }

    /// It recurs for a nested graph, as far as the limit on nesting lets it.
    fn graph(&mut self) -> Result<()> {
        while let Some(child) = self.xml.child()? {
            match child.custom_name() {
                Some("node") => self.node(&child)?,
                Some("edge") => self.edge(&child)?,
                Some("key") => self.key(&child)?,
                Some("graph") => self.graph()?,
                _ => self.other(&child)?,
            }
        }
        Ok(())
    }

    fn node(&mut self, node: &Element) -> Result<()> {
        let mut names = Names::default();
        while let Some(child) = self.xml.child()? {
            match child.custom_name() {
                Some("data") => {
                    let content = self.content()?;
                    let key = child.require("key")?;
                    let name = self.node_keys.get(key).map_or(key, String::as_str);
                    match content.drawn_label {
                        Some(label) => names.offer("label", label),
                        None => names.offer(name, content.text),
                    }
                }
                Some("graph") => {
                    self.declared.groups += 1;
                    self.graph()?;
                }
                _ => self.other(&child)?,
            }
        }
        for (attribute, value) in &node.attributes {
            names.offer(attribute, value.clone());
        }
        let id = Id::text(node.require("id")?);
        self.declared.add_node(node.line, id, names)
    }

    fn edge(&mut self, edge: &Element) -> Result<()> {
        let mut values = Values::new();
        while let Some(child) = self.xml.child()? {
            match child.custom_name() {
                Some("data") => {
                    let content = self.content()?;
                    let key = child.require("key")?;
                    let name = self.edge_keys.get(key).map_or(key, String::as_str);
                    values.push(match content.drawn_label {
                        Some(label) => ("label".into(), label.into()),
                        None => (name.to_owned().into(), content.text.into()),
                    });
                }
                Some("graph") => self.graph()?,
                _ => self.other(&child)?,
            }
        }
        edge.add_attributes_to(&mut values, &STRUCTURAL);
        let ends = [edge.require("source")?, edge.require("target")?];
        self.declared
            .add_edge(edge.line, ends.map(Id::text), values)
    }

    fn content(&mut self) -> Result<Content> {
        let mut content = Content::default();
        let mut depth = 0;
        loop {
            let label = match self.xml.step()? {
                Step::Open(inner) if DRAWN_LABELS.contains(&inner.name.as_str()) => {
                    Some(self.xml.text()?)
                }
                Step::Open(inner) => {
                    depth += 1;
                    let text = inner.get("Text").filter(|_| inner.name == "Label");
                    text.map(str::to_owned)
                }
                Step::Text(text) => {
                    if depth == 0 {
                        content.text += &text;
                    }
                    None
                }
                Step::Close if depth > 0 => {
                    depth -= 1;
                    None
                }
                Step::Close | Step::End => break,
            };
            if content.drawn_label.is_none() {
                content.drawn_label = label.filter(|label| !label.is_empty());
            }
        }
        content.text = without_layout(content.text);
        Ok(content)
    }

    fn other(&mut self, element: &Element) -> Result<()> {
        let line = element.line;
        match element.custom_name() {
            Some("hyperedge") => refuse!(
                "line {line}: this is a hyperedge, and a forest index needs edges with two ends";
                "replace it by edges: among its nodes, or to a new node"
            ),
            Some("locator") => refuse!(
                "line {line}: a part of the graph is in another file, which is not followed";
                "export the graph as one file"
            ),
            Some("data" | "desc") => self.xml.skip(),
            _ => self.xml.pass_over(element),
        }
    }
}
