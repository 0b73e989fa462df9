//! Which instruction set the kernels run on.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use crate::Error;

/// An instruction set for the vector kernels, from the plainest up. Results never depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// Plain Rust that the compiler vectorises for the build target.
    Portable,
    /// AVX2 with FMA and BMI2.
    Avx2,
    /// AVX-512 with the BW, DQ, VL and VNNI extensions.
    Avx512,
}

impl Simd {
    const ALL: [Self; 3] = [Self::Portable, Self::Avx2, Self::Avx512];

    /// The best instruction set of this machine, capped by the environment variable `LPDEC_SIMD`.
    ///
    /// The variable is read once. A value that does not parse is ignored here; a program that wants
    /// to report it can parse it with [`str::parse`].
    #[must_use]
    pub fn detect() -> Self {
        static DETECTED: OnceLock<Simd> = OnceLock::new();
        *DETECTED.get_or_init(|| {
            let cap = std::env::var("LPDEC_SIMD").ok().and_then(|name| name.parse().ok());
            Self::supported().min(cap.unwrap_or(Self::Avx512))
        })
    }

    /// Every instruction set that this machine has, from the plainest up.
    #[must_use]
    pub fn available() -> Vec<Self> {
        Self::ALL.into_iter().filter(|&simd| simd <= Self::supported()).collect()
    }

    /// The best instruction set of this machine that is no higher than `cap`.
    pub(crate) fn capped(cap: Self) -> Self {
        cap.min(Self::supported())
    }

    /// The best instruction set of this machine.
    pub(crate) fn supported() -> Self {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            if has!("avx2") && has!("fma") && has!("bmi2") {
                let core = has!("avx512f") && has!("avx512bw") && has!("avx512dq");
                let wide = core && has!("avx512vl") && has!("avx512vnni");
                return if wide { Self::Avx512 } else { Self::Avx2 };
            }
        }
        Self::Portable
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

impl fmt::Display for Simd {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Simd {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.into_iter().find(|simd| name.eq_ignore_ascii_case(simd.name()));
        known.ok_or_else(|| Error::UnknownSimd { name: name.to_owned() })
    }
}
