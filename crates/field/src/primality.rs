//! Primality, and the prime factors of a word.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The least strong pseudoprime to all of these bases is 318665857834031151167461, above 2^64.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Factors below this are found by trial division.
const TRIAL_LIMIT: u64 = 1 << 10;

fn mul_mod(a: u64, b: u64, n: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(n)) as u64
}

/// Whether `n` is prime, with certainty: Miller and Rabin's test on [`BASES`].
pub(crate) fn is_prime(n: u64) -> bool {
    if let Some(base) = BASES.into_iter().find(|&base| n.is_multiple_of(base)) {
        return n == base;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let twos: u32 = (n - 1).trailing_zeros();
    let odd: u64 = (n - 1) >> twos;
    BASES.into_iter().all(|base| {
        let power = (0..=odd.ilog2()).rev().fold(1, |power, bit| {
            let square = mul_mod(power, power, n);
            if odd >> bit & 1 == 1 { mul_mod(square, base, n) } else { square }
        });
        let squares = std::iter::successors(Some(power), |&x| Some(mul_mod(x, x, n)));
        power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The distinct prime factors of `n` ≥ 1, in no order.
pub(crate) fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors: Vec<u64> = Vec::new();
    while n > 1 {
        let mut factor: u64 = (2..TRIAL_LIMIT.min(n)).find(|&d| n.is_multiple_of(d)).unwrap_or(n);
        while !is_prime(factor) {
            factor = proper_divisor(factor);
        }
        while n.is_multiple_of(factor) {
            n /= factor;
        }
        factors.push(factor);
    }
    factors
}

/// Pollard's rho, for a composite with no factor below [`TRIAL_LIMIT`].
fn proper_divisor(n: u64) -> u64 {
    /// The steps whose differences share one greatest common divisor.
    const BATCH: usize = 16;
    let walk = |constant: u64| {
        let step = |x: u64| ((u128::from(x).pow(2) + u128::from(constant)) % u128::from(n)) as u64;
        let (mut slow, mut fast, mut product) = (2, 2, 1_u64);
        while product.gcd(&n) == 1 {
            for _ in 0..BATCH {
                (slow, fast) = (step(slow), step(step(fast)));
                product = mul_mod(product, slow.abs_diff(fast), n);
            }
        }
        // A walk that closes modulo every factor at once finds nothing.
        Some(product.gcd(&n)).filter(|&divisor| divisor < n)
    };
    (1..).find_map(walk).expect("some walk parts the factors")
}

/// The Baillie–PSW test, for `n` above 2^64. No composite is known to pass it.
pub(crate) fn is_probable_prime(n: &BigUint) -> bool {
    n.is_odd() && passes_base_two(n) && passes_lucas(n)
}

/// The odd part of an even number, and the exponent of its power of two.
fn odd_part(even: &BigUint) -> (BigUint, u64) {
    let twos: u64 = even.trailing_zeros().unwrap_or(0);
    (even >> twos, twos)
}

/// The strong test to the base 2, for an odd `n`.
fn passes_base_two(n: &BigUint) -> bool {
    let minus_one: BigUint = n - 1_u8;
    let (odd, twos) = odd_part(&minus_one);
    let power: BigUint = BigUint::from(2_u8).modpow(&odd, n);
    power.is_one()
        || std::iter::successors(Some(power), |x| Some(x * x % n))
            .take(twos as usize)
            .any(|x| x == minus_one)
}

/// The Jacobi symbol (a/n), for an odd `n`.
fn jacobi(mut a: u64, mut n: u64) -> i8 {
    let mut sign: i8 = 1;
    while a != 0 {
        let twos: u32 = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

/// The strong Lucas test with Selfridge's parameters, for an odd `n` that is far above its D.
///
/// D is the first of 5, −7, 9, −11, … with (D/n) = −1, P is 1, and Q is (1 − D)/4.
fn passes_lucas(n: &BigUint) -> bool {
    // A square has no such D.
    if n.sqrt().pow(2) == *n {
        return false;
    }
    // Each D is 1 mod 4, so (D/n) = (n/|D|).
    let symbol = |size: u64| jacobi((n % size).iter_u64_digits().next().unwrap_or(0), size);
    let Some(size) = (5..).step_by(2).find(|&size| symbol(size) != 1) else { return false };
    if symbol(size) == 0 {
        return false;
    }
    let q: BigUint = if size % 4 == 1 { n - size / 4 } else { BigUint::from(size / 4 + 1) };
    let (odd, twos) = odd_part(&(n + 1_u8));
    // V_2j from V_j and Q^j.
    let doubled = |v: &BigUint, power: &BigUint| (v * v + ((n - power) << 1_u8)) % n;
    // V_j, V_(j+1) and Q^j, for j the leading bits of `odd`.
    let (mut v, mut next, mut power) = (BigUint::from(2_u8), BigUint::one(), BigUint::one());
    for bit in (0..odd.bits()).rev() {
        let middle: BigUint = (&v * &next + (n - &power)) % n;
        (v, next, power) = if odd.bit(bit) {
            let raised: BigUint = &power * &q % n;
            (middle, doubled(&next, &raised), &power * &raised % n)
        } else {
            (doubled(&v, &power), middle, &power * &power % n)
        };
    }
    // D·U_j = 2·V_(j+1) − V_j, and D is a unit.
    (next << 1_u8) % n == v
        || std::iter::successors(Some((v, power)), |(v, x)| Some((doubled(v, x), x * x % n)))
            .take(twos as usize)
            .any(|(v, _)| v.is_zero())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn has_no_divisor(n: u64) -> bool {
        n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d))
    }

    #[test]
    fn words_are_prime_exactly_if_nothing_divides_them() {
        assert!((0..20_000).all(|n| is_prime(n) == has_no_divisor(n)));
        // Strong pseudoprimes to the first 4, 8 and 11 bases.
        assert!(![3215031751, 341550071728321, 3825123056546413051].into_iter().any(is_prime));
        assert!(
            (u64::MAX - 82..=u64::MAX).filter(|&n| is_prime(n)).eq([u64::MAX - 82, u64::MAX - 58])
        );
    }

    #[test]
    fn factors_are_prime_distinct_and_complete() {
        let hard = [1031 * 1031, 1031 * 1033, 1031_u64.pow(6), 4294967291 * 4294967279];
        let (square, top) = (4294967291_u64.pow(2), u64::MAX - 200..=u64::MAX);
        for n in (1..3000).chain(hard).chain([square]).chain(top) {
            let rest = prime_factors(n).into_iter().fold(n, |mut rest, factor| {
                assert!(is_prime(factor) && rest.is_multiple_of(factor), "{factor} of {n}");
                while rest.is_multiple_of(factor) {
                    rest /= factor;
                }
                rest
            });
            assert_eq!(rest, 1, "{n}");
        }
    }

    #[test]
    fn each_half_of_baillie_psw_errs_only_on_its_known_pseudoprimes() {
        let errors = |test: fn(&BigUint) -> bool| -> Vec<u64> {
            (101..20_000).step_by(2).filter(|&n| test(&n.into()) != has_no_divisor(n)).collect()
        };
        assert_eq!(errors(passes_base_two), [2047, 3277, 4033, 4681, 8321, 15841]);
        assert_eq!(errors(passes_lucas), [5459, 5777, 10877, 16109, 18971]);
        // 1093² passes to the base 2.
        assert!(!is_probable_prime(&BigUint::from(1093_u32.pow(2))));
    }
}
