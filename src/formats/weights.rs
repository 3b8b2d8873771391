//! Weights with either decimal mark. `1,234` alone does not say which it is, so the file as a whole must.

use super::options::Decimal;
use crate::graph::merging::check_weight;
use crate::support::error::{Error, Result, refuse};
use crate::support::text::excerpt;

#[derive(Default)]
pub struct WeightReader {
    told: Option<Decimal>,
    /// Whether some weight proves the comma to be the decimal mark.
    comma_is_decimal: bool,
    /// The first weights, with their lines, in which a comma or a point may be grouping thousands.
    doubtful_comma: Option<(usize, String)>,
    doubtful_point: Option<(usize, String)>,
}

/// `1,234` or `12,345,678`, with `mark` for the comma.
fn groups_thousands(text: &str, mark: char) -> bool {
    let mut groups = text.split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| {
        (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0')
    }) && text.contains(mark)
        && groups.all(|group| group.len() == 3 && digits(group))
}

impl WeightReader {
    pub fn new(told: Option<Decimal>) -> Self {
        Self {
            told,
            ..Self::default()
        }
    }

    pub fn read(&mut self, field: &str, line: usize) -> Result<f64> {
        let (decimal, grouping) = match self.told.unwrap_or_else(|| self.detect(field, line)) {
            Decimal::Point => ('.', ','),
            Decimal::Comma => (',', '.'),
        };
        let whole = field.split(decimal).next().unwrap_or(field);
        let parsed = if decimal == '.' && !field.contains(',') {
            field.parse().ok()
        } else if !whole.contains(grouping) || groups_thousands(whole, grouping) {
            (whole.replace(grouping, "") + &field[whole.len()..].replacen(decimal, ".", 1))
                .parse()
                .ok()
        } else {
            None
        };
        let unreadable = || {
            format!(
                "the weight `{}` is not a number; mend it, or name the right column with --columns",
                excerpt(field)
            )
        };
        parsed
            .ok_or_else(|| Error::input(unreadable()))
            .and_then(check_weight)
    }

    fn detect(&mut self, field: &str, line: usize) -> Decimal {
        let Some(last) = field.chars().rev().find(|c| matches!(c, '.' | ',')) else {
            return Decimal::Point;
        };
        let (own, other) = if last == ',' {
            (Decimal::Comma, Decimal::Point)
        } else {
            (Decimal::Point, Decimal::Comma)
        };
        if field.matches(last).count() > 1 {
            return other;
        }
        if groups_thousands(field, last) {
            let doubt = if last == ',' {
                &mut self.doubtful_comma
            } else {
                &mut self.doubtful_point
            };
            doubt.get_or_insert_with(|| (line, field.to_owned()));
        } else {
            self.comma_is_decimal |= last == ',';
        }
        own
    }

    /// Refuses the file if a weight that was read as a decimal may be a thousand times larger.
    pub fn finish(self) -> Result<()> {
        if let Some((line, weight)) = if self.comma_is_decimal {
            self.doubtful_point
        } else {
            self.doubtful_comma
        } {
            refuse!(
                "line {line}: the weight `{weight}` could be a decimal or thousands; say which mark is decimal with --decimal point or --decimal comma"
            );
        }
        Ok(())
    }
}
