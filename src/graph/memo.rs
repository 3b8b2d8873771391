//! Room in a graph for something costly that follows from its edges alone.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::support::error::Result;

type Shared = Option<Arc<dyn Any + Send + Sync>>;

/// Holds the value that was last made. It plays no part in a graph's equality, and a copy of the
/// graph starts without it.
#[derive(Default)]
pub struct Memo(Mutex<Shared>);

impl Memo {
    pub fn get_or_make<T: Any + Send + Sync>(
        &self,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let known = self.held().clone();
        if let Some(Ok(value)) = known.map(Arc::downcast) {
            return Ok(value);
        }
        // Not under the lock, as `make` may wait for threads that want it.
        let value = Arc::new(make()?);
        *self.held() = Some(value.clone());
        Ok(value)
    }

    fn held(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for Memo {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Memo {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("..")
    }
}
