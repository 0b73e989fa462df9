//! Which instruction set the kernels run on.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use crate::Error;

/// An instruction set for the vector kernels. Results never depend on it.
///
/// They are ordered from the plainest up: `Portable`, `Neon`, `Avx2`, `Avx512`. So any of them is a
/// cap on any machine: `Avx2` allows NEON, and `Neon` leaves x86-64 with the portable kernels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Simd {
    /// What every processor of the build target has: SSE2 on x86-64, and plain loops elsewhere.
    Portable,
    /// AVX2 with FMA and BMI2.
    Avx2,
    /// AVX-512 with the BW, DQ, VL and VNNI extensions.
    Avx512,
    /// NEON, on 64-bit ARM.
    Neon,
}

impl Simd {
    /// From the plainest up.
    const ALL: [Self; 4] = [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512];

    /// The best instruction set of this machine, capped by the environment variable `LPDEC_SIMD`.
    ///
    /// The variable is read once. A value that does not parse is ignored here; a program that wants
    /// to report it can parse it with [`str::parse`].
    #[must_use]
    pub fn detect() -> Self {
        static DETECTED: OnceLock<Simd> = OnceLock::new();
        *DETECTED.get_or_init(|| {
            let cap = std::env::var("LPDEC_SIMD").ok().and_then(|name| name.parse().ok());
            Self::capped(cap.unwrap_or(Self::Avx512))
        })
    }

    /// Every instruction set that this machine has, from the plainest up.
    #[must_use]
    pub fn available() -> Vec<Self> {
        Self::ALL.into_iter().filter(|&simd| simd.is_supported()).collect()
    }

    /// The best instruction set of this machine that is no higher than `cap`.
    pub(crate) fn capped(cap: Self) -> Self {
        Self::ALL
            .into_iter()
            .rfind(|&simd| simd <= cap && simd.is_supported())
            .unwrap_or(Self::Portable)
    }

    /// Whether this machine has it.
    #[inline]
    pub(crate) fn is_supported(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        use std::arch::is_x86_feature_detected as has;
        match self {
            Self::Portable => true,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => has!("avx2") && has!("fma") && has!("bmi2"),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => {
                let core = has!("avx512f") && has!("avx512bw") && has!("avx512dq");
                core && has!("avx512vl") && has!("avx512vnni") && Self::Avx2.is_supported()
            }
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon => std::arch::is_aarch64_feature_detected!("neon"),
            _ => false,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

impl Ord for Simd {
    fn cmp(&self, other: &Self) -> Ordering {
        let rank = |simd: &Self| Self::ALL.iter().position(|each| each == simd);
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Simd {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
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
