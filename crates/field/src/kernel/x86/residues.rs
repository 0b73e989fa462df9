//! Lanes of four words as planes: their residues modulo up to 22 primes p just below 2^24.
//!
//! A residue is at most 2^23 in size, so 128 products stay within 2^53. Their sum t is far below the
//! product M of the primes. With the right factor divided by M/p in each plane, the planes of the
//! result are residues r for which t = Σ r·M/p − u·M, where u is the integer nearest to Σ r/p. Only
//! t mod q is wanted, so M/p and M are reduced mod q beforehand. Both conversions are then small
//! matrix products themselves.

use std::arch::x86_64::*;
use std::hint::black_box;

use num_bigint::BigUint;
use ruint::aliases::U256;

use super::mulx;
use super::planes::{HEIGHT, Planes, ROUNDER, STRIP, floats, tile};
use crate::kernel::Mode;
use crate::kernel::four_words::Modulus256;

/// How far the largest primes below 2^24 lie under it.
const GAPS: [u64; MOST_PLANES] = [
    3, 17, 33, 63, 75, 77, 89, 95, 117, 167, 189, 227, 243, 245, 249, 255, 275, 279, 285, 297, 315,
    317,
];
const MOST_PLANES: usize = 22;

/// A lane is cut into digits of 26 bits. Their products with residues add up to less than 2^53.
const DIGITS: usize = 10;
const DIGIT_BITS: usize = 26;

/// A constant mod q is cut into signed limbs of 24 bits. Their products with the residues of all
/// planes add up to less than 2^51.
const LIMBS: usize = 11;
const LIMB_BITS: usize = 24;

/// The tables of one modulus.
#[derive(Debug)]
pub(in crate::kernel) struct Residues {
    modulus: Modulus256,
    /// An even number.
    count: usize,
    /// p and 1/p.
    primes: [[f64; 2]; MOST_PLANES],
    /// For the left and for the right factor, each plane and each digit, what the digit is worth.
    /// The last plane is repeated to fill its tile.
    worths: [[[f64; DIGITS]; MOST_PLANES.next_multiple_of(HEIGHT)]; 2],
    /// The limbs of M/p/2^256 mod q, and last 1/p, for each plane.
    cofactors: [[f64; MOST_PLANES]; LIMBS + 1],
    /// The limbs of M/2^256 mod q.
    product: [f64; LIMBS],
    /// Limbs of a multiple of q that make those of any result positive, less the bits of [`ROUNDER`].
    offsets: [u64; LIMBS],
}

/// The limbs of `value`. The last takes all that remains.
fn limbs(value: U256) -> [i64; LIMBS] {
    let mut carry = 0;
    std::array::from_fn(|j| {
        let limb = ((value >> (j * LIMB_BITS)).as_limbs()[0] % (1 << LIMB_BITS)) as i64 + carry;
        carry = i64::from(limb >= 1 << (LIMB_BITS - 1));
        limb - (carry << LIMB_BITS)
    })
}

/// 1/a mod a prime p < 2^32, by Fermat's theorem.
fn inverse(a: u64, p: u64) -> u64 {
    let step =
        |power: u64, bit: u32| power * power % p * if (p - 2) >> bit & 1 == 1 { a } else { 1 } % p;
    (0..=p.ilog2()).rev().fold(1, step)
}

impl Residues {
    pub(in crate::kernel) fn new(modulus: Modulus256) -> Self {
        let q = BigUint::from_bytes_le(&modulus.q.to_le_bytes::<32>());
        // The sum takes 7 bits more than q², and M is over four times that.
        let count = (2 * q.bits() as usize + 10).div_ceil(24).next_multiple_of(2);
        let primes = &GAPS.map(|gap| (1 << 24) - gap)[..count];
        let whole: BigUint = primes.iter().product();
        let scaled = |value: &BigUint| {
            let reduced = U256::from_limbs_slice(&(value % &q).to_u64_digits());
            limbs(modulus.mul(reduced, U256::ONE << 64))
        };
        let mut tables = Self {
            modulus,
            count,
            primes: [[1.0; 2]; MOST_PLANES],
            worths: [[[0.0; DIGITS]; _]; 2],
            cofactors: [[0.0; MOST_PLANES]; LIMBS + 1],
            product: scaled(&whole).map(|limb| limb as f64),
            offsets: Self::offsets(&q),
        };
        for (k, &p) in primes.iter().enumerate() {
            let others = primes.iter().filter(|&&other| other != p);
            let cofactor = others.fold(1, |product, other| product * other % p);
            for (side, mut worth) in [1, inverse(cofactor, p)].into_iter().enumerate() {
                for to in &mut tables.worths[side][k] {
                    *to = worth as f64 - if worth > p / 2 { p as f64 } else { 0.0 };
                    worth = (worth << DIGIT_BITS) % p;
                }
            }
            for (row, limb) in tables.cofactors.iter_mut().zip(scaled(&(&whole / p))) {
                row[k] = limb as f64;
            }
            tables.primes[k] = [p as f64, 1.0 / p as f64];
            tables.cofactors[LIMBS][k] = 1.0 / p as f64;
        }
        for worths in &mut tables.worths {
            let last = worths[count - 1];
            worths[count..].fill(last);
        }
        tables
    }

    /// A result is below 2^28·q in size. So 2^28·q is added, with 2^52 more in each limb but the last.
    fn offsets(q: &BigUint) -> [u64; LIMBS] {
        const LOAN: u64 = 1 << 52;
        let multiple = q << 28_u8;
        std::array::from_fn(|j| {
            let rest = (&multiple >> (j * LIMB_BITS)).iter_u64_digits().next().unwrap_or(0);
            let own = if j + 1 < LIMBS { rest % (1 << LIMB_BITS) + LOAN } else { rest };
            let lent = if j > 0 { LOAN >> LIMB_BITS } else { 0 };
            own.wrapping_sub(lent).wrapping_sub(ROUNDER.to_bits())
        })
    }

    /// The residues in plane `k` of integers up to 2^53 in size. They are within p/2 + 1.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn reduce(&self, k: usize, value: __m256d) -> __m256d {
        let ([p, reciprocal], rounder) = (self.primes[k], _mm256_set1_pd(ROUNDER));
        let quotient = _mm256_fmadd_pd(value, _mm256_set1_pd(reciprocal), rounder);
        _mm256_fnmadd_pd(_mm256_sub_pd(quotient, rounder), _mm256_set1_pd(p), value)
    }
}

/// Shifts each word up by `bits`, or down for a negative count. From 64 on, nothing is left.
#[inline]
#[target_feature(enable = "avx2")]
fn shifted(words: __m256i, bits: i64) -> __m256i {
    let count = _mm256_set1_epi64x(bits.abs());
    if bits >= 0 { _mm256_sllv_epi64(words, count) } else { _mm256_srlv_epi64(words, count) }
}

/// Each of the four words of four lanes. Missing lanes are zero.
#[inline]
#[target_feature(enable = "avx2")]
fn words_of(lanes: &[U256]) -> [__m256i; 4] {
    let mut rows = [_mm256_setzero_si256(); 4];
    unrolled!(i in [0 1 2 3] below 4, if let Some(lane) = lanes.get(i) {
        // SAFETY: a lane is as large as a register.
        rows[i] = unsafe { _mm256_loadu_si256(lane.as_limbs().as_ptr().cast()) };
    });
    let [a, b, c, d] = rows;
    let even = [_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d)];
    let odd = [_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d)];
    [
        _mm256_permute2x128_si256::<0x20>(even[0], even[1]),
        _mm256_permute2x128_si256::<0x20>(odd[0], odd[1]),
        _mm256_permute2x128_si256::<0x31>(even[0], even[1]),
        _mm256_permute2x128_si256::<0x31>(odd[0], odd[1]),
    ]
}

impl Planes for Residues {
    type Lane = U256;
    const MOST_DEPTH: usize = 128;

    #[inline(always)]
    fn count(&self) -> usize {
        self.count
    }

    #[target_feature(enable = "avx2,fma,bmi2")]
    unsafe fn split<const WIDTH: usize>(
        &self,
        lanes: &[U256],
        is_right: bool,
        to: *mut f64,
        stride: usize,
    ) {
        let mut digits = [[_mm256_setzero_pd(); STRIP / 4]; DIGITS];
        unrolled!(j in [0 1] below WIDTH, {
            let words = words_of(lanes.get(4 * j..).unwrap_or_default());
            unrolled!(d in [0 1 2 3 4 5 6 7 8 9] below DIGITS, {
                let (word, bit) = (d * DIGIT_BITS / 64, (d * DIGIT_BITS % 64) as i64);
                let next = words.get(word + 1).map_or(_mm256_setzero_si256(), |&next| shifted(next, 64 - bit));
                let digit = shifted(words[word], -bit);
                let digit = if bit + DIGIT_BITS as i64 > 64 { _mm256_or_si256(digit, next) } else { digit };
                digits[d][j] = floats(_mm256_and_si256(digit, _mm256_set1_epi64x((1 << DIGIT_BITS) - 1)), 0);
            });
        });
        // Unrolled in full, the tile no longer stays in registers.
        let depth = black_box(DIGITS);
        for first in (0..self.count).step_by(HEIGHT) {
            let worths = self.worths[usize::from(is_right)][first..first + HEIGHT].as_flattened();
            // SAFETY: the tile's factors have these terms, and the caller vouches for the planes.
            unsafe {
                let sums = tile::<WIDTH>(worths.as_ptr(), DIGITS, digits.as_ptr().cast(), depth);
                // A test for the last plane would let the compiler put the sums one after another.
                unrolled!(i in [0 1 2 3 4 5] below HEIGHT, unrolled!(j in [0 1] below WIDTH, {
                    let k = (first + i).min(self.count.clamp(1, MOST_PLANES) - 1);
                    _mm256_storeu_pd(to.add(k * stride + 4 * j), self.reduce(k, sums[i][j]));
                }));
            }
        }
    }

    #[target_feature(enable = "avx2,fma,bmi2")]
    unsafe fn join<const WIDTH: usize>(
        &self,
        from: *const f64,
        stride: usize,
        out: &mut [U256],
        mode: Mode,
    ) {
        let mut residues = [[_mm256_setzero_pd(); STRIP / 4]; MOST_PLANES];
        let mut words = [[0_u64; STRIP]; 5];
        // SAFETY: the caller vouches for the planes, and the tiles' factors have `count` terms.
        unsafe {
            for (k, to) in residues.iter_mut().enumerate().take(self.count) {
                unrolled!(j in [0 1] below WIDTH, to[j] = self.reduce(k, _mm256_loadu_pd(from.add(k * stride + 4 * j))));
            }
            let (cofactors, strip) =
                (self.cofactors.as_flattened().as_ptr(), residues.as_ptr().cast());
            let sums = [
                tile::<WIDTH>(cofactors, MOST_PLANES, strip, self.count),
                tile::<WIDTH>(cofactors.add(HEIGHT * MOST_PLANES), MOST_PLANES, strip, self.count),
            ];
            let (sums, rounder) = (sums.as_flattened(), _mm256_set1_pd(ROUNDER));
            unrolled!(j in [0 1] below WIDTH, {
                let wraps = _mm256_sub_pd(_mm256_add_pd(sums[LIMBS][j], rounder), rounder);
                let mut packed = [_mm256_setzero_si256(); 5];
                let mut last = _mm256_setzero_si256();
                unrolled!(l in [0 1 2 3 4 5 6 7 8 9 10] below LIMBS, {
                    let limb = _mm256_fnmadd_pd(wraps, _mm256_set1_pd(self.product[l]), sums[l][j]);
                    let limb = _mm256_castpd_si256(_mm256_add_pd(limb, rounder));
                    let limb = _mm256_add_epi64(limb, _mm256_set1_epi64x(self.offsets[l] as i64));
                    last = _mm256_add_epi64(limb, shifted(last, -(LIMB_BITS as i64)));
                    let mut limb = last;
                    if l + 1 < LIMBS {
                        limb = _mm256_and_si256(limb, _mm256_set1_epi64x((1 << LIMB_BITS) - 1));
                    }
                    let (word, bit) = (l * LIMB_BITS / 64, (l * LIMB_BITS % 64) as i64);
                    packed[word] = _mm256_or_si256(packed[word], shifted(limb, bit));
                    if bit + LIMB_BITS as i64 > 64 {
                        packed[word + 1] = shifted(limb, bit - 64);
                    }
                });
                unrolled!(w in [0 1 2 3 4] below 5, _mm256_storeu_si256(words[w].as_mut_ptr().add(4 * j).cast(), packed[w]));
            });
        }
        for (j, out) in out.iter_mut().take(4 * WIDTH).enumerate() {
            let words = [words[0][j], words[1][j], words[2][j], words[3][j], words[4][j], 0];
            let sum = mulx::last_step(&self.modulus, words);
            *out = if mode == Mode::Add { mulx::add(&self.modulus, *out, sum) } else { sum };
        }
    }
}
