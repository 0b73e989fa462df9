//! Instructions that the compiler must not rewrite.

/// A multiplication as exactly one instruction. The intrinsics are defined by wider products, and
/// once a factor is hoisted out of a loop, the compiler does compute those.
macro_rules! verbatim {
    ($name:ident = $instruction:literal) => {
        #[inline(always)]
        fn $name(mut a: __m128i, b: __m128i) -> __m128i {
            // SAFETY: the instruction touches only these registers, and is one of SSE2.
            unsafe {
                std::arch::asm!(
                    concat!($instruction, " {}, {}"),
                    inlateout(xmm_reg) a,
                    in(xmm_reg) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            a
        }
    };
    ($visibility:vis $name:ident = $instruction:literal, $features:literal, $register:ty, $class:ident) => {
        #[inline]
        #[target_feature(enable = $features)]
        $visibility fn $name(a: $register, b: $register) -> $register {
            let result: $register;
            // SAFETY: the instruction touches only these registers, and this function has its feature.
            unsafe {
                std::arch::asm!(
                    concat!($instruction, " {}, {}, {}"),
                    lateout($class) result,
                    in($class) a,
                    in($class) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    };
}
pub(super) use verbatim;
