//! The two triangles of a symmetric matrix.

use std::ops::{Index, IndexMut};

/// Above or below the diagonal.
#[derive(Clone, Copy)]
pub enum Half {
    Upper,
    Lower,
}

impl Half {
    pub const BOTH: [Self; 2] = [Self::Upper, Self::Lower];

    pub fn opposite(self) -> Self {
        match self {
            Self::Upper => Self::Lower,
            Self::Lower => Self::Upper,
        }
    }
}

/// Something for each [`Half`].
#[derive(Clone)]
pub struct Halves<T> {
    pub upper: T,
    pub lower: T,
}

impl<T> Halves<T> {
    pub fn from_fn(make: impl Fn(Half) -> T) -> Self {
        Self {
            upper: make(Half::Upper),
            lower: make(Half::Lower),
        }
    }
}

impl<T> Index<Half> for Halves<T> {
    type Output = T;

    fn index(&self, half: Half) -> &T {
        match half {
            Half::Upper => &self.upper,
            Half::Lower => &self.lower,
        }
    }
}

impl<T> IndexMut<Half> for Halves<T> {
    fn index_mut(&mut self, half: Half) -> &mut T {
        match half {
            Half::Upper => &mut self.upper,
            Half::Lower => &mut self.lower,
        }
    }
}
