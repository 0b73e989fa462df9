//! The matrix product for wide lanes, as a few exact products of matrices of floats, on AVX2.
//!
//! Each factor is *split* into *planes* of small integers, so small that no sum of their products
//! is ever rounded. Plane is multiplied by plane, and the planes of the result are *joined* into
//! lanes. A block of the right factor is split once, in *strips* of eight columns, and the left
//! factors pass over it, a *group* of six rows at a time.

use std::arch::x86_64::*;

use crate::kernel::{Job, Mode, View};

/// The rows of a tile.
pub(super) const HEIGHT: usize = 6;

/// The columns of a strip: two registers.
pub(super) const STRIP: usize = 8;

/// Added to a float below 2^51 in size, this leaves the nearest integer in the low bits.
pub(super) const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The floats of a block of the right factor, which should stay in the second-level cache.
const BLOCK_FLOATS: usize = 40 << 10;

/// A way to write lanes as planes.
///
/// # Safety
/// The functions need AVX2, FMA and BMI2. They take up to `4 * WIDTH` lanes, and more than
/// `4 * WIDTH − 4`, and `4 * WIDTH` floats of each plane, `stride` apart.
pub(in crate::kernel) trait Planes {
    type Lane;
    /// The most products in one sum.
    const MOST_DEPTH: usize;

    fn count(&self) -> usize;
    /// Writes the planes of lanes of the left or of the right factor, padded with zeros.
    unsafe fn split<const WIDTH: usize>(
        &self,
        lanes: &[Self::Lane],
        is_right: bool,
        to: *mut f64,
        stride: usize,
    );
    /// Sets `out` to the lanes of these sums of products, or adds those to it.
    unsafe fn join<const WIDTH: usize>(
        &self,
        from: *const f64,
        stride: usize,
        out: &mut [Self::Lane],
        mode: Mode,
    );
}

/// Integers below 2^52 as floats.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn floats(integers: __m256i, less: u64) -> __m256d {
    let offset = _mm256_set1_pd((1_u64 << 52) as f64);
    let raised = _mm256_or_pd(_mm256_castsi256_pd(integers), offset);
    _mm256_sub_pd(raised, _mm256_set1_pd(((1 << 52) + less) as f64))
}

/// Six rows, `stride` apart, times the first `WIDTH` registers of a strip.
///
/// # Safety
/// The processor has AVX2 and FMA, and both factors have `depth` terms, which is even.
#[inline(always)]
pub(super) unsafe fn tile<const WIDTH: usize>(
    left: *const f64,
    stride: usize,
    strip: *const f64,
    depth: usize,
) -> [[__m256d; 2]; HEIGHT] {
    // SAFETY: the caller vouches for the instructions and for the terms below `depth`.
    unsafe {
        let mut sums = [[_mm256_setzero_pd(); 2]; HEIGHT];
        // With one register across, the odd terms get sums of their own, to hide the latency.
        let step = 3 - WIDTH;
        for t in (0..depth / step).map(|index| index * step) {
            let second = if WIDTH == 2 { 4 } else { STRIP };
            let right = strip.add(t * STRIP);
            let right = [_mm256_loadu_pd(right), _mm256_loadu_pd(right.add(second))];
            unrolled!(i in [0 1 2 3 4 5] below HEIGHT, unrolled!(j in [0 1] below 2, {
                let factor = _mm256_set1_pd(*left.add(i * stride + t + j * (step - 1)));
                sums[i][j] = _mm256_fmadd_pd(factor, right[j], sums[i][j]);
            }));
        }
        if WIDTH == 1 {
            unrolled!(i in [0 1 2 3 4 5] below HEIGHT, sums[i][0] = _mm256_add_pd(sums[i][0], sums[i][1]));
        }
        sums
    }
}

/// Splits up to a strip's worth of lanes. With four or fewer, only four floats are written.
///
/// # Safety
/// As for [`Planes::split`].
#[inline(always)]
unsafe fn split<P: Planes>(
    planes: &P,
    lanes: &[P::Lane],
    is_right: bool,
    to: *mut f64,
    stride: usize,
) {
    // SAFETY: the caller vouches for everything.
    unsafe {
        if lanes.len() > 4 {
            planes.split::<2>(lanes, is_right, to, stride);
        } else {
            planes.split::<1>(lanes, is_right, to, stride);
        }
    }
}

/// The three buffers of a product, for `depth` terms at a time. Nothing is read before it is written.
struct Buffers {
    /// By strip, plane and term.
    right: *mut f64,
    /// By plane, row and term.
    left: *mut f64,
    /// By plane and row.
    sums: *mut f64,
    /// The floats of one plane of a strip.
    strip_plane: usize,
    /// The floats of one plane of a row.
    left_row: usize,
}

/// A row of a left factor within the terms at hand, and its part of the result.
type Row<'a, L> = (&'a [L], &'a mut [L]);

/// [`Kernel::products`](crate::kernel::Kernel::products), for factors that are not empty.
#[target_feature(enable = "avx2,fma,bmi2")]
pub(in crate::kernel) fn products<P: Planes>(
    planes: &P,
    jobs: &mut [Job<'_, P::Lane>],
    right: &View<'_, P::Lane>,
    mode: Mode,
) {
    assert!(
        jobs.iter().all(|job| job.left.columns <= right.rows),
        "the right factor has enough rows"
    );
    let count = planes.count();
    let depth = right.rows.div_ceil(right.rows.div_ceil(P::MOST_DEPTH));
    // An odd number of cache lines keeps the planes in different sets of the cache.
    let (strip_plane, left_row) = (((depth + 1) | 1) * STRIP, depth.next_multiple_of(4));
    let strips = right.columns.div_ceil(STRIP);
    let strips = strips.div_ceil(strips.div_ceil((BLOCK_FLOATS / (count * strip_plane)).max(4)));
    let sizes = [strips * strip_plane, HEIGHT * STRIP, HEIGHT * left_row].map(|size| size * count);
    let mut memory = Vec::<f64>::with_capacity(sizes.iter().sum::<usize>() + STRIP);
    let start = memory.as_mut_ptr();
    let start = start.wrapping_add(start.addr().wrapping_neg() % 64 / size_of::<f64>());
    let (sums, left) = (start.wrapping_add(sizes[0]), start.wrapping_add(sizes[0] + sizes[1]));
    let buffers = Buffers { right: start, left, sums, strip_plane, left_row };

    for top in (0..right.rows).step_by(depth) {
        let (end, mode) = (right.rows.min(top + depth), if top > 0 { Mode::Add } else { mode });
        for first in (0..right.columns).step_by(strips * STRIP) {
            let width = (right.columns - first).min(strips * STRIP);
            for t in 0..(end - top).next_multiple_of(2) {
                for (index, at) in (first..first + width).step_by(STRIP).enumerate() {
                    let to = start.wrapping_add(index * count * strip_plane + t * STRIP);
                    // SAFETY: the buffer has these strips, each with room for `depth + 1` terms.
                    unsafe {
                        if top + t < end {
                            let lanes = &right.row(top + t)[at..(first + width).min(at + STRIP)];
                            split(planes, lanes, true, to, strip_plane);
                        } else {
                            (0..count).for_each(|k| to.add(k * strip_plane).write_bytes(0, STRIP));
                        }
                    }
                }
            }
            let mut group: [Row<'_, P::Lane>; HEIGHT] = Default::default();
            let mut height = 0;
            for job in jobs.iter_mut().filter(|job| top == 0 || top < job.left.columns) {
                let mut rest = &mut *job.out;
                for i in 0..job.left.rows {
                    let length = if i + 1 < job.left.rows { job.stride } else { rest.len() };
                    let out = rest.split_off_mut(..length).expect("the result fits");
                    let terms = &job.left.row(i)[top..end.min(job.left.columns)];
                    group[height] = (terms, &mut out[first..first + width]);
                    height = (height + 1) % HEIGHT;
                    if height == 0 {
                        // SAFETY: the block was split, as deep and as wide as these rows are.
                        unsafe { buffers.multiply(planes, &mut group, mode) };
                    }
                }
            }
            if height > 0 {
                // SAFETY: as above.
                unsafe { buffers.multiply(planes, &mut group[..height], mode) };
            }
        }
    }
}

impl Buffers {
    /// One group of rows times the block.
    ///
    /// # Safety
    /// The block has been split for every column of the rows, and for their terms, rounded up to an
    /// even number.
    #[inline(never)]
    #[target_feature(enable = "avx2,fma,bmi2")]
    unsafe fn multiply<P: Planes>(&self, planes: &P, rows: &mut [Row<'_, P::Lane>], mode: Mode) {
        let depth = rows.iter().map(|row| row.0.len()).fold(0, usize::max).next_multiple_of(2);
        let (count, left_plane) = (planes.count(), HEIGHT * self.left_row);
        // SAFETY: each row of each plane is written up to `depth`, rounded up to a multiple of four,
        // which `left_row` is at least. The sums that are joined have just been stored.
        unsafe {
            for i in 0..HEIGHT {
                let terms = rows.get(i).map_or(&[][..], |row| row.0);
                let to = self.left.add(i * self.left_row);
                for (index, lanes) in terms.chunks(STRIP).enumerate() {
                    split(planes, lanes, false, to.add(index * STRIP), left_plane);
                }
                for t in (terms.len().div_ceil(4)..depth.div_ceil(4)).map(|index| 4 * index) {
                    (0..count).for_each(|k| to.add(k * left_plane + t).write_bytes(0, 4));
                }
            }
            let columns = rows[0].1.len();
            for (index, first) in (0..columns).step_by(STRIP).enumerate() {
                let (strip, end) =
                    (self.right.add(index * count * self.strip_plane), columns.min(first + STRIP));
                macro_rules! across {
                    ($width:literal) => {{
                        for k in 0..count {
                            let (left, strip) =
                                (self.left.add(k * left_plane), strip.add(k * self.strip_plane));
                            let sums = tile::<$width>(left, self.left_row, strip, depth);
                            self.sums.cast::<[[__m256d; 2]; HEIGHT]>().add(k).write(sums);
                        }
                        for (i, (_, out)) in rows.iter_mut().enumerate() {
                            let (from, out) = (self.sums.add(i * STRIP), &mut out[first..end]);
                            planes.join::<$width>(from, HEIGHT * STRIP, out, mode);
                        }
                    }};
                }
                if end - first > 4 { across!(2) } else { across!(1) }
            }
        }
    }
}
