//! A whole graph beside the part of it that is wanted.

use crate::graph::Graph;
use crate::graph::components::{Component, Components};
use crate::support::message::{Key, Message, message};
use crate::support::text::counted;

/// A network is verified on its published part, cached whole, and may be used as either. This
/// serves all three with one search for components and no copy of the whole.
pub struct Cut {
    whole: Graph,
    components: Components,
    /// `None` if nothing is cut off.
    largest: Option<Graph>,
}

impl Cut {
    pub fn new(whole: Graph, wanted: Component) -> Self {
        let mut cut = Self {
            components: Components::of(&whole),
            whole,
            largest: None,
        };
        cut.keep(wanted);
        cut
    }

    /// Chooses the part anew.
    pub fn keep(&mut self, wanted: Component) {
        self.largest = match wanted {
            Component::Largest => self.components.largest(&self.whole),
            Component::All | Component::AsPublished => None,
        };
    }

    pub fn whole(&self) -> &Graph {
        &self.whole
    }

    pub fn part(&self) -> &Graph {
        self.largest.as_ref().unwrap_or(&self.whole)
    }

    /// What the part lacks, if anything.
    pub fn cut_off(&self) -> Option<Graph> {
        self.largest.as_ref()?;
        self.components.rest(&self.whole)
    }

    pub fn into_part(self) -> Graph {
        self.largest.unwrap_or(self.whole)
    }

    /// Then the part is the whole, whichever is wanted.
    pub fn is_connected(&self) -> bool {
        self.components.count() == 1
    }

    pub fn components_kept(&self) -> usize {
        match self.largest {
            Some(_) => 1,
            None => self.components.count(),
        }
    }

    /// What was kept, as a phrase for the report on loading.
    pub fn remark(&self) -> Message {
        let count = self.components.count();
        let Some(largest) = &self.largest else {
            return match count {
                1 => "connected".into(),
                _ => format!("all {count} components kept").into(),
            };
        };
        let nodes = counted(self.whole.node_count() - largest.node_count(), "node");
        let edges = counted(self.whole.edge_count() - largest.edge_count(), "edge");
        message![
            format!("largest of {count} components kept, {nodes} and {edges} dropped ("),
            Key::Component.is("all"),
            " keeps them)"
        ]
    }
}
