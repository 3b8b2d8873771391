//! Holm's (1979) correction for making many tests at once.

/// Of n values, the i-th smallest is multiplied by n − i + 1, and none may fall below a smaller one's.
pub fn adjust(p_values: &[f64]) -> Vec<f64> {
    let count = p_values.len();
    let mut order = Vec::from_iter(0..count);
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![0.0; count];
    let mut highest = 0.0_f64;
    for (place, index) in order.into_iter().enumerate() {
        highest = highest.max((count - place) as f64 * p_values[index]);
        adjusted[index] = highest.min(1.0);
    }
    adjusted
}
