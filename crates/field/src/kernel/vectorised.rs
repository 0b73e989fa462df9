//! Plain loops, compiled once for each instruction set.
#![allow(unsafe_code)]

use crate::Simd;

/// Runs `task` compiled for `simd`, or for the best instruction set below it that this machine has.
///
/// Only what is inlined into the closure is affected, so it and its callees need
/// `#[inline(always)]`. Rust never fuses or reorders float operations, so results are the same bits
/// on every instruction set.
#[inline(always)]
pub fn vectorised<R>(simd: Simd, task: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if matches!(simd, Simd::Avx2 | Simd::Avx512) && Simd::Avx2.is_supported() {
        #[target_feature(enable = "avx2,bmi2")]
        fn with_avx2<R>(task: impl FnOnce() -> R) -> R {
            task()
        }
        // SAFETY: these features were detected.
        return unsafe { with_avx2(task) };
    }
    let _ = simd;
    task()
}
