//! A refusal proposes an option only after the file has been read with it, and gave a sound graph.

use super::options::{ReadKey, ReadOptions};
use crate::support::error::Error;
use crate::support::message::{Message, message};

/// Each doubt that a cure uncovers may have a cure of its own, up to this many in all.
const MAX_STEPS: usize = 3;

/// Options that would settle a doubt, under a condition that only the user can judge.
pub struct Cure {
    /// Such as "if it is a header".
    condition: String,
    settings: Vec<(ReadKey, String)>,
    /// Whether a file that reads this way can hardly be anything else.
    is_proof: bool,
}

impl Cure {
    pub fn new(condition: impl Into<String>, key: ReadKey, value: impl ToString) -> Self {
        Self {
            condition: condition.into(),
            settings: vec![(key, value.to_string())],
            is_proof: false,
        }
    }

    pub fn when(mut self, condition: &str) -> Self {
        self.condition = condition.into();
        self
    }

    pub fn and(mut self, key: ReadKey, value: impl ToString) -> Self {
        self.settings.push((key, value.to_string()));
        self
    }

    /// METIS declares its counts and lists each edge twice, so no other file reads as one.
    pub fn metis() -> Self {
        Self {
            is_proof: true,
            ..Self::new("as this is a METIS file", ReadKey::Format, "metis")
        }
    }

    fn sets(&self, key: ReadKey) -> bool {
        self.settings.iter().any(|(set_key, _)| *set_key == key)
    }

    /// Whether it leads to a graph: at once, or after a further question that has an answer.
    fn works(&self, options: &ReadOptions, read: &Reader, steps: usize) -> bool {
        let mut cured = options.clone();
        let is_set = |(key, value): &(ReadKey, String)| cured.set(*key, value).is_ok();
        let is_valid = self.settings.iter().all(is_set);
        if !is_valid || cured == *options || steps == 0 {
            return false;
        }
        let Err(next) = read(&cured) else {
            return true;
        };
        // Another format, or another value for the same option, would undo this cure.
        let completes = |further: &&Cure| {
            !further.sets(ReadKey::Format)
                && !self.settings.iter().any(|(key, _)| further.sets(*key))
        };
        let mut further = next.cures.iter().filter(completes);
        further.any(|cure| cure.works(&cured, read, steps - 1))
    }

    fn advice(&self) -> Message {
        let settings = self.settings.iter();
        let settings = Message::join(settings.map(|(key, value)| key.is(value).into()), " and ");
        message![format!("{}, give ", self.condition), settings]
    }
}

/// Reads the same file with other options.
pub type Reader<'a> = dyn Fn(&ReadOptions) -> Result<(), Doubt> + 'a;

/// A refusal, with the cures that might settle it, likeliest first.
pub struct Doubt {
    /// Its remedy is the advice for when no cure works.
    error: Box<Error>,
    cures: Vec<Cure>,
    /// What to say in its place if no cure works.
    if_incurable: Option<Box<Error>>,
    /// Lines that follow the advice, such as the first rows.
    exhibit: String,
}

impl From<Error> for Doubt {
    fn from(error: Error) -> Self {
        Self {
            error: Box::new(error),
            cures: Vec::new(),
            if_incurable: None,
            exhibit: String::new(),
        }
    }
}

impl Doubt {
    /// `remedy` is the advice for when no cure works.
    pub fn new(cause: impl Into<Message>, remedy: impl Into<Message>) -> Self {
        Error::input(cause).advise(remedy).into()
    }

    /// For a cause that says all there is to do if no cure works.
    pub fn without_remedy(cause: String) -> Self {
        Error::input(cause).into()
    }

    pub fn or_if_incurable(mut self, error: Error) -> Self {
        self.if_incurable = Some(Box::new(error));
        self
    }

    pub fn cure(self, condition: impl Into<String>, key: ReadKey, value: impl ToString) -> Self {
        self.with([Cure::new(condition, key, value)])
    }

    pub fn with(mut self, cures: impl IntoIterator<Item = Cure>) -> Self {
        self.cures.extend(cures);
        self
    }

    pub fn showing(mut self, exhibit: String) -> Self {
        self.exhibit = exhibit;
        self
    }

    pub fn at(mut self, place: impl std::fmt::Display) -> Self {
        *self.error = self.error.at(place);
        self
    }

    /// The error, with the cures under which `read` succeeds as its remedy.
    pub fn settle(mut self, options: &ReadOptions, read: &Reader) -> Error {
        self.cures
            .retain(|cure| cure.works(options, read, MAX_STEPS));
        if self.cures.iter().any(|cure| cure.is_proof) {
            self.cures.retain(|cure| cure.is_proof);
        }
        if let Some(error) = self.if_incurable.filter(|_| self.cures.is_empty()) {
            return *error;
        }
        let remedy = match self.cures.as_slice() {
            [] => self.error.remedy().cloned(),
            cures => Some(Message::join(cures.iter().map(Cure::advice), "; ")),
        };
        match remedy {
            Some(remedy) => self.error.advise(remedy.then(self.exhibit)),
            None => *self.error,
        }
    }
}
