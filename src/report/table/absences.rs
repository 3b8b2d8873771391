//! The notes that say why a table's values are missing.

use crate::report::results::{Absence, Family, Found, Subject};

/// Each cause, with the names of the rows or graphs that it holds for.
#[derive(Default)]
pub struct Absences(Vec<(Absence, Vec<String>)>);

impl Absences {
    /// The entry itself says all that there is to say of an absence with no cause.
    pub fn add(&mut self, row: String, absence: Option<&Absence>) {
        if let Some(absence) = absence.filter(|absence| !absence.cause.is_empty()) {
            self.name(row, absence.clone());
        }
    }

    /// Names the members that lack a value, or the whole row if all lack it for one reason.
    pub fn check<'a, T>(&mut self, family: &Family<'a>, value: impl Fn(&Subject<'a>) -> Found<T>) {
        let absences = Vec::from_iter(family.members.iter().map(|member| value(member).err()));
        if absences.iter().all(|absence| *absence == absences[0]) {
            return self.add(family.title(), absences[0].as_ref());
        }
        for (member, absence) in family.members.iter().zip(absences) {
            if let Some(absence) = absence {
                self.name(member.dataset().title(), absence);
            }
        }
    }

    fn name(&mut self, name: String, absence: Absence) {
        match self.0.iter_mut().find(|(known, _)| *known == absence) {
            Some((_, names)) if names.contains(&name) => {}
            Some((_, names)) => names.push(name),
            None => self.0.push((absence, vec![name])),
        }
    }

    /// One for each cause.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        for (absence, names) in &self.0 {
            let subject = format!("{} ({})", names.join(", "), absence.word());
            notes.push(match absence.cause.as_str() {
                "" => format!("{subject}."),
                cause => format!("{subject}: {cause}."),
            });
        }
        notes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::record::Status;

    #[test]
    fn a_cause_is_noted_once_with_each_of_its_rows() {
        let late = Absence::new(Status::OverTime, "after 5 s");
        let mut absences = Absences::default();
        absences.add("A".into(), Some(&late));
        absences.add("A".into(), Some(&late));
        absences.add("B".into(), Some(&Absence::not_run()));
        absences.add("C".into(), Some(&late));
        assert_eq!(absences.notes(), ["A, C (over time): after 5 s."]);
    }
}
