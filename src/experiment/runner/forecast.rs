//! The time that a run has left, from the estimates scaled by how they have fared so far.

/// Before this much work is done, and this near the end, a forecast is not worth giving.
const LEAST_SPENT: f64 = 5.0;
const LEAST_LEFT: f64 = 30.0;

/// All in seconds.
pub struct Forecast {
    estimated_left: f64,
    estimated_done: f64,
    spent: f64,
}

impl Forecast {
    pub fn new(estimate: f64) -> Self {
        Self {
            estimated_left: estimate,
            estimated_done: 0.0,
            spent: 0.0,
        }
    }

    /// Work of this estimate turned out not to be needed.
    pub fn skipped(&mut self, estimate: f64) {
        self.estimated_left -= estimate;
    }

    pub fn finished(&mut self, estimate: f64, spent: f64) {
        self.estimated_left -= estimate;
        self.estimated_done += estimate;
        self.spent += spent;
    }

    pub fn left(&self) -> Option<f64> {
        let left = self.estimated_left * self.spent / self.estimated_done;
        (self.spent > LEAST_SPENT && left > LEAST_LEFT).then_some(left)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimates_are_scaled_by_the_time_spent_once_that_says_something() {
        let mut forecast = Forecast::new(100.0);
        forecast.finished(1.0, 2.0);
        assert_eq!(forecast.left(), None);
        forecast.finished(9.0, 18.0);
        assert_eq!(forecast.left(), Some(180.0));
        forecast.skipped(40.0);
        assert_eq!(forecast.left(), Some(100.0));
        forecast.skipped(40.0);
        assert_eq!(forecast.left(), None);
    }
}
