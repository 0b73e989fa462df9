//! The roots of a polynomial in its field.
//!
//! A small field is scanned. In any other, (x + s)^((q−1)/2) is 1 at the roots where x + s is a
//! square and −1 at the others, so greatest common divisors split the roots into two sets.

use super::Ring;
use crate::kernel::Kernel;

impl<K: Kernel> Ring<K> {
    /// The distinct roots of `a`, which is trimmed and not zero.
    #[inline(never)]
    pub fn roots(&self, a: &[K::Lane]) -> Vec<K::Lane> {
        let kernel: &K = &self.kernel;
        if a.len() == 1 {
            return Vec::new();
        }
        if let Some(root) = self.only_root(a) {
            return vec![root];
        }
        if self.size <= self.cutoffs.scanned_field {
            let next = |&x: &K::Lane| Some(kernel.add(x, kernel.one()));
            let all = std::iter::successors(Some(kernel.zero()), next).take(self.size as usize);
            let all: Vec<K::Lane> = all.collect();
            let values = self.horner(a, &all).into_iter().zip(all);
            return values.filter(|&(value, _)| value == kernel.zero()).map(|(_, x)| x).collect();
        }
        let mut roots: Vec<K::Lane> = Vec::new();
        let mut pending: Vec<(Vec<K::Lane>, u64)> = vec![(self.monic(a.to_vec()), 0)];
        while let Some((factor, shift)) = pending.pop() {
            if factor.len() <= 2 {
                roots.extend((factor.len() == 2).then(|| kernel.neg(factor[0])));
                continue;
            }
            let neither: K::Lane = kernel.neg(kernel.lane(shift));
            if self.multiplicity(&factor, neither) > 0 {
                roots.push(neither);
            }
            let character: Vec<K::Lane> = self.quadratic_character(neither, &factor);
            for sign in [kernel.one(), kernel.neg(kernel.one())] {
                let mut difference: Vec<K::Lane> = character.clone();
                self.add_scaled(&mut difference, sign, &[kernel.one()]);
                self.trim(&mut difference);
                pending.push((self.gcd(factor.clone(), difference), shift + 1));
            }
        }
        roots
    }

    /// How often x − root divides `a`, which is trimmed and not zero.
    #[inline(never)]
    pub fn multiplicity(&self, a: &[K::Lane], root: K::Lane) -> usize {
        let kernel: &K = &self.kernel;
        let mut rest: Vec<K::Lane> = a.to_vec();
        let divides = |&done: &usize| {
            for e in (done + 1..a.len()).rev() {
                rest[e - 1] = kernel.add(rest[e - 1], kernel.mul(root, rest[e]));
            }
            rest[done] == kernel.zero()
        };
        (0..a.len() - 1).take_while(divides).count()
    }

    /// The root of a power of a linear polynomial, which is what root finding mostly meets.
    fn only_root(&self, a: &[K::Lane]) -> Option<K::Lane> {
        let (kernel, degree) = (&self.kernel, a.len() - 1);
        let scale: K::Lane = kernel.inv(kernel.mul(kernel.lane(degree as u64), a[degree]));
        let mean: K::Lane = kernel.neg(kernel.mul(a[degree - 1], scale));
        (self.multiplicity(a, mean) == degree).then_some(mean)
    }

    /// (x − origin)^((q−1)/2) mod `modulus`.
    fn quadratic_character(&self, origin: K::Lane, modulus: &[K::Lane]) -> Vec<K::Lane> {
        let exponent = self.kernel.modulus() >> 1_u8;
        (0..exponent.bits()).rev().fold(vec![self.kernel.one()], |power, bit| {
            let mut next: Vec<K::Lane> = self.mul(&power, &power);
            if exponent.bit(bit) {
                next = self.times_linear(&next, origin);
            }
            self.div_rem(&next, modulus).1
        })
    }
}
