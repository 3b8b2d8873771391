//! A graph as bytes, for the cache and for a worker process. Cache entries hold this layout, so it
//! may change only with a new cache format.
//!
//! Little-endian: the counts of numeric labels, text labels, edges and weights (u64 each); the
//! numeric labels (u64); the text labels (u64 length, UTF-8); the edges (two u32); the weights (f64).

use super::Graph;
use super::labels::Labels;

impl Graph {
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let (numbers, texts) = match &self.labels {
            Labels::Numbers(numbers) => (numbers.as_slice(), [].as_slice()),
            Labels::Text(texts) => ([].as_slice(), texts.as_slice()),
        };
        let counts = [
            numbers.len(),
            texts.len(),
            self.edges.len(),
            self.weights.len(),
        ]
        .map(|count| count as u64);
        let mut bytes: Vec<u8> = counts
            .iter()
            .chain(numbers)
            .flat_map(|word| word.to_le_bytes())
            .collect();
        for text in texts {
            bytes.extend((text.len() as u64).to_le_bytes());
            bytes.extend(text.as_bytes());
        }
        bytes.extend(
            self.edges
                .as_flattened()
                .iter()
                .flat_map(|node| node.to_le_bytes()),
        );
        bytes.extend(self.weights.iter().flat_map(|weight| weight.to_le_bytes()));
        bytes
    }

    /// `None` unless the bytes are one whole graph.
    pub(crate) fn from_bytes(mut bytes: &[u8]) -> Option<Self> {
        let input = &mut bytes;
        let [numbers, texts, edges, weights] =
            words(input, 4, u64::from_le_bytes)?.try_into().ok()?;
        let numbers = words(input, numbers, u64::from_le_bytes)?;
        let text = |_| {
            let length = words(input, 1, u64::from_le_bytes)?[0];
            String::from_utf8(words(input, length, u8::from_le_bytes)?).ok()
        };
        let texts: Vec<String> = (0..texts).map(text).collect::<Option<_>>()?;
        let labels = if texts.is_empty() {
            Labels::Numbers(numbers)
        } else {
            Labels::Text(texts)
        };
        let edges = words(input, edges, |pair: [u8; 8]| {
            bytemuck::cast::<_, [[u8; 4]; 2]>(pair).map(u32::from_le_bytes)
        })?;
        let weights = words(input, weights, f64::from_le_bytes)?;
        let sound = input.is_empty()
            && (weights.is_empty() || weights.len() == edges.len())
            && edges
                .iter()
                .all(|&[u, v]| u < v && (v as usize) < labels.len());
        sound.then(|| Self::from_sorted(labels, edges, weights))
    }
}

fn words<T, const SIZE: usize>(
    input: &mut &[u8],
    count: u64,
    read: impl Fn([u8; SIZE]) -> T,
) -> Option<Vec<T>> {
    let taken = input.split_off(..usize::try_from(count).ok()?.checked_mul(SIZE)?)?;
    Some(taken.as_chunks().0.iter().map(|&word| read(word)).collect())
}
