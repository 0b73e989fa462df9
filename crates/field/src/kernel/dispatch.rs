//! From an instruction set to its registers. A new one is a new arm here.

/// Evaluates `$body` compiled for the instruction set of `$kernel`, with `$modulus` in its registers
/// of the type `$words`, or `$plain` if it has none.
macro_rules! on_registers {
    ($kernel:ident, $words:ident, |$modulus:ident| $body:expr, $plain:expr) => {{
        #[allow(unused_macros, reason = "some architectures have no registers")]
        macro_rules! on {
            ($register:ty) => {{
                use $crate::kernel::vector::{Instructions, Modulus};
                #[allow(unsafe_code)]
                // SAFETY: a field only ever holds an instruction set that was detected.
                unsafe {
                    <$register>::enabled(
                        #[inline(always)]
                        || {
                            let $modulus = Modulus::<$register>::new($kernel.q, $kernel.q_inverse);
                            $body
                        },
                    )
                }
            }};
        }
        match $kernel.prime.simd() {
            #[cfg(target_arch = "x86_64")]
            $crate::Simd::Avx512 => on!($crate::kernel::x86::avx512::$words),
            #[cfg(target_arch = "x86_64")]
            $crate::Simd::Avx2 => on!($crate::kernel::x86::avx2::$words),
            #[cfg(target_arch = "x86_64")]
            _ => on!($crate::kernel::x86::sse2::$words),
            #[cfg(target_arch = "aarch64")]
            $crate::Simd::Neon => on!($crate::kernel::neon::$words),
            #[cfg(not(target_arch = "x86_64"))]
            _ => $plain,
        }
    }};
}
pub(super) use on_registers;
