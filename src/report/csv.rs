//! CSV in which no field is a formula.

use crate::support::text::spreadsheet_safe;

pub struct Csv(csv::Writer<Vec<u8>>);

impl Csv {
    pub fn new(header: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut csv = Self(csv::Writer::from_writer(Vec::new()));
        csv.row(header);
        csv
    }

    /// The `fixed` columns, and then the `kept` ones of the user's file. Each of those keeps its name
    /// unless that is taken.
    pub fn with_kept(fixed: &[&str], kept: &[String]) -> Self {
        let mut header: Vec<String> = fixed.iter().map(|&name| name.to_owned()).collect();
        for name in kept {
            let mut name = name.clone();
            while header.contains(&name) {
                name.insert_str(0, "kept_");
            }
            header.push(name);
        }
        Self::new(header)
    }

    pub fn row(&mut self, fields: impl IntoIterator<Item = impl AsRef<str>>) {
        let fields = fields
            .into_iter()
            .map(|field| spreadsheet_safe(field.as_ref()).into_owned());
        self.0
            .write_record(fields)
            .expect("every row is as long as the header");
    }

    pub fn finish(self) -> Vec<u8> {
        self.0.into_inner().expect("writing to memory cannot fail")
    }
}

/// A value as it reads back exactly, or an empty field.
pub fn optional(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}
