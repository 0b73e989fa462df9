//! The sweeps, written once for scalars and for every vector register.
#![allow(unsafe_code)]

use super::{Kernel, Sweep};

/// Field arithmetic on a register of lanes. A value of such a type proves that the processor has
/// the instructions that it uses.
pub(super) trait Pack: Copy {
    type Lane: Copy + PartialEq;
    type Register: Copy;
    /// A lane that multiplies many registers, in whatever form makes that cheaper.
    type Factor;
    const LANES: usize;

    /// # Safety
    /// `count` is in `1..=LANES`, and that many lanes can be read at `from`.
    unsafe fn load(self, from: *const Self::Lane, count: usize) -> Self::Register;
    /// # Safety
    /// `count` is in `1..=LANES`, and that many lanes can be written at `to`.
    unsafe fn store(self, to: *mut Self::Lane, count: usize, value: Self::Register);
    fn splat(self, lane: Self::Lane) -> Self::Register;
    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn mul(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// `a` where `links` is not zero, and zero elsewhere.
    fn keep(self, a: Self::Register, links: Self::Register) -> Self::Register;
    fn factor(self, c: Self::Lane) -> Self::Factor;
    fn scale(self, a: Self::Register, factor: &Self::Factor) -> Self::Register;
}

/// Runs `$body` on each register's worth of the slices, which must have one length. In it, each
/// name stands for the register loaded from that slice, and its value is stored to the `mut` ones.
macro_rules! each {
    ($pack:ident, mut [$first:ident $(, $written:ident)*], [$($read:ident),*] => $body:expr) => {{
        let len: usize = $first.len();
        $(assert_eq!($written.len(), len);)*
        $(assert_eq!($read.len(), len);)*
        let $first: *mut P::Lane = $first.as_mut_ptr();
        $(let $written: *mut P::Lane = $written.as_mut_ptr();)*
        $(let $read: *const P::Lane = $read.as_ptr();)*
        let whole: usize = len / P::LANES;
        for index in 0..whole {
            each!(@ $pack, index * P::LANES, P::LANES, [$first $(, $written)*], [$($read),*], $body);
        }
        let done: usize = whole * P::LANES;
        if done < len {
            each!(@ $pack, done, len - done, [$first $(, $written)*], [$($read),*], $body);
        }
    }};
    (@ $pack:ident, $at:expr, $count:expr, [$($written:ident),*], [$($read:ident),*], $body:expr) => {
        // SAFETY: every slice has `len` lanes, and `$at + $count` is at most `len`.
        unsafe {
            let results = {
                $(#[allow(unused_variables)]
                let $written = $pack.load($written.add($at), $count);)*
                $(let $read = $pack.load($read.add($at), $count);)*
                $body
            };
            for (to, result) in [$($written),*].into_iter().zip(results) {
                $pack.store(to.add($at), $count, result);
            }
        }
    };
}

#[inline(always)]
pub(super) fn run<P: Pack>(p: P, sweep: &mut Sweep<'_, P::Lane>) {
    match sweep {
        Sweep::Add(y, x) => each!(p, mut [y], [x] => [p.add(y, x)]),
        Sweep::AddScaled(y, c, x) => {
            let c = &p.factor(*c);
            each!(p, mut [y], [x] => [p.add(y, p.scale(x, c))]);
        }
        Sweep::Scale(y, c) => {
            let c = &p.factor(*c);
            each!(p, mut [y], [] => [p.scale(y, c)]);
        }
        Sweep::Horner(y, x, c) => {
            let c: P::Register = p.splat(*c);
            each!(p, mut [y], [x] => [p.add(p.mul(y, x), c)]);
        }
        Sweep::SumAndDifference(a, b) => each!(p, mut [a, b], [] => [p.add(a, b), p.sub(a, b)]),
        Sweep::Butterfly(a, b, w) => {
            let w = &p.factor(*w);
            each!(p, mut [a, b], [] => {
                let turned: P::Register = p.scale(b, w);
                [p.add(a, turned), p.sub(a, turned)]
            });
        }
        Sweep::InverseButterfly(a, b, w) => {
            let w = &p.factor(*w);
            each!(p, mut [a, b], [] => [p.add(a, b), p.scale(p.sub(a, b), w)]);
        }
        Sweep::Bidiagonal { out, diagonal, source, links, previous } => {
            each!(p, mut [out], [diagonal, source, links, previous] =>
                [p.add(p.mul(source, diagonal), p.keep(previous, links))]);
        }
        Sweep::Combine(y, c, x, z) => {
            let c = &p.factor(*c);
            each!(p, mut [y], [x, z] => [p.add(p.scale(x, c), z)]);
        }
        Sweep::Difference(y, x, c, w) => {
            let c: P::Register = p.splat(*c);
            each!(p, mut [y], [x, w] => [p.mul(p.sub(x, c), w)]);
        }
        &mut Sweep::Pivot { ref mut matrix, stride, row, column, inverse } => {
            let start: usize = column / P::LANES * P::LANES;
            let (above, rest) = matrix.split_at_mut(row * stride);
            let (pivot, below) = rest.split_at_mut(stride);
            let (pivot, inverse) = (&mut pivot[start..], &p.factor(inverse));
            each!(p, mut [pivot], [] => [p.scale(pivot, inverse)]);
            for mut others in [above, below] {
                while let Some((other, rest)) = others.split_at_mut_checked(stride) {
                    let c = &p.factor(other[column]);
                    let other: &mut [P::Lane] = &mut other[start..];
                    each!(p, mut [other], [pivot] => [p.sub(other, p.scale(pivot, c))]);
                    others = rest;
                }
            }
        }
    }
}

/// The sweep on one lane at a time, in loops that the compiler can vectorise.
pub(super) fn by_lane<K: Kernel>(kernel: &K, sweep: &mut Sweep<'_, K::Lane>) {
    run(ByLane(kernel), sweep);
}

/// Field arithmetic on single lanes.
pub(super) trait Scalar: Copy {
    type Lane: Copy + PartialEq;
    /// As [`Pack::Factor`].
    type Factor;

    fn is_zero(self, a: Self::Lane) -> bool;
    fn sum(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    fn difference(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    fn product(self, a: Self::Lane, b: Self::Lane) -> Self::Lane;
    fn prepare(self, c: Self::Lane) -> Self::Factor;
    fn prepared_product(self, a: Self::Lane, factor: &Self::Factor) -> Self::Lane;
}

impl<K: Kernel> Scalar for &K {
    type Lane = K::Lane;
    type Factor = K::Lane;

    #[inline(always)]
    fn is_zero(self, a: K::Lane) -> bool {
        a == self.zero()
    }

    #[inline(always)]
    fn sum(self, a: K::Lane, b: K::Lane) -> K::Lane {
        self.add(a, b)
    }

    #[inline(always)]
    fn difference(self, a: K::Lane, b: K::Lane) -> K::Lane {
        self.sub(a, b)
    }

    #[inline(always)]
    fn product(self, a: K::Lane, b: K::Lane) -> K::Lane {
        self.mul(a, b)
    }

    #[inline(always)]
    fn prepare(self, c: K::Lane) -> K::Lane {
        c
    }

    #[inline(always)]
    fn prepared_product(self, a: K::Lane, factor: &K::Lane) -> K::Lane {
        self.mul(a, *factor)
    }
}

/// Registers of one lane.
#[derive(Clone, Copy)]
pub(super) struct ByLane<S>(pub(super) S);

impl<S: Scalar> Pack for ByLane<S> {
    type Lane = S::Lane;
    type Register = S::Lane;
    type Factor = S::Factor;
    const LANES: usize = 1;

    #[inline(always)]
    unsafe fn load(self, from: *const S::Lane, _: usize) -> S::Lane {
        // SAFETY: the caller says that the lane can be read.
        unsafe { from.read() }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut S::Lane, _: usize, value: S::Lane) {
        // SAFETY: the caller says that the lane can be written.
        unsafe { to.write(value) }
    }

    #[inline(always)]
    fn splat(self, lane: S::Lane) -> S::Lane {
        lane
    }

    #[inline(always)]
    fn add(self, a: S::Lane, b: S::Lane) -> S::Lane {
        self.0.sum(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Lane, b: S::Lane) -> S::Lane {
        self.0.difference(a, b)
    }

    #[inline(always)]
    fn mul(self, a: S::Lane, b: S::Lane) -> S::Lane {
        self.0.product(a, b)
    }

    #[inline(always)]
    fn factor(self, c: S::Lane) -> S::Factor {
        self.0.prepare(c)
    }

    #[inline(always)]
    fn scale(self, a: S::Lane, factor: &S::Factor) -> S::Lane {
        self.0.prepared_product(a, factor)
    }

    #[inline(always)]
    fn keep(self, a: S::Lane, links: S::Lane) -> S::Lane {
        if self.0.is_zero(links) { links } else { a }
    }
}
