//! Loads and stores of the first words of a register, for instruction sets without masks.

use std::ptr::copy_nonoverlapping;

/// Copies `bytes` bytes, an even number from 2 to 32, as two overlapping moves and with no call.
///
/// # Safety
/// That many bytes can be read at `from` and written at `to`, and the two do not overlap.
#[inline(always)]
unsafe fn copy_short(from: *const u8, to: *mut u8, bytes: usize) {
    macro_rules! both_ends {
        ($size:literal) => {{
            copy_nonoverlapping(from, to, $size);
            copy_nonoverlapping(from.add(bytes - $size), to.add(bytes - $size), $size);
        }};
    }
    // SAFETY: each move is no longer than `bytes`, and starts or ends with the range.
    unsafe {
        match bytes {
            16.. => both_ends!(16),
            8.. => both_ends!(8),
            4.. => both_ends!(4),
            _ => both_ends!(2),
        }
    }
}

/// The two halves of a register of 16 bytes that starts with `bytes` bytes, an even number from 2
/// to 16, and is zero after them. It is put together from overlapping loads, as a load from a
/// buffer would have to wait for the smaller stores that filled it.
///
/// # Safety
/// That many bytes can be read at `from`.
#[inline(always)]
unsafe fn halves(from: *const u8, bytes: usize) -> [u64; 2] {
    // SAFETY: each load is no longer than `bytes`, and starts or ends with the range.
    unsafe {
        let four = |at: usize| u64::from(from.add(at).cast::<u32>().read_unaligned());
        let eight = |at: usize| from.add(at).cast::<u64>().read_unaligned();
        match bytes {
            9.. => [eight(0), eight(bytes - 8) >> (8 * (16 - bytes))],
            4.. => [four(0) | four(bytes - 4) << (8 * (bytes - 4)), 0],
            _ => [from.cast::<u16>().read_unaligned().into(), 0],
        }
    }
}

/// The register `R` of 16 bytes that starts with `count` words, and is zero after them.
///
/// # Safety
/// `R` is a vector of integers, `count` words fit it, and they can be read at `from`.
#[inline(always)]
pub(in crate::kernel) unsafe fn read<W, R>(from: *const W, count: usize) -> R {
    const { assert!(size_of::<R>() == 16) };
    let bytes = count * size_of::<W>();
    // SAFETY: at most `count` words are read, and any 16 bytes are a valid `R`.
    unsafe {
        if bytes == 16 {
            from.cast::<R>().read_unaligned()
        } else {
            std::mem::transmute_copy(&halves(from.cast(), bytes))
        }
    }
}

/// Stores the first `count` words of a register.
///
/// # Safety
/// `count` words fit `R`, and can be written at `to`.
#[inline(always)]
pub(in crate::kernel) unsafe fn write<W, R>(to: *mut W, count: usize, register: R) {
    let bytes: usize = count * size_of::<W>();
    // SAFETY: at most `count` words are written.
    unsafe {
        if bytes == size_of::<R>() {
            to.cast::<R>().write_unaligned(register);
        } else {
            copy_short((&raw const register).cast(), to.cast(), bytes);
        }
    }
}
