//! Rows of floats in groups of four, which compilers turn into vector instructions.

/// Four floats.
pub(crate) type Quad = [f64; 4];

/// Four floats, each from its index.
#[inline(always)]
pub(crate) fn quad(each: impl Fn(usize) -> f64) -> Quad {
    [each(0), each(1), each(2), each(3)]
}

/// `values`, with zeros up to a whole number of quads.
pub(crate) fn padded(values: impl ExactSizeIterator<Item = f64>) -> Vec<Quad> {
    let mut row = vec![[0.0; 4]; values.len().div_ceil(4)];
    row.as_flattened_mut().iter_mut().zip(values).for_each(|(to, value)| *to = value);
    row
}

#[inline(always)]
pub(crate) fn dot(a: &[Quad], b: &[Quad]) -> f64 {
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = quad(|i| sums[i] + a[i] * b[i]);
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}

#[inline(always)]
pub(crate) fn norm(a: &[Quad]) -> f64 {
    dot(a, a).sqrt()
}

/// a −= factor·b, as far as both go.
#[inline(always)]
pub(crate) fn subtract(a: &mut [Quad], factor: f64, b: &[Quad]) {
    for (a, b) in a.iter_mut().zip(b) {
        *a = quad(|i| a[i] - factor * b[i]);
    }
}

/// The Gram–Schmidt process on `rows`, which become orthonormal. Returns the lower triangular
/// matrix of the old rows' coordinates in the new ones.
#[inline(always)]
pub(crate) fn orthonormalise(rows: &mut [Vec<Quad>]) -> Vec<Vec<Quad>> {
    let mut lower = vec![vec![[0.0; 4]; rows.len().div_ceil(4)]; rows.len()];
    for i in 0..rows.len() {
        let (done, rest) = rows.split_at_mut(i + 1);
        let length = norm(&done[i]);
        lower[i].as_flattened_mut()[i] = length;
        done[i].as_flattened_mut().iter_mut().for_each(|entry| *entry /= length);
        for (row, coordinates) in rest.iter_mut().zip(&mut lower[i + 1..]) {
            let coordinate = dot(row, &done[i]);
            coordinates.as_flattened_mut()[i] = coordinate;
            subtract(row, coordinate, &done[i]);
        }
    }
    lower
}
