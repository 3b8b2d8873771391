//! Arrays cross as their bytes, in the machine's order. That costs one copy, which work on another
//! thread needs anyway, and ties the module to no version of NumPy.

/// The items of an array, such as `unpack(bytes, f64::from_ne_bytes)`.
pub fn unpack<T, const SIZE: usize>(
    bytes: &[u8],
    item: impl Fn([u8; SIZE]) -> T,
) -> impl Iterator<Item = T> {
    let (words, _) = bytes.as_chunks();
    words.iter().map(move |&word| item(word))
}

pub fn pack_floats(values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    values.into_iter().flat_map(f64::to_ne_bytes).collect()
}

/// As `uint32`, which holds the number of any node that the library accepts.
pub fn pack_nodes(nodes: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let bytes = |node| (node as u32).to_ne_bytes();
    nodes.into_iter().flat_map(bytes).collect()
}

pub fn unpack_nodes(bytes: &[u8]) -> impl Iterator<Item = usize> {
    unpack(bytes, |word| u32::from_ne_bytes(word) as usize)
}
