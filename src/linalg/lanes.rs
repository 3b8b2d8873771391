//! Several right-hand sides side by side: one value of each per node, filling whole cache lines.
//!
//! The operations are plain loops that the compiler vectorises inside [`vectorised`]. None is fused
//! or reordered, so every instruction set gives the same bits.

use std::ops::{Add, AddAssign, Mul, Sub};

/// Runs a kernel compiled for the widest vectors this processor has. Everything that the kernel
/// calls in its loops must be `#[inline(always)]`, or it gets the baseline instructions.
#[inline(always)]
pub fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(kernel)
}

/// `f32` or `f64`.
pub trait Real: Copy + Default + Send + Sync + Into<f64> + Add<Output = Self> + 'static {
    /// A single lane of it.
    type One: Lanes<Real = Self>;

    /// Below this a sum of squares may have lost its terms to underflow.
    const TINY: f64;

    fn rounded(value: f64) -> Self;
}

impl Real for f32 {
    type One = F32x1;
    const TINY: f64 = 1e-30;

    #[inline(always)]
    fn rounded(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    type One = F64x1;
    const TINY: f64 = 1e-290;

    #[inline(always)]
    fn rounded(value: f64) -> Self {
        value
    }
}

/// One value for each right-hand side.
pub trait Lanes:
    Copy + Send + Sync + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + AddAssign
{
    type Real: Real;
    /// As many lanes in double precision.
    type Wide: Lanes<Real = f64>;
    const COUNT: usize;
    const ZERO: Self;

    fn from_fn(value: impl FnMut(usize) -> Self::Real) -> Self;
    fn as_slice(&self) -> &[Self::Real];
    /// The sum of the lanes, by halving.
    fn total(self) -> Self::Real;

    #[inline(always)]
    fn get(&self, lane: usize) -> f64 {
        self.as_slice()[lane].into()
    }

    /// The same value in every lane.
    #[inline(always)]
    fn splat(value: Self::Real) -> Self {
        Self::from_fn(|_| value)
    }

    #[inline(always)]
    fn times(self, factor: Self::Real) -> Self {
        self * Self::splat(factor)
    }

    /// [`Self::times`] a factor of either precision.
    #[inline(always)]
    fn scaled(self, factor: impl Real) -> Self {
        self.times(Self::Real::rounded(factor.into()))
    }

    #[inline(always)]
    fn wide(self) -> Self::Wide {
        Self::Wide::from_fn(
            #[inline(always)]
            |lane| self.get(lane),
        )
    }

    #[inline(always)]
    fn narrowed(wide: Self::Wide) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| Self::Real::rounded(wide.get(lane)),
        )
    }

    /// The greater value in each lane.
    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| {
                let [left, right] = [self.get(lane), other.get(lane)];
                Self::Real::rounded(if left > right { left } else { right })
            },
        )
    }

    /// 1 in one lane, 0 in the others.
    #[inline(always)]
    fn unit(lane: usize) -> Self {
        Self::from_fn(|other| Self::Real::rounded(if other == lane { 1.0 } else { 0.0 }))
    }
}

macro_rules! lanewise {
    ($name:ident, $operator:ident, $method:ident) => {
        impl $operator for $name {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|lane| self.0[lane].$method(other.0[lane]))
            }
        }
    };
}

macro_rules! lanes {
    ($name:ident, $real:ty, $wide:ty, $count:literal, $alignment:literal) => {
        #[derive(Debug, Clone, Copy, PartialEq)]
        #[repr(C, align($alignment))]
        pub struct $name(pub [$real; $count]);

        impl Lanes for $name {
            type Real = $real;
            type Wide = $wide;
            const COUNT: usize = $count;
            const ZERO: Self = Self([0.0; $count]);

            #[inline(always)]
            fn from_fn(mut value: impl FnMut(usize) -> $real) -> Self {
                let mut lanes = Self::ZERO;
                for lane in 0..$count {
                    lanes.0[lane] = value(lane);
                }
                lanes
            }

            #[inline(always)]
            fn as_slice(&self) -> &[$real] {
                &self.0
            }

            #[inline(always)]
            fn total(mut self) -> $real {
                for half in [8, 4, 2, 1] {
                    if half < Self::COUNT {
                        for lane in 0..half {
                            self.0[lane] += self.0[lane + half];
                        }
                    }
                }
                self.0[0]
            }
        }

        lanewise!($name, Add, add);
        lanewise!($name, Sub, sub);
        lanewise!($name, Mul, mul);

        impl AddAssign for $name {
            #[inline(always)]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }
    };
}

lanes!(F32x16, f32, F64x16, 16, 64);
lanes!(F32x1, f32, F64x1, 1, 4);
lanes!(F64x16, f64, F64x16, 16, 64);
lanes!(F64x8, f64, F64x8, 8, 64);
lanes!(F64x1, f64, F64x1, 1, 8);

/// Long sums go by chunks of this many terms, which keeps small terms from being absorbed.
pub const SUM_CHUNK: usize = 1024;
