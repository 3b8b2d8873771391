//! Whether a graph is the network that the registry describes.

use super::cut::Cut;
use super::definition::Size;
use super::registry::Network;
use crate::graph::Graph;
use crate::support::error::{Result, refuse};
use crate::support::text::grouped;

/// A network, cut as it was published.
pub struct Verified {
    pub cut: Cut,
    /// Of the published part.
    pub fingerprint: String,
}

/// Checks that `whole` is this network. Sources repack and renumber, so only the graph itself can
/// tell.
pub fn verify(network: &Network, whole: Graph) -> Result<Verified> {
    let cut = Cut::new(whole, network.component);
    let size = Size::of(cut.part());
    if size != Size::published(network) {
        refuse!(
            "another graph: {} nodes and {} edges, not {} and {}",
            grouped(size.nodes),
            grouped(size.edges),
            grouped(network.n),
            grouped(network.m)
        );
    }
    let fingerprint = cut.part().fingerprint();
    if let Some(expected) = &network.fingerprint
        && *expected != fingerprint
    {
        refuse!("another graph of the same size: fingerprint {fingerprint}, not {expected}");
    }
    Ok(Verified { cut, fingerprint })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dataset::samples::kite;

    fn verify_as_kite(edges: &[(u32, u32)]) -> Result<Verified> {
        verify(&kite(), Graph::from_edges(edges.iter().copied())?)
    }

    #[test]
    fn another_numbering_passes_and_so_does_what_the_publication_cut_off() {
        let renumbered = [(50, 40), (50, 3), (40, 3), (3, 20), (20, 7), (1, 2)];
        let verified = verify_as_kite(&renumbered).unwrap();
        assert_eq!(verified.cut.part().node_count(), 5);
        assert_eq!(verified.cut.whole().node_count(), 7);
    }

    #[test]
    fn another_size_or_shape_is_refused() {
        let refusal = |edges| verify_as_kite(edges).err().unwrap().to_string();
        assert!(refusal(&[(1, 2), (2, 3)]).ends_with("3 nodes and 2 edges, not 5 and 5"));
        assert!(refusal(&[(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)]).contains("of the same size"));
    }
}
