//! Friedman's test of whether any of the methods differ (Demšar 2006, Section 3.2.2).

#[derive(Debug, Clone, Copy)]
pub struct Friedman {
    /// χ², corrected for ties.
    pub statistic: f64,
    /// From the χ² distribution, with one degree of freedom fewer than there are methods.
    pub p: f64,
}

impl Friedman {
    /// `ranks` has a row for each graph. There is no test without a graph and three methods.
    pub(super) fn test(ranks: &[Vec<f64>]) -> Option<Self> {
        let methods = ranks.first().map(Vec::len).filter(|&count| count >= 3)?;
        let middle = (methods + 1) as f64 / 2.0;
        let excess = |method: usize| ranks.iter().map(|row| row[method] - middle).sum::<f64>();
        let between: f64 = (0..methods).map(|method| excess(method).powi(2)).sum();
        // Ties shrink this sum, which is their correction.
        let all = ranks.iter().flatten();
        let within: f64 = all.map(|rank| (rank - middle).powi(2)).sum();

        let freedom = methods - 1;
        let statistic = if within > 0.0 {
            freedom as f64 * between / within
        } else {
            0.0
        };
        Some(Self {
            statistic,
            p: chi_squared_tail(statistic, freedom),
        })
    }
}

/// The chance of at least `value`. It is the incomplete gamma function Q(freedom/2, value/2), by
/// Q(a + 1, x) = Q(a, x) + xᵃe⁻ˣ/Γ(a + 1) from Q(½, x) = erfc √x or Q(0, x) = 0.
pub(super) fn chi_squared_tail(value: f64, freedom: usize) -> f64 {
    if value <= 0.0 {
        return 1.0;
    }
    let x = value / 2.0;
    let (first, mut tail) = match freedom % 2 {
        0 => (0.0, 0.0),
        _ => (0.5, libm::erfc(x.sqrt())),
    };
    for step in 0..freedom / 2 {
        let a = first + step as f64;
        tail += libm::exp(a * libm::log(x) - x - libm::lgamma(a + 1.0));
    }
    tail.min(1.0)
}
