//! Lanes of one word, four to an AVX2 register. Each product is put together from those of halves.

use std::arch::x86_64::*;

use super::avx2::{low_products, read_both};
use crate::kernel::pack::{self, Pack};
use crate::kernel::vector::partial::write;
use crate::kernel::word::Modulus64;
use crate::kernel::{Job, Mode, Sweep, View};

/// 2^64 − 2^32 + 1, whose Montgomery step needs no multiplication.
const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// An odd modulus, on a processor that has AVX2.
#[derive(Clone, Copy)]
pub(in crate::kernel) struct Words64(Modulus64);

/// Defines methods of [`Words64`] whose bodies use AVX2, and touch no memory.
macro_rules! methods {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident($($arguments:tt)*) -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name($($arguments)*) -> $result {
            // SAFETY: `self` proves the instruction set.
            unsafe { $body }
        }
    )*};
}

impl Words64 {
    /// # Safety
    /// The processor has AVX2, FMA and BMI2.
    #[inline(always)]
    pub(in crate::kernel) unsafe fn new(modulus: Modulus64) -> Self {
        Self(modulus)
    }

    methods! {
        /// All ones where a < b, as unsigned words.
        fn below(self, a: __m256i, b: __m256i) -> __m256i {
            let sign = self.splat(1 << 63);
            _mm256_cmpgt_epi64(_mm256_xor_si256(b, sign), _mm256_xor_si256(a, sign))
        }

        /// The low and the high words of the products.
        fn wide(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let (a_high, b_high) = (_mm256_shuffle_epi32::<0xf5>(a), _mm256_shuffle_epi32::<0xf5>(b));
            let lowest = low_products(a, b);
            let first = _mm256_add_epi64(low_products(a_high, b), _mm256_srli_epi64::<32>(lowest));
            let rest = _mm256_blend_epi32::<0xaa>(first, _mm256_setzero_si256());
            let second = _mm256_add_epi64(low_products(a, b_high), rest);
            let carries = _mm256_add_epi64(_mm256_srli_epi64::<32>(first), _mm256_srli_epi64::<32>(second));
            let low = _mm256_blend_epi32::<0xaa>(lowest, _mm256_shuffle_epi32::<0xa0>(second));
            [low, _mm256_add_epi64(low_products(a_high, b_high), carries)]
        }

        /// The high word of the multiple of q whose low word is `low`.
        fn cancel(self, low: __m256i) -> __m256i {
            if self.0.q == GOLDILOCKS {
                let factor = _mm256_add_epi64(low, _mm256_slli_epi64::<32>(low));
                let high = _mm256_sub_epi64(factor, _mm256_srli_epi64::<32>(factor));
                return _mm256_add_epi64(high, self.below(factor, low));
            }
            let (inverse, upper) = (self.splat(self.0.q_inverse), self.splat(self.0.q_inverse >> 32));
            let crossed = low_products(_mm256_shuffle_epi32::<0xf5>(low), inverse);
            let crossed = _mm256_slli_epi64::<32>(_mm256_add_epi64(crossed, low_products(low, upper)));
            self.wide(_mm256_add_epi64(low_products(low, inverse), crossed), self.splat(self.0.q))[1]
        }

        /// As [`Modulus64::reduce`], from the three words of each sum.
        pub(super) fn reduce(self, words: [__m256i; 3]) -> __m256i {
            let gap = _mm256_sub_epi64(self.splat(self.0.q), self.cancel(words[0]));
            let middle = _mm256_add_epi64(words[1], gap);
            self.sub(_mm256_sub_epi64(words[2], self.below(middle, gap)), self.cancel(middle))
        }
    }

    /// Runs one pass over slices.
    pub(in crate::kernel) fn sweep(self, sweep: &mut Sweep<'_, u64>) {
        #[target_feature(enable = "avx2,bmi2")]
        fn enabled(words: Words64, sweep: &mut Sweep<'_, u64>) {
            pack::run(words, sweep);
        }
        // SAFETY: `self` proves the instruction set.
        unsafe { enabled(self, sweep) }
    }

    /// Matrix products as one sweep for each entry of a left factor, which suits few terms.
    pub(in crate::kernel) fn swept_products(
        self,
        jobs: &mut [Job<'_, u64>],
        right: &View<'_, u64>,
        mode: Mode,
    ) {
        for job in jobs {
            assert!(job.left.columns <= right.rows, "the right factor has enough rows");
            for i in 0..job.left.rows {
                let out = &mut job.out[i * job.stride..][..right.columns];
                if mode == Mode::Set {
                    out.fill(0);
                }
                for (t, &c) in job.left.row(i).iter().enumerate().filter(|&(_, &c)| c != 0) {
                    self.sweep(&mut Sweep::AddScaled(out, c, right.row(t)));
                }
            }
        }
    }
}

impl Pack for Words64 {
    type Lane = u64;
    type Register = __m256i;
    type Factor = __m256i;
    const LANES: usize = 4;

    #[inline(always)]
    unsafe fn load(self, from: *const u64, count: usize) -> __m256i {
        // SAFETY: `self` proves the instruction set, and the caller the memory.
        unsafe { read_both(from, count) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u64, count: usize, value: __m256i) {
        // SAFETY: the caller vouches for the memory.
        unsafe { write(to, count, value) }
    }

    /// It takes one of the two Montgomery steps in advance.
    #[inline(always)]
    fn factor(self, c: u64) -> __m256i {
        self.splat(self.0.step(c.into()))
    }

    #[inline(always)]
    fn scale(self, a: __m256i, factor: &__m256i) -> __m256i {
        let [low, high] = self.wide(a, *factor);
        self.sub(high, self.cancel(low))
    }

    methods! {
        fn splat(self, lane: u64) -> __m256i {
            _mm256_set1_epi64x(lane as i64)
        }

        fn add(self, a: __m256i, b: __m256i) -> __m256i {
            self.sub(a, _mm256_sub_epi64(self.splat(self.0.q), b))
        }

        fn sub(self, a: __m256i, b: __m256i) -> __m256i {
            let correction = _mm256_and_si256(self.below(a, b), self.splat(self.0.q));
            _mm256_add_epi64(_mm256_sub_epi64(a, b), correction)
        }

        fn mul(self, a: __m256i, b: __m256i) -> __m256i {
            let [low, high] = self.wide(a, b);
            self.reduce([low, high, _mm256_setzero_si256()])
        }

        fn keep(self, a: __m256i, links: __m256i) -> __m256i {
            _mm256_andnot_si256(_mm256_cmpeq_epi64(links, _mm256_setzero_si256()), a)
        }
    }
}
