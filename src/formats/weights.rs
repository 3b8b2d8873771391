//! Weights with either decimal mark. `1,234` alone does not say which it is, so the file as a whole
//! must.

use super::number;
use super::options::{Decimal, ReadKey};
use crate::support::error::{Result, refuse};
use crate::support::text::excerpt;

#[derive(Default)]
pub struct WeightReader {
    told: Option<Decimal>,
    /// Whether some weight proves the comma to be the decimal mark.
    comma_is_decimal: bool,
    /// The first weights in which a comma or a point may be grouping thousands.
    doubtful_comma: Option<Sighting>,
    doubtful_point: Option<Sighting>,
}

/// A line, and the weight on it.
type Sighting = (usize, String);

impl Decimal {
    fn mark(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    /// The mark that then groups thousands.
    fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    fn parse(self, field: &str) -> Option<f64> {
        if self == Self::Point && !field.contains(',') {
            return number::parse(field);
        }
        let grouping = self.other().mark();
        let (whole, fraction) = field.split_at(field.find(self.mark()).unwrap_or(field.len()));
        if whole.contains(grouping) && !groups_thousands(whole, grouping) {
            return None;
        }
        let plain = whole.replace(grouping, "") + &fraction.replacen(self.mark(), ".", 1);
        number::parse(&plain)
    }
}

/// `1,234` or `12,345,678`, with `mark` for the comma.
fn groups_thousands(text: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = text.split_once(mark) else {
        return false;
    };
    let leads = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    leads
        && rest
            .split(mark)
            .all(|group| group.len() == 3 && is_digits(group))
}

impl WeightReader {
    pub fn new(told: Option<Decimal>) -> Self {
        Self {
            told,
            ..Self::default()
        }
    }

    pub fn read(&mut self, field: &str, line: usize) -> Result<f64> {
        let field = number::without_numpy_type(field);
        let decimal = self.told.unwrap_or_else(|| self.detect(field, line));
        match decimal.parse(field) {
            Some(weight) => Ok(weight),
            None => refuse!("the weight `{}` is not a number", excerpt(field); "mend it"),
        }
    }

    fn detect(&mut self, field: &str, line: usize) -> Decimal {
        let last = match field.bytes().rfind(|byte| matches!(byte, b'.' | b',')) {
            None => return Decimal::Point,
            Some(b'.') => Decimal::Point,
            Some(_) => Decimal::Comma,
        };
        if field.matches(last.mark()).count() > 1 {
            return last.other();
        }
        if groups_thousands(field, last.mark()) {
            let doubt = match last {
                Decimal::Comma => &mut self.doubtful_comma,
                Decimal::Point => &mut self.doubtful_point,
            };
            doubt.get_or_insert_with(|| (line, field.to_owned()));
        } else if last == Decimal::Comma {
            self.comma_is_decimal = true;
        }
        last
    }

    /// Refuses the file if a weight that was read as a decimal may be a thousand times larger.
    pub fn finish(self) -> Result<()> {
        let doubt = if self.comma_is_decimal {
            self.doubtful_point
        } else {
            self.doubtful_comma
        };
        if let Some((line, weight)) = doubt {
            refuse!(
                "line {line}: the weight `{weight}` could be a decimal or thousands";
                "say which mark is decimal with ",
                ReadKey::Decimal.is("point"), " or ", ReadKey::Decimal.is("comma")
            );
        }
        Ok(())
    }
}
