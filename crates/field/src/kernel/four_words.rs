//! Montgomery arithmetic for an odd modulus of up to four words, on lanes a·2^320 mod q.

use std::hint::select_unpredictable;

use ruint::aliases::U256;

use super::word::word_inverse;

/// An odd modulus below 2^256.
#[derive(Clone, Copy, Debug)]
pub(super) struct Modulus256 {
    pub(super) q: U256,
    /// −1/q mod 2^64.
    pub(super) q_inverse: u64,
}

/// A sum of products of words, in three words.
#[derive(Default)]
pub(super) struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[inline(always)]
    pub(super) fn add(&mut self, a: u64, b: u64) {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        (self.low, self.high) = (low, self.high.wrapping_add(carry.into()));
    }

    /// Takes the low word off, which leaves the carry into the next column.
    #[inline(always)]
    fn shift(&mut self) -> u64 {
        let word: u64 = self.low as u64;
        *self = Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 };
        word
    }
}

impl Modulus256 {
    pub(super) fn new(q: U256) -> Self {
        Self { q, q_inverse: word_inverse(q.as_limbs()[0]).wrapping_neg() }
    }

    /// From t < 2^64·q² to t/2^320 mod q, in `0..q`. `gather` adds word c of t, carries apart.
    #[inline(always)]
    pub(super) fn reduce(&self, gather: impl Fn(usize, &mut Column)) -> U256 {
        let q: &[u64; 4] = self.q.as_limbs();
        let (mut column, mut multiple, mut result) = (Column::default(), [0_u64; 5], [0_u64; 4]);
        unrolled!(c in [0 1 2 3 4 5 6 7 8] below 9, {
            gather(c, &mut column);
            for i in c.saturating_sub(3)..c.min(5) {
                column.add(multiple[i], q[c - i]);
            }
            if let Some(word) = multiple.get_mut(c) {
                *word = (column.low as u64).wrapping_mul(self.q_inverse);
                column.add(*word, q[0]);
            }
            result[(c + 3) % 4] = column.shift();
        });
        self.reduce_once(U256::from_limbs(result), column.low != 0)
    }

    /// From value + carry·2^256, which is below 2q, to `0..q`.
    #[inline(always)]
    pub(super) fn reduce_once(&self, value: U256, carry: bool) -> U256 {
        let (less, borrow) = subtract(value, self.q);
        select(borrow & !carry, value, less)
    }

    #[inline(always)]
    pub(super) fn add(&self, a: U256, b: U256) -> U256 {
        let (sum, carry) = add(a, b);
        self.reduce_once(sum, carry)
    }

    #[inline(always)]
    pub(super) fn sub(&self, a: U256, b: U256) -> U256 {
        let (difference, borrow) = subtract(a, b);
        add(difference, select(borrow, self.q, U256::ZERO)).0
    }

    pub(super) fn mul(&self, a: U256, b: U256) -> U256 {
        self.reduce(
            #[inline(always)]
            |c, column| add_column(&a, &b, c, column),
        )
    }

    pub(super) fn dot(&self, a: &[U256], b: &[U256]) -> U256 {
        self.reduce(
            #[inline(always)]
            |c, column| {
                for (a, b) in a.iter().zip(b) {
                    add_column(a, b, c, column);
                }
            },
        )
    }
}

/// Word by word, which keeps both values in registers.
#[inline(always)]
fn select(is_first: bool, a: U256, b: U256) -> U256 {
    let word = |i: usize| select_unpredictable(is_first, a.as_limbs()[i], b.as_limbs()[i]);
    U256::from_limbs([word(0), word(1), word(2), word(3)])
}

#[inline(always)]
pub(super) fn add(a: U256, b: U256) -> (U256, bool) {
    let (mut words, mut carry) = (a.into_limbs(), false);
    unrolled!(i in [0 1 2 3] below 4, (words[i], carry) = words[i].carrying_add(b.as_limbs()[i], carry));
    (U256::from_limbs(words), carry)
}

#[inline(always)]
fn subtract(a: U256, b: U256) -> (U256, bool) {
    let (mut words, mut borrow) = (a.into_limbs(), false);
    unrolled!(i in [0 1 2 3] below 4, (words[i], borrow) = words[i].borrowing_sub(b.as_limbs()[i], borrow));
    (U256::from_limbs(words), borrow)
}

/// Adds the products of the words of `a` and `b` whose indices sum to `c`.
#[inline(always)]
fn add_column(a: &U256, b: &U256, c: usize, column: &mut Column) {
    for i in c.saturating_sub(3)..(c + 1).min(4) {
        column.add(a.as_limbs()[i], b.as_limbs()[c - i]);
    }
}
