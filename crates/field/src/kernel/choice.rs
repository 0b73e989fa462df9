//! Which kernel a field runs on.

use super::{Lane16, Lane32, Lane64};
use crate::{Field, Prime};

/// The narrowest kernel for a field below 2^64.
#[derive(Clone, Debug)]
pub enum Narrowest {
    /// An odd modulus below 2^15.
    Lane16(Lane16),
    /// A modulus below 2^31.
    Lane32(Lane32),
    /// Any other: 2 has no Montgomery form.
    Lane64(Lane64),
}

impl Narrowest {
    /// The kernel of a field whose modulus is below 2^64.
    pub fn of<F: Field>(field: &F) -> Self {
        let q: u64 = field.modulus_u64().expect("only wide fields lack a word-size modulus");
        let prime = Prime::trusted(q, field.simd());
        match q {
            3..0x8000 => Self::Lane16(Lane16::new(prime)),
            0x8000..0x8000_0000 => Self::Lane32(Lane32::new(prime)),
            _ => Self::Lane64(Lane64::new(prime)),
        }
    }
}

/// Evaluates `$body` with `$kernel` bound to the kernel of `$field`, a reference to a `$type`.
#[doc(hidden)]
#[macro_export]
macro_rules! with_kernel {
    ($type:ty, $field:expr, |$kernel:ident| $body:expr) => {
        // The condition is a constant, so that only the kernels a field can use are compiled for it.
        if const { <$type as $crate::Field>::WORDS == 4 } {
            let $kernel = $crate::kernel::Lane256::new::<$type>($field);
            $body
        } else if <$type as $crate::Field>::WIDE {
            let $kernel = $crate::kernel::Wide::<$type>::new($field);
            $body
        } else {
            match $crate::kernel::Narrowest::of($field) {
                $crate::kernel::Narrowest::Lane16($kernel) => $body,
                $crate::kernel::Narrowest::Lane32($kernel) => $body,
                $crate::kernel::Narrowest::Lane64($kernel) => $body,
            }
        }
    };
}
