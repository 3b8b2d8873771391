//! A graph as bytes, for the cache and for a worker process. Cache entries hold this layout, so it
//! may change only with a new cache format.
//!
//! Little-endian: the counts of numeric labels, text labels, edges and weights (u64 each); the
//! numeric labels (u64); the text labels (u64 length, UTF-8); the edges (two u32); the weights
//! (f64).

use super::Graph;
use super::labels::Labels;

impl Graph {
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let (numbers, texts) = match &self.labels {
            Labels::Numbers(numbers) => (numbers.as_slice(), [].as_slice()),
            Labels::Text(texts) => ([].as_slice(), texts.as_slice()),
        };
        let mut bytes = Vec::new();
        for count in [
            numbers.len(),
            texts.len(),
            self.edges.len(),
            self.weights.len(),
        ] {
            bytes.extend((count as u64).to_le_bytes());
        }
        bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
        for text in texts {
            bytes.extend((text.len() as u64).to_le_bytes());
            bytes.extend(text.as_bytes());
        }
        let nodes = self.edges.as_flattened();
        bytes.extend(nodes.iter().flat_map(|node| node.to_le_bytes()));
        bytes.extend(self.weights.iter().flat_map(|weight| weight.to_le_bytes()));
        bytes
    }

    /// `None` unless the bytes are one whole graph.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut input = Input(bytes);
        let number_count = input.count()?;
        let text_count = input.count()?;
        let edge_count = input.count()?;
        let weight_count = input.count()?;

        let numbers = input.words(number_count, u64::from_le_bytes)?;
        let mut texts = Vec::new();
        for _ in 0..text_count {
            texts.push(input.text()?);
        }
        let edges = input.words(edge_count, edge_from_bytes)?;
        let weights = input.words(weight_count, f64::from_le_bytes)?;
        let labels = if texts.is_empty() {
            Labels::Numbers(numbers)
        } else {
            Labels::Text(texts)
        };

        let is_edge = |&[u, v]: &[u32; 2]| u < v && (v as usize) < labels.len();
        let weights_match = weights.is_empty() || weights.len() == edges.len();
        let is_sound = input.0.is_empty() && weights_match && edges.iter().all(is_edge);
        is_sound.then(|| Self::from_sorted(labels, edges, weights))
    }
}

fn edge_from_bytes(bytes: [u8; 8]) -> [u32; 2] {
    let ends: [[u8; 4]; 2] = bytemuck::cast(bytes);
    ends.map(u32::from_le_bytes)
}

/// The bytes not yet read. Each method gives `None` if they run out.
struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn count(&mut self) -> Option<usize> {
        let word = self.take(size_of::<u64>())?.try_into().ok()?;
        usize::try_from(u64::from_le_bytes(word)).ok()
    }

    fn text(&mut self) -> Option<String> {
        let length = self.count()?;
        String::from_utf8(self.take(length)?.to_vec()).ok()
    }

    fn words<T, const SIZE: usize>(
        &mut self,
        count: usize,
        read: impl Fn([u8; SIZE]) -> T,
    ) -> Option<Vec<T>> {
        let (words, _) = self.take(count.checked_mul(SIZE)?)?.as_chunks();
        Some(words.iter().map(|&word| read(word)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_comes_back_from_its_bytes_and_from_no_more_or_fewer() {
        let numbered = Graph::from_edges([(1, 2), (2, 30)]).unwrap();
        let named = Graph::from_weighted_edges([("a", "é", 0.5), ("a", "bc", 2.0)]).unwrap();
        for graph in [numbered, named] {
            let mut bytes = graph.to_bytes();
            assert_eq!(Graph::from_bytes(&bytes), Some(graph));
            for length in 0..bytes.len() {
                assert_eq!(Graph::from_bytes(&bytes[..length]), None);
            }
            bytes.push(0);
            assert_eq!(Graph::from_bytes(&bytes), None);
        }
    }
}
